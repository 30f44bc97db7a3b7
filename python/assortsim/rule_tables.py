"""A caller's own rule, as a matrix, a data frame or a function, in the form of the engine's table."""

import os
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

SAMPLED_POINTS = 257


def _sampled(function: Callable[[Any, Any], Any], in_steps: bool) -> Any:
    """At evenly spaced points with both ends, or at the middle of each class."""
    places = np.arange(SAMPLED_POINTS)
    points = (places + 0.5) / SAMPLED_POINTS if in_steps else places / (SAMPLED_POINTS - 1)
    # One pair at a time, since a function for numbers may silently give other results for arrays.
    return np.array([[float(function(a, b)) for b in points] for a in points])


def _as_numbers(labels: Any) -> Any:
    return pd.to_numeric(pd.Series(labels, dtype=object), errors="coerce")


def _with_labels_as_index(frame: pd.DataFrame) -> pd.DataFrame:
    """read_csv leaves the labels of the rows in the first column, and those of the columns as text."""
    if frame.shape[1] < 2:
        return frame
    are_numbers = _as_numbers(frame.columns).notna().to_numpy()
    has_corner = str(frame.columns[0]) == "Unnamed: 0" or (not are_numbers[0] and are_numbers[1:].all())
    if has_corner or _as_numbers(frame.iloc[:, 0].to_numpy()).isna().all():
        frame, are_numbers = frame.set_index(frame.columns[0]), are_numbers[1:]
    is_text = are_numbers.all() and not pd.api.types.is_numeric_dtype(frame.columns)
    return frame.set_axis(_as_numbers(frame.columns), axis=1) if is_text else frame


def _refuse_long_form(frame: pd.DataFrame) -> None:
    from assortsim import _engine

    if frame.index.has_duplicates or frame.index.nlevels > 1:
        raise _engine.InputError(
            "rule= seems to have a row for each pair of values. Turn it into a matrix with pivot()"
        )


def as_rule_table(rule: Any, in_steps: bool) -> pd.DataFrame:
    """With an empty corner and labels on both edges, so that the reader has nothing to guess."""
    from assortsim import _engine

    values = _sampled(rule, in_steps) if callable(rule) else rule
    try:
        dimensions = np.ndim(values)
    except ValueError:
        raise _engine.InputError(
            "the rows of rule= differ in length. Give every row a weight for each column"
        ) from None
    if dimensions != 2 or np.size(values) == 0:
        raise _engine.InputError(
            "rule= takes a name, a matrix with side A down and side B across, or a function of a and b"
        )
    frame = _with_labels_as_index(pd.DataFrame(values))
    _refuse_long_form(frame)
    frame = frame.astype({name: float for name, kind in frame.dtypes.items() if kind in (bool, np.float32)})
    # Words, unless the caller's own labels are numbers, whose order the reader then checks.
    down, across = (
        list(axis)
        if pd.api.types.is_numeric_dtype(axis) and len(axis) > 1 and not isinstance(axis, pd.RangeIndex)
        else [f"{side} = {label}" for label in axis]
        for side, axis in zip("ab", frame.axes, strict=True)
    )
    table = pd.DataFrame(frame.to_numpy(dtype=object), columns=across, dtype=object)
    table.insert(0, "", down)
    return table


def _are_names(rule: Any) -> bool:
    is_list = isinstance(rule, list | tuple | np.ndarray | pd.Series) and len(rule) > 0
    return isinstance(rule, str) or (is_list and all(isinstance(item, str) for item in rule))


def with_rule_as_table(options: dict[str, Any]) -> dict[str, Any]:
    """Names in `rule` stay. Anything else in it, or in `rule_table` but for a path, becomes a table."""
    from assortsim import _engine

    options = dict(options)
    if not _are_names(options.get("rule", "")):
        if "rule_table" in options:
            raise _engine.InputError("rule= and rule_table= are two rules. Leave out one")
        options["rule_table"] = options.pop("rule")
    if not isinstance(options.get("rule_table", ""), str | os.PathLike):
        options["rule_table"] = as_rule_table(options["rule_table"], bool(options.get("rule_steps")))
    return options
