"""The installed forms, used from outside the checkout, and the README's examples."""

import os
import re
import subprocess
import sys
import sysconfig
from pathlib import Path

from support import BUILD, ROOT


def shell(script, **env):
    done = subprocess.run(["bash", "-euc", script], env=os.environ | env, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


def examples_in(page, language):
    """Without the two set-up commands, which are what runs this suite."""
    blocks = re.findall(f"```{language}\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
    blocks = [block for block in blocks if "scripts/" not in block]
    assert blocks
    return "\n".join(blocks)


def libraries_from_elsewhere(binary, folder):
    """Those that it would load from outside `folder`, other than what every Linux has."""
    found = re.findall(r"(\S+) => (\S+)", shell(f"ldd {binary}"))
    assert found
    return [
        name
        for name, path in found
        if Path(folder).resolve() not in Path(path).resolve().parents
        and not re.match(r"lib(c|m|dl|rt|pthread|stdc\+\+|gcc_s|cudart)\.", name)
    ]


def test_the_cpp_example_builds_against_an_installed_copy(program):
    shell(f"""cmake --install {BUILD} --prefix installed
              cp -r {ROOT}/examples/embedding .
              cmake -S embedding -B built -DCMAKE_PREFIX_PATH=$PWD/installed
              cmake --build built
              installed/bin/assortsim --version""")
    assert shell("built/embedding").count("correlation") == 3
    assert not any(
        "#include <cuda" in header.read_text() for header in Path("installed/include").rglob("*.hpp")
    )
    shell(f"cpack --config {BUILD}/CPackConfig.cmake -B packed")
    shell("mkdir archive && tar xf packed/*.tar.gz -C archive")
    for binary in ("bin/assortsim", "lib*/libassortsim.so"):
        assert not libraries_from_elsewhere(f"archive/*/{binary}", "archive")
    assert list(Path("archive").glob("*/share/doc/assortsim/notices/highway/*"))


def test_the_library_exports_its_headers_and_no_more():
    exported = shell(f"nm --dynamic --defined-only --demangle {BUILD}/libassortsim.so")
    names = {re.search(r"assortsim::(?:\w+::)*(~?\w+)|$", line)[1] or line for line in exported.splitlines()}
    headers = "".join(header.read_text() for header in (ROOT / "include").rglob("*.hpp"))
    headers = re.sub(r"//.*", "", headers)
    assert names <= set(re.findall(r"\w+", headers)) | {"~Observer"}
    declared = set(re.findall(r"(\w+)\([^(){};]*\)(?: const)?;", headers)) - {
        "column",
        "message",
        "infinity",
        "max",
    }
    assert len(declared) > 25
    assert declared <= names


def test_the_program_of_the_cpp_page_runs(program):
    Path("main.cpp").write_text(examples_in("docs/cpp.md", "cpp"))
    shell(f"g++ -std=c++20 main.cpp -I{ROOT}/include -L{BUILD} -Wl,-rpath,{BUILD} -lassortsim -o main")
    assert shell("./main").count("correlation") == 3


def test_the_wheel_runs_the_readme_and_the_tutorial(program):
    # Without CUDA, and with this build's compiler and warnings, so that the compiler cache has everything.
    cache = dict(re.findall(r"^(\w+):\w+=(.*)$", (BUILD / "CMakeCache.txt").read_text(), re.MULTILINE))
    shared = ("ASSORTSIM_WERROR", "ASSORTSIM_QUICK_BUILD", "ASSORTSIM_UNITS")
    shell(
        f"""{sys.executable} -m pip wheel -q --no-build-isolation --no-deps {ROOT}
              {sys.executable} -m venv --without-pip fresh
              {sys.executable} -m pip --python fresh/bin/python install -q --no-deps *.whl""",
        CMAKE_ARGS=" ".join(["-DASSORTSIM_CUDA=OFF", *(f"-D{name}={cache[name]}" for name in shared)]),
        CXX=cache["CMAKE_CXX_COMPILER"],
    )
    env = {
        "PATH": f"{Path('fresh/bin').resolve()}:{os.environ['PATH']}",
        "PYTHONPATH": sysconfig.get_path("purelib"),
        "MPLBACKEND": "agg",
    }
    os.symlink(ROOT / "examples", "examples")
    for binary in ("bin/assortsim", "_engine*.so"):
        assert not libraries_from_elsewhere(f"fresh/lib/*/site-packages/assortsim/{binary}", "fresh")
    assert len(list(Path("fresh").glob("lib/*/site-packages/assortsim/notices/*"))) >= 12
    assert list(Path("fresh").rglob("assortsim/_engine.pyi"))

    shell(examples_in("README.md", "sh"), **env)
    assert Path("paper/report.html").exists()
    Path("example.py").write_text(examples_in("README.md", "python"))
    shell("python example.py", **env)
    said = shell("exec 2>&1\n" + examples_in("docs/tutorial.md", "sh"), **env)
    for line in examples_in("docs/tutorial.md", "text").splitlines():
        assert line in said
    assert Path("nests/figures/couples.png").exists()
