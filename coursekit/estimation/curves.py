"""Kaplan-Meier, Nelson-Aalen and Aalen-Johansen estimators."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from coursekit.arguments import time_index
from coursekit.arrays import Floats, Integers
from coursekit.errors import DataError, warn_about
from coursekit.estimation.risk_sets import RiskSets
from coursekit.histories.spells import Spells, view_of
from coursekit.results import Result, normal_quantile


@dataclass(frozen=True, repr=False, eq=False)
class Curve(Result):
    """An estimated step function, with pointwise confidence intervals.

    Attributes
    ----------
    quantity : str
        ``"survival"``, ``"cumulative_hazard"`` or ``"incidence"``.
    level : float
        The confidence level.
    """

    quantity: str
    level: float
    _sets: RiskSets
    _values: Floats  # before the first time, and then after each
    _variance: Callable[[Integers], Floats]
    _known_until: float

    def at(self, times: ArrayLike) -> pd.DataFrame:
        """One row a time: the estimate, ``se``, ``lower``, ``upper`` and ``at_risk``.

        After the longest observed duration the data say nothing, and the estimate
        is missing, unless survival has already reached zero.
        """
        index = time_index(times)
        steps = self._sets.steps_by(index.to_numpy())
        value, se = self._values[steps], np.sqrt(np.maximum(self._variance(steps), 0))
        lower, upper = _bounds(self.quantity, value, normal_quantile(self.level) * se)
        columns = {self.quantity: value, "se": se, "lower": lower, "upper": upper}
        table = pd.DataFrame(columns, index=index)
        table[index > self._known_until] = np.nan
        return table.assign(at_risk=self._sets.at_risk_at(index.to_numpy()))

    def to_frame(self) -> pd.DataFrame:
        """The whole curve: time 0, each step, and the last observed duration."""
        steps = self._sets.times[np.diff(self._values) != 0]
        return self.at(np.unique([0, *steps, self._sets.times[-1]]))

    def _describe(self) -> tuple[list[str], pd.DataFrame]:
        title = (
            f"Estimated {self.quantity.replace('_', ' ')}, {self.level:.0%} intervals"
        )
        return [title], self.at(_sample_times(self._sets))


@dataclass(frozen=True, repr=False, eq=False)
class Incidence(Result):
    """The probability of each way of leaving, when causes compete."""

    _curves: dict[Any, Curve]
    _survival: Curve

    def at(self, times: ArrayLike) -> pd.DataFrame:
        """One row a time: a column for each cause, and ``survival``. Rows sum to 1."""
        index = time_index(times)
        steps = self._survival._sets.steps_by(index.to_numpy())
        curves = {**self._curves, "survival": self._survival}
        table = pd.DataFrame(
            {k: c._values[steps] for k, c in curves.items()}, index=index
        )
        table[index > self._survival._known_until] = np.nan
        return table

    def curve(self, cause: Any) -> Curve:
        """One cause's incidence, with standard errors and confidence intervals."""
        if cause not in self._curves:
            raise DataError(
                f"There is no cause {cause!r}. The causes are {list(self._curves)}."
            )
        return self._curves[cause]

    def to_frame(self) -> pd.DataFrame:
        """All the curves, at time 0 and at every observed duration."""
        return self.at(np.append(0, self._survival._sets.times))

    def _describe(self) -> tuple[list[str], pd.DataFrame]:
        title = "Estimated incidence of each cause; .curve(cause) has the intervals"
        return [title], self.at(_sample_times(self._survival._sets))


def kaplan_meier(spells: Spells, *, cause: Any = None, level: float = 0.95) -> Curve:
    r"""The probability of no event yet: :math:`\prod_{t_j \le t} (1 - d_j / n_j)`.

    The variance is Greenwood's, or robust if the spells ask for that. Intervals are
    symmetric in :math:`\log(-\log S)`.

    Parameters
    ----------
    spells
        The histories. Any cause counts as the event.
    cause
        Count this cause only, and treat the others as censoring. One minus that
        curve is not the probability of the cause: see :func:`aalen_johansen`.
    level
        The confidence level.
    """
    sets, counted = _risk_sets(spells, cause, level)
    return _survival_curve(sets, counted, spells.robust, level)


def nelson_aalen(spells: Spells, *, cause: Any = None, level: float = 0.95) -> Curve:
    r"""The cumulative hazard: :math:`\sum_{t_j \le t} d_j / n_j`.

    The variance is :math:`\sum d_j / n_j^2`, or robust if the spells ask for that.
    Intervals are symmetric in the logarithm. The arguments are those of
    :func:`kaplan_meier`.
    """
    sets, counted = _risk_sets(spells, cause, level)
    step = sets.events @ counted / sets.at_risk
    variance: Callable[[Integers], Floats] = _running(step / sets.at_risk).take
    if spells.robust:
        variance = partial(_robust, sets, partial(_hazard_slopes, counted))
    return Curve(
        "cumulative_hazard", level, sets, _running(step), variance, sets.times[-1]
    )


def aalen_johansen(spells: Spells, *, level: float = 0.95) -> Incidence:
    r"""The probability of each cause: :math:`\sum_{t_j \le t} S(t_j-)\, d_{kj} / n_j`.

    Tied events of different causes share one risk set. The variance comes from the
    delta method, or is robust if the spells ask for that. Intervals are symmetric
    in :math:`\log(-\log(1 - F))`.
    """
    sets, every_cause = _risk_sets(spells, None, level)
    if "survival" in spells.causes:
        raise DataError("A cause may not be called 'survival'. Recode it first.")
    survival = _survival_curve(sets, every_cause, spells.robust, level)
    before = survival._values[:-1]
    events, at_risk = sets.events.sum(axis=1), sets.at_risk
    greenwood = _greenwood_steps(events, at_risk)
    curves = {}
    for number, cause in enumerate(spells.causes):
        step = sets.events[:, number] / at_risk
        incidence = np.minimum(_running(before * step), 1)
        variance: Callable[[Integers], Floats]
        if spells.robust:
            slopes = partial(_incidence_slopes, sets, number, before, incidence)
            variance = partial(_robust, sets, slopes)
        else:
            variance = _incidence_variance(
                incidence, before, step, at_risk, greenwood
            ).take
        curves[cause] = Curve(
            "incidence", level, sets, incidence, variance, survival._known_until
        )
    return Incidence(curves, survival)


def _risk_sets(spells: Spells, cause: Any, level: float) -> tuple[RiskSets, Floats]:
    """The risk sets, and 1 for each cause that counts as the event."""
    normal_quantile(level)
    data = view_of(spells)
    counted = np.ones(len(data.causes))
    if cause is not None:
        counted = np.eye(len(counted))[data.cause_number(cause)]
    return RiskSets.of(data.records, len(counted)), counted


def _survival_curve(
    sets: RiskSets, counted: Floats, robust: bool, level: float
) -> Curve:
    events = sets.events @ counted
    survival = np.append(1, np.cumprod(np.maximum(1 - events / sets.at_risk, 0)))
    greenwood = survival**2 * _running(_greenwood_steps(events, sets.at_risk))
    variance: Callable[[Integers], Floats] = greenwood.take
    if robust:
        variance = partial(
            _robust, sets, partial(_survival_slopes, sets, counted, survival)
        )
    if (survival[:-1] == 0).any():
        warn_about(
            f"Survival reaches zero at {sets.times[survival[1:] == 0][0]:g}, before the late "
            "entrants arrive. Start the curve later, with spells.restrict(start)."
        )
    known_until = sets.times[-1] if survival[-1] > 0 else np.inf
    return Curve("survival", level, sets, survival, variance, known_until)


def _incidence_variance(
    incidence: Floats, before: Floats, step: Floats, at_risk: Floats, greenwood: Floats
) -> Floats:
    # Sums over j of (F(t) - F(t_j)) and its square, multiplied out so that running
    # totals give every t at once.
    then, cross = incidence[1:], before * step / at_risk
    return (
        incidence**2 * _running(greenwood)
        - 2 * incidence * _running(then * greenwood + cross)
        + _running(then**2 * greenwood + 2 * then * cross + before * (1 - step) * cross)
    )


def _robust(sets: RiskSets, slopes: Callable[[int], Floats], steps: Integers) -> Floats:
    distinct, position = np.unique(steps, return_inverse=True)
    passed = np.arange(len(sets.times))[:, None]
    variances = [sets.robust_variance(slopes(n) * (passed < n)) for n in distinct]
    return np.array(variances)[position]


def _hazard_slopes(counted: Floats, step: int) -> Floats:
    return counted


def _survival_slopes(
    sets: RiskSets, counted: Floats, survival: Floats, step: int
) -> Floats:
    inverse = _inverse_staying(sets.events @ counted, sets.at_risk)
    return -survival[step] * np.outer(inverse, counted)


def _incidence_slopes(
    sets: RiskSets, number: int, before: Floats, incidence: Floats, step: int
) -> Floats:
    inverse = _inverse_staying(sets.events.sum(axis=1), sets.at_risk)
    later = (incidence[step] - incidence[1:]) * inverse
    return np.outer(before, np.eye(sets.events.shape[1])[number]) - later[:, None]


def _inverse_staying(events: Floats, at_risk: Floats) -> Floats:
    """n / (n - d); zero where all leave, since nothing after that can vary."""
    return np.divide(
        at_risk, at_risk - events, out=np.zeros(len(events)), where=at_risk > events
    )


def _greenwood_steps(events: Floats, at_risk: Floats) -> Floats:
    return events * _inverse_staying(events, at_risk) / at_risk**2


def _running(steps: Floats) -> Floats:
    return np.append(0, steps.cumsum())


def _bounds(quantity: str, value: Floats, margin: Floats) -> tuple[Floats, Floats]:
    if quantity == "incidence":
        lower, upper = _bounds("survival", 1 - value, margin)
        return 1 - upper, 1 - lower
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        if quantity == "survival":
            power = np.exp(-margin / (value * np.log(value)))
            power = np.where((value > 0) & (value < 1), power, 1)
            return value**power, value ** (1 / power)
        factor = np.where(value > 0, np.exp(margin / value), 1)
    return value / factor, value * factor


def _sample_times(sets: RiskSets) -> Floats:
    return np.unique(np.quantile(sets.times, [0, 0.25, 0.5, 0.75, 1], method="lower"))
