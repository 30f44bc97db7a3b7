"""Keeps a caller's graphs and frames as tables in the results folder, so that the run can be repeated."""

import hashlib
import json
import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from assortsim.networks import TABLE_OPTIONS, InputFiles


def _kept_by(record: Path) -> dict[str, Path]:
    """The inputs that an earlier run keeps beside its record. The engine says so if that cannot be read."""
    if record.is_dir():
        names = ("fit.json", "power.json", "describe.json")
        record /= next((name for name in names if (record / name).exists()), "run.json")
    try:
        parameters = json.loads(record.read_bytes())["parameters"]
        recorded = {name: Path(parameters[name]) for name in TABLE_OPTIONS if parameters.get(name)}
    except (OSError, ValueError, KeyError, TypeError):
        return {}
    kept = {
        name: record.parent / "inputs" / path.name
        for name, path in recorded.items()
        if path.parent.name == "inputs"
    }
    return {name: path for name, path in kept.items() if path.is_file()}


def _write_whole(path: Path, content: bytes) -> None:
    """Other shards may be writing the same bytes."""
    partial = path.with_name(f".{uuid.uuid4().hex}")
    try:
        partial.write_bytes(content)
        try:
            partial.replace(path)
        except OSError:
            path.write_bytes(content)  # a mounted bucket may not rename
    finally:
        partial.unlink(missing_ok=True)


@contextmanager
def kept_in(
    folder: Path, options: dict[str, Any], files: InputFiles, record: str | None
) -> Iterator[dict[str, Any]]:
    """`options`, naming the kept files. Named after their content, they never replace another run's."""
    from assortsim import _engine

    sources = {
        name: path for name, path in (_kept_by(Path(record)) if record else {}).items() if name not in options
    }
    sources |= {
        name: path for name, path in options.items() if isinstance(path, Path) and files.has_written(path)
    }
    inputs = folder / "inputs"
    new_folders = [path for path in (inputs, folder) if not path.exists()]
    kept, added = {}, []
    for name, source in sources.items():
        content = source.read_bytes()
        kept[name] = inputs / f"{name}-{hashlib.sha256(content).hexdigest()[:12]}.csv"
        files.note_copy(kept[name], name)
        if kept[name].exists() and kept[name].read_bytes() == content:
            continue
        try:
            inputs.mkdir(parents=True, exist_ok=True)
            _write_whole(kept[name], content)
        except OSError as problem:
            raise _engine.InputError(
                f"cannot write to {folder} ({problem.strerror}). Choose another out="
            ) from None
        added.append(kept[name])
    try:
        yield options | kept
    except _engine.InputError:
        for path in set(added) - set(_kept_by(folder).values()):
            path.unlink(missing_ok=True)
        for path in new_folders if added else []:
            with suppress(OSError):
                os.rmdir(path)
        raise
    in_use = _kept_by(folder).values()
    for name in TABLE_OPTIONS if options.get("overwrite") else ():
        for path in set(inputs.glob(f"{name}-{'[0-9a-f]' * 12}.csv")) - set(in_use):
            path.unlink(missing_ok=True)
