"""assortsim-plot: the figures and report of a results folder."""

import argparse
import io
import re
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import NoReturn

import matplotlib.pyplot as plt

from assortsim.describing import load_description
from assortsim.fitting import load_fit
from assortsim.planning import load_power
from assortsim.plots.pages import (
    Show,
    description_page,
    fit_page,
    paper_page,
    power_page,
    provenance,
    run_page,
)
from assortsim.plots.report import Report
from assortsim.plots.style import Drawing
from assortsim.results import load, read_record

_USUAL_DPI = 110


def _refuse(path: Path) -> NoReturn:
    raise ValueError(f"{path} would be replaced, and is not from assortsim. Move it, or give another --out")


def _is_our_report(path: Path) -> bool:
    with path.open(errors="replace") as file:
        return re.match(r"<!DOCTYPE html>.*<title>[^<]*assortsim", file.read(1000), re.DOTALL) is not None


class _FigureFolder:
    """Lists its files in `.drawn`, so that they, and no others, go when the results are replaced."""

    def __init__(self, path: Path, report: Report, dpi: float) -> None:
        self.path, self.report, self.dpi = path, report, dpi
        self.listing = path / ".drawn"
        earlier_report = path.with_name("report.html")
        if earlier_report.exists() and not _is_our_report(earlier_report):
            _refuse(earlier_report)
        # The first release drew its figures without listing them.
        self.has_unlisted = earlier_report.exists() and not self.listing.exists()
        path.mkdir(parents=True, exist_ok=True)
        for name in self.listing.read_text().split() if self.listing.exists() else []:
            (path / Path(name).name).unlink(missing_ok=True)
        self.listing.write_text("")

    def show(self, drawings: Iterable[Drawing]) -> None:
        for drawing in drawings:
            png = self.path / f"{drawing.name}.png"
            for file in (png, png.with_suffix(".pdf")):
                if file.exists() and not self.has_unlisted:
                    _refuse(file)
            # Written anew each time, since a mounted bucket cannot append.
            self.listing.write_text(f"{self.listing.read_text()}{drawing.name}.png\n{drawing.name}.pdf\n")
            drawing.figure.savefig(png, dpi=self.dpi)
            drawing.figure.savefig(png.with_suffix(".pdf"), dpi=max(self.dpi, 200))
            plt.close(drawing.figure)
            if not drawing.shows_nothing:
                self.report.figure(png, drawing.caption)


def plot_folder(folder: Path, out: Path, dpi: float = _USUAL_DPI) -> Path:
    """Writes figures/*.png, figures/*.pdf and report.html into `out`, and returns the report's path."""
    is_paper = (folder / "paper.json").exists()
    report = Report(
        "Dipple et al. (2017), reproduced by assortsim" if is_paper else f"assortsim: {folder.resolve().name}"
    )

    # The results are opened first, so that a folder that has none is left as it is.
    def show() -> Show:
        return _FigureFolder(out / "figures", report, dpi).show

    if is_paper:
        record = read_record(folder / "paper.json")
        paper_page(report, folder, record, show())
    elif (folder / "fit.json").exists():
        record = (fit := load_fit(folder)).record
        fit_page(report, fit, show())
    elif (folder / "describe.json").exists() and not (folder / "run.json").exists():
        record = (description := load_description(folder)).record
        description_page(report, description, show())
    elif (folder / "power.json").exists() and not (folder / "run.json").exists():
        record = (power := load_power(folder)).record
        power_page(report, power, show())
    else:
        record = (result := load(folder)).record
        run_page(report, result, show())
    provenance(report, record, folder)
    report.write(out / "report.html")
    return out / "report.html"


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="assortsim-plot",
        description="Draws the figures of a run, a description, a fit, planned studies or the paper.",
        epilog="example: assortsim-plot results",
    )
    parser.add_argument(
        "folder",
        type=Path,
        metavar="DIR",
        help="a folder written by assortsim run, describe, fit, power, merge or paper",
    )
    parser.add_argument("-o", "--out", type=Path, help="where to write (default: DIR)")
    parser.add_argument(
        "--dpi", type=float, default=_USUAL_DPI, help="of the PNG files (default: %(default)s)"
    )
    arguments = parser.parse_args()
    if not 20 <= arguments.dpi <= 1200:
        parser.error(f"--dpi {arguments.dpi:g} is out of range. Give a value from 20 to 1200")
    plt.switch_backend("agg")
    # A pipe on Windows has a code page, which may lack the letters of a folder's name.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        report = plot_folder(
            arguments.folder.expanduser(), (arguments.out or arguments.folder).expanduser(), arguments.dpi
        )
    except (ValueError, OSError) as problem:
        print(f"assortsim-plot: error: {problem}", file=sys.stderr)
        return 2 if isinstance(problem, ValueError | FileNotFoundError) else 1
    print(f"Wrote {report} and the figures in {report.parent / 'figures'}")
    return 0
