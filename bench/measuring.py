"""Runs the program and prints figures beside their targets."""

import json
import os
import platform
import re
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path

BINARY = "build/release/assortsim"


@dataclass
class Measurement:
    seconds: float
    peak_bytes: int
    timing: dict[str, float]


def capped(target: str) -> dict[str, str]:
    return os.environ | {"ASSORTSIM_VECTOR_TARGET": target}


def vector_targets() -> list[str]:
    """Every target from AVX2 up that this machine runs, AVX2 first; elsewhere, its best."""
    caps = ("avx2", "avx3", "") if platform.machine() == "x86_64" else ("",)
    outputs = [subprocess.check_output([BINARY, "devices"], env=capped(cap), text=True) for cap in caps]
    return list(dict.fromkeys(re.findall(r"vector target (\w+)", "".join(outputs))))


def measure(arguments: str, target: str = "") -> Measurement:
    """The whole process, into a new folder."""
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        done = subprocess.run(
            ["time", "-f", "%M", BINARY, *arguments.split(), "-o", folder],
            capture_output=True,
            text=True,
            check=True,
            env=capped(target),
        )
        seconds = time.perf_counter() - start
        path = Path(folder) / "run.json"
        record = (
            json.loads(path.read_text()) if path.exists() else {"hardware": {"devices": []}, "timing": {}}
        )
    if any(device["emulated"] for device in record["hardware"]["devices"]):
        raise SystemExit("The device is emulated, so its times mean nothing and are not reported.")
    return Measurement(seconds, 1024 * int(done.stderr.split()[-1]), record["timing"])


def show(
    name: str, value: float, at_least: float | None = None, at_most: float | None = None, remark: str = ""
) -> None:
    target = ""
    if at_least is not None:
        target = f"at least {at_least:,}: {'met' if value >= at_least else 'MISSED'}"
    if at_most is not None:
        target = f"at most {at_most:,}: {'met' if value <= at_most else 'MISSED'}"
    print(
        f"  {name:<62}{value:>14,.{0 if value >= 1000 else 2 if value >= 3 else 3}f}  {remark}{target}",
        flush=True,
    )


def show_spread(
    name: str, values: list[float], at_least: float | None = None, at_most: float | None = None
) -> None:
    """The median, which is what meets the target or not, and the quartiles."""
    lower, median, upper = statistics.quantiles(values)
    show(name, median, at_least, at_most, f"({lower:.2f} to {upper:.2f})  ")


@dataclass
class Job:
    arguments: str
    work: int
    target: str = ""

    def seconds_each(self) -> float:
        return measure(self.arguments, self.target).seconds / self.work


@dataclass
class Ratio:
    """Of the times of two jobs, which run back to back so that both meet the same load on the machine."""

    name: str
    over: Job
    under: Job
    at_least: float | None = None
    at_most: float | None = None
    pairs: list[tuple[float, float]] = field(default_factory=list)

    def measure_pair(self, backwards: bool) -> None:
        if backwards:
            under, over = self.under.seconds_each(), self.over.seconds_each()
        else:
            over, under = self.over.seconds_each(), self.under.seconds_each()
        self.pairs.append((over, under))

    def show(self) -> None:
        show_spread(self.name, [over / under for over, under in self.pairs], self.at_least, self.at_most)
