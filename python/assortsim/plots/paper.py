"""The paper's figures, panel for panel."""

from collections.abc import Callable, Iterator
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

from assortsim.plots.heat_maps import joint_densities
from assortsim.plots.panels import curves, mated_shares, timelines
from assortsim.plots.style import Drawing, grid, groups
from assortsim.results import load


def _table(folder: Path, experiment: str, name: str) -> pd.DataFrame:
    return load(folder / experiment).table(name)


def _sampled_and_formula(frame: pd.DataFrame, x: str, y: str, by: str, y_label: str) -> Figure:
    figure, axes = grid(1, 1, 6.5, 4)
    curves(axes[0, 0], frame, x, y, [by])
    for _, rows in groups(frame, [by]):
        axes[0, 0].plot(rows[x], rows[f"{y}_formula"], "k:", linewidth=1)
    axes[0, 0].set_ylabel(y_label)
    return figure


def _offspring(folder: Path) -> Figure:
    return _sampled_and_formula(
        pd.read_csv(folder / "offspring.csv"),
        "attractiveness",
        "density",
        "mid_parent",
        "density of offspring",
    )


def _weights(folder: Path) -> Figure:
    return _sampled_and_formula(
        pd.read_csv(folder / "weights.csv"), "y", "cumulative", "beta", r"P($(ab)^\beta \leq y$)"
    )


def _joint(experiment: str, down: str, across: str) -> Callable[[Path], tuple[Figure, str]]:
    return lambda folder: joint_densities(
        _table(folder, experiment, "joint"), _table(folder, experiment, "summary"), [down], [across]
    )


def _matching(folder: Path) -> Figure:
    summary = _table(folder, "matching", "summary")
    figure, axes = grid(2, 2)
    for letter, panel, measure in zip(
        "abcd", axes.flat, ["pairs", "delta_pairs", "efficiency", "delta_efficiency"], strict=True
    ):
        curves(panel, summary, "mean_degree", measure, ["beta"], legend=letter == "a")
        panel.set_title(f"({letter})", loc="left")
    return figure


def _time_by_beta(folder: Path) -> Figure:
    figure, axes = grid(3, 1, 6, 2.8)
    for panel, (label, rows) in zip(
        axes.flat, groups(_table(folder, "timing", "timeline"), ["beta"]), strict=True
    ):
        timelines(panel, rows, ["mean_degree"])
        panel.set_title(label)
    return figure


def _time_by_degree(folder: Path) -> Figure:
    figure, axes = grid(3, 2, 4.8, 2.9)
    for (whole, detail), (label, rows) in zip(
        axes, groups(_table(folder, "timing", "timeline"), ["mean_degree"]), strict=True
    ):
        for panel in (whole, detail):
            timelines(panel, rows, ["beta"])
        final = rows.groupby("beta")["pairs_mean"].max()
        margin = final.max() - final.min() + 1
        detail.set(
            xlim=(0.5, None),
            ylim=(final.min() - margin, final.max() + 0.5 * margin),
            title=f"{label}, where the curves cross",
        )
        whole.set_title(label)
    return figure


def _densities(folder: Path) -> Figure:
    figure, axes = grid(3, 1, 7, 2.8, sharex=True)
    for letter, panel, (label, rows) in zip(
        "abc", axes.flat, groups(_table(folder, "densities", "attractiveness"), ["beta"]), strict=True
    ):
        curves(panel, rows, "attractiveness", "density", ["generation"], legend=letter == "a")
        panel.set_title(f"({letter}) {label}", loc="left")
    return figure


def _degrees(folder: Path) -> Figure:
    table = _table(folder, "degrees", "degree")
    figure, axes = grid(1, 3, sharey=True)
    curves(
        axes[0, 0],
        mated_shares(table[table["degree"].between(1, 12)], ["beta", "degree"]),
        "degree",
        "share_mated",
        ["beta"],
    )
    axes[0, 0].set_title("all attractiveness")
    for degree in (1, 2):
        curves(
            axes[0, degree],
            mated_shares(table[table["degree"] == degree], ["beta", "attractiveness"]),
            "attractiveness",
            "share_mated",
            ["beta"],
            legend=False,
        )
        axes[0, degree].set_title(f"degree {degree}")
    return figure


def _long_run(*measures: str) -> Callable[[Path], Figure]:
    def draw(folder: Path) -> Figure:
        figure, axes = grid(len(measures), 3, sharex=True)
        for column, (label, rows) in enumerate(
            groups(_table(folder, "long-run", "summary"), ["offspring_spread"])
        ):
            for panel, measure in zip(axes[:, column], measures, strict=True):
                curves(panel, rows, "generation", measure, ["beta"], legend=column == 0)
            axes[0, column].set_title(label)
        return figure

    return draw


_FIGURES: dict[str, tuple[str, Callable[[Path], Figure | tuple[Figure, str]]]] = {
    "fig1": ("Figure 1. Offspring attractiveness at σ = 0.1: sampled, and the formula (dotted).", _offspring),
    "fig2": ("Figure 2. The attractiveness of mated pairs.", _joint("assortment", "beta", "mean_degree")),
    "fig3": ("Figure 3. The number of pairs and the matching efficiency.", _matching),
    "fig4": ("Figure 4. Time to match, at fixed selectivity.", _time_by_beta),
    "fig5": ("Figure 5. Time to match, at fixed mean degree.", _time_by_degree),
    "fig6": (
        "Figure 6. Mated pairs over generations, at k = 5 and G = 0.75.",
        _joint("evolution-by-beta", "beta", "generation"),
    ),
    "fig7": ("Figure 7. Attractiveness over generations, at k = 5 and G = 1.", _densities),
    "figS1": ("Figure S1. The chance of mating, at k = 4.", _degrees),
    "figS2": (
        "Figure S2. Mated pairs over generations, at β = 1 and G = 0.75.",
        _joint("evolution-by-degree", "mean_degree", "generation"),
    ),
    "figS3": (
        "Figure S3. Mated pairs over generations, at β = 1 and k = 5.",
        _joint("evolution-by-spread", "offspring_spread", "generation"),
    ),
    "figS4": ("Figure S4. The number of pairs over 100 generations, at k = 5.", _long_run("pairs")),
    "figS5": (
        "Figure S5. Mean and variance over 100 generations, at k = 5.",
        _long_run("mean_attractiveness", "variance_attractiveness"),
    ),
    "weights": ("The distribution of (ab)^β: sampled, and the formula (dotted).", _weights),
}


def draw_paper(folder: Path, figures: list[str]) -> Iterator[Drawing]:
    for name in figures:
        caption, draw = _FIGURES[name]
        drawn = draw(folder)
        figure, remark = drawn if isinstance(drawn, tuple) else (drawn, "")
        yield Drawing(name, caption + remark, figure)
