"""The book's one style: a colour for each event, from Okabe and Ito's palette."""

from types import MappingProxyType
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
from cycler import cycler
from matplotlib.colors import to_hex, to_rgb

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
DASHES = ((), (5, 2), (1, 1.6), (6, 2, 1, 2))


def colour_of(event: str) -> str:
    """An event's colour. Anything else is taken as a Matplotlib colour."""
    return to_hex(COLOURS.get(event, event))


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
            # Narrow figures with large type stay legible when a phone shrinks them.
            "figure.figsize": (6.4, 3.9),
            "figure.dpi": 140,
            "figure.constrained_layout.use": True,
            "figure.facecolor": "white",
            "font.size": 12,
            "axes.titlesize": 12,
            "axes.titlelocation": "left",
            "axes.spines.top": False,
            "axes.spines.right": False,
            "axes.grid": True,
            "axes.grid.axis": "y",
            "axes.axisbelow": True,
            "axes.prop_cycle": cycler(color=list(dict.fromkeys(COLOURS.values()))),
            "grid.color": "#e6e6e6",
            "legend.frameon": False,
            "legend.fontsize": 11,
            "lines.linewidth": 2.2,
        }
    )
