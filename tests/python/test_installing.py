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


def readme_examples(language):
    """The blocks under "Use"; the two set-up commands above them are what runs this suite."""
    section = (ROOT / "README.md").read_text().split("\n## Use\n")[1].split("\n## ")[0]
    blocks = re.findall(f"```{language}\n(.*?)```", section, re.DOTALL)
    assert blocks
    return "\n".join(blocks)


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
    assert "bin/assortsim" in shell(
        f"cpack --config {BUILD}/CPackConfig.cmake -B packed && tar tf packed/*.tar.gz"
    )


def test_the_wheel_runs_the_examples_of_the_readme(program):
    # Without CUDA, and with this build's compiler and warnings, so that the compiler cache has everything.
    cache = dict(re.findall(r"^(\w+):\w+=(.*)$", (BUILD / "CMakeCache.txt").read_text(), re.MULTILINE))
    shell(
        f"""{sys.executable} -m pip wheel -q --no-build-isolation --no-deps {ROOT}
              {sys.executable} -m venv --without-pip fresh
              {sys.executable} -m pip --python fresh/bin/python install -q --no-deps *.whl""",
        CMAKE_ARGS=f"-DASSORTSIM_CUDA=OFF -DASSORTSIM_WERROR={cache['ASSORTSIM_WERROR']}",
        CXX=cache["CMAKE_CXX_COMPILER"],
    )
    env = {
        "PATH": f"{Path('fresh/bin').resolve()}:{os.environ['PATH']}",
        "PYTHONPATH": sysconfig.get_path("purelib"),
        "MPLBACKEND": "agg",
    }
    os.symlink(ROOT / "examples", "examples")
    shell(readme_examples("sh"), **env)
    assert Path("paper/report.html").exists()
    Path("example.py").write_text(readme_examples("python"))
    shell("python example.py", **env)
    assert list(Path("fresh").rglob("assortsim/_engine.pyi"))
