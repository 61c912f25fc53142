"""An integral that the Gompertz hazard and the waiting-time model both need."""

import math

import numpy as np

from coursekit.arrays import Floats


def exponential_moments(z: Floats, highest: int) -> list[Floats]:
    """The integrals of u**n * exp(z u) over (0, 1), for n from 0 to ``highest``."""
    # Integration by parts cancels badly near z = 0, where the series is quick.
    small = np.abs(z) < 0.1
    divisor, growth = np.where(small, 1.0, z), np.exp(z)
    moments: list[Floats] = []
    for n in range(highest + 1):
        moment = (growth - (n * moments[-1] if n else 1)) / divisor
        series = [1 / (math.factorial(k) * (n + k + 1)) for k in range(10, -1, -1)]
        moment[small] = np.polyval(series, z[small])
        moments.append(moment)
    return moments
