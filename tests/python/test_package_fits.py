"""Fits and planned studies in Python, and their reports."""

import html
import importlib
import shlex
from pathlib import Path

import pandas as pd
import pytest

from couples import correlated, fit_files
from package import assortsim
from support import DATA, ROOT

plot_folder = importlib.import_module("assortsim.plots.cli").plot_folder
QUICK = {"simulations": 900, "seed": 1, "progress": False}


def report_of(folder):
    return plot_folder(Path(folder), Path("drawn")).read_text()


def test_fit_takes_frames_and_draws_its_report(program):
    penguins = ROOT / "examples/penguins.csv"
    program(
        f"fit --nodes {penguins} --pair-column nest --attractiveness-column body_mass_g"
        " --group-column species --simulations 900 --seed 1 --reliability 0.7:0.9 --roaming 0"
    )
    options = {"group_column": "species", "reliability": (0.7, 0.9), "roaming": 0, **QUICK}
    found = assortsim.fit(
        nodes=pd.read_csv(penguins), pair_column="nest", attractiveness_column="body_mass_g", **options
    )
    assert found.estimates.equals(assortsim.load_fit("fit").estimates)
    assert found.field_estimates.equals(assortsim.load_fit("fit").field_estimates)
    assert list(found.plot()) == [
        "rules",
        "couples",
        "posterior",
        "flaws",
        "sensitivity",
        "predictive",
        "calibration",
    ]
    report = report_of("fit")
    opening = report.partition("<h2>")[0]
    assert opening.count("<img") == 1
    assert 3 <= opening.count("<p>") <= 5
    assert opening.index("<img") < opening.index(html.escape(found.verdict.splitlines()[0]))
    assert report.count("<img") == 7
    assert (
        report.rindex("<img")
        < report.index("We compared pairing with no choice")
        < report.index("<pre>assortsim fit")
    )
    assert (
        "4 couples" in assortsim.fit(pd.DataFrame([(1, 2), (2, 1), (3, 4), (4, 3)]), simulations=300).verdict
    )


def test_the_command_repeats_a_fit_of_a_frame(program):
    found = assortsim.fit(pd.DataFrame(correlated(0.3, 30)), out="fit", **QUICK)
    program(shlex.join(shlex.split(found.record["command"])[1:]) + " -o again")
    assert fit_files("again") == fit_files("fit")


def test_a_report_ranks_nothing_where_no_rule_fits(program):
    found = assortsim.fit(pd.DataFrame(correlated(-0.6)), out="fit", **QUICK | {"simulations": 1800})
    assert list(found.plot()) == ["couples", "predictive", "calibration"]
    assert "<th>probability</th>" not in report_of("fit")
    assert "<th>median</th>" not in report_of("fit") + found._repr_html_()


def test_ideal_fits_and_those_of_the_second_release_open(program):
    ideal = assortsim.fit(pd.DataFrame(correlated(0.3, 30)), ideal=True, **QUICK)
    for found in (ideal, assortsim.load_fit(DATA / "format-1-fit")):
        assert found.field_rules is None
        assert list(found.plot()) == ["rules", "couples", "posterior", "predictive", "calibration"]
    assert "<th>probability</th>" in report_of(DATA / "format-1-fit")


def test_a_field_fit_and_a_plan_of_the_third_release_open(program):
    assert "We compared random mating" in report_of(DATA / "format-1-field/fit")
    assert "The truth is the product rule" in report_of(DATA / "format-1-field/power")


def test_many_groups_have_a_legend_and_warnings_stand_apart(program):
    couples = pd.DataFrame(correlated(0.3, 90)).add_prefix("t").assign(g=[f"$g{n % 20}" for n in range(90)])
    found = assortsim.fit(couples, group_column="g", **QUICK)
    names = [text.get_text() for text in found.plot()["couples"].legends[0].get_texts()]
    assert names == [*(f"$g{n}" for n in range(13)), "7 smaller groups"]
    assortsim.fit(couples[["t0", "t1"]], out="fit", **QUICK)
    assert "If these data pool" in report_of("fit").partition("<aside>")[2].partition("</aside>")[0]


def test_describe_gives_the_commands_numbers_and_a_forest_plot(program):
    penguins, traits = ROOT / "examples/penguins.csv", ["body_mass_g", "flipper_length_mm"]
    program(
        f"describe --nodes {penguins} --pair-column nest --attractiveness-column {','.join(traits)}"
        " --group-column species --seed 1"
    )
    found = assortsim.describe(
        nodes=pd.read_csv(penguins),
        pair_column="nest",
        attractiveness_column=traits,
        group_column="species",
        seed=1,
    )
    assert found.statistics.equals(assortsim.load_description("describe").statistics)
    drawn = {
        line.get_xdata()[0] for line in found.plot()["forest"].axes[0].lines if len(line.get_xdata()) == 1
    }
    assert drawn == set(found.statistics.query("statistic != 'groups_differ'")["estimate"])
    assert "spearman_pooled" in report_of("describe")

    grades = pd.Categorical(["low", "high", "mid"] * 4, ["low", "mid", "high"], ordered=True)
    couples = pd.DataFrame({"a": grades, "b": grades, "c": range(12), "d": range(12, 0, -1)})
    both = assortsim.describe(couples, trait_columns=[("a", "b"), ("c", "d")], progress=False)
    assert both.statistics["estimate"].tolist() == pytest.approx([1, 1, -1, -1])


def test_power_gives_the_commands_numbers_and_a_figure(program):
    program(
        "power --rule similarity -b 3 --couples 20 --census 20,40 --with-order --simulations 900"
        " -r 40 --seed 1"
    )
    found = assortsim.power(
        rule="similarity", beta=3, couples=20, census=[20, 40], with_order=True, realizations=40, **QUICK
    )
    assert found.table.equals(assortsim.load_power("power").table)
    assert found.table["with_order"].tolist() == [False, True] * 3
    bars = found.plot()["power"].axes[0].containers[0]
    assert [bar.get_width() for bar in bars] == found.table["sure_and_right"].tolist()
    assert "The truth is the similarity rule" in report_of("power")
