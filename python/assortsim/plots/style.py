"""What all figures share: colours, words, axes and legends."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import matplotlib.pyplot as plt
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

# Okabe and Ito's palette, which colour-blind readers can tell apart.
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"]
#: A column that describes a row of a table of points in full.
NAMED_POINT = "point"
SYMBOLS = {
    "nodes_per_side": "N",
    "mean_degree": "k",
    "beta": "β",
    "beta_b": "β_B",
    "offspring_spread": "G",
    "mid_parent": "μ",
    "heritability": "h²",
    "cost": "s",
    "cost_b": "s_B",
    "optimum": "θ",
    "benefit": "γ",
    "choosiness_sd": "σ",
    "demes": "D",
    "mixing": "μ",
    "migration": "m",
    "optimum_spread": "Δ",
}
LABELS = {
    "nodes_per_side": "nodes per side, N",
    "mean_degree": "mean degree, k",
    "beta": "selectivity, β",
    "beta_b": "selectivity of side B, β_B",
    "offspring_spread": "offspring spread, G",
    "heritability": "heritability, h²",
    "cost": "cost, s",
    "cost_b": "cost of side B, s_B",
    "optimum": "optimum, θ",
    "benefit": "benefit, γ",
    "choosiness_sd": "spread of log choosiness, σ",
    "demes": "demes, D",
    "mixing": "mixing, μ",
    "migration": "migration, m",
    "optimum_spread": "spread of the optima, Δ",
    "between_deme_share": "share of variance between demes",
    "within_deme_correlation": "couple correlation within demes",
    "mixed_pairs": "share of couples from two demes",
    "mean_trait": "mean trait, z",
    "variance_breeding_value": "variance of breeding values",
    "sex_ratio": "share of nodes on side A",
    "pairs": "mated pairs, n",
    "delta_pairs": "Δn, against β = 0",
    "efficiency": "efficiency, R",
    "delta_efficiency": "ΔR, against β = 0",
    "correlation": "couple correlation",
    "variance_attractiveness": "variance of attractiveness",
    "log10_time": "log₁₀ of time",
    "log10_median_match_time": "log₁₀ of median match time",
    "surviving": "share of populations alive",
    "season_share": "season's share of the couples",
    "detection": "detection of the unmated",
    "order_reliability": "reliability of the dates",
    "date_bias": "bias of the dates",
    "non_breeders": "share of non-breeders",
}


@dataclass
class Drawing:
    name: str
    caption: str
    figure: Figure
    #: Such a figure is left out of the report. Its files are written, for scripts that expect them.
    shows_nothing: bool = False


def symbol_of(column: str) -> str:
    return SYMBOLS.get(column, column.replace("_", " "))


def label_of(column: str) -> str:
    return LABELS.get(
        column, re.sub(r"_([ab])$", lambda end: f", side {end[1].upper()}", column).replace("_", " ")
    )


def number_text(value: float | str) -> str:
    """1e-05 and 1e+06 as powers of ten. The name of a network or rule stays as it is."""
    if isinstance(value, str):
        return value
    digits, _, power = f"{value:.6g}".replace("inf", "∞").partition("e")
    if not power:
        return digits.replace("-", "−")
    raised = "10" + str(int(power)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return raised if digits == "1" else f"{digits}×{raised}"


def describe(columns: Sequence[str], values: Sequence[Any]) -> str:
    return ", ".join(
        value if column == NAMED_POINT else f"{symbol_of(column)} = {number_text(value)}"
        for column, value in zip(columns, values, strict=True)
    )


def title_of(rule: object) -> str:
    return "no choice" if rule == "random" else f"{rule} rule"


def rule_colours(rules: pd.DataFrame) -> dict[Any, str]:
    """For the rules of a fit, of which no choice is the first."""
    return dict(zip(rules["rule"], ["#777777", *COLOURS], strict=False))


def values_of(column: pd.Series) -> list[Any]:
    """Each once, in order."""
    return column.drop_duplicates().sort_values().tolist()


def groups(frame: pd.DataFrame, columns: Sequence[str]) -> Iterator[tuple[str, pd.DataFrame]]:
    """The rows for each combination of `columns`, with its description."""
    if not columns:
        yield "", frame
        return
    for _, rows in frame.groupby(list(columns), observed=True):
        yield describe(columns, rows[list(columns)].iloc[0].tolist()), rows


def grid(
    rows: int, columns: int, width: float = 4.2, height: float = 3.2, **sharing: Any
) -> tuple[Figure, Any]:
    return plt.subplots(
        rows,
        columns,
        figsize=(width * columns, height * rows),
        squeeze=False,
        layout="constrained",
        **sharing,
    )


def label_axes(axes: Axes, x: str, y: str) -> None:
    axes.set_xlabel(label_of(x))
    axes.set_ylabel(label_of(y))
    axes.spines[["top", "right"]].set_visible(False)


def spans_decades(values: Any, least_ratio: float = 50) -> bool:
    """Whether the positive, finite values would crowd at one end of a linear axis."""
    positive = (
        pd.Series(values, dtype=float).loc[lambda all: (all > 0) & (all < float("inf"))].drop_duplicates()
    )
    return (
        len(positive) > 1
        and positive.max() >= least_ratio * positive.min()
        and positive.quantile(0.5, interpolation="lower") < positive.max() / 5
    )


def log_axis(axes: Axes, which: Literal["x", "y"]) -> None:
    """With plain numbers at its ticks."""
    (axes.set_xscale if which == "x" else axes.set_yscale)("log")
    axis = axes.xaxis if which == "x" else axes.yaxis
    least, most = sorted(axis.get_view_interval())
    if most < 1000 * least:
        axis.set_major_locator(LogLocator(subs=(1, 2, 5) if most < 300 * least else (1, 3)))
    axis.set_major_formatter(FuncFormatter(lambda value, _: number_text(value)))
    axis.set_minor_formatter(NullFormatter())


def legend_beside(figure: Figure, handles: Sequence[Any], labels: Sequence[str]) -> None:
    """One for the whole figure, in room of its own."""
    if not handles or figure.legends:
        return
    legend = figure.legend(
        handles,
        ["-"] * len(labels),
        loc="outside right upper",
        frameon=False,
        fontsize="small",
        handlelength=2.8,
    )
    # The labels are set only now, since Matplotlib leaves out those that begin with an underscore.
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set_text(label)
        text.set_parse_math(False)
    figure.set_figwidth(figure.get_figwidth() + 0.7 + 0.07 * max(map(len, labels)))
