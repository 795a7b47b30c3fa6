"""How good the solutions are."""

from __future__ import annotations

import math

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from .. import design, numbers, statistics
from ..numbers import Floats
from ..results import Experiment
from . import style
from .progress import SAMPLED_TRIALS

_POINTS = 150


def quality(axis: Axes, experiment: Experiment, where: design.Where = None, against: str = "bound") -> None:
    """Value over "bound" or "optimum" for each setting: the median, the quartiles and the range."""
    divisors = experiment.outcomes.bound if against == "bound" else statistics.optima(experiment)
    _spans(axis, experiment, where, experiment.outcomes.value, divisors)
    style.finish(axis, f"value / {against}", "setting")


def gap(axis: Axes, experiment: Experiment, where: design.Where = None) -> None:
    """The same for the optimum over the bound, which for `lp` is the integrality gap."""
    _spans(axis, experiment, where, statistics.optima(experiment), experiment.outcomes.bound)
    style.finish(axis, "optimum / bound", "setting")


def _spans(axis: Axes, experiment: Experiment, where: design.Where, values: pd.Series, divisors: pd.Series) -> None:
    lines = design.series(design.select(experiment, where))
    shown = 0
    for index, line in enumerate(lines):
        trials = design.trials_of(experiment, line.configs)
        ratios = numbers.ratios(values[trials.index], divisors[trials.index])
        ratios = ratios[np.isfinite(ratios)]
        if len(ratios) == 0:
            continue
        least, low, middle, high, most = np.quantile(ratios, [0, 0.25, 0.5, 0.75, 1])
        colour, missing = style.look(index)["color"], len(trials) - len(ratios)
        axis.plot([least, most], [shown] * 2, color=colour, linewidth=1)
        axis.plot([low, high], [shown] * 2, color=colour, linewidth=5, alpha=0.5, solid_capstyle="butt")
        axis.plot([middle], [shown], style.marker(index), color=colour,
                  label=style.label_of(line.label, trials, design.has_goal(experiment, line))
                  + (f", {missing} without a ratio" if missing else ""))
        shown += 1
    axis.axvline(1, color=style.MUTED, linewidth=0.8)
    axis.set(yticks=[], ylim=(max(shown, 1) - 0.4, -0.6))


def attainment_surfaces(fronts: list[tuple[Floats, Floats]], grid: Floats) -> Floats:
    """Row k holds, for each first objective in the grid, the least second objective that k + 1 of the
    fronts attain; infinity where they attain none."""
    reached = [np.concatenate([[math.inf], second])[np.searchsorted(first, grid, side="right")]
               for first, second in fronts]
    return np.sort(reached, axis=0)


def _relative(front: pd.DataFrame, column: str, unit: numbers.Number) -> Floats:
    return np.array([numbers.ratio(value, unit or 1) for value in front[column]])


def attainment(axis: Axes, experiment: Experiment, where: design.Where = None) -> None:
    """The final fronts: the surface that half of the trials attain, in a band from the best to the
    worst. Each objective is divided by the largest seen, if that is large. Only two objectives can be drawn."""
    if len(experiment.columns("front")) != 3:
        return
    first, second = experiment.columns("front")[1:]
    lines = design.series(design.select(experiment, where))
    tables = [design.sample_of(experiment, "front", line.configs, SAMPLED_TRIALS, 100_000)
              for line in lines]
    largest = [max((max(table[name]) for table in tables if len(table)), default=0) for name in (first, second)]
    units = [most if most > 1e6 else 1 for most in largest]
    x_sign, y_sign = (-1 if experiment.maximises(name) else 1 for name in (first, second))
    for index, (line, table) in enumerate(zip(lines, tables)):
        fronts = [(x_sign * _relative(front, first, units[0]), y_sign * _relative(front, second, units[1]))
                  for _, front in table.groupby("row")]
        if not fronts or not largest[1]:
            continue
        xs, ys = (np.concatenate(values) for values in zip(*fronts))
        grid = np.linspace(min(xs.min(), 0), xs.max() + 0.03 * (np.ptp(xs) or 1), _POINTS)
        surfaces, look = attainment_surfaces(fronts, grid), style.look(index)
        axis.step(x_sign * grid, y_sign * surfaces[(len(fronts) - 1) // 2], where="post", **look,
                  label=style.label_of(line.label, experiment.outcomes.loc[table.row.unique()],
                                       design.has_goal(experiment, line)))
        axis.fill_between(x_sign * grid, y_sign * surfaces[0], y_sign * np.minimum(surfaces[-1], ys.max()),
                          step="post", color=look["color"], alpha=0.15, linewidth=0)
    style.finish(axis, *(name + (" / largest seen" if unit > 1 else "")
                         for name, unit in zip((first, second), units)))
