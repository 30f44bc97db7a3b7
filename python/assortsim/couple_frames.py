"""What a data frame of couples would lose as text: the order of categories, and a matrix's labels."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd


def _listed(value: object) -> list[str]:
    if value is None:
        return []
    if isinstance(value, str):
        return value.split(",")
    if not isinstance(value, Iterable):
        return [str(value)]
    return [name for item in value for name in ([item] if isinstance(item, str) else _listed(item))]


def _is_ordered(values: Any) -> bool:
    return isinstance(values.dtype, pd.CategoricalDtype) and bool(values.dtype.ordered)


def _ranks(values: Any, missing: list[str]) -> Any:
    """From 1, as --levels gives them. That option itself could not take a category with a comma."""
    categories = pd.Categorical(values)
    is_known = (categories.codes >= 0) & ~np.isin(np.asarray(categories, dtype=str), missing)
    return np.where(is_known, categories.codes + 1, np.nan)


def _as_matrix(table: Any, by_rank: bool) -> pd.DataFrame:
    frame = pd.DataFrame(table)
    down, across = (_ranks(axis, []) if by_rank and _is_ordered(axis) else axis for axis in frame.axes)
    matrix = pd.DataFrame(frame.to_numpy(), columns=[str(label) for label in across])
    matrix.insert(0, "A/B", list(down))
    return matrix


def _is_crosstab(table: Any, options: dict[str, Any]) -> bool:
    """crosstab, pivot and unstack name both axes. Two columns called F and M are the partners of each row."""
    if not isinstance(table, pd.DataFrame) or table.index.name is None or table.columns.name is None:
        return False
    if any(options.get(name) is not None for name in ("trait_columns", "count_column", "group_column")):
        return False
    across = table.columns
    are_numbers = pd.to_numeric(pd.Series(across, dtype=object), errors="coerce").notna().any()
    are_levels = not set(map(str, across)).isdisjoint(
        [*map(str, table.index), *_listed(options.get("levels"))]
    )
    return bool(are_numbers or are_levels or _is_ordered(across))


def _with_index_as_columns(table: pd.DataFrame, options: dict[str, Any]) -> pd.DataFrame:
    """Levels that an option names become the last columns, so that the others keep their places."""
    named = {text for name, value in options.items() if "column" in name for text in _listed(value)}
    levels = [name for name in table.index.names if name in named and name not in table.columns]
    return table.assign(**{str(name): table.index.get_level_values(name) for name in levels})


def _with_layout(options: dict[str, Any]) -> dict[str, Any]:
    """Says how pandas has laid the couples out."""
    table = options.get("couples")
    if isinstance(table, pd.Series) and table.index.nlevels == 2:  # from value_counts or groupby
        return options | {"couples": table.unstack(fill_value=0), "couples_format": "counts"}
    if options.get("couples_format") in (None, "auto") and _is_crosstab(table, options):
        return options | {"couples_format": "counts"}
    name = "couples" if table is not None else "nodes"
    if isinstance(options.get(name), pd.DataFrame) and (name == "couples" or options[name].index.nlevels > 1):
        return options | {name: _with_index_as_columns(options[name], options)}
    return options


def with_ranked_traits(options: dict[str, Any]) -> dict[str, Any]:
    """The options, with ranks in place of an ordered trait, and a matrix of counts with its labels."""
    options = _with_layout(options)
    name = "couples" if options.get("couples") is not None else "nodes"
    table = options.get(name)
    by_rank = options.get("levels") is None
    if options.get("couples_format") == "counts" and isinstance(table, pd.DataFrame | np.ndarray):
        layout = {} if options.get("links") is not None else {"header": "yes"}
        return options | layout | {name: _as_matrix(table, by_rank)}
    if not isinstance(table, pd.DataFrame) or not by_rank:
        return options
    traits = _listed(options.get("trait_columns" if name == "couples" else "attractiveness_column"))
    others = [
        column
        for option in ("group_column", "side_column", "pair_column", "order_column", "id_columns")
        for column in _listed(options.get(option))
    ]
    ranked = table.copy(deep=False)
    for place, (column, values) in enumerate(table.items()):
        named = {str(column), str(place + 1)}
        unnamed = named.isdisjoint(others) if name == "couples" else column == "attractiveness"
        if _is_ordered(values) and (not named.isdisjoint(traits) if traits else unnamed):
            missing = _listed(options.get("missing_values"))
            ranked.isetitem(place, _ranks(values, missing))
    return options | {name: ranked}
