"""Includes point down the diagram of docs/method.md, and the tests lie as the source does."""

import graphlib
import re

import pytest

from support import ROOT

BASE = {"assortsim", "engine", "model", "text", "system"}
ENGINES = {"cpu", "gpu", "kernels", "reference"}
RUNNING = BASE | {"io", "readers", "analysis", "options", "plan", "store"}
BELOW = {
    "assortsim": set(),
    "model": {"assortsim"},
    "text": {"assortsim"},
    "system": {"assortsim", "text"},
    "engine": {"assortsim", "model", "system"},
    "stages": {"engine", "model"},
    "cpu": {"assortsim", "engine", "model", "stages", "system"},
    "kernels": {"assortsim", "engine", "model", "stages", "gpu"},
    "gpu": {"assortsim", "engine", "model", "stages", "kernels"},
    "reference": {"assortsim", "engine"},
    "io": {"assortsim", "text", "system"},
    "readers": BASE | {"io"},
    "analysis": BASE | {"io"},
    "options": BASE | {"readers"},
    "plan": BASE | {"readers", "options"},
    "store": RUNNING - {"readers"},
    "ensemble": RUNNING | ENGINES,
    "inference": RUNNING | ENGINES | {"ensemble"},
    "studies": RUNNING | ENGINES | {"ensemble", "inference"},
    "commands": BASE | {"options", "studies"},
    "cli": {"assortsim", "text", "system", "commands"},
}


def folder_of(layer):
    return ROOT / {"assortsim": "include/assortsim", "kernels": "kernels"}.get(layer, f"src/{layer}")


def sources_of(layer):
    return [file for file in folder_of(layer).rglob("*.*") if file.suffix != ".md"]


def included_folders(text, layer=None):
    # The integer names and the assertions are open to all but the public headers.
    open_to_all = set() if layer == "assortsim" else {"model/portable.hpp", "model/assertions.hpp"}
    return {
        name.rpartition("/")[0] or "kernels"
        for name in set(re.findall(r'#include "(.+)"', text)) - open_to_all
    }


def wrong_includes(layer, text):
    return {
        folder
        for folder in included_folders(text, layer)
        if folder.split("/")[0] not in BELOW[layer] | {layer}
    }


def includes_by_folder():
    graph = {}
    for layer in BELOW:
        for file in sources_of(layer):
            folder = file.parent.relative_to(folder_of(layer).parent).as_posix()
            graph.setdefault(folder, set()).update(included_folders(file.read_text()) - {folder})
    return graph


def test_every_folder_has_its_place():
    assert {folder.name for folder in (ROOT / "src").iterdir()} | {"assortsim", "kernels"} == set(BELOW)


def test_no_include_points_up():
    for layer in BELOW:
        assert sources_of(layer)
        for file in sources_of(layer):
            assert not wrong_includes(layer, file.read_text()), file


def test_the_reference_engine_could_not_borrow_a_rule():
    assert wrong_includes("reference", '#include "model/courtship.hpp"') == {"model"}


def test_no_folders_or_subfolders_include_each_other():
    graph = includes_by_folder()
    graphlib.TopologicalSorter(graph).prepare()  # raises CycleError
    graph["readers/files"].add("readers/couples")
    with pytest.raises(graphlib.CycleError):
        graphlib.TopologicalSorter(graph).prepare()


def test_only_one_folder_calls_the_operating_system():
    headers = r"#include <(sys/|unistd|fcntl|iconv|sched|pthread|dlfcn|csignal|windows|strings)|getenv"
    assert {
        layer for layer in BELOW for file in sources_of(layer) if re.search(headers, file.read_text())
    } == {"system"}


def test_kernels_has_no_file_for_the_host_alone():
    assert not list(folder_of("kernels").glob("*.cpp"))


def test_every_step_has_its_turn():
    text = "".join(file.read_text() for file in sources_of("stages"))
    steps = set(re.findall(r"struct (\w+) \{\n(?:  using .*\n)*  static constexpr const char\* kName", text))
    assert len(steps) == text.count("const char* kName") > 10
    order = (folder_of("stages") / "steps.hpp").read_text()
    for step in steps:
        names = [step, *re.findall(rf"struct (\w+) : {step}\b", text)]
        assert re.search(rf"\b({'|'.join(names)})\b", order), f"{step} is not in src/stages/steps.hpp"


def test_every_command_is_listed():
    declared = re.findall(
        r"^Command (\w+)\(\) \{", "".join(file.read_text() for file in sources_of("commands")), re.MULTILINE
    )
    assert len(declared) > 10
    for command in declared:
        assert f"{command}()" in (folder_of("commands") / "command.cpp").read_text(), command


def test_python_modules_do_not_import_in_a_circle():
    package = ROOT / "python"
    imports = {
        ".".join(file.relative_to(package).with_suffix("").parts): set(
            re.findall(r"from (assortsim\.[\w.]+) import", file.read_text())
        )
        for file in package.rglob("*.py")
    }
    assert "assortsim.plots.sweep" in imports["assortsim.results"]
    graphlib.TopologicalSorter(imports).prepare()  # raises CycleError


def test_the_folders_of_tests_mirror_the_source():
    folders = {file.parent.name for file in (ROOT / "tests").glob("*/*test*.*") if file.suffix != ".pyc"}
    assert folders == set(BELOW) - {"assortsim"} | {"python", "project"}
