"""An unsigned teaching note on Kiernan (2001): cohabiting parents marry or separate."""

from collections.abc import Sequence
from typing import Literal

import pandas as pd

from coursekit.estimation.decrements import DecrementTable
from coursekit.papers.printed import load

__all__ = ["percentages", "three_intervals", "two_intervals"]


def percentages() -> pd.DataFrame:
    """The note's tables (a) and (b), by years since the first birth."""
    return load("kiernan2001_percentages")


def two_intervals() -> DecrementTable:
    """The table on (0, 3] and (3, 5], which ignores the one-year figure."""
    return table_from(*cumulative_shares(), breaks=(0, 3, 5))


def three_intervals(*, method: Literal["root", "iteration"] = "root") -> DecrementTable:
    """The table on (0, 1], (1, 3] and (3, 5], with one separation rate up to 3.

    It solves the three equations for tied rates of chapter 2.

    Examples
    --------
    >>> from coursekit.papers import kiernan2001
    >>> kiernan2001.three_intervals().rates["marriage"].round(3).tolist()
    [0.211, 0.103, 0.121]
    """
    return table_from(*cumulative_shares(), breaks=(0, 1, 3, 5), method=method)


def cumulative_shares() -> tuple[list[float], list[float]]:
    """The shares of all couples married by 1, 3 and 5, and separated by 3 and 5."""
    shares = (percentages()["percent"] / 100).tolist()
    married, together = shares[:3], shares[3:]
    return married, [(1 - married[-1]) * (1 - share) for share in together]


def table_from(
    married: Sequence[float],
    separated: Sequence[float],
    *,
    breaks: Sequence[float],
    method: Literal["root", "iteration"] = "root",
) -> DecrementTable:
    """The decrement table that meets the shares at these breaks."""
    last = 1 - len(breaks)
    shares = {
        "marriage": [*married][last:],
        "separation": [float("nan"), *separated][last:],
    }
    return DecrementTable.from_cumulative(breaks, shares, method=method)
