"""Intervals of duration, open on the left and closed on the right."""

from itertools import pairwise

import numpy as np
import pandas as pd

from coursekit.arrays import Floats, Integers
from coursekit.errors import refuse_rows
from coursekit.histories import ties


def interval_labels(breaks: Floats) -> list[str]:
    """Labels such as ``(0, 5]``, with as many digits as tell the breaks apart."""
    for digits in (6, 12, 17):
        ends = [f"{b:.{digits}g}" for b in breaks]
        if len(set(ends)) == len(ends):
            break
    return [f"({left}, {right}]" for left, right in pairwise(ends)]


def interval_column(codes: Integers, breaks: Floats) -> pd.Categorical:
    """Interval numbers as labels that sort in the order of time."""
    return pd.Categorical.from_codes(codes, interval_labels(breaks), ordered=True)


def interval_ending(times: Floats, breaks: Floats) -> Integers:
    """The interval that holds each exit: on a break, the one that ends there."""
    return _count_passed(times, ties.above(breaks[1:-1]), on_break=False)


def interval_starting(times: Floats, breaks: Floats) -> Integers:
    """The interval that holds each entry: on a break, the one that starts there."""
    return _count_passed(times, ties.below(breaks[1:-1]), on_break=True)


def _count_passed(times: Floats, inner: Floats, *, on_break: bool) -> Integers:
    if len(inner) > 40:
        return np.searchsorted(inner, times, side="right" if on_break else "left")
    # A few vector comparisons beat a binary search, whose branches are random.
    passed = np.zeros(times.shape, dtype=np.uint8)
    for limit in inner:
        passed += (times >= limit if on_break else times > limit).view(np.uint8)
    return passed.astype(np.intp)


def refuse_uncovered(
    entry: Floats, exit: Floats, breaks: Floats, index: pd.Index
) -> None:
    """Raise if any time at risk falls outside the breaks."""
    start, end = ties.below(breaks[0]), ties.above(breaks[-1])
    if entry.min() >= start and exit.max() <= end:
        return
    refuse_rows(
        ((entry < start) | (exit > end)) & (exit > entry),
        index,
        f"Time at risk falls outside the breaks, {breaks[0]:g} to {breaks[-1]:g},",
        "Widen the breaks (the last may be math.inf), or cut the spells to fit "
        f"with spells.restrict({breaks[0]:g}, {breaks[-1]:g}).",
    )
