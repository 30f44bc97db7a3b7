"""The main job from an installed wheel. Run it with that Python, outside the checkout."""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

import assortsim

# The MD5 of its realizations.csv.
MAIN_JOB = "f64619a09d1b9770b1b4d1d51bef427f"

assert "site-packages" in assortsim.__file__
folder = "résumé 数"
assortsim.run(
    nodes_per_side=10000,
    mean_degree=[2, 5, 8],
    beta=[0, 1, 4, "inf"],
    realizations=1000,
    seed=1,
    out=folder,
    progress=False,
)
assert hashlib.md5(Path(folder, "realizations.csv").read_bytes()).hexdigest() == MAIN_JOB
couples = assortsim.run(nodes_per_side=80, realizations=1, save_pairs=True, progress=False).pairs
found = assortsim.fit(couples[["attractiveness_a", "attractiveness_b"]], simulations=900, progress=False)
assert found.verdict.startswith("Partners")
try:
    assortsim.run(beta=-1)
except assortsim.InputError:
    pass
else:
    raise AssertionError("bad input was taken")

scripts = Path(sys.prefix, "Scripts" if os.name == "nt" else "bin")
said = subprocess.run([scripts / "assortsim", "--version"], capture_output=True, text=True, check=True).stdout
assert assortsim.__version__ in said
subprocess.run([scripts / "assortsim-plot", folder, "--dpi", "30"], check=True)
assert Path(folder, "report.html").exists()
print(f"passed: the wheel on Python {sys.version.split()[0]} for {sys.platform}")
