"""Final values, and the settings' places over many instances."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from .. import design, numbers, rankings
from ..results import Experiment
from . import style


def final_values(axis: Axes, experiment: Experiment, where: design.Where = None) -> None:
    """A box plot of the feasible trials of each setting, with whiskers to the extremes."""
    lines = design.series(design.select(experiment, where))
    is_huge = experiment.outcomes.value.dtype == object
    for index, line in enumerate(lines):
        trials = design.trials_of(experiment, line.configs)
        values = trials.value.dropna()
        colour, missing = style.look(index)["color"], len(trials) - len(values)
        points = np.asarray(values.map(numbers.log10).dropna() if is_huge else values, dtype=float)
        if len(points):
            own = {"color": colour}
            axis.boxplot(points, positions=[index], widths=0.6, whis=(0, 100), showfliers=False, manage_ticks=False,
                         boxprops=own, whiskerprops=own, capprops=own, medianprops=own)
        axis.plot([index], [np.median(points) if len(points) else np.nan], style.marker(index), color=colour,
                  markersize=4,
                  label=style.plain(line.label) + (f" ({missing} of {len(trials)} infeasible)" if missing else ""))
    axis.set(xticks=[], xlim=(-0.6, len(lines) - 0.4))
    style.finish(axis, "setting", "log₁₀ " * is_huge + "final value")


def critical_difference(axis: Axes, experiment: Experiment, where: design.Where = None) -> None:
    """Mean ranks, each with a bar of the critical difference: two settings differ if their bars do not overlap."""
    if not (ranking := rankings.rank(experiment, where)):
        return
    for index, (label, mean) in enumerate(ranking.mean_ranks.items()):
        own = list(ranking.scores).index(label)
        axis.errorbar([mean], [index], xerr=ranking.critical_difference / 2, color=style.look(own)["color"], capsize=3)
        axis.plot([mean], [index], style.marker(own), color=style.look(own)["color"],
                  label=f"{style.plain(str(label))}: {mean:.2f}")
    axis.set(yticks=[], ylim=(len(ranking.mean_ranks) - 0.4, -0.6))
    style.finish(axis, f"mean rank by {ranking.measure}; Friedman's p = {ranking.p:.2g}",
                 f"over {len(ranking.scores)} instances")


def performance_profile(axis: Axes, experiment: Experiment, where: design.Where = None) -> None:
    """The share of instances on which a setting is within a factor of the best (Dolan and Moré)."""
    if not (ranking := rankings.rank(experiment, where)):
        return
    factors = rankings.factors_from_best(ranking)
    end = 1 + 1.05 * max(factors.to_numpy()[np.isfinite(factors.to_numpy())].max(initial=1) - 1, 0.01)
    for index, label in enumerate(factors):
        steps = np.unique([1, end, *factors[label][np.isfinite(factors[label])]])
        axis.step(steps, np.searchsorted(np.sort(factors[label]), steps, side="right") / len(factors), where="post",
                  label=style.plain(label), **style.look(index))
    style.use_log_scale(axis, "x", least_span=20)
    axis.set_ylim(-0.03, 1.03)
    style.finish(axis, f"factor from the best, by {ranking.measure}", "share of instances")
