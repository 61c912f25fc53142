"""Tables for reading: headings in words, and rounded numbers."""

import re
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

import pandas as pd

from coursekit.errors import DataError
from coursekit.results import short_number

_WORDS = {
    "aic": "AIC",
    "bic": "BIC",
    "df": "Degrees of freedom",
    "loglik": "Log-likelihood",
    "log_likelihood": "Log-likelihood",
    "lower": "Lower limit",
    "p_value": "p-value",
    "se": "Standard error",
    "upper": "Upper limit",
}


@dataclass(frozen=True, repr=False, eq=False)
class Table:
    """What :func:`table` returns. It shows as HTML in a notebook, and prints as text."""

    _cells: pd.DataFrame
    _index: bool

    def __repr__(self) -> str:
        return self._cells.to_string(index=self._index)

    def _repr_html_(self) -> str:
        with pd.option_context("display.max_colwidth", None):
            html = fold_header(self._cells.to_html(index=self._index, border=0))
        # The classes stop MathJax from reading a user's dollar signs as TeX.
        return f'<div class="tex2jax_ignore mathjax_ignore">{html}</div>'


def table(
    frame: pd.DataFrame | pd.Series,
    names: Mapping[Any, str] | None = None,
    formats: str | Mapping[Any, str] | None = None,
    *,
    index: bool = True,
) -> Table:
    """Show a table with its headings in words. End a notebook cell with it.

    Parameters
    ----------
    frame
        The table. A missing value is left blank.
    names
        Text for any column, index name or row label, and for the variables and levels
        within a term such as ``school[long]``. Other headings lose their underscores,
        and the package's abbreviations are spelt out.
    formats
        A format such as ``".2f"`` for all fractional numbers, or one for any column.
    index
        Whether to show the row labels.

    Examples
    --------
    >>> import pandas as pd
    >>> risks = pd.DataFrame({"relative_risk": [0.8123]}, index=["educ[long]"])
    >>> table(risks, {"educ": "Schooling"}, ".2f")
                    Relative risk
    Schooling: long          0.81
    """
    frame, words = pd.DataFrame(frame), dict(names or {})
    by_column = dict(formats) if isinstance(formats, Mapping) else {}
    if unknown := [name for name in by_column if name not in list(frame.columns)]:
        raise DataError(
            f"formats names {unknown}, but the columns are {list(frame.columns)}."
        )
    general = formats if isinstance(formats, str) else None
    cells = pd.DataFrame(
        {
            k: [_cell(value, by_column.get(name), general) for value in values]
            for k, (name, values) in enumerate(frame.items())
        },
        index=frame.index,
    ).set_axis(frame.columns, axis="columns")
    cells = cells.rename(
        index=lambda label: _row_label(label, words),
        columns=lambda label: _heading(label, words),
    )
    for axis in (cells.index, cells.columns):
        axis.names = [n if n is None else _heading(n, words) for n in axis.names]
    return Table(cells, index)


def _cell(value: Any, own: str | None, general: str | None) -> str:
    if pd.api.types.is_scalar(value) and pd.isna(value):
        return ""
    if isinstance(value, bool) or not isinstance(value, Real):
        return str(value)
    spec = own if isinstance(value, Integral) else own or general
    if spec is None:
        return str(value) if isinstance(value, Integral) else short_number(float(value))
    try:
        return format(value, spec)
    except ValueError:
        raise DataError(f"{spec!r} is not a format for the number {value}.") from None


def _heading(label: Hashable, words: dict[Any, str]) -> Hashable:
    if label in words or not isinstance(label, str):
        return words.get(label, label)
    if label in _WORDS:
        return _WORDS[label]
    # A symbol, or anything but plain lower-case words, is left as typed.
    if not re.fullmatch(r"[a-z]{2,}([_ ]\w+)*", label):
        return label
    return label[0].upper() + label[1:].replace("_", " ")


def _row_label(label: Hashable, words: dict[Any, str]) -> Hashable:
    if label in words or not isinstance(label, str):
        return words.get(label, label)
    terms = [re.fullmatch(r"(\w+)(?:\[(.*)\])?", part) for part in label.split(":")]
    known = [term for term in terms if term]
    if len(known) < len(terms) or not any(t[2] or t[1] in words for t in known):
        return label
    return " × ".join(
        ": ".join(words.get(part, part) for part in term.groups() if part)
        for term in known
    )


def fold_header(html: str) -> str:
    """Move the index's names up beside the headings, out of the row that pandas gives them."""
    return re.sub(r"(?<=<thead>).*?(?=</thead>)", _folded, html, flags=re.DOTALL)


def _folded(head: re.Match[str]) -> str:
    rows = [
        re.findall(r"(<th\b[^>]*>)(.*?)</th>", row, re.DOTALL)
        for row in re.findall(r"<tr\b.*?</tr>", head[0], re.DOTALL)
    ]
    named = [k for k, (_, text) in enumerate(rows[-1]) if _says_something(text)]
    if len(rows) < 2 or not named or named[-1] == len(rows[-1]) - 1:
        return head[0]
    *above, headings, names = rows
    if len(headings) != len(names):
        return head[0]
    width = named[-1] + 1
    # The corner may hold the name of the columns, which then goes above them.
    if title := " ".join(t for _, t in headings[:width] if _says_something(t)):
        spanning = f'<th colspan="{len(names) - width}" style="text-align: center">'
        above.append([*[("<th>", "")] * width, (spanning, title)])
    return "".join(
        '<tr style="text-align: right;">'
        + "".join(f"{tag}{text}</th>" for tag, text in row)
        + "</tr>"
        for row in [*above, names[:width] + headings[width:]]
    )


def _says_something(text: str) -> bool:
    return text.strip() not in ("", "&nbsp;")
