#!/bin/bash
# Runs an evocover job under Slurm until it is complete, over as many allocations as that takes.
#
#     sbatch --ntasks=256 --time=4:00:00 --partition=NAME slurm/run.sbatch JOB RESULTS.h5
#     sbatch --nodes=2 --ntasks-per-node=64 slurm/run.sbatch JOB RESULTS.h5
#
# Options given to sbatch override those below. If they name no number of tasks, every allocated
# core gets one. The job inherits the modules that are loaded when it is submitted, and these
# variables if they are set:
#
#     EVOCOVER           the program; default: the one beside this script, or else the one on PATH
#     EVOCOVER_LAUNCHER  what starts the ranks, such as "mpirun"; default: srun
#     EVOCOVER_MARGIN    seconds kept for merging; default: a tenth of the time, from 10 to 900
#     SLURM_MPI_TYPE     how srun connects the ranks; default: as the site says, or else as suits
#                        the program's MPI library
#
#SBATCH --job-name=evocover
#SBATCH --time=1:00:00
#SBATCH --output=evocover-%j.out
#SBATCH --open-mode=append
#SBATCH --requeue
# The run stops by its own clock. This warning is for when that is off, as after a suspension.
#SBATCH --signal=B:USR1@30
set -u

say() {
    echo "run.sbatch: $*" >&2
}

# Slurm runs a copy of this script, but remembers where the original is.
find_program() {
    local script candidate
    script=$(squeue --noheader --jobs "$SLURM_JOB_ID" --format %o)
    script=${script%%.sbatch*}
    for candidate in "${script%/*}/../build/evocover" "${script%/*}/../../../bin/evocover"; do
        if [[ -x $candidate ]]; then
            echo "$candidate"
            return
        fi
    done
    echo evocover
}

# Prints nothing if the user or the site has chosen one.
mpi_type() {
    local site wanted
    site=$(scontrol show config | sed -n 's/^MpiDefault *= *//p')
    [[ -z ${SLURM_MPI_TYPE:-} && ${site:-none} =~ ^(none|\(null\))$ ]] || return 0
    case $("$program" --version) in
    *"Open MPI"*) wanted=pmix ;;
    *MPICH*) wanted=pmi2 ;;
    *) return 0 ;;
    esac
    [[ $(srun --mpi=list 2>&1) != *"$wanted"* ]] || echo "$wanted"
}

# Prints nothing if the user has asked for tasks. Slurm lists the cores as in "64(x2),32".
task_count() {
    local group groups cores=0
    [[ -z ${SLURM_NTASKS:-}${SLURM_NTASKS_PER_NODE:-}${SLURM_NTASKS_PER_SOCKET:-} ]] || return 0
    IFS=, read -r -a groups <<<"${SLURM_JOB_CPUS_PER_NODE:-1}"
    for group in "${groups[@]}"; do
        [[ $group =~ ^([0-9]+)(\(x([0-9]+)\))?$ ]] || return 0
        cores=$((cores + BASH_REMATCH[1] * ${BASH_REMATCH[3]:-1}))
    done
    echo "$cores"
}

# If one rank dies the others cannot go on, so --wait ends them. --kill-on-bad-exit would also end
# ranks that are about to exit by themselves, and hide their status.
default_launcher() {
    local type tasks
    type=$(mpi_type) tasks=$(task_count)
    echo "srun --kill-on-bad-exit=0 --wait=20 ${type:+--mpi=$type}" \
        "${tasks:+--ntasks=$tasks --cpus-per-task=1}"
}

# Prints nothing if the allocation has no time limit.
seconds_to_run() {
    local left days=0 seconds=0 field fields margin
    left=$(squeue --noheader --jobs "$SLURM_JOB_ID" --format %L)
    [[ $left =~ ^([0-9]+-)?[0-9:]+$ ]] || return 0
    [[ $left == *-* ]] && days=${left%%-*}
    IFS=: read -r -a fields <<<"${left#*-}"
    for field in "${fields[@]}"; do
        seconds=$((60 * seconds + 10#$field))
    done
    seconds=$((seconds + 86400 * days))
    margin=${EVOCOVER_MARGIN:-$((seconds < 100 ? 10 : seconds > 9000 ? 900 : seconds / 10))}
    echo $((seconds > margin ? seconds - margin : 1))
}

results_say() {
    "$program" inspect "$results" 2>/dev/null | sed -n "s/^$1: //p"
}

finished_trials() {
    "$program" status "$results" 2>/dev/null | sed -n 's/^finished: \([0-9]*\) .*/\1/p'
}

# A checkpoint is written only if its trial has moved.
list_checkpoints() {
    find "$results.parts/" -name '*.checkpoint' -printf '%f %T@\n' 2>/dev/null | sort
}

# The launcher runs in the background, since bash acts on a signal only between commands.
run_round() {
    local limit status
    limit=$(seconds_to_run)
    "${launcher[@]}" "$program" run "$job" -o "$results" ${limit:+--time-limit "$limit"} &
    child=$!
    until [[ -z $child ]]; do
        interrupted=
        wait "$child"
        status=$?
        [[ -n $interrupted ]] || child=
    done
    return "$status"
}

has_journals() {
    [[ -e $results.parts/manifest ]]
}

if [[ $# -ne 2 || -z ${SLURM_JOB_ID:-} ]]; then
    say "usage: sbatch [OPTIONS] run.sbatch JOB RESULTS.h5"
    exit 2
fi
job=$1 results=$2 child=''
trap 'interrupted=1; [[ -z $child ]] || kill -USR1 "$child"' USR1
program=${EVOCOVER:-$(find_program)}
if ! command -v "$program" >/dev/null; then
    say "cannot find evocover; build it, put it on PATH, or set EVOCOVER to its path"
    exit 2
fi

read -r -a launcher <<<"${EVOCOVER_LAUNCHER:-$(default_launcher)}"

before=$(finished_trials) saved_before=$(list_checkpoints)
run_round
status=$?
# Status 1 may be the program's verdict, but launchers give it too, as srun does when a rank runs
# out of memory. What the run has left tells the two apart.
case $status in
0 | 2) exit "$status" ;;
1) has_journals || [[ $(results_say complete) != true ]] || exit 1 ;;
esac
if has_journals; then
    "${launcher[@]}" "$program" merge "$results" || "$program" merge "$results"
fi

after=$(finished_trials)
newly_saved=$(comm -13 <(echo "$saved_before") <(list_checkpoints))
if [[ $status -ne 75 && $(results_say complete) == true ]] && ! has_journals; then
    say "the ranks ended with status $status, but $results is complete"
    run_round
    exit
elif [[ ${after:-0} -eq ${before:-0} && -z $newly_saved ]]; then
    say "giving up: this round finished no trial and saved none (status $status). If one" \
        "needs more time or memory than a round has, raise --time or --mem-per-cpu, or set budget or time_limit"
    exit 1
fi
say "$after trials are finished; requeueing for the rest"
scontrol requeue "$SLURM_JOB_ID" || say "cannot requeue here; submit the same command again"
exit 75
