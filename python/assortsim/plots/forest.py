"""The forest plot of a description: each estimate with its interval, by trait and group."""

from typing import Any

import pandas as pd

from assortsim.plots.style import COLOURS, Drawing, grid, legend_beside

_MOST_ROWS = 60
_PANELS = {
    "correlation of partners": ("pearson", "spearman"),
    "advantage of the mated, in SD": ("mated_advantage_a", "mated_advantage_b"),
    "correlation of trait and date": ("date_correlation_a", "date_correlation_b"),
}


def _rows_of(table: pd.DataFrame, most_groups: int) -> list[tuple[str, bool, pd.DataFrame]]:
    """The label of each row of one trait, whether it sums up others, and its statistics by name."""
    whole = table[table["group"].isna()].set_index("statistic")
    groups = [(str(name), rows.set_index("statistic")) for name, rows in table.groupby("group", sort=False)]
    if not groups:
        return [(f"{whole['n']['pearson']} couples", True, whole)]
    largest = {name for name, _ in sorted(groups, key=lambda one: -one[1]["n"]["pearson"])[:most_groups]}
    pooled = whole.loc[["pearson_pooled", "spearman_pooled"]].rename(
        lambda name: name.removesuffix("_pooled")
    )
    return [
        *((f"{name} ({rows['n']['pearson']})", False, rows) for name, rows in groups if name in largest),
        (f"within groups ({whole['n']['pearson']})", True, whole),
        ("pooled, ignoring groups", True, pooled),
    ]


def draw_forest(table: pd.DataFrame, record: dict[str, Any]) -> Drawing:
    panels = {title: names for title, names in _PANELS.items() if table["statistic"].isin(names).any()}
    most_groups = max(_MOST_ROWS // table["trait"].nunique() - 3, 3)
    rows: list[tuple[str, bool, pd.DataFrame | None]] = []
    for trait, own in table.groupby("trait", sort=False):
        rows += [(str(trait), True, None), *_rows_of(own, most_groups)]
    figure, axes = grid(1, len(panels), 3.2 + 2.4 / len(panels), 1.1 + 0.3 * len(rows), sharey=True)

    sides = {tuple(trait["sides"]) for trait in record["traits"]}
    series = ["Pearson", "Spearman", *(sides.pop() if len(sides) == 1 else ("side A", "side B"))]
    handles: dict[int, Any] = {}
    for panel, (title, names) in zip(axes.flat, panels.items(), strict=True):
        panel.axvline(0, color="#999999", linewidth=0.8)
        for second, name in enumerate(names):
            kind = second + (0 if "pearson" in names else 2)
            for place, (_, is_total, statistics) in enumerate(rows):
                if statistics is None or name not in statistics.index:
                    continue
                height, style = place + 0.32 * second - 0.16, {"color": COLOURS[kind]}
                ends = [statistics["lower"][name], statistics["upper"][name]]
                panel.plot(ends, [height] * 2, linewidth=2 if is_total else 1, **style)
                (handles[kind],) = panel.plot(
                    statistics["estimate"][name],
                    height,
                    "os^v"[kind],
                    markersize=6 if is_total else 4,
                    **style,
                )
        panel.set_xlabel(title)
        panel.tick_params(left=False)
        panel.spines[["top", "right", "left"]].set_visible(False)
    axes[0, 0].set_yticks(range(len(rows)), [label for label, _, _ in rows], parse_math=False)
    for label, (_, _, statistics) in zip(axes[0, 0].get_yticklabels(), rows, strict=True):
        label.set_fontweight("bold" if statistics is None else "normal")
    axes[0, 0].set_ylim(len(rows) - 0.4, -0.5)
    legend_beside(figure, list(handles.values()), [series[kind] for kind in handles])

    caption = "Estimates with 95% intervals."
    if groups := table["group"].nunique():
        caption += (
            " The couples are counted in brackets. Where the pooled correlation is above that within groups,"
            " the groups alone make partners alike."
        )
    if groups > most_groups:
        caption += f" Only the {most_groups} largest of {groups} groups have a row; statistics.csv has all."
    return Drawing("forest", caption, figure)
