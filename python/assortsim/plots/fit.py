"""The figures of a fit: those of its answer here, and those that check it in fit_checks."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from assortsim.fit_tables import FitTables
from assortsim.plots.fit_checks import draw_calibration, draw_nearest, draw_predictive
from assortsim.plots.fit_couples import draw_couples
from assortsim.plots.rule import rule_and_your_couples
from assortsim.plots.style import (
    Drawing,
    grid,
    label_axes,
    label_of,
    legend_beside,
    log_axis,
    number_text,
    rule_colours,
    title_of,
)

_PRIOR = {"fill": True, "color": "#dddddd", "label": "prior"}


def _rules(fit: FitTables) -> Drawing:
    rules = fit.leading.rules
    figure, axes = grid(1, 1, 6.4, 0.8 + 0.4 * len(rules))
    panel, chances = axes[0, 0], rules["probability"]
    bars = panel.barh(rules["rule"].map(title_of), chances, color=rules["rule"].map(rule_colours(rules)))
    words = [
        "under 1%" if each < 0.005 else "over 99%" if each > 0.995 else f"{each:.0%}" for each in chances
    ]
    panel.bar_label(bars, words, padding=4, bbox={"color": "white", "pad": 1})
    panel.axvline(0.9, color="#999999", linestyle=":", zorder=0)
    panel.set(xlim=(0, 1.15), xticks=np.linspace(0, 1, 5))
    panel.xaxis.set_major_formatter(PercentFormatter(1))
    panel.invert_yaxis()
    label_axes(panel, "probability", "")
    study = (
        "in a study without flaws" if fit.field_rules is None else "allowing for the flaws of a field study"
    )
    return Drawing(
        "rules", f"The probability of each rule, {study}. Past the dotted line, it is sure.", figure
    )


def _draws_by_rule(panel: Axes, fit: FitTables, parameter: str, edges: Any) -> None:
    found = fit.leading
    for rule in found.estimates["rule"][found.estimates["parameter"] == parameter]:
        draws = found.posterior[parameter][found.posterior["rule"] == rule]
        counts = np.histogram(draws.clip(edges[0], edges[-1]), edges)[0]
        panel.stairs(
            counts / len(draws),
            edges,
            color=rule_colours(fit.rules)[rule],
            linewidth=1.6,
            label=title_of(rule),
        )
    label_axes(panel, parameter, "probability")


def _posterior(fit: FitTables) -> Drawing:
    priors = fit.record["priors"]
    figure, axes = grid(1, len(priors) + ("mean_degree" in priors), 3.6, 3.3)
    for panel, (parameter, (least, most)) in zip(axes.flat, priors.items(), strict=False):
        edges = np.geomspace(least, most, 21)
        panel.stairs(np.full(20, 1 / 20), edges, **_PRIOR)
        _draws_by_rule(panel, fit, parameter, edges)
        log_axis(panel, "x")
    caption = "What the parameters may be if each rule is the true one, over what was assumed before (grey)."
    if "mean_degree" in priors:
        ridge = axes[0, -1]
        for rule, draws in fit.leading.posterior.query("rule != 'random'").groupby("rule", sort=False):
            ridge.scatter(
                draws["beta"],
                draws["mean_degree"],
                s=6,
                alpha=0.4,
                linewidths=0,
                color=rule_colours(fit.rules)[rule],
            )
        ridge.set(xlim=priors["beta"], ylim=priors["mean_degree"])
        log_axis(ridge, "x")
        log_axis(ridge, "y")
        label_axes(ridge, "beta", "mean_degree")
        caption += (
            " A falling ridge in the last panel means that the data cannot tell choosiness from meeting many."
        )
    legend_beside(figure, *axes[0, int("mean_degree" in priors)].get_legend_handles_labels())
    return Drawing("posterior", caption, figure)


def _flaws(fit: FitTables, unknown: dict[str, Any]) -> Drawing:
    columns = len(unknown) if len(unknown) < 5 else 3
    figure, axes = grid(-(-len(unknown) // columns), columns, 3.0, 2.7)
    for panel, (name, prior) in zip(axes.flat, unknown.items(), strict=False):
        edges = np.linspace(prior["least"], prior["most"], 11)
        shares = np.full(10, 0.1)
        if prior["absent_in_half"]:
            shares /= 2
            shares[0 if prior["absent"] == prior["least"] else -1] += 0.5
        panel.stairs(shares, edges, **_PRIOR)
        _draws_by_rule(panel, fit, name, edges)
    for panel in axes.flat[len(unknown) :]:
        panel.remove()
    legend_beside(figure, *axes[0, 0].get_legend_handles_labels())
    caption = (
        "The flaws that the study must have had if each rule is the true one. "
        "Where a line follows the grey prior, the data say nothing of that flaw."
    )
    return Drawing("flaws", caption, figure)


def _range_text(least: float, most: float) -> str:
    ends = [number_text(float(f"{end:.2g}")) for end in (least, most)]
    return ends[0] if least == most else " to ".join(ends)


def _sensitivity(fit: FitTables, table: pd.DataFrame) -> Drawing:
    found, colours = fit.leading, rule_colours(fit.rules)
    betas = found.estimates.query("parameter == 'beta'").rename(
        columns=lambda name: name if name == "rule" else f"beta_{name}"
    )
    rows = {"as fitted": found.rules.merge(betas, how="left", on="rule")}
    places = [0.0]
    for parameter, parts in table.groupby("parameter", sort=False):
        for index, (_, part) in enumerate(parts.groupby(["least", "most"])):
            rows[f"{label_of(str(parameter))}: {_range_text(*part[['least', 'most']].iloc[0])}"] = part
            places.append(places[-1] + (1 if index else 1.6))
    figure, axes = grid(1, 2, 5.2, 1 + 0.24 * places[-1], sharey=True)
    for place, part in zip(places, rows.values(), strict=False):
        chances = part["probability"].fillna(0)
        if not chances.any():
            axes[0, 0].text(0.01, place, "all but excluded by the data", va="center", fontsize="small")
            continue
        axes[0, 0].barh(place, chances, left=chances.cumsum() - chances, color=part["rule"].map(colours))
        selective = part[part["rule"] != "random"].reset_index()
        for offset, (_, row) in zip(
            np.linspace(-0.3, 0.3, len(selective) + 2)[1:-1] * 1.8, selective.iterrows(), strict=True
        ):
            style = {"color": colours[row["rule"]], "alpha": 1 if row["probability"] >= 0.1 else 0.25}
            axes[0, 1].plot(
                [row["beta_lower"], row["beta_upper"]], [place + offset] * 2, linewidth=1.3, **style
            )
            axes[0, 1].plot(row["beta_median"], place + offset, "o", markersize=3.5, **style)
    axes[0, 0].set_yticks(places[: len(rows)], list(rows), fontsize="small")
    axes[0, 0].set(xlim=(0, 1), ylim=(places[-1] + 0.8, -0.8))
    label_axes(axes[0, 0], "probability of each rule", "")
    axes[0, 1].set_xlim(fit.record["priors"]["beta"])
    log_axis(axes[0, 1], "x")
    label_axes(axes[0, 1], "beta", "")
    legend_beside(figure, list(axes[0, 0].containers[0]), [title_of(rule) for rule in colours])
    caption = (
        "How the answer would change if one prior were narrowed to the range on the left: the"
        " rules' probabilities, and "
        "the median and 90% interval of β, faint for a rule below 10%. It reweights the"
        " posterior, so it is approximate; "
        "a fit with that option gives the exact figure. A flaw that you gave as one value is not varied."
    )
    return Drawing("sensitivity", caption, figure)


def draw_fit(fit: FitTables) -> Iterator[Drawing]:
    if not fit.leading.no_rule_fits:
        yield _rules(fit)
    yield draw_couples(fit)
    if fit.rule_table is not None:
        yield rule_and_your_couples(
            fit.rule_table,
            "rule_steps" in fit.record["parameters"],
            fit.ranked.dropna(subset=["rank_a", "rank_b"]),
        )
    if not fit.leading.no_rule_fits:
        yield _posterior(fit)
        flaws = fit.record.get("flaws", {})
        if unknown := {name: prior for name, prior in flaws.items() if prior["least"] < prior["most"]}:
            yield _flaws(fit, unknown)
        if fit.field_sensitivity is not None:
            yield _sensitivity(fit, fit.field_sensitivity)
    if fit.field_predictive is not None and fit.field_observed is not None:
        yield draw_predictive(fit, fit.field_predictive, fit.field_observed)
    else:
        yield draw_nearest(fit)
    yield draw_calibration(fit)
