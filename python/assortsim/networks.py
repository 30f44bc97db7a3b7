"""Writes in-memory networks as the files that the engine reads, so that one reader checks them all."""

import csv
import os
from pathlib import Path
from typing import Any

import pandas as pd


def _write(frame: pd.DataFrame, path: Path) -> Path:
    # A column of ids with a gap has become floats, and 7.0 would not be the node 7.
    frame.convert_dtypes().to_csv(path, index=False, quoting=csv.QUOTE_ALL)
    return path


def _from_sparse(matrix: Any) -> tuple[pd.DataFrame, pd.DataFrame]:
    rows, columns = matrix.nonzero()
    size_a, size_b = matrix.shape
    nodes = pd.DataFrame({"id": [*range(size_a), *range(size_b)], "side": ["A"] * size_a + ["B"] * size_b})
    return pd.DataFrame({"node_a": rows, "node_b": columns}), nodes


def _from_graph(graph: Any) -> tuple[pd.DataFrame, pd.DataFrame]:
    if len({str(node) for node in graph}) < len(graph):
        raise ValueError("two nodes of the graph have the same label as text, such as 1 and '1'. Relabel one")
    links = pd.DataFrame([(str(x), str(y)) for x, y in graph.edges()], columns=["source", "target"])
    return links, pd.DataFrame([{**data, "id": str(node)} for node, data in graph.nodes(data=True)])


def as_file_options(links: Any, nodes: Any, folder: Path) -> dict[str, object]:
    """The options that name `links` and `nodes` as files, which are written to `folder` if need be."""
    options: dict[str, object] = {}
    implied_nodes = None
    if hasattr(links, "tocoo"):
        links, implied_nodes = _from_sparse(links)
    elif hasattr(links, "adjacency"):
        links, implied_nodes = _from_graph(links)
    nodes = implied_nodes if nodes is None else nodes
    if isinstance(links, pd.DataFrame):
        options.update(links_format="edges", header="yes", separator="comma")
    for name, source in (("links", links), ("nodes", nodes)):
        if isinstance(source, pd.DataFrame):
            options[name] = _write(
                source.reset_index() if name == "nodes" and source.index.name else source,
                folder / f"{name}.csv",
            )
        elif isinstance(source, str | os.PathLike):
            options[name] = source
        elif source is not None:
            more = ", a SciPy sparse matrix or a NetworkX graph" if name == "links" else ""
            raise TypeError(f"{name}= takes a path or a data frame{more}, not {type(source).__name__}")
    return options
