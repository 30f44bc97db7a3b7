"""How alike are my couples?"""

from __future__ import annotations

import os
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import pandas as pd

from assortsim.calls import Header, PathLike, call, input_files
from assortsim.couple_frames import with_ranked_traits
from assortsim.kept_inputs import kept_in
from assortsim.tables import read_record, without_guards

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Columns = str | Sequence[str | int]


@dataclass(repr=False)
class Description:
    """What the couples show. `statistics` is statistics.csv, and `record` is describe.json."""

    statistics: pd.DataFrame
    record: dict[str, Any] = field(repr=False)

    @property
    def seed(self) -> int:
        """The seed that repeats these p-values."""
        return int(self.record["seed"])

    @property
    def whole_study(self) -> pd.DataFrame:
        """The rows that are of no one group."""
        return self.statistics[self.statistics["group"].isna()].drop(columns="group")

    def plot(self) -> dict[str, Figure]:
        """Returns the forest plot by name. `pyplot.show()` shows it."""
        from assortsim.plots.forest import draw_forest

        drawing = draw_forest(self.statistics, self.record)
        return {drawing.name: drawing.figure}

    def __repr__(self) -> str:
        return self.whole_study.to_string(index=False, na_rep="", float_format="{:.3g}".format)

    def _repr_html_(self) -> str:
        return self.whole_study.to_html(index=False, na_rep="", float_format="{:.3g}".format)


def load_description(folder: PathLike) -> Description:
    """Opens a folder that `assortsim describe` has finished."""
    path = Path(folder).expanduser()
    record = read_record(path / "describe.json")
    table = pd.read_csv(
        path / "statistics.csv",
        keep_default_na=False,
        na_values=[""],
        dtype={"trait": str, "group": str},
        float_precision="round_trip",
    )
    for labels in ("trait", "group"):
        if table[labels].notna().any():
            table[labels] = without_guards(table[labels])
    return Description(table, record)


def describe(
    couples: object = None,
    *,
    trait_columns: Columns | Sequence[Columns] | None = None,
    couples_format: Literal["auto", "rows", "counts"] | None = None,
    count_column: str | None = None,
    id_columns: Columns | None = None,
    nodes: object = None,
    attractiveness_column: Columns | None = None,
    side_column: str | None = None,
    pair_column: str | None = None,
    mate_column: str | None = None,
    id_column: str | None = None,
    drop_odd_pairs: bool | None = None,
    pairs_only: bool | None = None,
    group_column: str | Sequence[str] | None = None,
    levels: str | Sequence[object] | None = None,
    missing_values: str | float | Sequence[str | float] | None = None,
    order_column: str | None = None,
    sample: int | None = None,
    permutations: int | None = None,
    seed: int | None = None,
    out: PathLike | None = None,
    overwrite: bool | None = None,
    part: str | int | None = None,
    nodes_part: str | int | None = None,
    header: Header | None = None,
    separator: str | None = None,
    hash_lines: str | None = None,
    threads: int | None = None,
    progress: bool = True,
    **unknown: object,
) -> Description:
    """The correlations of partners and the like, with intervals and tests, as `assortsim describe` gives.

    Args:
        couples: a path or a data frame with a row for each couple.
        trait_columns: its two columns of a trait, or a list of such pairs.
        nodes: or a table with a row for each individual, and `pair_column`, which is empty for the unmated.
        attractiveness_column: its column of a trait, or a list of them.
        group_column: sites, years or species.
        order_column: when each couple formed.
        out: a folder to keep the results in.

    The data are read as `fit` reads them. Raises as `run` does.
    """
    options = {
        name: value for name, value in locals().items() if name not in ("progress", "unknown")
    } | unknown
    with tempfile.TemporaryDirectory() as scratch, input_files() as files:
        folder = os.path.expanduser(scratch if out is None else out)
        named = files.name_files(with_ranked_traits(options) | {"out": folder})
        with kept_in(Path(folder), named, files, None) as kept:
            call("describe", kept, progress, files)
        return load_description(folder)
