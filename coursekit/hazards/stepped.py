"""A hazard whose relative risk changes with duration."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from coursekit.arguments import as_times
from coursekit.arrays import Floats
from coursekit.hazards.base import Hazard, accumulated
from coursekit.hazards.piecewise import Piecewise


@dataclass(frozen=True)
class Stepped(Hazard):
    """A smooth hazard times a step function."""

    baseline: Hazard
    relative_risk: Piecewise

    @property
    def jumps(self) -> tuple[float, ...]:
        return self.relative_risk.jumps

    def hazard(self, times: ArrayLike) -> Floats:
        return accumulated(
            self.relative_risk.hazard(times), self.baseline.hazard(times)
        )

    def cumulative(self, times: ArrayLike) -> Floats:
        self.relative_risk.hazard(times)  # refuses a time beyond the last break
        reached = np.minimum(as_times(times)[..., None], self.relative_risk.breaks)
        gained = np.diff(self.baseline.cumulative(reached))
        return accumulated(np.array(self.relative_risk.rates), gained).sum(axis=-1)


def stepped(baseline: Hazard, relative_risk: Piecewise) -> Hazard:
    """The product of the two, which is itself steps if the baseline is."""
    if not isinstance(baseline, Piecewise):
        return Stepped(baseline, relative_risk)
    breaks = np.union1d(baseline.breaks, relative_risk.breaks)
    breaks = breaks[breaks <= min(baseline.breaks[-1], relative_risk.breaks[-1])]
    return Piecewise(
        breaks, baseline.hazard(breaks[1:]) * relative_risk.hazard(breaks[1:])
    )
