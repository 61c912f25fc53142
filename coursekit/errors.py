"""What the package raises, and the checks that every part of it shares."""

import warnings
from collections.abc import Hashable, Iterable
from difflib import get_close_matches
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.floating[Any]]
Integers = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]


class DataError(ValueError):
    """The data or the arguments cannot be used. The message says why."""


class ResultWarning(UserWarning):
    """A result was returned, but it should not be reported as it stands."""


def warn_about(note: str) -> str:
    """Warn the caller of a public function, and return the note for the fit."""
    warnings.warn(note, ResultWarning, stacklevel=3)
    return note


def listed(values: Iterable[Any], most: int = 10) -> str:
    """Spell out the first few values for a message."""
    items = [v.item() if isinstance(v, np.generic) else v for v in values]
    more = ", ..." if len(items) > most else ""
    return ", ".join(repr(item) for item in items[:most]) + more


def refuse_rows(bad: ArrayLike, index: pd.Index, problem: str, cure: str = "") -> None:
    """Raise if any row is bad, with the count and the first row labels."""
    bad = np.asarray(bad)
    if bad.any():
        count = int(bad.sum())
        rows = "1 row (index" if count == 1 else f"{count:,} rows (first at index"
        first = listed(index[np.flatnonzero(bad)[:5]])
        raise DataError(f"{problem} in {rows} {first}). {cure}".strip())


def column(frame: pd.DataFrame, name: Hashable) -> pd.Series:
    """The one column of that name."""
    if not isinstance(frame, pd.DataFrame):
        raise DataError(f"Expected a pandas DataFrame, not {type(frame).__name__}.")
    if not isinstance(name, Hashable):
        raise DataError(f"Expected the name of a column, not a {type(name).__name__}.")
    if name not in frame.columns:
        close = get_close_matches(str(name), [str(c) for c in frame.columns], n=1)
        hint = f" Did you mean {close[0]!r}?" if close else ""
        raise DataError(
            f"There is no column {name!r}.{hint} "
            f"The columns are {listed(frame.columns, 20)}."
        )
    values = frame[name]
    if isinstance(values, pd.DataFrame):
        raise DataError(f"Several columns are named {name!r}. Rename all but one.")
    return values


def refuse_missing(missing: ArrayLike, index: pd.Index, name: Hashable) -> None:
    """Raise if the named column has missing values."""
    cure = "Fill these in or leave them out yourself: no row is dropped for you."
    refuse_rows(missing, index, f"Column {name!r} is missing", cure)


def complete_column(frame: pd.DataFrame, name: Hashable) -> pd.Series:
    """A column with no missing value."""
    values = column(frame, name)
    refuse_missing(values.isna(), frame.index, name)
    return values


def numeric_column(
    frame: pd.DataFrame, name: Hashable, *, allow_missing: bool = False
) -> Floats:
    """A column of finite numbers, none negative."""
    values = column(frame, name)
    if values.dtype.kind in "mM":
        raise DataError(
            f"Column {name!r} holds dates or time spans, not numbers. "
            "Use spells_from_dates, or convert it to a number of months or years."
        )
    if values.dtype.kind not in "fiub":
        parsed = pd.to_numeric(values.astype(object), errors="coerce")
        text = parsed.isna() & values.notna()
        problem = f"Column {name!r} is not a number ({listed(values[text][:3])})"
        refuse_rows(text, frame.index, problem)
        values = parsed
    numbers = values.to_numpy(dtype=float, na_value=np.nan)
    if numbers.size and not (numbers.min() >= 0 and numbers.max() < np.inf):
        if not allow_missing:
            refuse_missing(np.isnan(numbers), frame.index, name)
        refuse_rows(np.isinf(numbers), frame.index, f"Column {name!r} is infinite")
        refuse_rows(numbers < 0, frame.index, f"Column {name!r} is negative")
    return numbers


def as_floats(values: ArrayLike, name: str) -> Floats:
    """A fresh array of floats, none missing."""
    try:
        numbers = np.array(values, dtype=float)
    except (TypeError, ValueError):
        raise DataError(f"{name} must be numbers, not {values!r}.") from None
    if np.isnan(numbers).any():
        raise DataError(f"{name} must not be missing.")
    return numbers


def as_times(values: ArrayLike, name: str = "times") -> Floats:
    """Durations as an array of floats, none negative or missing."""
    times = as_floats(values, name)
    if (times < 0).any():
        raise DataError(f"{name} must not be negative; got {times.min():g}.")
    return times


def time_index(values: ArrayLike) -> pd.Index:
    """One time, or a list of them, as the index of a result."""
    times = np.atleast_1d(as_times(values))
    if times.ndim > 1:
        raise DataError("times must be one number or a flat list of them.")
    return pd.Index(times, name="time")


def as_breaks(values: ArrayLike) -> Floats:
    """Two or more rising durations, of which the last may be infinite."""
    breaks = as_times(values, "breaks")
    if breaks.ndim != 1 or len(breaks) < 2:
        raise DataError("breaks needs at least two numbers, such as [0, 5, math.inf].")
    if not (breaks[1:] > breaks[:-1]).all():
        raise DataError(f"breaks must rise strictly; got {listed(breaks)}.")
    return breaks


def as_positive(value: Any, name: str, *, or_zero: bool = False) -> float:
    """One finite number above zero."""
    number = as_floats(value, name)
    if (
        isinstance(value, bool)
        or number.ndim
        or not (0 < number < np.inf or (or_zero and number == 0))
    ):
        bound = "zero or more" if or_zero else "above zero"
        raise DataError(f"{name} must be one finite number, {bound}; got {value!r}.")
    return float(number)


def as_count(value: Any, name: str) -> int:
    """One whole number, at least 1."""
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or value < 1:
        raise DataError(f"{name} must be a whole number, at least 1; got {value!r}.")
    return int(value)


def as_share(value: Any, name: str) -> float:
    """One number from 0 to 1."""
    share = as_positive(value, name, or_zero=True)
    if share > 1:
        raise DataError(f"{name} is a share, from 0 to 1; got {value!r}.")
    return share
