"""assortsim-plot: the figures and report of a results folder."""

import argparse
import math
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import pandas as pd

from assortsim.plots.panels import Drawing
from assortsim.plots.paper import draw_paper
from assortsim.plots.report import Report
from assortsim.plots.sweep import draw_sweep
from assortsim.results import POINT, Result, load, read_record


def _parameters(record: dict[str, Any]) -> dict[str, str]:
    given = {
        name: value
        for name, value in record["parameters"].items()
        if value not in (None, "auto", "none") and value is not False
    }
    shown = {
        name: ", ".join(map(str, value)) if isinstance(value, list) else str(value)
        for name, value in given.items()
    }
    return shown | {name: str(record[name]) for name in ("seed", "engine", "program_version")}


def _describe_run(report: Report, result: Result) -> None:
    report.section("Parameters")
    report.table(pd.DataFrame(list(_parameters(result.record).items()), columns=["parameter", "value"]))
    summary = result.summary
    summary = summary[summary["generation"].isin([0, summary["generation"].max()])]
    measures = [
        f"{name}_{part}" for name in ("pairs", "efficiency", "correlation") for part in ("mean", "se")
    ]
    report.section("Results", "The first and last generation, up to 200 rows; summary.csv has everything.")
    report.table(summary[[*result.parameters, "generation", "realizations", *measures]].head(200))
    if result.has("pairs") and result.record["parameters"]["links"]:
        report.section("The commonest pairs", "Over all points of the sweep, realizations and generations.")
        report.table(
            result.table("pairs")
            .value_counts(["node_a", "node_b"])
            .head(20)
            .rename("times mated")
            .reset_index()
        )


def _claimed_range(above: float, below: float) -> str:
    return (
        f"above {above:g}"
        if math.isinf(below)
        else f"below {below:g}"
        if math.isinf(above)
        else f"{above:g} to {below:g}"
    )


def _describe_paper(report: Report, folder: Path, record: dict[str, Any]) -> None:
    size = "These are --quick results, not at the paper's size. " if record["quick"] else ""
    claims = pd.read_csv(folder / "claims.csv")
    report.section(
        "Claims",
        f"{size}A verdict needs three standard errors between the effect and the edge of the claimed range.",
    )
    claims["measured"] = [
        f"{effect:.4g} ± {error:.2g}"
        for effect, error in zip(claims["effect"], claims["standard_error"], strict=True)
    ]
    claims["claimed"] = [
        _claimed_range(*edges) for edges in zip(claims["above"], claims["below"], strict=True)
    ]
    report.table(claims[["figure", "claim", "measure", "claimed", "measured", "verdict"]])
    report.section(
        "Parameters",
        f"Seed {record['seed']}. The last column says which are ours, as the paper does not give them.",
    )
    rows = []
    for experiment in record["experiments"]:
        parameters = _parameters(load(folder / experiment["folder"]).record)
        shown = {
            name: parameters.get(name, "") for name in [*POINT, "generations", "realizations", "time_limit"]
        }
        rows.append({"figures": experiment["figures"], **shown, "our choices": experiment["our_choices"]})
    report.table(pd.DataFrame(rows))


def plot_folder(folder: Path, out: Path) -> Path:
    """Writes figures/*.png, figures/*.pdf and report.html into `out`, and returns the report's path."""
    drawings: Iterator[Drawing]
    if (folder / "paper.json").exists():
        record = read_record(folder / "paper.json")
        report = Report("Dipple et al. (2017), reproduced by assortsim")
        _describe_paper(report, folder, record)
        drawings = draw_paper(folder, record["figures"])
    else:
        result = load(folder)
        report = Report(f"assortsim: {folder.resolve().name}")
        _describe_run(report, result)
        drawings = draw_sweep(result)
    report.section(
        "Figures", "Bands and bars are two standard errors. Heat maps are smoothed over 3 × 3 bins."
    )
    (out / "figures").mkdir(parents=True, exist_ok=True)
    for drawing in drawings:
        png = out / "figures" / f"{drawing.name}.png"
        drawing.figure.savefig(png, dpi=110)
        drawing.figure.savefig(png.with_suffix(".pdf"))
        plt.close(drawing.figure)
        report.figure(png, drawing.caption)
    report.write(out / "report.html")
    return out / "report.html"


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="assortsim-plot",
        description="Draws the figures of a run or of the paper.",
        epilog="example: assortsim-plot results",
    )
    parser.add_argument(
        "folder", type=Path, metavar="DIR", help="a folder written by assortsim run, merge or paper"
    )
    parser.add_argument("-o", "--out", type=Path, help="where to write (default: DIR)")
    arguments = parser.parse_args()
    plt.switch_backend("agg")
    try:
        report = plot_folder(arguments.folder, arguments.out or arguments.folder)
    except (ValueError, OSError) as problem:
        print(f"assortsim-plot: error: {problem}", file=sys.stderr)
        return 2 if isinstance(problem, ValueError | FileNotFoundError) else 1
    print(f"Wrote {report} and the figures in {report.parent / 'figures'}")
    return 0
