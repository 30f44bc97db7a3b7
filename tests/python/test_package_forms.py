"""One study, one network and one rule, in each form that pandas has for them; and warnings."""

import io
import warnings

import numpy as np
import pandas as pd
import pytest

from package import assortsim

SEEDS = pytest.mark.parametrize("seed", range(6))


@SEEDS
def test_a_study(seed):
    rng = np.random.default_rng(seed)
    study = pd.DataFrame({"hers": rng.integers(1, 5, 150), "his": rng.integers(1, 3 + seed % 3, 150)})
    counts = pd.crosstab(study["hers"], study["his"])
    words = ["poor", "fair", "good", "best"]
    graded = study.apply(lambda values: pd.Categorical.from_codes(values - 1, words, ordered=True))
    with_totals = pd.crosstab(study["hers"], study["his"], margins=True)
    forms = [
        {"couples": study},
        {"couples": graded},
        {"couples": study.set_index("hers"), "trait_columns": ["hers", "his"]},
        {"couples": counts},
        {"couples": with_totals},
        {"couples": pd.crosstab(graded["hers"], graded["his"])},
        {"couples": pd.crosstab(graded["hers"].astype(str), graded["his"].astype(str)), "levels": words},
        {"couples": counts.to_numpy(), "couples_format": "counts"},
        {"couples": with_totals.to_numpy(), "couples_format": "counts"},
        {"couples": study.value_counts()},
        {"couples": study.value_counts().reset_index(name="n"), "count_column": "n"},
    ]
    for number, form in enumerate(forms):
        found = assortsim.inspect(**form)
        assert found["couples"] == 150, number
        assert found["correlation"] == pytest.approx(study.corr("spearman").iloc[0, 1], abs=1e-5), number


@SEEDS
def test_a_network(seed):
    rng = np.random.default_rng(seed)
    visits = pd.DataFrame({"female": rng.integers(11, 20, 25), "male": rng.integers(31, 33 + seed, 25)})
    edges = visits.value_counts().reset_index(name="visits").assign(minutes=lambda frame: 3 * frame["visits"])
    forms = [
        visits,
        edges,
        edges.set_index("female")[["male"]],
        edges.set_index(["female", "male"]),
        edges.groupby(["female", "male"]).sum(),
        visits.value_counts(),
        pd.crosstab(visits["female"], visits["male"]),
        edges.pivot_table(index="female", columns="male", values="visits"),
        list(zip(edges["female"], edges["male"], strict=True)),
    ]
    for number, form in enumerate(forms):
        links = assortsim.run(links=form, realizations=1, save_networks=True, progress=False).links
        found = set(zip(links["node_a"].astype(int), links["node_b"].astype(int), strict=True))
        assert found == set(zip(edges["female"], edges["male"], strict=True)), number


def test_a_matrix_whose_rows_have_two_labels_is_no_edge_list():
    rows = pd.MultiIndex.from_product([["north", "south"], ["f1", "f2"]], names=["site", "female"])
    matrix = pd.DataFrame(np.eye(4, 3, dtype=int), rows, ["m1", "m2", "m3"])
    assert assortsim.inspect(matrix)["nodes_b"] == 3


@SEEDS
def test_a_rule(seed, tmp_path):
    rng = np.random.default_rng(seed)
    weights = rng.integers(1, 9, (2 + seed % 3, 2 + seed % 2)) / 8
    labelled = pd.DataFrame(weights, *(np.linspace(0, 1, size) for size in weights.shape))
    worded = labelled.rename(index="a{}".format, columns="b{}".format)
    forms = [weights, weights.tolist(), labelled, worded]
    for frame in (labelled, worded):
        for text in (frame.to_csv(), frame.to_csv(index_label="a/b")):
            forms += [pd.read_csv(io.StringIO(text)), pd.read_csv(io.StringIO(text), index_col=0)]
    for number, form in enumerate(forms):
        assortsim.run(
            rule=form, nodes_per_side=20, realizations=1, out=tmp_path / str(number), progress=False
        )
        kept = pd.read_csv(tmp_path / str(number) / "rule_table.csv", index_col=0)
        assert kept.to_numpy().tolist() == weights.tolist(), number
    for frame in (labelled, worded):
        with pytest.raises(assortsim.InputError, match="a row for each pair"):
            assortsim.run(rule=frame.stack().reset_index(name="weight"), progress=False)


def test_warnings_are_raised_whether_or_not_progress_is_shown(capsys):
    couples = pd.DataFrame({"hers": [*range(20, 40), -999], "his": [n * 7 % 21 for n in range(21)]})
    with pytest.warns(assortsim.AssortsimWarning, match="-999") as raised:
        assortsim.fit(couples, simulations=300, ideal=True, progress=False)
    assert raised[0].filename == __file__
    assert capsys.readouterr().err == ""
    with warnings.catch_warnings():
        warnings.simplefilter("error", assortsim.AssortsimWarning)
        with pytest.raises(assortsim.AssortsimWarning):
            assortsim.fit(couples, simulations=300, ideal=True, progress=False)


def test_the_rows_of_a_point_keep_its_label():
    points = pd.DataFrame({"beta": [0.0, 2.0]}, index=["idle", "choosy"])
    table = assortsim.simulate(points, seed=1, nodes_per_side=50, generations=3, realizations=2)
    assert table.loc["choosy", "beta"].tolist() == [2.0] * 6


def test_names_of_groups_come_back_as_they_were():
    names = ["-north", "_south", "=east"]
    couples = pd.DataFrame({"hers": range(30), "his": [n * 7 % 30 for n in range(30)], "site": names * 10})
    fit = assortsim.fit(couples, group_column="site", simulations=300, ideal=True, progress=False)
    assert fit.ranked["group"].unique().tolist() == names
    assert [text.get_text() for text in fit.plot()["couples"].legends[0].get_texts()] == names
