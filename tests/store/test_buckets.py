"""Results on mounted buckets, which may lack renaming, links and locks, and upload a file on closing."""

import random
import shutil
import time
from pathlib import Path

import pytest

from couples import fit_files
from support import ROOT, checkpoints, preloading, record, tables

JOB = "run -N 200 -k 2,3 -b 0,2 --seed 1 --engine cpu --checkpoint-seconds 0"
FIT = (
    f"fit --nodes {ROOT}/examples/penguins.csv --pair-column nest --attractiveness-column body_mass_g"
    " --simulations 300 --seed 1 --engine cpu"
)
PAPER = "paper fig3 --quick --seed 1 --engine cpu"
sound_mounts = pytest.mark.parametrize("kind", ["blob", "bucket"])


def mounted(kind):
    return preloading("bucket_mounts", MOUNT=kind)


@sound_mounts
def test_a_run_is_written_extended_and_replaced(program, kind):
    program(f"{JOB} -r 20 -o local")
    program(f"{JOB} -r 5 --seed 2", env=mounted(kind))
    program(f"{JOB} -r 9 --overwrite", env=mounted(kind))
    assert "resuming" in program(f"{JOB} -r 20", env=mounted(kind))
    assert tables("results") == tables("local")
    assert not list(Path("results").rglob("*.partial"))


@sound_mounts
def test_shards_start_together_and_merge(program, kind):
    program(f"{JOB} -r 24 -o local")
    for _ in range(5):
        shutil.rmtree("results", ignore_errors=True)
        shards = [program.start(f"{JOB} -r 24 --shards 8 --shard {n}", env=mounted(kind)) for n in range(8)]
        for shard in shards:
            output = shard.communicate()[1]
            assert shard.returncode == 0, output
        program("merge results -o results", env=mounted(kind))
        assert tables("results") == tables("local")


@pytest.mark.parametrize("kind", ["blob", "bucket", "lossy"])
def test_a_fit(program, kind):
    program(f"{FIT} -o local")
    program(FIT, env=mounted(kind))
    assert "computed before" in program(FIT, env=mounted(kind))
    assert fit_files("fit") == fit_files("local")


@sound_mounts
def test_the_paper(program, kind):
    program(f"{PAPER} -o local")
    program(PAPER, env=mounted(kind))
    assert Path("paper/claims.csv").read_bytes() == Path("local/claims.csv").read_bytes()


@sound_mounts
def test_kills_at_random_moments_lose_nothing(program, kind):
    job = f"{JOB} -r 600"
    program(f"{job} -o local")
    moments = random.Random(1)
    for _ in range(8):
        process = program.start(job, env=mounted(kind))
        time.sleep(moments.uniform(0, 0.2))
        process.kill()
        assert "error" not in process.communicate()[1]
    program(job, env=mounted(kind))
    assert tables("results") == tables("local")


@pytest.mark.parametrize("kept_bytes", [0, 100])
@pytest.mark.parametrize(
    ("job", "name"), [(f"{JOB} -r 9", "run.json"), (FIT, "fit.json"), (PAPER, "paper.json")]
)
def test_a_record_whose_copy_was_cut_short_is_made_whole(program, job, name, kept_bytes):
    program(f"{job} -o out", env=mounted("bucket"))
    file = Path("out", name)
    whole = file.read_bytes()
    file.write_bytes(whole[:kept_bytes])
    assert "is damaged" in program(f"{job} -o out", env=mounted("bucket"), status=2)
    Path(f"out/.{name}.0123abcd.partial").write_bytes(whole)
    assert "computed before" in program(f"{job} -o out", env=mounted("bucket"))
    assert b'"complete": true' in file.read_bytes()


def test_a_table_whose_copy_was_cut_short_is_written_again(program):
    program(f"{JOB} -r 9", env=mounted("bucket"))
    whole = tables("results")
    Path("results/realizations.csv").write_bytes(whole["realizations.csv"][:500])
    program(f"{JOB} -r 9", env=mounted("bucket"))
    assert tables("results") == whole


def test_a_failed_upload_is_an_error_and_loses_nothing(program):
    program(f"{JOB} -r 20 -o local")
    program(f"{JOB} -r 9")
    before = tables("results")
    assert "realizations.csv" in program(f"{JOB} -r 20", env=mounted("lossy"), status=1)
    assert tables("results") == before
    assert not record("results")["complete"]
    committed = checkpoints("results")
    program("merge results -o merged", env=mounted("lossy"), status=1)
    assert not list(Path("merged").glob("*.csv"))
    program(PAPER, env=mounted("lossy"), status=1)
    assert "computed before" in program(f"{JOB} -r 20")
    assert checkpoints("results") == committed
    assert tables("results") == tables("local")


@pytest.mark.parametrize("settings", [{}, {"BUSY_IS_STALE": "1"}])
def test_shards_that_share_one_mount_wait_for_each_other(program, settings):
    job = f"{JOB} -r 24 --rule-table {ROOT}/tests/data/rule.csv"
    program(f"{job} -o local")
    mount = preloading("shared_mount", **settings)
    for _ in range(3):
        shutil.rmtree("bucket", ignore_errors=True)
        shards = [program.start(f"{job} --shards 4 --shard {n} -o bucket", env=mount) for n in range(4)]
        for shard in shards:
            output = shard.communicate()[1]
            assert shard.returncode == 0, output
        program("merge bucket -o bucket", env=mount)
        assert tables("bucket") == tables("local")
