"""The scripts for schedulers, against stand-ins. tests/cluster-examples runs them for real."""

import os
import subprocess
from pathlib import Path

from support import ROOT


def test_the_shards_of_a_slurm_array_get_resources_and_the_merge_no_gpu(program):
    sbatch = Path("sbatch")
    sbatch.write_text('#!/bin/bash\necho "$* ${!SBATCH_G*} $SBATCH_TIMELIMIT" >>calls\necho 7\n')
    sbatch.chmod(0o755)
    asked = {"CPUS": "8", "GPUS": "2", "SBATCH_GPUS": "1", "SBATCH_GRES": "gpu:1", "SBATCH_TIMELIMIT": "9:00"}
    env = os.environ | asked | {"PATH": f"{Path.cwd()}:{os.environ['PATH']}"}
    subprocess.run([ROOT / "examples/slurm-array.sh", "4", "out", "--seed", "1"], env=env, check=True)
    array, merge = Path("calls").read_text().splitlines()
    assert "--cpus-per-task=8 --gpus=2" in array
    assert "afterok:7" in merge
    assert "9:00" in merge
    assert "gpu" not in merge.lower()
    assert "GRES" not in merge
