"""One call for every kind of file."""

import os
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Literal

import pandas as pd

from coursekit.columns import column
from coursekit.errors import DataError
from coursekit.histories.reading import binary
from coursekit.histories.reading.grid import find_table
from coursekit.histories.reading.text import decode, split_rows
from coursekit.histories.reading.values import MissingCodes, codes_for, convert


def read_table(
    path: str | os.PathLike[str],
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: Literal[".", ","] | None = None,
    header: int | None = None,
    footer: int | None = None,
    dayfirst: bool | None = None,
    missing: MissingCodes = (),
    text: Collection[str] = (),
    labels: bool = True,
) -> pd.DataFrame:
    """Read a CSV, TSV, Excel, Stata or SPSS file.

    Byte-order marks, UTF-16, delimiters, decimal commas, a title above the header,
    empty rows and stray spaces are dealt with. Where a file could be read in two
    ways, the error names the argument that settles it.

    Parameters
    ----------
    path
        A file on this computer.
    sheet
        The name of an Excel sheet.
    encoding
        The code page, such as ``"cp1252"``, of a file that is not Unicode.
    delimiter
        The character between fields.
    decimal
        The decimal mark. The other mark then sets off thousands.
    header
        The line that holds the column names, counting from 1 as an editor does.
    footer
        The number of closing lines, such as totals, to leave out.
    dayfirst
        Whether 01/02/2003 is in February.
    missing
        Codes for a missing value: a list, or a dictionary of lists by column. Empty
        cells, ``NA``, ``N/A``, ``#N/A``, ``NaN``, ``NULL`` and ``.`` always are. Leave
        codes for unknown dates to :func:`spells_from_dates`, where empty means "never".
    text
        Columns to keep as written, such as identifiers with leading zeros.
    labels
        Whether a Stata or SPSS column whose values all have labels becomes a
        categorical of those labels.

    Returns
    -------
    pandas.DataFrame
        ``attrs`` holds any ``title`` lines, or the ``variable_labels`` and
        ``value_labels``.
    """
    if not isinstance(path, str | os.PathLike):
        raise DataError(
            f"path must be the name of a file, not a {type(path).__name__}."
        )
    if decimal not in (None, ".", ","):
        raise DataError(f"decimal is '.' or ',', not {decimal!r}.")
    if footer is not None and not (isinstance(footer, int) and footer >= 0):
        raise DataError(f"footer is a number of lines; got {footer!r}.")
    file = Path(path).expanduser()
    with file.open("rb") as stream:
        opening = stream.read(11)
    text = [text] if isinstance(text, str) else text
    if (
        opening.startswith((b"$FL2", b"$FL3"))
        or opening == b"<stata_dta>"
        or file.suffix.lower() == ".dta"
    ):
        kind = "sav" if opening.startswith(b"$FL") else "dta"
        frame = binary.labelled_table(
            file, kind, encoding=encoding, labels=labels, missing=missing
        )
    else:
        if opening.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
            rows, usual_decimal = binary.excel_rows(file.read_bytes(), sheet), None
        else:
            rows, delimiter = split_rows(decode(file.read_bytes(), encoding), delimiter)
            # Semicolons are the mark of a country that writes 1.234 for a thousand.
            usual_decimal = None if delimiter == ";" else "."
        grid = find_table(rows, header, footer)
        frame = convert(
            grid,
            decimal=decimal,
            usual_decimal=usual_decimal,
            dayfirst=dayfirst,
            missing=missing,
            text=text,
        )
        for name in set(frame.columns) - set(text):
            if (declared := frame[name].isin(codes_for(missing, name))).any():
                frame[name] = frame[name].mask(declared)
        if grid.title:
            frame.attrs["title"] = grid.title
    for name in [*text, *(missing if isinstance(missing, Mapping) else ())]:
        column(frame, name)
    return frame
