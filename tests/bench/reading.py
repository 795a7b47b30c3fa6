"""Reading large files, as `inspect` does it."""

import subprocess

from bench import heading, line, measured
from harness import PROGRAM


def main():
    heading("Reading G(m / 4, m)")
    for m in (10 ** 6, 10 ** 7):
        with open("dimacs", "w") as out:
            subprocess.run([PROGRAM, "generate", "gnm", f"n={m // 4}", f"m={m}"], stdout=out, check=True)
        with open("edge list", "w") as out:
            subprocess.run(["sed", "-n", "s/^e //p", "dimacs"], stdout=out, check=True)
        for name in ("dimacs", "edge list"):
            seconds, megabytes = measured("inspect", name)
            line(f"{m:,} edges, {name}", f"{seconds:.2f} s, {megabytes:.0f} MB",
                 "3 s, 1000 MB" if m == 10 ** 7 else "")
