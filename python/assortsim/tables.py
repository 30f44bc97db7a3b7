"""A results folder as data frames."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

FORMAT_VERSION = 1
POINT = ["nodes_per_side", "mean_degree", "beta", "offspring_spread"]
_LABELS = ("node_a", "node_b", "id")


def _table_property(name: str, doc: str) -> property:
    return property(lambda result: result.table(name), doc=doc)


@dataclass
class Tables:
    """The tables of one run, each read when it is first used. `record` is its run.json."""

    folder: Path
    record: dict[str, Any] = field(repr=False)
    _tables: dict[str, pd.DataFrame] = field(default_factory=dict, repr=False)

    @property
    def summary(self) -> pd.DataFrame:
        """Means and standard errors, for each point of the sweep and generation."""
        return self.table("summary")

    @property
    def realizations(self) -> pd.DataFrame:
        """One row for each realization and generation."""
        return self.table("realizations")

    joint = _table_property("joint", "The density of mated pairs over both partners' attractiveness.")
    attractiveness = _table_property("attractiveness", "The density of attractiveness at birth.")
    timeline = _table_property("timeline", "The mean number of pairs by each time.")
    degree = _table_property("degree", "Nodes and mated nodes by degree and attractiveness.")
    pairs = _table_property("pairs", "Every mated pair; needs `save_pairs`.")
    links = _table_property("links", "Every link; needs `save_networks`.")
    nodes = _table_property("nodes", "Every node; needs `save_networks`.")

    @property
    def seed(self) -> int:
        """The seed that repeats this run."""
        return int(self.record["seed"])

    def has(self, name: str) -> bool:
        """Whether the run wrote the table `name`.csv."""
        return f"{name}.csv" in self.record["tables"]

    def table(self, name: str) -> pd.DataFrame:
        """The table `name`.csv. Labels from your own network stay text, so 007 remains 007."""
        if not self.has(name):
            raise ValueError(
                f"this run has no {name}.csv; see the options measure, save_pairs and save_networks"
            )
        if name not in self._tables:
            own_labels = self.record["parameters"]["links"] is not None
            frame = pd.read_csv(
                self.folder / f"{name}.csv",
                float_precision="round_trip",
                keep_default_na=False,
                na_values=[""],
                dtype=dict.fromkeys(_LABELS, str) if own_labels else None,
            )
            for column in frame.columns.intersection(list(_LABELS) if own_labels else []):
                # The apostrophe only keeps spreadsheets from running the label as a formula.
                frame[column] = frame[column].str.replace(r"^'('*[=+\-@])", r"\1", regex=True)
            self._tables[name] = frame
        return self._tables[name]


def read_record(path: Path) -> dict[str, Any]:
    """Reads the run.json or paper.json of a finished job."""
    if not path.is_file():
        raise FileNotFoundError(f"{path.parent} has no {path.name}. Give a folder that assortsim wrote")
    try:
        record: dict[str, Any] = json.loads(path.read_text(encoding="utf-8"))
        version, complete = int(record["format_version"]), record.get("complete")
    except (ValueError, KeyError, TypeError) as problem:
        raise ValueError(f"{path} is damaged ({problem}). Restore it") from problem
    if version > FORMAT_VERSION:
        raise ValueError(
            f"{path} has format version {version}, and this release reads up to {FORMAT_VERSION}. "
            "Use a newer assortsim"
        )
    if not complete:
        remedy = (
            "Join its shards with 'assortsim merge'"
            if record.get("shards", 1) > 1
            else "Run the same command again to finish it"
        )
        raise ValueError(f"the run in {path.parent} is unfinished. {remedy}")
    return record
