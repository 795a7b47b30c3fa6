"""Algorithm settings over many instances: mean ranks, Friedman's test, and Nemenyi's critical difference."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import stats

from . import comparisons, design, numbers
from .results import Experiment

LEAST_INSTANCES = 5
_MOST_INSTANCES = 1000


@dataclass
class Ranking:
    measure: str
    scores: pd.DataFrame  # a row for each instance and a column for each setting: the median loss
    mean_ranks: pd.Series  # from the best
    p: float
    critical_difference: float


def _median_losses(experiment: Experiment, configs: pd.DataFrame, by_time: bool) -> pd.Series:
    """For each input: the worse of two middle trials, so that an infeasible one is never averaged away."""
    trials = design.trials_of(experiment, configs)
    loss = np.where(trials.status == "solved", trials.evaluations, math.inf) if by_time else (
        comparisons.losses(experiment, [trials], False)[0])
    inputs = experiment.configs["input"].to_numpy()[trials.config]
    return pd.Series({given: np.sort(own.to_numpy())[len(own) // 2] for given, own in pd.Series(loss).groupby(inputs)},
                     dtype=object)


def friedman(ranks: numbers.Floats) -> float:
    if not np.ptp(ranks, axis=1).any():
        return 1.0
    if ranks.shape[1] == 2:
        return comparisons.signed_rank_test(ranks[:, 0] - ranks[:, 1])
    return float(stats.friedmanchisquare(*ranks.T).pvalue)


def rank(experiment: Experiment, where: design.Where = None) -> Ranking | None:
    """Each copy is an instance, up to the first thousand. None for fewer than five, or for a single setting."""
    configs = design.select(experiment, where)
    configs = configs[configs["input"].isin(configs["input"].unique()[:_MOST_INSTANCES])]
    settings = list(design.groups(configs, design.algorithm_factors(configs)))
    if len(settings) < 2 or configs["input"].nunique() < LEAST_INSTANCES:
        return None
    parts = [group.configs for group in settings]
    by_time = comparisons.share_a_goal(experiment, parts, [design.trials_of(experiment, configs)])
    scores = pd.DataFrame({group.label: _median_losses(experiment, group.configs, by_time)
                           for group in settings}).dropna()
    count, width = scores.shape
    if count < LEAST_INSTANCES or width < 2:
        return None
    ranks = np.array([stats.rankdata(np.unique(row, return_inverse=True)[1]) for row in scores.to_numpy()])
    spread = stats.studentized_range.ppf(0.95, width, np.inf) * math.sqrt(width * (width + 1) / (12 * count))
    return Ranking("evaluations" if by_time else "value", scores,
                   pd.Series(ranks.mean(axis=0), scores.columns).sort_values(kind="stable"), friedman(ranks), spread)


def factors_from_best(ranking: Ranking) -> pd.DataFrame:
    """For a performance profile: how many times worse than the best setting each is on each instance."""
    def factor(loss: numbers.Number, best: numbers.Number) -> float:
        if loss == best != math.inf:
            return 1.0
        if math.inf in (loss, best) or not (best > 0 or loss < 0):
            return math.inf
        return numbers.ratio(loss, best) if best > 0 else numbers.ratio(best, loss)
    return pd.DataFrame([[factor(loss, min(row)) for loss in row] for row in ranking.scores.to_numpy()],
                        columns=ranking.scores.columns)
