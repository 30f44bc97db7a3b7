"""The check of each GPU, and the engines' speed."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from assortsim.calls import EngineName, call


@dataclass
class Benchmark:
    """True if every check gave the right bytes. `record` is what `assortsim benchmark --json` writes.

    `checks` has a row for each small job on each worker, `rates` one for each timed job on each engine, and
    `kernels` each kernel's share of a GPU's time. `device` is missing in the rows of the CPU.
    """

    passed: bool
    checks: pd.DataFrame = field(repr=False)
    rates: pd.DataFrame = field(repr=False)
    kernels: pd.DataFrame = field(repr=False)
    record: dict[str, Any] = field(repr=False)

    def __bool__(self) -> bool:
        return self.passed


def benchmark(
    *,
    quick: bool = False,
    engine: EngineName | None = None,
    threads: int | None = None,
    devices: str | Sequence[int] | None = None,
    progress: bool = True,
) -> Benchmark:
    """Checks that each GPU gives the right bytes, and times the engines. It takes under two minutes."""
    record = call(
        "benchmark", {"quick": quick, "engine": engine, "threads": threads, "devices": devices}, progress
    )
    shares = [
        (rate["job"], rate["device"], one["kernel"], one["share"])
        for rate in record["rates"]
        for one in rate["kernels"]
    ]
    checks, rates, kernels = (
        table.astype({"device": "Int64"})
        for table in (
            pd.DataFrame(record["checks"]),
            pd.DataFrame(record["rates"]).drop(columns="kernels"),
            pd.DataFrame(shares, columns=["job", "device", "kernel", "share"]).astype({"share": float}),
        )
    )
    return Benchmark(record["passed"], checks, rates, kernels, record)
