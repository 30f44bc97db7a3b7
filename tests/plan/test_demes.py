"""Demes as users give them, and sweeps over networks and rules."""

from pathlib import Path

import pandas as pd
import pytest

from support import tables, write

OWN = "--links links.csv --nodes nodes.csv --deme-column site"


def rows(folder, table="realizations"):
    return pd.read_csv(f"{folder}/{table}.csv", dtype={"deme": str})


@pytest.fixture
def islands(program):
    """Two islands without a link between them, whose nodes take turns in the table."""
    nodes = [
        f"{side}{n},{side},{(0.2, 0.8)[n % 2] + n / 4000},{('007', '=x')[n % 2]}"
        for side in "fm"
        for n in range(40)
    ]
    write("nodes.csv", "\n".join(["id,sex,attractiveness,site", *nodes]))
    write(
        "links.csv", "a,b\n" + "".join(f"f{n},m{(n + step) % 40}\n" for n in range(40) for step in (0, 2, 6))
    )
    return program


@pytest.mark.parametrize("engine", ["cpu", "reference"])
@pytest.mark.parametrize("source", [OWN, "--founders nodes.csv --deme-column site --mixing 0"])
@pytest.mark.parametrize("breeding", ["", "--heritability 0.1"])
def test_two_islands_stay_apart_without_migration(islands, engine, source, breeding):
    islands(f"run {source} {breeding} --migration 0,1 -g 4 -r 20 --seed 1 --engine {engine} -o out")
    last = rows("out", "demes").query("generation == 3").set_index(["migration", "deme"]).mean_attractiveness
    assert last[0, "007"] < 0.35
    assert last[0, "'=x"] > 0.65
    assert abs(last[1, "007"] - last[1, "'=x"]) < 0.1


def test_the_tables_of_demes_are_what_the_nodes_and_pairs_give(islands):
    islands(f"run {OWN} --migration 0.4 -g 3 -r 5 --seed 1 --save-networks --save-pairs -o out")
    nodes, pairs = rows("out", "nodes"), rows("out", "pairs")
    assert (nodes.deme.eq("007") == (nodes.id.str[1:].astype(int) % 2 == 0)).all()
    by_deme = nodes.groupby(["generation", "deme", "realization"]).attractiveness
    demes = rows("out", "demes").sort_values(["generation", "deme"])
    assert list(demes.mean_attractiveness) == pytest.approx(
        list(by_deme.mean().groupby(level=[0, 1]).mean()), abs=1e-9
    )
    assert list(demes.variance_attractiveness_se) == pytest.approx(
        list(by_deme.var(ddof=0).groupby(level=[0, 1]).sem()), abs=1e-9
    )
    own = nodes.query("generation == 2 and realization == 4")
    found = rows("out").iloc[-1]
    between = own.groupby("deme").attractiveness.transform("mean").var() / own.attractiveness.var()
    assert found.between_deme_share == pytest.approx(between)
    couples = pairs.query("generation == 2 and realization == 4").merge(own, left_on="node_a", right_on="id")
    centred = couples.groupby("deme")[["attractiveness_a", "attractiveness_b"]].transform(
        lambda x: x - x.mean()
    )
    assert found.within_deme_correlation == pytest.approx(centred.corr().iloc[0, 1])


def test_names_that_differ_only_in_spaces_or_case_are_pointed_out(islands):
    write("sites.csv", "sex,site\n" + "f,North Isle\nm,North Isle\nf,north\u00a0isle\nm,north\u00a0isle\n")
    assert "count as two demes" in islands("run --founders sites.csv --deme-column site -k 1 -r 1")


def test_without_demes_a_run_says_that_children_land_at_random(islands):
    assert "at random" in islands("run --links links.csv --nodes nodes.csv -g 2 -r 1 -o a")
    assert "at random" not in islands("run --links links.csv --nodes nodes.csv -r 1 -o b")
    assert "at random" not in islands(f"run {OWN} -g 2 -r 1 -o c")


@pytest.mark.parametrize(
    "model", [OWN, "-N 50 --demes 2,5 --network er --rule product,similarity", "-N 50 --points points.csv"]
)
def test_shards_give_the_same_bytes(islands, model):
    write("points.csv", "demes,mixing\n2,0.5\n7,0.1\n")
    job = f"run {model} -g 3 -r 5 --seed 1"
    islands(f"{job} -o whole")
    for shard in (0, 1):
        islands(f"{job} --shards 2 --shard {shard} -o shards")
    islands("merge shards -o merged")
    assert "demes.csv" in tables("whole")
    assert tables("merged") == tables("whole")
    islands("run -N 9 -r 1 --overwrite -o whole")
    assert "demes.csv" not in tables("whole")


def test_a_trait_that_has_run_away_leaves_its_cells_empty(program):
    program(
        "run -N 40 --demes 2 --heritability 1 --cost 1e6 --optimum 1e6 --burn-in 900 -r 2 --seed 1 -o out"
    )
    assert rows("out").mean_trait.min() > 512
    assert rows("out", "demes").mean_trait.isna().all()


def test_each_network_and_rule_of_a_sweep_is_its_plain_run(program):
    common = "run -N 30 -b 0,2 -r 2 --seed 1"
    assert "similarity" in program(
        f"{common} -k 2,4 --network er,power-law,complete --rule product,similarity -o all"
    )
    swept = rows("all")
    assert len(swept) == 5 * 2 * 2 * 2
    for (network, rule), own in swept.groupby(["network", "rule"]):
        degrees = "" if network == "complete" else "-k 2,4"
        program(f"{common} {degrees} --network {network} --rule {rule} --overwrite -o one")
        one = rows("one")
        pd.testing.assert_frame_equal(own[one.columns].reset_index(drop=True), one, check_dtype=False)
    program("run --from all -o again")
    assert tables("again") == tables("all")


@pytest.mark.parametrize("measure", ["efficiency", "all"])
def test_networks_and_rules_are_columns_of_points(program, measure):
    write("rule.csv", "1,0\n0.5,1\n")
    write("points.csv", "network,rule\nregular,table\nER,similarity\ncomplete,product\npower-law,product\n")
    common = f"run -N 30 --seed 1 --measure {measure}"
    program(f"{common} --points points.csv --rule-table rule.csv -o all")
    for row in rows("all").itertuples():
        rule = "--rule-table rule.csv" if row.rule == "table" else f"--rule {row.rule}"
        program(f"{common} --network {row.network} {rule} -r 4 --overwrite -o one")
        assert rows("one").correlation[row.realization] == row.correlation


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("-N 10 --sex-ratio 0.2 -k 1 --demes 5", "smaller side"),
        ("--demes 10 --deme-layout grid", "Give 9 or 16"),
        ("-N 20 --demes 5 --mixing 0", "cannot hold"),
        ("-N 20 --demes 5 --mixing 1e-9", "cannot hold"),
        ("-N 20 --demes 10 -k 7 --deme-layout ring", "cannot hold"),
        ("--demes 2 --network er,regular", "cannot go with --network regular"),
        ("--demes 2.5", "whole"),
        ("--migration 0.1", "Add --demes"),
        ("--demes 2 --optimum-spread 1", "needs --heritability"),
        ("--demes 2 --degree-correlation 0.5", "between the demes"),
        ("--demes 2 --burn-in 1 --during-burn-in demes=3", "cannot change"),
        ("--links links.csv --demes 2", "--deme-column"),
        ("--links links.csv --deme-column site", "Add --nodes"),
        (f"{OWN} --mixing 0.1", "gives the network"),
        (f"{OWN} --deme-layout ring", "islands"),
        ("--founders gap.csv --deme-column site -k 1", "line 3: this node has no deme"),
        ("--links links.csv --nodes gap.csv --deme-column site", "f2"),
        ("--founders lonely.csv --deme-column site -k 1", "one side only"),
        ("--rule product,table", "--rule-table"),
        ("--points points.csv", "line 2: network is 'ring'"),
    ],
)
def test_refusals(islands, arguments, words):
    write("gap.csv", "id,sex,site\nf0,f,x\nf1,f,NA\nm0,m,x\n")
    write("lonely.csv", "sex,site\nf,x\nf,y\nm,x\nm,x\n")
    write("points.csv", "network\nring\n")
    assert words in islands(f"run {arguments} -o out", status=2)
    assert not Path("out").exists()
