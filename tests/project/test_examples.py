"""The scripts for schedulers, against stand-ins. tests/cluster-examples runs them for real."""

import json
import os
import subprocess
from pathlib import Path

import kubernetes_validate
import pytest
import yaml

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
    assert "--engine gpu" in array
    assert "afterok:7" in merge
    assert "9:00" in merge
    assert "gpu" not in merge.lower()
    assert "GRES" not in merge


def test_sh_reads_the_wrapped_command_as_it_was_typed(program):
    tools = {
        "sbatch": 'for word; do case $word in --wrap=*) sh -c "${word#--wrap=}";; esac; done; echo 7',
        "assortsim": """printf '%s\\0' "$@" >"$1.words\"""",
    }
    for name, script in tools.items():
        Path(name).write_text(f"#!/bin/sh\n{script}\n")
        Path(name).chmod(0o755)
    words = ["--links", "Müller's birds\t$HOME\n\\.csv", ""]
    env = os.environ | {"PATH": f"{Path.cwd()}:{os.environ['PATH']}", "LC_ALL": "C"}
    subprocess.run([ROOT / "examples/slurm-array.sh", "4", "é", *words], env=env, check=True)
    assert Path("run.words").read_text().split("\0")[:-1] == ["run", *words, "--shards", "4", "-o", "é"]
    assert Path("merge.words").read_text().split("\0")[:-1] == ["merge", "é", "-o", "é"]


def test_the_cloud_jobs_use_the_cpus_that_they_ask_for():
    job = json.loads((ROOT / "examples/aws-batch-job-definition.json").read_text())["containerProperties"]
    asked = {need["type"]: need["value"] for need in job["resourceRequirements"]}
    assert job["command"][job["command"].index("--threads") + 1] == asked["VCPU"]
    assert "--threads, $(CPUS)" in (ROOT / "examples/kubernetes-job.yaml").read_text()


def kubernetes_job():
    return yaml.safe_load((ROOT / "examples/kubernetes-job.yaml").read_text())


def test_the_kubernetes_job_passes_the_schema():
    job = kubernetes_job()
    assert kubernetes_validate.validate(job, "1.33", strict=True) == "1.33"
    job["spec"]["completions"] = "eight"
    with pytest.raises(kubernetes_validate.ValidationError):
        kubernetes_validate.validate(job, "1.33", strict=True)


def test_a_cloud_job_fails_if_it_cannot_use_its_gpu(program):
    aws = json.loads((ROOT / "examples/aws-batch-job-definition.json").read_text())["containerProperties"]
    filled = {"Ref::seed": "1", "Ref::shards": "8", "$(CPUS)": "2", "/data/results": "results"}
    for words in (aws["command"], kubernetes_job()["spec"]["template"]["spec"]["containers"][0]["args"]):
        hidden = {"CUDA_VISIBLE_DEVICES": "", "JOB_COMPLETION_INDEX": "0"}
        assert "GPU" in program(" ".join(filled.get(word, word) for word in words), status=2, env=hidden)
