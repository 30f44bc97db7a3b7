"""What the host adds to a job: the wait for the driver, and the writing of tables."""

import json
import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

from measuring import BINARY, show, show_spread

EMULATED = "build/emulated/assortsim"
ROUNDS = 5


def seconds_under_emulator(emulator: str, arguments: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        command = [os.environ["PTXRUN"], *emulator.split(), "--", EMULATED, *arguments.split(), "-o", folder]
        start = time.perf_counter()
        subprocess.run(command, check=True, capture_output=True)
        return time.perf_counter() - start


def slow_driver(job: str) -> None:
    for opening in (8, 9999):
        emulator = f"--open-seconds {opening}"
        pairs = [
            [seconds_under_emulator(emulator, f"{job} --engine {engine}") for engine in ("auto", "cpu")]
            for _ in range(ROUNDS)
        ]
        ratios = [(auto - 0.3) / on_cpu for auto, on_cpu in pairs]
        show_spread(f"driver starts in {opening} s: auto less 0.3 s, over cpu", ratios, at_most=1.1)

    with tempfile.TemporaryDirectory() as folder:
        command = [os.environ["PTXRUN"], "--open-seconds", "9999", "--", EMULATED, "run", "--engine", "gpu"]
        with subprocess.Popen([*command, "-o", folder], stderr=subprocess.DEVNULL) as process:
            time.sleep(1)
            start = time.perf_counter()
            process.terminate()
        show("driver hangs: from SIGTERM until gpu has stopped, s", time.perf_counter() - start, at_most=5)


def table_costs() -> None:
    """The tables are written again and again, to memory, so that the disk's speed stays out of it."""
    rows = 500_000
    with tempfile.TemporaryDirectory(dir="/dev/shm") as folder:
        job = (
            f"{BINARY} run -N 30 -b 0,1 -r {rows // 2} --measure efficiency --engine cpu --seed 1 -o {folder}"
        )
        subprocess.run(job.split(), check=True, capture_output=True)

        def microseconds(threads: int) -> float:
            Path(folder, "realizations.csv").unlink()
            subprocess.run([*job.split(), f"--threads={threads}"], check=True, capture_output=True)
            seconds = json.loads(Path(folder, "run.json").read_text())["timing"]["table_seconds"]
            return float(seconds) / rows * 1e6

        pairs = [(microseconds(1), microseconds(2)) for _ in range(2 * ROUNDS + 1)]
    one, two = (statistics.median(times) for times in zip(*pairs, strict=True))
    show("a row of realizations.csv on one thread, microseconds", one)
    show("  on two", two)
    # If a share s cannot be split, two threads take s + (one - s) / 2.
    show("  that no other thread shares, by Amdahl's law", 2 * two - one, at_most=0.3)
