"""Excel, Stata and SPSS files, through the libraries that know them."""

import importlib
import io
from pathlib import Path
from types import ModuleType

import pandas as pd

from coursekit.errors import DataError, listed
from coursekit.histories.reading.grid import Row, tidy
from coursekit.histories.reading.values import MissingCodes, codes_for


def _library(name: str) -> ModuleType:
    try:
        return importlib.import_module(name)
    except ImportError:
        raise ImportError(
            f"Reading this kind of file needs {name}: pip install {name}"
        ) from None


def excel_rows(data: bytes, sheet: str | None) -> list[Row]:
    """The rows of the chosen sheet, or of the only one that holds anything."""
    engine = "openpyxl" if data.startswith(b"PK") else "xlrd"
    _library(engine)
    try:
        sheets = pd.read_excel(
            io.BytesIO(data),
            None,
            header=None,
            dtype=object,
            na_filter=False,
            engine=engine,
        )
    except Exception as error:  # each engine has its own errors for a damaged file
        raise DataError(
            f"The file cannot be read as an Excel workbook: {error}"
        ) from error
    names = list(sheets)
    if sheet is None:
        used = [name for name in names if not sheets[name].empty] or names
        if len(used) > 1:
            raise DataError(
                f"The workbook has the sheets {listed(used)}. Choose with sheet=."
            )
        sheet = used[0]
    if sheet not in sheets:
        raise DataError(f"There is no sheet {sheet!r}. The sheets are {listed(names)}.")
    cells = sheets[sheet].astype(object).where(sheets[sheet].notna(), "#N/A").to_numpy()
    return [(line, [tidy(cell) for cell in row]) for line, row in enumerate(cells, 1)]


def labelled_table(
    path: Path, kind: str, *, encoding: str | None, labels: bool, missing: MissingCodes
) -> pd.DataFrame:
    """A Stata (``dta``) or SPSS (``sav``) file, with its labels."""
    library = _library("pyreadstat")
    try:
        frame, meta = getattr(library, f"read_{kind}")(
            str(path), encoding=encoding, dates_as_pandas_datetime=True
        )
    except (library.ReadstatError, library.PyreadstatError, UnicodeError) as error:
        raise DataError(
            f"Cannot read {path.name}: {error}. If it is not damaged, pass encoding=."
        ) from error
    for name in frame.columns:
        values = frame[name].mask(frame[name].isin(["", *codes_for(missing, name)]))
        meanings = meta.variable_value_labels.get(name, {})
        codes = sorted(values.dropna().unique())
        # A date with a label on 9999 alone, or two codes with one label, stays coded.
        if (
            labels
            and codes
            and len({meanings[c] for c in codes if c in meanings}) == len(codes)
        ):
            ordered = [meanings[code] for code in codes]
            values = pd.Series(pd.Categorical(values.map(meanings), ordered))
        frame[name] = values
    frame.attrs["variable_labels"] = {
        k: v for k, v in meta.column_names_to_labels.items() if v
    }
    frame.attrs["value_labels"] = dict(meta.variable_value_labels)
    return frame
