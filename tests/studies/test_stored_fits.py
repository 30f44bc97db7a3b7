"""Fits and plans that released versions began go on, with the flaws and the checkpoints that they had."""

import shutil
from pathlib import Path

import pytest

from couples import fit_files, verdict
from support import DATA, checkpoints

STORED = DATA / "format-1-field"
FIT = (
    f"fit --nodes {STORED}/census.txt --group-column site --order-column day --simulations 300 --seed 1"
    " --engine cpu"
)
PLAN = "power --census 12 --with-order --simulations 300 -r 20 --seed 1 --engine cpu"
LATER = "--seasonal-trend, --date-bias, --non-breeders"


def test_a_fit_of_the_second_release_goes_on(program):
    shutil.copytree(DATA / "format-1-fit", "fit")
    stored = fit_files("fit", 8)
    assert "computed before" in program(f"fit --couples {DATA}/format-1-fit/couples.txt --simulations 300")
    assert stored.items() <= fit_files("fit").items()


@pytest.mark.parametrize("lost", [None, "checkpoints/field"])
def test_a_field_fit_goes_on_with_its_flaws_and_says_so(program, lost):
    shutil.copytree(STORED / "fit", "fit")
    if lost:
        shutil.rmtree(Path("fit", lost))
    for options in ("", "--non-breeders 0"):
        assert "computed before" in program(f"{FIT} {options}")
        assert fit_files("fit") == fit_files(STORED / "fit")
    program(FIT)
    assert f"It does not allow for {LATER}" in " ".join(verdict())
    assert "--overwrite" in program(f"{FIT} --date-bias 0.2", status=2)
    assert "resuming" in program(f"{FIT} --simulations 330")

    assert LATER not in program(f"{FIT} --overwrite")
    for name, stored in fit_files(STORED / "fit").items():
        is_changed = name.startswith("field_") and name != "field_observed.csv"
        assert (fit_files("fit")[name] != stored) == is_changed, name


def test_a_plan_goes_on_with_its_flaws_and_says_so(program):
    shutil.copytree(STORED / "power", "power")
    stored = Path("power/power.csv").read_text()
    for options in ("", "--couples 10"):
        assert f"It does not allow for {LATER}" in program(f"{PLAN} {options}")
    assert "--overwrite" in program(f"{PLAN} --non-breeders 0.2", status=2)
    program(f"{PLAN} --couples 10 --seasonal-trend 0 --date-bias 0 --non-breeders 0 -o ruled_out")
    assert Path("power/power.csv").read_text() == Path("ruled_out/power.csv").read_text()
    assert set(stored.splitlines()) < set(Path("ruled_out/power.csv").read_text().splitlines())
    assert LATER not in program(f"{PLAN} --overwrite")
    assert Path("power/power.csv").read_text() != stored


def test_many_groups_take_no_more_room_than_one(program):
    rows = "".join(f"{n // 3},{n * 7 % 11},{n * 5 % 13}\n" for n in range(150))
    Path("c").write_text("g,a,b\n" + rows)
    job = "fit --couples c --trait-columns a,b --seed 1 --engine cpu"
    program(f"{job} --simulations 600 -o one")
    program(f"{job} --group-column g --simulations 600 -o whole")
    one, many = (sum(file.stat().st_size for file in Path(f).rglob("*.ckpt")) for f in ("one", "whole"))
    assert many < 1.1 * one
    program(f"{job} --group-column g --simulations 300")
    kept = checkpoints("fit")
    assert "15000 realizations were committed" in program(
        f"{job} --group-column g --simulations 600 --threads 3"
    )
    assert fit_files("fit") == fit_files("whole")
    assert set(kept) < set(checkpoints("fit"))
