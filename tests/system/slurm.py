"""Real sbatch and srun, against the private cluster that `make test-slurm` starts."""

import glob
import os
import subprocess

import h5py

from harness import (PROGRAM, ROOT, assert_same_tables, call, experiment, fields, job, journals,
                     main, run, wait_until, write)

assert "evocover-slurm." in os.environ.get("SLURM_CONF", ""), "use make test-slurm"
SCRIPT = ROOT / "slurm" / "run.sbatch"


def work(trials):
    graph = write("g.col", call("generate", "gnm", "n=500", "m=2000", "wmax=2^30").stdout)
    return experiment("vertex-cover", [graph], ["dual-rls", "dual-ea"], trials=trials)


def slurm(*words, **options):
    return subprocess.run([str(word) for word in words], capture_output=True, text=True,
                          timeout=120, **options)


def submit(path, *options, **variables):
    environment = dict(os.environ, **variables)
    if PROGRAM == str(ROOT / "build" / "evocover"):
        del environment["EVOCOVER"]  # the script must find it by itself
    return slurm("sbatch", "--parsable", *options, SCRIPT, path, "results.h5", env=environment,
                 check=True).stdout.strip()


def outcome(number):
    def state():
        words = slurm("scontrol", "show", "job", number).stdout.split()
        return dict(word.split("=", 1) for word in words if "=" in word)
    wait_until(lambda: state()["JobState"] in ("COMPLETED", "FAILED", "TIMEOUT"), 240, 0.3)
    print("".join("# " + line for line in open(f"evocover-{number}.out")), end="")
    return state()["JobState"], int(state()["Restarts"]), open(f"evocover-{number}.out").read()


def test_srun_on_two_nodes_gives_the_rows_of_one_process():
    run(work(50), output="alone.h5")
    slurm("srun", "-N2", "-n4", PROGRAM, "run", "job.json", "-o", "results.h5", check=True)
    assert_same_tables("alone.h5", "results.h5")
    with h5py.File("results.h5", "r") as results:
        assert results.attrs["ranks"] == 4 and results.attrs["slurm_job_id"].isdigit()
    assert "all match" in slurm("srun", "-N2", "-n3", PROGRAM, "verify", "results.h5").stdout


def test_srun_without_pmix_is_refused():
    done = slurm("srun", "--mpi=none", "-n4", PROGRAM, "run", job(work(1)), "-o", "results.h5")
    assert done.returncode == 2 and done.stderr.count("--mpi=pmix") == 1
    assert not glob.glob("results.h5*")


def test_a_warned_job_completes_through_requeueing():
    run(work(700), output="alone.h5", ranks=2)
    number = submit("job.json")
    wait_until(lambda: len(journals()) == 4 and sum(map(os.path.getsize, journals())) > 1000)
    slurm("scancel", "--batch", "--signal=USR1", number, check=True)
    state, restarts, log = outcome(number)
    assert (state, restarts) == ("COMPLETED", 1) and "stopped by SIGUSR1" in log
    assert_same_tables("alone.h5", "results.h5")


def test_a_round_stops_before_the_wall_limit_and_gives_up_without_progress():
    endless = experiment("vertex-cover", [{"generator": "gs", "m": 400, "edit": "E+"}],
                         ["dual-ea-fifth"], budget="1e18")
    state, restarts, log = outcome(submit(job(endless), "--time=10", EVOCOVER_MARGIN="596"))
    assert (state, restarts) == ("FAILED", 0)
    assert "stopped by the time limit" in log and "giving up" in log
    assert fields(call("inspect", "results.h5").stdout)["complete"] == "false"


def test_a_bad_job_is_not_requeued():
    state, restarts, log = outcome(submit(write("bad.yaml", "experiment: []\n")))
    assert (state, restarts) == ("FAILED", 0) and log.count("bad.yaml:1: unknown key") == 1


main()
