"""Which study is worth doing?"""

from __future__ import annotations

import os
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, field
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from assortsim.calls import (
    EngineName,
    Flaw,
    Header,
    PathLike,
    Sweep,
    call,
    input_files,
)
from assortsim.kept_inputs import kept_in
from assortsim.tables import read_record

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(repr=False)
class Power:
    """How each planned study would end. `table` is power.csv, and `record` is power.json."""

    table: pd.DataFrame
    record: dict[str, Any] = field(repr=False)

    @property
    def seed(self) -> int:
        """The seed that repeats these figures."""
        return int(self.record["seed"])

    def plot(self) -> dict[str, Figure]:
        """Returns the figure of the report by name. `pyplot.show()` shows it."""
        from assortsim.plots.power import draw_power

        drawing = draw_power(self.table, self.record["realizations"])
        return {drawing.name: drawing.figure}

    def __repr__(self) -> str:
        return f"{self.record['truth']}\n{self.table.to_string(index=False)}"

    def _repr_html_(self) -> str:
        return f"<p>{escape(self.record['truth'])}</p>{self.table.to_html(index=False)}"


def load_power(folder: PathLike) -> Power:
    """Opens a folder that `assortsim power` has finished."""
    path = Path(folder).expanduser()
    record = read_record(path / "power.json")
    return Power(pd.read_csv(path / "power.csv"), record)


def power(
    *,
    rule: object = None,
    rule_table: object = None,
    rule_steps: bool | None = None,
    beta: float | None = None,
    mean_degree: float | None = None,
    couples: Sweep | None = None,
    census: Sweep | None = None,
    with_order: bool | None = None,
    reliability: Flaw | None = None,
    shared_variance: Flaw | None = None,
    detection: Flaw | None = None,
    season_share: Flaw | None = None,
    roaming: Flaw | None = None,
    order_reliability: Flaw | None = None,
    seasonal_trend: Flaw | None = None,
    date_bias: Flaw | None = None,
    non_breeders: Flaw | None = None,
    realizations: int | None = None,
    rules: str | Sequence[str] | None = None,
    prior_beta: str | tuple[float, float] | None = None,
    prior_degree: str | tuple[float, float] | None = None,
    simulations: int | None = None,
    links: object = None,
    encounter_rates: str | int | None = None,
    count_column: str | None = None,
    nodes: object = None,
    id_column: str | None = None,
    side_column: str | None = None,
    part: str | int | None = None,
    nodes_part: str | int | None = None,
    header: Header | None = None,
    separator: str | None = None,
    hash_lines: str | None = None,
    links_format: str | None = None,
    link_columns: str | Sequence[str | int] | None = None,
    drop_same_side: bool | None = None,
    separate_ids: bool | None = None,
    find_sides: bool | None = None,
    seed: int | None = None,
    out: PathLike | None = None,
    overwrite: bool | None = None,
    engine: EngineName | None = None,
    threads: int | None = None,
    devices: str | Sequence[int] | None = None,
    progress: bool = True,
    **unknown: object,
) -> Power:
    """How often each planned study would end sure and right, or sure and wrong, as `assortsim power` says.

    Args:
        rule: the truth that you suppose. The rule may be "random", or your own as in `run`. Likewise
            `beta`, `mean_degree`.
        rule_table: a rule of your own for the fits to compare, where the truth is another.
        links: who meets whom, if the studies will know that.
        couples: the studies to compare, as numbers of couples.
        census: further studies, as numbers of each sex.
        with_order: each study also with the dates of pairing.
        reliability: flaws that the studies have and know of. Likewise `shared_variance`, `detection`,
            `season_share`, `roaming`, `seasonal_trend`, `date_bias`, `non_breeders`.
        out: a folder to keep the results in. The job can then be resumed.

    `assortsim power --help` describes the other keywords. Raises as `run` does.
    """
    options = {
        name: value for name, value in locals().items() if name not in ("progress", "unknown")
    } | unknown
    with tempfile.TemporaryDirectory() as scratch, input_files() as files:
        folder = os.path.expanduser(scratch if out is None else out)
        # Here `couples` are numbers, and no table.
        sizes = {"couples": options.pop("couples")}
        with kept_in(Path(folder), files.name_files(options | {"out": folder}), files, None) as kept:
            call("power", kept | sizes, progress, files)
        return load_power(folder)
