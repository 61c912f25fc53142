"""The cells of an Excel sheet. An error, or a formula never computed, is not an empty cell."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Sequence
from contextlib import closing
from typing import Any

import pandas as pd

from coursekit.errors import DataError, listed
from coursekit.gaps import FAILURES, MERGED, NO_STORED_VALUE
from coursekit.histories.reading.grid import Grid, Row, tidy
from coursekit.histories.reading.libraries import library
from coursekit.histories.reading.stored_dates import EXCEL_1904, EXCEL_DAYS

Cells = list[list[Any]]


class _Month(datetime.datetime):
    """The first of a month, in a cell whose format shows no day."""


def excel_rows(data: bytes, kind: str, sheet: str | None) -> tuple[list[Row], str]:
    """The rows of the chosen sheet, or of the only one in use; and its dates' unit."""
    if kind == "xls" and "EncryptedPackage".encode("utf-16-le") in data:
        raise DataError("The workbook has a password. Save a copy without one.")
    try:
        with warnings.catch_warnings():
            # These are about styles and extensions, which hold no data.
            warnings.filterwarnings("ignore", module="openpyxl")
            cells, from_1904 = (_xlsx_cells if kind == "xlsx" else _xls_cells)(
                data, sheet
            )
    except (DataError, ImportError):
        raise
    except Exception as error:  # each library has its own errors for a damaged file
        raise DataError(
            f"The file cannot be read as an Excel workbook: {error}"
        ) from error
    width = max(map(len, cells), default=0)
    rows = [
        (line, [_plain(cell) for cell in row] + [""] * (width - len(row)))
        for line, row in enumerate(cells, 1)
    ]
    return rows, EXCEL_1904 if from_1904 else EXCEL_DAYS


def note_date_formats(frame: pd.DataFrame, grid: Grid, unit: str) -> None:
    """Record how the sheet stored its dates, and which columns show only months."""
    dated = list(frame.select_dtypes("datetime").columns)
    if dated:
        frame.attrs["date_units"] = dict.fromkeys(dated, unit)
    # A code formatted as a date is seldom the first of a month, so most must do.
    if monthly := [
        name
        for name in dated
        if 2 * sum(isinstance(cell, _Month) for cell in grid.columns[name])
        > frame[name].count()
    ]:
        frame.attrs["whole_months"] = monthly


def _as_shown(moment: datetime.datetime, number_format: str) -> datetime.datetime:
    symbols = re.sub(r'\[.*?\]|".*?"|\\.', "", number_format).lower()
    month = _Month(moment.year, moment.month, 1)
    shows_months = "m" in symbols and "y" in symbols and "d" not in symbols
    return month if shows_months and moment == month else moment


def _plain(cell: Any) -> Any:
    return int(cell) if isinstance(cell, float) and cell.is_integer() else tidy(cell)


def _choose(
    names: Sequence[str], sheet: str | None, used: Callable[[str], bool]
) -> str:
    if sheet is None:
        filled = [name for name in names if used(name)] or names[:1]
        if len(filled) > 1:
            raise DataError(
                f"The workbook has the sheets {listed(filled)}. Choose with sheet=."
            )
        return filled[0]
    if sheet not in names:
        raise DataError(f"There is no sheet {sheet!r}. The sheets are {listed(names)}.")
    return sheet


def _xlsx_cells(data: bytes, sheet: str | None) -> tuple[Cells, bool]:
    load = library("openpyxl").load_workbook
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = [archive.read(n) for n in archive.namelist() if "/worksheets/" in n]
    has_formulas, has_merges = (
        any(re.search(tag, part) for part in parts)
        for tag in (rb"[<:]f[ />]", rb"[<:]mergeCell ")
    )

    def rows(book: Any, name: str) -> Any:
        if book.read_only:
            book[name].reset_dimensions()  # some programs state them wrongly
        return book[name].iter_rows()

    def used(name: str) -> bool:
        return any(c.value not in (None, "") for row in rows(book, name) for c in row)

    def value(cell: Any) -> Any:
        if cell.data_type == "e" and cell.value not in FAILURES:
            return "#ERROR!"
        if isinstance(cell.value, datetime.datetime):
            return _as_shown(cell.value, cell.number_format)
        return cell.value

    # The quick, read-only mode does not see merged cells.
    with closing(load(io.BytesIO(data), not has_merges, data_only=True)) as book:
        name = _choose([page.title for page in book.worksheets], sheet, used)
        stored = list(rows(book, name))
        merges = book[name].merged_cells.ranges if has_merges else ()
        from_1904 = book.epoch.year == 1904
    cells = [[value(cell) for cell in row] for row in stored]
    if has_formulas:
        with closing(load(io.BytesIO(data), read_only=True)) as book:
            for row in rows(book, name):
                for r, k in (
                    (c.row - 1, c.column - 1) for c in row if c.data_type == "f"
                ):
                    # A formula that came out as "" has the type of text.
                    if cells[r][k] is None and stored[r][k].data_type == "n":
                        cells[r][k] = NO_STORED_VALUE
    _mark_merged(cells, [(m.min_row - 1, m.max_row, m.min_col - 1) for m in merges])
    return cells, from_1904


def _xls_cells(data: bytes, sheet: str | None) -> tuple[Cells, bool]:
    xlrd = library("xlrd")
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, logfile=io.StringIO()
    )

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#ERROR!")
        if cell.ctype == xlrd.XL_CELL_DATE:
            try:
                moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            except OverflowError:
                return cell.value
            shown = book.format_map[book.xf_list[cell.xf_index].format_key].format_str
            return moment.time() if 0 <= cell.value < 1 else _as_shown(moment, shown)
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    def used(name: str) -> bool:
        return any(c.value != "" for row in book.sheet_by_name(name) for c in row)

    page = book.sheet_by_name(_choose(book.sheet_names(), sheet, used))
    cells = [[value(cell) for cell in row] for row in page]
    _mark_merged(cells, [merge[:3] for merge in page.merged_cells])
    return cells, book.datemode == 1


def _mark_merged(cells: Cells, merges: list[tuple[int, int, int]]) -> None:
    """A value merged down several rows is stored in the first alone."""
    for top, end, k in merges:
        for row in cells[top + 1 : end]:
            if cells[top][k] not in (None, "") and set(row) - {None, ""}:
                row[k] = MERGED
