"""`benchmark` on the CPU and on emulated cards, and the notebook that runs it."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

from support import BINARY, ROOT, SANITIZED

PTXRUN = os.environ.get("ASSORTSIM_PTXRUN")
emulated = pytest.mark.skipif(not PTXRUN, reason="needs the ptxrun emulator")
NOTEBOOK = ROOT / "examples/gpu_check.ipynb"


def found():
    return json.loads(Path("b.json").read_text())


def test_without_a_card_it_times_the_cpu(program):
    output = program("benchmark --quick --json b.json", env={"CUDA_VISIBLE_DEVICES": ""})
    assert "10 of 10 checks" in output
    assert "no GPU was tried" in output
    assert found()["passed"]
    assert found()["program_version"] in program("--version")
    rates = {(rate["job"], rate["engine"]): rate["records_per_second"] for rate in found()["rates"]}
    assert len(rates) == 10
    assert min(rates.values()) > 0
    # Each realization of the main job has twelve points.
    assert {rate["records"] % 12 for rate in found()["rates"] if rate["job"] == "the main job"} == {0}


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--json .", "is not a file"),
        ("--engine reference", "Give gpu or cpu"),
        ("--engine gpu", "no GPU can be used"),
        ("--engine cpu --devices 0", "Leave it out"),
    ],
)
def test_bad_options_are_refused(program, options, words):
    assert words in program(f"benchmark {options}", env={"CUDA_VISIBLE_DEVICES": ""}, status=2)


@emulated
def test_it_reaches_every_kernel_and_gives_an_emulator_no_rate(program):
    output = program("benchmark --quick --json b.json", prefix=[PTXRUN, "--late", "--profile", "p", "--"])
    assert "51 of 51 checks" in output
    assert re.fullmatch(r"1\d\.\d", found()["driver"]["cuda_version"])
    of_card = [rate for rate in found()["rates"] if rate["engine"] == "gpu"]
    assert [rate["records_per_second"] for rate in of_card] == [None] * 5
    assert {one["share"] for rate in of_card for one in rate["kernels"]} == {None}
    assert {"pairing", "reproduction"} < {one["kernel"] for one in of_card[-1]["kernels"]}

    launched = [kernel["kernel"] for kernel in json.loads(Path("p").read_text())["kernels"]]
    compiled = set(re.findall(rb"\.entry (\w*step_kernel\w*)", BINARY.read_bytes()))
    assert len(compiled) > 60
    assert sum("step_kernel" in name for name in launched) == len(compiled)
    assert any("step_kernel" not in name for name in launched)


@emulated
@pytest.mark.parametrize(
    ("fault", "words"),
    [("--miscompute 1", "differ from the CPU's; its checksum is"), ("--fail-launch 40", "LaunchFailure")],
)
def test_a_bad_card_fails_and_is_not_timed(program, fault, words):
    prefix = [PTXRUN, *fault.split(), "--error-exitcode", "0", "--"]
    output = program("benchmark --quick --json b.json", prefix=prefix, status=1)
    assert words in output
    assert "FAILED" in output
    assert {check["device"] for check in found()["checks"] if not check["passed"]} == {0}
    assert {rate["engine"] for rate in found()["rates"]} == {"cpu", "reference"}


def execute(notebook, prefix=()):
    """By Jupyter's own client, with this build in place of an installed package."""
    notebook.cells.insert(0, nbformat.v4.new_code_cell("import package"))
    nbformat.write(notebook, "check.ipynb")
    script = (
        "import nbclient, nbformat as f; f.write(nbclient.execute(f.read('check.ipynb', 4)), 'check.ipynb')"
    )
    env = os.environ | {
        "PYTHONPATH": str(ROOT / "tests/support"),
        "CUDA_VISIBLE_DEVICES": "0" if prefix else "",
    }
    return subprocess.run([*prefix, sys.executable, "-c", script], env=env, capture_output=True, text=True)


@emulated
@pytest.mark.skipif(SANITIZED, reason="needs the Python module")
def test_the_notebook_checks_a_card(program):
    notebook = nbformat.read(NOTEBOOK, 4)
    nbformat.validate(notebook)
    assert len(notebook.cells) == 3
    notebook.cells[1].source = notebook.cells[1].source.replace("quick=False", "quick=True")
    done = execute(notebook, [PTXRUN, "--"])
    assert done.returncode == 0, done.stderr
    shown = str([cell.outputs for cell in nbformat.read("check.ipynb", 4).cells])
    for words in ("PASSED", "many generations", "reference", "maximum matching"):
        assert words in shown
    assert json.loads(Path("benchmark.json").read_text())["hardware"]["devices"][0]["emulated"]


@pytest.mark.skipif(SANITIZED, reason="needs the Python module")
def test_the_notebook_says_that_it_has_no_card(program):
    assert "no GPU can be used" in execute(nbformat.read(NOTEBOOK, 4)).stderr
