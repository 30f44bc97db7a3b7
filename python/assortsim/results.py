"""A finished run: its tables, and the figures that fit them."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING

from assortsim.tables import FORMAT_VERSION, POINT, Labels, Tables, read_record

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__all__ = ["FORMAT_VERSION", "POINT", "Result", "load", "read_record"]


class Result(Tables):
    """The tables of one run, each read when it is first used, and its figures. `record` is its run.json."""

    def plot(self) -> dict[str, Figure]:
        """Draws what fits the sweep, and returns the figures by name. `pyplot.show()` shows them."""
        # Matplotlib is slow to import, and many callers never draw.
        from assortsim.plots.sweep import draw_sweep

        return {drawing.name: drawing.figure for drawing in draw_sweep(self)}


def load(folder: str | os.PathLike[str], labels: Labels = "text") -> Result:
    """Opens a folder that `assortsim run`, `assortsim merge` or `assortsim.run` has finished.

    With `labels="own"`, the labels of your network are integers where all of a column are.
    """
    record = read_record(Path(folder) / "run.json")
    return Result(Path(folder).absolute(), record, own_labels={} if labels == "own" else None)
