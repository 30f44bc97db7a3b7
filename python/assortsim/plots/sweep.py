"""The figures that fit any run."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from assortsim.plots.demes import deme_means, likeness_from_place
from assortsim.plots.heat_maps import joint_densities, smoothed_density
from assortsim.plots.panels import DASHES, curves, distribution, mated_shares, scatter, timelines, wider_bins
from assortsim.plots.rule import rule_and_its_couples
from assortsim.plots.selection import Selection, select
from assortsim.plots.style import (
    COLOURS,
    NAMED_POINT,
    Drawing,
    describe,
    grid,
    label_of,
)
from assortsim.tables import Tables, read_rule_table

_MEASURES = [
    "pairs",
    "correlation",
    "selection_differential",
    "efficiency",
    "delta_pairs",
    "log10_median_match_time",
]
_SIDES = ["mated_share_a", "mated_share_b", "selection_differential_a", "selection_differential_b"]
_DEMES = ["between_deme_share", "within_deme_correlation", "mixed_pairs"]
_EVOLUTION = [
    "mean_trait",
    "variance_breeding_value",
    "mean_log_choosiness",
    "mean_attractiveness",
    "variance_attractiveness",
    "response",
    "pairs",
    "correlation",
    "selection_differential",
]
_MOST_LINES = (len(COLOURS) - 1, len(DASHES) - 1)
_MOST_PANELS = (5, 5)


class _Sweep:
    def __init__(self, result: Tables) -> None:
        self.result = result
        self.listed = "points" in result.record["parameters"]
        share = result.summary["realizations"] / result.record["parameters"]["realizations"]
        self.summary = result.summary.assign(surviving_mean=share, surviving_se=0.0)
        # Some families set the mean degree themselves.
        degrees = result.record["parameters"]["mean_degree"] or []
        is_implied = result.record["parameters"]["network"] == "complete" or (
            "network" in self.summary and not self.listed and len(degrees) < 2
        )
        implied = ["mean_degree"] if is_implied else []
        self.swept = [
            name for name in result.parameters if self.summary[name].nunique() > 1 and name not in implied
        ]

    def select(self, frame: pd.DataFrame, others: Sequence[str], most: Sequence[int]) -> Selection:
        if not self.listed or len(self.swept) < 2:
            return select(frame, [*self.swept, *others], most)
        # The rows of a table of points form no grid, so each is named in full.
        points = frame[self.swept].drop_duplicates().sort_values(self.swept)
        shown = points.iloc[np.unique(np.linspace(0, len(points) - 1, most[0]).round().astype(int))]
        names = [describe(self.swept, row) for row in shown.itertuples(index=False)]
        # Points that differ only in digits that are not shown are numbered.
        names = [f"{name} ({n + 1})" if names.count(name) > 1 else name for n, name in enumerate(names)]
        named = shown.assign(**{NAMED_POINT: pd.Categorical(names, names, ordered=True)})
        chosen = select(frame.merge(named), [NAMED_POINT, *others], most)
        remark = f" Of {len(points):,} points, {len(shown)} are shown." if len(shown) < len(points) else ""
        return Selection(chosen.rows, chosen.by, chosen.remark + remark)

    def kept(self, name: str) -> pd.DataFrame:
        """The points and generations that a histogram has rows for."""
        rows = self.summary[self.summary["generation"].isin(self.result.histogram_generations)]
        has_rows = rows["pairs_mean"] > 0 if name == "joint" else rows["realizations"] > 0
        if name == "timeline":
            has_rows &= np.isfinite(rows["beta"])
        return rows.loc[has_rows, [*self.swept, "generation"]].drop_duplicates()

    def read(self, name: str, most: Sequence[int]) -> Selection:
        """As much of a histogram as its figure shows. The whole may be millions of rows."""
        chosen = self.select(self.kept(name), ["generation"], most)
        rows = self.result.rows_of(name, chosen.rows[[*self.swept, "generation"]])
        return Selection(
            rows.merge(chosen.rows.astype(rows.dtypes[[*self.swept, "generation"]].to_dict())),
            chosen.by,
            chosen.remark,
        )

    def measures(self, chosen: Selection, names: list[str], x: str, name: str, caption: str) -> Drawing:
        rows = chosen.rows
        extinction = ["surviving"] if (rows["surviving_mean"] < 1).any() else []
        names = [
            each
            for each in [*extinction, *names, *_DEMES, *_SIDES]
            if f"{each}_mean" in rows and rows[f"{each}_mean"].notna().any()
        ]
        figure, axes = grid((len(names) + 2) // 3, min(len(names), 3), 3.8, 3)
        for index, panel in enumerate(axes.flat):
            if index >= len(names):
                panel.remove()
            elif self.listed and x != "generation":
                scatter(panel, rows, x, names[index])
            else:
                curves(panel, rows, x, names[index], chosen.by)
        if extinction:
            caption += (
                " Populations in which no pair formed have died out; the other panels show those that remain."
            )
        return Drawing(name, caption + chosen.remark, figure)

    def by_parameter(self, x: str) -> Drawing:
        """What has evolved: the averages after a burn-in, or else the last generation."""
        first, last = self.summary["generation"].min(), self.summary["generation"].max()
        rows = self.summary[self.summary["generation"] == last]
        caption = f"Generation {last} by {label_of(x)}."
        if self.result.has("averages") and first < last:
            rows = self.result.averages.assign(
                surviving_mean=rows["surviving_mean"].to_numpy(), surviving_se=0.0
            )
            caption = f"Means over the generations {first} to {last}, by {label_of(x)}."
        # G acts on the children only.
        others = [name for name in self.swept if name != x and (last > 0 or name != "offspring_spread")]
        chosen = (
            Selection(rows, [], "")
            if self.listed
            else select(rows.drop_duplicates([x, *others]), others, _MOST_LINES)
        )
        return self.measures(
            chosen, [*_EVOLUTION, "efficiency"] if last > 0 else _MEASURES, x, f"by_{x}", caption
        )

    def distributions(self) -> Drawing:
        last = self.summary.loc[self.summary["realizations"] > 0, "generation"].max()
        rows = self.result.rows_of("realizations", pd.DataFrame({"generation": [last]}))
        measures = _EVOLUTION if last > 0 else _MEASURES
        names = [name for name in [*measures, *_DEMES, *_SIDES] if name in rows and rows[name].notna().any()]
        figure, axes = grid((len(names) + 2) // 3, min(len(names), 3), 3.8, 3)
        for index, panel in enumerate(axes.flat):
            if index < len(names):
                distribution(panel, rows[names[index]], names[index])
            else:
                panel.remove()
        caption = f"Generation {last} over {len(rows)} realizations. The line is the mean."
        return Drawing(
            "distributions", caption, figure, shows_nothing=bool((rows[names].nunique() < 2).all())
        )

    def histogram(self, name: str, caption: str) -> Drawing:
        chosen = self.read(name, _MOST_LINES)
        rows, by = chosen.rows, chosen.by
        figure, axes = grid(1, 1, 6.5, 4.2)
        if name == "attractiveness":
            nodes = 2 * rows["nodes_per_side"].min() * self.result.record["parameters"]["realizations"]
            births = wider_bins(rows, by, nodes)
            curves(axes[0, 0], births, "attractiveness", "density", by)
            axes[0, 0].set_ylim(bottom=0)
            # Flat but for chance. Values that a user gave have no such noise, and are worth showing.
            noise = np.sqrt(births["attractiveness"].nunique() / nodes)
            is_flat = bool(((births["density"] - 1).abs() <= 5 * noise).all())
            shows_nothing = is_flat and bool((births["density_se"].fillna(1) > 1e-9).any())
        elif name == "timeline":
            timelines(axes[0, 0], rows, by)
            shows_nothing = not rows["pairs_mean"].any()
        else:
            curves(axes[0, 0], mated_shares(rows, [*by, "degree"]), "degree", "share_mated", by)
            shows_nothing = rows["degree"].nunique() < 2 or not rows["mated"].any()
        return Drawing(name, caption + chosen.remark, figure, shows_nothing)

    def demes(self) -> Iterator[Drawing]:
        most = (3, 2) if len(self.swept) > 1 and not self.listed else (len(COLOURS) - 1,)
        chosen = self.select(self.summary, [], most)
        points = chosen.rows[list(dict.fromkeys([*self.result.parameters, *chosen.by]))].drop_duplicates()
        rows = self.result.rows_of("demes", points[self.result.parameters]).merge(points)
        layout = self.result.record["parameters"].get("deme_layout", "islands")
        yield deme_means(Selection(rows, chosen.by, chosen.remark), layout)
        yield likeness_from_place(chosen)

    def joint(self) -> Drawing:
        chosen = self.read("joint", _MOST_PANELS)
        figure, remark = joint_densities(chosen.rows, self.summary, chosen.by[1:], chosen.by[:1])
        return Drawing("joint", f"The attractiveness of mated pairs.{chosen.remark}{remark}", figure)

    def rule(self) -> Drawing:
        """Beside the couples of the choosiest point with a finite β, or else of the first."""
        parameters = self.result.record["parameters"]
        table, in_steps = read_rule_table(self.result.folder), bool(parameters.get("rule_steps"))
        points = self.kept("joint")
        if not self.result.has("joint") or points.empty:
            return rule_and_its_couples(table, in_steps, None, "")
        rows = points[points["generation"] == points["generation"].min()].merge(self.summary)
        point = rows.loc[[rows["beta"].replace(np.inf, 1e-300).idxmax()]]
        own = point.iloc[0]
        cells = self.result.rows_of("joint", point[points.columns])
        density = smoothed_density(cells, own["pairs_mean"] * own["realizations"])
        named = ["mean_degree", "beta"]
        return rule_and_its_couples(table, in_steps, density, describe(named, own[named].tolist()))


def draw_sweep(result: Tables) -> Iterator[Drawing]:
    """Where a sweep has too many points for one figure, its caption says which are shown."""
    sweep = _Sweep(result)
    if sweep.summary["generation"].nunique() > 1:
        chosen = sweep.select(sweep.summary, [], _MOST_LINES)
        yield sweep.measures(
            chosen, _EVOLUTION, "generation", "evolution", "The population over the generations."
        )
    if result.has("demes"):
        yield from sweep.demes()
    yield from map(sweep.by_parameter, sweep.swept)
    if not sweep.swept and sweep.summary["realizations"].any():
        yield sweep.distributions()
    if result.record["parameters"].get("rule_table"):
        yield sweep.rule()
    if result.has("joint") and len(sweep.kept("joint")):
        yield sweep.joint()
    for name, caption in (
        ("attractiveness", "Attractiveness at birth, over all populations."),
        (
            "timeline",
            "Pairs formed by each time."
            + (" β = ∞ has no clock." if np.isinf(sweep.summary["beta"]).any() else ""),
        ),
        ("degree", "The chance of mating, by degree."),
    ):
        if result.has(name) and len(sweep.kept(name)):
            yield sweep.histogram(name, caption)
