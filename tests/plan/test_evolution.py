"""Runs of evolution as users make them: burn-in, averages, founders, and what is refused."""

import signal
from pathlib import Path

import pandas as pd
import pytest

from support import record, tables, write

GENES = "--heritability 0.5 --cost 0.1 --benefit 0.2 --choosiness-sd 0.3"


def rows(folder, table="realizations"):
    return pd.read_csv(f"{folder}/{table}.csv")


@pytest.mark.parametrize("engine", ["cpu", "reference"])
@pytest.mark.parametrize("model", [GENES, "-G 0.9,1.1", "--points points.csv --heritability 0.4"])
def test_rows_after_a_burn_in_are_those_of_the_longer_run(program, engine, model):
    write("points.csv", "mean_degree,cost\n2,0\n7,0.5\n")
    common = f"run -N 80 -b 2 -r 3 --seed 1 --engine {engine} {model}"
    program(f"{common} -g 9 -o long")
    program(f"{common} --burn-in 6 -g 3 -o short")
    long = rows("long")
    pd.testing.assert_frame_equal(rows("short"), long[long.generation >= 6].reset_index(drop=True))


def test_averages_are_over_generations_and_their_errors_over_realizations(program):
    program(f"run -N 100 -b 0,3 {GENES} --burn-in 2 -g 5 -r 6 --seed 1 -o out")
    each = rows("out").groupby(["beta", "realization"]).mean_trait.mean().groupby("beta")
    averages = rows("out", "averages")
    assert list(averages.mean_trait_mean) == pytest.approx(list(each.mean()))
    assert list(averages.mean_trait_se) == pytest.approx(list(each.sem()))


def test_other_values_hold_during_the_burn_in_alone(program):
    common = "run -N 500 --heritability 0.5 --burn-in 10 -r 4 --seed 1 --engine cpu"
    program(f"{common} -b 0 -k 2 --during-burn-in beta=inf,k=6 -o changed")
    program(f"{common} -b inf -k 6 -o same")
    changed = rows("changed")
    assert list(changed.mean_trait) == list(rows("same").mean_trait)
    assert set(changed.realized_mean_degree) == {2}
    assert set(changed.beta) == {0}


def test_a_burn_in_writes_nothing(program):
    def size(folder):
        return sum(file.stat().st_size for file in Path(folder).rglob("*") if file.is_file())

    for generations in (1, 3000):
        program(
            f"run -N 30 --heritability 0.5 --cost 1 --burn-in {generations} -r 2 --seed 1 -o {generations}"
        )
    assert size("3000") < 1.2 * size("1")


def test_values_of_a_sweep_share_founders_and_networks(program):
    program("run -N 200 --heritability 0.2,0.9 --cost 0,1 -g 2 -r 3 --seed 1 -o out")
    founders = rows("out").query("generation == 0").groupby("realization")
    assert (founders[["mean_trait", "pairs", "max_pairs"]].nunique() == 1).all(axis=None)
    assert (founders.mean_breeding_value.nunique() == 2).all()


def test_shards_and_a_killed_run_give_the_same_bytes(program):
    write(
        "founders.csv",
        "side,attractiveness\n" + "".join(f"{'AB'[i % 3 == 0]},{i / 301}\n" for i in range(1, 301)),
    )
    job = f"run --founders founders.csv {GENES} -k 2,4 --burn-in 20 -g 12 -r 60 --seed 1 --engine cpu"
    program(f"{job} -o whole")
    process = program.start_and_pause(f"{job} --checkpoint-seconds 0 -o killed", after=".ckpt")
    process.send_signal(signal.SIGKILL)
    process.communicate()
    assert not Path("killed/summary.csv").exists()
    program(f"{job} -o killed")
    assert tables("killed") == tables("whole")
    for shard in (0, 1):
        program(f"{job} --shards 2 --shard {shard} -o shards")
    Path("founders.csv").unlink()
    program("merge shards -o merged")
    assert tables("merged") == tables("whole")


def test_at_most_ten_generations_keep_histograms(program):
    program("run -N 50 --heritability 0.5 --burn-in 5 -g 91 -r 1 -o out")
    assert record("out")["histogram_generations"] == list(range(5, 96, 10))


@pytest.mark.parametrize("model", ["", "--heritability 0.5"])
def test_founders_are_generation_0(program, model):
    write("founders.csv", "sex;size\nF;0,25\nM;0,5\nF;0,75\nM;0,125\nF;0,875\n")
    program(
        f"run --founders founders.csv --attractiveness-column size -k 1 {model} --save-networks -r 2 -o out"
    )
    assert list(rows("out", "nodes").attractiveness) == [0.25, 0.75, 0.875, 0.5, 0.125] * 2


def test_rounding_is_no_correlation(program):
    program("run -N 1000 -k 3 -b 0 -G 0.5 -g 200 -r 8 --seed 1 --measure none -o out")
    found = rows("out")
    assert found.correlation[found.variance_attractiveness < 1e-31].isna().all()
    assert found.correlation[found.variance_attractiveness > 1e-27].notna().all()
    assert found.correlation.abs().max() < 0.15


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("--heritability 1.2", "from 0 to 1"),
        ("--heritability 0.5 --cost -1", "--cost -1 is out of range"),
        ("--heritability 0.5 -G 1", "--offspring-spread has no meaning"),
        ("--cost 0.1", "needs --heritability"),
        ("--heritability 0.5 --choosiness-sd 0.1 -b 1,inf", "such as 1e6"),
        ("--heritability 0.5 --choosiness-sd 0.1 --burn-in 1 --during-burn-in beta=inf", "such as 1e6"),
        ("--heritability 0.5 --founders edge.csv -k 1", "--rescale rank"),
        ("--heritability 0.5 --founder-mean 1 --founder-sd 0", "exactly 0 or 1"),
        ("--founders edge.csv -N 5", "gives the sizes"),
        ("--during-burn-in beta=0", "Add --burn-in"),
        ("--burn-in 2 --during-burn-in N=5", "cannot change --nodes-per-side"),
        ("--burn-in 2 --during-burn-in bta=5", "did you mean 'beta'"),
        ("--burn-in 2 --during-burn-in beta=1,beta=2", "twice"),
        ("--burn-in 2 --during-burn-in cost=1", "needs --heritability"),
        ("--burn-in 5 -g 2 --histogram-generations 0", "from 5 to 6"),
    ],
)
def test_refusals(program, arguments, words):
    write("edge.csv", "side,attractiveness\nA,0\nA,0.3\nB,0.5\nB,0.9\n")
    assert words in program(f"run {arguments} -o out", status=2)
    assert not Path("out").exists()
