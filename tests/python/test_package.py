"""The Python package and its figures, against the extension module of this build."""

import _thread
import html.parser
import importlib
import runpy
import signal
import threading
from pathlib import Path

import networkx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

from package import assortsim
from support import DATA, ROOT, checkpoints, tables, wait_until

plot_folder = importlib.import_module("assortsim.plots.cli").plot_folder


def test_keywords_give_the_commands_bytes(program):
    program("run -N 100 -k 2,5 -b 0,0.1,inf -r 9 --seed 1 --save-pairs")
    result = assortsim.run(
        nodes_per_side=100,
        mean_degree=np.array([2, 5]),
        beta=[0, 0.1, float("inf")],
        realizations=9,
        seed=1,
        save_pairs=True,
    )
    assert tables(result.folder) == tables("results")
    assert result.summary.equals(assortsim.load("results").summary)
    assert set(result.plot()) == {
        "by_mean_degree",
        "by_beta",
        "joint",
        "attractiveness",
        "timeline",
        "degree",
    }
    folder = result.folder
    del result
    assert not folder.exists()


@pytest.mark.parametrize("count", [3, 3000])
def test_simulate_gives_the_rows_of_a_run_and_no_files(program, count):
    points = pd.DataFrame({"beta": np.linspace(0, 9, count), "sex_ratio": np.linspace(0.3, 0.6, count)})
    points.index += 7
    table = assortsim.simulate(points, seed=1, nodes_per_side=40)
    assert not list(Path().iterdir())
    assert table.index.equals(points.index)
    run = assortsim.run(measure="efficiency,ranks", points=points, seed=1, nodes_per_side=40)
    pd.testing.assert_frame_equal(
        table.reset_index(drop=True), run.realizations, check_dtype=False, check_exact=True
    )
    assert set(run.plot()) == {"by_beta", "by_sex_ratio"}


def test_simulate_takes_other_tables_and_draws_a_seed():
    once = assortsim.simulate({"beta": 2, "nodes_per_side": 300})
    again = assortsim.simulate({"beta": [2, 2], "nodes_per_side": 300}, seed=once.attrs["seed"])
    assert once.iloc[0].equals(again.iloc[0])
    assert (
        once["correlation"][0] != assortsim.simulate([{"beta": 2, "nodes_per_side": 300}])["correlation"][0]
    )
    assert assortsim.simulate({"beta": 1}, links=[("a", "x"), ("b", "x")], realizations=2)[
        "pairs"
    ].tolist() == [1, 1]
    with pytest.raises(assortsim.InputError, match="row 1: --beta nan"):
        assortsim.simulate({"beta": [1, None]})
    with pytest.raises(assortsim.InputError, match="numbers"):
        assortsim.simulate({"beta": ["high"]})
    with pytest.raises(assortsim.InputError, match="not one of product"):
        assortsim.simulate({"rule": ["beauty"]})
    with pytest.raises(assortsim.InputError, match="Use run"):
        assortsim.simulate({"beta": 1}, save_pairs=True)


def test_the_sobol_example():
    shares = runpy.run_path(str(ROOT / "examples/sobol.py"))["main"](256)["in all"]
    assert shares["mean_degree"] > 2 * shares["sex_ratio"] > 0


def test_errors_are_the_commands(program):
    with pytest.raises(ValueError, match="--beta -1 is out of range") as caught:
        assortsim.run(beta=-1)
    assert isinstance(caught.value, assortsim.InputError)
    assert str(caught.value) in program("run -b -1", status=2)
    with pytest.raises(ValueError, match="no option 'colour'"):
        assortsim.run(colour=1)
    with pytest.raises(TypeError, match="not list"):
        assortsim.run(links=[1])


def test_ctrl_c_from_another_thread_commits_and_raises(program):
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job inherits "ignore"
    # The thread can only run if the engine has released the GIL.
    threading.Thread(
        target=lambda: (wait_until(lambda: checkpoints("out")), _thread.interrupt_main())
    ).start()
    with pytest.raises(KeyboardInterrupt):
        assortsim.run(nodes_per_side=500, realizations=10**6, out="out", checkpoint_seconds=0, engine="cpu")
    with pytest.raises(ValueError, match="unfinished"):
        assortsim.load("out")


def test_every_kind_of_links():
    frame, nodes = pd.read_csv(DATA / "networks/links.csv"), pd.read_csv(DATA / "networks/nodes.csv")
    graph = networkx.Graph()
    graph.add_nodes_from(nodes.set_index("id").to_dict("index").items())
    graph.add_edges_from(zip(frame["male"], frame["female"], strict=True))
    from_path = assortsim.run(
        links=DATA / "networks/links.csv", nodes=DATA / "networks/nodes.csv", seed=1, save_pairs=True
    )
    assert assortsim.run(links=frame, nodes=nodes, seed=1, save_pairs=True).pairs.equals(from_path.pairs)
    assert assortsim.run(links=graph, seed=1, save_pairs=True).pairs.equals(from_path.pairs)
    found = assortsim.inspect(scipy.sparse.csr_array([[0, 2, 0], [1, 0, 0]]))
    assert (found["nodes_a"], found["nodes_b"], found["links"]) == (2, 3, 2)


def test_labels_stay_text(program):
    labels = ["<script>alert(1)</script>", "=1+1", "007"]
    result = assortsim.run(
        links=pd.DataFrame({"x": labels, "y": ["1", "2", "3"]}), save_pairs=True, realizations=2, out="out"
    )
    assert set(result.pairs["node_a"]) == set(labels)
    texts = []
    parser = html.parser.HTMLParser()
    parser.handle_data = texts.append
    parser.feed(plot_folder(Path("out"), Path("out")).read_text())
    assert set(labels) <= set(texts)


@pytest.mark.parametrize(
    "sweep",
    [
        "-N 30 -b inf -r 1",
        "-N 5 -k 0 -g 2",
        "-N 30,60 -b 0,1,inf -G 0,1 -g 3 -r 3",
        "-N 30 --measure none",
        "-N 30 --sex-ratio 0.3,0.5 --beta-b 0,2 -r 3",
    ],
)
def test_any_sweep_can_be_drawn(program, sweep):
    program(f"run {sweep}")
    assert "data:image/png" in plot_folder(Path("results"), Path("results")).read_text()


def test_the_quick_paper_has_every_figure_and_claim(program):
    program("paper --quick --seed 1")
    report = plot_folder(Path("paper"), Path("paper")).read_text()
    assert report.count("<img") == len(list(Path("paper/figures").glob("*.pdf"))) == 13
    verdicts = pd.read_csv("paper/claims.csv").set_index("claim")["verdict"]
    assert verdicts["Pairs increase with mean degree"] == "holds"
    assert verdicts["The variance reaches an equilibrium (G = 0.5)"] == "does not hold"
    # 400 points at five standard errors: a false alarm less than 3 times in 10^4.
    weights = pd.read_csv("paper/weights.csv")
    formula = weights["cumulative_formula"].clip(0, 1)
    assert (
        (weights["cumulative"] - formula).abs() <= 5 * np.sqrt(formula * (1 - formula) / 50000) + 1e-4
    ).all()
