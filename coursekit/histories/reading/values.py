"""From cells to numbers, dates, booleans and text, without guessing."""

import datetime
import re
from collections.abc import Collection, Hashable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from coursekit.errors import DataError, listed
from coursekit.histories.reading.grid import MISSING, Grid

_SPACES = " \u00a0\u202f\u2009'\u2019"
_DATE = re.compile(r"(\d{1,2})[./-](\d{1,2})[./-](\d{4})( \d{1,2}:\d\d(?::\d\d)?)?")
_ISO_DATE = re.compile(r"\d{4}([-/.])\d\d?\1\d\d?([ T]\d\d:\d\d(:\d\d(\.\d+)?)?)?")

_MONTHS = (
    "jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?"
    "|sep(t|tember)?|oct(ober)?|nov(ember)?|dec(ember)?"
)
_NAMED_DATE = re.compile(rf"\d\d?[ -]?({_MONTHS})[ -]?\d{{4}}", re.IGNORECASE)

MissingCodes = Collection[Any] | Mapping[Hashable, Collection[Any]]


def _number_pattern(decimal: str, grouping: str) -> re.Pattern[str]:
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{grouping}{_SPACES}]\d{{3}})+)"
    point = re.escape(decimal)
    return re.compile(
        rf"[-+\u2212]?(?:{whole}(?:{point}\d*)?|{point}\d+)(?:[eE][-+]?\d+)?", re.ASCII
    )


_NUMBERS = {".": _number_pattern(".", ","), ",": _number_pattern(",", ".")}


def codes_for(missing: MissingCodes, name: Hashable) -> list[Any]:
    """The declared codes of one column, from a list for all or a dictionary by column."""
    codes = missing.get(name, ()) if isinstance(missing, Mapping) else missing
    return (
        list(codes)
        if isinstance(codes, Collection) and not isinstance(codes, str)
        else [codes]
    )


def convert(
    grid: Grid,
    *,
    decimal: str | None,
    usual_decimal: str | None,
    dayfirst: bool | None,
    missing: MissingCodes,
    text: Collection[str],
) -> pd.DataFrame:
    """The typed table. Each distinct cell is converted once."""
    present = {}
    for name, cells in grid.columns.items():
        absent = MISSING | {
            form for c in codes_for(missing, name) for form in (c, str(c))
        }
        present[name] = [
            c
            for c in dict.fromkeys(cells)
            if c not in ({""} if name in text else absent)
        ]
    typed = {name: cells for name, cells in present.items() if name not in text}
    numeric = {
        name: cells
        for name, cells in typed.items()
        if all(map(_could_be_number, cells))
    }
    dated = {
        name: cells
        for name, cells in typed.items()
        if cells and all(map(_could_be_date, cells))
    }
    decimal = decimal or _evident_decimal(grid, numeric, usual_decimal)
    dayfirst = _evident_order(grid, dated) if dayfirst is None else dayfirst
    columns = {}
    for name, cells in present.items():
        values: list[Any]
        if name in numeric:
            values = _numbers(grid, name, cells, decimal)
        elif name in dated:
            values = [_date(grid, name, cell, dayfirst) for cell in cells]
        elif name in typed and all(
            str(cell).lower() in ("true", "false") for cell in cells
        ):
            values = [str(cell).lower() == "true" for cell in cells]
        else:
            values = [str(cell) for cell in cells]
        position = {cell: k for k, cell in enumerate(cells)}
        rows = np.array(
            [position.get(cell, -1) for cell in grid.columns[name]], dtype=int
        )
        columns[name] = (
            pd.Series(values, dtype=None if values else float)
            .reindex(rows)
            .reset_index(drop=True)
        )
    return pd.DataFrame(columns)


def _where(grid: Grid, name: str, cell: Any) -> str:
    return (
        f"{cell!r} (line {grid.lines[grid.columns[name].index(cell)]}, column {name!r})"
    )


def _could_be_number(cell: Any) -> bool:
    if isinstance(cell, str):
        return any(pattern.fullmatch(cell) for pattern in _NUMBERS.values())
    return isinstance(cell, int | float) and not isinstance(cell, bool)


def _could_be_date(cell: Any) -> bool:
    if isinstance(cell, str):
        return any(form.fullmatch(cell) for form in (_DATE, _ISO_DATE, _NAMED_DATE))
    return isinstance(cell, datetime.date)


def _evident_decimal(
    grid: Grid, columns: Mapping[str, list[Any]], usual: str | None
) -> str:
    evidence: dict[str, tuple[str, str]] = {}
    doubts: dict[str, tuple[str, str]] = {}
    for name, cells in columns.items():
        for cell in cells:
            if isinstance(cell, str) and ("," in cell or "." in cell):
                fits = [
                    mark
                    for mark, pattern in _NUMBERS.items()
                    if pattern.fullmatch(cell)
                ]
                if len(fits) == 1:
                    evidence.setdefault(fits[0], (name, cell))
                else:
                    doubts.setdefault("," if "," in cell else ".", (name, cell))
    if len(evidence) == 2:
        one, other = (_where(grid, *place) for place in evidence.values())
        raise DataError(
            f"The file mixes decimal marks: {one} and {other}. Mend it, or keep one of "
            "the columns as it is with text=, and state the other's decimal=."
        )
    if evidence:
        return next(iter(evidence))
    if not doubts or list(doubts) == [usual]:
        return "."
    raise DataError(
        f"In {_where(grid, *next(iter(doubts.values())))} the mark could set off decimals "
        "or thousands. Pass decimal=',' or decimal='.'."
    )


def _numbers(grid: Grid, name: str, cells: list[Any], decimal: str) -> list[Any]:
    plain = str.maketrans(
        {**dict.fromkeys(_SPACES + ",."), decimal: ".", "\u2212": "-"}
    )
    values = []
    for cell in cells:
        if isinstance(cell, str):
            if not _NUMBERS[decimal].fullmatch(cell):
                raise DataError(
                    f"{_where(grid, name, cell)} is not a number with decimal={decimal!r}."
                )
            digits = cell.translate(plain)
            cell = (
                int(digits)
                if digits.lstrip("+-").isdigit() and len(digits) < 99
                else float(digits)
            )
        values.append(cell)
    # Identifiers stay text where numbers would merge them or lose their digits.
    padded = any(isinstance(c, str) and re.fullmatch(r"0\d+", c) for c in cells)
    too_long = any(isinstance(value, int) and abs(value) > 2**53 for value in values)
    if too_long or (padded and len(set(values)) < len(values)):
        return [str(cell) for cell in cells]
    return values


def _evident_order(grid: Grid, columns: Mapping[str, list[Any]]) -> bool:
    found = [
        (name, cell, int(match[1]), int(match[2]))
        for name, cells in columns.items()
        for cell in cells
        if isinstance(cell, str) and (match := _DATE.fullmatch(cell))
    ]
    orders = {first > 12 for _, _, first, second in found if max(first, second) > 12}
    doubtful = [(name, cell) for name, cell, first, second in found if first != second]
    if len(orders) != 1 and doubtful:
        raise DataError(
            f"In {_where(grid, *doubtful[0])} the day could come first or second. "
            "Pass dayfirst=True or dayfirst=False."
        )
    return True in orders


def _date(grid: Grid, name: str, cell: Any, dayfirst: bool) -> pd.Timestamp:
    written = cell
    if isinstance(cell, str) and (match := _DATE.fullmatch(cell)):
        day, month = (match[1], match[2]) if dayfirst else (match[2], match[1])
        written = f"{match[3]}-{month:0>2}-{day:0>2}{match[4] or ''}"
    try:
        return pd.Timestamp(written).as_unit("us")
    except ValueError:
        raise DataError(
            f"{_where(grid, name, cell)} is not a date. Check dayfirst=, declare it with "
            f"missing=, or keep the column with text=[{listed([name])}]."
        ) from None
