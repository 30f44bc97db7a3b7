"""What every call of the engine needs: options as the command line's text, and a place for messages."""

import inspect
import json
import os
import re
import sys
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager
from typing import Any, Literal

import numpy as np
from tqdm import tqdm

from assortsim.networks import InputFiles

PathLike = str | os.PathLike[str]
Sweep = float | str | Iterable[float | str]
Flaw = float | str | tuple[float, float]
Header = bool | Literal["auto", "yes", "no"]
EngineName = Literal["auto", "gpu", "cpu", "reference", "rejection"]


class AssortsimWarning(UserWarning):
    """Something that may be wrong: doubtful data, a GPU that disagreed or failed, a damaged checkpoint."""


def _warn(text: str) -> None:
    """As from the caller's own line."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__name__", "").startswith("assortsim."):
        frame, level = frame.f_back, level + 1
    warnings.warn(text, AssortsimWarning, stacklevel=level)


def _as_text(value: object) -> str:
    if isinstance(value, bool | np.bool_):
        return str(bool(value)).lower()
    if isinstance(value, str | os.PathLike):
        return str(os.fspath(value))
    if isinstance(value, Mapping):
        return ",".join(f"{name}={item}" for name, item in value.items())
    if isinstance(value, Iterable):
        return ",".join(_as_text(item) for item in value)
    return str(value)


def as_settings(options: dict[str, Any]) -> list[tuple[str, str]]:
    # A mapping of another option has always stood for its keys.
    given = {
        name: list(value) if isinstance(value, Mapping) and name != "during_burn_in" else value
        for name, value in options.items()
    }
    return [(name.replace("_", "-"), _as_text(value)) for name, value in given.items() if value is not None]


@contextmanager
def input_files() -> Iterator[InputFiles]:
    from assortsim import _engine

    with closing(InputFiles()) as files:
        try:
            yield files
        except _engine.InputError as error:
            message = re.sub(
                r"(no option|did you mean) '[\w-]+'", lambda name: name[0].replace("-", "_"), str(error)
            )
            raise _engine.InputError(files.in_callers_words(message)) from None


class Reporter:
    """Messages and a progress bar on stderr, if they are shown. Warnings are always raised."""

    def __init__(self, shown: bool, files: InputFiles | None = None) -> None:
        self.files = files or InputFiles()
        self.shown = shown
        self.bar: Any = None

    def message(self, text: str, is_warning: bool) -> None:
        if is_warning:
            _warn(self.files.in_callers_words(text))
        elif self.shown:
            tqdm.write(self.files.in_callers_words(text), file=sys.stderr)

    def progress(self, done: int, total: int, unit: str) -> None:
        if not self.shown:
            return
        if self.bar is not None and (total != self.bar.total or done < self.bar.n):
            self.close()  # the next run or phase has begun
        if self.bar is None:
            self.bar = tqdm(total=total, initial=done, unit=f" {unit}")
        self.bar.update(done - self.bar.n)

    def close(self) -> None:
        if self.bar is not None:
            self.bar.close()
        self.bar = None


def call(
    command: str,
    options: dict[str, Any],
    progress: bool,
    files: InputFiles | None = None,
    operands: Iterable[str] = (),
) -> Any:
    """Runs a command in this process, and returns its record if it gives one."""
    from assortsim import _engine

    with closing(Reporter(progress, files)) as reporter:
        return json.loads(
            _engine.call(command, as_settings(options), list(operands), reporter.message, reporter.progress)
        )
