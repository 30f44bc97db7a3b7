from collections.abc import Callable

import numpy as np
import numpy.typing as npt

version: str

class InputError(ValueError):
    """The options or input files are at fault."""

class RunError(RuntimeError):
    """Something failed while running. Committed work is kept."""

def run(
    settings: list[tuple[str, str]],
    record: str | None,
    on_message: Callable[[str], object],
    on_progress: Callable[[int, int], object],
    /,
) -> bool: ...
def simulate(
    columns: list[str],
    values: npt.NDArray[np.float64],
    settings: list[tuple[str, str]],
    on_message: Callable[[str], object],
    on_progress: Callable[[int, int], object],
    /,
) -> tuple[list[str], npt.NDArray[np.float64]]: ...
def fit(
    settings: list[tuple[str, str]],
    on_message: Callable[[str], object],
    on_progress: Callable[[int, int], object],
    /,
) -> None: ...
def inspect(settings: list[tuple[str, str]], /) -> str: ...
