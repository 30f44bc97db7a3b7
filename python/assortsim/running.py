"""Runs the engine in this process."""

import json
import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Literal

from assortsim.calls import EngineName, Header, PathLike, Sweep, call, input_files
from assortsim.commands import inspect
from assortsim.kept_inputs import kept_in
from assortsim.results import Result, load
from assortsim.tables import Labels
from assortsim.temporary import TemporaryResults

__all__ = ["inspect", "run"]
_NOT_OPTIONS = ("from_record", "progress", "labels", "unknown")


def run(
    *,
    nodes_per_side: Sweep | None = None,
    mean_degree: Sweep | None = None,
    beta: Sweep | None = None,
    offspring_spread: Sweep | None = None,
    sex_ratio: Sweep | None = None,
    beta_b: Sweep | None = None,
    founder_mean: Sweep | None = None,
    founder_sd: Sweep | None = None,
    points: object = None,
    generations: int | None = None,
    realizations: int | None = None,
    seed: int | None = None,
    time_limit: Sweep | None = None,
    rule: object = None,
    rule_table: object = None,
    rule_steps: bool | None = None,
    breeding: str | None = None,
    heritability: Sweep | None = None,
    cost: Sweep | None = None,
    cost_b: Sweep | None = None,
    optimum: Sweep | None = None,
    benefit: Sweep | None = None,
    choosiness_sd: Sweep | None = None,
    burn_in: int | None = None,
    during_burn_in: str | Mapping[str, float] | None = None,
    founders: object = None,
    demes: Sweep | None = None,
    mixing: Sweep | None = None,
    migration: Sweep | None = None,
    optimum_spread: Sweep | None = None,
    deme_layout: Literal["islands", "ring", "grid"] | None = None,
    deme_column: str | None = None,
    network: str | Sequence[str] | None = None,
    exponent: Sweep | None = None,
    degree_table: object = None,
    degree_correlation: Sweep | None = None,
    links: object = None,
    links_format: str | None = None,
    part: str | int | None = None,
    link_columns: str | Sequence[str | int] | None = None,
    count_column: str | None = None,
    encounter_rates: str | int | None = None,
    header: Header | None = None,
    separator: Literal["auto", "comma", "tab", "semicolon", "space"] | None = None,
    hash_lines: Literal["auto", "comments", "data"] | None = None,
    drop_same_side: bool | None = None,
    separate_ids: bool | None = None,
    find_sides: bool | None = None,
    nodes: object = None,
    nodes_part: str | int | None = None,
    id_column: str | None = None,
    side_column: str | None = None,
    attractiveness_column: str | None = None,
    rescale: Literal["none", "rank", "rank-by-side", "minmax"] | None = None,
    missing: Literal["refuse", "draw"] | None = None,
    missing_values: str | float | Iterable[str | float] | None = None,
    measure: str | Iterable[str] | None = None,
    histogram_generations: Sweep | None = None,
    save_pairs: bool | None = None,
    save_networks: bool | None = None,
    out: PathLike | None = None,
    overwrite: bool | None = None,
    engine: EngineName | None = None,
    threads: int | None = None,
    devices: str | int | Sequence[int] | None = None,
    shards: int | None = None,
    shard: int | None = None,
    checkpoint_seconds: float | None = None,
    from_record: PathLike | None = None,
    progress: bool = True,
    labels: Labels = "text",
    **unknown: object,
) -> Result:
    """Simulates a sweep, as `assortsim run` does, and gives the same numbers for the same seed.

    Every option of the command is a keyword, with `_` for `-`. None means its default, which
    `assortsim run --help` gives. A sweep is a number, a sequence, or text, such as "0:4:0.5,inf".

    Args:
        rule: "product" or "similarity", or a list of them; or your own, as a matrix or data frame of weights
            with side A down, or as a function of a and b, which is sampled at 257 by 257 points.
        encounter_rates: the column or link attribute that says how often each pair meets; or "cells" for a
            matrix, or "repeats" to count repeated links.
        links: a path; a pandas or Polars frame, with a row for each link or as a labelled matrix; a list of
            pairs; a NumPy or SciPy matrix, whose rows are side A; or a NetworkX or igraph graph, whose
            nodes have a `side`, `bipartite` or `type` attribute and perhaps `attractiveness`.
        nodes: a path or a data frame with `id`, `side` and `attractiveness`.
        founders: the same, for generation 0 of a network that is drawn.
        during_burn_in: other values for the generations of `burn_in`, as in `{"beta": 0}`.
        points: a path or a data frame with a row for each point, in place of a sweep.
        out: the results folder. A run there can be resumed; without it, results last as long as the Result.
        from_record: a run.json to repeat, as `--from` does.
        progress: whether to show messages and a progress bar.
        labels: "own" gives your nodes back as the integers, tuples or other objects that they were, not as
            text.

    One shard of several gives a Result without tables. Raises InputError before any work, RunError during it,
    and KeyboardInterrupt after Ctrl-C, once finished work is committed.
    """
    options = {name: value for name, value in locals().items() if name not in _NOT_OPTIONS} | unknown
    from assortsim import _engine

    if labels not in ("text", "own"):
        raise _engine.InputError(f"labels= is 'text' or 'own', not {labels!r}")
    if out is None and shards not in (None, 1):
        raise _engine.InputError("a shard has to be kept for 'assortsim merge'. Give out=")
    temporary = TemporaryResults() if out is None else None
    folder = temporary.folder if temporary else Path(out or "").expanduser()
    record = None if from_record is None else os.path.expanduser(from_record)
    try:
        with input_files() as files:
            named = files.name_files(options | {"out": "" if out == "" else folder})
            with kept_in(folder, named, files, record) as kept:
                is_shard = call("run", kept | {"from": record}, progress, files)
    except BaseException:
        if temporary:
            temporary.remove()
        raise
    result = Result(folder, json.loads((folder / "run.json").read_bytes())) if is_shard else load(folder)
    result.temporary = temporary
    if labels == "own":
        result.own_labels = files.labels_by_text()
    return result
