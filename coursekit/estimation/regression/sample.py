"""The data of a regression, arranged so that sums by person are quick."""

from dataclasses import dataclass, replace

import numpy as np

from coursekit.arrays import Floats, Integers, Mask
from coursekit.estimation.regression.forms import Form, Smooth


class Rows:
    """Some rows of the data, in order of person, each on (entry, exit]."""

    def __init__(
        self,
        design: Floats,
        entry: Floats,
        exit: Floats,
        person: Integers,
        n_people: int,
    ) -> None:
        self.design = np.ascontiguousarray(design)  # columns by rows; the last is all 1
        self.entry, self.exit, self.person, self.n_people = (
            entry,
            exit,
            person,
            n_people,
        )
        self.late = np.flatnonzero(entry > 0)
        self.firsts = np.flatnonzero(np.diff(person, prepend=-1))

    def with_index(self, coefficients: Floats) -> "Rows":
        """The same rows, with the covariates collapsed into one weighted sum."""
        design = np.vstack([coefficients @ self.design[:-1], self.design[-1]])
        return Rows(design, self.entry, self.exit, self.person, self.n_people)

    def by_person(self, values: Floats) -> Floats:
        """Sum along the last axis; zero for a person with no row here."""
        if len(self.firsts) < len(self.person):
            values = np.add.reduceat(values, self.firsts, axis=-1)
        if len(self.firsts) == self.n_people:
            return values
        spread = np.zeros((*values.shape[:-1], self.n_people))
        spread[..., self.person[self.firsts]] = values
        return spread

    def baseline_cumulative(self, form: Form, shape: Floats) -> Smooth:
        """The baseline's cumulative hazard between entry and exit."""
        upper, late = form.cumulative(shape, self.exit), self.late
        if not len(late):
            return upper
        lower = form.cumulative(shape, self.entry[late])
        value, gradient = upper.value.copy(), upper.gradient.copy()
        value[late] -= lower.value
        gradient[:, late] -= lower.gradient
        return Smooth(
            value, gradient, lambda w: upper.curvature(w) - lower.curvature(w[late])
        )


@dataclass(frozen=True)
class Sample:
    """All that the likelihood needs to know of the spells."""

    at_risk: Rows
    events: Rows
    before_entry: Rows | None  # from duration 0 to each late entrant's first entry
    weights: Floats  # of each person

    @classmethod
    def of(
        cls,
        design: Floats,
        entry: Floats,
        exit: Floats,
        event: Mask,
        can_happen: Mask,
        person: Integers,
        weights: Floats,
    ) -> "Sample":
        """Arrange rows that are sorted by person, and by entry within a person."""

        def rows(chosen: Mask, start: Floats, end: Floats) -> Rows:
            columns = design if chosen.all() else design[:, chosen]
            return Rows(
                columns, start[chosen], end[chosen], person[chosen], len(weights)
            )

        late = (np.diff(person, prepend=-1) > 0) & (entry > 0) & can_happen
        before = rows(late, 0 * entry, entry) if late.any() else None
        return cls(
            rows(can_happen, entry, exit), rows(event, entry, exit), before, weights
        )

    @property
    def n_covariates(self) -> int:
        return len(self.at_risk.design) - 1

    def with_index(self, coefficients: Floats) -> "Sample":
        """The same sample, with the covariates collapsed into one weighted sum."""
        return replace(
            self,
            at_risk=self.at_risk.with_index(coefficients),
            events=self.events.with_index(coefficients),
            before_entry=self.before_entry
            and self.before_entry.with_index(coefficients),
        )
