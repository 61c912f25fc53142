"""The interface of a hazard."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from coursekit.arguments import as_count, as_times
from coursekit.arrays import Floats
from coursekit.errors import DataError

Seed = int | np.random.Generator


class Hazard(ABC):
    r"""A hazard :math:`\mu(t)` of duration, with :math:`H(t) = \int_0^t \mu(u)\,du`.

    Each method takes a number or an array, and returns the same shape. For a
    hazard of your own, subclass this and define :meth:`hazard` and
    :meth:`cumulative`.
    """

    @abstractmethod
    def hazard(self, times: ArrayLike) -> Floats:
        r"""The rate :math:`\mu(t)` among those still at risk."""

    @abstractmethod
    def cumulative(self, times: ArrayLike) -> Floats:
        """The cumulative hazard :math:`H(t)`."""

    @property
    def jumps(self) -> tuple[float, ...]:
        """The durations at which the hazard steps from one level to another."""
        return ()

    def survival(self, times: ArrayLike) -> Floats:
        """The probability :math:`e^{-H(t)}` of no event by each time."""
        return np.exp(-self.cumulative(times))

    def inverse_cumulative(self, amounts: ArrayLike) -> Floats:
        """The time at which :math:`H` reaches each amount; infinite if never."""
        target = as_times(amounts, "amounts")
        # Bisect the logarithm of time, so that no unit of time is favoured.
        low, high = np.full(target.shape, -100.0), np.full(target.shape, 100.0)
        for _ in range(58):
            middle = (low + high) / 2
            short = self.cumulative(np.exp(middle)) < target
            low, high = np.where(short, middle, low), np.where(short, high, middle)
        return np.where(high == 100, np.inf, np.exp(high) * (target > 0))[()]

    def sample(self, n: int, *, seed: Seed) -> Floats:
        """Draw ``n`` waiting times; infinite where the event never comes."""
        amounts = np.random.default_rng(seed).exponential(size=as_count(n, "n"))
        return self.inverse_cumulative(amounts)


def require_values(hazard: Hazard, **parameters: Any) -> tuple[Any, ...]:
    """The parameters' values, or an error if the hazard only names a family."""
    if missing := [name for name, value in parameters.items() if value is None]:
        raise DataError(
            f"This {type(hazard).__name__} is a family to be fitted, not yet a hazard. "
            f"Give it {' and '.join(name + '=' for name in missing)} to compute with it."
        )
    return tuple(parameters.values())


def accumulated(rates: ArrayLike, spans: ArrayLike) -> Floats:
    """Rate times span, where a zero rate gives zero even over an infinite span."""
    return np.asarray(rates) * np.where(np.asarray(rates) == 0, 0.0, spans)
