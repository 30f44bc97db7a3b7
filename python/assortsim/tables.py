"""A results folder as data frames."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

import pandas as pd

FORMAT_VERSION = 1
POINT = ["nodes_per_side", "mean_degree", "beta", "offspring_spread"]
Labels = Literal["text", "own"]
# From pandas 3.1 on, every float is read exactly, and asking for that is deprecated.
_PANDAS = tuple(int(part) for part in pd.__version__.split(".")[:2])
_EXACT_FLOATS: dict[str, Any] = {"float_precision": "round_trip"} if _PANDAS < (3, 1) else {}
_CELLS: dict[str, Any] = {"keep_default_na": False, "na_values": [""], **_EXACT_FLOATS}
_ROWS_AT_ONCE = 100_000
_LABELS = ("node_a", "node_b", "id")


def _table_property(name: str, doc: str) -> property:
    return property(lambda result: result.table(name), doc=doc)


def _in_own_type(texts: pd.Series[str], known: dict[str, object]) -> pd.Series[Any]:
    """Labels from a file are integers if all of them are written as integers are."""
    if not known:
        return texts.astype("int64") if texts.str.fullmatch(r"0|-?[1-9]\d{0,17}").all() else texts
    return pd.Series([known.get(text, text) for text in texts], dtype=object).infer_objects()


@dataclass
class Tables:
    """The tables of one run, each read when it is first used. `record` is its run.json."""

    folder: Path
    record: dict[str, Any] = field(repr=False)
    _tables: dict[str, pd.DataFrame] = field(default_factory=dict, repr=False)
    #: The caller's nodes by their text, where labels are wanted in their own type.
    own_labels: dict[str, object] | None = field(default=None, repr=False)

    @property
    def summary(self) -> pd.DataFrame:
        """Means and standard errors, for each point of the sweep and generation."""
        return self.table("summary")

    @property
    def realizations(self) -> pd.DataFrame:
        """One row for each realization and generation."""
        return self.table("realizations")

    averages = _table_property("averages", "Means over the recorded generations; needs `burn_in`.")
    demes = _table_property(
        "demes", "Each deme's mean and variance, in the generations that keep histograms."
    )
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

    @property
    def parameters(self) -> list[str]:
        """The columns that say which point a row belongs to."""
        columns = self.summary.columns.tolist()
        last_measure = max(place for place, name in enumerate(columns) if name.endswith("_se"))
        # Only the paper's reproduction has an offspring spread.
        return [*(name for name in POINT if self.summary[name].notna().any()), *columns[last_measure + 1 :]]

    @property
    def histogram_generations(self) -> list[int]:
        """The generations whose histograms were kept."""
        listed = self.record.get("histogram_generations") or self.record["parameters"].get(
            "histogram_generations"
        )
        return list(listed or self.summary["generation"].unique().tolist())

    def has(self, name: str) -> bool:
        """Whether the run wrote the table `name`.csv."""
        return f"{name}.csv" in self.record["tables"]

    def _check_unchanged(self, name: str) -> None:
        """A run takes its tables out of run.json before it touches them."""
        try:
            now = json.loads((self.folder / "run.json").read_bytes())["tables"].get(f"{name}.csv")
        except (OSError, ValueError, KeyError):
            now = None
        if now != self.record["tables"][f"{name}.csv"]:
            raise ValueError(
                f"{self.folder} has been overwritten, extended or removed, so this result's {name}.csv "
                "is gone. Give each run its own out=, or open what is there now with assortsim.load"
            )

    def _label_columns(self) -> list[str]:
        parameters = self.record["parameters"]
        return [
            *(_LABELS if parameters["links"] is not None else []),
            *(["deme"] if parameters.get("deme_column") else []),
        ]

    def _with_labels(self, frame: pd.DataFrame) -> pd.DataFrame:
        for column in frame.columns.intersection(self._label_columns()):
            # The apostrophe only keeps spreadsheets from running the label as a formula.
            frame[column] = without_guards(frame[column])
            if self.own_labels is not None:
                frame[column] = _in_own_type(frame[column], self.own_labels)
        return frame

    def rows_of(self, name: str, wanted: pd.DataFrame) -> pd.DataFrame:
        """The rows of a table that match a row of `wanted`. The others are never in memory at once."""
        self._check_unchanged(name)
        types: dict[str, Any] = dict.fromkeys(wanted.select_dtypes("number").columns, float)
        keys = wanted.drop_duplicates().astype(types)
        types |= dict.fromkeys(self._label_columns(), str)
        with pd.read_csv(
            self.folder / f"{name}.csv", chunksize=_ROWS_AT_ONCE, dtype=types, **_CELLS
        ) as chunks:
            rows = self._with_labels(pd.concat([chunk.merge(keys) for chunk in chunks], ignore_index=True))
        self._check_unchanged(name)
        return rows

    def table(self, name: str) -> pd.DataFrame:
        """The table `name`.csv. Labels from your own network stay text, so 007 remains 007."""
        if not self.has(name):
            raise ValueError(
                f"this run has no {name}.csv; "
                "see the options measure, burn_in, demes, save_pairs and save_networks"
            )
        if name not in self._tables:
            self._check_unchanged(name)
            frame = pd.read_csv(
                self.folder / f"{name}.csv", dtype=dict.fromkeys(self._label_columns(), str), **_CELLS
            )
            self._check_unchanged(name)
            self._tables[name] = self._with_labels(frame)
        return self._tables[name]


def without_guards(labels: pd.Series) -> pd.Series:
    """The command puts an apostrophe before what a spreadsheet would run as a formula."""
    return labels.str.replace(r"^'('*[=+\-@\t\r])", r"\1", regex=True)


def read_rule_table(folder: Path) -> pd.DataFrame:
    """The weights of a user's own rule as they were used, with side A down."""
    table: pd.DataFrame = pd.read_csv(folder / "rule_table.csv", index_col=0, **_EXACT_FLOATS)
    return table.astype(float)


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
