"""What the report of each kind of folder says, and in which order."""

import math
import shlex
from collections.abc import Callable, Iterable
from itertools import islice
from pathlib import Path
from typing import Any

import pandas as pd

from assortsim.describing import Description
from assortsim.fit_tables import Findings, FitTables
from assortsim.overview import overview, parameters_in_use, with_error
from assortsim.planning import Power
from assortsim.plots.fit import draw_fit
from assortsim.plots.forest import draw_forest
from assortsim.plots.paper import draw_paper
from assortsim.plots.power import draw_power
from assortsim.plots.report import Report
from assortsim.plots.style import Drawing, label_of, title_of
from assortsim.plots.sweep import draw_sweep
from assortsim.results import load
from assortsim.tables import POINT, Tables

#: Saves figures, and adds them to the report.
Show = Callable[[Iterable[Drawing]], None]
_PAPER = (
    "Dipple S, Jia T, Caraco T, Korniss G, Szymanski BK (2017). Assortative mating:"
    " encounter-network topology "
    "and the evolution of attractiveness. Scientific Reports 7:45107. doi:10.1038/srep45107"
)
_ERRORS = "Bands and bars are two standard errors."


def run_page(report: Report, result: Tables, show: Show) -> None:
    drawings = draw_sweep(result)
    report.section(
        "Results",
        f"{_ERRORS} The table has means with one standard error, in up to 60 rows; summary.csv has all.",
    )
    show(islice(drawings, 1))
    report.table(overview(result, 60))
    if result.has("pairs") and result.record["parameters"]["links"]:
        report.section("The commonest pairs", "Over all points of the sweep, realizations and generations.")
        report.table(
            result.table("pairs")
            .value_counts(["node_a", "node_b"])
            .head(20)
            .rename("times mated")
            .reset_index()
        )
    show(drawings)
    report.section("Parameters")
    report.table(pd.DataFrame(list(parameters_in_use(result.record).items()), columns=["parameter", "value"]))


def _findings(report: Report, found: Findings) -> None:
    rules = found.rules.assign(rule=found.rules["rule"].map(title_of)).round(3)
    rules = rules.rename(columns=lambda name: name.replace("_", " "))
    report.table(rules.drop(columns="probability") if found.no_rule_fits else rules)
    if found.no_rule_fits:
        return report.paragraph("No rule fits, so they are not ranked, and nothing is estimated.")
    report.paragraph(
        "Medians and 90% intervals, if that rule is the true one. "
        "The coverage is how often such intervals held the truth in trials."
    )
    estimates = found.estimates.assign(
        rule=found.estimates["rule"].map(title_of), parameter=found.estimates["parameter"].map(label_of)
    )
    for name in ("median", "lower", "upper", "coverage"):
        estimates[name] = estimates[name].map(lambda value: f"{float(f'{value:.2g}'):g}")
    return report.table(estimates)


def fit_page(report: Report, fit: FitTables, show: Show) -> None:
    drawings, verdict = draw_fit(fit), fit.verdict_parts
    show(islice(drawings, 1))
    for line in verdict["lead"]:
        report.paragraph(line)
    report.warnings(verdict["warnings"])
    report.section("In more detail")
    for line in verdict["notes"]:
        report.paragraph(line)
    show(drawings)
    how_to_read = (
        "The rules were equally likely beforehand. A goodness of fit below 0.05 means that the rule"
        " seldom gives such data."
    )
    if fit.field_rules is not None:
        report.section("The field fit", how_to_read)
        _findings(report, fit.leading)
        report.section(
            "The ideal fit, for comparison",
            "It supposes a study without flaws, and so is surer than field data allow.",
        )
    else:
        report.section("The ideal fit", how_to_read)
    _findings(report, fit.ideal)
    if fit.record["data"]["notes"]:
        report.section("How the data were read")
    for note in fit.record["data"]["notes"]:
        report.paragraph(note)
    report.section(
        "Methods",
        fit.record.get("methods", f"{fit.record['simulations']:,} simulations, with the seed {fit.seed}."),
    )


def description_page(report: Report, found: Description, show: Show) -> None:
    show([draw_forest(found.statistics, found.record)])
    traits = found.record["traits"]
    report.warnings(list(dict.fromkeys(line for trait in traits for line in trait["warnings"])))
    report.section(
        "The whole study",
        "All but the pooled are within groups, if there are any. Intervals are Fisher's, of 95%."
        f" p is two-sided, from {found.record['permutations']:,} permutations;"
        " that of groups_differ is from Cochran's Q."
        " These rest on no model, and so do not say why partners are alike.",
    )
    report.table(found.whole_study)
    if notes := list(dict.fromkeys(note for trait in traits for note in trait["notes"])):
        report.section("How the data were read")
    for note in notes:
        report.paragraph(note)


def power_page(report: Report, power: Power, show: Show) -> None:
    report.paragraph(power.record["truth"], strong=True)
    if power.record.get("warning"):
        report.paragraph(power.record["warning"])
    show([draw_power(power.table, power.record["realizations"])])
    report.table(power.table.rename(columns=lambda name: name.replace("_", " ")))


def _claimed_range(above: float, below: float) -> str:
    if math.isinf(below):
        return f"above {above:g}"
    return f"below {below:g}" if math.isinf(above) else f"{above:g} to {below:g}"


def paper_page(report: Report, folder: Path, record: dict[str, Any], show: Show) -> None:
    size = "These are --quick results, not at the paper's size. " if record["quick"] else ""
    claims = pd.read_csv(folder / "claims.csv")
    report.section(
        "Claims",
        f"{size}A verdict needs three standard errors between the effect and the edge of the claimed range.",
    )
    claims["measured"] = list(map(with_error, claims["effect"], claims["standard_error"]))
    claims["claimed"] = list(map(_claimed_range, claims["above"], claims["below"]))
    report.table(claims[["figure", "claim", "measure", "claimed", "measured", "verdict"]])
    report.section("Figures", _ERRORS)
    show(draw_paper(folder, record["figures"]))
    report.section(
        "Parameters",
        f"Seed {record['seed']}. The last column says which are ours, as the paper does not give them.",
    )
    rows = []
    for experiment in record["experiments"]:
        parameters = parameters_in_use(load(folder / experiment["folder"]).record)
        shown = {
            name: parameters.get(name, "") for name in [*POINT, "generations", "realizations", "time_limit"]
        }
        rows.append({"figures": experiment["figures"], **shown, "our choices": experiment["our_choices"]})
    report.table(pd.DataFrame(rows))


def provenance(report: Report, record: dict[str, Any], folder: Path) -> None:
    """How every report ends. The first releases recorded no commit and no command."""
    program = f"assortsim {record['program_version']}"
    commit = f" (commit {record['commit']})" if record.get("commit") else ""
    report.section("Where this came from", f"{program}{commit}, with the seed {record['seed']}.")
    command = record.get("command")
    if command is None and (folder / "run.json").exists():
        command = f"assortsim run --from {shlex.quote(str(folder / 'run.json'))}"
    if command is not None:
        report.paragraph("This command repeats it, on any hardware:")
        report.code(command)
    report.paragraph(f"Please name {program} and the seed, and cite this paper for the model: {_PAPER}")
