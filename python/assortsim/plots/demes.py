"""The figures of a population with demes."""

import math
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from assortsim.plots.selection import Selection
from assortsim.plots.style import COLOURS, Drawing, grid, groups, label_axes, label_of, legend_beside

_MOST_MAPS = 5
_MOST_PANELS_ACROSS = 3
_CORRELATIONS: dict[str, tuple[str, dict[str, Any]]] = {
    "correlation": ("pooled", {"marker": "o", "linestyle": "-"}),
    "within_deme_correlation": (
        "within demes",
        {"marker": "o", "markerfacecolor": "white", "linestyle": "--"},
    ),
}


def _maps(points: list[tuple[str, pd.DataFrame]], value: str) -> Any:
    """A row for each point, and a column for each of some generations, on one scale."""
    rows = pd.concat([own for _, own in points])
    kept = rows["generation"].unique()
    shown = kept[np.unique(np.linspace(0, len(kept) - 1, _MOST_MAPS).round().astype(int))]
    figure, axes = grid(len(points), len(shown), 2 + 1.2 / len(shown), 2.1)
    for (i, j), panel in np.ndenumerate(axes):
        name, own = points[i]
        means = own.loc[own["generation"] == shown[j], value].to_numpy(float)
        means = means if len(means) else np.full(1, np.nan)  # all have died out
        image = panel.imshow(
            means.reshape(math.isqrt(len(means)), -1), vmin=rows[value].min(), vmax=rows[value].max()
        )
        panel.set(xticks=[], yticks=[], title=f"generation {shown[j]}" if i == 0 else "")
        panel.set_ylabel(name.replace(", ", "\n") if j == 0 else "")
    figure.colorbar(image, ax=axes, label=label_of(value), shrink=0.8)
    return figure


def _lines(panel: Axes, rows: pd.DataFrame, value: str, x: str, colours: dict[Any, Any]) -> None:
    """A line for each value of the other of `deme` and `generation`."""
    for key, own in rows.groupby("generation" if x == "deme" else "deme", sort=False):
        at = np.arange(len(own)) if x == "deme" else own[x].to_numpy()
        mean, error = own[value].to_numpy(float), 2 * own[f"{value}_se"].fillna(0).to_numpy(float)
        panel.plot(at, mean, color=colours[key], marker="." if len(own) <= 30 else "", linewidth=1.2)
        panel.fill_between(at, mean - error, mean + error, color=colours[key], alpha=0.2, linewidth=0)
    panel.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    names = rows["deme"].unique()
    if x == "deme" and isinstance(names[0], str):
        places = range(0, len(names), 1 + len(names) // 20)
        panel.set_xticks(places, [names[place] for place in places], rotation=90, parse_math=False)
    label_axes(panel, x, value)


def deme_means(chosen: Selection, layout: str) -> Drawing:
    """`chosen` has rows of demes.csv."""
    rows = chosen.rows
    value = (
        "mean_trait" if "mean_trait" in rows and rows["mean_trait"].notna().all() else "mean_attractiveness"
    )
    points = list(groups(rows, chosen.by))
    caption = "Each deme's mean, averaged over the realizations, in which drift cancels." + chosen.remark
    if layout == "grid":
        return Drawing("demes", caption, _maps(points, value))
    has_few = rows["deme"].nunique() < len(COLOURS) and rows["generation"].nunique() > 1
    x, other = ("generation", "deme") if has_few else ("deme", "generation")
    keys = rows[other].unique().tolist()
    ramp = plt.get_cmap("viridis")(np.linspace(0.9, 0, len(keys)))
    colours: dict[Any, Any] = dict(zip(keys, COLOURS if has_few else ramp, strict=False))
    across = min(len(points), _MOST_PANELS_ACROSS)
    figure, axes = grid(math.ceil(len(points) / across), across, 4, 3, sharey=True)
    for panel, (name, own) in zip(axes.flat, points, strict=False):
        _lines(panel, own, value, x, colours)
        panel.set_title(name, fontsize="medium")
    for panel in axes.flat[len(points) :]:
        panel.remove()
    keys = keys[:: 1 + len(keys) // 13]
    legend_beside(
        figure, [Line2D([], [], color=colours[key]) for key in keys], [f"{other} {key}" for key in keys]
    )
    return Drawing("demes", caption, figure)


def likeness_from_place(chosen: Selection) -> Drawing:
    """`chosen` has rows of summary.csv."""
    last = chosen.rows["generation"].max()
    over_time = chosen.rows["generation"].nunique() > 1
    figure, axes = grid(1, 1 + over_time, 4.8, 3.4)
    ends = axes[0, 0]
    points = list(groups(chosen.rows, chosen.by))
    for place, (_, rows) in enumerate(points):
        end, colour = rows.iloc[-1], COLOURS[place]
        ends.plot(
            [end[f"{name}_mean"] for name in _CORRELATIONS],
            [place] * 2,
            color=colour,
            linewidth=8,
            alpha=0.25,
            solid_capstyle="butt",
        )
        for name, (_, look) in _CORRELATIONS.items():
            ends.errorbar(end[f"{name}_mean"], place, xerr=2 * end[f"{name}_se"], color=colour, **look)
            if over_time:
                axes[0, 1].plot(
                    rows["generation"], rows[f"{name}_mean"], color=colour, linestyle=look["linestyle"]
                )
    ends.axvline(0, color="#999999", linewidth=0.8, zorder=0)
    ends.set_yticks(range(len(points)), [name for name, _ in points])
    ends.set_ylim(len(points) - 0.5, -0.5)
    label_axes(ends, f"couple correlation in generation {last}", "")
    if over_time:
        axes[0, 1].xaxis.set_major_locator(MaxNLocator(6, integer=True))
        label_axes(axes[0, 1], "generation", "correlation")
    handles = [Line2D([], [], color="#555555", **look) for _, look in _CORRELATIONS.values()]
    legend_beside(figure, handles, [label for label, _ in _CORRELATIONS.values()])
    caption = (
        "How alike partners are, over all demes and within them. The gap comes from differences between "
        "the demes, which need no choice at all: a study that pools its sites would take them for it."
    )
    return Drawing("likeness", caption + chosen.remark, figure)
