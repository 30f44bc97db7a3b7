"""Curves with their errors, and the panels that are made of them."""

from collections.abc import Sequence
from typing import Any, cast

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, MaxNLocator

from assortsim.plots.style import (
    COLOURS,
    describe,
    groups,
    label_axes,
    legend_beside,
    log_axis,
    number_text,
    spans_decades,
    values_of,
)

#: A second parameter's line styles and markers.
DASHES: list[Any] = ["-", (0, (4, 2)), (0, (1, 1.5)), (0, (5, 1.5, 1, 1.5))]
_MARKERS = "os^D"
#: Of the largest value, on a logarithmic axis.
_LEAST_SHOWN = 1e-6


class _XAxis:
    """Linear or logarithmic. Infinity, and 0 on a logarithmic axis, stand apart, and no line runs to them."""

    def __init__(self, values: pd.Series, may_be_logarithmic: bool) -> None:
        self.logarithmic = may_be_logarithmic and bool((values >= 0).all()) and spans_decades(values)
        on_line = values[np.isfinite(values) & ((values > 0) | (not self.logarithmic))]
        self.least, self.most = (float(on_line.min()), float(on_line.max())) if len(on_line) else (0.0, 0.0)
        self.single_values = on_line.unique().tolist() if on_line.nunique() < 2 else None
        if self.logarithmic:
            gap = np.exp(0.15 * (np.log(self.most) - np.log(self.least)))
            places = {0.0: self.least / gap, np.inf: min(self.most, 1e306 / gap) * gap}
        else:
            places = {np.inf: self.most + 0.2 * ((self.most - self.least) or 1)}
        self.apart = {value: place for value, place in places.items() if (values == value).any()}

    def places(self, values: pd.Series) -> Any:
        return values.astype(float).replace(self.apart).to_numpy()

    def finish(self, axes: Axes, whole_numbers: bool) -> None:
        if self.logarithmic:
            log_axis(axes, "x")
        elif whole_numbers:
            axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        if not self.apart:
            return
        locator = LogLocator(numticks=6) if self.logarithmic else MaxNLocator(5)
        ticks = self.single_values
        if ticks is None:
            ticks = [
                tick for tick in locator.tick_values(self.least, self.most) if self.least <= tick <= self.most
            ]
        axes.set_xticks([*ticks, *self.apart.values()], [number_text(tick) for tick in [*ticks, *self.apart]])
        axes.tick_params(axis="x", which="minor", bottom=False)


class _NamedAxis:
    """Networks or rules side by side. No line joins them."""

    def __init__(self, values: pd.Series) -> None:
        self.apart = {name: float(place) for place, name in enumerate(values.unique())}

    def places(self, values: pd.Series) -> Any:
        return values.map(self.apart).to_numpy(float)

    def finish(self, axes: Axes, whole_numbers: bool) -> None:
        slanted: dict[str, Any] = {"rotation": 30, "ha": "right"} if len(self.apart) > 3 else {}
        axes.set_xticks(list(self.apart.values()), list(self.apart), **slanted)
        axes.set_xlim(-0.5, len(self.apart) - 0.5)


def _x_axis(values: pd.Series, may_be_logarithmic: bool) -> _XAxis | _NamedAxis:
    return _XAxis(values, may_be_logarithmic) if pd.api.types.is_numeric_dtype(values) else _NamedAxis(values)


def _channels(frame: pd.DataFrame, by: Sequence[str]) -> list[dict[float, dict[str, Any]]]:
    """The look of each value: the first parameter has the colours, and a second the line styles."""
    channels: list[dict[float, dict[str, Any]]] = []
    for column in by:
        values = values_of(frame[column])
        if channels:
            channels.append(
                {value: {"linestyle": DASHES[n], "marker": _MARKERS[n]} for n, value in enumerate(values)}
            )
            continue
        ramp = plt.get_cmap("viridis")(np.linspace(0, 0.9, len(values)))
        channels.append(
            {
                value: {"color": COLOURS[n] if len(values) <= len(COLOURS) else ramp[n]}
                for n, value in enumerate(values)
            }
        )
    return channels


def curves(axes: Axes, frame: pd.DataFrame, x: str, y: str, by: Sequence[str], legend: bool = True) -> None:
    """A line for each combination of `by`, which is up to two columns, with a band of two standard errors."""
    is_count = x in ("generation", "degree")
    x_axis = _x_axis(
        frame[x], may_be_logarithmic=x not in ("generation", "attractiveness", "log10_time", "y")
    )
    channels = _channels(frame, by)
    means = f"{y}_mean" if f"{y}_mean" in frame else y
    any_marked = False
    for _, rows in groups(frame.sort_values(x), by):
        look: dict[str, Any] = {"color": COLOURS[0], "linestyle": "-", "marker": "o"}
        for column, channel in zip(by, channels, strict=True):
            look |= channel[rows[column].iloc[0]]
        at, mean = x_axis.places(rows[x]), rows[means].to_numpy(float)
        error = 2 * rows[f"{y}_se"].fillna(0).to_numpy(float)
        joined = ~rows[x].isin(list(x_axis.apart)).to_numpy()
        axes.plot(at[joined], mean[joined], color=look["color"], linestyle=look["linestyle"], linewidth=1.3)
        axes.fill_between(
            at[joined],
            (mean - error)[joined],
            (mean + error)[joined],
            color=look["color"],
            alpha=0.2,
            linewidth=0,
        )
        marked = ~joined | (len(rows) <= 15)
        any_marked = any_marked or bool(marked.any())
        axes.errorbar(
            at[marked], mean[marked], error[marked], fmt=look["marker"], color=look["color"], markersize=3.5
        )
    x_axis.finish(axes, is_count)
    _scale_y(axes, frame[means], y)
    label_axes(axes, x, y)
    if legend:
        entries = [
            (describe([column], [value]), look)
            for column, channel in zip(by, channels, strict=True)
            for value, look in channel.items()
        ]
        plain: dict[str, Any] = {"color": "#555555", "markersize": 3.5}
        unmarked: dict[str, Any] = {} if any_marked else {"marker": ""}
        handles = [Line2D([], [], **(plain | look | unmarked)) for _, look in entries]
        legend_beside(cast(Figure, axes.figure), handles, [label for label, _ in entries])


def _scale_y(axes: Axes, means: pd.Series, y: str) -> None:
    """Sizes may span decades. Shares, correlations and differences are read from 0, and stay linear."""
    known = means.dropna()
    if y == "log10_median_match_time" and spans_decades(known.abs().clip(lower=1)):
        axes.set_yscale("symlog", linthresh=1)
        axes.set_ylim(min(0, 1.5 * known.min()), max(1, 2 * known.max()))
    is_size = y.startswith("variance") or (y == "pairs" and bool((known >= 1).all()))
    if is_size and spans_decades(known):
        log_axis(axes, "y")
        # A population that has collapsed would flatten all the others.
        floor = known.max() * _LEAST_SHOWN
        axes.set_ylim(max(known[known > 0].min() / 2, floor), 2 * known.max())
        if y.startswith("variance") and known.min() < floor:
            axes.set_title(
                f"cut off; the least is {number_text(float(f'{known.min():.0e}'))}",
                fontsize="small",
                loc="right",
            )


def scatter(axes: Axes, frame: pd.DataFrame, x: str, y: str) -> None:
    """A dot for each of up to 20,000 points, whose other parameters differ too."""
    shown = frame.iloc[:: 1 + len(frame) // 20_000]
    x_axis = _x_axis(shown[x], may_be_logarithmic=True)
    alpha = min(1, 0.15 + 100 / len(shown))
    axes.scatter(
        x_axis.places(shown[x]),
        shown[f"{y}_mean"],
        s=8,
        alpha=alpha,
        color=COLOURS[0],
        linewidths=0,
        rasterized=True,
    )
    x_axis.finish(axes, whole_numbers=False)
    _scale_y(axes, shown[f"{y}_mean"], y)
    label_axes(axes, x, y)


def distribution(axes: Axes, values: pd.Series, name: str) -> None:
    """Of one measure over the realizations, with its mean."""
    values = values.dropna()
    count = int(np.clip(2 * len(values) ** (1 / 3), 3, 60))
    is_count = bool((values == values.round()).all() and values.abs().max() < 2**31)
    if is_count:
        # Each bar of a count covers equally many whole numbers.
        step = np.ceil((values.max() - values.min() + 1) / count)
        edges = np.arange(values.min() - 0.5, values.max() + step, step)
    else:
        margin = 1e-9 * max(1, values.abs().max())
        edges = np.linspace(values.min() - margin, values.max() + margin, count + 1)
    axes.stairs(np.histogram(values, edges)[0], edges, fill=True, color=COLOURS[0], alpha=0.7)
    axes.axvline(values.mean(), color="black", linewidth=1)
    axes.xaxis.set_major_locator(MaxNLocator(5, integer=is_count))
    label_axes(axes, name, "realizations")


def timelines(axes: Axes, frame: pd.DataFrame, by: Sequence[str]) -> None:
    """Pairs against time, up to where the slowest curve has all but levelled off."""
    lines = [rows for _, rows in groups(frame, by)]
    end = 0.5 + max(
        rows["log10_time"][rows["pairs_mean"] >= 0.9995 * rows["pairs_mean"].max()].min() for rows in lines
    )
    # A curve whose grid ends sooner has reached its final value.
    frame = pd.concat(
        [frame, *(rows.tail(1).assign(log10_time=end) for rows in lines if rows["log10_time"].max() < end)]
    )
    curves(axes, frame[frame["log10_time"] <= end], "log10_time", "pairs", by)
    if end > 100:
        axes.set_xscale("symlog", linthresh=3)
    axes.set_xlim(-2, max(end, 0))


def mated_shares(frame: pd.DataFrame, by: Sequence[str]) -> pd.DataFrame:
    """The share of nodes that mated for each combination of `by`, with its binomial error."""
    totals = frame.groupby(list(by), as_index=False, observed=True)[["nodes", "mated"]].sum()
    totals = totals[totals["nodes"] >= min(30, totals["nodes"].max())]
    share = totals["mated"] / totals["nodes"]
    return totals.assign(share_mated=share, share_mated_se=np.sqrt(share * (1 - share) / totals["nodes"]))


def wider_bins(frame: pd.DataFrame, by: Sequence[str], nodes: float) -> pd.DataFrame:
    """The density of attractiveness in bins that suit a sample of that many nodes, and its narrowest peak."""
    # The mean of the squared density is 1 over the width of a peak, plus what counting noise adds.
    squares = (
        (frame["density"] ** 2)
        .groupby([frame[name] for name in by] or np.zeros(len(frame)), observed=True)
        .mean()
    )
    wanted = 2 * nodes ** (1 / 3) * max(1, squares.max() - 1000 / nodes) ** 0.5
    bins = max(count for count in (10, 20, 25, 40, 50, 100, 200, 250, 500, 1000) if count <= max(10, wanted))
    frame = frame.assign(
        attractiveness=((frame["attractiveness"] * bins) // 1 + 0.5) / bins,
        density_se=frame["density_se"] ** 2,
    )
    merged = frame.groupby([*by, "attractiveness"], as_index=False, observed=True)[
        ["density", "density_se"]
    ].mean()
    return merged.assign(density_se=np.sqrt(merged["density_se"] * bins / 1000))
