"""The figures that fit any run."""

from collections.abc import Iterator

import pandas as pd

from assortsim.plots.panels import Drawing, curves, grid, joint_densities, mated_shares, scatter, timelines
from assortsim.tables import Tables

_MEASURES = [
    "pairs",
    "correlation",
    "selection_differential",
    "efficiency",
    "delta_pairs",
    "log10_median_match_time",
]
_SIDES = ["mated_share_a", "mated_share_b", "selection_differential_a", "selection_differential_b"]
_EVOLUTION = [
    "mean_attractiveness",
    "variance_attractiveness",
    "response",
    "pairs",
    "correlation",
    "selection_differential",
]


def _varying(result: Tables, frame: pd.DataFrame) -> list[str]:
    return [column for column in [*result.parameters, "generation"] if frame[column].nunique() > 1]


def _spread_out(frame: pd.DataFrame, columns: list[str], most: int) -> pd.DataFrame:
    """The rows of at most `most` combinations of `columns`, evenly spaced from the first to the last."""
    if not columns:
        return frame
    number = frame.groupby(columns).ngroup()
    last = int(number.max())
    return frame[number.isin({round(i * last / (most - 1)) for i in range(most)})]


def _measures(
    result: Tables, summary: pd.DataFrame, names: list[str], x: str, name: str, caption: str
) -> Drawing:
    scattered = "points" in result.record["parameters"] and x != "generation"
    by = [] if scattered else [column for column in _varying(result, summary) if column != x]
    summary = _spread_out(summary, by, 24)
    names = [
        measure
        for measure in [*names, *_SIDES]
        if f"{measure}_mean" in summary and summary[f"{measure}_mean"].notna().any()
    ]
    figure, axes = grid((len(names) + 2) // 3, min(len(names), 3))
    for index, panel in enumerate(axes.flat):
        if index >= len(names):
            panel.remove()
        elif scattered:
            scatter(panel, summary, x, names[index])
        else:
            curves(panel, summary, x, names[index], by, legend=index == 0)
    return Drawing(name, caption, figure)


def draw_sweep(result: Tables) -> Iterator[Drawing]:
    """Where a sweep has too many points for one figure, it shows evenly spaced ones."""
    summary = result.summary
    first = summary[summary["generation"] == 0]
    # G acts on the children only.
    if "points" not in result.record["parameters"]:
        first = first[first["offspring_spread"] == first["offspring_spread"].iloc[0]]
    for x in _varying(result, first) or ["beta"]:
        yield _measures(result, first, _MEASURES, x, f"by_{x}", f"Generation 0 by {x.replace('_', ' ')}.")
    if summary["generation"].max() > 0:
        yield _measures(
            result, summary, _EVOLUTION, "generation", "evolution", "The population over the generations."
        )

    if result.has("joint") and len(joint := result.table("joint")):
        varying = _varying(result, joint)
        down, across = varying[:-1], varying[-1:]
        joint = _spread_out(_spread_out(joint, down, 5), across, 5)
        yield Drawing("joint", "The attractiveness of mated pairs.", joint_densities(joint, down, across))

    for name, caption in (
        ("attractiveness", "Attractiveness at birth."),
        ("timeline", "Pairs formed by each time. β = ∞ has no clock."),
        ("degree", "The chance of mating, by degree."),
    ):
        if not result.has(name) or not len(table := result.table(name)):
            continue
        by = _varying(result, table)
        table = _spread_out(table, by, 12)
        figure, axes = grid(1, 1, 7, 4.2)
        if name == "attractiveness":
            curves(axes[0, 0], table, "attractiveness", "density", by)
            axes[0, 0].set_ylim(bottom=0)
        elif name == "timeline":
            timelines(axes[0, 0], table, by)
        else:
            curves(axes[0, 0], mated_shares(table, [*by, "degree"]), "degree", "share_mated", by)
        yield Drawing(name, caption, figure)
