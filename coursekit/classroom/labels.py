"""Keep a user's names from being read as Matplotlib's markup."""

import re
from collections.abc import Iterable
from typing import Any

from matplotlib.legend import Legend
from matplotlib.mathtext import MathTextParser

_NO_WIDTH = "\u200b"
_TWO_PRICES = re.compile(r"\$ ?\d[^$\\^_]*\$ ?\d")


def as_typed(name: Any) -> str:
    """A label with no mathematics, which a legend will not hide for its underscore."""
    text = str(name).replace("$", r"\$")
    return _NO_WIDTH + text if text.startswith("_") else text


def maths_or_typed(label: Any) -> Any:
    """For where TeX is welcome: keep a formula, and show anything else as typed."""
    if not isinstance(label, str) or label in ("_", "_nolegend_"):
        return label
    if _TWO_PRICES.search(label):
        return as_typed(label)
    if "$" in label:
        try:
            for line in label.split("\n"):
                MathTextParser("path").parse(line)
        except ValueError:
            return as_typed(label)
    return _NO_WIDTH + label if label.startswith("_") else label


def name_entries(legend: Legend, names: Iterable[Any]) -> None:
    """Write the names into a legend, letter for letter."""
    for entry, name in zip(legend.get_texts(), names, strict=True):
        entry.set(text=str(name), parse_math=False)
