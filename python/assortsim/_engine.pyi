from collections.abc import Callable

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
def inspect(settings: list[tuple[str, str]], /) -> str: ...
