#!/usr/bin/env bash
# One shard for each Open MPI rank; ranks on one host take different GPUs. The folder must be shared.
#   examples/mpirun.sh 4 results -k 2,5,8 -b 0:4:0.5 -r 100000 --seed 1
# Each rank uses all the cores of its host, so start one for each host or GPU, or else give --threads.
set -euo pipefail
ranks=$1 out=$2
shift 2

# Open MPI would otherwise bind a rank to one core.
mpirun -n "$ranks" --bind-to none assortsim run "$@" --shards "$ranks" -o "$out"
assortsim merge "$out" -o "$out"
