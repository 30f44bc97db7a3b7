"""Runs clang-tidy on all C++ files, those of one folder, or of folders that the build joins, as one unit.

Nearly all of clang-tidy's time goes into library headers, so this is several times quicker than file by file.
"""

import json
import os
import re
import shlex
import subprocess
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

ALONE = {
    # Highway includes these again for each target.
    "src/cpu/loops/vector_loops.cpp",
    "src/inference/learning/float_loops.cpp",
    # Stands in for its neighbours.
    "src/gpu/without_cuda.cpp",
    # Programs with a main of their own.
    "bench/flaw_costs.cpp",
    "bench/many_fits.cpp",
    "bench/verdicts.cpp",
}


def joined_folders() -> dict[str, str]:
    """The first folder of each list such as `options+plan` in CMakeLists.txt, by every folder of the list."""
    lists = re.findall(r"[\w/]+(?:\+[\w/]+)+", Path("CMakeLists.txt").read_text())
    return {
        f"src/{folder}": f"src/{joined.partition('+')[0]}"
        for joined in lists
        if not joined.startswith("system")  # each system has the same functions
        for folder in joined.split("+")
    }


def flags_for_another_system(unit: str, build: Path) -> list[str]:
    if unit not in ("src/system/windows", "src/system/macos"):
        return []
    headers = build / "tidy_headers" / Path(unit).name
    (headers / "sys").mkdir(parents=True, exist_ok=True)
    if unit == "src/system/macos":
        # This clang-tidy cannot read Apple's C++ library, and this call is all that Linux lacks.
        (headers / "sys/sysctl.h").write_text(
            'extern "C" int sysctlbyname(const char*, void*, unsigned long*, void*, unsigned long);\n'
        )
        return [f"-isystem{headers}"]
    with suppress(FileExistsError):
        (headers / "fmt").symlink_to("/usr/include/fmt")
    library = max(Path("/usr/lib/gcc/x86_64-w64-mingw32").glob("*-posix")) / "include/c++"
    folders = [library, library / "x86_64-w64-mingw32", headers]
    return ["--target=x86_64-w64-mingw32", *(f"-isystem{folder}" for folder in folders)]


def main(build: Path) -> int:
    flags: dict[tuple[str, ...], None] = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"]) if entry["file"].endswith((".cpp", ".cxx")) else []
        for word, following in zip(words, words[1:], strict=False):
            if word == "-isystem":
                flags[word, following] = None
            elif word.startswith(("-I", "-D")):
                flags[word,] = None
    for rival in ("igraph", "suitesparse"):  # of the benchmark, which this build may leave out
        flags["-isystem", f"/usr/include/{rival}"] = None
    if not any("CUDA_PROBLEM" in flag[0] for flag in flags):
        flags['-DASSORTSIM_CUDA_PROBLEM=""',] = None
    has_cuda = any("cuda" in flag[-1] for flag in flags)

    units, joined = defaultdict(list), joined_folders()
    for name in subprocess.check_output(["git", "ls-files", "*.cpp"], text=True).split():
        if name.startswith("src/gpu/") and name not in ALONE and not has_cuda:
            print(f"{name} is not checked: this build has no CUDA")
        else:
            folder = str(Path(name).parent)
            units[name if name in ALONE else joined.get(folder, folder)].append(Path(name).resolve())

    def check(unit: str) -> int:
        source = Path(unit) if unit in ALONE else build / f"tidy_{unit.replace('/', '_')}.cpp"
        if unit not in ALONE:
            source.write_text("".join(f'#include "{file}"  // NOLINT\n' for file in units[unit]))
        command = [
            "clang-tidy",
            "--quiet",
            "--config-file=.clang-tidy",
            str(source),
            "--",
            "-std=c++20",
            "-DHWY_COMPILE_ONLY_STATIC",
            *flags_for_another_system(unit, build),
        ]
        done = subprocess.run(
            [*command, *(word for flag in flags for word in flag)], capture_output=True, text=True
        )
        print(done.stdout + (done.stderr if done.returncode else ""), end="")
        return done.returncode

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return int(any(list(pool.map(check, sorted(units, key=lambda unit: -len(units[unit]))))))


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
