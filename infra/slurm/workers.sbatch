#!/bin/bash
# A job array of workers that leave when idle. Options of sbatch override the lines below.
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
#SBATCH --signal=B:TERM@60
#SBATCH --requeue
set -euo pipefail

REDIS_URL=$(cat "${1:?give the file that holds the Redis URL}")
export REDIS_URL
shift
# With exec the worker gets the signal before the time limit, and drains.
exec cellfree worker --idle-exit 120 "$@"
