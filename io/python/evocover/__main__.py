"""python -m evocover report RESULTS.h5 -o report.html"""

from __future__ import annotations

import argparse
import contextlib
import os
import sys
from pathlib import Path

from . import ResultsError, __version__, open, report


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("python -m evocover", description="Analyses evocover's results.")
    parser.add_argument("--version", action="version", version=f"evocover {__version__}")
    command = parser.add_subparsers(required=True, dest="command").add_parser(
        "report", help="write one page with tables, figures and tests")
    command.add_argument("results", metavar="RESULTS.h5", nargs="+")
    command.add_argument("-o", "--output", metavar="FILE", help="default: RESULTS.html")
    command.add_argument("--figures", metavar="DIR", help="also write PDF, SVG and LaTeX files there")
    command.add_argument("-e", "--experiment", metavar="NAME", action="append",
                         help="only this experiment; may be repeated")
    return parser


def _refuse(message: object, status: int) -> int:
    print(f"evocover: {message}", file=sys.stderr)
    return status


def main() -> int:
    arguments = _parser().parse_args()
    output = Path(arguments.output or Path(arguments.results[0]).with_suffix(".html"))
    with contextlib.ExitStack() as stack:
        try:
            results = [stack.enter_context(open(path)) for path in arguments.results]
        except (OSError, ResultsError) as error:
            return _refuse(error, 2)
        known = [name for own in results for name in own]
        for name in arguments.experiment or []:
            if name not in known:
                return _refuse(f"no experiment '{name}', only {', '.join(known)}", 2)
        if output.exists() and any(os.path.samefile(output, path) for path in arguments.results):
            return _refuse("the report would replace the results", 2)
        try:
            page = report.build(results, arguments.figures, arguments.experiment)
            output.write_text(page, "utf-8", "replace")
        except (OSError, ResultsError) as error:
            return _refuse(error, 2 if isinstance(error, ResultsError) else 1)
    print(f"The report is {output}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
