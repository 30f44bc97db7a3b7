"""The command and Python read the same thing from the same options."""

import pytest

from support import DATA, ROOT, SANITIZED

LINKS = DATA / "networks/links.csv"
PENGUINS = {
    "nodes": ROOT / "examples/penguins.csv",
    "pair_column": "nest",
    "attractiveness_column": "body_mass_g",
}


@pytest.mark.skipif(SANITIZED, reason="needs the Python module")
@pytest.mark.parametrize(
    ("options", "key"),
    [
        ({"links": LINKS}, "max_pairs"),
        ({"links": LINKS, "seed": 1}, "max_pairs"),
        ({"links": LINKS, "nodes": DATA / "networks/nodes.csv"}, "max_pairs"),
        (PENGUINS, "couples"),
        (PENGUINS | {"sample": 20, "seed": 1}, "couples"),
    ],
)
def test_both_front_ends_agree(program, options, key):
    from package import assortsim

    found = program.inspect(
        " ".join(f"--{name.replace('_', '-')} {value}" for name, value in options.items())
    )
    assert key in found
    assert assortsim.inspect(**options) == found
