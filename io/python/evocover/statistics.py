"""Summaries, fits and tests. A trial that ran out of budget or time is censored: all that is known
is that it needed more than it used."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import numpy.typing as npt
import pandas as pd
from scipy import stats

from . import design, numbers
from .comparisons import compare, holm, rank_test
from .numbers import Floats
from .results import Experiment
from .yardsticks import best_found, optima

__all__ = ["Fit", "best_found", "censored_times", "compare", "ert_interval", "fit_power", "holm", "kaplan_meier",
           "margin", "optima", "rank_test", "summarize", "summarize_trials", "summarize_values"]

_RESAMPLES = 1999
_RESAMPLED_UNITS = 2000


def margin(values: Any) -> float:
    """Half the 95% interval of the mean, by Student's t."""
    count = len(values)
    if count < 2:
        return math.nan
    return float(stats.t.ppf(0.975, count - 1) * np.std(values, ddof=1) / math.sqrt(count))


def censored_times(trials: pd.DataFrame, measure: str = "evaluations") -> Floats:
    """With infinity for the unsolved trials, which ranks them last."""
    return np.where(trials.status == "solved", trials[measure].to_numpy(float), math.inf)


def ert_interval(trials: pd.DataFrame) -> tuple[float, float]:
    """A 95% bootstrap interval of the ERT, which resamples copies if there are several, and otherwise trials."""
    solved = (trials.status == "solved").to_numpy(float)
    units = trials.config.to_numpy() if trials.config.nunique() > 1 else np.arange(len(trials))
    # Blocks of many units stand for them, which keeps this quick.
    units = pd.factorize(units)[0] % _RESAMPLED_UNITS
    spent, hits = np.bincount(units, trials.evaluations.to_numpy(float)), np.bincount(units, solved)
    if len(spent) < 5 or not hits.any() or not spent.any():
        return math.nan, math.nan

    def rate(own_hits: Floats, own_spent: Floats, axis: int = -1) -> Any:
        return own_hits.sum(axis) / np.maximum(own_spent.sum(axis), 1e-300)
    found = stats.bootstrap((hits, spent), rate, paired=True, n_resamples=_RESAMPLES // (1 + len(spent) // 400),
                            method="percentile", random_state=0,
                            confidence_level=_widened(len(spent))).confidence_interval
    return 1 / found.high, 1 / found.low if found.low > 0 else math.inf


def _widened(count: int) -> float:
    """Hesterberg's expanded level, without which a bootstrap of a small sample is too narrow."""
    return float(2 * stats.norm.cdf(stats.t.ppf(0.975, count - 1) * math.sqrt(count / (count - 1))) - 1)


def summarize_values(trials: pd.DataFrame, is_maximised: bool) -> dict[str, Any]:
    """Of the feasible trials, which `feasible` counts."""
    values = trials.value.dropna()
    if values.empty:
        return {"feasible": 0, **dict.fromkeys(["deviation", "median_value", "best", "worst"], math.nan)}
    ordered = np.sort(values.to_numpy())
    middle = pd.Series(ordered[[(len(values) - 1) // 2, len(values) // 2]], dtype=values.dtype)
    return {"feasible": len(values), "deviation": numbers.deviation(values), "median_value": numbers.mean(middle),
            "best": ordered[-1 if is_maximised else 0], "worst": ordered[0 if is_maximised else -1]}


def summarize_trials(trials: pd.DataFrame) -> dict[str, Any]:
    """`mean` and `margin` are those of the solved trials, and `censored` counts the others. Trials on one copy of an
    instance are alike, so with several the margin is that over the copies."""
    times = censored_times(trials)
    solved = times[np.isfinite(times)]
    median = float(np.median(times)) if len(times) else math.nan
    ratios = pd.Series(numbers.ratios(trials.value, trials.bound), dtype=float)
    spent = trials.evaluations.to_numpy(float).sum()
    has_copies = "config" in trials and trials.config.nunique() > 1
    units = trials[trials.status == "solved"].groupby("config").evaluations.mean() if has_copies else solved
    return {"solved": len(solved), "censored": len(times) - len(solved),
            "mean": solved.mean() if len(solved) else math.nan, "margin": margin(units),
            "median": median if math.isfinite(median) else math.nan,
            "ert": spent / len(solved) if len(solved) else math.inf if len(times) else math.nan,
            "value": numbers.mean(trials.value), "bound": numbers.mean(trials.bound),
            "ratio": ratios.mean(), "ratios": int(ratios.count()), "seconds": trials.seconds.mean()}


def summarize_configs(experiment: Experiment, configs: pd.DataFrame, best: pd.Series,
                      found: pd.Series | None = None) -> dict[str, Any]:
    """Of some configurations together. `best` is what `optima` gives, and `found` what `best_found` does."""
    ended, owners = design.trials_of(experiment, configs), experiment.outcomes.config.to_numpy()
    count = int((np.searchsorted(owners, configs.index + 1) - np.searchsorted(owners, configs.index)).sum())
    true_ratios = pd.Series(numbers.ratios(ended.value, best[ended.index]), dtype=float)
    to_found = pd.Series([] if found is None else numbers.ratios(ended.value, found[ended.index]), dtype=float)
    return {"trials": count, "failed": count - len(ended), **summarize_trials(ended),
            "true_ratio": true_ratios.mean(), "true_ratios": int(true_ratios.count()),
            "gap_to_best": (to_found - 1).abs().mean(), "gaps": int(to_found.count()),
            **summarize_values(ended, experiment.is_maximised)}


def summarize(experiment: Experiment, where: design.Where = None) -> pd.DataFrame:
    """A row for each configuration, with the numbers of `evocover summary`. `feasible`, `ratios`, `true_ratios`
    and `gaps` count the trials behind the values, the two ratios and the gap to the best value found."""
    configs, best = design.select(experiment, where, repeats=True), optima(experiment)
    found = best_found(experiment)
    rows = [summarize_configs(experiment, configs.iloc[index:index + 1], best, found) for index in range(len(configs))]
    summary = pd.DataFrame(rows, configs.index, dtype=object)
    exact = [name for name in ("value", "bound", "deviation", "median_value", "best", "worst") if rows and any(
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


def change_ratios(experiment: Experiment, changes: pd.DataFrame) -> Floats:
    """For some rows of the changes table: the value over the optimum proved after the same change, or NaN."""
    configs, trials = experiment.configs, experiment.outcomes
    exact = configs[configs.algorithm.isin(["ilp", "exact"])]
    if "change_effective" in configs:
        exact = exact[exact.change_effective != "true"]
    inputs = configs["input"].to_numpy()[trials.config]
    is_drawn = (configs.reindex(columns=["change_file"], fill_value="").change_file == "").to_numpy()[trials.config]
    sequences = list(zip(inputs, trials.trial * is_drawn))
    solver_of = {sequences[row]: row for row in design.trials_of(experiment, exact).index}
    known = {}
    for key in {sequences[row] for row in changes.row.unique()} & solver_of.keys():
        own = experiment.read("changes", experiment.span("changes", solver_of[key], solver_of[key] + 1))
        known.update({(key, change): value for change,
                      value in zip(own.change, own.value.where(own.status == "solved"))})
    return np.array([numbers.ratio(value, known.get((sequences[row], change), math.nan))
                     for row, change, value in zip(changes.row, changes.change, changes.value)], dtype=float)
