#!/bin/bash
# A job array of workers that leave when idle, and come back after their time limit.
# Options of sbatch override the lines below. Give memory as --mem-per-cpu, since that excludes --mem.
#
#   sbatch --array=1-50 infra/slurm/workers.sbatch URL_FILE [options of "cellfree worker"]
#
# URL_FILE holds the Redis URL, as "cellfree up --host" writes it, so that the password is neither
# on a command line nor in Slurm's records. `cellfree` must be on the PATH of the nodes.
#
#SBATCH --job-name=cellfree
#SBATCH --array=1-10
#SBATCH --cpus-per-task=4
#SBATCH --mem-per-cpu=500M
#SBATCH --time=1-00:00:00
#SBATCH --signal=B:USR1@90
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

REDIS_URL=$(cat "${1:?give the file that holds the Redis URL}")
export REDIS_URL
shift
cellfree worker --idle-exit 120 "$@" &
worker=$!

# --requeue covers preemption and a failed node, but not the time limit, which USR1 announces.
is_out_of_time=
trap 'is_out_of_time=yes; kill "$worker"' USR1
trap 'kill "$worker"' TERM
set +e
# A signal ends `wait` early, while the worker still drains.
while
  wait "$worker"
  status=$?
  kill -0 "$worker" 2>/dev/null
do :; done

if [[ $is_out_of_time ]]; then
  task=${SLURM_ARRAY_JOB_ID:+${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID}
  exec scontrol requeue "${task:-$SLURM_JOB_ID}"
fi
exit "$status"
