#!/usr/bin/env bash
# Submits a run as a Slurm array, and a merge that starts when every shard is done:
#   examples/slurm-array.sh 16 results -k 2,5,8 -b 0:4:0.5 -r 100000 --seed 1
# After a time-out or pre-emption, submit the same line again: each shard goes on where it stopped.
# Ask for resources through sbatch's own variables, such as SBATCH_GPUS=1 or SBATCH_TIMELIMIT=2:00:00.
set -euo pipefail
shards=$1 out=$2
shift 2

array=$(sbatch --parsable --job-name=assortsim --array="0-$((shards - 1))" --requeue \
  --wrap="exec assortsim run $(printf '%q ' "$@" --shards "$shards" -o "$out")")
sbatch --job-name=assortsim-merge --dependency="afterok:${array%%;*}" --kill-on-invalid-dep=yes \
  --wrap="exec assortsim merge $(printf '%q ' "$out" -o "$out")"
