"""The R package as R's own tools and its users get it. Its testthat tests run within R CMD check."""

import filecmp
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from support import BINARY, DATA, ROOT, tables

pytestmark = pytest.mark.skipif(not shutil.which("Rscript"), reason="needs R")


def run(*words, **env):
    """With the command on the PATH, as a user has it."""
    settings = {"PATH": f"{BINARY.parent}:{os.environ['PATH']}", "LC_ALL": "C.UTF-8"}
    done = subprocess.run(
        list(map(str, words)), env=os.environ | settings | env, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout[-6000:] + done.stderr[-3000:]
    return done.stdout


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    folder = tmp_path_factory.mktemp("built")
    run("env", "-C", folder, "R", "CMD", "build", ROOT / "r")
    return next(folder.glob("assortsim_*.tar.gz"))


def test_its_arguments_and_help_follow_from_the_options(program):
    shutil.copytree(ROOT / "r", "r")
    shutil.rmtree("r/man")
    run("Rscript", "r/tools/generate.R", BINARY)
    pages = {file.relative_to(root) for root in (ROOT, Path()) for file in (root / "r/man").iterdir()}
    for file in [*pages, "r/R/generated.R", "r/NAMESPACE"]:
        assert filecmp.cmp(ROOT / file, file, shallow=False), f"{file} has drifted. Run scripts/r-package"
    assert filecmp.cmp(ROOT / "examples/penguins.csv", "r/inst/extdata/penguins.csv", shallow=False)


def test_r_cmd_check_finds_only_the_missing_licence(program, archive):
    # Its tests try a locale with a decimal comma, and one that is not UTF-8.
    Path("locales").mkdir()
    for encoding in ("UTF-8", "ISO-8859-1") if Path("/usr/share/i18n/locales/de_DE").exists() else ():
        run("localedef", "-i", "de_DE", "-f", encoding, f"locales/de_DE.{encoding}")
    # With a list of no repositories, the check asks none of them.
    Path("profile").write_text("options(repos = character())\n")
    env = {
        "LOCPATH": f"{Path('locales').resolve()}:/usr/lib/locale",
        "R_PROFILE_USER": str(Path("profile").resolve()),
    }
    # Building the archive has knitted the vignette.
    said = run("R", "CMD", "check", "--no-manual", "--no-vignettes", archive, **env)
    assert re.findall(r"^\* checking (.*) \.\.\. .*(?:WARNING|ERROR|NOTE)$", said, re.MULTILINE) == [
        "DESCRIPTION meta-information"
    ], said
    assert "Non-standard license" in said
    assert "Status: 1 WARNING\n" in said
    page = Path("assortsim.Rcheck/assortsim/doc/assortsim.html").read_text()
    assert "no choice 60%" in re.sub(r"<.*?>|#&gt;", "", page).replace("\n", " ").replace("   ", " ")
    assert "realizations" not in page.partition("<body>")[2]


def install(call):
    """Returns the line that loads the package from where that call has put it."""
    library = Path("library").resolve()
    library.mkdir()
    run("Rscript", "-e", call, R_LIBS=str(library))
    return f'library(assortsim, lib.loc = "{library}")'


def test_it_installs_from_a_git_repository(program):
    shutil.copytree(ROOT / "r", "clone/r")
    git = ["git", "-C", "clone", "-c", "user.name=test", "-c", "user.email=test@example.org"]
    for words in (["init", "-q"], ["add", "."], ["commit", "-qm", "all"]):
        run(*git, *words)
    url = Path("clone").resolve().as_uri()
    load = install(f"remotes::install_git('{url}', subdir = 'r', git = 'external', dependencies = FALSE)")
    program("run -N 100 -r 5 --seed 1")
    job = 'assort_run(nodes_per_side = 100, realizations = 5, seed = 1, out = "from_r")'
    run("Rscript", "-e", f"{load}; {job}")
    assert tables("from_r") == tables("results")


def test_once_installed_it_gives_the_commands_numbers(program, archive):
    load = install(f"install.packages('{archive}', repos = NULL)")
    # The main job, with fewer realizations, and the examples of the manual.
    program("run -N 10000 -k 2,5,8 -b 0,1,4,inf -r 20 --seed 1")
    program(f"fit --couples {DATA}/format-1-fit/couples.txt --simulations 3000 --seed 1")
    blocks = re.findall("```r\n(.*?)```", (ROOT / "docs/r.md").read_text(), re.DOTALL)
    examples = "".join(blocks[1:])
    Path("job.R").write_text(f"""
        {load}
        sweep <- assort_run(
          nodes_per_side = 1e4, mean_degree = c(2, 5, 8), beta = c(0, 1, 4, Inf), realizations = 20,
          seed = 1, out = "from_r"
        )
        fit <- assort_fit(read.csv("{DATA}/format-1-fit/couples.txt"), simulations = 3000, seed = 1)
        stopifnot(identical(fit$field_estimates, assort_load("fit")$field_estimates))
        stopifnot(nrow(fit$field_estimates) > 9)
        # What the releases stored.
        stopifnot(nrow(assort_load("{DATA}/format-1")$pairs) > 0)
        stopifnot(nrow(summary(assort_load("{DATA}/format-1-fit"))) == 5)
        assort_report("{DATA}/format-1-field/fit")
        assort_report("{DATA}/format-1-field/power")
        {examples}""")
    run("Rscript", "job.R")
    assert tables("from_r") == tables("results")
