#!/usr/bin/env bash
# A job array with a GPU for each task. The arguments are those of `isogon batch`:
#   sbatch --partition=NAME gpu.sbatch graphs/ --out drawings
#SBATCH --job-name=isogon
#SBATCH --array=0-3
#SBATCH --gres=gpu:1
#SBATCH --cpus-per-task=8
#SBATCH --time=04:00:00
#SBATCH --requeue
#SBATCH --signal=B:USR1@60
#SBATCH --open-mode=append
#SBATCH --output=isogon-%A-%a.log

# The last task of an array has the array's own id, under which every task would be requeued.
task=$SLURM_JOB_ID
if [[ -n ${SLURM_ARRAY_JOB_ID-} ]]; then task=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID; fi

# A job that is stopped again and again before it can save anything would be requeued for ever. Each start adds a line
# to this file, and any new record or checkpoint empties it.
out=$(printf '%s\n' "$@" | sed -n '/^--out$/{n;p;};s/^--out=//p')
starts=$out/isogon-records/job-$SLURM_JOB_ID.starts
mkdir -p "$out/isogon-records"
if [[ -e $starts && -n $(find "$out/isogon-records" -newer "$starts" '(' -name '*.jsonl' -o -name '*.checkpoint' ')') ]]; then
  rm "$starts"
fi
echo started >>"$starts"
if (($(wc -l <"$starts") > 3)); then
  echo "isogon: three runs in a row saved nothing, so the job ends; give it more time" >&2
  exit 1
fi

# A job that was given a GPU must not spend its time without one.
isogon layout - --backend cuda --quiet <<<"a b" >/dev/null || exit

# Large graphs go to the GPU, and small ones side by side on the CPUs.
isogon batch --backend auto "$@" &
trap 'kill -USR1 $!' USR1
trap 'kill -TERM $!' TERM
wait $!
wait $!
status=$?
# 75 is a lost GPU. A fault that comes back each time must not requeue the job for ever.
if ((status == 138 || (status == 75 && ${SLURM_RESTART_COUNT:-0} < 3))); then scontrol requeue "$task"; fi
exit "$status"
