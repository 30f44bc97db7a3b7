"""`assortsim power`."""

import json
import shlex
import signal
from pathlib import Path

import pandas as pd
import pytest

QUICK = "--simulations 6000 -r 200 --seed 1 --engine cpu"


def table(folder="power"):
    return pd.read_csv(f"{folder}/power.csv", index_col=["design", "size", "with_order"])


def test_more_data_give_surer_and_narrower_answers(program):
    said = program(
        "power --rule product -b 4 -k 6 --couples 20,150 --census 150 --with-order"
        f" --reliability 0.9 --roaming 0 --seasonal-trend 0 --date-bias 0 --non-breeders 0 {QUICK}"
    )
    assert (
        "The fits know that the reliability of the trait is 0.9, roaming is 0, the seasonal trend is 0"
        in said
    )
    found = table()
    assert found.columns.tolist() == ["sure_and_right", "sure_and_wrong", "beta_width", "degree_width"]
    assert len(found) == 6
    right = found["sure_and_right"]
    assert right["couples", 20, False] < 0.1
    assert right["couples", 150, False] + 0.3 < min(right["couples", 150, True], right["census", 150, False])
    assert right["census", 150, True] > 0.8
    assert found["sure_and_wrong"].max() < 0.05
    assert found["degree_width"]["census", 150, False] < found["degree_width"]["couples", 150, False] / 1.5
    assert found["beta_width"]["couples", 150, True] < found["beta_width"]["couples", 20, False] / 2


def test_a_truth_outside_the_prior_can_be_sure_and_wrong(program):
    program(f"power -b 0.01 --prior-beta 5:20 --prior-degree 5:20 --couples 200 --shared-variance 0 {QUICK}")
    assert table()["sure_and_wrong"].item() > 0.8


def test_random_couples_have_no_widths(program):
    program(f"power --rule random --couples 30 --census 30 {QUICK}")
    assert table()["beta_width"].isna().all()
    assert table()["degree_width"].isna().tolist() == [True, False]


def test_studies_are_kept_and_more_can_be_added(program):
    job = "power -b 2 --simulations 600 -r 30"
    program(f"{job} --couples 30")
    assert "30 couples: computed before" in program(f"{job} --couples 30,10 --threads 1")
    command = json.loads(Path("power/power.json").read_text())["command"]
    program(shlex.join(shlex.split(command)[1:]) + " -o again")
    assert Path("again/power.csv").read_bytes() == Path("power/power.csv").read_bytes()
    assert "--beta is 2 there" in program("power -b 3 --simulations 600 -r 30 --couples 30", status=2)
    assert len(table()) == 2


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("-b 2", "no study to compare"),
        ("--couples 2", "--couples 2 is out of range"),
        ("--couples pairs.csv", "--couples"),
        ("--census 50 -b inf", "--beta inf is out of range"),
        ("--census 50 --rule random -b 2", "no selectivity"),
        ("--census 50 --rule best", "product, similarity"),
        ("--census 50 --rules similarity", "not among those"),
        ("--couples 50 --detection 0.5", "only a census"),
        ("--couples 50 --order-reliability 0.5", "--with-order"),
        ("--couples 50 --date-bias 0.2", "--with-order"),
        ("--couples 50 --non-breeders 0.2", "--census"),
        ("--couples 50 --reliability 2", "out of range"),
    ],
)
def test_bad_options_are_refused_before_any_work(program, options, cause):
    assert cause in program(f"power {options}", status=2)
    assert not Path("power").exists()


def test_a_known_network_is_read_with_the_options_that_the_command_has(program):
    Path("links").write_text(
        "f,m,seen\n" + "".join(f"f{a},m{b},{(a + b) % 3}\n" for a in range(9) for b in range(9))
    )
    Path("nodes").write_text(
        "id,sex,attractiveness\n" + "".join(f"{sex}{n},{sex},{50 + n}\n" for sex in "fm" for n in range(9))
    )
    said = program("power --links links --nodes nodes --count-column seen --census 9 --simulations 300 -r 20")
    assert "attractiveness is not used" in said


def test_thousands_of_studies_begin_at_once_and_can_be_stopped(program):
    process = program.start_and_pause("power --couples 3:5000:1 --engine cpu", after="power.json")
    process.send_signal(signal.SIGTERM)
    process.send_signal(signal.SIGCONT)
    assert "stopped" in process.communicate()[1]
    assert "3:5000:1" in json.loads(Path("power/power.json").read_text())["command"]
