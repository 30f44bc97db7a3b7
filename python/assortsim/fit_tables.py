"""The folder of a fit as data frames."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from assortsim.tables import read_record, read_rule_table, without_guards

_NAMES = ("rules", "estimates", "posterior", "simulations", "observed", "nearest", "ranked", "trials")
_FIELD_NAMES = ("rules", "estimates", "posterior", "trials", "observed", "predictive", "sensitivity")


@dataclass
class Findings:
    """What one of the two fits has found."""

    rules: pd.DataFrame
    estimates: pd.DataFrame
    posterior: pd.DataFrame
    trials: pd.DataFrame
    no_rule_fits: bool


@dataclass
class FitTables:
    """Each frame is the CSV file of that name, and `record` is fit.json. All are in memory.

    Those with `field_` in front are of the field fit, and None without it. The others are of the ideal fit.
    """

    record: dict[str, Any] = field(repr=False)
    rules: pd.DataFrame
    estimates: pd.DataFrame
    posterior: pd.DataFrame = field(repr=False)
    simulations: pd.DataFrame = field(repr=False)
    observed: pd.DataFrame = field(repr=False)
    nearest: pd.DataFrame = field(repr=False)
    ranked: pd.DataFrame = field(repr=False)
    trials: pd.DataFrame = field(repr=False)
    field_rules: pd.DataFrame | None = field(default=None, repr=False)
    field_estimates: pd.DataFrame | None = field(default=None, repr=False)
    field_posterior: pd.DataFrame | None = field(default=None, repr=False)
    field_trials: pd.DataFrame | None = field(default=None, repr=False)
    field_observed: pd.DataFrame | None = field(default=None, repr=False)
    field_predictive: pd.DataFrame | None = field(default=None, repr=False)
    field_sensitivity: pd.DataFrame | None = field(default=None, repr=False)
    rule_table: pd.DataFrame | None = field(default=None, repr=False)

    @property
    def ideal(self) -> Findings:
        # The first releases did not record this. No rule fitted there if every one was rejected.
        least = max(0.01, 1.5 / (len(self.trials) / len(self.rules) + 1))
        no_rule_fits = self.record.get(
            "no_ideal_rule_fits", bool(self.rules["goodness_of_fit"].max() < least)
        )
        return Findings(self.rules, self.estimates, self.posterior, self.trials, no_rule_fits)

    @property
    def leading(self) -> Findings:
        """Those that the verdict leads with: the field fit's, if there was one."""
        frames = (self.field_rules, self.field_estimates, self.field_posterior, self.field_trials)
        if self.field_rules is None:
            return self.ideal
        rules, estimates, posterior, trials = map(pd.DataFrame, frames)
        return Findings(rules, estimates, posterior, trials, posterior.empty)

    @property
    def verdict(self) -> str:
        """What the command prints: a sentence or two on each line."""
        return "\n".join(self.record["verdict"])

    @property
    def verdict_parts(self) -> dict[str, list[str]]:
        """Its `lead` of at most five lines, its `warnings` about the data, and its further `notes`."""
        # Earlier releases recorded only the lines.
        warnings = self.record["data"].get("warnings", [])
        lines = [line for line in self.record["verdict"] if line not in warnings]
        return dict(
            self.record.get("verdict_parts", {"lead": lines[:5], "warnings": warnings, "notes": lines[5:]})
        )

    @property
    def seed(self) -> int:
        """The seed that repeats this fit."""
        return int(self.record["seed"])


def read_fit_folder(folder: Path) -> dict[str, Any]:
    """The arguments of FitTables."""
    record = read_record(folder / "fit.json")
    names = [*_NAMES, *(f"field_{name}" for name in _FIELD_NAMES if record.get("field"))]
    frames = {
        name: pd.read_csv(folder / f"{name}.csv", keep_default_na=False, na_values=[""], dtype={"group": str})
        for name in names
    }
    if frames["ranked"]["group"].notna().any():
        frames["ranked"]["group"] = without_guards(frames["ranked"]["group"])
    if record.get("parameters", {}).get("rule_table"):
        frames["rule_table"] = read_rule_table(folder)
    return {"record": record, **frames}
