"""Who is at risk at each event time, and the variances that follow from it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from coursekit.arrays import Floats, Integers
from coursekit.histories import ties
from coursekit.histories.records import CENSORED, Records


@dataclass(frozen=True)
class RiskSets:
    """Counts at each distinct time at which a spell ends."""

    records: Records
    times: Floats
    at_risk: Floats
    events: Floats  # times by causes
    exit_step: Integers  # for each spell, the position of its exit in ``times``

    @classmethod
    def of(cls, records: Records, n_causes: int) -> "RiskSets":
        """Count the spells, leaving aside those with no length or no weight."""
        counted = records.counted()
        if not counted.all():
            records = records.take(np.flatnonzero(counted))
        step, times = ties.distinct(records.exit)
        outcome = step * (n_causes + 1)
        outcome += records.cause + 1
        counts = np.bincount(outcome, records.weights, len(times) * (n_causes + 1))
        ends = counts.reshape(len(times), -1).astype(float)
        leaving = ends.sum(axis=1)
        staying = _beyond(leaving)
        if records.entry.any():
            first = entry_steps(times, records.entry, step)
            staying -= _beyond(np.bincount(first, records.weights, len(times)))
            # Sums of weights leave rounding dust where nobody stays; counts do not.
            heads = np.bincount(step) - np.bincount(first, minlength=len(times))
            staying[_beyond(heads) == 0] = 0
        return cls(records, times, leaving + staying, ends[:, 1:], step)

    def steps_by(self, times: Floats) -> Integers:
        """How many of the distinct times have passed by each of these."""
        return np.searchsorted(self.times, ties.above(times), side="right")

    def at_risk_at(self, times: Floats) -> Floats:
        """The weight of the spells with entry < time <= exit."""
        following = np.searchsorted(ties.above(self.times), times)
        at_risk = np.append(self.at_risk, 0)[following] * (times > 0)
        if self.records.entry.any():
            # Take away those who enter between the time and the next exit.
            late = np.flatnonzero(self.records.entry)
            late = late[np.argsort(self.records.entry[late])]
            entered = np.append(0, self.records.row_weights()[late].cumsum())
            then = np.append(self.times, np.inf)[following]
            entries = ties.above(self.records.entry[late])
            low, high = np.searchsorted(entries, [np.minimum(times, then), then])
            at_risk -= entered[high] - entered[low]
        return np.maximum(at_risk, 0)

    def plain_variance(self, slopes: Floats) -> float:
        """The delta-method variance, with multinomial events at each time.

        ``slopes`` is as for :meth:`robust_variance`.
        """
        steps = self.events / self.at_risk[:, None]
        spread = (slopes**2 * steps).sum(axis=1) - (slopes * steps).sum(axis=1) ** 2
        return float((spread / self.at_risk).sum())

    def robust_variance(self, slopes: Floats) -> float:
        """The infinitesimal-jackknife variance of a function of the hazard steps.

        ``slopes`` holds its derivative with respect to each cause's step, events
        over number at risk, at each time. A spell moves a step by its own event, if
        any, less its share of the expected events.
        """
        records = self.records
        per_event = slopes / self.at_risk[:, None]
        expected = np.append(
            0, ((per_event * self.events).sum(1) / self.at_risk).cumsum()
        )
        own = per_event[self.exit_step, records.cause] * (records.cause != CENSORED)
        influence = own - expected[self.exit_step + 1]
        if records.entry.any():
            influence += expected[self._entry_step]
        influence *= records.row_weights()
        return float(np.square(records.sampling().deviations(influence[:, None])).sum())

    @cached_property
    def _entry_step(self) -> Integers:
        return entry_steps(self.times, self.records.entry, self.exit_step)


def entry_steps(times: Floats, entry: Floats, exit_step: Integers) -> Integers:
    """For each spell, the position of the first of the times at which it is at risk."""
    # A long run of tied exits can reach back past an entry; the spell still counts.
    return np.minimum(np.searchsorted(times, ties.above(entry), "right"), exit_step)


def _beyond(amounts: np.ndarray) -> Floats:
    """For each position, the sum of the amounts after it."""
    return np.append(amounts[:0:-1].cumsum()[::-1], 0).astype(float)
