"""From the bytes of a delimited text file to rows of cells."""

import codecs
import csv
import io
import re
from itertools import groupby

from coursekit.errors import DataError, listed
from coursekit.histories.reading.grid import Row, tidy

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = {"cp1252": "Western", "cp1250": "Central European", "cp1251": "Cyrillic"}


def _word_at(data: bytes, position: int) -> bytes:
    """The word around a byte, cut short if it is long."""
    gap = rb'[\s,;|"]'
    before = re.split(gap, data[max(position - 20, 0) : position])[-1]
    return before + re.split(gap, data[position : position + 20])[0]


def decode(data: bytes, encoding: str | None) -> str:
    """The text, in the stated encoding or one that the file itself shows."""
    chosen = encoding or _evident_encoding(data)
    try:
        text = data.decode(chosen)
    except LookupError:
        raise DataError(f"encoding={encoding!r} is not a known encoding.") from None
    except UnicodeDecodeError as error:
        lines = data[: error.start].splitlines() or [b""]
        excerpt = _word_at(data, error.start)
        readings = "; ".join(
            f"encoding={page!r} ({name}) reads {excerpt.decode(page, 'replace')!r}"
            for page, name in _CODE_PAGES.items()
        )
        raise DataError(
            f"Line {len(lines)} is not {chosen}, and a file does not say which code page "
            f"it uses. Pass the encoding that looks right: {readings}."
        ) from None
    if "\0" in text:
        raise DataError(
            "The file holds zero bytes: it is not text, or needs encoding=."
        )
    return text.lstrip("\ufeff").rstrip("\x1a")


def _evident_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > len(data[:2000]) / 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"


def split_rows(text: str, delimiter: str | None) -> tuple[list[Row], str]:
    """The rows, and the delimiter that was used."""
    if declared := re.match(r'"?sep=(.)"?[^\S\r\n]*(?=[\r\n])', text):
        text, delimiter = text[declared.end() :], delimiter or declared[1]
    delimiter = delimiter or _evident_delimiter(text)
    if len(delimiter) != 1:
        raise DataError(f"delimiter must be one character; got {delimiter!r}.")
    # Python's strict reader rejects a space after a closing quote, which people type.
    text = re.sub(
        rf'(?<=[^"\s{re.escape(delimiter)}]") +(?={re.escape(delimiter)}|\r|$)',
        "",
        text,
        flags=re.MULTILINE,
    )
    reader = csv.reader(
        io.StringIO(text, newline=""),
        delimiter=delimiter,
        skipinitialspace=True,
        strict=True,
    )
    rows, line = [], 1
    try:
        for cells in reader:
            rows.append((line, [tidy(cell) for cell in cells]))
            line = reader.line_num + 1
    except csv.Error as error:
        raise DataError(
            f"The quotation marks from line {line} on do not pair up: {error}."
        ) from None
    return rows, delimiter


def _evident_delimiter(text: str) -> str:
    """The delimiter that cuts the longest run of lines into equally many fields.

    Decimal commas make such a run too, but one that does not include the header.
    """
    sample = text[:100_000].rpartition("\n")[0] if len(text) > 100_000 else text
    agreeing = {}
    for candidate in ",;\t|":
        lines = io.StringIO(sample or text[:100_000], newline="")
        rows = csv.reader(lines, delimiter=candidate, skipinitialspace=True)
        runs = groupby(len(cells) for cells in rows if "".join(cells).strip(",;\t| "))
        agreeing[candidate] = max(
            (len(list(run)) for n, run in runs if n > 1), default=0
        )
    best = [
        candidate for candidate, n in agreeing.items() if n == max(agreeing.values())
    ]
    if len(best) > 1 and max(agreeing.values()) > 0:
        raise DataError(
            f"The fields could be separated by any of {listed(best)}. Choose with delimiter=."
        )
    return best[0]
