"""The folder of a fit as data frames."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from assortsim.tables import read_record

_NAMES = ("rules", "estimates", "posterior", "simulations", "observed", "nearest", "ranked", "trials")


@dataclass
class FitTables:
    """Each frame is the CSV file of that name, and `record` is fit.json. All are in memory."""

    record: dict[str, Any] = field(repr=False)
    rules: pd.DataFrame
    estimates: pd.DataFrame
    posterior: pd.DataFrame = field(repr=False)
    simulations: pd.DataFrame = field(repr=False)
    observed: pd.DataFrame = field(repr=False)
    nearest: pd.DataFrame = field(repr=False)
    ranked: pd.DataFrame = field(repr=False)
    trials: pd.DataFrame = field(repr=False)

    @property
    def verdict(self) -> str:
        """What the command prints: a sentence or two on each line."""
        return "\n".join(self.record["verdict"])

    @property
    def seed(self) -> int:
        """The seed that repeats this fit."""
        return int(self.record["seed"])


def read_fit_folder(folder: Path) -> dict[str, Any]:
    """The arguments of FitTables."""
    record = read_record(folder / "fit.json")
    frames = {
        name: pd.read_csv(folder / f"{name}.csv", keep_default_na=False, na_values=[""], dtype={"group": str})
        for name in _NAMES
    }
    return {"record": record, **frames}
