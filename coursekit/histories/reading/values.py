"""From cells to numbers, dates, booleans and text, without guessing."""

import datetime
import re
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np
import pandas as pd

from coursekit import gaps
from coursekit.arrays import Integers
from coursekit.errors import DataError, listed
from coursekit.histories.reading import written_dates
from coursekit.histories.reading.blanking import Marks, MissingCodes, codes_for, is_code
from coursekit.histories.reading.grid import MISSING, Grid

_SPACES = " \u00a0\u202f\u2009'\u2019"
_MONTH_AND_YEAR = re.compile(r"(0?[1-9]|1[0-2])\.(1[89]|20)\d\d")


def _number_pattern(decimal: str, grouping: str) -> re.Pattern[str]:
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{grouping}{_SPACES}]\d{{3}})+)"
    point = re.escape(decimal)
    return re.compile(
        rf"[-+\u2212]?(?:{whole}(?:{point}\d*)?|{point}\d+)(?:[eE][-+]?\d+)?", re.ASCII
    )


_NUMBERS = {".": _number_pattern(".", ","), ",": _number_pattern(",", ".")}


def convert(
    grid: Grid,
    *,
    decimal: str | None,
    usual_decimal: str | None,
    dayfirst: bool | None,
    missing: MissingCodes,
    text: Collection[str],
) -> tuple[pd.DataFrame, Marks]:
    """The typed table, and why each blanked cell has no value."""
    present, declared = {}, {}
    for name, cells in grid.columns.items():
        declared[name] = {
            form: code
            for code in codes_for(missing, name)
            for form in (code, str(code))
        }
        absent = {*MISSING, *gaps.FAILURES, *declared[name]}
        if name in text:
            absent = {"", gaps.NO_STORED_VALUE, gaps.MERGED}
        # Each distinct cell is converted once.
        present[name] = [c for c in dict.fromkeys(cells) if c not in absent]
    as_written = {*text, *_months_like_decimals(present)}
    typed = {name: cells for name, cells in present.items() if name not in as_written}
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
    columns, marks = {}, {}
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
        filled = pd.Series(values, dtype=None if values else float).reindex(rows)
        marks[name] = marked = _marks(grid, name, rows < 0, declared[name])
        for code in () if name in text else codes_for(missing, name):
            # The same code may be spelled in other ways, as 9999.0 is.
            marked[is_code(filled, [code]) & (rows >= 0)] = gaps.mark(
                gaps.Origin.USER, code
            )
        if marked.any():
            filled = filled.mask(marked > 0)
        columns[name] = filled.reset_index(drop=True)
    return pd.DataFrame(columns), marks


def _marks(grid: Grid, name: str, absent: Any, declared: Mapping[Any, Any]) -> Integers:
    marks, cells = np.zeros(len(absent), dtype=np.int64), grid.columns[name]
    own = {form: gaps.mark(gaps.Origin.USER, code) for form, code in declared.items()}
    for row in np.flatnonzero(absent).tolist():
        if (cell := cells[row]) == "":
            continue
        if cell in own:
            marks[row] = own[cell]
        elif cell in gaps.FAILURES:
            marks[row] = gaps.failure_mark(cell, grid.lines[row], grid.positions[name])
    return marks


def _months_like_decimals(columns: Mapping[str, list[Any]]) -> list[str]:
    """The columns of months such as 03.1990, which as numbers would lose their meaning."""
    found = {}
    for name, cells in columns.items():
        dotted = [cell for cell in cells if isinstance(cell, str) and "." in cell]
        if dotted and all(
            _MONTH_AND_YEAR.fullmatch(c) or c == "99.9999" for c in dotted
        ):
            found[name] = dotted
    # No number has a leading zero. Without one, spells_from_dates will ask.
    evident = any(cell[0] == "0" for cells in found.values() for cell in cells)
    return list(found) if evident else []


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
        return written_dates.is_a_day(cell)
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
    dayfirst, doubt = written_dates.day_order(
        c for cells in columns.values() for c in cells
    )
    if doubt is not None:
        name = next(name for name, cells in columns.items() if doubt in cells)
        raise DataError(
            f"In {_where(grid, name, doubt)} the day could come first or second. "
            "Pass dayfirst=True or dayfirst=False."
        )
    return dayfirst


def _date(grid: Grid, name: str, cell: Any, dayfirst: bool) -> Any:
    if not isinstance(cell, str):
        return pd.Timestamp(cell).as_unit("us")
    if (date := written_dates.parse(cell, dayfirst)) is None:
        raise DataError(
            f"{_where(grid, name, cell)} is not a date. Mend it, check dayfirst=, or keep "
            f"the column as written with text=[{listed([name])}]."
        )
    return date
