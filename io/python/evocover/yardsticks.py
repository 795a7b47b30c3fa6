"""What a trial's value is measured against: the optimum of its instance, or else the best value found on it."""

from __future__ import annotations

import math

import pandas as pd

from .results import Experiment

EXACT = ["ilp", "exact", "tree-exact"]


def _instances(experiment: Experiment) -> pd.Series:
    """For each row of the trials: a number for the instance on which it ended, or -1 if no other can share that."""
    trials, configs = experiment.outcomes, experiment.configs
    kinds = configs.reindex(columns=["change_kind", "change_file", "change_effective", "change_count"],
                            fill_value="")
    is_drawn = kinds.change_kind != ""
    # After the first change, effective edits differ from algorithm to algorithm.
    # Insertions that spoil the cover of a search on bit strings, or of `levels`, do from the start.
    has_cover = (configs.get("init", "") != "") | (configs.algorithm == "levels")
    is_shared = (kinds.change_effective != "true") | (
        (kinds.change_count == 1) & ~(has_cover & kinds.change_kind.isin(["E", "E+"])))
    changes = trials.config.map(is_drawn | (kinds.change_file != ""))
    at_end = trials.config.map(is_shared) & ((trials.status == "solved") | ~changes)
    keys = trials.config.map(configs["input"]) + len(configs) * trials.trial * trials.config.map(is_drawn)
    return keys.where(at_end, -1)


def _spread(known: dict[int, object], keys: pd.Series, values: pd.Series) -> pd.Series:
    if values.dtype != object:
        return keys.map(pd.Series(known, dtype=float))
    return pd.Series([known.get(key, math.nan) for key in keys], keys.index, dtype=object)


def _proved(experiment: Experiment) -> pd.Series:
    trials, algorithms = experiment.outcomes, experiment.configs.algorithm
    if not algorithms.isin([*EXACT, "local-search"]).any():
        return pd.Series(math.nan, trials.index)
    keys = _instances(experiment)
    proves = (trials.config.map(algorithms.isin(EXACT)) & (trials.status == "solved")
              | trials.config.map(algorithms == "local-search") & (trials.value == trials.bound)) & (keys >= 0)
    return _spread(dict(zip(keys[proves], trials.value[proves])), keys, trials.value)


def optima(experiment: Experiment) -> pd.Series:
    """For each row of the trials: the optimum of the instance on which it ended, if the job states that,
    or a generator or an algorithm has proved it; or else NaN."""
    found, configs = _proved(experiment), experiment.configs
    if "optimum" not in configs or "change_size" in configs:
        return found
    known = experiment.outcomes.config.map(configs.optimum)
    return known.where(known.notna(), found)


def best_found(experiment: Experiment) -> pd.Series:
    """For each row of the trials whose optimum is not known: the best value that any trial found on the same
    instance, if there is another trial on it; or else NaN."""
    values, keys = experiment.outcomes.value, _instances(experiment)
    keys = keys.where(keys.duplicated(keep=False) & optima(experiment).isna(), -1)
    counts = (keys >= 0) & values.notna()
    groups = values[counts].groupby(keys[counts])
    if values.dtype == object:
        return _spread({key: (max if experiment.is_maximised else min)(own) for key, own in groups}, keys, values)
    return keys.map(groups.max() if experiment.is_maximised else groups.min()).astype(float)
