"""Chooses the figures of an experiment from what its job swept, and lays out their panels."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import pandas as pd
from matplotlib.figure import Figure

from . import design, plots, yardsticks
from .plots import progress, style
from .results import Experiment

MOST_PANELS = 6
MOST_LINES = 8

# In inches.
_PANEL = (3.0, 2.1)
_LEFT, _RIGHT, _TITLE, _LABEL, _LEGEND_LINE = 0.8, 0.35, 0.42, 0.6, 0.16


@dataclass
class Recipe:
    name: str  # for files
    caption: str
    draw: Callable[..., None]  # takes an axis and `where`
    panels: list[design.Group]


def _panels(configs: pd.DataFrame, without: str = "") -> list[design.Group]:
    """A panel for each input, unless the inputs are few and the algorithm is only one."""
    names = [name for name in design.input_factors(configs) if name != without]
    lines = len(design.series(configs, without))
    if lines <= MOST_LINES and lines == len(list(design.groups(configs, names))) and without:
        names = []
    settings = [name for name in design.algorithm_factors(configs) if name != without]
    while settings and max(len(design.series(panel.configs, without)) for panel in
                           list(design.groups(configs, names))[:MOST_PANELS]) > MOST_LINES:
        names.append(settings.pop(0))
    return list(design.groups(configs, names))


def _runtime_recipes(experiment: Experiment, measure: str) -> Iterator[Recipe]:
    for parameter in design.swept(experiment.settings):
        panels = _panels(experiment.settings, parameter)
        yield Recipe(f"runtime-{parameter}",
                     f"Mean {measure} against {parameter}, with 95% intervals. The exponent is that "
                     "of a power law through the points without censored trials.",
                     functools.partial(plots.runtime, experiment=experiment, parameter=parameter,
                                       measure=measure), panels)
        yield Recipe(f"bound-{parameter}",
                     "Evaluations divided by the paper's upper bound. A level line means that the "
                     f"bound grows with {parameter} as the runtime does; a falling one, faster.",
                     functools.partial(plots.runtime_over_bound, experiment=experiment,
                                       parameter=parameter), panels)


def recipes(experiment: Experiment) -> Iterator[Recipe]:
    """Those that turn out to have nothing to show are dropped by `render`."""
    measure = "evaluations" if experiment.outcomes.evaluations.any() else "seconds"
    panels = _panels(experiment.settings)
    sample = f"over up to {progress.SAMPLED_TRIALS} trials"

    def recipe(name: str, caption: str, plot: Callable[..., None], **options: str) -> Recipe:
        return Recipe(name, caption, functools.partial(plot, experiment=experiment, **options), panels)

    # Where every search ran to its end, the runtimes would only show the budget.
    timed = experiment.outcomes.status[experiment.outcomes[measure] > 0]
    if (timed == "solved").any() or not experiment.length("trace"):
        yield from _runtime_recipes(experiment, measure)
        yield recipe("distribution", "Runtime distributions. A line that ends below 1 has censored trials.",
                     plots.distribution, measure=measure)
    if any(not design.has_goal(experiment, line) for line in design.series(panels[0].configs)):
        yield recipe("values", "Final values of the feasible trials: median, quartiles and extremes.",
                     plots.final_values)
    if experiment.length("trace"):
        main, columns = progress.main_objective(experiment), experiment.columns("trace")
        value = "value" if "value" in columns else "cost"
        for column in dict.fromkeys([main, value, "hypervolume", "population"]):
            what = "The best feasible value, from when every trial has one" if column == value else f"The {column}"
            if column in columns:
                yield recipe("convergence" + f"-{column}" * (column != main),
                             f"{what}: the median and quartiles {sample}, "
                             "in the first change if there are any.", plots.convergence, column=column)
    whole = [design.Group({}, experiment.settings)]
    yield Recipe("ranks", "Mean ranks of the median trial over the instances. Two settings differ at the 5% level, by "
                 "Nemenyi's test, if their bars do not overlap.",
                 functools.partial(plots.critical_difference, experiment=experiment), whole)
    yield Recipe("profile", "Performance profile: the share of instances on which a setting's median trial is within a "
                 "factor of the best setting's.", functools.partial(plots.performance_profile, experiment=experiment),
                 whole)
    has_exact = experiment.settings.algorithm.isin(yardsticks.EXACT).any()
    if experiment.length("changes") > experiment.length("trials"):
        for column in ("evaluations", "work", "recourse", "value", "ratio"):
            if column in experiment.columns("changes") or (column == "ratio" and has_exact):
                yield recipe(f"changes-{column}", f"The {column} along the sequence of changes: the "
                             f"mean {sample}, without those that missed their target.", plots.change_cost,
                             column=column)
    if experiment.length("front"):
        first_copies = experiment.settings
        if "copy" in first_copies:
            first_copies = first_copies[~(first_copies["copy"] > 0)]
        yield Recipe("fronts", f"Final fronts {sample} on one instance: the median attainment surface, "
                     "in a band from the best to the worst.",
                     functools.partial(plots.attainment, experiment=experiment), _panels(first_copies))
    side, extreme = ("upper", "least") if experiment.is_maximised else ("lower", "most")
    yield recipe("quality", f"The value over the proved {side} bound: median, quartiles and range. The "
                 f"true ratio to the optimum is at {extreme} this.", plots.quality)
    if has_exact or "optimum" in experiment.settings:
        yield recipe("ratio", "The true ratio: the value over the optimum of the same input.", plots.quality,
                     against="optimum")
        if (experiment.settings.algorithm == "lp").any():
            yield recipe("gap", "The integrality gap: the optimum over the lower bound.", plots.gap)


def _spread(panels: list[design.Group]) -> list[design.Group]:
    """Evenly from the first to the last."""
    if len(panels) <= MOST_PANELS:
        return panels
    return [panels[round(i * (len(panels) - 1) / (MOST_PANELS - 1))] for i in range(MOST_PANELS)]


def arrange(figure: Figure) -> None:
    """Gives each panel the same size, and room below for the longest legend."""
    axes = figure.axes
    columns = 2 if len(axes) == 4 else min(len(axes), 3)
    rows = math.ceil(len(axes) / columns)
    labels = [axis.get_legend_handles_labels()[1] for axis in axes]
    longest = max(len(label) for own in labels for label in own)
    width = _LEFT + max(_PANEL[0] + _RIGHT, 0.45 + 0.061 * longest)
    height = _TITLE + _PANEL[1] + _LABEL + _LEGEND_LINE * max(map(len, labels))
    figure.set_size_inches(columns * width, rows * height)
    for index, axis in enumerate(axes):
        row, column = divmod(index, columns)
        axis.set_position([(column + _LEFT / width) / columns,
                           (rows - row - (_TITLE + _PANEL[1]) / height) / rows,
                           (1 - (_LEFT + _RIGHT) / width) / columns, _PANEL[1] / height / rows])
        plots.legend(axis)


def render(recipe: Recipe) -> Figure | None:
    figure = Figure()
    for panel in _spread(recipe.panels):
        axis = figure.add_axes([0, 0, 1, 1])
        recipe.draw(axis, where={"config": list(panel.configs.index)})
        axis.set_title(style.plain(panel.label, 52), fontsize=9, loc="left", pad=13)
        if not axis.get_legend_handles_labels()[0]:
            axis.remove()
    if not figure.axes:
        return None
    arrange(figure)
    return figure


def caption(recipe: Recipe) -> str:
    count = len(recipe.panels)
    return recipe.caption + (f" This shows {MOST_PANELS} of {count} panels." if count > MOST_PANELS else "")
