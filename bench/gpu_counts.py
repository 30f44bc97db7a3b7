"""Counts of GPU work, from ptxrun's profile and from ptxas. None of this is a time."""

import json
import os
import re
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

from measuring import show
from own_rules import own_jobs

REALIZATIONS = 4


# Options, and the most millions of warp instructions, FP64 instructions and sectors for one realization.
JOBS = {
    "the base point": ("--measure none", 1.773, 0.036, 0.537),
    "all measures, the default": ("", 2.2, 0.05, 1.0),
    "beta = 10": ("--measure none -b 10", 3.2, 0.1, 1.3),
    "beta = 100": ("--measure none -b 100", 5, 0.2, 1.3),
    "beta = 10^4": ("--measure none -b 1e4", 12, 1.2, 2.5),
    "beta = 10^6": ("--measure none -b 1e6", 12, 1.2, 2.5),
    "beta = inf": ("--measure none -b inf", 2.0, 0.05, 1.2),
    "regular": ("--measure none --network regular", 4, 0.05, 2.5),
    "power-law": ("--measure none --network power-law", 8, 0.05, 4),
}

# Options, the records of one realization, and the most microseconds a record on each of CARDS.
CARDS = ("t4", "rtx4090")
MODELLED = {
    "the main job": ("-k 2,5,8 -b 0,1,4,inf", 12, 52, 8.2),
    "the default job": ("", 1, 75, 10.5),
    "four generations": ("-g 4 --measure none", 4, 72, 10.5),
    "beta = inf": ("-b inf --measure none", 1, 40, 7),
    "beta = 100": ("-b 100 --measure none", 1, 140, 18),
    "beta = 10^4": ("-b 1e4 --measure none", 1, 220, 35),
    "N = 15,000": ("-N 15000", 1, 175, 20),
    "N = 25,000": ("-N 25000", 1, 420, 50),
    "N = 10^5": ("-N 100000", 1, 2100, 400),
}

# Options, those to compare with, and the highest ratio of their times.
EVOLUTION = {
    "a heritability and a cost": ("--heritability 0.5 --cost 0.1", "", 1.3),
    "choosiness too": ("--heritability 0.5 --cost 0.1 --choosiness-sd 0.5", "", 1.7),
    "2 demes": ("--demes 2", "", 1.25),
    "1,000 demes on a ring": ("--demes 1000 --deme-layout ring", "", 1.25),
    "1,000 islands": ("--demes 1000", "", 1.25),
    "the ring, with the matching": (
        "--demes 1000 --deme-layout ring --measure efficiency",
        "--measure efficiency",
        1.5,
    ),
    "the islands, with the matching": ("--demes 1000 --measure efficiency", "--measure efficiency", 1.5),
}

Kernels = dict[str, Any]


def step_of(kernel: str) -> str:
    """Thrust's kernels keep their whole names."""
    return str((re.findall(r"step_kernel.*?(?:::|\d)([A-Z][a-z][A-Za-z]+?)[EI,<]", kernel) or [kernel])[0])


def profile(arguments: str, emulator: str = "--device rtx4090", realizations: int = REALIZATIONS) -> Kernels:
    """The kernels that ran, by the name of their step."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "profile.json"
        command = (
            f"build/emulated/assortsim run --engine gpu --seed 1 -r {realizations} {arguments} -o {folder}"
        )
        subprocess.run(
            [os.environ["PTXRUN"], *emulator.split(), "--profile", file, "--", *command.split()],
            check=True,
            capture_output=True,
        )
        kernels = json.loads(file.read_text())["kernels"]
    steps = {step_of(kernel["kernel"]): kernel for kernel in kernels}
    if len(steps) != len(kernels):
        raise SystemExit(f"Two kernels of '{arguments}' have one step's name, so their counts would be lost.")
    return steps


def instructions(kernels: Kernels, kind: str = "total") -> float:
    return float(sum(kernel["warp_instructions"][kind] for kernel in kernels.values())) / REALIZATIONS


def sectors(kernels: Kernels) -> float:
    return float(sum(sum(kernel["global_sectors"].values()) for kernel in kernels.values())) / REALIZATIONS


def critical_path(kernels: Kernels, *steps: str, of: str = "instructions") -> float:
    """Per generation, for the steps that ran in it."""
    return float(sum(kernels[step]["critical_path_per_block"][f"{of}_mean"] for step in steps))


def modelled_microseconds(options: str, card: str) -> float:
    kernels = profile(options, f"--device {card} --model", realizations=1)
    return float(sum(kernel["modelled_nanoseconds"]["total"] for kernel in kernels.values())) / 1000


def modelled_times() -> None:
    for name, (options, records, *targets) in MODELLED.items():
        for card, most in zip(CARDS, targets, strict=True):
            show(f"{name}, {card}", modelled_microseconds(options, card) / records, at_most=most)
    for name, (own, usual, most) in EVOLUTION.items():
        for card in CARDS:
            times = [modelled_microseconds(f"-g 6 --measure none {each}", card) for each in (own, usual)]
            show(f"{name}, over the paper's, {card}", times[0] / times[1], at_most=most)


def modelled_traffic() -> None:
    for card, most in zip(CARDS, (11.5, 6.2), strict=True):
        kernels = profile("", f"--device {card} --model")
        megabytes = {step: sum(k["dram_bytes"].values()) / REALIZATIONS / 1e6 for step, k in kernels.items()}
        show(f"the default, {card}: MB to and from DRAM, by a model", sum(megabytes.values()), at_most=most)
        for step in ("MakeUniformNetwork", "FindMaxPairs", "PairAllAtOnce", "Measure"):
            show(f"  {step}", megabytes[step])


def own_rule_counts() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for name, jobs in own_jobs(Path(folder)).items():
            own, usual = (instructions(profile(f"--measure none {options}")) for options in jobs)
            show(f"{name}: instructions over the similarity rule's", own / usual, at_most=1.3)


def emulator_counts() -> None:
    profiles = {name: profile(job[0]) for name, job in JOBS.items()}
    for name, (_, most_instructions, most_fp64, most_sectors) in JOBS.items():
        kernels = profiles[name]
        show(f"{name}: warp instructions, millions", instructions(kernels) / 1e6, at_most=most_instructions)
        show("  FP64, millions", instructions(kernels, "fp64") / 1e6, at_most=most_fp64)
        show("  global sectors, millions", sectors(kernels) / 1e6, at_most=most_sectors)
        show("  instructions on the critical path, millions", critical_path(kernels, *kernels) / 1e6)

    base, default = profiles["the base point"], profiles["all measures, the default"]
    for name, kernels, most_loads in (("the base point", base, 3404), ("the default", default, None)):
        lanes = sum(
            kernel["warp_instructions"]["total"] * kernel["mean_active_lanes"] for kernel in kernels.values()
        )
        show(f"{name}: active lanes", lanes / REALIZATIONS / instructions(kernels), at_least=26)
        show(
            "  global loads on the critical path",
            critical_path(kernels, *kernels, of="global_loads"),
            at_most=most_loads,
        )
        # The driver keeps 1 KiB of each block's shared memory.
        shared = max(sum(kernel["shared_bytes"].values()) for kernel in kernels.values()) / 1024 + 1
        show("  shared KiB a block, which has its multiprocessor to itself", shared)
    show(
        "matching: global loads on the critical path",
        critical_path(default, "FindMaxPairs", of="global_loads"),
        at_most=5250,
    )

    pairing = critical_path(base, "PairAllAtOnce")
    others = profile("-b inf -g 2 --measure efficiency")
    for name, steps in (
        ("beta = inf", ("PairHeaviestFirst",)),
        ("matching", ("FindMaxPairs",)),
        ("reproduction", ("Reproduce",)),
    ):
        show(f"critical path over pairing's: {name}", critical_path(others, *steps) / pairing, at_most=3)
    reproduction = {"Reproduce": profile("-g 2 --measure none")["Reproduce"]}
    show("reproduction: FP64, millions", instructions(reproduction, "fp64") / 1e6, at_most=0.08)
    modelled_traffic()
    own_rule_counts()
    show("threads a block at N = 100", profile("-N 100")["PairAllAtOnce"]["block_sizes"][0])


def compiled(file: Path, architecture: str) -> tuple[str, str]:
    """The PTX, and what ptxas says of it."""
    with tempfile.TemporaryDirectory() as folder:
        ptx = Path(folder) / "kernels.ptx"
        flags = f"-std=c++20 -O3 -DNDEBUG --fmad=false -arch={architecture} -ptx -Iinclude -Isrc"
        subprocess.run(["nvcc", *flags.split(), "-o", ptx, file], check=True)
        command = f"ptxas -v --fmad=false -arch={architecture} -o {os.devnull} {ptx}"
        return ptx.read_text(), subprocess.run(
            command.split(), capture_output=True, text=True, check=True
        ).stderr


def register_counts() -> None:
    for architecture in ("sm_75", "sm_80", "sm_90", "sm_100", "sm_120"):
        with ThreadPoolExecutor() as pool:
            builds = list(
                pool.map(partial(compiled, architecture=architecture), Path("kernels").glob("*_networks.cu"))
            )
        reports = "".join(report for _, report in builds)
        kernels = re.findall(
            r"properties for (\w+)\s+\d+ bytes stack frame, (\d+) bytes spill stores", reports
        )
        spilling = [f"{name}: {size} bytes" for name, size in kernels if int(size) > 0]
        show(f"kernels that spill, of {len(kernels)} for {architecture}", len(spilling), at_most=0)
        print(*spilling, sep="\n", end="\n" if spilling else "")
        # The emulator runs one architecture's PTX only, and nvcc has taken global pointers for local ones.
        show("  uses of local memory in their PTX", sum(ptx.count(".local") for ptx, _ in builds), at_most=0)
