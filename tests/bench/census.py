"""All connected graphs on 9 and 10 vertices, and branch and bound against subset enumeration."""

import os
import shutil
import subprocess
import time

from bench import heading, helper, line, measured, timed_run
from harness import assert_same_tables, experiment, job, start, table


def census_job(n, **keys):
    graphs = {"generator": "geng", "n": n, "connected": True}
    return job(experiment("census", [graphs], [{"name": "exact", **keys}]))


def resume_after_a_kill(whole_seconds):
    os.rename("results.h5", "whole.h5")
    process = start("run", "job.json", "-o", "results.h5", "--quiet")
    time.sleep(whole_seconds / 2)
    process.kill()
    process.communicate()
    seconds, _ = measured("run", "job.json", "-o", "results.h5", "--quiet")
    assert_same_tables("results.h5", "whole.h5")
    line("  the rest, after a kill at half the time; equal tables", f"{seconds:.1f} s")


def main():
    heading("Census: whole runs of one rank, with geng and the merge")
    for keep in ("graphs", "counts"):
        for critical in (False, True):
            seconds, megabytes = timed_run(census_job(9, keep=keep, critical=critical))
            line(f"n = 9, keep: {keep}{', with criticality' * critical}",
                 f"{seconds:.1f} s, {megabytes:.0f} MB", "" if critical else "about 2 s")
    seconds, megabytes = timed_run(census_job(10, keep="counts"))
    line(f"n = 10, {table('results.h5').graphs.sum():,} graphs, counts, with criticality",
         f"{seconds:.1f} s, {megabytes:.0f} MB")
    resume_after_a_kill(seconds)
    geng = shutil.which("nauty-geng") or "geng"
    cubic = subprocess.check_output([geng, "-qc", "-d3", "-D3", "18", "0/8"])
    ours, plain = map(float, subprocess.check_output([helper("census_bench")], input=cubic).split())
    line(f"{len(cubic.split()):,} cubic graphs, n = 18: enumeration / search",
         f"{plain:.2f} / {ours:.3f} = {plain / ours:.0f}", "10")
