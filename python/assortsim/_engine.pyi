from collections.abc import Callable

import numpy as np
import numpy.typing as npt

version: str

class InputError(ValueError):
    """The options or input files are at fault."""

class RunError(RuntimeError):
    """Something failed while running. Committed work is kept."""

_Settings = list[tuple[str, str]]
_OnMessage = Callable[[str, bool], object]
_OnProgress = Callable[[int, int, str], object]
_Matrix = npt.NDArray[np.float64]

def call(
    command: str,
    settings: _Settings,
    operands: list[str],
    on_message: _OnMessage,
    on_progress: _OnProgress,
    /,
) -> str: ...
def simulate(
    columns: list[str],
    values: _Matrix,
    settings: _Settings,
    on_message: _OnMessage,
    on_progress: _OnProgress,
    /,
) -> tuple[list[str], _Matrix]: ...
def inspects_couples(options: list[str], /) -> bool: ...
def names_of_values(column: str, /) -> list[str]: ...
