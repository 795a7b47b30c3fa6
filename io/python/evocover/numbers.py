"""Arithmetic that also works on integers beyond the range of a float."""

from __future__ import annotations

import decimal
import math
from typing import Any, Union

import numpy as np
import numpy.typing as npt
import pandas as pd

Number = Union[int, float]
Floats = npt.NDArray[np.float64]


def parse_exact(text: str) -> Number:
    # int() refuses long strings, and Decimal does not.
    return int(decimal.Decimal(text)) if text.isdigit() else float(text or "nan")


def is_number(value: Any) -> bool:
    return isinstance(value, (int, np.integer)) or (
        isinstance(value, (float, np.floating)) and not math.isnan(value))


def ratio(top: Any, bottom: Any) -> float:
    """0 / 0 is 1, as for an empty solution. Anything else over 0, or missing, is NaN."""
    if not is_number(top) or not is_number(bottom):
        return math.nan
    if bottom == 0:
        return 1.0 if top == 0 else math.nan
    try:
        return float(top / bottom)
    except OverflowError:
        return float(_decimal(top) / _decimal(bottom))


def ratios(tops: pd.Series, bottoms: pd.Series) -> Floats:
    if object in (tops.dtype, bottoms.dtype):
        return np.array([ratio(top, bottom) for top, bottom in zip(tops, bottoms)], dtype=float)
    top, bottom = tops.to_numpy(float), bottoms.to_numpy(float)
    return np.divide(top, bottom, out=np.where(top == 0, 1.0, np.nan), where=bottom != 0)


def mean(values: pd.Series) -> Number:
    """Of the values that are there. It is an integer if a float cannot hold it."""
    if values.dtype != object:
        return float(values.mean())
    present = [value for value in values if is_number(value)]
    if not present:
        return math.nan
    exact = sum(map(_decimal, present), decimal.Decimal()) / len(present)
    return float(exact) if math.isfinite(exact) else int(exact)


def deviation(values: pd.Series) -> Number:
    """The sample's, of values that are all there."""
    if len(values) < 2 or values.dtype != object:
        return float(values.std()) if len(values) > 1 else math.nan
    offsets = [_decimal(value - values.iloc[0]) for value in values]
    centre = sum(offsets, decimal.Decimal()) / len(offsets)
    exact = (sum(((offset - centre) ** 2 for offset in offsets), decimal.Decimal()) / (len(offsets) - 1)).sqrt()
    return float(exact) if math.isfinite(exact) else int(exact)


def _decimal(value: Any) -> decimal.Decimal:
    return decimal.Decimal(value.item() if isinstance(value, np.generic) else value)


def figure(value: Any) -> str:
    """About four digits, or a dash for a missing value."""
    if not is_number(value):
        return "–"
    if abs(value) >= 1e8 and value != math.inf:
        return f"{_decimal(value):.3e}"
    return f"{value:.0f}" if abs(value) >= 1000 else f"{value:.4g}"


def setting(value: Any) -> str:
    """The value of a parameter, much as a job would give it."""
    if not is_number(value):
        return value if isinstance(value, str) else "–"
    if value != int(value):
        return f"{value:.4g}"
    whole = int(value)
    if whole >= 2 ** 20 and whole & (whole - 1) == 0:
        return f"2^{whole.bit_length() - 1}"
    return str(whole) if whole < 10 ** 8 else figure(whole)


def log10(value: Number) -> float:
    return math.log10(value) if value > 0 else math.nan
