"""The benchmark. Other tenants slow a shared machine for seconds at a time, so rivals always take turns."""

import json
import os
import random
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from gpu_counts import EVOLUTION, emulator_counts, modelled_times, register_counts
from host_costs import slow_driver, table_costs
from measuring import BINARY, Job, Ratio, measure, show, show_spread, vector_targets
from own_rules import own_jobs

ROUNDS = 5  # of each stage, of which the best counts
PAIRS = 11  # of each two whole processes, of whose ratios the median counts
MAIN_JOB = "run -N 10000 -k 2,5,8 -b 0,1,4,inf -r 1000 --seed 1 --engine cpu"


def stages() -> None:
    """Stages on one thread, ms (Google Benchmark)"""
    options = [
        f"--benchmark_repetitions={ROUNDS}",
        "--benchmark_enable_random_interleaving",
        "--benchmark_min_time=0.1",
        "--benchmark_format=json",
    ]
    output = subprocess.run(
        ["build/release/bench/assortsim_bench", *options], capture_output=True, text=True, check=True
    ).stdout
    best: dict[str, float] = {}
    for row in sorted(json.loads(output)["benchmarks"], key=lambda row: row["family_index"]):
        if row.get("error_occurred"):
            raise SystemExit(f"{row['name']}: {row['error_message']}")
        if row["run_type"] == "iteration":
            best[row["name"]] = min(best.get(row["name"], 1e9), row["real_time"] / 1e6)
    for name, milliseconds in best.items():
        show(name, milliseconds)
    for degree, target in ((3, 3), (5, 3), (8, 2)):
        rival = min(best[f"matching/igraph/{degree}"], best[f"matching/btf/{degree}"])
        show(
            f"matching at k = {degree}: times faster than the better library",
            rival / best[f"matching/assortsim/{degree}"],
            at_least=target,
        )


# Options, realizations for `cpu` (`reference` does a tenth as many), and the least ratio of their speeds.
AGAINST_REFERENCE = {
    "the base point (the aim is 20)": ("", 400, 16),
    "beta = 0": ("-b 0", 400, 7),
    "beta = 4": ("-b 4", 400, 8),
    "all measures, the default": ("--measure all", 250, 11),
    "10 generations": ("-g 10", 40, 10),
    "regular": ("--network regular", 200, 5),
    "power-law": ("--network power-law", 150, 6),
    "degree correlation 0.5": ("--degree-correlation 0.5", 200, 7),
    "N = 400": ("-N 400", 12000, 7),
}


def one_thread(options: str, count: int, size: int = 1, target: str = "") -> Job:
    return Job(
        f"run --engine cpu --threads 1 --measure none --seed 1 -r {count} {options}", count * size, target
    )


def measure_in_turns(ratios: list[Ratio]) -> None:
    for round_number in range(PAIRS):
        for ratio in ratios:
            ratio.measure_pair(backwards=round_number % 2 == 1)


def cpu() -> None:
    """Times as fast as reference: whole processes, one thread, N = 10000, k = 5, beta = 1, no measures"""
    for target in vector_targets():
        ratios = [
            Ratio(
                f"{target}: {name}",
                one_thread(f"{options} --engine reference", count // 10),
                one_thread(options, count, target=target),
                at_least=least,
            )
            for name, (options, count, least) in AGAINST_REFERENCE.items()
        ]
        measure_in_turns(ratios)
        for ratio in ratios:
            ratio.show()
        show_spread(
            f"{target}: cpu at the base point, ms", [1000 * seconds for _, seconds in ratios[0].pairs]
        )
        show_spread("reference at the base point, ms", [1000 * seconds for seconds, _ in ratios[0].pairs])
        show(f"{target}: the main job on all threads, s", measure(MAIN_JOB, target).seconds)


def costs() -> None:
    """Time for a link over the base point's: whole processes, one thread"""
    for target in vector_targets():
        job = partial(one_thread, target=target)
        base = job("", 400)
        ratios = [
            *(
                Ratio(f"{target}: beta = {beta}", job(f"-b {beta}", 200), base, at_most=most)
                for beta, most in (("100", 4), ("1e6", 4), ("inf", 2))
            ),
            Ratio(f"{target}: N = 100000", job("-N 100000", 40, 10), base, at_most=2),
            Ratio(f"{target}: N = 100000, beta = 10000", job("-N 100000 -b 1e4", 15, 10), base, at_most=8),
            Ratio(
                f"{target}: four histograms",
                job("--measure joint,attractiveness,timeline,degree", 400),
                base,
                at_most=1.3,
            ),
            *(
                Ratio(f"{target}: {option}", job(option, 300), base, at_most=1.3)
                for option in ("--sex-ratio 0.3", "--beta-b 0.5", "--founder-sd 0.15", "--measure sides")
            ),
            Ratio(f"{target}: speed of two threads over one's", base, job("--threads 2", 800), at_least=1.8),
        ]
        measure_in_turns(ratios)
        for ratio in ratios:
            ratio.show()


def evolution() -> None:
    """Time for a generation over one of the paper's: whole processes, one thread"""
    for target in vector_targets():
        job = partial(one_thread, count=40, target=target)
        ratios = [
            Ratio(f"{target}: {name}", job(f"-g 10 {own}"), job(f"-g 10 {usual}"), at_most=most)
            for name, (own, usual, most) in EVOLUTION.items()
        ]
        measure_in_turns(ratios)
        for ratio in ratios:
            ratio.show()


def rules() -> None:
    """Time for a link over that under the similarity rule: whole processes, one thread"""
    with tempfile.TemporaryDirectory() as folder:
        jobs = own_jobs(Path(folder))
        for target in vector_targets():
            job = partial(one_thread, count=2000, target=target)
            ratios = [
                Ratio(f"{target}: {name}", job(own), job(usual), at_most=1.3)
                for name, (own, usual) in jobs.items()
            ]
            measure_in_turns(ratios)
            for ratio in ratios:
                ratio.show()


def sizes() -> None:
    """Large networks, and two threads on little work: whole processes"""
    for target in vector_targets():
        job = partial(one_thread, target=target)
        base, everything = job("", 400), "--measure all"
        nine = "-N 100000 -b 0,0.5,1,1.5,2,2.5,3,3.5,4"
        ratios = [
            Ratio(f"{target}: a link at N = 10^6 over one at 10^4", job("-N 1e6", 4, 100), base, at_most=2.5),
            Ratio(
                "  with all measures", job(f"-N 1e6 {everything}", 4, 100), job(everything, 250), at_most=2.8
            ),
            Ratio("  at N = 10^7", job("-N 1e7", 1, 1000), base, at_most=5),
            Ratio(
                "one realization at nine betas: two threads over one",
                job(nine, 1),
                job(f"{nine} --threads 2", 1),
                at_least=1.7,
            ),
            Ratio(
                "time with --save-pairs over without, on two threads",
                job(f"--threads 2 {everything} --save-pairs", 400),
                job(f"--threads 2 {everything}", 400),
                at_most=2.5,
            ),
        ]
        measure_in_turns(ratios)
        for ratio in ratios:
            ratio.show()


def mocks() -> None:
    """The dispatcher with mock workers, and a device at a modelled rate: no time here is measured"""
    output = subprocess.check_output(["build/release/bench/assortsim_mock_jobs"], text=True)
    jobs = {
        name: [float(x) for x in times] for name, *times in (row.split("\t") for row in output.splitlines())
    }
    for name, (auto, on_cpu, _) in jobs.items():
        if "long runs" in name:
            show(f"{name}: auto, times as fast as cpu", on_cpu / auto, at_least=2.5)
    worst, name = max((auto / min(others), name) for name, (auto, *others) in jobs.items())
    show(f"auto over the better of cpu and gpu, worst of {len(jobs)} jobs", worst, at_most=1.1)
    print(f"    which is: {name}")


def write_points(path: Path, count: int) -> str:
    """Each with its own beta and k, around the base point's."""
    draw = random.Random(1)
    rows = (f"{draw.uniform(0.5, 1.5)},{draw.uniform(4, 6)}\n" for _ in range(count))
    path.write_text("beta,mean_degree\n" + "".join(rows))
    return f"run --engine cpu --measure none --seed 1 -N 400 --points {path}"


def points() -> None:
    """Tables of points at N = 400"""
    with tempfile.TemporaryDirectory() as folder:
        many = write_points(Path(folder) / "many.csv", 100_000)
        for target in vector_targets():
            ratio = Ratio(
                f"{target}: time for a link, 100,000 points over one",
                Job(f"{many} --threads 1", 100_000, target),
                one_thread("-N 400", 50_000, target=target),
                at_most=1.3,
            )
            measure_in_turns([ratio])
            ratio.show()
        show("peak MiB for 100,000 points", measure(many).peak_bytes / 2**20)
        million = measure(write_points(Path(folder) / "million.csv", 10**6))
        show("a million points on all threads, s", million.seconds)
        show("  peak MiB", million.peak_bytes / 2**20)
    subprocess.run(["build/venv/bin/python", "bench/python_calls.py", "build/release"], check=True)


def fit() -> None:
    """Fits of couples alone, with the defaults and so both analyses, on all threads"""
    draw = random.Random(1)
    with tempfile.TemporaryDirectory() as folder:
        for count, most in ((50, None), (200, 30), (1000, None), (5000, None)):
            traits = [draw.random() for _ in range(count)]
            table = Path(folder) / "couples.csv"
            table.write_text("wife,husband\n" + "".join(f"{a},{a + 3 * draw.random()}\n" for a in traits))
            done = measure(f"fit --engine cpu --seed 1 --couples {table}")
            show(f"{count} couples, s", done.seconds, at_most=most)
        show("  peak MiB", done.peak_bytes / 2**20)


def reading() -> None:
    """Reading tables of couples with `inspect`, s"""
    draw = random.Random(1)
    layouts: dict[str, tuple[str, Callable[[int], str], str]] = {
        "couples": ("a,b", lambda _: f"{draw.gauss(20, 2):.3f},{draw.gauss(23, 2):.3f}", "--couples"),
        "individuals": (
            "id,sex,attractiveness,mate,site",
            lambda n: f"b{n},{'FM'[n % 2]},{draw.gauss(20, 2):.3f},b{n ^ 1},s{n // 2 % 9}",
            "--mate-column mate --group-column site --nodes",
        ),
    }
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder) / "table.csv"
        for name, (header, row, options) in layouts.items():
            for count, most in ((10**5, None), (10**6, 3)):
                table.write_text("\n".join([header, *map(row, range(count))]))
                start = time.perf_counter()
                subprocess.run([BINARY, "inspect", *options.split(), table], check=True, capture_output=True)
                show(f"{count:,} rows of {name}", time.perf_counter() - start, at_most=most)


def scale() -> None:
    """Large networks and long runs"""
    common = "run --engine cpu --seed 1"
    for beta, most_bytes in (("1", 50), ("1e6", 100)):
        small, large = (
            measure(f"{common} --threads 1 -b {beta} -N {nodes} -r {2_000_000 // nodes}")
            for nodes in (100_000, 1_000_000)
        )
        show(f"cost a link, N = 10^6 over 10^5, all measures, beta = {beta}", large.seconds / small.seconds)
        show(f"bytes a link at N = 10^6, beta = {beta}", large.peak_bytes / 5e6, at_most=most_bytes)
    # Peak memory levels off only after a few hundred thousand, so a shorter run would suggest growth.
    million, longer = (measure(f"{common} --measure none -N 100 -r {count}") for count in (10**6, 4 * 10**6))
    show("10^6 realizations at N = 100, s", million.seconds)
    show("  of which writing the tables, %", 100 * million.timing["table_seconds"] / million.seconds)
    show("  peak MiB", million.peak_bytes / 2**20)
    show("  peak MiB with four times as many", longer.peak_bytes / 2**20)
    timing = measure(f"{common} -b 0,1,4 -r 1000").timing
    show(
        "checkpointing at the paper's size, % of the run",
        100 * timing["checkpoint_seconds"] / timing["simulation_seconds"],
        at_most=3,
    )


def paper() -> None:
    """The full paper on all threads"""
    show("seconds", measure("paper --engine cpu --seed 1").seconds, at_most=180)


def host() -> None:
    """What a card waits for: the driver, and the writing of tables"""
    table_costs()
    if "PTXRUN" in os.environ:
        slow_driver(MAIN_JOB.replace("--engine cpu", ""))
    else:
        print("  Set PTXRUN to time a job whose driver is slow.")


def model() -> None:
    """Microseconds a record on a full card, by `ptxrun --model`: a model, not times"""
    if "PTXRUN" in os.environ:
        modelled_times()
    else:
        print("  Set PTXRUN to model the kernels.")


def counts() -> None:
    """GPU work for one realization at N = 10000, k = 5: counts, not times"""
    if "PTXRUN" in os.environ:
        emulator_counts()
    else:
        print("  Set PTXRUN to count instructions and memory traffic.")


def spills() -> None:
    """Register spills, from ptxas -v"""
    if shutil.which("nvcc"):
        register_counts()
    else:
        print("  Put nvcc on PATH to check for spills.")


PARTS: dict[str, Callable[[], None]] = {
    part.__name__: part
    for part in (
        stages,
        cpu,
        costs,
        evolution,
        rules,
        sizes,
        mocks,
        points,
        fit,
        reading,
        scale,
        paper,
        host,
        model,
        counts,
        spills,
    )
}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(PARTS):
        raise SystemExit(f"There is no part {min(unknown)}. Choose from {', '.join(PARTS)}")
    subprocess.run([BINARY, "devices"], check=True)
    for part_name in sys.argv[1:] or PARTS:
        print(f"\n{PARTS[part_name].__doc__}", flush=True)
        PARTS[part_name]()
