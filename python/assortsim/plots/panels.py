"""The kinds of panel that all figures are made of."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

# Okabe and Ito's palette, which colour-blind readers can tell apart.
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"]
SYMBOLS = {
    "nodes_per_side": "N",
    "mean_degree": "k",
    "beta": "β",
    "offspring_spread": "G",
    "beta_b": "β_B",
    "mid_parent": "μ",
}
LABELS = {
    "nodes_per_side": "nodes per side, N",
    "mean_degree": "mean degree, k",
    "beta": "selectivity, β",
    "offspring_spread": "offspring spread, G",
    "sex_ratio": "share of nodes on side A",
    "beta_b": "selectivity of side B, β_B",
    "pairs": "mated pairs, n",
    "delta_pairs": "Δn, against β = 0",
    "efficiency": "efficiency, R",
    "delta_efficiency": "ΔR, against β = 0",
    "correlation": "couple correlation",
    "mean_attractiveness": "mean attractiveness",
    "variance_attractiveness": "variance of attractiveness",
    "log10_time": "log₁₀ of time",
    "log10_median_match_time": "log₁₀ of median match time",
}


@dataclass
class Drawing:
    name: str
    caption: str
    figure: Figure


def describe(columns: Sequence[str], values: Sequence[Any]) -> str:
    return ", ".join(
        f"{SYMBOLS.get(column, column.replace('_', ' '))} = {value:g}".replace("inf", "∞")
        for column, value in zip(columns, values, strict=True)
    )


def groups(frame: pd.DataFrame, columns: Sequence[str]) -> Iterator[tuple[str, pd.DataFrame]]:
    """The rows for each combination of `columns`, with its description."""
    if not columns:
        yield "", frame
        return
    for _, rows in frame.groupby(list(columns)):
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
    axes.set_xlabel(LABELS.get(x, x.replace("_", " ")))
    axes.set_ylabel(
        LABELS.get(y, re.sub(r"_([ab])$", lambda end: f", side {end[1].upper()}", y).replace("_", " "))
    )
    axes.spines[["top", "right"]].set_visible(False)


def curves(axes: Axes, frame: pd.DataFrame, x: str, y: str, by: Sequence[str], legend: bool = True) -> None:
    """One line for each combination of `by`, with a band of two standard errors. x may include infinity."""
    finite = frame[x][np.isfinite(frame[x])]
    # Infinity stands apart at the right, and no line runs to it.
    infinity = finite.max() + 0.2 * ((finite.max() - finite.min()) or 1) if len(finite) else 0.0
    lines = list(groups(frame, by))
    for index, (label, rows) in enumerate(lines):
        colour = (
            COLOURS[index]
            if len(lines) <= len(COLOURS)
            else plt.get_cmap("viridis")(0.9 * index / len(lines))
        )
        rows = rows.sort_values(x)
        at = rows[x].to_numpy(float)
        mean = rows[f"{y}_mean" if f"{y}_mean" in rows else y].to_numpy(float)
        error = 2 * rows[f"{y}_se"].fillna(0).to_numpy(float)
        joined = np.isfinite(at)
        axes.plot(at[joined], mean[joined], color=colour, label=label, linewidth=1.3)
        axes.fill_between(
            at[joined], (mean - error)[joined], (mean + error)[joined], color=colour, alpha=0.25, linewidth=0
        )
        marked = ~joined | (len(rows) <= 15)
        axes.errorbar(
            np.where(joined, at, infinity)[marked],
            mean[marked],
            error[marked],
            fmt="os^Dv<>"[index % 7],
            color=colour,
            markersize=3.5,
        )
    if len(finite) < len(frame):
        ticks = (
            [t for t in axes.get_xticks() if finite.min() <= t <= finite.max()]
            if finite.nunique() > 1
            else finite.unique().tolist()
        )
        axes.set_xticks([*ticks, infinity], [*(f"{tick:g}" for tick in ticks), "∞"])
    elif x in ("generation", "degree"):
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    label_axes(axes, x, y)
    if legend and by and lines:
        axes.legend(
            frameon=False, fontsize="small" if len(lines) <= 8 else "xx-small", ncols=1 + len(lines) // 13
        )


def scatter(axes: Axes, frame: pd.DataFrame, x: str, y: str) -> None:
    """A dot for each of up to 20,000 points, whose other parameters differ too."""
    shown = frame.iloc[:: 1 + len(frame) // 20_000]
    axes.scatter(
        shown[x],
        shown[f"{y}_mean"],
        s=8,
        alpha=min(1, 0.15 + 100 / len(shown)),
        color=COLOURS[0],
        linewidths=0,
        rasterized=True,
    )
    label_axes(axes, x, y)


def joint_densities(frame: pd.DataFrame, down: Sequence[str], across: Sequence[str]) -> Figure:
    """A grid of heat maps, smoothed over 3 x 3 bins. Each column shares a colour scale."""
    rows, columns = list(groups(frame, down)), list(groups(frame, across))
    figure, axes = grid(len(rows), len(columns), 3.0, 2.7 + 0.9 / len(rows), sharex=True, sharey=True)
    for j, (column_label, in_column) in enumerate(columns):
        panels = {
            label: _smoothed(cells["density"].to_numpy().reshape(50, 50))
            for label, cells in groups(in_column, down)
        }
        top = max(panel.max() for panel in panels.values())
        for i, (row_label, _) in enumerate(rows):
            image = axes[i, j].imshow(
                panels.get(row_label, np.full((50, 50), np.nan)).T,
                origin="lower",
                extent=(0, 1, 0, 1),
                vmin=0,
                vmax=top,
                cmap="viridis",
            )
            axes[i, j].set_title(", ".join(filter(None, [row_label, column_label])), fontsize="medium")
            axes[i, 0].set_ylabel("attractiveness, B")
        axes[-1, j].set_xlabel("attractiveness, A")
        figure.colorbar(
            image, ax=axes[:, j], location="bottom", label="density of pairs", pad=0.02, shrink=0.85
        )
    return figure


def _smoothed(density: Any) -> Any:
    return np.lib.stride_tricks.sliding_window_view(np.pad(density, 1, mode="edge"), (3, 3)).mean(axis=(2, 3))


def timelines(axes: Axes, frame: pd.DataFrame, by: Sequence[str]) -> None:
    """Pairs against time, up to where the slowest curve has all but levelled off."""
    lines = [rows for _, rows in groups(frame, by)]
    end = (
        max(
            rows["log10_time"][rows["pairs_mean"] >= 0.9995 * rows["pairs_mean"].max()].min()
            for rows in lines
        )
        + 0.5
    )
    # A curve whose grid ends sooner has reached its final value.
    frame = pd.concat(
        [frame, *(rows.tail(1).assign(log10_time=end) for rows in lines if rows["log10_time"].max() < end)]
    )
    curves(axes, frame[frame["log10_time"] <= end], "log10_time", "pairs", by)
    axes.set_xlim(-2, max(end, 0))


def mated_shares(frame: pd.DataFrame, by: Sequence[str]) -> pd.DataFrame:
    """The share of nodes that mated for each combination of `by`, with its binomial error."""
    totals = frame.groupby(list(by), as_index=False)[["nodes", "mated"]].sum()
    totals = totals[totals["nodes"] >= min(30, totals["nodes"].max())]
    share = totals["mated"] / totals["nodes"]
    return totals.assign(share_mated=share, share_mated_se=np.sqrt(share * (1 - share) / totals["nodes"]))
