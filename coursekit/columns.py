"""Checks on the columns of a user's table."""

import unicodedata
from collections.abc import Hashable
from difflib import get_close_matches
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from coursekit import gaps
from coursekit.arrays import Floats
from coursekit.errors import DataError, listed, refuse_rows


def composed(value: Any) -> Any:
    """Text with each accent joined to its letter; anything else as it is."""
    return unicodedata.normalize("NFC", value) if isinstance(value, str) else value


def column(frame: pd.DataFrame, name: Hashable) -> pd.Series:
    """The one column of that name."""
    if not isinstance(frame, pd.DataFrame):
        raise DataError(f"Expected a pandas DataFrame, not {type(frame).__name__}.")
    if not isinstance(name, Hashable):
        raise DataError(f"Expected the name of a column, not a {type(name).__name__}.")
    if name not in frame.columns:
        known = {str(c).casefold(): str(c) for c in frame.columns}
        close = get_close_matches(str(name).casefold(), known, n=1)
        hint = f" Did you mean {known[close[0]]!r}?" if close else ""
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


def _refuse_blanked(frame: pd.DataFrame, name: Hashable, gap_means_never: bool) -> None:
    marks = gaps.marks_in(frame, name)
    if (blanked := gaps.is_unexplained(marks)).any():
        first = gaps.spelled(int(marks[blanked][0]))
        never = " If they mean 'never', set them to np.nan." if gap_means_never else ""
        refuse_rows(
            blanked,
            frame.index,
            f"Column {name!r} is missing (its file had {first})",
            f"Fill these in or leave them out.{never}",
        )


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
        _refuse_blanked(frame, name, gap_means_never=allow_missing)
        if not allow_missing:
            refuse_missing(np.isnan(numbers), frame.index, name)
        refuse_rows(np.isinf(numbers), frame.index, f"Column {name!r} is infinite")
        refuse_rows(numbers < 0, frame.index, f"Column {name!r} is negative")
    return numbers
