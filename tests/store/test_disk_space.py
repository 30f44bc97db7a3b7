"""The size of a run is known before it starts."""

import re
import shutil
import signal
from pathlib import Path

import pytest

from support import tables, wait_until

UNITS = {"MB": 1e6, "GB": 1e9, "TB": 1e12, "PB": 1e15}


def estimate(output):
    number, unit = re.search(r"about ([\d.]+) (\w+)", output).groups()
    return float(number) * UNITS[unit]


def test_what_cannot_fit_is_refused_and_nothing_is_lost(program):
    program("run -N 9 -r 2")
    before = tables("results")
    output = program("run -N 1e5 -r 1e9 --save-pairs --overwrite", status=2)
    assert "leave out --save-pairs" in output
    assert tables("results") == before
    program("run -N 1e5 -r 1e9 --save-networks -o new", status=2)
    assert not Path("new").exists()


def test_a_large_run_says_how_to_shrink_it(program):
    process = program.start("run -N 100 -g 10000 -r 2 --engine cpu --threads 1")
    lines = [process.stderr.readline() for _ in range(3)]
    process.send_signal(signal.SIGKILL)
    process.communicate()
    assert 1e9 < estimate(lines[1]) < 2e9
    assert "--histogram-generations" in lines[1]
    assert "of memory" in lines[2]
    assert "on disk" not in program("run -N 100 -g 3 -r 2 -o small")


@pytest.mark.parametrize(
    "options",
    [
        "-N 300 -k 1,8 --save-pairs",
        "-N 200 --network power-law --save-networks",
        "-N 20 -b 0,1,inf -g 20 --measure none",
    ],
)
def test_the_estimate_is_right_to_a_third(program, options):
    # The refusal of a far longer run gives the size of a realization, which has a longer number in each row.
    each = estimate(program(f"run {options} -r 2e9 -g 20 --measure none", status=2)) / 2e9
    program(f"run {options} -r 30 -g 20 --measure none --seed 1")
    written = sum(file.stat().st_size for file in Path("results").rglob("*") if file.is_file())
    assert 0.75 < 30 * each / written < 1.33


@pytest.mark.parametrize("limit", ["--time-limit 1e-9", "--time-limit 1e-9,2e-9", "--points limits.csv"])
def test_a_run_with_few_pairs_is_not_refused_for_tables_of_many(program, limit):
    Path("limits.csv").write_text("time_limit\n1e-9\n2e-9\n")
    # Its checkpoints take half of the free space, and a row for every possible pair would take more than all.
    points = 1 if limit == "--time-limit 1e-9" else 2
    realizations = shutil.disk_usage(".").free // 2 // (points * 10000 * 32)
    process = program.start(f"run {limit} -r {realizations} --save-pairs --measure none --engine cpu")
    try:
        wait_until(lambda: process.poll() is not None or Path("results/run.json").exists())
        assert process.poll() is None
    finally:
        process.kill()
        process.communicate()


def test_the_free_space_that_a_mount_reports_can_be_overruled(program):
    job = "run -N 50 -r 5 --engine cpu"
    assert "ASSORTSIM_FREE_GB" in program(job, status=2, env={"ASSORTSIM_FREE_GB": "0"})
    assert "a number of gigabytes" in program(job, status=2, env={"ASSORTSIM_FREE_GB": "much"})
    program(job, env={"ASSORTSIM_FREE_GB": "inf"})
