"""The smaller commands, as functions."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from assortsim.calls import EngineName, PathLike, Sweep, call, input_files
from assortsim.couple_frames import with_ranked_traits
from assortsim.results import Result, load


def inspect(links: object = None, nodes: object = None, **options: object) -> dict[str, Any]:
    """What `assortsim inspect` prints, with its `notes`.

    For a network, the keywords are those of `run`. For couples they are those with which `fit` reads data.
    """
    from assortsim import _engine

    given = {"links": links, "nodes": nodes, **options}
    of_couples = _engine.inspects_couples(
        [name.replace("_", "-") for name in given if given[name] is not None]
    )
    with input_files() as files:
        named = files.name_files(with_ranked_traits(given) if of_couples else given)
        found: dict[str, Any] = call("inspect", named, False)
    for name in found.keys() & {"notes", "warnings"}:
        found[name] = [files.in_callers_words(text) for text in found[name]]
    return found


@dataclass
class Validation:
    """True if every test passed. `record` is what `assortsim validate --json` writes."""

    passed: bool
    comparisons: pd.DataFrame = field(repr=False)
    byte_checks: pd.DataFrame = field(repr=False)
    record: dict[str, Any] = field(repr=False)

    def __bool__(self) -> bool:
        return self.passed


def validate(
    *,
    nodes_per_side: int | None = None,
    mean_degree: Sweep | None = None,
    beta: Sweep | None = None,
    realizations: int | None = None,
    seed: int | None = None,
    false_alarm_rate: float | None = None,
    grid_only: bool | None = None,
    engine: EngineName | None = None,
    threads: int | None = None,
    devices: str | Sequence[int] | None = None,
    progress: bool = True,
) -> Validation:
    """Tests the fast engine against the reference, and each GPU against the CPU."""
    record = call(
        "validate", {name: value for name, value in locals().items() if name != "progress"}, progress
    )
    return Validation(
        record["passed"], pd.DataFrame(record["comparisons"]), pd.DataFrame(record["byte_checks"]), record
    )


def paper(
    figures: str | Iterable[str] = (),
    *,
    quick: bool = False,
    seed: int | None = None,
    out: PathLike = "paper",
    overwrite: bool = False,
    engine: EngineName | None = None,
    threads: int | None = None,
    devices: str | Sequence[int] | None = None,
    progress: bool = True,
) -> pd.DataFrame:
    """Runs some figures of the paper, or all, into `out`, and returns its claims as tested."""
    options = {name: value for name, value in locals().items() if name not in ("figures", "progress")}
    folder = options["out"] = Path(out).expanduser()
    call("paper", options, progress, operands=[figures] if isinstance(figures, str) else figures)
    return pd.read_csv(folder / "claims.csv")


def merge(
    folders: PathLike | Iterable[PathLike],
    out: PathLike = "results",
    *,
    overwrite: bool = False,
    progress: bool = True,
) -> Result:
    """Joins the shards in one or several folders into the tables that the whole run would have written."""
    paths = [
        os.path.expanduser(each)
        for each in ([folders] if isinstance(folders, str | os.PathLike) else folders)
    ]
    call("merge", {"out": os.path.expanduser(out), "overwrite": overwrite}, progress, operands=paths)
    return load(out)


def devices() -> dict[str, Any]:
    """The `cpu`, a list of `gpus`, and the `problem` if none of those can be used."""
    return dict(call("devices", {}, True))
