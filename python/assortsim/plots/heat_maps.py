"""The joint density of the partners' attractiveness."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from assortsim.plots.style import grid, groups

_BINS = 50


def _bins_for(density: Any, pairs: float) -> int:
    """As many to a side as leave about 60 pairs in each of the bins where most of them are."""
    # The mean of the squared density is 1 over the area that they fill, plus what counting noise adds.
    crowding = max(1, (density**2).mean() - _BINS**2 / pairs)
    return max(bins for bins in (5, 10, 25, 50) if bins == 5 or pairs * min(crowding, 8) >= 60 * bins**2)


def _coarsened(density: Any, bins: int) -> Any:
    return density.reshape(bins, _BINS // bins, bins, _BINS // bins).mean(axis=(1, 3))


def smoothed_density(cells: pd.DataFrame, pairs: float) -> Any:
    """That of one point and generation, in bins that so many pairs can fill."""
    density = cells["density"].to_numpy()[: _BINS**2].reshape(_BINS, _BINS)
    return _coarsened(density, _bins_for(density, pairs))


def pooled_correlation(density: Any) -> float:
    """The correlation that the picture shows, which has all populations in it."""
    shares, centres = density / density.sum(), np.arange(_BINS)
    a = centres - shares.sum(axis=1) @ centres
    b = centres - shares.sum(axis=0) @ centres
    spread = np.sqrt((shares.sum(axis=1) @ a**2) * (shares.sum(axis=0) @ b**2))
    return float(a @ shares @ b / spread) if spread > 0 else np.nan


def _in_lines(title: str) -> str:
    """Broken after a comma where it would be wider than its panel."""
    return re.sub(r"(.{1,26})(?:, |$)", "\\1\n", title).strip() if len(title) > 26 else title


def joint_densities(
    frame: pd.DataFrame, summary: pd.DataFrame, down: Sequence[str], across: Sequence[str]
) -> tuple[Figure, str]:
    """A grid of heat maps on one scale, and what its caption has to say."""
    keys = [column for column in frame.columns if column in summary.columns]
    rows, columns = [label for label, _ in groups(frame, down)], [label for label, _ in groups(frame, across)]
    figure, axes = grid(
        len(rows), len(columns), 2.5 + 1.2 / len(columns), 2.85 + 0.4 / len(rows), sharex=True, sharey=True
    )
    panels = {}
    for row, in_row in groups(frame, down):
        for column, cells in groups(in_row, across):
            # A point that a table lists twice is drawn once.
            own = cells[keys].head(1).merge(summary, on=keys).iloc[0]
            panels[rows.index(row), columns.index(column)] = (
                cells["density"].to_numpy()[: _BINS**2].reshape(_BINS, _BINS),
                own,
            )
    pictures = {
        place: _coarsened(density, _bins_for(density, own["pairs_mean"] * own["realizations"]))
        for place, (density, own) in panels.items()
    }
    octaves = int(np.clip(np.ceil(np.log2(max(picture.max() for picture in pictures.values()))), 1, 6))
    scale = LogNorm(2.0**-octaves, 2.0**octaves)

    drifted = False
    for (i, j), panel in np.ndenumerate(axes):
        title = _in_lines(", ".join(filter(None, [rows[i], columns[j]])))
        if (i, j) in panels:
            density, own = panels[i, j]
            picture = np.maximum(pictures[i, j], 2.0 ** -(octaves + 1))
            image = panel.imshow(picture.T, origin="lower", extent=(0, 1, 0, 1), norm=scale, cmap="RdBu_r")
            within = own["correlation_mean"]
            parts = pooled_correlation(density) - within > 0.1 + 2 * np.nan_to_num(own["correlation_se"])
            drifted = drifted or bool(parts)
            remark = (
                "r undefined"
                if np.isnan(within)
                else f"r = {round(within, 2) + 0:.2f}" + (" (pooled!)" if parts else "")
            )
        else:
            panel.set(xlim=(0, 1), ylim=(0, 1), aspect="equal")
            remark = "no pairs"
        panel.set_title("\n".join(filter(None, [title, remark])), fontsize="medium")
        panel.set_xticks([0, 0.5, 1], ["0", "0.5", "1"])
        panel.set_yticks([0, 0.5, 1], ["0", "0.5", "1"])
        axes[i, 0].set_ylabel("attractiveness, B")
        axes[-1, j].set_xlabel("attractiveness, A")
    bar = figure.colorbar(
        image, ax=axes, label="density of pairs", extend="both", shrink=min(1, 1.6 / len(rows))
    )
    powers = range(-octaves, octaves + 1, 1 if octaves < 5 else 2 if octaves == 6 else 5)
    bar.set_ticks(
        [2.0**power for power in powers],
        labels=[f"1/{2**-power}" if power < 0 else str(2**power) for power in powers],
    )
    bar.minorticks_off()

    caption = (
        " White is 1, the density of random pairs of uniform attractiveness. Each panel pools all"
        " populations; r is the mean correlation of partners within a population."
    )
    if drifted:
        caption += (
            " Where it says pooled!, the populations have drifted apart, so a diagonal shows that they"
            " differ, and not that partners are alike: go by r."
        )
    return figure, caption
