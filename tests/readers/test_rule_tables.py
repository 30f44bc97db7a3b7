"""--rule-table: the layouts of a matrix of weights, and what a run does with it."""

import shutil
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

from couples import census, correlated, verdict
from pond import as_csv
from support import ROOT, tables, write

SMALL = "-N 50 -r 2 --seed 1 --engine cpu"
WEIGHTS = [[0, 0.5, 1], [0.25, 0.5, 0.125]]


def weights_read(program, options=""):
    program(f"run --rule-table t {SMALL} --overwrite {options}")
    return pd.read_csv("results/rule_table.csv", index_col=0).to_numpy().tolist()


@pytest.mark.parametrize(
    "text",
    [
        "0,0.5,1\n0.25,0.5,0.125\n",
        "\ufeff0;0,5;1\r\n0,25;0,5;0,125\r\n",
        "# from numpy\n0.0e+00 5.0e-01 1.0e+00\n2.5e-01 5.0e-01 1.25e-01\n",
        ",0,1,2\n0,0,0.5,1\n1,0.25,0.5,0.125\n",
        '"","V1","V2","V3"\n"1",0,0.5,1\n"2",0.25,0.5,0.125\n',
        '"V1" "V2" "V3"\n"1" 0 0.5 1\n"2" 0.25 0.5 0.125\n',
        "a/b,0,0.5,1\n0,0,0.5,1\n1,0.25,0.5,0.125\n",
        "small\t0\t0.5\t1\nlarge\t0.25\t0.5\t0.125\n",
        "Preferences\n\nher,red,green,blue\nred,0,0.5,1\ngreen,0.25,0.5,0.125\n",
        "0,4,8\n2,4,1\n",
    ],
    ids=range(10),
)
def test_a_table_in_any_layout(program, text):
    write("t", text)
    assert weights_read(program) == WEIGHTS


def test_other_shapes_and_a_workbook(program):
    for text, weights in (
        ("V1,V2\n0,0\n0,1\n", [[0, 0], [0, 1]]),
        (",red,green\nred,0,1\ngreen,1,0\n", [[0, 1], [1, 0]]),
        (",any\nlow,0\nhigh,1\n", [[0], [1]]),
        ("0.5\n", [[0.5]]),
        ("0\n1\n", [[0], [1]]),
    ):
        write("t", text)
        assert weights_read(program) == weights
    book = openpyxl.Workbook()
    book.active.append(["notes"])
    sheet = book.create_sheet("mine")
    for row in [[None, "red", "green", "blue"], ["red", *WEIGHTS[0]], ["green", *WEIGHTS[1]]]:
        sheet.append(row)
    book.save("t")
    assert weights_read(program, "--part mine") == WEIGHTS


def test_the_largest_table(program):
    np.savetxt("t", np.eye(1025), "%d", ",")
    assert weights_read(program, "--rule-steps") == np.eye(1025).tolist()


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("0,1\n-1,1\n", "", "line 2: column 1 has the negative weight -1"),
        ("0,1,1\n1,,1\n", "", "line 2: column 2 has no weight"),
        ("0,1,1\n1,1,\n", "", "line 2: column 3 has no weight"),
        (",0.5\n0.2,1\n", "", "line 1: column 1 has no weight"),
        ("NA,0.5,1\n0.2,1,1\n0.5,1,1\n", "", "line 1: column 1 has no weight"),
        ("0,1,x\n1,1,1\n", "", "line 1: column 3 has 'x'"),
        ("0,1\ninf,1\n", "", "line 2: column 1"),
        ("0,1,1\n1,1\n1,1,1\n", "", "line 2: there are 2 cells"),
        ("0,1\n1,1,1\n1,1\n", "", "line 2: there are 3 cells"),
        ("0.5,1\n1,1,1\n1,0.5,1\n", "", "line 1"),
        ("0,0\n0,0\n", "", "all weights are 0"),
        ("1\n" * 1026, "", "limit of 1025"),
        ("1," * 1025 + "1\n", "", "limit of 1025"),
        ("red,green\n", "", "line 1"),
        (",1,0.5,0\n1,0,1,1\n0,1,1,0\n", "", "Turn their order round"),
        ("0,1,2\n0,0,1\n0,1,0\n1,0,0\n", "", "could be labels or weights"),
        (",0,0.6,1\n0.1,1,1,1\n0.9,1,1,1\n", "", "not evenly spaced"),
        (",0.5,1\n0.5,1,1\n1,1,1\n", "", "put one in column 1 too"),
        ("#REF!,0.5\n0.2,1\n", "", "line 1"),
        (",red,green\nred,1,0\ngreen,0,1\nTotal,1,1\n", "", "line 4: a table of weights has no totals"),
        ("0,1\n", "--beta-b 2", "--beta-b has no meaning"),
        ("0,1\n", "--rule product", "two rules"),
        ("0,1\n", "--rule similarity", "two rules"),
    ],
    ids=range(23),
)
def test_a_bad_table_is_refused_before_any_work(program, text, options, cause):
    write("t", text)
    assert cause in program(f"run --rule-table t {options}", status=2)
    assert not Path("results").exists()


@pytest.mark.parametrize(
    "command", ["run --rule table", "run --rule-steps", "fit --rules table", "power --rule table --couples 9"]
)
def test_the_weights_are_needed(program, command):
    assert "--rule-table FILE" in program(command, status=2)


def test_the_product_as_a_table_agrees_with_the_product_rule(program):
    write("t", "0,0\n0,1\n")
    job = "run -N 1000 -b 1,4,30,inf -r 100 --measure none --engine cpu"
    program(f"{job} --seed 1 --rule-table t")
    program(f"{job} --seed 2 -o product")
    table, product = (pd.read_csv(f"{folder}/summary.csv") for folder in ("results", "product"))
    for name in ("pairs", "correlation", "selection_differential", "log10_median_match_time"):
        errors = (table[f"{name}_mean"] - product[f"{name}_mean"]) / np.hypot(
            table[f"{name}_se"], product[f"{name}_se"]
        )
        assert errors.abs().max() < 4.5  # a false alarm once in 10^4


@pytest.mark.parametrize("engine", ["cpu", "reference", "rejection"])
def test_a_threshold_is_never_crossed(program, engine):
    betas = "0,1" if engine == "rejection" else "0,1e-9,1,1e9,inf"
    program(
        f"run --rule-table {ROOT}/examples/rules/threshold.csv --rule-steps -N 200 -b {betas} -g"
        f" 2 -r 3 --save-pairs --engine {engine}"
    )
    lowest = pd.read_csv("results/pairs.csv").groupby("beta")["attractiveness_b"].min()
    assert lowest.iloc[0] < 0.1
    assert lowest.iloc[1:].between(0.4, 0.45).all()


def test_the_table_stays_with_the_results(program):
    write("t", as_csv(WEIGHTS))
    job = f"run --rule-table t {SMALL} -k 2,4 --network power-law -b 1,inf -g 2"
    program(job)
    for shard in (0, 1):
        program(f"{job} --shards 2 --shard {shard} -o parts")
    assert "--rule-steps" in program(f"{job} --rule-steps", status=2)
    write("t", as_csv([[1, 0]]))
    assert "the content of the --rule-table file" in program(job, status=2)
    Path("t").unlink()
    program("merge parts -o merged")
    program("run --from merged -o again --engine cpu")
    assert tables("again") == tables("merged") == tables("results")

    write("results/rule_table.csv", "0,2\n")
    assert "would be replaced" in program("run --rule-table results/rule_table.csv --overwrite", status=2)
    program(f"run {SMALL} --overwrite")
    assert not Path("results/rule_table.csv").exists()


def test_a_table_of_points(program):
    write("t", as_csv(WEIGHTS))
    write("p", "beta,mean_degree\n3,2\ninf,4\n")
    program("run --rule-table t --points p -N 50 --seed 1 -o points")
    program("run --rule-table t -b inf -k 4 -N 50 -r 2 --seed 1 -o plain")
    points, plain = (
        pd.read_csv(f"{folder}/realizations.csv")["correlation"] for folder in ("points", "plain")
    )
    assert points[1] == plain[1]


def test_a_fit_finds_the_table_where_partners_are_unlike(program):
    shutil.copy(ROOT / "examples/rules/opposites.csv", "t")
    census(program, "-N 300 -k 8 -b 2 --rule-table t")[0].to_csv("n", index=False)
    job = "fit --nodes n --simulations 16000 --seed 1 --engine cpu"
    assert "--rule-table tests a rule of your own" in program(f"{job} -o without")
    program(f"{job} --rule-table t")
    assert "\nThe data point to the table rule" in "\n".join(verdict())
    for name in ("rules", "field_rules"):
        assert pd.read_csv(f"fit/{name}.csv")["rule"].tolist() == ["random", "product", "similarity", "table"]
    beta = pd.read_csv("fit/field_estimates.csv", index_col=["rule", "parameter"]).loc["table", "beta"]
    assert beta["lower"] < 2 < beta["upper"]
    write("t", "0,1\n")
    assert "the digest of --rule-table" in program(f"{job} --rule-table t", status=2)

    write("c", as_csv(correlated(0.6)))
    program(
        f"fit --couples c --rule-table {ROOT}/examples/rules/opposites.csv --simulations 16000"
        " --seed 1 -o alike"
    )
    assert pd.read_csv("alike/field_rules.csv")["probability"].iloc[-1] < 0.05


def test_power_takes_the_table_for_the_truth(program):
    said = program(
        f"power --rule-table {ROOT}/examples/rules/opposites.csv -b 3 --couples 100 --simulations"
        " 8000 -r 100 --seed 1"
    )
    assert "The truth is the table rule" in said
    assert pd.read_csv("power/power.csv")["sure_and_right"].item() > 0.8
