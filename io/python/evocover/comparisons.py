"""Tests between two algorithm settings. The design of the experiment decides what is one observation, and which
observations are paired; docs/analysis.md has the rules."""

from __future__ import annotations

import itertools
import math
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
_EXACT_PAIRS = 12
_UNSEEDED = {"label", "target", "engine", "memory", "budget", "trials", "time_limit"}
COLUMNS = ["input", "first", "second", "measure", "censored", "effect", "p", "test", "units", "factor"]


def holm(p_values: npt.ArrayLike) -> Floats:
    """Holm's adjusted p-values, in the order given. NaN is no test."""
    raw = np.asarray(p_values, dtype=float)
    order, adjusted = np.argsort(raw)[:np.count_nonzero(~np.isnan(raw))], np.full(len(raw), math.nan)
    adjusted[order] = np.maximum.accumulate(raw[order] * np.arange(len(order), 0, -1))
    return np.minimum(adjusted, 1)


def _codes(first: npt.ArrayLike, second: npt.ArrayLike) -> tuple[Any, Any]:
    """Small integers in the same order, for numbers of any size."""
    a, b = np.asarray(first), np.asarray(second)
    codes = np.unique(np.concatenate([a, b]), return_inverse=True)[1]
    return codes[:len(a)], codes[len(a):]


def rank_test(first: npt.ArrayLike, second: npt.ArrayLike) -> tuple[float, float]:
    """The two-sided p-value of Mann and Whitney's test, and Vargha and Delaney's effect size: the
    probability that a trial of the first is the smaller, with ties counting half."""
    a, b = _codes(first, second)
    if max(a.max(), b.max()) == 0:
        return 1.0, 0.5
    result = stats.mannwhitneyu(a, b, alternative="two-sided")
    return float(result.pvalue), 1 - float(result.statistic) / (len(a) * len(b))


def signed_rank_test(differences: Floats) -> float:
    """Wilcoxon's. Where all have one size it is the sign test, and for few it is exact despite ties."""
    moved = np.round(differences[np.abs(differences) > 1e-12], 12)
    if len(moved) == 0:
        return 1.0
    if np.ptp(np.abs(moved)) == 0:
        return float(stats.binomtest(int((moved > 0).sum()), len(moved)).pvalue)
    if len(moved) > _EXACT_PAIRS:
        return float(stats.wilcoxon(moved, correction=True, method="approx").pvalue)
    return float(stats.permutation_test((np.sign(moved) * stats.rankdata(np.abs(moved)),), np.sum, vectorized=True,
                                        permutation_type="samples", n_resamples=2 ** _EXACT_PAIRS).pvalue)


def losses(experiment: Experiment, samples: list[pd.DataFrame], by_time: bool) -> list[Any]:
    """What to minimise in each trial. Infinity stands for no feasible value, or for a runtime beyond the first point at
    which any of these trials was cut off: past that, a quick engine would be the only one to be seen."""
    if not by_time:
        sign = -1 if experiment.is_maximised else 1
        return [(sign * trials.value).where(trials.value.notna(), math.inf).to_numpy() for trials in samples]
    cut = min(trials.evaluations[trials.status != "solved"].to_numpy(float).min(initial=math.inf) for trials in samples)
    return [np.where((trials.status == "solved") & (trials.evaluations <= cut), trials.evaluations, math.inf)
            for trials in samples]


def share_a_goal(experiment: Experiment, settings: list[pd.DataFrame], samples: list[pd.DataFrame]) -> bool:
    """Whether their evaluations measure the same thing."""
    goals = {design.goal(experiment, configs.index[0]) for configs in settings}
    return len(goals) == 1 and not goals & {"", "result"} and any((own.status == "solved").any() for own in samples)


def _wins_by_copy(a: pd.DataFrame, b: pd.DataFrame) -> Floats:
    """The effect size on each copy that both have."""
    both = pd.concat([a.assign(is_first=True), b.assign(is_first=False)], ignore_index=True)
    both["rank"] = both.groupby("input").loss.rank()
    first, second = (both[both.is_first == side].groupby("input")["rank"].agg(["sum", "size"])
                     for side in (True, False))
    wins = 1 - (first["sum"] - first["size"] * (first["size"] + 1) / 2) / (first["size"] * second["size"])
    return np.asarray(wins.dropna(), dtype=float)


def _paired(differences: Floats, effect: float, test: str) -> dict[str, Any]:
    p_value = signed_rank_test(differences) if len(differences) > 1 else math.nan
    return {"effect": effect, "p": p_value, "test": test if len(differences) > 1 else "none", "units": len(differences)}


def _test(a: pd.DataFrame, b: pd.DataFrame, is_paired: bool) -> dict[str, Any]:
    """Each has the columns `input`, `trial`, `loss` and `is_fixed`."""
    if max(a.input.nunique(), b.input.nunique()) > 1:
        wins = _wins_by_copy(a, b)
        return _paired(wins - 0.5, wins.mean() if len(wins) else math.nan, "paired copies")
    a_is_fixed, b_is_fixed = (own.is_fixed.all() and own.loss.nunique() == 1 for own in (a, b))
    if is_paired:
        pairs = a.merge(b, on="trial")
        differences = (pairs.loss_y - pairs.loss_x).to_numpy(float)
        return _paired(differences, 0.5 + np.sign(differences).mean() / 2 if len(pairs) else math.nan, "paired trials")
    if a_is_fixed or b_is_fixed:
        signs = np.sign(b.loss.to_numpy(float)[:1 if b_is_fixed else None] -
                        a.loss.to_numpy(float)[:1 if a_is_fixed else None])
        return _paired(signs, 0.5 + signs.mean() / 2, "against a constant")
    p_value, effect = rank_test(a.loss, b.loss)
    units = min(len(a), len(b))
    return {"effect": effect, "p": p_value if units > 1 else math.nan, "test": "independent" if units > 1 else "none",
            "units": units}


def _are_paired(a: pd.Series, b: pd.Series) -> bool:
    """Trials with one number meet the same drawn changes; and settings that differ in no seed, the same randomness."""
    return bool(a.get("change_kind", "") and not a.get("change_file", "")) or all(
        a[name] == b[name] or (a[name] != a[name] and b[name] != b[name]) for name in a.index if name not in _UNSEEDED)


def _factor(first: Any, second: Any) -> float:
    """The median of the first over that of the second."""
    a, b = (np.sort(sample)[(len(sample) - 1) // 2] for sample in (first, second))
    return math.nan if math.inf in (a, b) else numbers.ratio(a, b)


def _compare_pair(experiment: Experiment, settings: list[pd.DataFrame], samples: list[pd.DataFrame]) -> dict[str, Any]:
    by_time = share_a_goal(experiment, settings, samples)
    raw = losses(experiment, samples, by_time)
    a, b = (pd.DataFrame({"input": experiment.configs["input"].to_numpy()[trials.config], "loss": codes,
                          "trial": trials.trial.to_numpy(), "is_fixed": (trials.evaluations == 0).to_numpy()})
            for trials, codes in zip(samples, _codes(*raw)))
    return {"measure": "evaluations" if by_time else "value",
            "censored": sum(int((sample == math.inf).sum()) for sample in raw), "factor": _factor(*raw),
            **_test(a, b, _are_paired(settings[0].iloc[0], settings[1].iloc[0]))}


def compare(experiment: Experiment, where: design.Where = None) -> pd.DataFrame:
    """Tests between the algorithm settings on each input. `effect` is the chance that the first is the better, `units`
    counts the observations, and `p_holm` corrects for all the tests. A single pair of numbers has no p-value."""
    configs, rows = design.select(experiment, where), []
    names = design.algorithm_factors(configs)
    for given in design.groups(configs, design.input_factors(configs)):
        settings = [(group, trials) for group in design.groups(given.configs, names)
                    if len(trials := design.trials_of(experiment, group.configs))]
        pairs = itertools.combinations(settings, 2) if len(settings) <= _ALL_PAIRS_LIMIT else (
            (settings[0], other) for other in settings[1:])
        rows += [{"input": given.label, "first": first.label, "second": second.label,
                  **_compare_pair(experiment, [first.configs, second.configs], [a, b])}
                 for (first, a), (second, b) in pairs]
    table = pd.DataFrame(rows, columns=COLUMNS)
    return table.assign(p_holm=holm(table.p))
