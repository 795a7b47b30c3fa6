"""Summaries, fits and tests. A trial that ran out of budget or time is censored: all that is known
is that it needed more than it used."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import numpy.typing as npt
import pandas as pd
from scipy import stats

from . import design, numbers
from .numbers import Floats
from .results import Experiment

# With more settings than this, each is compared only with the first.
_ALL_PAIRS_LIMIT = 8


def margin(values: Any) -> float:
    """Half the 95% interval of the mean, by Student's t."""
    count = len(values)
    if count < 2:
        return math.nan
    return float(stats.t.ppf(0.975, count - 1) * np.std(values, ddof=1) / math.sqrt(count))


def censored_times(trials: pd.DataFrame, measure: str = "evaluations") -> Floats:
    """With infinity for the unsolved trials, which ranks them last."""
    return np.where(trials.status == "solved", trials[measure].to_numpy(float), math.inf)


def optima(experiment: Experiment) -> pd.Series:
    """For each row of the trials: the optimum of the instance on which it ended, if the job states that,
    or a generator or an exact algorithm has found it; or else NaN."""
    found, configs = _solved_optima(experiment), experiment.configs
    if "optimum" not in configs or "change_size" in configs:
        return found
    known = experiment.outcomes.config.map(configs.optimum)
    return known.where(known.notna(), found)


def _solved_optima(experiment: Experiment) -> pd.Series:
    trials, configs = experiment.outcomes, experiment.configs
    is_exact = configs.algorithm.isin(["ilp", "tree-exact"])
    if not is_exact.any():
        return pd.Series(math.nan, trials.index)
    kinds = configs.reindex(columns=["change_kind", "change_file", "change_effective", "change_count"],
                            fill_value="")
    is_drawn = kinds.change_kind != ""
    # After the first change, effective edits differ from algorithm to algorithm.
    # Insertions that spoil the cover of a search on bit strings, or of `levels`, do from the start.
    has_cover = (configs.get("init", "") != "") | (configs.algorithm == "levels")
    is_shared = (kinds.change_effective != "true") | (
        (kinds.change_count == 1) & ~(has_cover & kinds.change_kind.isin(["E", "E+"])))
    is_solved = trials.status == "solved"
    at_end = trials.config.map(is_shared) & (is_solved | ~trials.config.map(is_drawn | (kinds.change_file != "")))
    keys = trials.config.map(configs["input"]) + len(configs) * trials.trial * trials.config.map(is_drawn)
    found = trials.config.map(is_exact) & is_solved & at_end
    known = dict(zip(keys[found], trials.value[found]))
    return pd.Series([known.get(key, math.nan) for key in keys.where(at_end, -1)], trials.index,
                     dtype=trials.value.dtype if trials.value.dtype == object else float)


def summarize_trials(trials: pd.DataFrame) -> dict[str, Any]:
    """`mean` and `margin` are those of the solved trials, and `censored` counts the others."""
    times = censored_times(trials)
    solved = times[np.isfinite(times)]
    median = float(np.median(times)) if len(times) else math.nan
    ratios = pd.Series(numbers.ratios(trials.value, trials.bound), dtype=float)
    spent = trials.evaluations.to_numpy(float).sum()
    return {"solved": len(solved), "censored": len(times) - len(solved),
            "mean": solved.mean() if len(solved) else math.nan, "margin": margin(solved),
            "median": median if math.isfinite(median) else math.nan,
            "ert": spent / len(solved) if len(solved) else math.inf if len(times) else math.nan,
            "value": numbers.mean(trials.value), "bound": numbers.mean(trials.bound),
            "ratio": ratios.mean(), "seconds": trials.seconds.mean()}


def summarize(experiment: Experiment, where: design.Where = None) -> pd.DataFrame:
    """A row for each configuration, with the numbers of `evocover summary`."""
    configs, rows, best = design.select(experiment, where), [], optima(experiment)
    for config in configs.index:
        trials = experiment.outcomes.iloc[slice(*design.rows_of(experiment, config))]
        ended = trials[trials.status != "failed"]
        rows.append({"trials": len(trials), "failed": len(trials) - len(ended),
                     **summarize_trials(ended),
                     "true_ratio": pd.Series(numbers.ratios(ended.value, best[ended.index]), dtype=float).mean()})
    summary = pd.DataFrame(rows, configs.index, dtype=object)
    exact = [name for name in ("value", "bound") if rows and any(
        isinstance(cell, int) for cell in summary[name])]
    return summary.drop(columns=exact).infer_objects().join(summary[exact])[list(summary)]


def kaplan_meier(times: npt.ArrayLike, is_solved: npt.ArrayLike) -> tuple[Floats, Floats]:
    """The times at which trials were solved, and the estimated share solved by each."""
    everyone = np.sort(np.asarray(times, dtype=float))
    moments, events = np.unique(np.asarray(times, dtype=float)[np.asarray(is_solved, dtype=bool)],
                                return_counts=True)
    at_risk = len(everyone) - np.searchsorted(everyone, moments)
    return moments, 1 - np.cumprod(1 - events / at_risk)


@dataclass
class Fit:
    """y = factor * x ** exponent"""

    exponent: float
    margin: float  # half the 95% interval of the exponent; NaN from two points
    factor: float


def fit_power(x: Sequence[float], y: Sequence[float]) -> Fit | None:
    """Least squares on the logarithms. None without two different positive points."""
    points = [(math.log(a), math.log(b)) for a, b in zip(x, y) if a > 0 and 0 < b < math.inf]
    if len({a for a, _ in points}) < 2:
        return None
    line = stats.linregress(*zip(*points))
    spread = stats.t.ppf(0.975, len(points) - 2) * line.stderr if len(points) > 2 else math.nan
    return Fit(line.slope, spread, math.exp(min(line.intercept, 700)))


def holm(p_values: npt.ArrayLike) -> Floats:
    """Holm's adjusted p-values, in the order given."""
    raw = np.asarray(p_values, dtype=float)
    order, adjusted = np.argsort(raw), np.empty(len(raw))
    adjusted[order] = np.maximum.accumulate(raw[order] * np.arange(len(raw), 0, -1))
    return np.minimum(adjusted, 1)


def rank_test(first: npt.ArrayLike, second: npt.ArrayLike) -> tuple[float, float]:
    """The two-sided p-value of Mann and Whitney's test, and Vargha and Delaney's effect size: the
    probability that a trial of the first is the smaller, with ties counting half."""
    a, b = np.asarray(first), np.asarray(second)
    ranks = np.unique(np.concatenate([a, b]), return_inverse=True)[1]
    if ranks.max() == 0:
        return 1.0, 0.5
    result = stats.mannwhitneyu(ranks[:len(a)], ranks[len(a):], alternative="two-sided")
    return float(result.pvalue), 1 - float(result.statistic) / (len(a) * len(b))


def _compare_pair(a: pd.DataFrame, b: pd.DataFrame, sign: int) -> dict[str, Any]:
    """By evaluations if both search and either reached its goal; otherwise by value."""
    solved = [int((trials.status == "solved").sum()) for trials in (a, b)]
    by_time = sum(solved) > 0 and a.evaluations.any() and b.evaluations.any()
    samples = [censored_times(trials) if by_time else
               (sign * trials.value).where(trials.value.notna(), math.inf).to_numpy() for trials in (a, b)]
    p_value, effect = rank_test(*samples)
    return {"measure": "evaluations" if by_time else "value",
            "censored": sum(int((sample == math.inf).sum()) for sample in samples),
            "effect": effect, "p": p_value}


def compare(experiment: Experiment, where: design.Where = None) -> pd.DataFrame:
    """Rank tests between the algorithm settings on each input. `p_holm` corrects for all of them."""
    configs, rows = design.select(experiment, where), []
    sign = -1 if experiment.is_maximised else 1
    for given in design.groups(configs, design.input_factors(configs)):
        settings = [(group.label, design.trials_of(experiment, group.configs))
                    for group in design.groups(given.configs, design.algorithm_factors(configs))]
        settings = [setting for setting in settings if len(setting[1]) > 1]
        pairs = itertools.combinations(settings, 2) if len(settings) <= _ALL_PAIRS_LIMIT else (
            (settings[0], other) for other in settings[1:])
        rows += [{"input": given.label, "first": first, "second": second, **_compare_pair(a, b, sign)}
                 for (first, a), (second, b) in pairs]
    table = pd.DataFrame(rows, columns=["input", "first", "second", "measure", "censored", "effect", "p"])
    return table.assign(p_holm=holm(table.p))
