"""Counts of GPU work, from ptxrun's profile and from ptxas. None of this is a time."""

import json
import os
import re
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from measuring import show

REALIZATIONS = 4


def profile(arguments: str, device: str = "t4") -> dict[str, Any]:
    """The kernels that ran, by the name of their step."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "profile.json"
        command = (
            f"build/emulated/assortsim run --engine gpu --seed 1 -r {REALIZATIONS} {arguments} -o {folder}"
        )
        subprocess.run(
            [os.environ["PTXRUN"], "--device", device, "--profile", file, "--", *command.split()],
            check=True,
            capture_output=True,
        )
        kernels = json.loads(file.read_text())["kernels"]
    return {
        re.findall(r"stages(?:::|\d+)([A-Za-z]+?)[E,]", kernel["kernel"])[0]: kernel for kernel in kernels
    }


def critical_path(kernels: dict[str, Any], *steps: str) -> float:
    """Per generation, for the steps that ran in it."""
    return float(sum(kernels[step]["critical_path_per_block"]["instructions_mean"] for step in steps))


def emulator_counts() -> None:
    base = profile("--measure none")
    kernels = base.values()
    instructions = sum(kernel["warp_instructions"]["total"] for kernel in kernels)
    show("warp instructions", instructions / REALIZATIONS, at_most=1_800_000)
    show(
        "FP64, %",
        100 * sum(kernel["warp_instructions"]["fp64"] for kernel in kernels) / instructions,
        at_most=3,
    )
    show(
        "active lanes",
        sum(kernel["warp_instructions"]["total"] * kernel["mean_active_lanes"] for kernel in kernels)
        / instructions,
        at_least=26,
    )
    show(
        "global sectors",
        sum(sum(kernel["global_sectors"].values()) for kernel in kernels) / REALIZATIONS,
        at_most=600_000,
    )
    show(
        "global loads on the critical path",
        sum(kernel["critical_path_per_block"]["global_loads_mean"] for kernel in kernels),
        at_most=5000,
    )
    # The driver keeps 1 KiB of each block's shared memory.
    show(
        "shared KiB a block (two in 100 KiB)",
        max(sum(kernel["shared_bytes"].values()) for kernel in kernels) / 1024 + 1,
        at_most=50,
    )
    pairing = critical_path(base, "PairAllAtOnce")
    others = profile("-b inf -g 2 --measure efficiency")
    for name, steps in (
        ("beta = inf", ("QueueLinks", "PairFromQueue")),
        ("matching", ("FindMaxPairs",)),
        ("reproduction", ("Reproduce",)),
    ):
        show(f"critical path over pairing's: {name}", critical_path(others, *steps) / pairing, at_most=3)
    show("threads a block at N = 100", profile("-N 100")["PairAllAtOnce"]["block_sizes"][0])


def register_counts() -> None:
    frames: dict[str, list[int]] = {}
    for architecture in ("sm_75", "sm_80", "sm_90", "sm_100", "sm_120"):
        command = f"nvcc -std=c++20 -O3 -DNDEBUG --fmad=false -Xptxas=-v -arch={architecture} -cubin"
        builds = [
            subprocess.Popen(
                [*command.split(), "-Iinclude", "-Isrc", "-o", os.devnull, file],
                stderr=subprocess.PIPE,
                text=True,
            )
            for file in Path("kernels").glob("*_networks.cu")
        ]
        reports = "".join(build.communicate()[1] for build in builds)
        if any(build.returncode for build in builds):
            raise SystemExit(reports)
        frames[architecture] = [int(size) for size in re.findall(r"(\d+) bytes spill stores", reports)]
    for architecture, sizes in frames.items():
        show(
            f"kernels that spill, of {len(sizes)} for {architecture}",
            sum(size > 0 for size in sizes),
            at_most=0,
        )
