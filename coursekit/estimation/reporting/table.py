"""A finished table of text, and the formats that it can be written in."""

import csv
import re
from dataclasses import dataclass
from html import escape
from os import PathLike
from pathlib import Path

import pandas as pd

from coursekit.errors import DataError
from coursekit.results import Result

_LATEX = {character: "\\" + character for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    # After a line break, LaTeX would read these two as its options.
    "[": "{[}",
    "*": "{*}",
    "−": "$-$",
    "×": r"$\times$",
    "∞": r"$\infty$",
}


@dataclass(frozen=True, repr=False, eq=False)
class FitTable(Result):
    """What :func:`side_by_side` returns. In every format, names appear as typed.

    Attributes
    ----------
    numbers : pandas.DataFrame
        The estimates and their limits, not rounded, by model and parameter.
    notes : tuple of str
        The lines under the table.
    """

    numbers: pd.DataFrame
    notes: tuple[str, ...]
    _models: tuple[str, ...]
    _estimates: tuple[tuple[str, ...], ...]  # each row: its label, then a cell a model
    _totals: tuple[tuple[str, ...], ...]

    def to_frame(self) -> pd.DataFrame:
        """The cells as text, a column a model."""
        rows = [*self._estimates, *self._totals]
        cells, labels = [row[1:] for row in rows], [row[0] for row in rows]
        return pd.DataFrame(cells, labels, list(self._models))

    def to_html(self) -> str:
        """An HTML table, with the notes under it."""

        def line(row: tuple[str, ...]) -> str:
            label = f'<th scope="row" style="text-align: left">{escape(row[0])}</th>'
            cell = '<td style="text-align: right; white-space: nowrap">{}</td>'
            return f"<tr>{label}{''.join(cell.format(escape(c)) for c in row[1:])}</tr>"

        head = '<th scope="col" style="text-align: left">Term</th>' + "".join(
            f'<th scope="col" style="text-align: right">{escape(name)}</th>'
            for name in self._models
        )
        body = "\n".join(map(line, [*self._estimates, *self._totals]))
        notes = "<br>".join(map(escape, self.notes))
        # The classes stop MathJax from reading a user's dollar signs as TeX.
        return (
            '<div class="tex2jax_ignore mathjax_ignore"><table class="dataframe">\n'
            f"<thead><tr>{head}</tr></thead>\n<tbody>\n{body}\n</tbody>\n</table>\n"
            f"<p>{notes}</p></div>\n"
        )

    def to_latex(self) -> str:
        """A ``tabular`` for the ``booktabs`` package, with the notes under it."""

        def text(words: str) -> str:
            return _one_line(words).translate(str.maketrans(_LATEX))

        lines = [rf"\begin{{tabular}}{{l{'r' * len(self._models)}}}"]
        rules = (r"\toprule", r"\midrule", r"\midrule")
        parts = ([self._header()], self._estimates, self._totals)
        for rule, rows in zip(rules, parts, strict=True):
            lines += [rule, *(" & ".join(map(text, row)) + r" \\" for row in rows)]
        notes = " ".join(map(text, self.notes))
        lines += [
            r"\bottomrule",
            r"\end{tabular}",
            "",
            rf"{{\footnotesize {notes}\par}}",
        ]
        return "\n".join(lines) + "\n"

    def to_markdown(self) -> str:
        """A Markdown table, with the notes under it."""

        def text(words: str) -> str:
            return re.sub(r"([\\`*_{}\[\]<>|$&~#^@])", r"\\\1", _one_line(words))

        head, *body = ("| " + " | ".join(map(text, row)) + " |" for row in self._rows())
        rule = "|---|" + "--:|" * len(self._models)
        return (
            "\n".join([head, rule, *body, "", " ".join(map(text, self.notes))]) + "\n"
        )

    def save(self, path: str | PathLike[str]) -> None:
        """Write a ``.html``, ``.tex``, ``.md``, ``.csv`` or ``.xlsx`` file.

        Word opens the first. In a CSV file, a name that a spreadsheet would take for a
        formula gets an apostrophe before it.
        """
        path = Path(path)
        suffix, rows = path.suffix.lower(), [*self._rows(), *zip(self.notes)]
        texts = {".html": self._page, ".tex": self.to_latex, ".md": self.to_markdown}
        if suffix in texts:
            path.write_text(texts[suffix](), encoding="utf-8")
        elif suffix == ".csv":
            formula = r"^(?=\s*[=+\-@])"
            cells = [[re.sub(formula, "'", cell) for cell in row] for row in rows]
            # Without the mark of utf-8-sig, Excel guesses another encoding.
            with path.open("w", encoding="utf-8-sig", newline="") as file:
                csv.writer(file).writerows(cells)
        elif suffix == ".xlsx":
            _write_workbook(rows, path)
        else:
            raise DataError(
                f"Cannot write {path.name!r}. End it in .html, .tex, .md, .csv or .xlsx."
            )

    def _header(self) -> tuple[str, ...]:
        return ("Term", *self._models)

    def _rows(self) -> list[tuple[str, ...]]:
        return [self._header(), *self._estimates, *self._totals]

    def _page(self) -> str:
        head = '<!DOCTYPE html>\n<meta charset="utf-8">\n<title>Fitted models</title>\n'
        return head + self.to_html()

    def __repr__(self) -> str:
        return "\n".join([self.to_frame().to_string(), *self.notes])

    def _repr_html_(self) -> str:
        return self.to_html()


def _one_line(words: str) -> str:
    return " ".join(words.split())


def _write_workbook(rows: list[tuple[str, ...]], path: Path) -> None:
    try:
        from openpyxl import Workbook
        from openpyxl.utils.exceptions import IllegalCharacterError
    except ImportError:
        raise ImportError(
            "Writing .xlsx needs openpyxl: pip install openpyxl"
        ) from None
    book = Workbook()
    sheet = book.active
    for number, row in enumerate(rows, 1):
        for position, words in enumerate(row, 1):
            try:
                cell = sheet.cell(number, position, words)
            except IllegalCharacterError:
                raise DataError(
                    f"A workbook cannot hold the control character in {words!r}."
                ) from None
            cell.data_type = "s"  # or a name that begins with = would be a formula
            if len(row) > 1:
                column = sheet.column_dimensions[cell.column_letter]
                column.width = max(column.width, len(words) + 2)
    book.save(path)
