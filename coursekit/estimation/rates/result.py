"""A fitted log-linear model of rates."""

import itertools
import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from coursekit import limits
from coursekit.arrays import Floats
from coursekit.errors import DataError
from coursekit.estimation.design import INTERCEPT, Design, Rows, as_rows
from coursekit.estimation.fit import Fit, exponentiated, with_notes
from coursekit.estimation.rates.support import Support
from coursekit.hazards.base import Seed
from coursekit.results import normal_quantile


@dataclass(frozen=True)
class Solution:
    """One maximiser of the likelihood on its support, from which all else follows."""

    support: Support
    coefficients: Floats
    root: Floats  # the covariance of the coefficients is root @ root.T

    def combinations(self, rows: Floats) -> tuple[Floats, Floats]:
        """Estimates of linear combinations of the parameters, and their ``root``."""
        fates = self.support.limits(rows)
        root = np.where((fates == 0)[:, None], rows @ self.root, np.nan)
        return rows @ self.coefficients + fates, root


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class RateFit(Fit):
    """What :func:`fit_rates` returns: a :class:`Fit` of log rates.

    A parameter is infinite if the maximum lies that way, and missing if the data
    cannot identify it.

    Attributes
    ----------
    formula : str
        The model.
    deviance : float
        Twice the log-likelihood lost against a free rate for each row.
    df_resid : int
        The rows with a positive fitted value, less the design's rank on them.
    expected : pandas.Series
        The fitted number of events in each row.
    history : pandas.Series
        The deviance after each iteration.
    """

    formula: str
    deviance: float
    df_resid: int
    expected: pd.Series
    history: pd.Series
    _table: pd.DataFrame
    _events: str
    _exposure: str
    _design: Design
    _solution: Solution

    def summary(self, level: float = 0.95) -> pd.DataFrame:
        """One row a parameter, with a ``note`` column if any is not finite."""
        return with_notes(super().summary(level))

    def relative_risks(self, level: float = 0.95) -> pd.DataFrame:
        """Each term's ``relative_risk``, with ``lower`` and ``upper`` limits."""
        return exponentiated(self.summary(level).drop(INTERCEPT, errors="ignore"))

    def predict(self, frame: Rows | None = None, level: float = 0.95) -> pd.DataFrame:
        """The ``rate``, ``se``, ``lower`` and ``upper`` for each row of covariates.

        The default is the table that was fitted. A rate that the data cannot
        identify, such as that of an interval with no exposure, is missing.
        """
        rows = self._table if frame is None else as_rows(frame)
        return self._exponentials(self._design.matrix(rows), "rate", rows.index, level)

    def rate_ratio(
        self, frame: Rows, relative_to: Rows, level: float = 0.95
    ) -> pd.DataFrame:
        """Each row's rate over that of the matching (or only) row of ``relative_to``.

        This gives the relative risks of a model with interactions, such as a
        cohort's effect on each cause, with ``se``, ``lower`` and ``upper``.
        """
        frame, relative_to = as_rows(frame), as_rows(relative_to)
        if len(relative_to) not in (1, len(frame)):
            raise DataError(
                f"relative_to needs 1 row or {len(frame)}, not {len(relative_to)}."
            )
        rows = self._design.matrix(frame) - self._design.matrix(relative_to)
        return self._exponentials(rows, "relative_risk", frame.index, level)

    def sum_to_zero(self) -> pd.DataFrame:
        """The parameters as LOGLIN reports them, with ``estimate`` and ``se``.

        They are a grand mean of the log rate, and effects that sum to zero over
        the levels of each factor. Every term must be categorical.
        """
        design = self._design
        if not design.all_categorical:
            raise DataError(
                "Sum-to-zero parameters need a formula of categorical terms."
            )
        levels = {name: design.sorted_levels[name] for name in design.variables}
        shape = [len(values) for values in levels.values()]
        cure = "Convert a model with fewer factors."
        entries = math.prod(shape) * len(design.names)
        limits.refuse_beyond(entries, limits.DESIGN_ENTRIES, "design entries", cure)
        grid = pd.DataFrame(itertools.product(*levels.values()), columns=list(levels))
        cube = design.matrix(grid).reshape(*shape, -1)
        labels, contrasts = [], []
        for term in _with_margins(design):
            axes = [design.variables.index(name) for name in term]
            effect = cube.mean(axis=tuple(set(range(len(shape))) - set(axes)))
            for axis in range(len(axes)):
                effect = effect - effect.mean(axis=axis, keepdims=True)
            contrasts.append(effect.reshape(-1, cube.shape[-1]))
            for cell in itertools.product(*(levels[name] for name in term)):
                parts = [
                    f"{name}[{level}]" for name, level in zip(term, cell, strict=True)
                ]
                labels.append(":".join(parts) or "Grand mean")
        estimate, root = self._solution.combinations(np.vstack(contrasts))
        se = np.linalg.norm(root, axis=1)
        return pd.DataFrame({"estimate": estimate, "se": se}, index=labels)

    def simulate(self, *, seed: Seed) -> pd.DataFrame:
        """The table again, with Poisson events drawn from the fit on the same exposure."""
        table = self._table.copy()
        table[self._events] = np.random.default_rng(seed).poisson(self.expected)
        return table

    def _exponentials(
        self, rows: Floats, name: str, index: pd.Index, level: float
    ) -> pd.DataFrame:
        logs, root = self._solution.combinations(rows)
        se = np.linalg.norm(root, axis=1)
        value, margin = np.exp(logs), normal_quantile(level) * se
        with np.errstate(over="ignore"):
            bounds = {"lower": np.exp(logs - margin), "upper": np.exp(logs + margin)}
        return pd.DataFrame({name: value, "se": value * se, **bounds}, index=index)

    def _factor_levels(self) -> dict[str, list[Any]]:
        return self._design.levels

    def _combinations(self, rows: Floats) -> tuple[Floats, Floats]:
        return self._solution.combinations(rows)

    def _headline(self) -> str:
        return (
            f"{self.formula}: deviance {self.deviance:.2f} on {self.df_resid} "
            f"degrees of freedom, log-likelihood {self.loglik:.3f}"
        )


def _with_margins(design: Design) -> list[tuple[str, ...]]:
    """The model's terms and all the lower-order terms that they contain."""
    terms: dict[tuple[str, ...], None] = {}
    for size in range(len(design.variables) + 1):
        for term in design.terms:
            ordered = sorted(term, key=design.variables.index)
            terms.update(dict.fromkeys(itertools.combinations(ordered, size)))
    return list(terms)
