"""What CMake makes of the toolkit and the cards that it finds."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from support import ROOT

needs_nvcc = pytest.mark.skipif(not shutil.which("nvcc"), reason="needs nvcc")


def engine_line(*options, **tools):
    """Configures with these shell scripts at the front of PATH."""
    Path("bin").mkdir(exist_ok=True)
    for name, script in tools.items():
        tool = Path("bin", name.replace("_", "-"))
        tool.write_text(f"#!/bin/sh\n{script}\n")
        tool.chmod(0o755)
    env = {name: value for name, value in os.environ.items() if name not in ("CUDAARCHS", "CUDACXX")}
    env["PATH"] = f"{Path('bin').resolve()}:{env['PATH']}"
    command = ["cmake", "-S", ROOT, "--preset", "release", "-B", Path("build").resolve(), *options]
    output = subprocess.run(command, env=env, capture_output=True, text=True, check=True).stdout
    return re.search("CUDA engine: (.*)", output)[1]


def test_an_nvcc_that_fails_gives_its_own_reason(program):
    complaint = 'host_config.h:143:2: error: #error -- unsupported GNU version! "gcc" 16; sorry'
    line = engine_line(nvcc=f"echo 'In file included from x' >&2; echo '{complaint}' >&2; exit 1")
    assert line.startswith("off")
    assert "unsupported GNU version" in line
    assert "not on PATH" not in line


@needs_nvcc
def test_a_quick_build_is_for_the_cards_present_and_a_release_for_all(program):
    quick = "-DASSORTSIM_QUICK_BUILD=ON"
    assert engine_line(quick, nvidia_smi="echo 'NVIDIA-SMI has failed'; exit 9") == "on, for 75"
    assert engine_line(quick, nvidia_smi="echo 8.9; echo 8.0; echo 8.9") == "on, for 89;80"
    assert engine_line(quick, nvidia_smi="echo 99.0") == "on, for 75"
    assert engine_line().startswith("on, for 75;80-real;90-real")
