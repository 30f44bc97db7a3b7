"""Writes in-memory networks and tables as files, so that the engine's one reader checks them all."""

import csv
import json
import os
import shutil
import tempfile
from collections.abc import Iterable, Mapping, Sized
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from assortsim.graphs import RATES, is_graph, tables_of
from assortsim.rule_tables import with_rule_as_table

TABLE_OPTIONS = ("links", "nodes", "degree_table", "points", "couples", "rule_table", "founders")
_ROWS_TO_GUESS_FROM = 1000
_LEAST_ZEROS_IN_MATRIX = 0.3
_EDGES = {"links_format": "edges", "header": "yes"}


def as_frame(table: Any) -> Any:
    """A Polars or Arrow table as a pandas one. Anything else comes back as it is."""
    if type(table).__module__.startswith("polars") and hasattr(table, "to_dict"):
        return pd.DataFrame(table.to_dict(as_series=False), dtype=object)
    return pd.DataFrame(table.to_pydict(), dtype=object) if hasattr(table, "to_pydict") else table


def _from_entries(rows: Any, columns: Any, shape: tuple[int, ...]) -> tuple[pd.DataFrame, pd.DataFrame]:
    size_a, size_b = shape
    nodes = pd.DataFrame({"id": [*range(size_a), *range(size_b)], "side": ["A"] * size_a + ["B"] * size_b})
    return pd.DataFrame({"node_a": rows, "node_b": columns}), nodes


def _named_rates(given: dict[str, Any]) -> str | None:
    """The attribute that holds the encounter rates, if they are not counted or left out."""
    name = given.get("encounter_rates")
    return None if name in (None, "repeats") else str(name)


def _is_ticked(frame: pd.DataFrame) -> bool:
    """Whether the cells hold one mark at most, such as x."""
    return len(set(frame.head(_ROWS_TO_GUESS_FROM).fillna("").astype(str).to_numpy().flat) - {""}) <= 1


def _has_ends_in_index(frame: pd.DataFrame, given: dict[str, Any]) -> bool:
    """As groupby and set_index leave an edge list. Columns that have a name of their own are a matrix's."""
    if (
        frame.columns.name is not None
        or given.get("links_format") == "matrix"
        or given.get("encounter_rates") == "cells"
    ):
        return False
    levels = [name for name in frame.index.names if name is not None and name not in frame.columns]
    if (ends := given.get("link_columns")) is not None:
        return not set(levels).isdisjoint(ends.split(",") if isinstance(ends, str) else ends)
    are_numbers = all(pd.api.types.is_numeric_dtype(kind) for kind in frame.dtypes)
    if len(levels) == 1:
        return frame.shape[1] == 1 or (are_numbers and frame.index.has_duplicates)
    if len(levels) != 2 or not are_numbers:
        return False
    # A matrix whose rows have two labels, such as family and species, has a 0 for each pair that never met.
    return frame.shape[1] < 2 or bool((frame.fillna(0) == 0).to_numpy().mean() < _LEAST_ZEROS_IN_MATRIX)


def _is_one_set_of_nodes(matrix: Any) -> bool:
    """Whether a sparse matrix is the adjacency matrix of a graph, and not of one side against the other."""
    if matrix.shape[0] != matrix.shape[1]:
        return False
    entries = set(zip(*matrix.nonzero(), strict=True))
    return bool(entries) and all(row != column and (column, row) in entries for row, column in entries)


class InputFiles:
    """The files that stand in for a caller's objects, and the way back to those objects."""

    def __init__(self) -> None:
        self._folder: Path | None = None
        self._written: dict[Path, str] = {}  # the option of each file
        self._frames: list[pd.DataFrame] = []

    def close(self) -> None:
        if self._folder is not None:
            shutil.rmtree(self._folder, ignore_errors=True)

    def name_files(self, options: dict[str, Any]) -> dict[str, Any]:
        """`options` with a path for every table, and the options that say how each was written."""
        given = with_rule_as_table(
            {name: as_frame(value) for name, value in options.items() if value is not None}
        )
        if isinstance(given.get("header"), bool | np.bool_):
            given["header"] = "yes" if given["header"] else "no"
        implied: dict[str, Any] = {}
        if "links" in given and not isinstance(given["links"], str | os.PathLike):
            implied = self._write_links(given.pop("links"), given)
        options = implied | given
        if implied.get("encounter_rates") == RATES:
            options["encounter_rates"] = RATES
        for name in TABLE_OPTIONS[1:]:
            if name in options and not isinstance(options[name], str | os.PathLike):
                options[name] = self._write_table(name, options[name])
        return options

    def has_written(self, path: Path) -> bool:
        return path in self._written

    def note_copy(self, path: Path, option: str) -> None:
        self._written[path] = option

    def in_callers_words(self, message: str) -> str:
        for file, name in self._written.items():
            message = message.replace(str(file), f"the table given as {name}=")
        return message

    def labels_by_text(self) -> dict[str, object]:
        """The objects that were written, by their text."""
        labels: dict[str, object] = {}
        for frame in self._frames:
            for values in (frame.columns.to_series(), *(column for _, column in frame.items())):
                labels.update({str(value).strip(): value for value in values.dropna().tolist()})
        return labels

    def _write(self, name: str, frame: pd.DataFrame, header: bool = True) -> Path:
        # A column of ids with a gap has become floats, and 7.0 would not come back as the node 7.
        frame = frame if name in ("points", "rule_table") else frame.convert_dtypes()
        if name != "rule_table":
            self._frames.append(frame)
        self._folder = self._folder or Path(tempfile.mkdtemp())
        path = self._folder / f"{name}.csv"
        self._written[path] = name
        frame.to_csv(path, index=False, header=header, quoting=csv.QUOTE_ALL)
        return path

    def _write_table(self, name: str, table: Any) -> Path:
        if name == "degree_table" and isinstance(table, Mapping | pd.Series):
            table = pd.DataFrame(list(table.items()), columns=["degree", "probability"])
        if name in ("points", "couples") and isinstance(table, Mapping):
            table = pd.DataFrame(table)
        if not isinstance(table, pd.DataFrame):
            raise TypeError(f"{name}= takes a path or a data frame, not {type(table).__name__}")
        if name not in ("points", "couples") and table.index.name and table.index.name not in table.columns:
            table = table.reset_index()
        if name == "couples":
            # Columns that pandas has numbered would be read as a couple.
            table = table.rename(
                columns=lambda column: column if isinstance(column, str) else f"column {column}"
            )
        return self._write(name, table)

    def _write_links(self, links: Any, given: dict[str, Any]) -> dict[str, Any]:
        if hasattr(links, "tocoo"):
            return self._write_sparse(links, given)
        if isinstance(links, pd.Series) and links.index.nlevels == 2:
            # From value_counts or groupby, which may list pairs that never met.
            links = links[links != 0].to_frame(links.name or "count")
        if isinstance(links, pd.DataFrame):
            if _has_ends_in_index(links, given):
                ends = {"links_format": "edges"} | (
                    {} if links.index.nlevels != 2 else {"link_columns": [1, 2]}
                )
                return self._write_edges(links.reset_index(allow_duplicates=True), None) | ends
            return self._write_frame(links, given)
        if is_graph(links):
            edges, nodes = tables_of(links, _named_rates(given))
            if nodes is None and not given.keys() & {"nodes", "find_sides", "separate_ids"}:
                from assortsim import _engine

                raise _engine.InputError(
                    "the graph does not say which side each node is on. Give its nodes a 'side' or "
                    "'bipartite' attribute, or add find_sides=True"
                )
            return self._write_edges(edges, nodes)
        if isinstance(links, np.ndarray) and links.ndim == 2:
            return self._write_array(pd.DataFrame(links), given)
        listed = isinstance(links, Iterable) and not isinstance(links, Mapping | bytes)
        rows: list[Any] = list(links) if listed else [None]
        if any(isinstance(row, str) or not isinstance(row, Sized) for row in rows):
            raise TypeError(
                "links= takes a path, a data frame, a matrix, a list of pairs, or a NetworkX or"
                " igraph graph, "
                f"not {type(links).__name__}" + (" with such items" if listed else "")
            )
        frame = pd.DataFrame([list(row) for row in rows], dtype=object)
        return self._write_array(frame, {"links_format": "edges"} | given if frame.shape[1] == 2 else given)

    def _write_edges(self, links: pd.DataFrame, nodes: pd.DataFrame | None) -> dict[str, Any]:
        options = {**_EDGES, "separator": "comma", "links": self._write("links", links)}
        if RATES in links:
            options["encounter_rates"] = RATES
        return options if nodes is None else options | {"nodes": nodes}

    def _write_sparse(self, matrix: Any, given: dict[str, Any]) -> dict[str, Any]:
        entries = matrix.tocoo()
        kept = entries.data != 0
        links, nodes = _from_entries(entries.row[kept], entries.col[kept], matrix.shape)
        if (name := _named_rates(given)) is not None:
            if name not in ("cells", "weight"):
                from assortsim import _engine

                raise _engine.InputError(f"a matrix has no column {name!r}. Give encounter_rates='cells'")
            links[RATES] = entries.data[kept].astype(float)
        if not given.get("separate_ids") and (given.get("find_sides") or _is_one_set_of_nodes(matrix)):
            return self._write_edges(links.rename(columns={"node_a": "source", "node_b": "target"}), None)
        return self._write_edges(links, nodes)

    def _write_array(self, frame: pd.DataFrame, given: dict[str, Any]) -> dict[str, Any]:
        layout = given.get("links_format", "auto")
        if layout == "auto":
            layout = (
                "matrix" if all(frame.dtypes == np.bool_) else self._layout_of(frame, given, header=False)
            )
        if layout != "matrix":
            path = self._write("links", frame, header=False)
            return {"links": path, "links_format": layout, "header": "no", "separator": "comma"}
        return self._write_matrix(frame)

    def _write_matrix(self, frame: pd.DataFrame) -> dict[str, Any]:
        labelled = frame.set_axis(frame.index.to_flat_index(), axis=0).set_axis(
            frame.columns.to_flat_index(), axis=1
        )
        path = self._write("links", labelled.rename_axis("id").reset_index(allow_duplicates=True))
        return {"links": path, "links_format": "matrix", "header": "yes", "separator": "comma"}

    def _write_frame(self, frame: pd.DataFrame, given: dict[str, Any]) -> dict[str, Any]:
        layout = given.get("links_format", "auto")
        numeric = all(pd.api.types.is_numeric_dtype(kind) for kind in frame.dtypes)
        if layout == "auto" and "link_columns" not in given:
            layout = self._frame_layout(frame, given, numeric)
        labelled_index = frame.index.name or not frame.index.equals(pd.RangeIndex(len(frame)))
        if (
            layout == "matrix"
            and (labelled_index or (numeric and _named_rates(given)))
            and (numeric or pd.api.types.is_string_dtype(frame.index))
        ):
            return self._write_matrix(frame)
        return self._write_edges(frame, None) | ({} if layout == "auto" else {"links_format": layout})

    def _frame_layout(self, frame: pd.DataFrame, given: dict[str, Any], numeric: bool) -> str:
        from assortsim import _engine

        if frame.columns.name is not None and frame.index.name is not None:
            return "matrix"  # from crosstab, pivot or unstack
        if pd.api.types.is_string_dtype(frame.index) and (numeric or _is_ticked(frame)):
            return self._layout_of(
                frame.rename_axis("id").reset_index(allow_duplicates=True), given, header=True
            )
        try:
            return self._layout_of(frame, given, header=True)
        except _engine.InputError:
            # Unless it is plainly something else, a frame is an edge list. Reading it names any fault.
            return "edges"

    def _layout_of(self, frame: pd.DataFrame, given: dict[str, Any], header: bool) -> str:
        """What the engine takes the first rows for."""
        from assortsim import _engine

        if given.get("encounter_rates") == "cells":
            return "matrix"
        if "link_columns" in given or "count_column" in given or _named_rates(given):
            return "edges"
        path = self._write("links", frame.head(_ROWS_TO_GUESS_FROM), header)
        settings = {
            "links": str(path),
            "header": "yes" if header else "no",
            "separator": "comma",
            "separate-ids": "true",
        }
        return str(json.loads(_engine.call("inspect", list(settings.items()), [], print, print))["format"])
