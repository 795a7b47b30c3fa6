"""What a reader wants first of an experiment: who won, by how much, and what to beware of."""

from __future__ import annotations

import collections

import pandas as pd

from . import design, tables
from .results import Experiment


def _unproved_leader(found: pd.DataFrame, but: str = "") -> str:
    """Few observations may keep the best setting from any significant win."""
    ahead = {*found["first"], *found.second} - {*found["first"][~(found.effect > 0.5)],
                                                *found.second[~(found.effect < 0.5)], but}
    return "".join(f" {name} is ahead in all of its comparisons, but more observations would be needed to show it."
                   for name in sorted(ahead)[:1])


def verdict(found: pd.DataFrame) -> str:
    """From the table of comparisons."""
    if found.empty:
        return "There is one setting for each input, so nothing is compared."
    wins, losses, factors = collections.Counter[str](), collections.Counter[str](), collections.defaultdict(list)
    for row in found.itertuples():
        if (side := tables.better(row)) != "–":
            winner, loser = (row.first, row.second) if side == "first" else (row.second, row.first)
            wins[winner] += 1
            losses[loser] += 1
            if row.factor > 0:
                factors[winner].append((row.measure, row.factor if side == "first" else 1 / row.factor))
    if not wins:
        return "No difference is significant." + _unproved_leader(found)
    lead = max(wins[name] - losses[name] for name in wins)
    leaders = [name for name in wins if wins[name] - losses[name] == lead]
    best = leaders[0]
    total = int(((found["first"] == best) | (found.second == best)).sum())
    margins = pd.DataFrame(factors[best], columns=["measure", "factor"]).groupby("measure").factor.median()
    return (f"{best} leads" + f" (level with {', '.join(leaders[1:4])})" * (len(leaders) > 1)
            + f": it is significantly better in {wins[best]} of its {total} comparisons, and worse in {losses[best]}."
            + "".join(f" Where it wins by {measure}, its median is typically {factor:.3g} times the other's."
                      for measure, factor in margins.items() if f"{factor:.3g}" != "1")
            + _unproved_leader(found, but=best))


def caveats(experiment: Experiment, found: pd.DataFrame) -> list[str]:
    trials, configs = experiment.outcomes, experiment.settings
    ended = trials[trials.status != "failed"]
    has_goal = pd.Series(False, configs.index)
    for group in design.groups(configs, design.algorithm_factors(configs)):
        has_goal[group.configs.index] = design.has_goal(experiment, group)
    counts = [(len(trials) - len(ended), "trials failed"),
              ((ended.config.map(has_goal) & (ended.status != "solved")).sum(), "trials ended before their target"),
              ((ended.value.isna() & (ended.config.map(configs.algorithm) != "lp")).sum(),
               "trials have no feasible value"),
              ((ended.status == "timeout").sum(), "trials ran out of time, which depends on the machine"),
              (experiment.is_repeat.sum(), "configurations are listed twice, and count once"),
              ((found.units < 6).sum(), "comparisons rest on fewer than six observations")]
    return [f"{count} {what}" for count, what in counts if count]
