"""Runs the engine in this process."""

import json
import os
import shutil
import tempfile
import weakref
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path
from typing import Any, Literal

from assortsim.calls import Reporter, as_settings, input_files
from assortsim.results import Result, load
from assortsim.tables import Labels

PathLike = str | os.PathLike[str]
Sweep = float | str | Iterable[float | str]


def run(
    *,
    nodes_per_side: Sweep | None = None,
    mean_degree: Sweep | None = None,
    beta: Sweep | None = None,
    offspring_spread: Sweep | None = None,
    generations: int | None = None,
    realizations: int | None = None,
    seed: int | None = None,
    time_limit: Sweep | None = None,
    rule: Literal["product", "similarity"] | None = None,
    network: Literal["er", "regular", "exponential", "power-law", "table", "complete"] | None = None,
    measure: str | Iterable[str] | None = None,
    links: object = None,
    nodes: object = None,
    engine: Literal["auto", "gpu", "cpu", "reference", "rejection"] | None = None,
    out: PathLike | None = None,
    from_record: PathLike | None = None,
    progress: bool = True,
    labels: Labels = "text",
    **options: object,
) -> Result:
    """Simulates a sweep, as `assortsim run` does, and gives the same numbers for the same seed.

    Every option of the command is a keyword, with `_` for `-` and the same default: `save_pairs=True`,
    `threads=4`. A sweep is a number, a sequence, or the command's text, such as "0:4:0.5,inf".

    links: a path; a pandas or Polars frame, with a row for each link or as a labelled matrix; a list of
        pairs; a NumPy or SciPy matrix, whose rows are side A; or a NetworkX graph, whose nodes have a `side`
        or `bipartite` attribute and perhaps `attractiveness`.
    nodes: a path or a data frame with `id`, `side` and `attractiveness`.
    points: a path or a data frame with a row for each point, in place of a sweep.
    out: the results folder. A run there can be resumed; without it, results last as long as the Result.
    from_record: a run.json to repeat, as `--from` does.
    progress: whether to show messages and a progress bar.
    labels: "own" gives your nodes back as the integers, tuples or other objects that they were, not as text.

    One shard of several gives a Result without tables. Raises InputError before any work, RunError during it,
    and KeyboardInterrupt after Ctrl-C, once finished work is committed.
    """
    from assortsim import _engine

    if labels not in ("text", "own"):
        raise _engine.InputError(f"labels= is 'text' or 'own', not {labels!r}")
    if out is None and options.get("shards", 1) != 1:
        raise _engine.InputError("a shard has to be kept for 'assortsim merge'. Give out=")
    folder = Path(tempfile.mkdtemp(prefix="assortsim-") if out is None else out)
    options.update(
        nodes_per_side=nodes_per_side,
        mean_degree=mean_degree,
        beta=beta,
        offspring_spread=offspring_spread,
        generations=generations,
        realizations=realizations,
        seed=seed,
        time_limit=time_limit,
        rule=rule,
        network=network,
        measure=measure,
        links=links,
        nodes=nodes,
        engine=engine,
        out=folder,
    )
    try:
        with input_files() as files, closing(Reporter(progress, files)) as reporter:
            record = None if from_record is None else os.fspath(from_record)
            settings = as_settings(files.name_files(options))
            complete = _engine.run(settings, record, reporter.message, reporter.progress)
    except BaseException:
        if out is None:
            shutil.rmtree(folder)
        raise
    result = load(folder) if complete else Result(folder, json.loads((folder / "run.json").read_bytes()))
    if labels == "own":
        result.own_labels = files.labels_by_text()
    if out is None:
        weakref.finalize(result, shutil.rmtree, folder, ignore_errors=True)
    return result


def inspect(links: object, nodes: object = None, **options: object) -> dict[str, Any]:
    """What `assortsim inspect` prints of a network. Takes the keywords of `run` for own data."""
    from assortsim import _engine

    with input_files() as files:
        settings = as_settings(files.name_files({"links": links, "nodes": nodes, **options}))
        found: dict[str, Any] = json.loads(_engine.inspect(settings))
    found["notes"] = [files.in_callers_words(note) for note in found["notes"]]
    return found
