"""run, validate, devices and the tables."""

import os
import pty
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from support import BINARY, DATA, record, tables


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ("--bogus", "--bogus"),
        ("-b nan", "nan"),
        ("-b -1.5", "-1.5"),
        ("-N 10 -k 11", "11"),
        ("-b 0:1:0", "0:1:0"),
        ("--seed 18446744073709551616", "18446744073709551616"),
        ("--seed -1", "-1"),
        ("-N 0", "0"),
        ("-r 2.5", "2.5"),
        ("-k 2 5", "'5'"),
        ("-N 200000000 -k 5", "memory"),
        ("-g 1000000 -b 0:100:1", "memory"),
        ("--measure joint,foo", "foo"),
        ("-b inf --time-limit 5", "inf"),
        ("--network regular -k 2.5", "2.5"),
        ("--exponent 3", "power-law"),
        ("--degree-correlation 2", "2"),
        ("--rescale rank", "--links"),
        ("--links absent.csv", "absent.csv"),
        ("--shards 2 --shard 0", "--seed"),
        ("--shards 2 --shard 2 --seed 1", "2"),
        ("--histogram-generations 3", "3"),
        ("--engine rejection -b inf", "for ever"),
        ("--engine gpu --devices 63", "--devices|no GPU"),
        ("-b", "needs a value"),
    ],
)
def test_bad_input_is_refused_before_any_work(program, arguments, named):
    output = program(f"run {arguments}", status=2)
    assert any(word in output for word in named.split("|"))
    assert not Path("results").exists()


def test_rejection_says_so_instead_of_hanging(program):
    assert "for ever" in program("run -N 300 -b 8 -r 2 --engine rejection", status=2)
    program("run -N 300 -b 8 -r 2 --engine reference")


def test_other_results_are_kept_unless_overwritten(program):
    program("run -N 20 -r 3 --seed 1 --save-pairs")
    Path("results/notes.txt").write_text("mine")
    before = tables("results")
    assert "--beta is '1' there and '2' here" in program("run -N 20 -r 3 -b 2 --save-pairs", status=2)
    assert tables("results") == before
    program("run -N 20 -r 3 -b 2 --overwrite")
    assert "pairs.csv" not in tables("results")
    assert Path("results/notes.txt").read_text() == "mine"


def test_tables_agree_with_the_saved_pairs_and_networks(program):
    program(
        "run -N 200 -k 3 -b 0,0.4:0.6:0.1,inf -g 2 -r 6 --seed 18446744073709551615 "
        "--save-pairs --save-networks"
    )
    read = {name[:-4]: pd.read_csv(f"results/{name}") for name in tables("results")}
    assert record("results")["seed"] == 2**64 - 1
    assert list(pd.read_csv("results/summary.csv", dtype=str)["beta"].unique()) == [
        "0",
        "0.4",
        "0.5",
        "0.6",
        "inf",
    ]
    keys = ["beta", "realization", "generation"]
    rows, pairs, nodes = (
        read["realizations"].set_index(keys),
        read["pairs"].groupby(keys),
        read["nodes"].groupby(keys)["attractiveness"],
    )
    close = np.testing.assert_allclose
    close(rows["pairs"], pairs.size())
    close(rows["correlation"], pairs["attractiveness_a"].corr(read["pairs"]["attractiveness_b"]), atol=1e-12)
    close(rows["variance_attractiveness"], nodes.var(ddof=0))
    close(
        rows["selection_differential"],
        pairs[["attractiveness_a", "attractiveness_b"]].mean().mean(axis=1) - nodes.mean(),
        atol=1e-12,
    )
    close(rows["response"], -nodes.mean().groupby(keys[:2]).diff(-1), atol=1e-12)
    close(
        rows["log10_median_match_time"],
        pairs["log10_time"].apply(lambda times: times.iloc[(len(times) + 1) // 2 - 1]),
    )

    summary = read["summary"].set_index(["beta", "generation"])
    delta = (rows["pairs"] - rows["pairs"].loc[0.0]).groupby(["beta", "generation"])
    close(summary["delta_pairs_mean"], delta.mean())
    close(summary["delta_pairs_se"], delta.sem())
    close(
        summary["efficiency_mean"], (rows["pairs"] / rows["max_pairs"]).groupby(["beta", "generation"]).mean()
    )

    one = {name: table.query("beta == 0.5 and generation == 1") for name, table in read.items()}
    runs = [run for _, run in one["pairs"].groupby("realization")]
    joint = [
        np.histogram2d(run["attractiveness_a"], run["attractiveness_b"], 50, [[0, 1]] * 2, density=True)[
            0
        ].ravel()
        for run in runs
    ]
    close(one["joint"]["density"], np.mean(joint, axis=0), rtol=1e-6)
    close(one["joint"]["density_se"], stats.sem(joint), rtol=1e-5)
    close(
        one["attractiveness"]["density"],
        np.histogram(one["nodes"]["attractiveness"], 1000, (0, 1), density=True)[0],
    )
    close(
        one["timeline"]["pairs_mean"],
        [(one["pairs"]["log10_time"] <= time).sum() / 6 for time in one["timeline"]["log10_time"]],
    )
    assert (one["degree"]["degree"] * one["degree"]["nodes"]).sum() == 2 * len(one["links"])
    assert one["degree"]["mated"].sum() == 2 * len(one["pairs"])


def test_extinction_ends_the_rows_and_leaves_cells_empty(program):
    program("run -N 1 -k 0,1 -g 2 -r 2")
    summary = pd.read_csv("results/summary.csv")
    assert summary["realizations"].tolist() == [2, 0, 2, 2]
    assert summary["correlation_mean"].isna().all()
    assert b"nan" not in b"".join(tables("results").values())


def test_thread_count_changes_no_byte_and_follows_affinity(program):
    for threads in (1, 2, 7):
        program(
            f"run -N 300 -k 2,5 -b 1,inf -g 2 -r 300 --seed 3 --engine cpu --threads {threads} -o t{threads}"
        )
    assert tables("t1") == tables("t2") == tables("t7")
    one_core = {min(os.sched_getaffinity(0))}
    assert ", 1 threads" in program("devices", preexec_fn=lambda: os.sched_setaffinity(0, one_core))


def degree_test(program, options, probabilities):
    """The p-value of side A's degrees, with the rare ones pooled."""
    program(f"run -N 5000 -r 20 -b 0 --seed 2 --measure none --save-networks --overwrite {options}")
    degrees = pd.read_csv("results/links.csv").groupby(["realization", "node_a"]).size()
    counts = np.bincount(degrees, minlength=len(probabilities))
    counts[0] = 100000 - len(degrees)
    expected = 100000 * np.asarray(probabilities) / np.sum(probabilities)
    assert not counts[expected == 0].any()
    common = expected >= 20
    observed, wanted = list(counts[common]), list(expected[common])
    if expected[~common].sum() > 0:
        observed, wanted = [*observed, counts[~common].sum()], [*wanted, expected[~common].sum()]
    return stats.chisquare(observed, wanted).pvalue


def power_law(exponent, lowest, mean):
    degrees = np.arange(5001.0)
    weights = np.where(degrees > lowest, np.maximum(degrees, 1) ** -exponent, 0)
    weights[lowest] = (weights @ degrees - mean * weights.sum()) / (mean - lowest)
    return weights


# Eight tests at 10^-4: a false alarm 8 times in 10^4.
@pytest.mark.parametrize("engine", ["cpu", "reference"])
def test_degrees_follow_their_distribution(program, engine):
    degrees = np.arange(5001)
    table = np.bincount([0, 1, 3, 12], [0.1, 0.4, 0.4, 0.1])
    assert (
        degree_test(
            program, f"--engine {engine} -k 3", stats.hypergeom.pmf(degrees[:60], 5000**2, 15000, 5000)
        )
        > 1e-4
    )
    assert degree_test(program, f"--engine {engine} -k 3 --network exponential", 0.75**degrees) > 1e-4
    assert degree_test(program, f"--engine {engine} -k 3 --network power-law", power_law(2.5, 1, 3)) > 1e-4
    assert (
        degree_test(
            program, f"--engine {engine} --network table --degree-table {DATA}/networks/degrees.csv", table
        )
        > 1e-4
    )
    assert (
        degree_test(
            program, f"--engine {engine} -k 3 --network power-law --exponent 2.4", power_law(2.5, 1, 3)
        )
        < 1e-4
    )


@pytest.mark.parametrize("degree", [3, 20, 37, 40])
def test_regular_networks_are_regular_and_simple(program, degree):
    program(f"run -N 40 -k {degree} --network regular -r 5 --seed 1 --save-networks")
    links = pd.read_csv("results/links.csv")
    assert not links.duplicated().any()
    for end in ("node_a", "node_b"):
        assert links.groupby(["realization", end]).size().tolist() == [degree] * 200


@pytest.mark.parametrize("aim", [-1, -0.5, 0.8])
def test_degree_correlation_is_near_its_aim(program, aim):
    program(f"run -N 5000 -k 30 -r 1 --seed 1 --degree-correlation {aim} --save-networks")
    degrees = pd.read_csv("results/links.csv").groupby("node_b").size()
    values = pd.read_csv("results/nodes.csv").query("side == 'B'")["attractiveness"]
    # Over four standard errors: a false alarm less than once in 10^4.
    assert stats.spearmanr(degrees, values).statistic == pytest.approx(aim, abs=0.05)


def test_a_terminal_gets_a_bar_and_a_log_gets_lines(program):
    ours, theirs = pty.openpty()
    subprocess.run(
        [BINARY, "run", "-N", "50", "-o", "shown"], stderr=theirs, stdout=subprocess.DEVNULL, check=True
    )
    assert b"\r[####" in os.read(ours, 65536)
    log = program("run -N 50")
    assert "100/100 realizations" in log
    assert "\x1b" not in log


def test_validate_covers_every_family_and_measure(program):
    output = program("validate -N 60 -k 3 -b 1,inf -r 400 --engine cpu --json report.json")
    assert "PASSED" in output
    text = Path("report.json").read_text()
    for word in (
        "power-law",
        "similarity",
        "complete",
        "generation=2",
        "joint.csv",
        "degree.csv",
        "efficiency",
        "response",
        "detectable",
    ):
        assert word in text
    assert "FAILED" in program(
        "validate -N 60 -k 3 -b 1 -r 80 --grid-only --engine cpu --seed 2 --false-alarm-rate 0.999999",
        status=1,
    )


@pytest.mark.parametrize("command", ["run", "validate", "benchmark", "paper", "merge", "inspect", "devices"])
def test_help_has_examples(program, command):
    assert f"Examples:\n  assortsim {command}" in program(f"{command} --help")


def test_the_help_loses_no_word_however_it_is_wrapped(program):
    for command in ("run", "fit", "inspect"):
        assert "a name, or a number from 1 --" in " ".join(program(f"{command} --help").split())


def test_a_label_with_a_carriage_return_stays_in_its_cell(program):
    Path("net.graphml").write_text(
        '<graphml><key id="s" for="node" attr.name="side"/><graph>'
        '<node id="x&#13;y"><data key="s">A</data></node><node id="z"><data key="s">B</data></node>'
        '<edge source="x&#13;y" target="z"/></graph></graphml>'
    )
    program("run --links net.graphml -r 1 --save-pairs --engine cpu")
    assert b',"x\ry",z,' in Path("results/pairs.csv").read_bytes()
