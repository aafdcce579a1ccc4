#!/usr/bin/env bash
# A job array on CPU nodes. The arguments are those of `isogon batch`:
#   sbatch --partition=NAME cpu.sbatch graphs/ --out drawings
#SBATCH --job-name=isogon
#SBATCH --array=0-7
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

isogon batch --backend cpu "$@" &
trap 'kill -USR1 $!' USR1
trap 'kill -TERM $!' TERM
# A signal ends the first wait, and the second then gives the command's own status.
wait $!
wait $!
status=$?
# Stopped by USR1, ahead of the time limit. After a pre-emption, Slurm requeues the job by itself.
if ((status == 138)); then scontrol requeue "$task"; fi
exit "$status"
