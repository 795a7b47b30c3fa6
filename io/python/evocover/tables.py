"""The report's tables as rows of plain text, and their forms in HTML and LaTeX."""

from __future__ import annotations

import html
import itertools
import math
import unicodedata
from dataclasses import dataclass
from typing import Any

import pandas as pd

from . import design, numbers, statistics
from .results import Experiment

MOST_ROWS = 300
MOST_SETTINGS = 8
LEVEL = 0.05
_NARROW_COLUMNS = 14


@dataclass
class Table:
    header: list[str]
    rows: list[list[str]]
    text_columns: int  # the first ones, which are aligned to the left
    note: str
    bold: frozenset[tuple[int, int]] = frozenset()  # rows and columns


def shortened(count: int) -> str:
    return f" These are the first {MOST_ROWS} of {count} rows." if count > MOST_ROWS else ""


def _partial(value: Any, count: int, total: int) -> str:
    """A number that is drawn from part of the trials says so."""
    return numbers.figure(value) + (f" ({count} of {total})" if 0 < count < total else "")


def _runtime_cells(row: dict[str, Any], trials: pd.DataFrame) -> dict[str, str]:
    low, high = statistics.ert_interval(trials)
    return {"solved": str(row["solved"]),
            "mean": numbers.figure(row["mean"]) + ("*" if row["censored"] and row["solved"] else ""),
            "±95%": numbers.figure(row["margin"]), "median": numbers.figure(row["median"]),
            "ERT": numbers.figure(row["ert"]),
            "ERT, 95%": "–" if math.isnan(low) else f"{numbers.figure(low)} to {numbers.figure(high)}"}


def _summary_cells(experiment: Experiment, group: design.Group, best: pd.Series, found: pd.Series) -> dict[str, str]:
    row = statistics.summarize_configs(experiment, group.configs, best, found)
    ended, goal = row["trials"] - row["failed"], design.goal(experiment, group.configs.index[0])
    cells = {"trials": str(row["trials"]), "failed": str(row["failed"] or "–"),
             "value": _partial(row["value"], row["feasible"], ended), "bound": numbers.figure(row["bound"]),
             "value/bound": _partial(row["ratio"], row["ratios"], ended),
             "value/optimum": _partial(row["true_ratio"], row["true_ratios"], ended),
             "gap to best %": _partial(100 * row["gap_to_best"], row["gaps"], ended)}
    if not goal:
        return {**cells, "feasible": str(row["feasible"]), "median value": numbers.figure(row["median_value"]),
                **{name: numbers.figure(row[name]) for name in ("deviation", "best", "worst")}}
    if goal == "result":
        return {**cells, "solved": str(row["solved"])}
    return {**cells, **_runtime_cells(row, design.trials_of(experiment, group.configs))}


_SUMMARY = ["trials", "failed", "solved", "mean", "±95%", "median", "ERT", "ERT, 95%", "feasible", "value", "deviation",
            "median value", "best", "worst", "bound", "value/bound", "value/optimum", "gap to best %"]


def summary(experiment: Experiment) -> Table:
    """Copies of an instance are pooled."""
    configs, best = design.select(experiment, None), statistics.optima(experiment)
    factors = design.input_factors(configs) + design.algorithm_factors(configs)
    names = [name for name in configs if name in {*factors, *design.varied(configs)}]
    names = ["instance"] * (not design.input_factors(configs)) + names
    groups = list(itertools.islice(design.groups(configs, factors), MOST_ROWS + 1))
    found = statistics.best_found(experiment)
    cells = [_summary_cells(experiment, group, best, found) for group in groups[:MOST_ROWS]]
    shown = [name for name in _SUMMARY if any(row.get(name, "–") != "–" for row in cells)]
    rows = [[str(group.configs.index[0]), *(numbers.setting(group.configs[name].iloc[0]) for name in names),
             *(row.get(name, "–") for name in shown)] for group, row in zip(groups, cells)]
    notes = [("copy" in configs, "Copies of an instance are pooled, and intervals are over the copies."),
             ("ERT" in shown, "Mean, median and ERT (the expected running time with restarts) count evaluations."),
             (any("*" in row.get("mean", "") or row.get("ERT") == "inf" for row in cells),
              "Unsolved trials are censored: a mean marked * leaves them out and is too low, the median counts them as "
              "the longest, and ERT adds what they used."),
             ("gap to best %" in shown, "Where no optimum is proved, the gap is to the best value that any trial found "
              "on the same instance. The true gap may be larger."),
             (True, "The value is the mean over the feasible trials."),
             (experiment.is_maximised, "It is maximised, and the bound is an upper bound."),
             ("failed" in shown, "The failed trials enter no statistic."),
             (experiment.is_repeat.any(), "A configuration that the job lists twice counts once."),
             (len(groups) > MOST_ROWS, f"These are the first {MOST_ROWS} rows.")]
    return Table(["config", *names, *shown], rows, 1 + len(names), " ".join(note for holds, note in notes if holds))


def compared(experiment: Experiment) -> pd.DataFrame:
    """The tests on as many inputs as a page can show, with all their copies."""
    configs = design.select(experiment, None)
    groups = itertools.islice(design.groups(configs, design.input_factors(configs)), MOST_ROWS)
    return statistics.compare(experiment, {"config": [config for group in groups for config in group.configs.index]})


def better(row: Any) -> str:
    return ("first" if row.effect > 0.5 else "second") if row.p_holm < LEVEL else "–"


def comparisons(experiment: Experiment, found: pd.DataFrame | None = None) -> Table:
    found = compared(experiment) if found is None else found
    rows = [[row.input or "–", row.first, row.second, row.measure, better(row), row.test, str(row.units),
             f"{row.effect:.2f}",
             "–" if math.isnan(row.p_holm) else f"{row.p_holm:.2g}" if row.p_holm > 1e-300 else "< 1e-300",
             str(row.censored)]
            for row in found.head(MOST_ROWS).itertuples()]
    return Table(["input", "first", "second", "by", "better", "design", "units", "A", "p (Holm)", "censored"], rows, 6,
                 "Two-sided rank tests at the 5% level, with Holm's correction over this experiment: Wilcoxon's for "
                 "pairs, and otherwise Mann and Whitney's. A is the chance that the first is the better. Infeasible "
                 "trials, and those past the earliest cut-off, tie for the last rank." + shortened(len(found)))


def _is_beaten(found: pd.DataFrame, given: str, setting: str, winner: str) -> bool:
    tests = found[(found.input == given) & (found.measure == "value")]
    return any((row.first, row.second, better(row)) in ((winner, setting, "first"), (setting, winner, "second"))
               for row in tests.itertuples())


def values(experiment: Experiment, found: pd.DataFrame) -> Table:
    """Instances by algorithms, as papers print it. Only a setting whose trials are all feasible can be the best."""
    configs, sign = design.select(experiment, None), -1 if experiment.is_maximised else 1
    names = design.algorithm_factors(configs)
    rows: list[tuple[str, dict[str, str]]] = []
    bold, labels = set(), [group.label for group in design.groups(configs, names)]
    for given in itertools.islice(design.groups(configs, design.input_factors(configs)), MOST_ROWS):
        cells, means = {}, {}
        for group in design.groups(given.configs, names):
            own = design.trials_of(experiment, group.configs).value
            feasible, spread = own.dropna(), numbers.deviation(own.dropna())
            cells[group.label] = (numbers.figure(numbers.mean(feasible))
                                  + f" ± {numbers.figure(spread)}" * numbers.is_number(spread)
                                  + f" ({len(feasible)} of {len(own)})" * (len(feasible) < len(own)))
            if len(feasible) == len(own) > 0:
                means[group.label] = sign * numbers.mean(feasible)
        winners = [label for label in means if means[label] == min(means.values())]
        labels += [label for label in cells if label not in labels]
        bold |= {(len(rows), 1 + labels.index(label)) for label in winners}
        rows.append((given.label or given.configs.instance.iloc[0], {
            label: cell + " †" * any(_is_beaten(found, given.label, label, winner) for winner in winners)
            for label, cell in cells.items()}))
    shown = labels[:MOST_SETTINGS]
    return Table(["instance", *shown], [[name, *(cells.get(label, "–") for label in shown)] for name, cells in rows], 1,
                 "Mean ± deviation of the final value. The best mean is bold, and † marks what is significantly worse "
                 "than that." + f" These are {MOST_SETTINGS} of {len(labels)} settings." * (len(labels) > len(shown)),
                 frozenset(bold))


def to_html(table: Table) -> str:
    def line(cells: list[str], tag: str, row: int = -1) -> str:
        return "<tr>" + "".join(
            f"<{tag}{' class=text' * (i < table.text_columns)}{' class=best' * ((row, i) in table.bold)}>"
            f"{html.escape(cell)}</{tag}>"
            for i, cell in enumerate(cells)) + "</tr>\n"
    return (f"<div class=scroll><table{' class=wide' * (len(table.header) > _NARROW_COLUMNS)}>"
            f"<thead>{line(table.header, 'th')}</thead><tbody>\n"
            + "".join(line(cells, "td", row) for row, cells in enumerate(table.rows))
            + f"</tbody></table></div>\n<p class=note>{html.escape(table.note)}</p>\n")


_LATEX = {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}",
          "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "±": r"$\pm$", "–": "--",
          "†": r"$\dagger$", "[": "{[}", "*": "{*}", **{letter: "\\" + letter for letter in "&%$#_{}"}}


def latex_text(text: str) -> str:
    """Letters that pdfLaTeX does not know become question marks."""
    return "".join(map(_latex_letter, unicodedata.normalize("NFC", text)))


def _latex_letter(letter: str) -> str:
    is_known = letter.isascii() and letter.isprintable() or letter.isalpha() and "À" <= letter <= "ÿ"
    return _LATEX.get(letter, letter if is_known else "?")


def to_latex(table: Table, caption: str) -> str:
    """It needs the package booktabs."""
    def line(cells: list[str], row: int = -1) -> str:
        return "    " + " & ".join(rf"\textbf{{{text}}}" if (row, i) in table.bold else text
                                   for i, text in enumerate(map(latex_text, cells))) + r" \\"
    alignment = "l" * table.text_columns + "r" * (len(table.header) - table.text_columns)
    return "\n".join([r"\begin{table}", r"  \centering\small",
                      rf"  \caption{{{latex_text(caption + '. ' + table.note)}}}",
                      rf"  \begin{{tabular}}{{{alignment}}}", r"    \toprule", line(table.header),
                      r"    \midrule", *map(line, table.rows, itertools.count()), r"    \bottomrule",
                      r"  \end{tabular}",
                      r"\end{table}", ""])
