"""The parts for Windows and macOS compile. scripts/other-builds tries their whole programs."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from support import BINARY, BUILD, ROOT

HEADERS = ["file_calls", "machine", "process", "terminal"]
SYSTEMS = {
    "x86_64-windows-gnu": ["windows"],
    "aarch64-macos.13.0": ["posix", "macos"],
    "x86_64-linux-gnu.2.28": ["posix", "linux"],
}


def gather_headers():
    """Only those of our libraries, since the rest of their folders is for this system."""
    commands = (BUILD / "compile_commands.json").read_text()
    folders = [*dict.fromkeys(re.findall(r"(?:-I|-isystem )(/\S+)", commands)), "/usr/include"]
    Path("include").mkdir()
    for name in ("fmt", "nlohmann", "xxhash.h", "utf8proc.h"):
        Path("include", name).symlink_to(next(Path(f, name) for f in folders if Path(f, name).exists()))


@pytest.mark.parametrize("target", SYSTEMS)
def test_the_calls_of_each_system_compile(program, target):
    gather_headers()
    files = [
        file for folder in ["", *SYSTEMS[target]] for file in (ROOT / "src/system" / folder).glob("*.cpp")
    ]
    Path("system.cpp").write_text("".join(f'#include "{file}"\n' for file in files))
    compiler = [sys.executable, "-m", "ziglang", "c++", "-target", target, "-std=c++20", "-Wall", "-Werror"]
    headers = [f"-I{ROOT}/src", f"-I{ROOT}/include", "-isystem", "include"]
    subprocess.run([*compiler, *headers, "-c", "system.cpp", "-o", "system.o"], check=True)
    # A function that one system lacks would show only when its whole program is linked.
    declared = "".join((ROOT / f"src/system/{name}.hpp").read_text() for name in HEADERS)
    names = set(re.findall(r"^[\w:<> ]+ (\w+)\(.*\);$", declared, re.MULTILINE))
    defined = set(
        re.findall(r"^[\w:<> ]+ (\w+)\(", "".join(file.read_text() for file in files), re.MULTILINE)
    )
    assert len(names) > 25
    assert names <= defined


def test_the_trials_for_any_system_pass_here():
    subprocess.run([sys.executable, ROOT / "tests/support/any_system.py", "--", BINARY], check=True)
