"""What a verdict says, above all where no one chooses and the data look as if they did."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from couples import census, correlated
from pond import as_csv
from support import write

QUICK = "--simulations 15000 --seed 1 --engine cpu"
RULED_OUT = "--seasonal-trend 0 --date-bias 0 --non-breeders 0"


def record():
    return json.loads(Path("fit/fit.json").read_text())


def chance_of(rule):
    return pd.read_csv("fit/field_rules.csv", index_col="rule")["probability"][rule]


def write_without_choice(order_of, mated, with_unmated):
    """Each sex of 300 queues by `order_of` its sizes, and the first take whoever is beside them."""
    rng = np.random.default_rng(3)
    days = np.round(np.arange(mated) / 10 + rng.normal(0, 4, mated))
    rows = [("pair", "sex", "attractiveness", "day")]
    for sex in "FM":
        sizes = rng.normal(size=300)
        sizes = sizes[np.argsort(order_of(sizes, rng.normal(size=300)), kind="stable")]
        rows += [(n, sex, sizes[n], days[n]) for n in range(mated)]
        rows += [("", sex, size, "") for size in sizes[mated:] if with_unmated]
    write("n", as_csv(rows))


def test_the_large_arriving_first_is_not_taken_for_choice(program):
    write_without_choice(lambda sizes, noise: 1.5 * noise - sizes, 300, with_unmated=False)
    job = f"fit --nodes n --order-column day {QUICK} --overwrite"
    program(job)
    assert chance_of("product") < 0.7
    shown, dates, rule, accounts, advice = record()["verdict_parts"]["lead"]
    assert shown.startswith("Partners are alike: 300 couples")
    assert "95% interval" in shown
    assert dates.startswith("The large pair sooner:")
    assert "Probabilities: no choice" in rule
    assert "no choice, with large individuals who arrive or mature first" in accounts
    assert "census" in advice
    assert "age classes" in advice

    program(f"{job} {RULED_OUT}")
    assert chance_of("product") > 0.9
    grounds = record()["verdict_parts"]["lead"][3]
    assert grounds.startswith("That rests on this: the large pair sooner.")
    assert "does not allow for the seasonal trend or the bias of the dates" in grounds
    assert "Only the dates carry this verdict" in grounds
    assert "length of the season" not in " ".join(record()["verdict"])


def test_small_immatures_are_not_taken_for_the_rejected(program):
    write_without_choice(lambda sizes, noise: (sizes + 0.7 * noise < -1).astype(int), 220, with_unmated=True)
    said = program(f"fit --nodes n {QUICK}")
    assert chance_of("product") < 0.8
    assert "The mated are larger:" in said
    assert "small immatures among the unmated" in said
    assert "(--non-breeders)" in said


def test_where_one_sex_is_selected_the_option_and_its_trap_are_named(program):
    census(program, "-N 300 -k 5 -b 0 --beta-b 6")[0].to_csv("n", index=False)
    program(f"fit --nodes n {QUICK}")
    lead = " ".join(record()["verdict_parts"]["lead"])
    assert "clearly so in one sex" in lead
    assert "--separate-selectivity would let the product rule have that, but immatures" in lead


def test_what_is_not_estimated_has_no_number(program):
    write("c", as_csv(correlated(0.1, 40)))
    said = program(f"fit --couples c {QUICK}")
    assert "k, so" in said
    assert "not estimated" in said
    assert "k =" not in said


@pytest.mark.parametrize("kind", ["", "--ideal"])
def test_few_simulations_reject_no_rule(program, kind):
    write("c", as_csv(correlated(-0.8)))
    said = program(f"fit --couples c --simulations 300 --seed 1 {kind}")
    assert not record()["no_rule_fits"]
    assert "No rule fits" not in said
    assert "point to" not in said
    assert "Raise --simulations" in said


def test_the_methods_name_the_trait_and_the_groups(program):
    individuals = census(program, "-N 40 -k 9")[0].dropna().rename(columns={"attractiveness": "wing"})
    individuals.assign(site=(individuals["pair"] % 2).map({0: "Fen", 1: "Moor"})).to_csv("n", index=False)
    program("fit --nodes n --attractiveness-column wing --group-column site --simulations 300")
    assert all(f"'{name}'" in record()["methods"] for name in ("wing", "site", "Fen", "Moor"))
