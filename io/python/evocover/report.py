"""One self-contained page from a results file."""

from __future__ import annotations

import base64
import io
import os
import re
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from html import escape
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

from . import census, census_report, design, figures, overview, tables
from .results import Experiment, Results

# What is past this is left out, with a note, to keep the page below ten megabytes.
_PAGE_BYTES = 8_000_000
_JOB_LETTERS = 100_000
SETTINGS = {"font.size": 9, "svg.fonttype": "none", "svg.hashsalt": "evocover", "pdf.fonttype": 42,
            "text.usetex": False}


@dataclass
class _Page:
    folder: Path | None  # for the figures as files
    size: int = 0
    findings: dict[str, str] = field(default_factory=dict)  # of each section, for the top of the page

    def has_room(self) -> bool:
        return self.size < _PAGE_BYTES

    def count(self, part: str) -> str:
        self.size += len(part.encode())
        return part


def to_svg(figure: Figure) -> bytes:
    drawing = io.BytesIO()
    figure.savefig(drawing, format="svg", metadata={"Date": None})
    # A reader may lack the font with which the text was measured.
    return re.sub(rb"'DejaVu Sans'[^;\"]*", b"'DejaVu Sans', Verdana, sans-serif", drawing.getvalue())


def _figure(page: _Page, figure: Figure | None, caption: str, stem: str) -> str:
    if figure is None:
        return ""
    drawing, caption = to_svg(figure), escape(caption)
    if page.folder:
        (page.folder / f"{stem}.svg").write_bytes(drawing)
        figure.savefig(page.folder / f"{stem}.pdf", metadata={"CreationDate": None})
    return page.count(f'<figure><img alt="{caption}" src="data:image/svg+xml;base64,'
                      f'{base64.b64encode(drawing).decode()}">'
                      f"<figcaption>{caption}</figcaption></figure>\n")


def _table(page: _Page, table: tables.Table, caption: str, stem: str) -> str:
    if page.folder:
        (page.folder / f"{stem}.tex").write_text(tables.to_latex(table, caption), "utf-8")
    return page.count(tables.to_html(table))


def _file_name(text: str) -> str:
    return re.sub(r"[^A-Za-z0-9]+", "-", text).strip("-")[:60]


def _trial_parts(page: _Page, experiment: Experiment, stem: str) -> Iterator[str]:
    found = tables.compared(experiment)
    caveats = overview.caveats(experiment, found)
    page.findings[stem] = escape(overview.verdict(found)) + (
        f" <span class=caveat>Beware: {escape('; '.join(caveats))}.</span>" if caveats else "")
    if (found.measure == "value").any():
        yield _table(page, tables.values(experiment, found), experiment.name, f"{stem}-values")
    yield _table(page, tables.summary(experiment), experiment.name, f"{stem}-summary")
    for recipe in figures.recipes(experiment):
        if page.has_room():
            yield _figure(page, figures.render(recipe), figures.caption(recipe),
                          f"{stem}-{recipe.name}")
    comparisons = tables.comparisons(experiment, found)
    if comparisons.rows:
        yield page.count("<h3>Comparisons</h3>\n" + tables.to_html(comparisons))


def _census_parts(page: _Page, experiment: Experiment, stem: str) -> Iterator[str]:
    configs, found = experiment.configs, census.classes(experiment)
    yield _table(page, census_report.counts(experiment, found), experiment.name, f"{stem}-summary")
    settings = list(design.groups(configs, design.algorithm_factors(configs)))
    for number, setting in enumerate(settings):
        where, own = {"config": list(setting.configs.index)}, stem
        if len(settings) > 1:
            own += f"-{number}"
            yield f"<h3>{escape(setting.label)}</h3>\n"
        statements = census_report.statements(experiment, where)
        if statements.rows:
            page.findings[stem] = f"{page.findings.get(stem, '')} {escape(census_report.verdict(experiment, where))}"
            yield _table(page, statements, experiment.name, f"{own}-statements")
        classes = found[found.config.isin(setting.configs.index)]
        for gallery in census_report.galleries(experiment, classes, where):
            if page.has_room():
                yield _figure(page, census_report.render(gallery), gallery.caption,
                              f"{own}-{_file_name(gallery.name)}")


def _count(number: int, thing: str) -> str:
    return f"{number} {thing}{'s' * (number != 1)}"


def _stem(number: int, experiment: Experiment) -> str:
    return f"{number}-{_file_name(experiment.name)}"


def _section(page: _Page, number: int, title: str, experiment: Experiment) -> str:
    head = (f'<h2 id="e{number}">{escape(title)}</h2>\n<p>{escape(experiment.problem)}: '
            f"{_count(len(experiment.configs), 'configuration')}, "
            f"{_count(experiment.length('trials'), 'trial')}.</p>\n")
    if not page.has_room():
        return head + "<p class=warning>The page is full. Use --experiment for this one.</p>\n"
    if not experiment.length("trials"):
        return head
    parts = _census_parts if experiment.problem == "census" else _trial_parts
    return head + "".join(parts(page, experiment, _stem(number, experiment)))


def _provenance(results: Results) -> str:
    facts = dict(results.provenance)
    job = facts.pop("job", "")
    entries = "".join(f"<dt>{name.replace('_', ' ')}</dt><dd>{escape(value.strip())}</dd>\n"
                      for name, value in facts.items() if value)
    return (f'<h3>{escape(os.path.basename(results.path))}</h3>\n<dl>\n{entries}</dl>\n'
            f"<pre>{escape(job[:_JOB_LETTERS])}{'…' * (len(job) > _JOB_LETTERS)}</pre>\n")


def _choose(files: Sequence[Results], names: list[str] | None) -> dict[int, tuple[str, Experiment]]:
    """The title and the experiment of each section, by its number among all."""
    everything = [(f"{os.path.basename(results.path)}: " * (len(files) > 1) + name, results[name]) for results in files
                  for name in results]
    for name in names or []:
        if not any(name in results for results in files):
            raise KeyError(f"no experiment {name!r}")
    return {number: section for number, section in enumerate(everything, 1) if not names or section[1].name in names}


def build(results: Results | Sequence[Results], figure_folder: str | os.PathLike[str] | None = None,
          names: list[str] | None = None) -> str:
    """Returns the page of one or several files. A folder also gets each figure as PDF and SVG, and tables as LaTeX."""
    files = [results] if isinstance(results, Results) else results
    page, chosen = _Page(Path(figure_folder) if figure_folder else None), _choose(files, names)
    if page.folder:
        page.folder.mkdir(parents=True, exist_ok=True)
    with matplotlib.rc_context(SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        sections = "".join(_section(page, number, *section) for number, section in chosen.items())
    title = escape(", ".join(os.path.basename(own.path) for own in files))
    contents = "".join(f'<li><a href="#e{number}">{escape(name)}</a> '
                       f'{page.findings.get(_stem(number, experiment), "")}</li>'
                       for number, (name, experiment) in chosen.items())
    notice = "" if all(own.complete for own in files) else (
        "<p class=warning>These results are incomplete, and quick trials are likelier to be among "
        "them.</p>\n")
    style, script = (Path(__file__).with_name(name).read_text("utf-8") for name in ("page.css", "page.js"))
    return (f"<!doctype html>\n<html lang=en>\n<meta charset=utf-8>\n<title>{title}</title>\n"
            '<meta name=viewport content="width=device-width, initial-scale=1">\n'
            f"<style>\n{style}</style>\n<body onload=\"{escape(script)}\">\n<h1>{title}</h1>\n"
            f"{notice}<ul class=findings>{contents}</ul>\n{sections}"
            f'<h2 id="provenance">Provenance</h2>\n{"".join(map(_provenance, files))}</html>\n')
