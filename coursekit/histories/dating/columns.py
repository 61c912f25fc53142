"""Each column of dates on its own: numbers, datetimes or periods, however written."""

import datetime
from collections.abc import Collection, Hashable
from typing import Any

import numpy as np
import pandas as pd

from coursekit.columns import column
from coursekit.errors import DataError, listed, refuse_rows
from coursekit.histories.dating.codes import (
    DECLARE,
    DateColumn,
    explain_gaps,
    without_codes,
)
from coursekit.histories.reading import written_dates
from coursekit.histories.reading.blanking import MissingCodes, codes_for
from coursekit.histories.reading.grid import tidy


def read_dates(
    frame: pd.DataFrame,
    names: list[Hashable],
    bounds: Collection[Hashable],
    unknown: MissingCodes,
    never: MissingCodes,
    dayfirst: bool | None,
) -> dict[Hashable, DateColumn]:
    """The named columns. A gap in one of the ``bounds`` is a fault whatever its cause."""
    codes = {name: (codes_for(unknown, name), codes_for(never, name)) for name in names}
    read = {
        name: without_codes(frame, name, _tidied(column(frame, name)), *codes[name])
        for name in names
    }
    usable = np.logical_and.reduce([read[name].values.notna() for name in bounds])
    for name, own in read.items():
        explain_gaps(frame, name, own, *codes[name], usable & (name not in bounds))
    written = {n: own for n, own in read.items() if _is_written(own.values)}
    if dayfirst is None:
        cells = (cell for own in written.values() for cell in own.values.unique())
        dayfirst, doubt = written_dates.day_order(cells)
        if doubt is not None:
            raise DataError(
                f"In the date {doubt!r} the day could come first or second. "
                "Pass dayfirst=True or dayfirst=False to spells_from_dates."
            )
    for name, own in written.items():
        own.values = _parsed(own.values, name, dayfirst)
    return read


def _is_written(values: pd.Series) -> bool:
    return values.dtype.kind == "O" and not isinstance(values.dtype, pd.PeriodDtype)


def _tidied(values: pd.Series) -> pd.Series:
    if not _is_written(values):
        return values
    values = values.astype(object).map(tidy, na_action="ignore").astype(object)
    return values.mask(values.isin([""]))


def _parsed(values: pd.Series, name: Hashable, dayfirst: bool) -> pd.Series:
    """Text and mixed objects as numbers, datetimes or periods."""
    which, cells = pd.factorize(values)
    numbers = pd.to_numeric(pd.Series(cells, dtype=object), errors="coerce")
    dates = [_date(cell, dayfirst) for cell in cells]
    # 3.1990 is a month, but 3.1416 is a number.
    for k in np.flatnonzero(numbers.notna()):
        if not isinstance(dates[k], pd.Period) or not 1800 <= dates[k].year < 2100:
            dates[k] = None
    kinds = [None if d is None else getattr(d, "freqstr", "day") for d in dates]
    dated = any(kinds)
    strays = (
        np.array([k is None for k in kinds]) if dated else numbers.isna().to_numpy()
    )
    refuse_rows(
        np.append(strays, False)[which].astype(bool),
        values.index,
        f"Column {name!r} is not a date ({listed(cells[strays], 3)})",
        f"Write years with four digits, or convert the column with pd.to_datetime. {DECLARE}",
    )
    if len(set(kinds)) > 1:
        one, other, *_ = dict(zip(kinds, cells, strict=True)).values()
        raise DataError(
            f"Column {name!r} mixes dates of different precision, such as {one!r} and "
            f"{other!r}. Write them all alike."
        )
    distinct = pd.Series(dates) if dated else numbers.astype(float)
    return distinct.reindex(which).set_axis(values.index)


def _date(cell: Any, dayfirst: bool) -> Any:
    if isinstance(cell, str):
        return written_dates.parse(cell, dayfirst)
    if isinstance(cell, datetime.date | np.datetime64):
        return pd.Timestamp(cell).tz_localize(None).as_unit("us")
    return cell if isinstance(cell, pd.Period) else None
