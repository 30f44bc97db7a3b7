"""The manual's site, and its commands. test_installing.py runs those of the README and the tutorial."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from support import BINARY, ROOT


def build_site(root):
    command = [
        sys.executable,
        "-m",
        "mkdocs",
        "build",
        "-f",
        root / "mkdocs.yml",
        "-d",
        Path("site").resolve(),
    ]
    return subprocess.run(
        command, env=os.environ | {"ASSORTSIM_COMMAND": str(BINARY)}, capture_output=True, text=True
    )


def test_the_site_builds_strictly_with_all_its_parts(program):
    done = build_site(ROOT)
    assert done.returncode == 0, done.stderr
    pages = {page.name: page.read_text() for page in Path("site").glob("*.html")}
    for command in json.loads(program("options")).values():
        assert all(f"--{option['name']}" in pages["options.html"] for option in command["options"])
    assert "order_reliability" in pages["python-reference.html"]
    assert "<math" in pages["model.html"]
    assert "laying dates" in Path("site/search/search_index.json").read_text()
    for name, text in pages.items():
        assert 'class="arithmatex"' not in text
        # MkDocs checks no figure that is given as HTML.
        for source in re.findall(r'<(?:img|script)[^>]* src="(.*?)"', text):
            assert Path("site", source.lstrip("/")).is_file(), (name, source)


def test_a_broken_link_fails_the_site(program):
    for folder in ("docs", "examples", "python", "scripts"):
        shutil.copytree(ROOT / folder, folder)
    for file in ("mkdocs.yml", "README.md", "CITATION.cff"):
        shutil.copy(ROOT / file, file)
    Path("docs/r.md").write_text("# R\n\n[The flaws](fit.md#no-such-heading)\n")
    done = build_site(Path.cwd())
    assert done.returncode != 0
    assert "no-such-heading" in done.stderr


@pytest.mark.parametrize("page", ["simulating.md", "ornaments.md", "habitats.md", "rules.md", "describe.md"])
def test_the_commands_of_a_page_run(program, page):
    os.symlink(ROOT / "examples", "examples")
    plots = f"PYTHONPATH={ROOT}/python {sys.executable} -m assortsim.plots --dpi 30"
    plot = f'assortsim-plot() {{ {plots} "$@"; }}\n'
    blocks = re.findall("```sh\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)
    env = os.environ | {"PATH": f"{BINARY.parent}:{os.environ['PATH']}"}
    done = subprocess.run(["bash", "-euc", plot + "".join(blocks)], env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert list(Path().glob("*/report.html"))
    for shown in re.findall("```text\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL):
        assert shown in done.stdout


def ragged_rows(text):
    """Those with another number of cells than their table's first, or that begin a second table within it."""
    found = []
    for table in re.findall(r"(?:^\|.*\n)+", text, re.MULTILINE):
        rows = table.splitlines()
        widths = [len(re.findall(r"(?<!\\)\|", row)) for row in rows]
        is_rule = [bool(re.fullmatch(r"[|:\- ]*-[|:\- ]*", row)) for row in rows]
        found += [row for n, row in enumerate(rows) if widths[n] != widths[0] or is_rule[n] != (n == 1)]
    return found


def test_no_table_is_ragged():
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        assert not ragged_rows(page.read_text()), page
    table = "| a | b |\n|---|---|\n| 1 | 2 |\n"
    assert not ragged_rows(table)
    assert ragged_rows(table + "| 3 |\n")
    assert ragged_rows(table + table)


def test_the_page_of_commands_has_every_command_and_common_option(program):
    page = (ROOT / "docs/commands.md").read_text()
    assert all(f"| `{name}" in page for name in json.loads(program("options")))
    assert all(option in page for option in ("--out", "--threads", "--overwrite"))
