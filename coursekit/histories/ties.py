"""When two times are one: 25.1 - 20.1 is 5, whatever its last binary digit says."""

from typing import Any

import numpy as np

from coursekit.arrays import Floats, Integers, Mask

TOLERANCE = 2.0**-26  # about 1.5e-8, as in R's survival; here a share of the time
_LARGEST_SCALE = 1e5  # so that whole seconds since 1970 stay apart


def above(times: Any) -> Any:
    """The latest time that is tied with each of these."""
    return times + _margin(times)


def below(times: Any) -> Any:
    """The earliest time that is tied with each of these."""
    return times - _margin(times)


def _margin(times: Any) -> Any:
    return TOLERANCE * np.minimum(np.abs(times), _LARGEST_SCALE)


def tied(times: Any, others: Any) -> Mask:
    """Whether each pair differs by no more than rounding error."""
    return (times <= above(others)) & (times >= below(others))


def onto(times: Floats, breaks: Floats) -> Floats:
    """The times, with any that is tied with one of the rising breaks moved onto it."""
    nearest = breaks.take(np.searchsorted(above(breaks), times), mode="clip")
    return np.where(tied(times, nearest), nearest, times)


def without_dust(times: Floats) -> Floats:
    """The times, with what is left of 0.1 + 0.2 - 0.3 set to zero.

    No share of zero can tell that from a real, short time. The gap does: dust is
    below the tolerance, and smaller than the next time by as much again.
    """
    if times.min() > TOLERANCE:
        return times
    tiny = np.unique(times[(times > 0) & (times <= TOLERANCE)])
    real = times > TOLERANCE
    if not len(tiny) or not real.any():
        return times
    following = np.append(tiny[1:], times[real].min())
    dust = tiny[tiny <= TOLERANCE * following].max(initial=0)
    return np.where(times <= dust, 0.0, times)


def distinct(times: Floats) -> tuple[Integers, Floats]:
    """Each time's position among the sorted distinct times, and those.

    The earliest of a run of tied times stands for them all.
    """
    # Whole and half months can be counted into slots, which is much quicker than sorting.
    if times.max() < len(times):
        halves = 2 * times
        slots = halves.astype(np.intp)
        if (slots == halves).all():
            used = np.bincount(slots) > 0
            return (used.cumsum() - 1).take(slots), np.flatnonzero(used) / 2
    values, position = np.unique(times, return_inverse=True)
    new = np.append(True, values[1:] > above(values[:-1]))
    return (new.cumsum() - 1).take(position), values[new]
