"""The book's one style: a colour for each event, from Okabe and Ito's palette."""

from types import MappingProxyType
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from cycler import cycler
from matplotlib.colors import to_hex, to_rgb

from coursekit.classroom.pictures import show_figures_as_svg
from coursekit.errors import DataError, listed

COLOURS = MappingProxyType(
    {
        "marriage": "#0072b2",
        "cohabitation": "#009e73",
        "birth": "#e69f00",
        "separation": "#d55e00",
        "divorce": "#d55e00",
        "visit": "#cc79a7",
        "neutral": "#4d4d4d",
    }
)
ALWAYS_BLACK = "#111111"
"""Text on an orange or pink fill. Plain black turns light in the dark theme."""
DASHES = ((), (5, 2), (1, 1.6), (6, 2, 1, 2))


def colour_of(event: str) -> str:
    """An event's colour. Anything else is taken as a Matplotlib colour."""
    try:
        return to_hex(COLOURS.get(event, event))
    except ValueError:
        raise DataError(
            f"{event!r} is not a colour, nor one of the events {listed(COLOURS)}."
        ) from None


def line_styles(event: str, n: int) -> list[dict[str, Any]]:
    """Keyword arguments for ``n`` lines about one event: its colour, darkened and dashed."""
    base = np.array(to_rgb(colour_of(event)))
    return [
        {
            "color": to_hex(tuple(base * shade)),
            "linestyle": (0, DASHES[k % len(DASHES)]),
        }
        for k, shade in enumerate(np.linspace(1, 0.4, n))
    ]


def use_book_style() -> None:
    """Set Matplotlib and pandas to show figures and tables as the book does."""
    pd.set_option(
        "display.max_rows", 400, "display.max_columns", 40, "display.max_colwidth", 300
    )
    mpl.rcParams.update(
        {
            # A phone shows 6.4 inches in 374 pixels, so 13.6 points are 11 pixels.
            "figure.figsize": (6.4, 4.3),
            "figure.dpi": 100,
            "figure.constrained_layout.use": True,
            "figure.facecolor": "white",
            "font.size": 13.6,
            "figure.titlesize": 14,
            "figure.labelsize": 14,
            "axes.labelsize": 14,
            "axes.titlesize": 14,
            "axes.titlelocation": "left",
            "axes.spines.top": False,
            "axes.spines.right": False,
            "axes.grid": True,
            "axes.grid.axis": "y",
            "axes.axisbelow": True,
            "axes.prop_cycle": cycler(color=list(dict.fromkeys(COLOURS.values()))),
            "grid.color": "#e6e6e6",
            "legend.frameon": False,
            "legend.borderaxespad": 0.3,
            "legend.borderpad": 0.2,
            "legend.columnspacing": 1.2,
            "legend.handlelength": 1.8,
            "legend.handletextpad": 0.5,
            "legend.labelspacing": 0.3,
            "lines.linewidth": 2.2,
        }
    )
    show_figures_as_svg()
