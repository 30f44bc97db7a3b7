"""Networks and tables that are given as Python objects."""

import tempfile

import networkx
import numpy as np
import pandas as pd
import polars
import pytest
import scipy.sparse

from package import assortsim
from pond import COCKS, HENS, LINKS, PAIRS, matrix, turned
from support import tables

FRAME = pd.DataFrame(PAIRS, columns=["female", "male"])
CROSSTAB = pd.crosstab(FRAME["female"], FRAME["male"])
NUMBERED = {(HENS.index(hen), COCKS.index(cock)) for hen, cock in PAIRS}


def links_of(links, **options):
    result = assortsim.run(
        links=links, realizations=1, save_networks=True, labels="own", progress=False, **options
    )
    return set(zip(result.links["node_a"], result.links["node_b"], strict=True))


@pytest.mark.parametrize(
    "links",
    [
        CROSSTAB,
        CROSSTAB > 0,
        pd.crosstab(FRAME["female"], FRAME["male"], margins=True),
        CROSSTAB.rename_axis(index=None, columns=None),
        CROSSTAB.reset_index(),
        CROSSTAB.replace(0, np.nan),
        pd.DataFrame(matrix("x", None)[1:], columns=["female", *COCKS]).set_index("female"),
        FRAME.assign(age=3)[["female", "age", "male"]],
        FRAME.set_axis([f"row {n}" for n in range(12)]),
        PAIRS,
        LINKS,
        [(hen, cock, 0.5) for hen, cock in PAIRS],
        np.array(PAIRS),
        polars.DataFrame(PAIRS, schema=["female", "male"], orient="row"),
        polars.DataFrame(matrix()[1:], schema=matrix()[0], orient="row"),
    ],
    ids=range(15),
)
def test_labelled_links(links):
    assert links_of(links) == LINKS


@pytest.mark.parametrize(
    "links",
    [
        CROSSTAB.to_numpy(),
        CROSSTAB.to_numpy() * 2.0,
        CROSSTAB.to_numpy() > 0,
        CROSSTAB.to_numpy().tolist(),
        np.array(sorted(NUMBERED)),
        pd.crosstab(*map(np.array, zip(*NUMBERED, strict=True))),
        pd.DataFrame([(9, 9), *NUMBERED]).iloc[1:],
    ],
    ids=range(7),
)
def test_numbered_links(links):
    assert links_of(links) == NUMBERED


def test_one_set_of_nodes_needs_its_sides():
    graph = networkx.Graph(PAIRS)
    adjacency = networkx.to_numpy_array(graph, nodelist=HENS + COCKS)
    numbered = {(a, b + 5) for a, b in NUMBERED}
    for links, expected in [
        (graph, LINKS),
        (adjacency, numbered),
        (scipy.sparse.csr_array(adjacency), numbered),
    ]:
        with pytest.raises(assortsim.InputError, match=r"find.sides"):
            links_of(links)
        assert links_of(links, find_sides=True) in (expected, turned(expected))


def test_labels_are_text_unless_asked_for(program):
    nodes = pd.DataFrame({"id": [1, 2, 101], "sex": ["F", "F", "M"]})
    options = {
        "links": pd.DataFrame({"f": [1, 2, 2], "m": [101, 101, None]}),
        "nodes": nodes,
        "save_pairs": True,
    }
    assert set(assortsim.run(**options, out="out").pairs["node_b"]) == {"101"}
    for result in (assortsim.run(**options, labels="own"), assortsim.load("out", labels="own")):
        assert set(result.pairs.merge(nodes, left_on="node_a", right_on="id")["sex"]) == {"F"}
    graph = networkx.Graph([(("f", 0), ("m", "007"))])
    assert links_of(graph, find_sides=True) == {(("f", 0), ("m", "007"))}


@pytest.mark.parametrize("given", [pd.DataFrame({"degree": [1, 3], "count": [2, 2]}), {1: 0.5, 3: 0.5}])
def test_a_degree_table(program, given):
    with open("d", "w") as file:
        file.write("1 1\n3 1\n")
    program("run --network table --degree-table d -N 50 --seed 1")
    result = assortsim.run(network="table", degree_table=given, nodes_per_side=50, seed=1)
    assert tables(result.folder) == tables("results")


def test_header_may_be_a_boolean(program):
    with open("l", "w") as file:
        file.write("Ann,Bo\nCy,Di\n")
    assert [assortsim.inspect("l", header=header)["links"] for header in (True, False)] == [1, 2]


def test_no_message_names_a_temporary_file(capsys, monkeypatch, tmp_path_factory):
    # A folder of its own, since a message may name the build, which can lie in the system's.
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path_factory.mktemp("scratch")))
    with pytest.raises(
        assortsim.InputError, match="table given as links=.* not in the table given as nodes="
    ) as caught:
        assortsim.run(links=FRAME, nodes=pd.DataFrame({"id": ["ada", "karl"], "sex": ["F", "M"]}))
    assortsim.run(links=pd.concat([FRAME, FRAME]), realizations=1)
    said = str(caught.value) + capsys.readouterr().err + assortsim.inspect(PAIRS * 2)["notes"][0]
    assert said.count("repeated links") == 2
    assert tempfile.gettempdir() not in said
