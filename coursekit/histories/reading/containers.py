"""Unpack a file, and tell from its first bytes what kind it is."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable
from pathlib import PurePosixPath
from typing import Any

from coursekit import limits
from coursekit.errors import DataError, listed

_PACKERS: dict[bytes, Callable[..., Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\0": lzma.open,
}
_DAMAGE = (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile)
_MOST_LAYERS = 3
_TABLES = {
    *(".csv", ".tsv", ".tab", ".xlsx", ".xlsm", ".xls", ".dta", ".sav", ".zsav"),
    *(".por", ".xpt", ".sas7bdat", ".parquet", ".rds", ".rda", ".rdata", ".gz"),
}
_KINDS = {
    rb"PK\x03\x04": "xlsx",
    rb"\xd0\xcf\x11\xe0": "xls",
    rb"\$FL[23]": "sav",
    rb"<stata_dta>|[\x68-\x73][\x01\x02]\x01": "dta",
    rb"HEADER RECORD\*{7}LIB": "xport",
    rb"\0{12}\xc2\xea\x81\x60": "sas7bdat",
    rb".{40}ASCII SPSS PORT FILE": "por",
    rb"PAR1[\0-\x1f]": "parquet",
}
_FROM_R = "In R, {} and then write.csv(x, 'table.csv', row.names = FALSE)."
_UNPACK, _EXPORT = "Unpack it first.", "Export the table from it as CSV."
_FOREIGN = {
    rb"RD[XAB][23]\n": ("an R workspace (.rda)", _FROM_R.format("load() it")),
    rb"[XB]\n(\0\0\0[\2\3]|[\2\3]\0\0\0)|A\n[23]\n\d{6}\n": (
        "an R object (.rds)",
        _FROM_R.format("use x <- readRDS(...)"),
    ),
    rb"ARROW1\0|FEA1\0": ("a Feather file", "Read it with pd.read_feather."),
    rb"\x89HDF": ("an HDF5 file", "Read it with pd.read_hdf."),
    rb"\x80[\4\5]\x95": ("a pickle", "If you trust it, read it with pd.read_pickle."),
    rb"SQLite format 3\0": ("an SQLite database", "Read it with pd.read_sql."),
    rb"\0\x01\0\0Standard (Jet|ACE)": ("an Access database", _EXPORT),
    rb"\*\*COMPRESSED\*\*": (
        "a SAS CPORT file",
        "In SAS, use PROC CIMPORT and export it.",
    ),
    rb"\0{12}\xc2\xea\x81\x63": (
        "a SAS catalogue of formats",
        "Read the .sas7bdat file.",
    ),
    rb"%PDF-": ("a PDF document", "Copy the table into a spreadsheet."),
    rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd|.{257}ustar[\0 ]": (
        "a 7z, RAR, Zstandard or tar archive",
        _UNPACK,
    ),
    rb"(\xef\xbb\xbf)?\s*(?i:<!doctype html|<html|<table|<\?xml)": (
        "a web page or XML, whatever its name",
        "Open it in a spreadsheet and save it as .xlsx, or use pd.read_html.",
    ),
    rb'(\xef\xbb\xbf)?\s*(\[\s*)?\{\s*"[^"]*"\s*:': (
        "JSON",
        "Read it with pd.read_json.",
    ),
}


def unpack(data: bytes, name: str, member: str | None) -> tuple[bytes, str]:
    """The table inside any gzip, bzip2, xz or zip wrapping, and its name."""
    try:
        for _ in range(_MOST_LAYERS):
            opener = next((o for m, o in _PACKERS.items() if re.match(m, data)), None)
            if opener is not None:
                with opener(io.BytesIO(data)) as stream:
                    data = stream.read(limits.UNPACKED_BYTES + 1)
                _refuse_size(len(data))
                name = PurePosixPath(name).stem
            elif data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
                with zipfile.ZipFile(io.BytesIO(data)) as archive:
                    if _is_workbook(archive):
                        break
                    entry = _only_table(archive, member)
                    _refuse_size(entry.file_size)
                    with archive.open(entry) as stream:
                        data = stream.read(entry.file_size + 1)
                    name, member = entry.filename, None
    except _DAMAGE as error:
        raise DataError(
            f"{name} is a packed file or an Excel workbook, but damaged or cut short: {error}"
        ) from None
    except NotImplementedError as error:
        raise DataError(
            f"Python cannot open this archive: {error}. {_UNPACK}"
        ) from None
    if member is not None:
        raise DataError(
            f"member= chooses a file in a zip archive, and {name} is not one."
        )
    return data, name


def _refuse_size(size: int) -> None:
    if size > limits.UNPACKED_BYTES:
        raise DataError(
            f"Unpacked, the file is over the limit of {limits.UNPACKED_BYTES:,} bytes. "
            "Unpack it yourself, or read it in chunks with pandas."
        )


def _is_workbook(archive: zipfile.ZipFile) -> bool:
    names = set(archive.namelist())
    for part, kind in (
        ("xl/workbook.bin", "a binary Excel workbook (.xlsb)"),
        ("META-INF/manifest.xml", "an OpenDocument file (.ods)"),
        ("word/document.xml", "a Word document"),
        ("Index/Document.iwa", "an Apple Numbers file"),
    ):
        if part in names:
            raise DataError(f"This is {kind}. Save the table as .xlsx or CSV.")
    if "[Content_Types].xml" in names:
        _refuse_size(sum(entry.file_size for entry in archive.infolist()))
    return "[Content_Types].xml" in names


def _only_table(archive: zipfile.ZipFile, member: str | None) -> zipfile.ZipInfo:
    files = [
        entry.filename
        for entry in archive.infolist()
        if not entry.is_dir() and not PurePosixPath(entry.filename).name.startswith(".")
    ]
    tables = [name for name in files if PurePosixPath(name).suffix.lower() in _TABLES]
    found = (tables or files) if member is None else [f for f in files if f == member]
    if len(found) != 1:
        raise DataError(
            f"The archive holds {listed(files) or 'nothing'}. Choose a table with member=."
        )
    entry = archive.getinfo(found[0])
    if entry.flag_bits & 1:
        raise DataError(f"The archive has a password. {_UNPACK}")
    return entry


def kind_of(data: bytes, name: str) -> str:
    """``"text"``, ``"xlsx"``, ``"xls"``, ``"parquet"`` or one of pyreadstat's kinds."""
    opening = data[:1000]
    for pattern, kind in _KINDS.items():
        if re.match(pattern, opening, re.DOTALL):
            return kind
    for pattern, (what, cure) in _FOREIGN.items():
        if re.match(pattern, opening, re.DOTALL):
            raise DataError(f"{name} is {what}, which read_table does not open. {cure}")
    suffix = PurePosixPath(name).suffix.lower()
    return suffix[1:] if suffix in (".dta", ".por") else "text"
