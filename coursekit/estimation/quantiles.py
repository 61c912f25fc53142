"""When a rising step function first reaches a given height."""

from collections.abc import Callable

import numpy as np

from coursekit.arrays import Floats, Integers

_SAME_HEIGHT = 1e-8  # a product of fractions misses one half by rounding error
_PROBES = 128


def time_reaching(
    share: float,
    heights: Callable[[Integers], Floats],
    times: Floats,
    end: float,
    costly: bool,
) -> float:
    """The first time at or over the share, or the middle of a stretch spent at it.

    ``heights`` gives the function after any chosen steps, which are taken at
    ``times``. It is known until ``end``. A ``costly`` function, such as a robust
    limit, is probed at evenly spaced steps, and then between the two that matter.
    """
    low, high = 0, len(times) - 1
    while True:
        stride = 1 + (high - low) // _PROBES if costly else 1
        chosen = np.arange(low, high + 1)
        # The last step's limit may be missing, so the one before it is probed too.
        chosen = chosen[(chosen % stride == 0) | (chosen >= high - 1)]
        values = heights(chosen)
        reached = np.flatnonzero(values >= share - _SAME_HEIGHT)
        if not len(reached):
            return np.nan
        first = reached[0]
        low, high = chosen[first - 1] + 1 if first else low, chosen[first]
        if low == high:
            break
    if values[first] > share + _SAME_HEIGHT:
        return float(times[high])
    return float(times[high] + np.append(times, end)[high + 1]) / 2
