"""The vector of parameters that the search moves."""

from collections.abc import Sequence

import numpy as np

from coursekit.arrays import Floats, Integers
from coursekit.estimation.regression.forms import Form


class Layout:
    """Where each parameter sits: coefficients, levels, shapes, then the mixing."""

    def __init__(
        self, n_covariates: int, forms: Sequence[Form], points: int, gamma: bool = False
    ) -> None:
        self.points, self.gamma, self.own_shapes = points, gamma, len(forms) > 1
        self.forms = list(forms) if self.own_shapes else list(forms) * points
        sizes = [
            n_covariates,
            points,
            *(len(f.start) for f in forms),
            points - 1 + gamma,
        ]
        self.size = sum(sizes)
        parts = np.split(np.arange(self.size), np.cumsum(sizes)[:-1])
        # The mixing is the log odds of each group against the last, or the log variance.
        self.coefficients, self.levels, *shapes, self.mixing = parts
        self.shapes = shapes if self.own_shapes else shapes * points

    def group(self, number: int) -> Integers:
        """The positions of the parameters of one group's hazard."""
        level = self.levels[number : number + 1]
        return np.concatenate([self.coefficients, level, self.shapes[number]])

    def log_odds(self, theta: Floats) -> Floats:
        """Each group's log odds against the last."""
        return np.zeros(1) if self.gamma else np.append(theta[self.mixing], 0)

    def shares(self, theta: Floats) -> Floats:
        odds = np.exp(self.log_odds(theta) - self.log_odds(theta).real.max())
        return odds / odds.sum()
