"""The report's tables as rows of plain text, and their forms in HTML and LaTeX."""

from __future__ import annotations

import html
import unicodedata
from dataclasses import dataclass

import pandas as pd

from . import design, numbers, statistics
from .results import Experiment

MOST_ROWS = 300


@dataclass
class Table:
    header: list[str]
    rows: list[list[str]]
    text_columns: int  # the first ones, which are aligned to the left
    note: str


def shortened(count: int) -> str:
    return f" These are the first {MOST_ROWS} of {count} rows." if count > MOST_ROWS else ""


def _summary_cells(row: pd.Series) -> list[str]:
    mark = "*" if row.censored and row.solved else ""
    return [str(row.trials), str(row.solved), numbers.figure(row["mean"]) + mark,
            *(numbers.figure(row[name]) for name in ("margin", "median", "ert", "value", "bound", "ratio"))]


def summary(experiment: Experiment) -> Table:
    names = design.input_factors(experiment.settings) or ["instance"]
    names += ["copy"] * ("copy" in experiment.settings) + design.algorithm_factors(experiment.settings)
    configs = experiment.settings.head(MOST_ROWS)
    numbers_of = statistics.summarize(experiment, {"config": list(configs.index)}).astype(object)
    rows = [[str(config), *(numbers.setting(configs[name][config]) for name in names), *_summary_cells(row)]
            for config, row in numbers_of.iterrows()]
    note = "Mean, median and ERT (the expected running time with restarts) count evaluations."
    if experiment.is_maximised:
        note += " The value is maximised, and the bound is an upper bound."
    if any(numbers_of.censored):
        note += (" Unsolved trials are censored: a mean marked * leaves them out and is too low, the "
                 "median counts them as the longest, and ERT adds what they used.")
    if any(numbers_of.failed):
        note += f" {sum(numbers_of.failed)} failed trials enter no statistic."
    header = ["config", *names, "trials", "solved", "mean", "±95%", "median", "ERT", "value", "bound",
              "value/bound"]
    if numbers_of.true_ratio.notna().any():
        header.append("value/optimum")
        rows = [[*row, numbers.figure(ratio)] for row, ratio in zip(rows, numbers_of.true_ratio)]
    return Table(header, rows, 1 + len(names), note + shortened(len(experiment.settings)))


def comparisons(experiment: Experiment) -> Table:
    inputs = experiment.settings["input"].unique()
    found = statistics.compare(experiment, {"input": list(inputs[:10 * MOST_ROWS])})
    rows = [[row.input or "–", row.first, row.second, row.measure,
             "–" if row.p_holm >= 0.05 else "first" if row.effect > 0.5 else "second",
             f"{row.effect:.2f}", f"{row.p_holm:.2g}" if row.p_holm > 1e-300 else "< 1e-300", str(row.censored)]
            for row in found.head(MOST_ROWS).itertuples()]
    return Table(["input", "first", "second", "by", "better", "A", "p (Holm)", "censored"], rows, 5,
                 "Two-sided Mann–Whitney tests at the 5% level, with Holm's correction over this "
                 "experiment. A is Vargha and Delaney's effect size: the chance that a trial of the "
                 "first is the better. Censored trials tie for the last rank." + shortened(len(found)))


def to_html(table: Table) -> str:
    def line(cells: list[str], tag: str) -> str:
        return "<tr>" + "".join(
            f"<{tag}{' class=text' * (i < table.text_columns)}>{html.escape(cell)}</{tag}>"
            for i, cell in enumerate(cells)) + "</tr>\n"
    return (f"<div class=scroll><table><thead>{line(table.header, 'th')}</thead><tbody>\n"
            + "".join(line(row, "td") for row in table.rows)
            + f"</tbody></table></div>\n<p class=note>{html.escape(table.note)}</p>\n")


_LATEX = {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}",
          "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "±": r"$\pm$", "–": "--",
          "[": "{[}", "*": "{*}", **{letter: "\\" + letter for letter in "&%$#_{}"}}


def latex_text(text: str) -> str:
    """Letters that pdfLaTeX does not know become question marks."""
    return "".join(map(_latex_letter, unicodedata.normalize("NFC", text)))


def _latex_letter(letter: str) -> str:
    is_known = letter.isascii() and letter.isprintable() or letter.isalpha() and "À" <= letter <= "ÿ"
    return _LATEX.get(letter, letter if is_known else "?")


def to_latex(table: Table, caption: str) -> str:
    """It needs the package booktabs."""
    def line(cells: list[str]) -> str:
        return "    " + " & ".join(map(latex_text, cells)) + r" \\"
    alignment = "l" * table.text_columns + "r" * (len(table.header) - table.text_columns)
    return "\n".join([r"\begin{table}", r"  \centering\small",
                      rf"  \caption{{{latex_text(caption + '. ' + table.note)}}}",
                      rf"  \begin{{tabular}}{{{alignment}}}", r"    \toprule", line(table.header),
                      r"    \midrule", *map(line, table.rows), r"    \bottomrule", r"  \end{tabular}",
                      r"\end{table}", ""])
