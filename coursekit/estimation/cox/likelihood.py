"""The partial likelihood, its derivatives, and each spell's part in them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from coursekit import limits
from coursekit.arrays import Floats, Integers
from coursekit.estimation.event_times import EventTimes


@dataclass(frozen=True)
class Denominators:
    """The factors of the partial likelihood's denominator, time by time.

    Breslow's rule has one for each time, the whole risk set. Efron's has one for each
    of d tied events, and the j-th leaves out the fraction j / d of those who leave.
    """

    time: Integers
    fraction: Floats
    weight: Floats

    @classmethod
    def of(
        cls, times: EventTimes, weights: Floats, efron: bool, frequencies: bool
    ) -> "Denominators":
        """A frequency weight counts as so many tied events, and any other as one."""
        total = np.bincount(times.time_of_event, weights[times.events])
        tied = np.ceil(total) if frequencies else np.bincount(times.time_of_event)
        if efron and frequencies:
            cure = "Use ties='breslow', or weight_type='sampling' for survey weights."
            limits.refuse_beyond(tied.sum(), limits.TABLE_CELLS, "tied events", cure)
        counts = tied.astype(np.intp) if efron else np.ones(len(total), dtype=np.intp)
        time = np.arange(len(total)).repeat(counts)
        rank = np.arange(len(time)) - (counts.cumsum() - counts)[time]
        return cls(time, rank / counts[time], (total / counts)[time])

    def total(self, values: Floats | float) -> Floats:
        """For each time, the weighted sum over its factors."""
        return np.bincount(self.time, self.weight * values).astype(float, copy=False)


@dataclass(frozen=True)
class Partial:
    """The partial likelihood (chapter 13) at one value of the coefficients."""

    times: EventTimes
    factors: Denominators
    x: Floats
    weights: Floats
    coefficients: Floats

    @cached_property
    def index(self) -> Floats:
        return self.x @ self.coefficients

    @cached_property
    def risk(self) -> Floats:
        return np.exp(self.index)

    @cached_property
    def denominators(self) -> Floats:
        """The total risk in each factor's risk set."""
        at_risk, leaving = self._sums(np.ones((len(self.x), 1)))
        time = self.factors.time
        return at_risk[time, 0] - self.factors.fraction * leaving[time, 0]

    @cached_property
    def loglik(self) -> float:
        events = self.times.events
        own = self.weights[events] @ self.index[events]
        return float(own - self.factors.weight @ np.log(self.denominators))

    @cached_property
    def hazard(self) -> Floats:
        """The baseline's step at each time: with Breslow's ties, Breslow's estimator."""
        return self._over_denominators(1, 0)

    @cached_property
    def hazard_variance(self) -> Floats:
        """The variance of each step, if the coefficients were known."""
        return self._over_denominators(2, 0)

    @cached_property
    def hazard_slopes(self) -> Floats:
        """Minus the derivative of each step with respect to the coefficients."""
        return self._mean_covariates(2, 0)

    @cached_property
    def event_weights(self) -> Floats:
        """The weight of the events at each time."""
        return self.factors.total(1.0)

    def expected(self, scale: Floats | float = 1.0) -> Floats:
        """Each row's expected events, with each time's part multiplied by ``scale``."""
        spared = self._over_denominators(1, 1)
        return self.risk * self._faced(scale * self.hazard, scale * spared)

    def martingale(self, scale: Floats | float = 1.0) -> Floats:
        """Each row's events less those expected."""
        residuals = -self.expected(scale)
        residuals[self.times.events] += self._of_events(scale)
        return residuals

    def score(self, scale: Floats | float = 1.0) -> Floats:
        """The gradient; with ``scale``, that for the covariates times scale(t)."""
        return (self.weights * self.martingale(scale)) @ self.x

    def information(self, scale: Floats | float = 1.0) -> Floats:
        """The sum over events of the covariates' variance in the risk set, times scale."""
        amounts = self.weights * self.expected(scale)
        if (amounts >= 0).all():  # a matrix times itself takes half the time
            rooted = self.x * np.sqrt(amounts)[:, None]
            information = rooted.T @ rooted
        else:
            information = (self.x.T * amounts) @ self.x
        at_risk, leaving = self._covariate_sums
        for power, sums in enumerate((at_risk, -leaving)):
            means = self._mean_covariates(2, power)
            information -= (sums.T * scale) @ means
        return information

    def schoenfeld(self) -> Floats:
        """For each event, its covariates less their mean in the risk set."""
        means = self._mean_covariates(1, 0) / self.event_weights[:, None]
        return self.x[self.times.events] - means[self.times.time_of_event]

    def score_influence(self, scale: Floats | float = 1.0) -> Floats:
        """Each row's weight, times the derivative of the score with respect to it."""
        column = np.reshape(scale, (-1, 1))
        means = self._faced(
            column * self.hazard_slopes, column * self._mean_covariates(2, 1)
        )
        influence = self.risk[:, None] * means - self.expected(scale)[:, None] * self.x
        own = self._of_events(scale)[:, None] * self.schoenfeld()
        influence[self.times.events] += own
        return influence * self.weights[:, None]

    def hazard_influence(self, scales: Floats) -> Floats:
        """The same for sums of the steps, a column of ``scales`` each, at fixed risks."""
        whole, spared = (self._over_denominators(2, k)[:, None] for k in (0, 1))
        influence = -self.risk[:, None] * self._faced(scales * whole, scales * spared)
        own = scales * (self.hazard / self.event_weights)[:, None]
        influence[self.times.events] += own[self.times.time_of_event]
        return influence * self.weights[:, None]

    def _of_events(self, scale: Floats | float) -> Floats:
        return np.broadcast_to(scale, len(self.times))[self.times.time_of_event]

    def _faced(self, whole: Floats, spared: Floats) -> Floats:
        """Sum over each row's times at risk, less what its own event spares it."""
        totals = self.times.sum_while_at_risk(whole)
        totals[self.times.events] -= spared[self.times.time_of_event]
        return totals

    def _sums(self, values: Floats) -> tuple[Floats, Floats]:
        times, amounts = self.times, self.weights * self.risk
        return times.sum_at_risk(values, amounts), times.sum_of_events(values, amounts)

    @cached_property
    def _covariate_sums(self) -> tuple[Floats, Floats]:
        return self._sums(self.x)

    def _over_denominators(self, power: int, fractions: int) -> Floats:
        """For each time, the sum of fraction ** fractions / denominator ** power."""
        factors = self.factors
        return factors.total(factors.fraction**fractions / self.denominators**power)

    def _mean_covariates(self, power: int, fractions: int) -> Floats:
        """The same, with each term multiplied by its factor's total of risk times x."""
        at_risk, leaving = self._covariate_sums
        whole = self._over_denominators(power, fractions)[:, None]
        part = self._over_denominators(power, fractions + 1)[:, None]
        return whole * at_risk - part * leaving
