"""Points in, a table out."""

import secrets
from collections.abc import Mapping
from contextlib import closing
from typing import Any

import numpy as np
import numpy.typing as npt
import pandas as pd

from assortsim.calls import Reporter, as_settings, input_files
from assortsim.networks import as_frame

_NAMED = ("network", "rule")


def _numbered(column: object, values: Any) -> Any:
    """The engine takes a network or a rule by its place among the names, and refuses one that has none."""
    from assortsim import _engine

    if column not in _NAMED:
        return values
    places = {name: place for place, name in enumerate(_engine.names_of_values(str(column)))}
    return np.vectorize(lambda name: places.get(str(name).lower(), -1), otypes=[float])(values)


def _as_numbers(points: Any) -> tuple[list[str], npt.NDArray[np.float64], Any]:
    """The names of the columns, the values, and the caller's index if there is one."""
    if isinstance(points, Mapping | pd.Series):
        columns = np.broadcast_arrays(
            *(np.asarray(_numbered(name, values), dtype=float) for name, values in points.items())
        )
        return [str(name) for name, _ in points.items()], np.column_stack(columns), None
    frame = points if isinstance(points, pd.DataFrame) else pd.DataFrame(as_frame(points))
    if named := [name for name in _NAMED if name in frame.columns]:
        frame = frame.assign(**{name: _numbered(name, frame[name]) for name in named})
    return [str(name) for name in frame.columns], frame.to_numpy(dtype=float, na_value=np.nan), frame.index


def simulate(
    points: Any, seed: int | None = None, *, progress: bool = False, **options: object
) -> pd.DataFrame:
    """Simulates each row of `points` in memory, and returns a data frame with a row for each.

    Args:
        points: a data frame, or a dict of columns or single values, named as options are: `beta`,
            `mean_degree`, `sex_ratio` and so on.
        seed: without one, each call draws its own, which is in the result's `attrs["seed"]`.
        **options: those of `run`, which hold for all points. With `realizations` or `generations` above 1,
            a point has several rows, each with the point's label in an index of your own.

    The columns are those of realizations.csv, as floats but for `network` and `rule`, with the statistics of
    ranks that `fit` uses unless `measure` says otherwise. Row i is realization i of a plain run at that
    point.
    """
    from assortsim import _engine

    try:
        names, values, index = _as_numbers(points)
    except (ValueError, TypeError) as problem:
        raise _engine.InputError(
            f"points has to be a table of numbers with named columns ({problem})"
        ) from None
    seed = secrets.randbelow(10**15) if seed is None else seed
    with input_files() as files, closing(Reporter(progress, files)) as reporter:
        settings = as_settings(files.name_files({**options, "seed": seed}))
        columns, rows = _engine.simulate(names, values, settings, reporter.message, reporter.progress)
    table = pd.DataFrame(rows, columns=columns, copy=False)
    for name in set(_NAMED) & set(columns):
        table[name] = np.array(_engine.names_of_values(name))[table[name].to_numpy(dtype=int)]
    if index is not None and (index.names != [None] or not index.equals(pd.RangeIndex(len(index)))):
        table.index = index.take(table["realization"].to_numpy(dtype=int) % len(values))
    table.attrs["seed"] = seed
    return table
