"""`assortsim fit`, from files to verdict, mostly with the ideal fit alone."""

import random
import signal
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from couples import census, correlated, fit_files, verdict
from pond import as_csv
from support import ROOT, write

QUICK = "--ideal --simulations 9000 --seed 1"
PENGUINS = (
    f"fit --nodes {ROOT}/examples/penguins.csv --pair-column nest --attractiveness-column body_mass_g {QUICK}"
)


def results(folder="fit"):
    rules = pd.read_csv(f"{folder}/rules.csv", index_col="rule")
    estimates = pd.read_csv(f"{folder}/estimates.csv", index_col=["rule", "parameter"])
    assert rules["probability"].sum() == pytest.approx(1)
    assert np.isfinite(rules).all(axis=None)
    assert np.isfinite(estimates).all(axis=None)
    assert ((estimates["lower"] <= estimates["median"]) & (estimates["median"] <= estimates["upper"])).all()
    return rules, estimates


def test_penguins_are_assorted_only_when_species_are_pooled(program):
    said = program(f"{PENGUINS} -o pooled")
    assert "9 couples lack" in said
    assert "163 couples, with a rank correlation of 0.68" in said
    assert "--group-column" in said
    assert results("pooled")[0]["probability"]["random"] < 0.005
    # Even where a rule does not fit, its estimate has to come near the correlation.
    assert pd.read_csv("pooled/nearest.csv").query("rule == 'product'")["rank_product_11"].mean() > 0.55
    assert "163 couples in 3 groups" in program(f"{PENGUINS} --group-column species")
    assert results()[0]["probability"].idxmax() == "random"
    assert "one partner each" in verdict()[-1]


@pytest.mark.parametrize("rule", ["product", "similarity"])
def test_a_census_gives_the_rule_and_its_parameters(program, rule):
    individuals, links = census(program, f"-N 400 --sex-ratio 0.45 -k 4 -b 3 --rule {rule}")
    individuals.to_csv("n", index=False)
    links.to_csv("l", index=False)
    assert "unmated" in program(f"fit --nodes n {QUICK}")
    rules, estimates = results()
    assert rules["probability"][rule] > 0.95
    assert estimates["lower"][rule]["beta"] < 3 < estimates["upper"][rule]["beta"]
    assert estimates["median"][rule]["mean_degree"] == pytest.approx(4, rel=0.2)
    assert "known network" in program(f"fit --nodes n --links l {QUICK} -o known")
    assert results("known")[1]["median"][rule].to_dict() == {"beta": pytest.approx(3, rel=0.6)}
    assert "beta and k trade off" in program(f"fit --nodes n --pairs-only {QUICK} -o alone")
    assert "Recording the unmated" in " ".join(verdict("alone"))
    individuals.dropna().to_csv("mated", index=False)
    assert "known network" in program(f"fit --nodes mated --links l {QUICK} -o mated_known")
    program(f"fit --nodes n --pairs-only --links l {QUICK} -o ignored")
    for folder in ("mated_known", "ignored"):
        assert results(folder)[0]["probability"][rule] > 0.2
        assert results(folder)[1]["lower"][rule]["beta"] > 0.7


def test_each_side_has_its_own_selectivity(program):
    census(program, "-N 600 -k 3 -b 4 --beta-b 0.2")[0].to_csv("n", index=False)
    assert "selectivity of 'sex = F', beta" in program(f"fit --nodes n --separate-selectivity {QUICK}")
    product = results()[1].loc["product"]
    assert product["upper"]["beta_b"] < 1.5 < product["lower"]["beta"]
    assert pd.read_csv("fit/posterior.csv").columns.tolist() == ["rule", "beta", "mean_degree", "beta_b"]


def test_only_ranks_and_not_the_layout_count(program):
    rng = random.Random(1)
    couples = [(x, x + rng.gauss(0, 0.5)) for x in (rng.random() for _ in range(40))]
    write("plain", as_csv(couples))
    write(
        "wide",
        as_csv([("n", "his", "hers"), *((n, 10**b, a) for n, (a, b) in enumerate(couples)), (99, "NA", 1)]),
    )
    write(
        "long",
        as_csv(
            [
                ("sex", "pair", "attractiveness"),
                *(row for n, (a, b) in enumerate(couples) for row in (("m", n, b), ("f", n, a))),
            ]
        ),
    )
    program(f"fit --couples plain {QUICK} -o a")
    assert "1 couples lack" in program(f"fit --couples wide --trait-columns hers,his {QUICK} -o b")
    program(f"fit --nodes long {QUICK} -o c")
    for name in ("rules.csv", "estimates.csv", "posterior.csv", "simulations.csv"):
        assert fit_files("a", 8)[name] == fit_files("b", 8)[name] == fit_files("c", 8)[name]


@pytest.mark.parametrize(
    ("couples", "first", "says"),
    [
        (correlated(-0.3), "No rule fits", "unlike each other"),
        ([(n, -n) for n in range(50)], "No rule fits", "unlike each other"),
        ([(n, n) for n in range(300)], "No rule fits", "nothing is estimated"),
        ([(1, 1), (2, 3), (3, 2)], "The data cannot tell", "barely narrow"),
        ([(n % 2, n // 2 % 2) for n in range(40)], "The data", "40 couples"),
        ([(1e300, 0)] * 30 + [(-1e300, 1e-300)], "", "31 couples"),
    ],
    ids=range(6),
)
def test_odd_data_get_an_honest_answer(program, couples, first, says):
    write("c", as_csv(couples))
    assert says in program(f"fit --couples c {QUICK}")
    assert verdict()[1].startswith(first)
    assert ("Probabilities" in " ".join(verdict())) == (not verdict()[1].startswith("No rule fits"))
    results()


def test_couples_that_repeat_are_pointed_out(program):
    rows = [
        (f"f{n}", round(a, 1), round(b, 1), child)
        for n, (a, b) in enumerate(correlated(0.2, 80))
        for child in range(1 + n % 4)
    ]
    write("c", as_csv([("family", "mother", "father", "child"), *rows]))
    job = "fit --couples c --trait-columns mother,father --simulations 300"
    assert "--pair-column 'family'" in program(job)
    said = program(f"{job} --pair-column family --overwrite")
    assert "80 couples" in said
    assert "seem to repeat" not in said
    write("c", as_csv(sorted((n % 5, n % 5 + n % 3) for n in range(200))))
    assert "seem to repeat" not in program("fit --couples c --simulations 300 --overwrite")


BIRDS = "id,sex,attractiveness,pair\n" + "".join(
    f"f{n},F,{n},p{n}\nm{n},M,{n * 7 % 5},p{n}\n" for n in range(5)
)


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (BIRDS + "x,F,1,q\ny,F,2,q\n", "--nodes t", "line 13: both members of the pair 'q' have sex = F"),
        (BIRDS + "x,M,1,p1\n", "--nodes t", "line 12: the pair 'p1' has a third member, after lines 4 and 5"),
        (BIRDS + "x,M,tall,\n", "--nodes t", "line 12: the trait 'tall'"),
        (BIRDS.replace("pair", "nest"), "--nodes t", "--pair-column"),
        (BIRDS, "--nodes t --group-column pair", "used for something else"),
        (BIRDS, "--nodes t --links l", "line 4: 'f1' and 'm1' are a couple, and have no link"),
        (BIRDS, "--nodes t --links l --prior-degree 1:3", "not estimated"),
        (BIRDS, "--nodes t --couples t", "either"),
        (BIRDS, "--nodes t --prior-beta 3:1", "smaller number first"),
        (BIRDS, "--nodes t --prior-beta 0:1", "out of range"),
        (BIRDS, "--nodes t --reliability 80", "--reliability 80 is out of range"),
        (BIRDS, "--nodes t --reliability 0.9:0.5", "smaller number first"),
        (BIRDS, "--nodes t --season-share 0:1:2", "not of the form"),
        (BIRDS, "--nodes t --roaming 0.2 --ideal", "which --ideal leaves out"),
        (BIRDS, "--nodes t --order-reliability 0.5", "--order-column"),
        (BIRDS, "--nodes t --simulations 5", "from 300"),
        (BIRDS, "--nodes t --group-colum x", "did you mean 'group-column'"),
        (BIRDS, "--couples t", "--trait-columns"),
        ("1,1\n2,2\n", "--couples t", "at least 3"),
        ("1,1\n2,1\n3,1\n", "--couples t", "does not vary"),
        ("n,a,b\n1,1,1\n1,2,1\n", "--couples t --pair-column n", "line 3: the couple '1' has other traits"),
    ],
    ids=range(21),
)
def test_bad_data_are_refused_before_any_work(program, text, options, cause):
    write("t", text)
    write("l", "female,male\nf0,m0\nf1,m0\n")
    assert cause in program(f"fit {options}", status=2)
    assert not Path("fit").exists()


def test_a_fit_is_resumed_and_extended_to_the_same_files(program):
    write("c", as_csv(correlated(0.4, 100)))
    job = "fit --couples c --simulations 30000 --engine cpu"
    process = program.start_and_pause(f"{job} --seed 1 --checkpoint-seconds 0 --threads 1", after=".ckpt")
    process.send_signal(signal.SIGKILL)
    process.communicate()
    assert "resuming" in program(job)
    program("fit --couples c --simulations 3000 --seed 1 -o grown")
    assert "3000 realizations were committed" in program(f"{job} -o grown --threads 3")
    assert fit_files("grown") == fit_files("fit")
    assert "--prior-beta is 0.1:20 there" in program(f"{job} --prior-beta 1:5", status=2)
    write("c", as_csv(correlated(0.5, 100)))
    assert "the data" in program(job, status=2)
    assert fit_files("grown") == fit_files("fit")


def test_the_reference_engine_agrees(program):
    write("c", as_csv(correlated(0.6, 30)))
    program(f"fit --couples c {QUICK}")
    program(f"fit --couples c {QUICK} --engine reference -o slow")
    fast, slow = (
        pd.read_csv(f"{folder}/simulations.csv").select_dtypes(float).iloc[:, 2:]
        for folder in ("fit", "slow")
    )
    # The two share their draws from the prior. Five standard errors: a false alarm once in 10^5.
    assert ((fast - slow).mean().abs() < 5 * (fast - slow).sem()).all()


@pytest.mark.parametrize("rules", ["similarity", "similarity,product"])
def test_any_rules_can_be_compared(program, rules):
    census(program, "-N 150 -k 10 -b 8 --rule similarity")[0].to_csv("n", index=False)
    job = "fit --nodes n --simulations 9000 --seed 1 --engine cpu --shared-variance 0"
    assert "point to the similarity rule" in program(f"{job} --rules {rules}")
    assert pd.read_csv("fit/rules.csv")["rule"].tolist() == ["random", *rules.split(",")]
    assert pd.read_csv("fit/field_rules.csv")["rule"].tolist() == ["random", *rules.split(",")]
    assert f"--rules is {rules} there" in program(job, status=2)
    assert "none twice" in program(f"{job} --rules product,product", status=2)
