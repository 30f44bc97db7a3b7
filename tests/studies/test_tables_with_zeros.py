"""A rule table that lets few pair still needs as many couples in each simulation as the data have."""

import json
from pathlib import Path

import pandas as pd
import pytest

from couples import correlated
from pond import as_csv
from support import write

QUICK = "--rule-table t --simulations 4000 --seed 1 --engine cpu"


def write_table(size, cell=-1):
    weights = [0] * size**2
    weights[cell] = 1
    write("t", as_csv(weights[row * size : (row + 1) * size] for row in range(size)))


@pytest.mark.parametrize("cell", [0, -1], ids=["the small, who roam least", "the large"])
def test_couples_from_one_cell_look_like_no_choice(program, cell):
    write_table(5, cell)
    write("c", as_csv(correlated(0, 40)))
    program(f"fit --couples c {QUICK}")
    for name in ("rules", "field_rules"):
        chances = pd.read_csv(f"fit/{name}.csv", index_col="rule")["probability"]
        assert chances["table"] == pytest.approx(chances["random"], abs=0.15)
        assert chances["table"] > 0.15


def test_power_promises_nothing_for_them(program):
    write_table(5)
    program(f"power --couples 60 -r 100 {QUICK}")
    assert pd.read_csv("power/power.csv")["sure_and_right"].item() == 0


def test_a_table_under_which_next_to_none_pair_is_refused(program):
    write_table(200)
    write("c", as_csv(correlated(0, 40)))
    for job in ("fit --couples c", "power --couples 40"):
        assert "so many zeros" in program(f"{job} {QUICK} -o out", status=2)
        assert not Path("out").exists()


def test_on_a_known_network_it_is_refused(program):
    write_table(5)
    write(
        "l",
        as_csv(
            [("female", "male"), *((f"f{n}", f"m{(n + step) % 90}") for n in range(90) for step in range(4))]
        ),
    )
    assert "couples form on the network" in program(f"power --links l --couples 50 {QUICK}", status=2)


def test_a_fit_whose_populations_were_too_small_does_not_go_on(program):
    write_table(5)
    write("c", as_csv(correlated(0, 10)))
    job = "fit --couples c --rule-table t --simulations 400"
    program(job)
    record = json.loads(Path("fit/fit.json").read_text())
    del record["identity"]["the size of the populations"]
    write("fit/fit.json", json.dumps(record))
    assert "formed too few couples" in program(job, status=2)
