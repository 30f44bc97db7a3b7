"""Our PTX has no float instruction whose bits a card, or its compiler, is free to change."""

import json
import os
import re
import shutil
import subprocess

import pytest

from support import BINARY, BUILD, write


def float_instructions(ptx):
    names = re.findall(r"^\s*(?:\{\s*)?(?:@!?%?\w+\s+)?([a-z]\w*(?:\.\w+)+)\s", ptx, re.MULTILINE)
    return {name for name in names if re.search(r"\.b?f(16|32|64)", name)}


def is_inexact(instruction):
    """By the PTX manual, ptxas may fuse a product and a sum unless each names its rounding. A sum in atomics
    depends on the order of the threads."""
    name, *modifiers = instruction.split(".")
    return (
        name in ("fma", "mad", "atom", "red")
        or bool({"approx", "full", "ftz"} & set(modifiers))
        or (name in ("add", "sub", "mul") and "rn" not in modifiers)
    )


@pytest.mark.skipif(not os.environ.get("ASSORTSIM_PTXRUN"), reason="only the emulated build has plain PTX")
def test_the_program_has_only_exact_float_instructions():
    modules = re.findall(rb"\.version \d[^\0]*\.entry[^\0]*", BINARY.read_bytes())
    units = json.loads((BUILD / "compile_commands.json").read_text())
    assert len(modules) == sum(bool(re.search(r"assortsim_core.dir/\S+\.cu\.o", u["command"])) for u in units)
    ptx = b"".join(modules).decode()
    found = float_instructions(ptx)
    assert {"add.rn.f64", "mul.rn.f32", "div.rn.f64", "sqrt.rn.f64"} <= found
    assert not set(filter(is_inexact, found))


@pytest.mark.skipif(not shutil.which("nvcc"), reason="needs nvcc")
@pytest.mark.parametrize(
    ("expression", "flags"),
    [
        ("x[1] * x[2] + x[3]", ""),
        ("x[1] * x[2]", ""),
        ("logf(x[1])", "--fmad=false"),
        ("x[1] / x[2]", "--fmad=false --prec-div=false"),
        ("x[1] + x[2]", "--fmad=false --ftz=true"),
        ("atomicAdd(x + 1, x[2])", "--fmad=false"),
    ],
)
def test_an_inexact_instruction_would_be_found(program, expression, flags):
    write("k.cu", f"__global__ void k(float* x) {{ x[0] = {expression}; }}")
    ptx = subprocess.check_output(["nvcc", "-ptx", *flags.split(), "k.cu", "-o", "/dev/stdout"], text=True)
    assert any(map(is_inexact, float_instructions(ptx)))
