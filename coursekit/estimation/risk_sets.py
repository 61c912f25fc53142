"""Who is at risk at each event time, and the variances that follow from it."""

from dataclasses import dataclass

import numpy as np

from coursekit.errors import Floats, Integers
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
        counted = (records.exit > records.entry) & (records.row_weights() > 0)
        if not counted.all():
            records = records.take(np.flatnonzero(counted))
        times, step = np.unique(records.exit, return_inverse=True)
        width = n_causes + 1
        outcome = step * width + records.cause + 1
        ends = np.bincount(outcome, records.weights, len(times) * width).reshape(
            -1, width
        )
        leaving = ends.sum(axis=1, dtype=float)
        staying = _beyond(leaving)
        if records.entry.any():
            first = np.searchsorted(times, records.entry, side="right")
            staying -= _beyond(np.bincount(first, records.weights, len(times)))
            # Sums of weights leave rounding dust where nobody stays; counts do not.
            heads = np.bincount(step) - np.bincount(first, minlength=len(times))
            staying[_beyond(heads) == 0] = 0
        return cls(records, times, leaving + staying, ends[:, 1:].astype(float), step)

    def steps_by(self, times: Floats) -> Integers:
        """How many of the distinct times have passed by each of these."""
        return np.searchsorted(self.times, times, side="right")

    def at_risk_at(self, times: Floats) -> Floats:
        """The weight of the spells with entry < time <= exit."""
        weights = self.records.row_weights()

        def before(ends: Floats) -> Floats:
            order = np.argsort(ends)
            passed = np.searchsorted(ends[order], times)
            return np.append(0, weights[order].cumsum())[passed]

        return np.maximum(before(self.records.entry) - before(self.records.exit), 0)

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
            influence += expected[self.steps_by(records.entry)]
        totals = np.bincount(
            records.sampling_units(), influence * records.row_weights()
        )
        return float(totals @ totals)


def _beyond(amounts: np.ndarray) -> Floats:
    """For each position, the sum of the amounts after it."""
    return np.append(amounts[:0:-1].cumsum()[::-1], 0).astype(float)
