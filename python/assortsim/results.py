"""A finished run: its tables, and the figures that fit them."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

from assortsim.overview import overview
from assortsim.tables import FORMAT_VERSION, POINT, Labels, Tables, read_record
from assortsim.temporary import TemporaryResults

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__all__ = ["FORMAT_VERSION", "POINT", "Result", "load", "read_record"]


class Result(Tables):
    """The tables of one run, each read when it is first used, and its figures. `record` is its run.json."""

    #: Holds the folder, if the run was given none.
    temporary: TemporaryResults | None = None

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        if self.temporary:
            self.folder = self.temporary.folder

    def _repr_html_(self) -> str:
        if not self.has("summary"):
            return "<p>One shard of a run. Join all of them with <code>assortsim.merge</code>.</p>"
        tables = ", ".join(f"<code>.{name.removesuffix('.csv')}</code>" for name in self.record["tables"])
        return f"<p>Means ± standard errors, seed {self.seed}. All of it is in {tables}.</p>" + overview(
            self, 30
        ).to_html(index=False)

    def plot(self) -> dict[str, Figure]:
        """Draws what fits the sweep, and returns the figures by name. `pyplot.show()` shows them."""
        # Matplotlib is slow to import, and many callers never draw.
        from assortsim.plots.sweep import draw_sweep

        figures = {drawing.name: drawing.figure for drawing in draw_sweep(self)}
        # Programs know the figure of a single point by this name too.
        return figures | ({"by_beta": figures["distributions"]} if "distributions" in figures else {})


def load(folder: str | os.PathLike[str], labels: Labels = "text") -> Result:
    """Opens a folder that `assortsim run`, `assortsim merge` or `assortsim.run` has finished.

    With `labels="own"`, the labels of your network are integers where all of a column are.
    """
    path = Path(folder).expanduser().absolute()
    if (path / "fit.json").exists():
        raise ValueError(f"{path} holds a fit. Open it with assortsim.load_fit")
    return Result(path, read_record(path / "run.json"), own_labels={} if labels == "own" else None)
