"""What happened within trials."""

from __future__ import annotations

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from .. import design, numbers, statistics
from ..numbers import Floats
from ..results import Experiment
from . import style

SAMPLED_TRIALS = 30
_POINTS = 80
_COUNTS = {"slack", "violated", "uncovered", "population"}
_LABELS = {"slack": "slack edges", "violated": "violated vertices", "uncovered": "uncovered demands"}


def main_objective(experiment: Experiment) -> str:
    """The column of the trace that shows progress best."""
    columns = experiment.columns("trace")
    # Not every search beside a Pareto search has a hypervolume.
    is_pareto = "hypervolume" in columns and not experiment.outcomes.hypervolume[
        experiment.outcomes.evaluations > 0].isna().any()
    names = ["hypervolume"] * is_pareto + ["slack", "value", "cost"]
    return next((name for name in names if name in columns), columns[-1])


def _first_searches(experiment: Experiment, line: design.Group, column: str) -> pd.DataFrame:
    trace = design.sample_of(experiment, "trace", line.configs, SAMPLED_TRIALS)
    trace = trace[(trace.change == 0) & trace[column].notna()]
    return trace[trace.uncovered == 0] if column == "cost" and "uncovered" in trace else trace


def _scaled(values: pd.Series, unit: numbers.Number) -> Floats:
    return numbers.ratios(values, pd.Series([unit] * len(values), dtype=values.dtype))


def _first_move(trace: pd.DataFrame, column: str) -> float:
    """Well before the first trial leaves its first value."""
    moves = trace.evaluations[(trace.row == trace.row.shift()) & (trace[column] != trace[column].shift())]
    return max(moves.min() / 10, 1) if len(moves) else 1


def convergence(axis: Axes, experiment: Experiment, where: design.Where = None,
                column: str = "") -> None:
    """The median and quartiles of a column of the trace, up to the end of the first change. A trial
    that has ended keeps its last state. A value or cost is drawn from when every trial is feasible."""
    column = column or main_objective(experiment)
    lines = design.series(design.select(experiment, where))
    traces = [_first_searches(experiment, line, column) for line in lines]
    largest = max((max(trace[column]) for trace in traces if len(trace)), default=0)
    unit = largest if column not in _COUNTS and largest > (1e15 if column in ("value", "cost") else 0) else 1
    start = min((_first_move(trace, column) for trace in traces if len(trace)), default=1)
    for index, (line, trace) in enumerate(zip(lines, traces)):
        if trace.empty or not trace.evaluations.any():
            if column in ("value", "cost") and design.trials_of(experiment, line.configs).pipe(
                    lambda trials: trials.evaluations.any() and trials.value.isna().all()):
                axis.plot([], [], **style.look(index), label=style.plain(line.label) + " (never feasible)")
            continue
        begin = max(start, trace.groupby("row").evaluations.min().max())
        end = max(trace.evaluations.max(), 2 * start)
        grid = np.geomspace(begin, max(end, begin), _POINTS)
        missing = design.sample_of(experiment, "trace", line.configs,
                                   SAMPLED_TRIALS).row.nunique() - trace.row.nunique()
        curves = [_scaled(own[column], unit)[np.maximum(np.searchsorted(
            own.evaluations, grid * (1 + 1e-12), side="right") - 1, 0)] for _, own in trace.groupby("row")]
        low, middle, high = np.quantile(curves, [0.25, 0.5, 0.75], axis=0)
        look = style.look(index)
        axis.plot(grid, middle, **look,
                  label=style.label_of(line.label, experiment.outcomes.loc[trace.row.unique()],
                                       design.has_goal(experiment, line))
                  + (f", without {missing} never feasible" if missing else ""))
        axis.fill_between(grid, low, high, color=look["color"], alpha=0.15, linewidth=0)
    style.use_log_scale(axis, "x", least_span=20)
    style.finish(axis, "evaluations",
                 _LABELS.get(column, column) + ("" if unit == 1 else " / largest seen"))


def change_cost(axis: Axes, experiment: Experiment, where: design.Where = None,
                column: str = "evaluations") -> None:
    """The mean of a column of the changes table along the sequence. Neighbouring changes share a
    point if there are many, and those that missed their target are left out. "ratio" is the true ratio."""
    is_exact = False
    for index, line in enumerate(design.series(design.select(experiment, where))):
        changes = design.sample_of(experiment, "changes", line.configs, SAMPLED_TRIALS)
        if column == "ratio":
            changes["ratio"] = statistics.change_ratios(experiment, changes)
        ended = ["solved"] if design.has_goal(experiment, line) else ["solved", "budget"]
        solved = changes[changes.status.isin(ended) & changes[column].notna()]
        if solved.empty or not solved[column].any():
            continue
        values = solved[column]
        if values.dtype == object:
            values, is_exact = values.map(numbers.log10), True
        width = -(-(solved.change.max() + 1) // _POINTS)
        means = pd.DataFrame({"x": solved.change + 1, "y": values}).groupby(solved.change // width).mean()
        left_out = len(changes) - len(solved)
        axis.plot(means.x, means.y, marker=style.marker(index) if len(means) < 25 else "", markersize=4,
                  label=style.plain(line.label) + (f" ({left_out} changes left out)" if left_out else ""),
                  **style.look(index))
    if column in ("evaluations", "work"):
        style.use_log_scale(axis, "y")
    axis.locator_params("x", integer=True, nbins=5)
    style.finish(axis, "change", "log₁₀ " * is_exact + column +
                 (" after the change" if column in ("value", "bound", "ratio") else " per change"))
