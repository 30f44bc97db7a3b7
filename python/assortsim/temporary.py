"""The folder of a run that was given no `out=`."""

import os
import shutil
import tempfile
import weakref
from pathlib import Path
from typing import Any


def _remove(folder: Path, owner: int) -> None:
    # A forked child has a copy of this object, and the folder is still its parent's.
    if os.getpid() == owner:
        shutil.rmtree(folder, ignore_errors=True)


class TemporaryResults:
    """Lasts as long as this object. A pickle or a deep copy takes the files into a folder of its own."""

    def __init__(self, files: dict[str, bytes] | None = None) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="assortsim-"))
        self.remove = weakref.finalize(self, _remove, self.folder, os.getpid())
        for name, content in (files or {}).items():
            (self.folder / name).parent.mkdir(exist_ok=True)
            (self.folder / name).write_bytes(content)

    def __reduce__(self) -> tuple[Any, ...]:
        files = [file for pattern in ("*.csv", "run.json", "inputs/*") for file in self.folder.glob(pattern)]
        return TemporaryResults, ({str(file.relative_to(self.folder)): file.read_bytes() for file in files},)
