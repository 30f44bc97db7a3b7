"""The figure of the couples that a fit was given."""

from typing import Any

import numpy as np
import pandas as pd

from assortsim.fit_tables import FitTables
from assortsim.plots.style import COLOURS, Drawing, grid, legend_beside

_MOST_NAMED = 2 * len(COLOURS)


def _with_small_groups_joined(groups: pd.Series) -> tuple[pd.Series, str | None]:
    """A legend has room for only so many. Also returns the name of the rest."""
    sizes = groups.value_counts(sort=False)
    if len(sizes) <= _MOST_NAMED:
        return groups, None
    rest = f"{len(sizes) - _MOST_NAMED + 1} smaller groups"
    return groups.where(groups.isin(sizes.nlargest(_MOST_NAMED - 1).index), rest), rest


def _spread(values: pd.Series, seed: int) -> Any:
    """Moves tied values apart a little, where so few differ that dots would hide each other."""
    levels = np.unique(values.dropna())
    if not 1 < len(levels) <= 12:
        return values
    return values + np.diff(levels).min() * np.random.default_rng(seed).uniform(-0.25, 0.25, len(values))


def draw_couples(fit: FitTables) -> Drawing:
    data, ranked = fit.record["data"], fit.ranked.assign(group=fit.ranked["group"].fillna(""))
    paired = ranked.dropna(subset=["trait_a", "trait_b"])
    figure, axes = grid(1, 2, 4.6, 4.1)
    ranked["group"], rest = _with_small_groups_joined(ranked["group"])
    ranked = ranked.sort_values("group", key=lambda names: names == rest, kind="stable")
    for panel, kind in zip(axes.flat, ("trait", "rank"), strict=True):
        shown = ranked.assign(x=_spread(ranked[f"{kind}_a"], 1), y=_spread(ranked[f"{kind}_b"], 2))
        for index, (name, rows) in enumerate(shown.groupby("group", sort=False)):
            style: dict[str, Any] = {
                "color": "#bbbbbb" if name == rest else COLOURS[index % len(COLOURS)],
                "zorder": 0 if name == rest else 1,
                "alpha": min(0.8, 0.1 + 200 / len(paired)),
            }
            panel.scatter(
                rows["x"],
                rows["y"],
                s=16,
                linewidths=0,
                marker="os^Dv<>"[(index + index // 7) % 7],
                **style,
            )
            alone_a, alone_b = rows["x"][rows["y"].isna()], rows["y"][rows["x"].isna()]
            panel.plot(alone_a, [0.015] * len(alone_a), "|", transform=panel.get_xaxis_transform(), **style)
            panel.plot([0.015] * len(alone_b), alone_b, "_", transform=panel.get_yaxis_transform(), **style)
        what = "rank" if kind == "rank" else data["trait"]
        panel.set_xlabel(", ".join(filter(None, [what, data["sides"][0]])), parse_math=False)
        panel.set_ylabel(", ".join(filter(None, [what, data["sides"][1]])), parse_math=False)
        panel.spines[["top", "right"]].set_visible(False)
    grouped = data["groups"] > 1
    pooled = paired["trait_a"].rank().corr(paired["trait_b"].rank())
    together = f"All together: rank correlation {round(pooled, 2) + 0:.2f}"
    axes[0, 0].set_title(together if grouped else "As measured", fontsize="medium")
    within = f"rank correlation {round(data['correlation'], 2) + 0:.2f}"
    axes[0, 1].set_title(f"{'Within groups' if grouped else 'As ranks'}: {within}", fontsize="medium")
    if grouped:
        legend_beside(figure, list(axes[0, 0].collections), list(ranked["group"].unique()))
        for handle in figure.legends[0].legend_handles:
            if handle is not None:
                handle.set_alpha(1)
    caption = (
        "The couples. Only their ranks within each sex"
        + (" and group" if grouped else "")
        + " enter the fit."
    )
    return Drawing(
        "couples", caption + (" Ticks on the axes are the unmated." if data["census"] else ""), figure
    )
