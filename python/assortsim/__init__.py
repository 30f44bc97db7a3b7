"""Exact ensembles of assortative mating on encounter networks (Dipple et al. 2017).

>>> import assortsim
>>> result = assortsim.run(mean_degree=[2, 5, 8], beta=[0, 1, 4], realizations=1000, seed=1)
>>> result.summary
"""

from typing import TYPE_CHECKING, Any

from assortsim.benchmarking import Benchmark, benchmark
from assortsim.calls import AssortsimWarning
from assortsim.commands import Validation, devices, inspect, merge, paper, validate
from assortsim.describing import Description, describe, load_description
from assortsim.fitting import Fit, fit, load_fit
from assortsim.planning import Power, load_power, power
from assortsim.results import Result, load
from assortsim.running import run
from assortsim.simulating import simulate

if TYPE_CHECKING:
    from assortsim._engine import InputError, RunError

__all__ = [
    "AssortsimWarning",
    "Benchmark",
    "Description",
    "Fit",
    "InputError",
    "Power",
    "Result",
    "RunError",
    "Validation",
    "benchmark",
    "describe",
    "devices",
    "fit",
    "inspect",
    "load",
    "load_description",
    "load_fit",
    "load_power",
    "merge",
    "paper",
    "power",
    "run",
    "simulate",
    "validate",
]


def __getattr__(name: str) -> Any:
    # Loading and plotting work without the compiled engine, so that is imported on first use.
    if name not in ("InputError", "RunError", "__version__"):
        raise AttributeError(f"module 'assortsim' has no attribute {name!r}")
    from assortsim import _engine

    return getattr(_engine, name.strip("_"))
