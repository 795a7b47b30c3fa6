"""A results file as DataFrames."""

from __future__ import annotations

import bisect
import functools
import os
import tempfile
import warnings
from collections.abc import Iterator, Mapping
from typing import Any, Optional

import h5py
import numpy as np
import pandas as pd

from . import _snapshot

from .numbers import parse_exact

FORMAT_VERSION = 1
_EXACT = "_exact"
_PROVENANCE = ["version", "commit", "compiler", "libraries", "hosts", "ranks", "slurm_job_id",
               "started", "finished", "history", "plugins", "job_name", "job"]


class ResultsError(Exception):
    """The file is not a results file that this release can read."""


def _decode(raw: Any, convert: Any = None) -> Any:
    """Equal strings become one object, which keeps long columns small."""
    distinct, where = np.unique(raw, return_inverse=True)
    texts = [text.decode("utf-8", "replace") for text in distinct]
    return np.array([convert(text) for text in texts] if convert else texts, dtype=object)[where]


def _read_column(group: h5py.Group, name: str, rows: slice) -> Any:
    if name + _EXACT in group:
        return _decode(group[name + _EXACT][rows], parse_exact)
    column = group[name]
    if column.dtype.kind == "S":
        # Wide text, such as one long reason among many empty ones, is taken a piece at a time.
        first, end, _ = rows.indices(len(column))
        step = max(2 ** 24 // column.dtype.itemsize, 1)
        return np.concatenate([_decode(column[start:min(start + step, end)])
                               for start in range(first, end, step)] or [np.array([], dtype=object)])
    values = column[rows]
    is_whole = name != "seconds" and np.isfinite(values).all() and (values == np.trunc(values)).all()
    return values.astype(np.int64) if is_whole and (np.abs(values) < 2 ** 62).all() else values


def _short_names(configs: pd.DataFrame) -> pd.Series:
    """Files go by their own names, where those tell them apart."""
    files = configs.instance[configs.get("generator", pd.Series("", configs.index)) == ""].unique()
    names = {path: os.path.basename(path) for path in files}
    if len(set(names.values())) < len(names):
        return configs.instance
    return configs.instance.map(lambda path: names.get(path, path))


class Experiment:
    """The tables of one experiment.

    Text is `str`. A column of whole numbers is int64, or holds Python integers where one passes 2^53;
    a missing number is NaN, which makes a column of small ones float64.
    """

    def __init__(self, name: str, group: h5py.Group) -> None:
        self.name = name
        self.problem = str(group.attrs.get("problem", ""))
        self.is_maximised = str(group.attrs.get("sense", "min")) == "max"
        self._group = group

    def __repr__(self) -> str:
        return f"<Experiment {self.name!r}: {self.problem}, {self.length('trials')} trials>"

    @property
    def tables(self) -> list[str]:
        return list(self._group)

    def columns(self, table: str) -> list[str]:
        names = list(self._group.get(table, []))
        return [name for name in names if not (name.endswith(_EXACT) and name[:-len(_EXACT)] in names)]

    def maximises(self, objective: str) -> bool:
        """For a column of the front, whose description says so."""
        return "maximised" in str(self._group["front"][objective].attrs.get("description", ""))

    def length(self, table: str) -> int:
        names = self.columns(table)
        return len(self._group[table][names[0]]) if names else 0

    def read(self, table: str, rows: slice = slice(None),
             columns: Optional[list[str]] = None) -> pd.DataFrame:
        """Some of a table as it is stored, indexed by its rows."""
        if table not in self._group:
            raise KeyError(f"{self.name} has no table {table!r}, only {', '.join(self.tables)}")
        index = pd.RangeIndex(self.length(table))[rows]
        try:
            data = {name: _read_column(self._group[table], name, rows)
                    for name in columns or self.columns(table)}
        except OSError as error:
            raise ResultsError(f"{self._group.file.filename} is damaged: {error}") from error
        return pd.DataFrame({name: pd.Series(values, index, dtype=values.dtype)
                             for name, values in data.items()}, index)

    @functools.cached_property
    def configs(self) -> pd.DataFrame:
        return self.read("configs").rename_axis("config")

    @functools.cached_property
    def settings(self) -> pd.DataFrame:
        """The configurations as the job wrote them: an expression such as `4*n` stands in place of its values,
        unless several are swept that each have one value. Files have short names."""
        settings, formulas = self.configs.copy(), self._group.file.get(f"formulas/{self.name}", {})
        settings["instance"] = _short_names(settings)
        for name in formulas:
            texts = _read_column(formulas, name, slice(None))
            values = pd.Series(pd.factorize(settings[name].to_numpy())[0])[texts != ""].groupby(texts[texts != ""])
            if len(set(texts)) == 1 or values.nunique().max() > 1:
                settings[name] = settings[name].astype(object).where(texts == "", texts)
        return settings

    @functools.cached_property
    def is_repeat(self) -> pd.Series:
        """Whether each configuration only repeats the trials of an earlier one, as overlapping sweeps make it."""
        own = self.configs.drop(columns=["input", "trials", "copies"], errors="ignore")
        if "copy" in own:
            own["copy"] = own["copy"].fillna(0)
        return pd.DataFrame({name: pd.factorize(own[name].to_numpy())[0] for name in own}, own.index).duplicated()

    @functools.cached_property
    def outcomes(self) -> pd.DataFrame:
        """The trials without the columns of their configurations."""
        return self.read("trials")

    def table(self, name: str) -> pd.DataFrame:
        """A whole table, each row joined with its trial's number and its configuration."""
        return self.configs if name == "configs" else self._join(self.read(name))

    def _join(self, frame: pd.DataFrame) -> pd.DataFrame:
        if "config" not in frame:
            first, last = (frame.row.iloc[0], frame.row.iloc[-1]) if len(frame) else (0, -1)
            frame = frame.join(self.read("trials", slice(first, last + 1), ["config", "trial"]), on="row")
        clashes = {name: "config_" + name for name in self.configs if name in frame}
        return frame.join(self.configs.rename(columns=clashes), on="config")

    @property
    def trials(self) -> pd.DataFrame:
        return self.table("trials")

    @property
    def changes(self) -> pd.DataFrame:
        return self.table("changes")

    @property
    def traces(self) -> pd.DataFrame:
        return self.table("trace")

    @property
    def fronts(self) -> pd.DataFrame:
        return self.table("front")

    @property
    def solutions(self) -> pd.DataFrame:
        return self.table("solutions")

    @property
    def assignments(self) -> pd.DataFrame:
        return self.table("assignment")

    def row_of(self, config: int, trial: int) -> int:
        """The row of a trial in the trials table."""
        configs, trials = self._group["trials/config"], self._group["trials/trial"]
        first, end = bisect.bisect_left(configs, config), bisect.bisect_right(configs, config)
        row = bisect.bisect_left(trials, trial, first, end)
        if row == end or trials[row] != trial:
            raise KeyError(f"{self.name} has no trial {trial} of config {config}")
        return row

    def span(self, table: str, first_row: int, end_row: int) -> slice:
        """The rows of a table that belong to some consecutive trials, found by bisection."""
        owners = self._group[table]["row"]
        return slice(bisect.bisect_left(owners, first_row), bisect.bisect_left(owners, end_row))

    def of_trial(self, table: str, config: int, trial: int) -> pd.DataFrame:
        """One trial's rows of a table, without reading those of the others."""
        row = self.row_of(config, trial)
        return self._join(self.read(table, self.span(table, row, row + 1)))

    def trace(self, config: int, trial: int) -> pd.DataFrame:
        return self.of_trial("trace", config, trial)


class Results(Mapping[str, Experiment]):
    """The experiments of a results file by name, in the order of the job."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = os.fspath(path)
        self._file = _open_latest(self.path)
        attributes = self._file.attrs
        self.complete = bool(attributes["complete"])
        self.provenance = {name: str(attributes[name]) for name in _PROVENANCE if name in attributes}
        self._experiments = {name: Experiment(name, group)
                             for name, group in self._file["experiments"].items()}

    def __getitem__(self, name: str) -> Experiment:
        if name not in self._experiments:
            raise KeyError(f"no experiment {name!r}, only {', '.join(self)}")
        return self._experiments[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._experiments)

    def __len__(self) -> int:
        return len(self._experiments)

    def __repr__(self) -> str:
        return f"<Results {self.path!r}: {', '.join(self)}{'' if self.complete else '; incomplete'}>"

    def close(self) -> None:
        self._file.close()

    def __enter__(self) -> Results:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


def _open_hdf5(path: str) -> h5py.File:
    """Locks fail on many cluster file systems, and nothing ever writes to a finished file. But a file that this
    process has open already must be opened as it was then."""
    try:
        return h5py.File(path, "r", rdcc_nbytes=2 ** 24, locking=False)
    except (OSError, TypeError):
        return h5py.File(path, "r", rdcc_nbytes=2 ** 24)


def _open_latest(path: str) -> h5py.File:
    """With a run in progress, a temporary file of what that has finished."""
    if not _snapshot.has_run(path):
        return _open_file(path)
    with tempfile.TemporaryDirectory(prefix="evocover-") as folder:
        copy = os.path.join(folder, "snapshot.h5")
        if not (obstacle := _snapshot.write(path, copy)):
            return _open_file(copy)
    message = f"a run on {path} has begun, and its journals cannot be read: {obstacle}"
    if not os.path.exists(path):
        raise ResultsError(message)
    warnings.warn(f"{message}. This is the file as it was before", stacklevel=4)
    return _open_file(path)


def _open_file(path: str) -> h5py.File:
    os.stat(path)
    try:
        file = _open_hdf5(path)
    except OSError as error:
        cause = ("is truncated" if "truncated" in str(error) else
                 f"cannot be opened: {error}" if not os.access(path, os.R_OK) or h5py.is_hdf5(path) else
                 "is not an evocover results file")
        raise ResultsError(f"{path} {cause}") from error
    is_ours = str(file.attrs.get("format")) == "evocover"
    if is_ours and file.attrs["format_version"] <= FORMAT_VERSION:
        return file
    file.close()
    raise ResultsError(f"{path} needs a later release of this package" if is_ours else
                       f"{path} is not an evocover results file")


def open(path: str | os.PathLike[str]) -> Results:
    """Opens a results file, or what its run has finished so far. Tables are read when they are asked for."""
    return Results(path)
