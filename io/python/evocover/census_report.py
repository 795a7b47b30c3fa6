"""The tables and figures that the report has for a census."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd
from matplotlib.figure import Figure

from . import census, design, numbers, plots
from .plots import style
from .results import Experiment
from .tables import MOST_ROWS, Table, shortened

MOST_GRAPHS = 18

_COLUMNS = 6
_PANEL = (1.75, 1.75)  # inches


@dataclass
class Gallery:
    name: str  # for files
    caption: str
    graphs: list[tuple[str, str]]  # in graph6, each with a remark


def counts(experiment: Experiment, found: pd.DataFrame) -> Table:
    names = [name for name in [*census.INVARIANTS, *census.CRITICAL] if found[name].notna().any()]
    sums = found[names].mul(found.graphs, axis=0).assign(graphs=found.graphs)
    sums = sums.groupby(found.config).sum(min_count=1).reindex(experiment.configs.index)
    settings = ["instance", *design.algorithm_factors(experiment.configs)[1:]]
    rows = [[str(config), *(numbers.setting(row[name]) for name in settings),
             *("–" if math.isnan(total) else f"{total:.0f}"
               for total in sums.loc[config, ["graphs", *names]])]
            for config, row in experiment.configs.head(MOST_ROWS).iterrows()]
    note = "The columns after “graphs” are sums over them."
    unfinished = (experiment.read("trials", columns=["status"]).status != "solved").sum()
    if unfinished:
        note += f" {unfinished} trials failed or ran out of time, and their graphs are missing."
    return Table(["config", *settings, "graphs", *names], rows, 1 + len(settings),
                 note + shortened(len(experiment.configs)))


def statements(experiment: Experiment, where: design.Where) -> Table:
    rows = [[name, "fails" if row.failed else "holds" if row.met else "untested", str(row.met),
             str(row.failed)] for name, row in census.statements(experiment, where).iterrows()]
    return Table(["statement", "verdict", "premise met", "counterexamples"], rows, 2,
                 "A statement whose premise no graph met is untested.")


def galleries(experiment: Experiment, found: pd.DataFrame, where: design.Where) -> Iterator[Gallery]:
    yield Gallery("extremes", "The first graph that has the largest value of each ratio.", [
        (row.graph6, f"{row.ratio}\n= {row.largest} in {row.graphs} graph{'s' * (row.graphs != 1)}")
        for row in census.extremes(found).itertuples()])
    listed = census.findings(experiment, where)
    for (statement, finding), rows in listed.groupby(["statement", "finding"], sort=False):
        shown = f" These are the first {MOST_GRAPHS}." if len(rows) > MOST_GRAPHS else ""
        verb = "fails on" if finding == "counterexample" else "holds on"
        yield Gallery(f"{statement}-{finding}s",
                      f"{statement} {verb} {len(rows)} graph{'s' * (len(rows) != 1)}.{shown}",
                      [(row.graph6, f"k = {row.k:.0f}" if row.k > 0 else "")
                       for row in rows.head(MOST_GRAPHS).itertuples()])


def render(gallery: Gallery) -> Figure | None:
    if not gallery.graphs:
        return None
    columns = min(len(gallery.graphs), _COLUMNS)
    rows = math.ceil(len(gallery.graphs) / columns)
    stretch = 1.4 if gallery.name == "extremes" else 1
    figure = Figure(figsize=(columns * _PANEL[0] * stretch, rows * _PANEL[1] * stretch))
    for index, (graph6, remark) in enumerate(gallery.graphs):
        row, column = divmod(index, columns)
        axis = figure.add_axes([(column + 0.08) / columns, (rows - row - 0.97) / rows,
                                0.84 / columns, 0.7 / rows])
        plots.graph(axis, graph6)
        axis.set_title(f"{style.plain(graph6, 22)}\n{remark}", fontsize=8)
    return figure
