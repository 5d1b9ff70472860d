#!/bin/bash
# Runs a sweep as a Slurm array of shards, and then merges them. It needs no server.
#
#   bash shards.sh SWEEP.yaml SHARDS OUT [flags of sbatch, such as --partition=short --time=4:00:00]
#
# Run it on the login node. The shards go to OUT.shards, and the results to OUT. If shards were
# ended by their time limit, the merge names them: run the same command again, and they go on.
# The merge gets your flags too, but not those for the size of a job. MERGE_FLAGS gives it more.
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

read -r -a merge_flags <<<"${MERGE_FLAGS:-}"

# sbatch refuses two kinds of memory or of CPUs, so a default is left out where you give your own.
for_shards=(--parsable --array="1-$shards" --time=2:00:00)
[[ " $* " =~ \ --cpus-per-gpu[=\ ] ]] || for_shards+=(--cpus-per-task=4)
memory=' --mem(-per-[cg]pu)?[= ]'
[[ " $* " =~ $memory ]] || for_shards+=(--mem-per-cpu=600M)
for_merge=(--parsable --time=30)
[[ " ${MERGE_FLAGS:-} " =~ $memory ]] || for_merge+=(--mem=4G)

# A word without a dash is the value of the flag before it, and goes where that flag goes.
is_size=
for word in "$@"; do
  case $word in
    -[acnNG]* | --array* | --cpus-per-* | --mincpus* | --ntasks* | --nodes* | --exclusive* | \
      --mem* | --gres* | --gpu* | --tres-*) is_size=yes ;;
    -*) is_size= ;;
  esac
  [[ $is_size ]] || for_merge+=("$word")
done

# A mistake in the sweep shows now, and not after the wait in the queue.
cellfree run "${job[0]}" --shard "1/$shards" --out "${job[2]}.shards/1" --dry-run
array=$(sbatch "${for_shards[@]}" "$@" "$0" shard: "${job[@]}")
array=${array%%;*}
for_merge+=(${merge_flags[@]+"${merge_flags[@]}"} --dependency="afterany:$array")
if ! merge=$(sbatch "${for_merge[@]}" "$0" merge: "${job[@]}"); then
  echo "job $array computes the shards, but the merge was refused; when it ends, run: cellfree merge ${job[2]}.shards/* --out ${job[2]}" >&2
  exit 1
fi
echo "job $array computes $shards shards, and job ${merge%%;*} then merges them into ${job[2]}"
