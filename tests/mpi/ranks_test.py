"""Runs under mpirun."""

import os
import pathlib
import subprocess

from harness import (assert_same_tables, call, command, experiment, job, main, refusal, run, table,
                     write)

GRAPHS = [{"generator": "gnm", "n": 40, "m": 100, "wmax": ["2^10", "2^90"], "copies": 2}]
ALGORITHMS = [{"name": ["dual-rls", "dual-ea", "dual-rls-fifth"]}]
MIXED = [
    experiment("vertex-cover", GRAPHS, ALGORITHMS, trials=40),
    experiment("vertex-cover", GRAPHS, ALGORITHMS, name="dynamic", trials=60,
               changes={"kind": ["E", "W"], "size": 3, "count": [1, 30]}),
]


def test_any_number_of_ranks_gives_the_same_tables():
    run(*MIXED, output="alone.h5")
    for ranks in (1, 2, 5):
        assert_same_tables("alone.h5", run(*MIXED, output=f"{ranks}.h5", ranks=ranks))
    assert sorted(os.listdir()) == ["1.h5", "2.h5", "5.h5", "alone.h5", "job.json"]


def test_more_ranks_than_trials():
    results = run(experiment("vertex-cover", [{"generator": "path", "n": 3}], ["dual-ea"]), ranks=4)
    assert list(table(results).status) == ["solved"]


def test_bad_input_ends_every_rank_with_2_and_spares_the_output():
    before = pathlib.Path(run(MIXED[0])).read_bytes()
    graph = write("bad.col", "p edge 3 2\ne 1 2\ne 2 x\n")
    bad = job(experiment("vertex-cover", [graph], ["dual-ea"]))
    message = refusal("run", bad, "-o", "results.h5", "--overwrite", ranks=3)
    assert "bad.col:3: the vertex 'x' is not a number" in message
    *launcher, program = command(ranks=3)
    each = subprocess.run([*launcher, "sh", "-c", '"$@"; echo "status $?"', "-", program, "run", bad,
                           "-o", "results.h5"], capture_output=True, text=True, timeout=60)
    assert each.stdout.splitlines() == ["status 2"] * 3
    assert "unknown option" in refusal("run", bad, "--overwrit3", ranks=3)
    assert pathlib.Path("results.h5").read_bytes() == before and not os.path.exists("results.h5.parts")


def test_a_warning_is_given_once():
    graph = write("loop.col", "p edge 3 3\ne 1 2\ne 2 1\ne 3 3\n")
    path = job(experiment("vertex-cover", [graph, graph], ["dual-ea"], trials=50))
    stderr = call("run", path, "-o", "r.h5", "--quiet", ranks=3).stderr
    assert stderr == "evocover: warning: loop.col: dropped 1 loop and merged 1 repeated edge\n"


main()
