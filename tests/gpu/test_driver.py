"""A driver that is absent, slow or hung, and processes that share one."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from support import ROOT, SANITIZED, record, tables, write

PTXRUN = os.environ.get("ASSORTSIM_PTXRUN")
emulated = pytest.mark.skipif(not PTXRUN, reason="needs the ptxrun emulator")
JOB = "run -N 60 -k 2,4 -b 0,200 -r 12 --seed 1"
HUNG = [PTXRUN, "--open-seconds", "9999", "--"]


def test_no_driver_is_one_calm_line(program):
    if "No NVIDIA driver was found" not in program("devices"):
        pytest.skip("this machine has a driver, or this build no CUDA")
    output = program(f"{JOB} --threads 2", env={"ASSORTSIM_DRIVER_SECONDS": "inf"})
    assert "engine: cpu on 2 threads, because this machine has no NVIDIA driver\n" in output
    assert "cuda" not in output.lower()
    assert "cudaErrorInsufficientDriver" in program(f"{JOB} --engine gpu -o gpu", status=2)


def test_a_bad_head_start_is_refused(program):
    assert "ASSORTSIM_DRIVER_SECONDS is" in program(JOB, env={"ASSORTSIM_DRIVER_SECONDS": "soon"}, status=2)
    assert not Path("results").exists()


@emulated
def test_auto_finishes_on_the_cpu_if_the_driver_never_starts(program):
    program(f"{JOB} --engine cpu -o cpu")
    assert "any GPU joins in" in program(JOB, prefix=HUNG)
    assert tables("results") == tables("cpu")
    assert record("results")["hardware"]["devices"] == []


@emulated
def test_so_does_a_job_of_several_runs(program):
    write("c", "wife,husband\n" + "".join(f"{n},{n * 7 % 11 + n}\n" for n in range(12)))
    program("fit --couples c --simulations 300 --seed 1", prefix=HUNG)
    assert Path("fit/field_rules.csv").exists()


@emulated
def test_a_slow_device_joins_a_job_that_is_under_way(program):
    # The job is too long to finish. It is stopped once the device has been timed, and so has done some work.
    job = "run -N 1000 --seed 1 --measure none"
    process = program.start(f"{job} -r 2e7 --threads 1", prefix=[PTXRUN, "--open-seconds", "1", "--"])
    said = ""
    while "is dropped" not in said:
        said += (line := process.stderr.readline())
        assert line, said
    process.terminate()
    process.communicate()
    assert said.index("any GPU joins in") < said.index("together with the CPU from now on")
    done = record("results")
    assert done["engine"] == "gpu"
    assert len(done["hardware"]["devices"]) == 1
    assert [work["computed"] > 0 for work in done["work"]] == [True, True]


@emulated
@pytest.mark.parametrize("command", [f"{JOB} --engine gpu", "devices"])
def test_a_signal_ends_the_wait_for_the_driver(program, command):
    stop = signal.SIGINT if command == "devices" else signal.SIGTERM
    process = program.start(command, prefix=HUNG, env={"ASSORTSIM_HANG_SECONDS": "inf"})
    assert "waiting for NVIDIA's driver" in process.stderr.readline()
    process.send_signal(stop)
    process.communicate(timeout=60)
    assert process.returncode == 128 + stop
    assert not Path("results").exists()


@emulated
def test_gpu_gives_up_on_a_driver_that_never_starts(program):
    output = program(f"{JOB} --engine gpu", prefix=HUNG, env={"ASSORTSIM_HANG_SECONDS": "0.1"}, status=2)
    assert "driver has not started within 0.6 s" in output
    assert "nvidia-smi" in output


def run_python(script, *options):
    env = os.environ | {"PYTHONPATH": str(ROOT / "tests/support")}
    command = [PTXRUN, *options, "--", sys.executable, "-c", "from package import assortsim\n" + script]
    done = subprocess.run(command, env=env, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return done


@emulated
@pytest.mark.skipif(SANITIZED, reason="needs the Python module")
def test_a_forked_worker_is_told_why_it_has_no_gpu(program):
    done = run_python("""
import multiprocessing
def work():
    job = dict(nodes_per_side=30, realizations=2, seed=1)
    try:
        assortsim.run(**job, engine="gpu")
    except assortsim.InputError as error:
        print(error, len(assortsim.run(**job).realizations), flush=True)
assert assortsim.devices()["gpus"]
child = multiprocessing.get_context("fork").Process(target=work)
child.start()
child.join()
""")
    assert done.stdout.endswith('get_context("spawn") 2\n')
    assert "because no GPU can be used: the process was forked" in done.stderr


@emulated
@pytest.mark.skipif(SANITIZED, reason="needs the Python module")
def test_threads_do_not_lower_each_others_shared_memory(program):
    # Both sizes need more than 48 KiB, and share their kernels.
    done = run_python("""
from concurrent.futures import ThreadPoolExecutor
def run(side, engine="gpu"):
    job = dict(nodes_per_side=side, mean_degree=0.02, generations=20, realizations=1, seed=1, progress=False)
    return assortsim.run(**job, measure="efficiency", engine=engine).summary
sides = [14000, 12500] * 2
with ThreadPoolExecutor(4) as pool:
    print(all(found.equals(run(side, "cpu")) for side, found in zip(sides, pool.map(run, sides))))
""")
    assert done.stdout == "True\n"
