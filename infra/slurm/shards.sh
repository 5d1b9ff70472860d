#!/bin/bash
# Runs a sweep as a Slurm array of shards, and then merges them. It needs no server.
#
#   bash shards.sh SWEEP.yaml SHARDS OUT [flags of sbatch, such as --partition=short --time=4:00:00]
#
# Run it on the login node. The shards go to OUT.shards, and the results to OUT. If shards were
# ended by their time limit, the merge names them: run the same command again, and they go on.
#SBATCH --job-name=cellfree
#SBATCH --requeue
set -euo pipefail

case ${1:-} in
  shard:) exec cellfree run "$2" --shard "$SLURM_ARRAY_TASK_ID/$3" --out "$4.shards/$SLURM_ARRAY_TASK_ID" ;;
  merge:) exec cellfree merge "$4.shards"/* --out "$4" ;;
esac

if (($# < 3)); then
  echo "usage: bash $0 SWEEP.yaml SHARDS OUT [flags of sbatch]" >&2
  exit 2
fi
job=("$1" "$2" "${3%/}")
shards=$2
shift 3

# A mistake in the sweep shows now, and not after the wait in the queue.
cellfree run "${job[0]}" --shard "1/$shards" --out "${job[2]}.shards/1" --dry-run
array=$(sbatch --parsable --array="1-$shards" --cpus-per-task=4 --mem-per-cpu=600M --time=2:00:00 "$@" "$0" shard: "${job[@]}")
array=${array%%;*}
merge=$(sbatch --parsable --mem-per-cpu=4G --time=30 "$@" --dependency="afterany:$array" "$0" merge: "${job[@]}")
echo "job $array computes $shards shards, and job ${merge%%;*} then merges them into ${job[2]}"
