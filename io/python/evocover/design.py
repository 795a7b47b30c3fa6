"""What an experiment varied, worked out from its configurations."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Optional

import numpy as np
import pandas as pd

from . import numbers
from .results import Experiment

Where = Optional[Mapping[str, Any]]

# Copies of an instance are pooled, and the rest follows from other columns.
_NO_FACTORS = {"vertices", "edges", "copy", "copies", "input", "trials", "budget", "time_limit", "optimum"}


@dataclass
class Group:
    """The configurations that agree on some factors."""

    values: dict[str, Any]
    configs: pd.DataFrame

    @property
    def label(self) -> str:
        values = dict(self.values)
        if values.get("label"):
            values.pop("algorithm", None)
        return ", ".join(
            numbers.setting(value) if name in ("algorithm", "label", "instance", "generator", "change_kind")
            else f"{name} = {numbers.setting(value)}"
            for name, value in values.items() if numbers.is_number(value) or
            (isinstance(value, str) and value))


def _codes(column: pd.Series) -> Any:
    # As an array, since pandas would try to make floats of an index of huge integers.
    return pd.factorize(column.to_numpy())[0]


def varied(configs: pd.DataFrame) -> list[str]:
    """The keys that take two or more values, whether or not others settle them."""
    def takes_several(column: pd.Series) -> bool:
        return len({value for value in pd.unique(column.to_numpy()) if numbers.is_number(value) or
                    (isinstance(value, str) and value)}) > 1
    return [name for name in configs if name not in {*_NO_FACTORS, "instance", "weights", "costs"}
            and takes_several(configs[name])]


def groups(configs: pd.DataFrame, names: list[str]) -> Iterator[Group]:
    """In the order of the job. A group also has the values of keys that vary along with these."""
    keys = [_codes(configs[name]) for name in names] or [np.zeros(len(configs))]
    others = [name for name in varied(configs) if name not in names]
    for _, part in configs.groupby(keys if len(keys) > 1 else keys[0], sort=False):
        along = [name for name in others if np.ptp(_codes(part[name])) == 0]
        yield Group({name: part[name].iloc[0] for name in names + along}, part)


def select(experiment: Experiment, where: Where, repeats: bool = False) -> pd.DataFrame:
    """The configurations with these values, each once. A list allows several; the key `config` is the row."""
    configs = experiment.configs
    for name, wanted in (where or {}).items():
        column = configs.index if name == "config" else configs[name]
        configs = configs[column.isin(wanted if isinstance(wanted, list) else [wanted])]
    return experiment.settings.loc[configs.index if repeats else configs.index[~experiment.is_repeat[configs.index]]]


def goal(experiment: Experiment, config: int) -> str:
    """What ends a configuration's trials: "" for a fixed budget, and "result" for a classical algorithm. Evaluations
    can be compared only on the way to one goal."""
    settings, outcomes = experiment.settings, experiment.outcomes
    target = settings.target[config] if "target" in settings else ""
    if numbers.is_number(target):
        return str(int(target) if target == int(target) else target)
    if not isinstance(target, str) or not target:
        counts = ("engine" in settings and settings.engine[config]) or outcomes.evaluations.iloc[
            slice(*rows_of(experiment, config))].any()
        return "own end" if counts else "result"
    if target == "auto":
        has_changes = experiment.problem == "vertex-cover" and experiment.length("changes") > 0
        return "flow-sum" if experiment.problem == "multicut" else "feasible" if has_changes else ""
    return "" if target == "none" else target


def _algorithm_columns(configs: pd.DataFrame) -> list[str]:
    names = list(configs)
    own = names[names.index("algorithm"):names.index("input")]
    if "label" in own:
        own.insert(1, own.pop(own.index("label")))
    # The budget is a setting only where it is swept: otherwise it follows from the algorithm.
    settings = pd.DataFrame({name: _codes(configs[name]) for name in [*own, "input", "budget"]}).drop_duplicates()
    is_swept = bool(settings.duplicated([*own, "input"]).any())
    return own + ["budget"] * is_swept


def factors(configs: pd.DataFrame) -> list[str]:
    """The columns that tell configurations apart, without any that the earlier ones settle."""
    last = ["n", "weights", "costs", "instance"]
    first = _algorithm_columns(configs)
    names = first + [name for name in configs if name not in {*first, *last, *_NO_FACTORS}]
    found, key = [], np.zeros(len(configs), dtype=np.int64)
    for name in names + [name for name in last if name in configs]:
        codes = _codes(configs[name]) + 1
        finer = pd.factorize(key * (codes.max(initial=0) + 1) + codes)[0]
        if finer.max(initial=0) > key.max(initial=0):
            found.append(name)
        key = finer
    return found


def algorithm_factors(configs: pd.DataFrame) -> list[str]:
    varied = {"label", *factors(configs)}
    return ["algorithm"] + [name for name in _algorithm_columns(configs)[1:] if name in varied]


def input_factors(configs: pd.DataFrame) -> list[str]:
    own = _algorithm_columns(configs)
    return [name for name in factors(configs) if name not in own]


def series(configs: pd.DataFrame, without: str = "") -> list[Group]:
    """One group for each line of a plot."""
    names = algorithm_factors(configs) + input_factors(configs)
    return list(groups(configs, [name for name in names if name != without]))


def swept(configs: pd.DataFrame) -> list[str]:
    """The factors that took two or more positive numbers."""
    return [name for name in factors(configs)
            if len({value for value in configs[name] if numbers.is_number(value) and value > 0}) > 1]


def rows_of(experiment: Experiment, config: int) -> tuple[int, int]:
    first, end = np.searchsorted(experiment.outcomes.config.to_numpy(), [config, config + 1])
    return int(first), int(end)


def trials_of(experiment: Experiment, configs: pd.DataFrame) -> pd.DataFrame:
    """Their trials, except the failed ones."""
    owners = experiment.outcomes.config.to_numpy()
    firsts, ends = np.searchsorted(owners, configs.index), np.searchsorted(owners, configs.index + 1)
    counts = ends - firsts
    trials = experiment.outcomes.iloc[np.repeat(ends - counts.cumsum(), counts) + np.arange(counts.sum())]
    return trials[trials.status != "failed"]


def sample_of(experiment: Experiment, table: str, configs: pd.DataFrame, trials: int,
              row_limit: int = 1_000_000) -> pd.DataFrame:
    """A table's rows for the first trials of each configuration: about so many trials in all."""
    chosen, parts = configs.index[:trials], []
    for config in chosen:
        first, end = rows_of(experiment, config)
        count = min(end - first, trials // len(chosen))
        span = experiment.span(table, first, first + count)
        while count > 1 and span.stop - span.start > row_limit // len(chosen):
            count //= 2
            span = experiment.span(table, first, first + count)
        parts.append(experiment.read(table, span))
    return pd.concat(parts)


def has_goal(experiment: Experiment, group: Group) -> bool:
    return goal(experiment, group.configs.index[0]) != ""
