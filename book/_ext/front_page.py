"""The front page's explorer, computed whenever the book is built."""

import numpy as np
import pandas as pd
from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

from coursekit import classroom as room

YEARS = np.linspace(0, 20, 41)
# The rate at the wedding, and what each year adds to it.
KINDS = {"fragile couples": (0.13, 0.0035), "sturdy couples": (0.01, 0.0007)}


def divorce_rates(percent: int) -> tuple[pd.DataFrame, str]:
    """Each kind's rate, and their average over the couples still married."""
    start, slope = np.array(list(KINDS.values())).T
    t = YEARS[:, None]
    rates = 1000 * (start + slope * t)
    left = [percent, 100 - percent] * np.exp(-start * t - slope * t**2 / 2)
    overall = np.average(rates, axis=1, weights=left)
    curves = pd.DataFrame(rates, index=YEARS, columns=list(KINDS))
    curves.insert(0, "all couples still married", overall)
    first, last = overall[[0, -1]]
    return curves, (
        f"Among all couples the rate {'falls' if last < first else 'rises'} from "
        f"{first:.0f} to {last:.0f} per 1,000. The fragile are "
        f"{left[-1, 0] / left[-1].sum():.0%} of those left after {YEARS[-1]:.0f} years."
    )


class SelectionExplorer(SphinxDirective):
    def run(self) -> list[nodes.Node]:
        self.env.note_dependency(__file__)
        shares = range(0, 101, 10)
        explorer = room.Explorer(
            divorce_rates,
            {"percent": room.Slider("Fragile at the wedding, %", shares, 0)},
            title="Two kinds of imaginary couple",
            x_label="Years since the wedding",
            y_label="Divorces per 1,000 couples a year",
            colours=["divorce", "neutral", "marriage"],
        )
        return [nodes.raw("", explorer.html(), format="html")]


def setup(app: Sphinx) -> dict:
    app.add_directive("selection-explorer", SelectionExplorer)
    return {"parallel_read_safe": True}
