#!/usr/bin/env bash
# Submits a run as a Slurm array, and a merge that starts when every shard is done:
#   CPUS=8 GPUS=1 examples/slurm-array.sh 16 results -k 2,5,8 -b 0:4:0.5 -r 100000 --seed 1
# After a time-out or pre-emption, submit the same line again: each shard goes on where it stopped.
#
# CPUS (default 1) and GPUS (default none) are for each shard; one that cannot use its GPUs fails.
# Ask for the rest through sbatch's own variables, such as SBATCH_TIMELIMIT=2:00:00.
# The merge needs no GPU; if the shards' partition demands one, set MERGE_PARTITION.
set -euo pipefail
shards=$1 out=$2
shift 2

# --wrap runs sh, which does not know the $'...' that bash's printf %q may write.
quoted() {
  local word
  for word; do printf "'%s' " "${word//\'/\'\\\'\'}"; done
}

array=$(sbatch --parsable --job-name=assortsim --array="0-$((shards - 1))" --requeue \
  --cpus-per-task="${CPUS:-1}" ${GPUS:+--gpus="$GPUS"} \
  --wrap="exec assortsim run ${GPUS:+--engine gpu }$(quoted "$@" --shards "$shards" -o "$out")")

unset "${!SBATCH_GPU@}" SBATCH_GRES SBATCH_GRES_FLAGS SBATCH_CPUS_PER_GPU SBATCH_MEM_PER_GPU SBATCH_TRES_PER_TASK
sbatch --job-name=assortsim-merge --dependency="afterok:${array%%;*}" --kill-on-invalid-dep=yes \
  ${MERGE_PARTITION:+--partition="$MERGE_PARTITION"} \
  --wrap="exec assortsim merge $(quoted "$out" -o "$out")"
