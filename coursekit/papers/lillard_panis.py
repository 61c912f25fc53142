"""Lillard and Panis's marriages in the United States."""

import pandas as pd

from coursekit.histories.spells import Spells
from coursekit.papers.printed import load

__all__ = ["marriages", "spells"]


def marriages() -> pd.DataFrame:
    """3,371 couples, from the file ``divorce.dat`` of the lifelines package.

    The columns are ``id``; ``heduc``, the husband's education; ``heblack``, whether he
    is black; ``mixed``, whether the spouses' ethnicity differs; ``years`` observed; and
    ``div``, whether observation ended in divorce.
    """
    frame = load("lillard_panis_marriages")
    schooling = ["< 12 years", "12-15 years", "16+ years"]
    return frame.astype({"heduc": pd.CategoricalDtype(schooling)})


def spells() -> Spells:
    """The marriages as spells, in years, whose one cause is ``"Yes"``, a divorce."""
    return Spells(marriages(), exit="years", event="div", censored="No")
