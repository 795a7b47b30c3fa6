"""The tables of a census, the same whether it kept graphs or counts.

`where` selects configurations as for the plots. Graphs that several of them have count once for each.
"""

from __future__ import annotations

import itertools
from fractions import Fraction

import pandas as pd

from . import design
from .results import Experiment

INVARIANTS = ["tau", "tau_connected", "gamma", "gamma_connected", "gamma_independent"]
CRITICAL = ["tau_critical", "gamma_critical"]
RATIOS = [("tau_connected", "tau"), ("gamma_connected", "gamma"), ("gamma_independent", "gamma"),
          ("gamma_independent", "order")]

_ROWS_AT_ONCE = 500_000


def decode(graph6: str) -> tuple[int, list[tuple[int, int]]]:
    """The number of vertices, and the edges between vertices from 0."""
    bits = "".join(f"{ord(letter) - 63:06b}" for letter in graph6)
    start, end = (6, 24) if graph6.startswith("~") else (0, 6)
    order = int(bits[start:end], 2)
    pairs = ((u, v) for v in range(order) for u in range(v))
    return order, list(itertools.compress(pairs, map(int, bits[end:])))


def _owners(experiment: Experiment, rows: pd.DataFrame) -> pd.DataFrame:
    return rows.join(experiment.read("trials", columns=["config"]), on="row")


def _merge(rows: pd.DataFrame) -> pd.DataFrame:
    merged = rows.groupby(["config", "order", *INVARIANTS, *CRITICAL], sort=False, dropna=False)
    return merged.agg(graphs=("graphs", "sum"), graph6=("graph6", "first")).reset_index()


def classes(experiment: Experiment, where: design.Where = None) -> pd.DataFrame:
    """For each configuration and set of values: how many `graphs` have them, and the first."""
    names = ["config", "graphs", "graph6", "order", *INVARIANTS, *CRITICAL]
    parts = [_owners(experiment, experiment.read("counts"))[names]]
    for first in range(0, experiment.length("trials"), _ROWS_AT_ONCE):
        rows = experiment.read("trials", slice(first, first + _ROWS_AT_ONCE), names)
        parts.append(_merge(rows[rows.order.notna()]))
    found = _merge(pd.concat([part for part in parts if len(part)] or parts[:1]))
    found = found[found.config.isin(design.select(experiment, where).index)]
    whole = {name: int for name in ("graphs", "order", *INVARIANTS)}
    return found.astype(whole).sort_values("config", kind="stable", ignore_index=True)


def extremes(found: pd.DataFrame) -> pd.DataFrame:
    """From `classes`: the `largest` of each ratio, the `graphs` that attain it, and the first."""
    rows = []
    for above, below in RATIOS:
        own = found[found[below] > 0]
        ratios = [Fraction(a, b) for a, b in zip(own[above], own[below])]
        if ratios:
            best = own[[ratio == max(ratios) for ratio in ratios]]
            rows.append((f"{above} / {below}", max(ratios), best.graphs.sum(), best.graph6.iloc[0]))
    return pd.DataFrame(rows, columns=["ratio", "largest", "graphs", "graph6"])


def _selected(experiment: Experiment, table: str, where: design.Where) -> pd.DataFrame:
    rows = _owners(experiment, experiment.read(table))
    return rows[rows.config.isin(design.select(experiment, where).index)]


def findings(experiment: Experiment, where: design.Where = None) -> pd.DataFrame:
    """Every counterexample, and every example of a rare premise."""
    return _selected(experiment, "findings", where)


def statements(experiment: Experiment, where: design.Where = None) -> pd.DataFrame:
    """For each statement that the job named: the graphs that `met` its premise, and `failed`."""
    named = " ".join(design.select(experiment, where).get("statements", [])).split()
    sums = _selected(experiment, "statements", where).groupby("statement")[["met", "failed"]].sum()
    return sums.reindex(list(dict.fromkeys(named)), fill_value=0)
