"""The field fit, from files to verdict. field_fit_test.cpp tests its calibration."""

import json
import shlex
import signal
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from couples import census, correlated, fit_files, verdict
from pond import as_csv
from support import checkpoints, write

QUICK = "--simulations 12000 --seed 1 --engine cpu"
FLAWS = ["reliability", "shared_variance", "detection", "season_share", "roaming", "non_breeders"]


def chances(folder="fit", name="field_rules"):
    return pd.read_csv(f"{folder}/{name}.csv", index_col="rule")["probability"]


def estimates(folder="fit"):
    return pd.read_csv(f"{folder}/field_estimates.csv", index_col=["rule", "parameter"])


def test_hidden_sites_are_not_taken_for_choice(program):
    rng = np.random.default_rng(2)
    write("c", as_csv((0.6 * rng.normal(size=(400, 1)) + 0.8 * rng.normal(size=(400, 2))).tolist()))
    program(f"fit --couples c {QUICK}")
    assert chances(name="rules")["random"] < 0.01
    assert chances()["random"] > 0.1
    assert chances().max() < 0.9
    said = "\n".join(verdict())
    assert "cannot be told apart" in said
    assert "no choice, with a site, year, age or observer" in said
    assert "The ideal fit" in said
    assert "could account for that is a site" in said
    assert "help most to record the unmated too" in said
    assert "Dates of pairing (--order-column) would show" in said

    # The report's figure of sensitivity is a reweighting, and has to foretell a fit with that option.
    table = pd.read_csv("fit/field_sensitivity.csv").query(
        "parameter == 'shared_variance' and rule == 'random'"
    )
    assert table[["least", "most"]].to_numpy().tolist() == [[0, 0], [0, 0.25], [0.25, 0.5]]
    for (least, most), foretold in zip([(0, 0), (0.25, 0.5)], table["probability"].iloc[[0, 2]], strict=True):
        program(f"fit --couples c {QUICK} --shared-variance {least}:{most} -o known --overwrite")
        assert chances("known")["random"] == pytest.approx(foretold, abs=0.02 + 0.3 * foretold)


def test_a_flaw_that_is_given_corrects_the_estimate(program):
    individuals = census(program, "-N 500 -k 4 -b 3")[0]
    unseen = individuals["pair"].isna() & (np.random.default_rng(1).random(len(individuals)) < 0.6)
    individuals[~unseen].to_csv("n", index=False)
    program(f"fit --nodes n {QUICK} --detection 0.4 --season-share 1 --roaming 0 --non-breeders 0")
    ideal = pd.read_csv("fit/estimates.csv", index_col=["rule", "parameter"]).loc["product", "mean_degree"]
    found = estimates().loc["product"]
    assert found.index.tolist() == ["beta", "mean_degree", *FLAWS]
    assert found["lower"]["mean_degree"] < 4 < found["upper"]["mean_degree"] < ideal["lower"]
    assert found.loc["detection", ["lower", "median", "upper"]].tolist() == [0.4] * 3
    draws = pd.read_csv("fit/field_posterior.csv")
    assert draws.columns.tolist() == ["rule", "beta", "mean_degree", *FLAWS]
    assert draws.query("rule == 'product'")["beta"].median() == pytest.approx(
        found["median"]["beta"], rel=0.01
    )
    assert "unmated individuals who went unseen" in " ".join(verdict())


@pytest.mark.parametrize("rule", ["product", "similarity"])
def test_dates_tell_the_rule_where_couples_alone_do_not(program, rule):
    census(program, f"-N 150 -k 8 -b 3 --rule {rule}")
    pairs = pd.read_csv("truth/pairs.csv")
    rng = np.random.default_rng(1)
    days = pd.to_timedelta((pairs["log10_time"].rank() / 5 + rng.normal(0, 4, len(pairs))).round(), unit="D")
    dates = (pd.Timestamp("2020-04-01") + days).where(rng.random(len(pairs)) < 0.9)
    pairs[["attractiveness_a", "attractiveness_b"]].assign(day=dates).to_csv("c", index=False)
    job = f"fit --couples c --trait-columns 1,2 {QUICK}"
    program(f"{job} -o without")
    known = "--seasonal-trend 0 --date-bias 0" if rule == "product" else ""
    said = program(f"{job} --order-column day {known}")
    assert chances("without")[rule] < 0.9 < chances()[rule]
    assert ("laying dates" in said) == (rule == "product")
    assert "Only the dates carry" in said
    assert "help most to record the unmated" in said
    assert fit_files("fit")["rules.csv"] == fit_files("without")["rules.csv"]
    assert "the digest of the dates" in program(job, status=2)


@pytest.mark.parametrize(
    "couples", [correlated(-0.4), [(n, n) for n in range(300)]], ids=["unlike", "the same"]
)
def test_where_no_rule_fits_nothing_is_ranked(program, couples):
    write("c", as_csv(couples))
    said = program(f"fit --couples c {QUICK}")
    assert verdict()[1].startswith("No rule fits")
    assert json.loads(Path("fit/fit.json").read_text())["no_rule_fits"] is True
    assert "Probabilities" not in said
    assert "beta =" not in said
    assert chances().isna().all()
    assert estimates()[["median", "lower", "upper"]].isna().all(axis=None)
    assert pd.read_csv("fit/field_posterior.csv").empty
    assert (pd.read_csv("fit/field_rules.csv")["goodness_of_fit"] < 0.01).all()
    # The fresh simulations can fail, and here they do.
    fresh, own = (
        pd.read_csv(f"fit/field_{name}.csv")[["study_close", "study_far"]]
        for name in ("predictive", "observed")
    )
    assert ((fresh >= own.iloc[0]).mean() < 0.05).any()


@pytest.mark.parametrize(
    "couples",
    [[(1, 1), (2, 3), (3, 2)], [(n % 2, n // 2 % 2) for n in range(40)], [(1, 0)] * 30 + [(0, 1)]],
    ids=range(3),
)
def test_data_that_say_little_get_no_sure_answer(program, couples):
    write("c", as_csv(couples))
    program("fit --couples c --simulations 3000 --seed 1")
    assert not chances().max() > 0.7


def test_a_flaw_that_such_data_cannot_have_is_named(program):
    write("c", as_csv(correlated(0.2, 20)))
    assert "--detection is not used" in program("fit --couples c --detection 0.5 --simulations 300")
    assert "detection" not in pd.read_csv("fit/field_posterior.csv")


def test_it_is_resumed_within_its_own_simulations(program):
    write("c", as_csv(correlated(0.4, 100)))
    job = f"fit --couples c {QUICK}"
    program(f"{job} -o whole --threads 3")
    process = program.start_and_pause(f"{job} --checkpoint-seconds 0 --threads 1", after="checkpoints/field")
    process.send_signal(signal.SIGKILL)
    process.communicate()
    assert "computed before" in program(job)
    assert fit_files("fit") == fit_files("whole")
    assert "--reliability is 0.4:1 there" in program(f"{job} --reliability 0.8", status=2)

    kept = checkpoints("fit")
    program(f"{job} --ideal")
    assert fit_files("fit") == fit_files("whole")
    assert verdict("fit") == verdict("whole")
    assert checkpoints("fit") == kept
    program(f"{job} --reliability 0.8", status=2)
    program(f"{job} --reliability 0.8 --overwrite")
    assert fit_files("fit")["field_rules.csv"] != fit_files("whole")["field_rules.csv"]


def test_the_recorded_command_repeats_it(program):
    write("my 'couples'", as_csv([("his size", "hers"), *correlated(0.3, 30), (-999, 1)]))
    program(
        """fit --couples "my 'couples'" --trait-columns "his size,hers" --missing-values=-999"""
        " --roaming 0:0.2 --separate-selectivity --simulations 600 --threads 1"
    )
    record = json.loads(Path("fit/fit.json").read_text())
    assert "roaming (uniform from 0 to 0.2)" in record["methods"]
    assert f"seed {record['seed']}" in record["methods"]
    program(shlex.join(shlex.split(record["command"])[1:]) + " -o again")
    assert fit_files("again") == fit_files("fit")


def test_the_reference_engine_agrees(program):
    census(program, "-N 80 -k 4 -b 2")[0].to_csv("n", index=False)
    job = "fit --nodes n --simulations 30000 --seed 1 --prior-degree 1:8"
    program(f"{job} --engine cpu")
    program(f"{job} --engine reference -o slow")
    assert fit_files("fit")["field_predictive.csv"] != fit_files("slow")["field_predictive.csv"]
    assert (chances() - chances("slow")).abs().max() < 0.15
    for parameter in ("beta", "mean_degree"):
        fast, slow = (np.log(estimates(folder).loc["product", parameter]) for folder in ("fit", "slow"))
        # They have other simulations, so they differ by a small part of what the data leave open.
        assert abs(fast["median"] - slow["median"]) < 0.15 * (fast["upper"] - fast["lower"])
