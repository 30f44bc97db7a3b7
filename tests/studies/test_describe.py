"""`assortsim describe`, against R and against data in which no one chooses."""

import io
import json
import shlex
import shutil
import subprocess
from itertools import permutations
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from pond import as_csv
from support import ROOT, write

PENGUINS = f"describe --nodes {ROOT}/examples/penguins.csv --pair-column nest --seed 1"
ENDS = ["estimate", "lower", "upper"]


def statistics(folder="describe"):
    table = pd.read_csv(f"{folder}/statistics.csv", dtype={"group": str}).fillna({"group": ""})
    return table.set_index(["trait", "group", "statistic"]).sort_index()


def write_sites(sizes=(60, 35, 20)):
    """A census with dates, ties and gaps, at sites that differ."""
    rng = np.random.default_rng(1)
    rows = [("site", "pair", "sex", "mass", "day")]
    for site, size in enumerate(sizes):
        for pair in range(size):
            common = rng.normal() * site / 2
            day = round(10 * site - 2 * common + 3 * rng.normal()) if pair % 7 else ""
            rows += [
                (site, f"{site}-{pair}", sex, round(site + common + rng.normal(), 1), day) for sex in "FM"
            ]
        rows += [(site, "", "FMM"[n % 3], round(site - 0.5 + rng.normal(), 1), "") for n in range(size // 2)]
    write("sites.csv", as_csv(rows))


IN_R = """
all <- read.csv("sites.csv"); all$site <- factor(all$site)
mated <- all[all$pair != "", ]
d <- merge(mated[mated$sex == "F", ], mated[mated$sex == "M", c("pair", "mass")], by = "pair")
say <- function(group, name, ...) cat(group, name, format(c(...), digits = 15), "\\n")
test <- function(group, name, x, y, ...)
  with(cor.test(x, y, ...), say(group, name, estimate, conf.int, p.value))
test("all", "pearson_pooled", d$mass.x, d$mass.y)
test("all", "spearman_pooled", rank(d$mass.x), rank(d$mass.y))
for (name in levels(d$site)) with(d[d$site == name, ], {
  test(name, "pearson", mass.x, mass.y)
  test(name, "spearman", rank(mass.x), rank(mass.y))
  test(name, "date_correlation_b", rank(mass.y[!is.na(day)]), rank(day[!is.na(day)]))
})
slope <- function(model) summary(model)$coefficients[2, ]
r <- cor(resid(lm(mass.x ~ site, d)), resid(lm(mass.y ~ site, d)))
reach <- qnorm(0.975) / sqrt(nrow(d) - 5)
say("all", "pearson", tanh(atanh(r) + c(0, -reach, reach)), slope(lm(mass.x ~ mass.y + site, d))[4])
males <- all[all$sex == "M", ]
gain <- slope(lm(mass ~ (pair != "") + site, males))
say("all", "mated_advantage_b", gain[1] / sigma(lm(mass ~ site, males)), NA, NA, gain[4])
z <- atanh(sapply(split(d, d$site), function(one) cor(one$mass.x, one$mass.y))); w <- c(table(d$site)) - 3
q <- sum(w * (z - weighted.mean(z, w))^2)
say("all", "groups_differ", q, NA, NA, pchisq(q, 2, lower.tail = FALSE))
"""


@pytest.mark.skipif(not shutil.which("Rscript"), reason="needs R")
def test_it_agrees_with_r(program):
    write_sites()
    columns = "--attractiveness-column mass --group-column site --order-column day"
    program(f"describe --nodes sites.csv {columns} --seed 1")
    write("check.R", IN_R)
    said = subprocess.run(["Rscript", "check.R"], capture_output=True, text=True, check=True).stdout
    expected = pd.read_csv(io.StringIO(said), sep=r"\s+", names=["group", "statistic", *ENDS, "p"])
    assert len(expected) == 14
    for _, row in expected.iterrows():
        found = statistics().loc["mass", row["group"].removeprefix("all"), row["statistic"]]
        known = row[ENDS].dropna()
        assert found[known.index].tolist() == pytest.approx(known.tolist(), abs=1e-9), row
        # R's p is from the t distribution, which permutations of normal data come near.
        assert found["p"] == pytest.approx(
            row["p"], abs=1e-6 if row["statistic"] == "groups_differ" else 0.025
        )


def test_p_is_that_of_all_permutations_within_groups(program):
    groups = {"x": [(1, 2), (2, 1), (3, 5), (5, 5)], "y": [(11, 20), (12, 23), (12, 21)]}
    write("c", as_csv([("g", "a", "b"), *((name, *row) for name, rows in groups.items() for row in rows)]))
    program("describe --couples c --trait-columns a,b --group-column g --permutations 200000 --seed 1")
    sums = [
        np.array([(a - a.mean()) @ order for order in permutations(b)])
        for a, b in (np.array(rows).T for rows in groups.values())
    ]
    for group, all_sums in (("x", sums[0]), ("y", sums[1]), ("", np.add.outer(*sums).ravel())):
        exact = np.mean(abs(all_sums) >= abs(all_sums[0]) - 1e-9)
        assert statistics()["p"]["a,b", group, "pearson"] == pytest.approx(exact, abs=0.005)  # 4.5 errors


def test_the_tests_hold_their_level_where_sites_differ_and_no_one_chooses(program):
    """Of 400 traits, 5% give 20 false alarms. Chance gives under 5 or over 39 twice in 10^4 seeds."""
    rng = np.random.default_rng(1)
    sites = np.repeat(range(6), 15)
    traits = (rng.exponential(size=(90, 800)) + sites[:, None]) * (1 + sites[:, None] / 3)
    pd.DataFrame(traits).add_prefix("t").assign(site=sites).to_csv("c", index=False)
    columns = " ".join(f"--trait-columns t{n},t{n + 1}" for n in range(0, 800, 2))
    program(f"describe --couples c {columns} --group-column site --permutations 199 --seed 1")
    alarms = (statistics().xs("", level="group")["p"] <= 0.05).groupby("statistic").sum()
    assert alarms[["pearson", "spearman", "groups_differ"]].between(5, 39).all(), alarms
    assert alarms["pearson_pooled"] == 400  # which is what permutations across the sites give


def test_a_trait_has_the_same_rows_beside_any_other_and_on_any_threads(program):
    said = program(f"{PENGUINS} --attractiveness-column flipper_length_mm,body_mass_g --group-column species")
    assert "spearman_pooled        163     0.68     0.59 to 0.76   0.0001" in said
    program(f"{PENGUINS} --attractiveness-column body_mass_g --group-column species --threads 5 -o one")
    assert statistics().loc["body_mass_g"].equals(statistics("one").loc["body_mass_g"])
    command = json.loads(Path("describe/describe.json").read_text())["command"]
    program(shlex.join(shlex.split(command)[1:]) + " -o again")
    assert Path("again/statistics.csv").read_bytes() == Path("describe/statistics.csv").read_bytes()


def test_it_is_repeated_but_not_replaced(program):
    write("c", "a,b\n1,2\n2,1\n3,4\n4,3\n5,6\n")
    program("describe --couples c")
    first = Path("describe/statistics.csv").read_bytes()
    assert statistics().index.tolist() == [("a,b", "", "pearson"), ("a,b", "", "spearman")]
    program("describe --couples c")
    write("c", "a,b\n1,2\n2,1\n3,4\n4,3\n5,7\n")
    assert "--overwrite" in program("describe --couples c", status=2)
    assert Path("describe/statistics.csv").read_bytes() == first
    program("describe --couples c --overwrite")
    assert Path("describe/statistics.csv").read_bytes() != first


def test_what_the_data_cannot_give_is_empty(program):
    rows = [("=two", 1, 2), ("=two", 2, 3), *(("same", n, 0.1) for n in range(5))]
    rows += [("huge", n * 1e300, (n * 3 % 7) * 1e300) for n in range(7)]
    write("c", as_csv([("g", "a", "b"), *rows]))
    program("describe --couples c --trait-columns a,b --group-column g")
    found = statistics().loc["a,b"]
    for group in ("'=two", "same"):
        assert found.loc[group, [*ENDS, "p"]].isna().all(axis=None)
    assert found["estimate"]["huge", "pearson"] == pytest.approx(0.25)
    assert np.isnan(found["p"]["", "groups_differ"])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--attractiveness-column body_mass_g,wing", "'wing'"),
        ("--attractiveness-column body_mass_g,4", "named twice"),
        ("--attractiveness-column body_mass_g --permutations 5", "out of range"),
        ("--trait-columns a,b", "is for --couples"),
        ("--trait-columns a,b,c", "two columns for each trait"),
        ("", "--attractiveness-column"),
    ],
)
def test_bad_input_is_refused_before_any_work(program, options, cause):
    assert cause in program(f"{PENGUINS} {options}", status=2)
    assert not Path("describe").exists()
