"""A run in a few rows, for a report or a notebook."""

import math
from typing import Any

import pandas as pd

from assortsim.tables import Tables

_SHOWN = [
    "pairs",
    "efficiency",
    "correlation",
    "within_deme_correlation",
    "between_deme_share",
    "selection_differential",
    "mean_attractiveness",
    "mean_trait",
    "mean_log_choosiness",
]


def with_error(mean: float, error: float) -> str:
    """The error to two digits, and the mean to the same place."""
    if math.isnan(mean):
        return ""
    if not 1e-9 < error < 1e9:
        return f"{mean:.4g}"
    decimals = 1 - math.floor(math.log10(error))
    return " ± ".join(f"{round(value, decimals) + 0:.{max(decimals, 0)}f}" for value in (mean, error))


def overview(result: Tables, most_rows: int) -> pd.DataFrame:
    """Means with their standard errors, for the first and the last generation."""
    summary = result.summary
    keys = [name for name in [*result.parameters, "generation"] if summary[name].nunique() > 1]
    rows = summary[
        summary["generation"].isin([summary["generation"].min(), summary["generation"].max()])
    ].head(most_rows)
    table: pd.DataFrame = (
        rows[keys]
        .apply(lambda column: column.map(lambda value: value if isinstance(value, str) else f"{value:g}"))
        .assign(realizations=rows["realizations"])
    )
    for name in _SHOWN:
        if f"{name}_mean" in rows and rows[f"{name}_mean"].notna().any():
            table[name] = list(map(with_error, rows[f"{name}_mean"], rows[f"{name}_se"]))
    return table.rename(columns=lambda name: name.replace("_", " "))


def parameters_in_use(record: dict[str, Any]) -> dict[str, str]:
    """Without those that are off, or that the user's own network overrides."""
    given = {
        name: value
        for name, value in record["parameters"].items()
        if value not in (None, "auto", "none") and value is not False
    }
    if "heritability" in given or "breeding" in given:
        del given["offspring_spread"]
    if "links" in given:
        sizes = record["inputs"]
        given["network"] = (
            f"your own: {sizes['nodes_a']} and {sizes['nodes_b']} nodes, {sizes['links']} links"
        )
    shown = {
        name: ", ".join(map(str, value)) if isinstance(value, list) else str(value)
        for name, value in given.items()
    }
    return shown | {name: str(record[name]) for name in ("seed", "engine", "program_version")}
