"""What do my couples say?"""

from __future__ import annotations

import os
import tempfile
from collections.abc import Sequence
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from assortsim.calls import EngineName, Flaw, Header, PathLike, call, input_files
from assortsim.couple_frames import with_ranked_traits
from assortsim.fit_tables import FitTables, read_fit_folder
from assortsim.kept_inputs import kept_in

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Fit(FitTables):
    """A finished fit: its `verdict`, frames such as `field_rules` and `field_estimates`, and its figures."""

    def plot(self) -> dict[str, Figure]:
        """Returns the figures of the report by name. `pyplot.show()` shows them."""
        from assortsim.plots.fit import draw_fit

        return {drawing.name: drawing.figure for drawing in draw_fit(self)}

    def __repr__(self) -> str:
        return self.verdict

    def _repr_html_(self) -> str:
        sentences = "".join(f"<p>{escape(line)}</p>" for line in self.record["verdict"])
        if self.leading.no_rule_fits:
            return sentences
        return sentences + self.leading.estimates.to_html(index=False, float_format="{:.3g}".format)


def load_fit(folder: PathLike) -> Fit:
    """Opens a folder that `assortsim fit` has finished."""
    return Fit(**read_fit_folder(Path(folder).expanduser()))


def fit(
    couples: object = None,
    *,
    trait_columns: str | Sequence[str | int] | None = None,
    couples_format: Literal["auto", "rows", "counts"] | None = None,
    id_columns: str | Sequence[str | int] | None = None,
    nodes: object = None,
    attractiveness_column: str | None = None,
    side_column: str | None = None,
    pair_column: str | None = None,
    mate_column: str | None = None,
    drop_odd_pairs: bool | None = None,
    pairs_only: bool | None = None,
    group_column: str | Sequence[str] | None = None,
    levels: str | Sequence[object] | None = None,
    missing_values: str | float | Sequence[str | float] | None = None,
    order_column: str | None = None,
    sample: int | None = None,
    links: object = None,
    encounter_rates: str | int | None = None,
    rule: object = None,
    rule_table: object = None,
    rule_steps: bool | None = None,
    rules: str | Sequence[str] | None = None,
    prior_beta: str | tuple[float, float] | None = None,
    prior_degree: str | tuple[float, float] | None = None,
    separate_selectivity: bool | None = None,
    ideal: bool | None = None,
    reliability: Flaw | None = None,
    shared_variance: Flaw | None = None,
    detection: Flaw | None = None,
    season_share: Flaw | None = None,
    roaming: Flaw | None = None,
    order_reliability: Flaw | None = None,
    seasonal_trend: Flaw | None = None,
    date_bias: Flaw | None = None,
    non_breeders: Flaw | None = None,
    simulations: int | None = None,
    seed: int | None = None,
    out: PathLike | None = None,
    overwrite: bool | None = None,
    checkpoint_seconds: float | None = None,
    part: str | int | None = None,
    nodes_part: str | int | None = None,
    header: Header | None = None,
    separator: str | None = None,
    hash_lines: str | None = None,
    id_column: str | None = None,
    links_format: str | None = None,
    link_columns: str | Sequence[str | int] | None = None,
    count_column: str | None = None,
    drop_same_side: bool | None = None,
    separate_ids: bool | None = None,
    find_sides: bool | None = None,
    engine: EngineName | None = None,
    threads: int | None = None,
    devices: str | Sequence[int] | None = None,
    progress: bool = True,
    **unknown: object,
) -> Fit:
    """Fits the model to observed couples, as `assortsim fit` does. `print` the result for its verdict.

    Args:
        couples: a path or a data frame with a row for each couple; `trait_columns` names the partners'
            traits.
        nodes: or one with a row for each individual, with `attractiveness_column` for the trait, and
            `pair_column`, which is empty for the unmated.
        group_column: sites, years or species. Mating and ranking happen within each.
        levels: the words of an ordered trait. An ordered categorical brings its own.
        links: who met whom, in any form that `run` takes.
        rule: a further rule to compare, named "table": a matrix, a data frame or a function, as in `run`.
        order_column: when each couple formed.
        reliability: what you know of the study's flaws, as a value or as (least, most). Likewise
            `shared_variance`, `detection`, `season_share`, `roaming`, `seasonal_trend`, `date_bias`,
            `non_breeders`.
        ideal: only the fit that supposes a study without flaws.
        out: a folder to keep the results in. A fit there can be resumed.

    `assortsim fit --help` describes the other keywords. Raises as `run` does.
    """
    options = {
        name: value for name, value in locals().items() if name not in ("progress", "unknown")
    } | unknown
    from assortsim import _engine

    if isinstance(rule, str):
        raise _engine.InputError(
            "rule= takes a rule of your own. Name built-in ones with rules=, and a file with rule_table="
        )
    with tempfile.TemporaryDirectory() as scratch, input_files() as files:
        folder = os.path.expanduser(scratch if out is None else out)
        named = files.name_files(with_ranked_traits(options) | {"out": folder})
        if couples is not None and nodes is None and "nodes" in named:
            raise _engine.InputError("beside couples=, give links= as pairs or a frame, with side A first")
        with kept_in(Path(folder), named, files, None) as kept:
            call("fit", kept, progress, files)
        return load_fit(folder)
