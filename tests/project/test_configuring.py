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
    chosen_by_user = ("CUDAARCHS", "CUDACXX", "CUDA_PATH")
    env = {name: value for name, value in os.environ.items() if name not in chosen_by_user}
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


def test_an_nvcc_that_is_installed_but_not_on_path_is_not_blamed(program, monkeypatch):
    Path("bin").mkdir()
    for folder in filter(Path.is_dir, map(Path, os.get_exec_path())):
        for tool in folder.iterdir():
            if tool.name != "nvcc" and not Path("bin", tool.name).is_symlink():
                Path("bin", tool.name).symlink_to(tool.absolute())
    monkeypatch.setenv("PATH", str(Path("bin").resolve()))
    Path("nvcc").write_text("#!/bin/sh\n")
    Path("nvcc").chmod(0o755)
    assert engine_line(f"-DCMAKE_PROGRAM_PATH={Path.cwd()}").startswith("off (nvcc is not on PATH")


@needs_nvcc
def test_a_quick_build_is_for_the_cards_present_and_a_release_for_all(program):
    quick = "-DASSORTSIM_QUICK_BUILD=ON"
    has_v100 = "sm_70" in subprocess.check_output(["nvcc", "--list-gpu-code"], text=True)
    oldest = "on, for 70" if has_v100 else "on, for 75"
    assert engine_line(quick, nvidia_smi="echo 'NVIDIA-SMI has failed'; exit 9") == oldest
    assert engine_line(quick, nvidia_smi="echo 8.9; echo 8.0; echo 8.9") == "on, for 89;80"
    assert engine_line(quick, nvidia_smi="echo 99.0") == oldest
    assert engine_line(quick, nvidia_smi="echo 7.0") == oldest
    assert engine_line().startswith(oldest + ";75-real" * has_v100 + ";80-real;90-real")
    assert engine_line(quick, "-DASSORTSIM_ALL_CARDS=ON") == engine_line("-DASSORTSIM_ALL_CARDS=OFF")


def test_on_macos_the_scripts_use_homebrew(program):
    """With stand-ins for its commands. It shows which are called, and not that they work."""
    tools = {
        "uname": "echo Darwin",
        "nproc": "exit 127",
        "sysctl": "echo 6",
        "apt-get": "exit 1",
        "brew": 'case $1 in list) [ "$3" = cmake ];; --prefix) pwd;; *) echo "brew $*" >>"$CALLS";; esac',
        "cmake": 'echo "cmake $*" >>"$CALLS"; echo CUDA engine: off',
    }
    Path("bin").mkdir()
    for name, script in tools.items():
        Path("bin", name).write_text(f"#!/bin/sh\n{script}\n")
        Path("bin", name).chmod(0o755)
    steps = 'install_packages "${program_packages[@]}"; build release'
    Path("steps").write_text(f"source {ROOT}/scripts/common.sh; {steps}")
    env = {"PATH": f"{Path('bin').resolve()}:{os.environ['PATH']}", "CALLS": str(Path("calls").resolve())}
    subprocess.run(["bash", "steps"], env=os.environ | env, check=True)
    assert Path("calls").read_text().splitlines() == [
        "brew install ninja",
        "brew install python",
        "cmake --preset release -DASSORTSIM_OWN_LIBRARIES=ON --log-level=STATUS",
        "cmake --build --preset release --parallel 6",
    ]
