"""The program on emulated GPUs, sound and faulty."""

import os
import shlex

import pytest

from digests import digest_of, stored_jobs
from support import checkpoints, record, tables

PTXRUN = os.environ.get("ASSORTSIM_PTXRUN")
pytestmark = pytest.mark.skipif(not PTXRUN, reason="needs the ptxrun emulator")
JOB = "run -N 60 -k 2,4 -b 0,200 -g 2 -r 12 --seed 1 --save-pairs --checkpoint-seconds 0"


def under(options=""):
    return [PTXRUN, *shlex.split(options), "--"]


@pytest.fixture
def expected(program):
    program(f"{JOB} --engine cpu -o cpu")
    return tables("cpu")


def test_three_devices(program, expected):
    assert "device 2" in program(JOB, prefix=under("--devices 3 --check"))
    assert len(record("results")["hardware"]["devices"]) == 3
    assert tables("results") == expected


def test_ranks_on_one_host_take_different_devices(program):
    for rank in (0, 1):
        ranks = {
            "OMPI_COMM_WORLD_RANK": str(rank),
            "OMPI_COMM_WORLD_LOCAL_RANK": str(rank),
            "OMPI_COMM_WORLD_LOCAL_SIZE": "2",
        }
        program("run -N 9 -r 2 --seed 1 --shards 2", prefix=under("--devices 4"), env=ranks)
        assert [device["number"] for device in record("results")["hardware"]["devices"]] == [rank, rank + 2]


@pytest.mark.parametrize("memory", ["1M", "800K"])
def test_little_memory_gives_smaller_batches(program, expected, memory):
    program(f"{JOB} --engine gpu", prefix=under(f"--memory {memory}"))
    assert tables("results") == expected


def test_too_little_memory_for_one_realization(program):
    assert "MiB on GPU 0" in program("run --engine gpu", prefix=under("--memory 1M"), status=2)
    assert "engine: cpu" in program("run -r 1", prefix=under("--memory 1M"))


@pytest.mark.parametrize("finish_on", ["gpu", "cpu"])
def test_a_failed_launch_then_a_resume(program, expected, finish_on):
    assert "cudaErrorLaunchFailure" in program(
        JOB, prefix=under("--memory 800K --fail-launch 150 --error-exitcode 0"), status=1
    )
    committed = checkpoints("results")
    assert committed
    assert not record("results")["complete"]
    assert "resuming" in program(f"{JOB} --engine {finish_on}", prefix=under())
    assert committed.items() < checkpoints("results").items()
    assert tables("results") == expected


@pytest.mark.parametrize(
    ("fault", "reason"), [("--old-driver", "driver"), ("--devices 0", "cudaErrorNoDevice")]
)
def test_no_usable_device_is_explained(program, fault, reason):
    assert reason in program("devices", prefix=under(fault))
    assert reason in program("run --engine gpu", prefix=under(fault), status=2)
    assert reason in program("run -N 9 -r 1", prefix=under(fault))


def test_validate_compares_bytes(program):
    output = program("validate -N 30 -k 3 -b 1 -r 80 --grid-only", prefix=under())
    assert output.count("identical") == 3


@pytest.mark.parametrize("job", [job for job in stored_jobs() if job.small], ids=lambda job: job.options)
def test_the_gpu_writes_the_tables_of_the_first_release(program, job):
    program(f"{job.arguments()} --engine gpu", prefix=under())
    assert digest_of("results") == job.digest
