"""Blank a file's missing codes, keep the reason for each gap, and say what was done."""

from collections import Counter
from collections.abc import Collection, Hashable, Mapping
from contextlib import suppress
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from coursekit import gaps
from coursekit.arrays import Integers, Mask
from coursekit.histories.reading.written_dates import looks_like_a_date

MissingCodes = Collection[Any] | Mapping[Hashable, Collection[Any]]
Marks = dict[str, Integers]


def codes_for(missing: MissingCodes, name: Hashable) -> list[Any]:
    """The declared codes of one column, from a list for all or a dictionary by column."""
    codes = missing.get(name, ()) if isinstance(missing, Mapping) else missing
    return (
        list(codes)
        if isinstance(codes, Collection) and not isinstance(codes, str)
        else [codes]
    )


def is_code(values: pd.Series, codes: list[Any]) -> Mask:
    """Which values are one of the codes, whether written as text or as a number."""
    forms: list[Any] = []
    if isinstance(values.dtype, pd.PeriodDtype):
        for code in codes:
            with suppress(ValueError):
                forms += (
                    [] if isinstance(code, Real) else [pd.Period(code, values.dt.freq)]
                )
    elif values.dtype.kind == "M":
        for code in codes:
            if not isinstance(code, Real | str) or looks_like_a_date(code):
                with suppress(ValueError):
                    forms.append(pd.Timestamp(code))
    else:
        for code in codes:
            text = gaps.code_text(code)
            number = gaps.code_value(text)
            forms += [code, text, number, *([f"{number}.0"] if number != text else [])]
    return values.isin(forms).to_numpy(dtype=bool)


def blank(frame: pd.DataFrame, marks: Marks, keep_codes: Collection[str]) -> str | None:
    """Record the marks in a frame whose marked cells are empty. Return what to report."""
    record, reported = {}, []
    for name, marked in marks.items():
        rows = np.flatnonzero(marked)
        if not rows.size:
            continue
        values, of_file = frame[name], gaps.is_unexplained(marked)
        distinct, which = np.unique(marked[rows], return_inverse=True)
        codes = np.array([gaps.code_of(m) for m in distinct.tolist()], dtype=object)[
            which
        ]
        if name in keep_codes:
            kept = values.astype(object)
            kept.iloc[rows] = [gaps.code_value(code) for code in codes]
            frame[name] = kept.infer_objects()
            continue
        if values.dtype.kind == "f":
            frame[name] = gaps.with_marks(values.to_numpy(dtype=float), marked)
        elif of_file.any() and _holds_dates(values):
            reasons = np.full(len(values), "", dtype=object)
            reasons[of_file] = [gaps.spelled(m) for m in marked[of_file].tolist()]
            frame[name + gaps.COMPANION] = reasons
        record[name] = {
            origin: dict(Counter(chosen))
            for origin, chosen in (
                ("by the file", codes[of_file[rows]]),
                ("by you", codes[~of_file[rows]]),
            )
            if chosen.size
        }
        if of_file.any():
            first = gaps.spelled(int(marked[of_file][0]))
            more = " and others" if len(set(marked[of_file])) > 1 else ""
            reported.append(f"{of_file.sum():,} in {name!r} ({first}{more})")
    if record:
        frame.attrs["blanked"] = record
    if not reported:
        return None
    others = f", and some in {len(reported) - 8} more columns" if reported[8:] else ""
    return (
        "Cells that the file declares missing, or failed to compute, are now empty: "
        f"{', '.join(reported[:8])}{others}. An unknown date does not mean 'never'. "
        "spells_from_dates will ask about these, unless the table has been rebuilt or "
        "saved again: for that, keep a column's codes with keep_codes=. "
        "attrs['blanked'] lists them all."
    )


def _holds_dates(values: pd.Series) -> bool:
    if values.dtype.kind == "M" or isinstance(values.dtype, pd.PeriodDtype):
        return True
    return any(map(looks_like_a_date, values.dropna().unique()[:20]))
