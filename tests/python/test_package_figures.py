"""The faults for which a referee would return a figure."""

import importlib
import re
from pathlib import Path

import matplotlib.image
import matplotlib.pyplot as plt
import pandas as pd
import pytest

from package import assortsim
from support import DATA

plot_folder = importlib.import_module("assortsim.plots.cli").plot_folder
draw_sweep = importlib.import_module("assortsim.plots.sweep").draw_sweep
with_error = importlib.import_module("assortsim.overview").with_error


@pytest.fixture
def drawn(program):
    def draw(options):
        program(f"run --seed 1 --overwrite {options}")
        return {drawing.name: drawing for drawing in draw_sweep(assortsim.load("results"))}

    yield draw
    plt.close("all")


def legend_of(drawing):
    return [text.get_text() for text in drawing.figure.legends[0].get_texts()]


def test_drift_is_not_taken_for_assortment(drawn):
    joint = drawn("-N 50 -b 0 -g 30 -r 200 --measure joint")["joint"]
    last = [axes for axes in joint.figure.axes if axes.images][-1]
    assert re.fullmatch(r"generation = 29\nr = -?0.0\d \(pooled!\)", last.get_title())
    assert "drifted apart" in joint.caption


def test_heat_maps_share_a_scale_that_is_centred_on_one(drawn):
    joint = drawn("-N 2000 -k 2,8 -b 0,4 -r 20 --measure joint")["joint"]
    images = [axes.images[0] for axes in joint.figure.axes if axes.images]
    assert len({(image.norm.vmin, image.norm.vmax) for image in images}) == 1
    assert images[0].norm(1) == pytest.approx(0.5)
    assert "drifted" not in joint.caption


def test_bins_suit_the_sample(drawn):
    def bins(options):
        figures = drawn(options)
        return len(figures["joint"].figure.axes[0].images[0].get_array()), len(
            figures["attractiveness"].figure.axes[0].lines[0].get_xdata()
        )

    assert bins("-N 30 -r 3") == (5, 10)
    assert bins("-N 10000 -r 40") == (50, 100)


def test_values_that_span_decades_get_a_log_axis(drawn):
    def axis(betas):
        return drawn(f"-N 30 -r 2 --measure none -b {betas}")["by_beta"].figure.axes[0]

    assert axis("0:4:0.1").get_xscale() == "linear"
    wide = axis("0,0.01:1e4:x10,inf")
    assert wide.get_xscale() == "log"
    assert {"0", "∞"} < {label.get_text() for label in wide.get_xticklabels()}


def test_two_parameters_get_two_channels_and_a_legend_off_the_data(drawn):
    figures = drawn("-N 30,40,50 -k 1,2,3 -b 0,1 -r 2 --measure none")
    assert legend_of(figures["by_beta"]) == ["N = 30", "N = 40", "N = 50", "k = 1", "k = 2", "k = 3"]
    figure = figures["by_beta"].figure
    lines = [line for line in figure.axes[0].lines if line.get_linestyle() != "None"]
    assert len({line.get_color() for line in lines}) == 3
    assert (
        len({(line.get_color(), line.get_linestyle(), str(line._unscaled_dash_pattern)) for line in lines})
        == 9
    )
    figure.canvas.draw()
    assert not any(
        figure.legends[0].get_window_extent().overlaps(axes.get_window_extent()) for axes in figure.axes
    )


def test_generations_are_thinned_alike_and_the_caption_says_so(drawn):
    figure = drawn("-N 30 -b 0,1 -g 100 -r 2 --measure attractiveness")["attractiveness"]
    assert legend_of(figure) == [*(f"generation = {n}" for n in (0, 20, 40, 59, 79, 99)), "β = 0", "β = 1"]
    assert len([line for line in figure.figure.axes[0].lines if line.get_linestyle() != "None"]) == 12
    assert "Of 100 values of generation" in figure.caption


def test_extinction_is_shown(drawn):
    evolution = drawn("-N 4 -k 1 --time-limit 3 -g 12 -r 50")["evolution"]
    assert evolution.figure.axes[0].get_ylabel() == "share of populations alive"
    assert "died out" in evolution.caption


def test_any_parameter_is_an_x_axis_and_one_point_has_distributions(drawn):
    assert {"by_offspring_spread", "by_sex_ratio"} <= drawn(
        "-N 30 -G 0,1 --sex-ratio 0.3,0.5 -g 2 -r 2 --measure none"
    ).keys()
    assert drawn("-N 30 --measure none")["distributions"].figure.axes[0].get_ylabel() == "realizations"
    assert "by_beta" in assortsim.load("results").plot()


@pytest.mark.parametrize(
    ("mean", "error", "text"),
    [
        (8123.456, 1.234, "8123.5 ± 1.2"),
        (0.231456, 0.00096, "0.23146 ± 0.00096"),
        (81234, 340, "81230 ± 340"),
        (5, 0, "5"),
    ],
)
def test_means_have_the_digits_that_their_errors_allow(mean, error, text):
    assert with_error(mean, error) == text


def test_the_report_opens_with_results_and_leaves_no_old_figure(program):
    folder = Path("results")
    program("run -N 30 -b 0,1 --measure none")
    plot_folder(folder, folder)
    width = matplotlib.image.imread("results/figures/by_beta.png").shape[1]
    plot_folder(folder, folder, dpi=220)
    assert matplotlib.image.imread("results/figures/by_beta.png").shape[1] == pytest.approx(2 * width, abs=1)
    Path("results/figures/mine.png").touch()
    program(f"run --links {DATA}/networks/links.csv --measure none --overwrite")
    assert [path.name for path in Path("results/figures").iterdir()] == ["mine.png"]
    assert not Path("results/report.html").exists()
    report = plot_folder(folder, folder).read_text()
    assert report.index("<img") < report.index(" ± ") < report.index("Parameters")
    assert "your own: 3 and 3 nodes, 5 links" in report
    assert "<td>er</td>" not in report


def test_a_report_ends_with_its_provenance_and_has_no_empty_figure(program):
    def report(job):
        program(f"run -N 500 -r 30 --seed 77 --overwrite {job}")
        return plot_folder(Path("results"), Path("results")).read_text()

    births = "Attractiveness at birth"
    flat = report("-b 0,1")
    assert births not in flat
    assert "by degree" in flat
    ending = flat[flat.rindex("</table>") :]
    for fact in (
        f"assortsim {assortsim.__version__}",
        "seed 77",
        "<pre>assortsim run --nodes-per-side 500",
        "Dipple",
    ):
        assert fact in ending
    assert births in report("-b 4 -g 2")
    shaped = report("--founder-sd 0.3 --network regular")
    assert births in shaped
    assert "by degree" not in shaped


@pytest.mark.parametrize("name", ["report.html", "figures/joint.pdf"])
def test_a_file_of_the_users_is_not_drawn_over(program, name):
    program("run -N 50 -r 3 --measure joint")
    Path("results/figures").mkdir()
    Path("results", name).write_text("mine")
    with pytest.raises(ValueError, match="would be replaced"):
        plot_folder(Path("results"), Path("results"))
    assert Path("results", name).read_text() == "mine"


def heights(panel):
    return {float(y) for line in panel.lines for y in line.get_ydata()}


def test_what_has_evolved_is_drawn_against_a_parameter(drawn):
    sweep = "-N 60 -b 0,1,2 --heritability 0.5 -g 4 -r 3 --measure none"
    panel = drawn(sweep)["by_beta"].figure.axes[0]
    assert set(assortsim.load("results").summary.query("generation == 3").mean_trait_mean) <= heights(panel)
    panel = drawn(f"{sweep} --burn-in 2")["by_beta"].figure.axes[0]
    assert set(assortsim.load("results").averages.mean_trait_mean) <= heights(panel)


def test_a_collapsed_population_does_not_flatten_the_variances(drawn):
    panels = drawn("-N 60 -G 0.3,1 -g 120 -r 2 --measure none")["evolution"].figure.axes
    assert next(panel for panel in panels if "variance" in panel.get_ylabel()).get_ylim()[0] > 1e-9


def test_listed_points_are_named_in_full(drawn):
    Path("points.csv").write_text("mean_degree,beta\n3,0\n3,2\n5,2\n")
    assert len(set(legend_of(drawn("-N 60 --points points.csv -g 3 -r 2")["evolution"]))) == 3


def test_the_options_of_evolution_are_keywords(program):
    founders = pd.DataFrame({"side": ["F", "M"] * 20, "attractiveness": [n / 41 for n in range(1, 41)]})
    result = assortsim.run(
        founders=founders, heritability=0.5, cost=[0, 1], burn_in=2, during_burn_in={"beta": 3}, seed=1
    )
    assert list(result.averages.cost) == [0, 1]
    assert set(result.summary.nodes_per_side) == {20}


def test_networks_stand_side_by_side(drawn):
    drawing = drawn("-N 40 --network regular,er,complete --rule product,similarity -r 2")["by_network"]
    assert [label.get_text() for label in drawing.figure.axes[0].get_xticklabels()] == [
        "regular",
        "er",
        "complete",
    ]
    assert legend_of(drawing) == ["rule = product", "rule = similarity"]
    assert "similarity" in plot_folder(Path("results"), Path("results"), 20).read_text()


def test_demes_are_drawn_as_a_map_and_their_likeness_beside_the_pooled(drawn):
    drawings = drawn("-N 90 --demes 9 --deme-layout grid -g 3 -r 2 --measure none")
    result = assortsim.load("results")
    picture = drawings["demes"].figure.axes[2].images[0].get_array()
    assert picture.ravel().tolist() == list(result.demes.query("generation == 2").mean_attractiveness)
    assert legend_of(drawings["likeness"]) == ["pooled", "within demes"]
    assert set(result.summary.within_deme_correlation_mean) <= heights(drawings["likeness"].figure.axes[1])


def test_names_of_demes_stay_text(drawn):
    Path("founders.csv").write_text("sex,site\n" + "F,007\nM,007\nF,1e3\nM,1e3\n" * 9)
    assert legend_of(drawn("--founders founders.csv --deme-column site -g 2 -r 2")["demes"]) == [
        "deme 007",
        "deme 1e3",
    ]
    assert set(assortsim.load("results").demes.deme) == {"007", "1e3"}


def test_networks_rules_and_demes_are_points_in_memory(program):
    points = pd.DataFrame({"network": ["regular", "er"], "rule": ["similarity", "product"]})
    table = assortsim.simulate(points, seed=1, nodes_per_side=50)
    assert table[["network", "rule"]].to_numpy().tolist() == points.to_numpy().tolist()
    swept = assortsim.run(
        nodes_per_side=50, network=["regular", "er"], rule=["similarity", "product"], realizations=2, seed=1
    )
    assert list(table.correlation) == list(swept.realizations.correlation[[0, 7]])
    table = assortsim.simulate({"demes": [25, 2], "mean_degree": [1, 6]}, seed=1, nodes_per_side=50)
    plain = assortsim.run(nodes_per_side=50, demes=2, mean_degree=6, realizations=2, seed=1)
    assert table.mixed_pairs[1] == plain.realizations.mixed_pairs[1]
