"""Fits and planned studies on emulated GPUs."""

import json
from pathlib import Path

import pytest

from couples import census, fit_files
from emulator import needs_emulator, under
from support import write

pytestmark = needs_emulator


@pytest.mark.parametrize(
    "data",
    [
        "--pairs-only --group-column site",
        "--separate-selectivity --order-column day",
        "--links l --group-column site",
    ],
)
def test_a_fit_gives_the_same_files(program, data):
    individuals, links = census(program, "-N 16 -k 3")
    site = individuals["pair"].fillna(0) // 6
    individuals.assign(
        site=site, day=individuals["pair"] // 2, attractiveness=individuals["attractiveness"].round(1)
    ).to_csv("n", index=False)
    links.to_csv("l", index=False)
    job = f"fit --nodes n {data} --simulations 300 --seed 1"
    program(f"{job} --engine cpu -o cpu")
    output = program(f"{job} --engine gpu", prefix=under("--check --shuffle 1 --late"))
    assert "confirmed by the CPU" in output
    assert "is dropped" not in output
    assert fit_files("fit") == fit_files("cpu")


def test_a_fit_searches_on_the_device_and_goes_on_without_it(program):
    write("c", "wife,husband\n" + "".join(f"{n},{n * 7 % 11 + n}\n" for n in range(12)))
    job = "fit --couples c --simulations 300 --seed 1 --ideal"
    program(f"{job} --engine cpu -o cpu")
    program(f"{job} --engine gpu", prefix=under("--profile p"))
    kernels = json.loads(Path("p").read_text())["kernels"]
    assert any("step_kernel" not in kernel["kernel"] for kernel in kernels)
    assert fit_files("fit", 8) == fit_files("cpu", 8)
    # The search comes after the simulations.
    simulating = sum(kernel["launches"] for kernel in kernels if "step_kernel" in kernel["kernel"])
    for launch in range(simulating + 2, simulating + 12):
        output = program(f"{job} --engine gpu -o failed{launch}", prefix=under(f"--fail-launch {launch}"))
        assert "the CPU finds the nearest simulations" in output
        assert fit_files(f"failed{launch}", 8) == fit_files("cpu", 8)


def test_a_device_that_a_fit_has_dropped_is_not_used_again(program):
    write("c", "wife,husband\n" + "".join(f"{n},{n * 7 % 11 + n}\n" for n in range(300)))
    job = "fit --couples c --simulations 6000 --seed 1"
    program(f"{job} --engine cpu -o cpu")
    output = program(f"{job} --threads 1", prefix=under("--fail-launch 1"))
    assert "is dropped" in output
    assert "device 0" not in output.partition("the field fit")[2]
    assert fit_files("fit") == fit_files("cpu")


def test_a_fit_with_a_table_and_rates_gives_the_same_files(program):
    individuals, links = census(program, "-N 10 -k 3")
    individuals.to_csv("n", index=False)
    links.assign(n=10.0 ** (links.index % 13 - 6)).to_csv("l", index=False)
    write("t", "0,0.2,1\n1,0.5,0\n")
    job = (
        "fit --nodes n --links l --encounter-rates n --rule-table t --rules table --simulations 200 --seed 1"
    )
    program(f"{job} --engine cpu -o cpu")
    assert "is dropped" not in program(f"{job} --engine gpu", prefix=under("--check --shuffle 3 --late"))
    assert fit_files("fit", 16) == fit_files("cpu", 16)


def test_power_gives_the_same_table(program):
    job = "power --census 8 --with-order --roaming 0.5 --simulations 300 -r 20 --seed 1"
    program(f"{job} --engine cpu -o cpu")
    assert "is dropped" not in program(f"{job} --engine gpu", prefix=under("--check"))
    assert Path("power/power.csv").read_bytes() == Path("cpu/power.csv").read_bytes()
