"""Runs on emulated GPUs, sound and faulty."""

import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from digests import stored_jobs
from emulator import needs_emulator, under
from support import BUILD, ROOT, SANITIZED, checkpoints, record, tables, write

pytestmark = needs_emulator
JOB = "run -N 60 -k 2,4 -b 0,200 -g 2 -r 12 --seed 1 --save-pairs --checkpoint-seconds 0"


@pytest.fixture
def expected(program):
    program(f"{JOB} --engine cpu -o cpu")
    return tables("cpu")


def work(folder="results"):
    """What each device did, by its number, and the CPU under None."""
    return {entry["device"] and entry["device"]["number"]: entry for entry in record(folder)["work"]}


@pytest.mark.parametrize("late", ["", "--late"])
def test_three_devices(program, expected, late):
    output = program(f"{JOB} --engine gpu", prefix=under(f"--devices 3 --check {late}"))
    assert len(record("results")["hardware"]["devices"]) == 3
    assert tables("results") == expected
    done = work()
    assert sum(done[number]["realizations"] for number in range(3)) == 48
    assert done[None]["realizations"] == 0
    assert done[None]["checked"] >= sum(done[number]["checked"] for number in range(3)) > 0
    assert all(done[number]["device"]["emulated"] for number in range(3))
    assert re.search(
        r"device \d .*: \d+ realizations.* at [\d.]+/s \(emulated.*\d+ confirmed by the CPU", output
    )


@pytest.mark.parametrize(
    "options",
    [
        "-N 60 --demes 6 --mixing 0,1 -k 2,6 -g 2",
        "-N 50 --points families.csv",
        "--founders sites.csv --deme-column site -k 2 --heritability 0.5 --cost 1 --burn-in 1",
    ],
)
def test_demes_and_families_that_share_a_launch(program, options):
    Path("families.csv").write_text("network,rule\nregular,product\ner,similarity\ncomplete,product\n")
    Path("sites.csv").write_text("sex,site\n" + "".join(f"{'FM'[n % 2]},{n % 7 // 3}\n" for n in range(45)))
    job = f"run {options} -r 2 --seed 1"
    program(f"{job} --engine cpu -o cpu")
    program(f"{job} --engine gpu -o gpu", prefix=under("--check --shuffle 1 --late"))
    assert tables("gpu") == tables("cpu")


def test_a_batch_holds_many_points(program):
    write("p", "beta,mean_degree\n" + "".join(f"{n / 100},{1 + n % 40 / 10}\n" for n in range(1000)))
    job = "run --points p -N 400 --seed 1"
    program(f"{job} --engine cpu -o cpu")
    program(f"{job} --engine gpu", prefix=under("--profile profile.json"))
    assert tables("results") == tables("cpu")
    kernels = json.loads(Path("profile.json").read_text())["kernels"]
    launches, blocks = (sum(kernel[count] for kernel in kernels) for count in ("launches", "blocks"))
    assert launches < 100
    assert blocks / launches >= 200


@pytest.mark.parametrize("late", ["", "--late"])
def test_a_sweep_over_k_shares_its_launches(program, late):
    job = "run -N 300 -k 1,2,3,4,5,6 -b 1,inf -g 2 -r 3 --seed 1 --save-pairs"
    program(f"{job} --engine cpu -o cpu")
    program(f"{job} --engine gpu", prefix=under(f"--check {late} --profile p"))
    assert tables("results") == tables("cpu")
    (measuring,) = (k for k in json.loads(Path("p").read_text())["kernels"] if "Measure" in k["kernel"])
    assert measuring["launches"] <= 4, "each k by itself takes two"
    assert measuring["blocks"] == 6 * 2 * 2 * 3


def test_twenty_realizations_are_not_crumbled(program):
    program("run -N 9 -r 20 --engine gpu --measure none", prefix=under("--devices 2"))
    assert work()[0]["realizations"] + work()[1]["realizations"] == 20
    assert work()[0]["checked"] + work()[1]["checked"] < 20


def test_auto_gives_the_same_bytes_whoever_does_the_work(program):
    job = "run -N 1000 -r 15000 --seed 1 --measure none"
    program(f"{job} --engine cpu -o cpu")
    assert "together with the CPU" in program(job, prefix=under())
    assert tables("results") == tables("cpu")


def test_auto_drops_a_device_that_is_far_slower_than_a_thread(program):
    # That takes several timings, so the job has to outlast them on any machine. It is stopped, not finished.
    process = program.start("run -N 1000 -r 2e6 --seed 1 --measure none --threads 1", prefix=under())
    said = next((line for line in process.stderr if "is dropped" in line), "")
    process.terminate()
    process.communicate()
    assert "times as fast" in said
    assert "times as fast" in work()[0]["dropped_because"]


@pytest.mark.parametrize(
    ("fault", "reason"),
    [
        ("--busy", "cudaErrorDevicesUnavailable"),
        ("--fail-launch 3", "LaunchFailure"),
        ("--miscompute 1", "disagrees"),
    ],
)
def test_a_bad_device_is_dropped_and_the_other_finishes(program, expected, fault, reason):
    output = program(f"{JOB} --engine gpu", prefix=under(f"--devices 2 --faulty 1 {fault}"))
    assert re.search(f"device 1 .* is dropped: .*{reason}", output)
    assert reason in work()[1]["dropped_because"]
    assert (work()[0]["realizations"], work()[1]["realizations"]) == (48, 0)
    assert tables("results") == expected


def test_a_difference_is_named_and_nothing_of_it_committed(program):
    output = program(f"{JOB} --engine gpu", prefix=under("--miscompute 1"), status=1)
    assert re.search(
        r"device 0 .* realization \d+ .* is [-\d.e]+ on the device and [-\d.e]+ on the CPU", output
    )
    assert "Please report" in output
    assert not checkpoints("results")
    assert "disagrees" in work()[0]["dropped_because"]


def test_a_busy_device_alone(program, expected):
    assert "cannot be used" in program(f"{JOB} --engine gpu", prefix=under("--busy"), status=2)
    assert "engine: cpu" in program(f"{JOB} --devices 0", prefix=under("--busy"))
    assert tables("results") == expected


# Most of these populations die out, so the last launch writes few rows.
SHORT_JOB = (
    "run -N 3 -k 1 -b 1,9 -g 2 -r 9 --time-limit 3 --seed 2 --measure efficiency,timeline"
    " --checkpoint-seconds 0"
)


def count_launches(program):
    program(f"{SHORT_JOB} --engine gpu -o counted", prefix=under("--profile profile.json"))
    return sum(kernel["launches"] for kernel in json.loads(Path("profile.json").read_text())["kernels"])


@pytest.mark.parametrize("fault", ["--miscompute", "--fail-launch", "--fail-all --fail-launch", "--hang"])
def test_a_fault_at_any_launch_ends_with_the_bytes_of_the_cpu(program, fault):
    program(f"{SHORT_JOB} --engine cpu -o cpu")
    launches = count_launches(program)

    def is_stopped(launch, engine, devices):
        job = f"{SHORT_JOB} -o out-{launch}-{engine}-{len(devices)}"
        prefix = under(f"{fault} {launch} {devices} {'--late' if launch % 2 else ''}")
        margin = {"ASSORTSIM_HANG_SECONDS": "3"} if fault == "--hang" else {}
        process = program.start(f"{job} --engine {engine}", prefix=prefix, env=margin)
        output = process.communicate(timeout=300)[1]
        if process.returncode != 0:
            assert (process.returncode, engine) == (1, "gpu"), output
            assert not devices or "--fail-all" in fault, output
            assert "no GPU is left" in output
            program(f"{job} --engine cpu")
        assert tables(job.split()[-1]) == tables("cpu"), (launch, engine, devices)
        return process.returncode != 0

    # Batches are sized by time, so another run may have some more launches.
    # ASSORTSIM_EVERY_LAUNCH tries all three set-ups at each.
    setups = [("gpu", ""), ("gpu", "--devices 2 --faulty 1"), ("auto", "")]
    cases = [
        (launch, *setup)
        for launch in range(1, launches + 3)
        for setup in (setups if os.environ.get("ASSORTSIM_EVERY_LAUNCH") or launch % 6 < 2 else setups[:1])
    ]
    # A hung run mostly sleeps, so several can wait side by side.
    with ThreadPoolExecutor(12 if fault == "--hang" else 1) as pool:
        assert sum(pool.map(lambda case: is_stopped(*case), cases)) > launches / 2


@pytest.mark.parametrize(("engine", "launch"), [("auto", 1), ("gpu", 200)])
def test_sigterm_ends_a_run_whose_device_hangs(program, engine, launch):
    process = program.start(
        f"run -N 30 -r 1e7 --seed 1 --measure none --engine {engine} --checkpoint-seconds 1000",
        prefix=under(f"--hang {launch} --memory 1M"),
        env={"ASSORTSIM_HANG_SECONDS": "inf", "ASSORTSIM_EVENTS": "json"},
    )
    next(line for line in process.stderr if "never ends" in line)
    next(line for line in process.stderr if re.search(r'"done":[1-9]', line))  # so there is work to commit
    process.terminate()
    assert "not waited for" in process.communicate(timeout=60)[1]
    assert process.returncode == 143
    assert checkpoints("results")


def test_a_sticky_error_names_its_remedy(program):
    output = program(f"{JOB} --engine gpu", prefix=under("--devices 2 --fail-launch 3 --fail-all"), status=1)
    assert "one process for each GPU" in output


@pytest.mark.skipif(SANITIZED, reason="needs the Python module")
@pytest.mark.parametrize("fault", ["--hang 3", "--fail-all --fail-launch 3"])
def test_python_goes_on_with_the_cpu_and_can_exit(program, fault):
    script = """
from package import assortsim
job = dict(nodes_per_side=30, realizations=20, seed=1)
try:
    assortsim.run(**job, engine="gpu")
except assortsim.RunError:
    print(assortsim.run(**job).summary.equals(assortsim.run(**job, engine="cpu").summary))
"""
    env = os.environ | {"PYTHONPATH": str(ROOT / "tests/support"), "ASSORTSIM_HANG_SECONDS": "2"}
    done = subprocess.run(
        [*under(fault), sys.executable, "-c", script], env=env, capture_output=True, text=True, timeout=300
    )
    assert (done.returncode, done.stdout) == (0, "True\n"), done.stderr
    assert re.search("engine: cpu .* because GPU 0 .* cannot be used", done.stderr)


@pytest.mark.parametrize("taken", ["63M", "65200K"])
def test_memory_that_is_not_to_be_had_gives_smaller_batches(program, taken):
    job = "run -N 300 -b 0,9 -r 30 --seed 1"
    program(f"{job} --engine cpu -o cpu")
    assert "smaller batches" in program(f"{job} --engine gpu", prefix=under(f"--memory 64M --taken {taken}"))
    assert tables("results") == tables("cpu")


def test_no_memory_to_be_had_at_all(program):
    output = program(f"{JOB} --engine gpu", prefix=under("--memory 64M --taken 64M"), status=1)
    assert "another program may have taken" in output


@pytest.mark.parametrize(
    ("step", "options", "numbers"),
    [
        ({"SLURM_STEP_TASKS_PER_NODE": "1(x7)", "SLURM_LOCALID": "0"}, "", [0, 1, 2, 3]),
        ({"SLURM_NODEID": "3", "SLURM_LOCALID": "0"}, "", [0, 1, 2, 3]),
        ({"SLURM_NODEID": "2"}, "", [1, 3]),
        ({"SLURM_NODEID": "2"}, "--devices 0,1,2", [0, 1, 2]),
        ({"SLURM_NODEID": "2", "SLURM_GPUS_PER_TASK": "4"}, "", [0, 1, 2, 3]),
    ],
)
def test_a_slurm_task_takes_its_share_of_the_devices(program, step, options, numbers):
    common = {
        "SLURM_STEP_NUM_TASKS": "7",
        "SLURM_STEP_TASKS_PER_NODE": "2(x3),1",
        "SLURM_PROCID": "5",
        "SLURM_LOCALID": "1",
    }
    program(f"run -N 9 -r 7 --seed 1 --shards 7 {options}", prefix=under("--devices 4"), env=common | step)
    assert [device["number"] for device in record("results")["hardware"]["devices"]] == numbers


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
        f"{JOB} --engine gpu", prefix=under("--memory 800K --fail-launch 60 --error-exitcode 0"), status=1
    )
    committed = checkpoints("results")
    assert committed
    assert not record("results")["complete"]
    assert "resuming" in program(f"{JOB} --engine {finish_on}", prefix=under())
    assert committed.items() < checkpoints("results").items()
    assert tables("results") == expected


@pytest.mark.parametrize(
    ("fault", "reason"), [("--old-driver", "needs NVIDIA driver 5"), ("--devices 0", "cudaErrorNoDevice")]
)
def test_no_usable_device_is_explained(program, fault, reason):
    assert reason in program("devices", prefix=under(fault))
    assert reason in program("run --engine gpu", prefix=under(fault), status=2)
    assert reason in program("run -N 9 -r 1", prefix=under(fault))


def test_validate_compares_bytes(program):
    output = program("validate -N 30 -k 3 -b 1 -r 80 --grid-only", prefix=under())
    assert output.count("identical") == 3


@pytest.mark.parametrize("job", [job for job in stored_jobs() if job.small], ids=lambda job: job.options)
def test_the_gpu_writes_the_stored_tables(program, job):
    program(f"{job.arguments()} --engine gpu", prefix=under("--late"))
    assert job.digest_in("results") == job.digest


@pytest.mark.parametrize(
    "options",
    [
        "-N 200 -b 0,1,200,inf -g 2 --measure all,sides,ranks",
        "-N 1200 -b 1,14,inf --network power-law --degree-correlation 0.5",
        "-N 900 -b 2,60 --beta-b 1 --sex-ratio 0.3 --founder-sd 0.2 --time-limit 1e30",
        "-N 2500 -k 8 -b 0,2,40,1e4",
        "-N 16000 -k 0.6 -b 1,inf",
        "-N 33000 -k 0.5 -b 1,inf",
    ],
)
def test_the_kernels_keep_their_assertions_and_invariants(program, options):
    job = f"run {options} -r 1 --seed 1"
    program(f"{job} --engine cpu -o cpu")
    asserting = BUILD / "tests/assortsim_asserting"
    command = [*under("--check --shuffle 3 --profile p"), asserting, *job.split(), "--engine", "gpu"]
    subprocess.run(command, check=True, capture_output=True)
    assert tables("results") == tables("cpu")
    # The checker's work shows that these were the kernels that have it.
    program(f"{job} --engine gpu -o plain", prefix=under("--profile q"))
    checked, plain = (
        sum(kernel["warp_instructions"]["total"] for kernel in json.loads(Path(name).read_text())["kernels"])
        for name in "pq"
    )
    assert checked > 1.1 * plain
