from collections.abc import Callable
from typing import Any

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

def run(
    settings: _Settings, record: str | None, on_message: _OnMessage, on_progress: _OnProgress, /
) -> bool: ...
def simulate(
    columns: list[str],
    values: _Matrix,
    settings: _Settings,
    on_message: _OnMessage,
    on_progress: _OnProgress,
    /,
) -> tuple[list[str], _Matrix]: ...
def fit(settings: _Settings, on_message: _OnMessage, on_progress: _OnProgress, /) -> None: ...
def power(settings: _Settings, on_message: _OnMessage, on_progress: _OnProgress, /) -> None: ...
def validate(settings: _Settings, on_message: _OnMessage, on_progress: _OnProgress, /) -> str: ...
def benchmark(settings: _Settings, on_message: _OnMessage, on_progress: _OnProgress, /) -> str: ...
def paper(
    figures: list[str], quick: bool, settings: _Settings, on_message: _OnMessage, on_progress: _OnProgress, /
) -> None: ...
def merge(
    folders: list[str], out: str, overwrite: bool, on_message: _OnMessage, on_progress: _OnProgress, /
) -> None: ...
def devices(on_message: _OnMessage, on_progress: _OnProgress, /) -> dict[str, Any]: ...
def inspect(settings: _Settings, /) -> str: ...
def inspect_couples(settings: _Settings, /) -> str: ...
def is_for_couples(option: str, /) -> bool: ...
