"""A fitted hazard regression."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import expit, logit, logsumexp, softmax

from coursekit import limits
from coursekit.arguments import as_times, time_index
from coursekit.arrays import Floats
from coursekit.errors import DataError
from coursekit.estimation.design import Rows, as_rows
from coursekit.estimation.fit import Fit, exponentiated
from coursekit.estimation.regression.forms import VANISHED, StepForm
from coursekit.estimation.regression.report import Report
from coursekit.hazards.base import Hazard, Seed
from coursekit.hazards.mixtures import GammaMixture, Mixture
from coursekit.hazards.piecewise import as_hazard
from coursekit.results import normal_quantile


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class HazardFit(Fit):
    """What :func:`fit_hazard` returns: a :class:`Fit` with predictions.

    Attributes
    ----------
    formula : str
        The covariates.
    optima : pandas.DataFrame
        Every optimum found: its number of ``points``, its ``loglik``, how many
        ``starts`` reached it, and whether they ``converged``.
    """

    formula: str
    optima: pd.DataFrame
    _title: str
    _frailty: Any
    _report: Report
    _root: Floats  # of the covariance of the search's parameters
    _posterior: pd.DataFrame

    def summary(self, level: float = 0.95) -> pd.DataFrame:
        """One row a parameter. Limits keep shapes positive and shares within (0, 1)."""
        table = super().summary(level)
        value, margin = table["estimate"], normal_quantile(level) * table["se"]
        positive = table.index.isin(self._positive()) & (value > 0)
        share = positive & table.index.str.match("share")
        with np.errstate(all="ignore"):
            for side, sign in (("lower", -1), ("upper", 1)):
                logs = sign * margin / value
                table.loc[positive, side] = value * np.exp(logs)
                table.loc[share, side] = expit(
                    logit(value[share]) + (logs / (1 - value))[share]
                )
        return table

    def relative_risks(self, level: float = 0.95) -> pd.DataFrame:
        """Each covariate's ``relative_risk`` at equal frailty, with limits."""
        return exponentiated(
            self.summary(level).loc[self._report.covariates.design.names[1:]]
        )

    def posterior(self) -> pd.DataFrame:
        """For each person, each group's probability given their history.

        Under gamma frailty there is one column, the expected ``frailty``.
        """
        return self._posterior.copy()

    def hazard_for(self, covariates: Rows | None = None) -> Hazard:
        """The fitted hazard of a population with these covariates.

        With frailty it is a :class:`Mixture`, whose ``groups`` and ``shares`` are the
        mass points, or a :class:`GammaMixture`.
        """
        frame = as_rows(covariates)
        if len(frame) != 1:
            raise DataError(f"Give one row of covariates, not {len(frame)}.")
        index = self._index(frame)[0][0]
        layout, theta = self._report.layout, self._report.theta
        if not index < np.inf:
            raise DataError("The data do not identify the hazard for these covariates.")
        groups = self._groups(theta, index)
        if layout.gamma:
            return GammaMixture(
                groups[0], float(np.exp(theta[-1])) * (theta[-1] > VANISHED)
            )
        return Mixture(groups, layout.shares(theta)) if layout.points > 1 else groups[0]

    def predict(
        self,
        frame: Rows | None = None,
        *,
        times: ArrayLike,
        level: float = 0.95,
    ) -> pd.DataFrame:
        """The population's survival and hazard, for each row of covariates and time.

        Returns
        -------
        pandas.DataFrame
            Indexed by row and time: ``survival`` with its ``se``, ``lower`` and
            ``upper``, then ``hazard``. Values that rest on an interval with no
            exposure are missing.
        """
        table, t = as_rows(frame), time_index(times).to_numpy()
        size, cure = len(table) * len(t), "Use fewer times."
        limits.refuse_beyond(size, limits.TABLE_CELLS, "predictions", cure)
        index, coordinates = self._index(table)
        unknown, rate_unknown = self._unobserved(t)
        known = np.where(rate_unknown, 0, t)
        with np.errstate(all="ignore"):
            total, hazard = self._population(self._report.theta, index, known)
            se = self._cumulative_se(index, coordinates, known)
            factor = np.exp(normal_quantile(level) * np.where(total > 0, se / total, 0))
        se[np.isinf(index)] = factor[np.isinf(index)] = np.nan
        total[:, unknown] = hazard[:, rate_unknown] = np.nan
        columns = {
            "survival": np.exp(-total),
            "se": np.exp(-total) * se,
            "lower": np.exp(-total * factor),
            "upper": np.exp(-total / factor),
            "hazard": hazard,
        }
        rows = pd.MultiIndex.from_product(
            [table.index.to_flat_index(), t], names=[table.index.name, "time"]
        )
        return pd.DataFrame(
            {name: values.ravel() for name, values in columns.items()}, index=rows
        )

    def simulate(
        self, frame: pd.DataFrame, *, horizon: ArrayLike, seed: Seed
    ) -> pd.DataFrame:
        """Draw a ``duration`` and an ``event`` (0 or 1) for each row of covariates.

        Each starts at duration zero, and is censored at its ``horizon``.
        """
        ends = as_times(horizon, "horizon")
        if ends.shape not in ((), (len(frame),)) or not np.isfinite(ends).all():
            raise DataError(
                f"horizon must be one finite time, or {len(frame)} of them."
            )
        layout, theta = self._report.layout, self._report.theta
        rng, risk = np.random.default_rng(seed), np.exp(self._index(frame)[0])
        if np.isnan(risk).any() or self._unobserved(np.array([ends.max()]))[0].any():
            raise DataError(
                "The data do not identify the hazard for all these rows and times."
            )
        if layout.gamma:
            risk *= rng.gamma(np.exp(-theta[-1]), np.exp(theta[-1]), len(frame))
        with np.errstate(divide="ignore", over="ignore"):
            amounts = rng.exponential(size=len(frame)) / risk
        group = rng.choice(layout.points, len(frame), p=layout.shares(theta))
        waits = np.choose(
            group, [g.inverse_cumulative(amounts) for g in self._groups(theta, 0.0)]
        )
        columns = {
            "duration": np.minimum(waits, ends),
            "event": (waits <= ends).astype(int),
        }
        return pd.DataFrame(columns, index=frame.index)

    def _index(self, frame: pd.DataFrame) -> tuple[Floats, Floats]:
        """Each row's log relative risk against the sample's centre, and its coordinates."""
        report = self._report
        matrix = report.covariates.design.matrix(frame)
        coordinates = report.covariates.coordinates(matrix)[:-1]
        index = report.theta[report.layout.coefficients] @ coordinates
        return index + report.covariates.support.limits(matrix), coordinates

    def _groups(self, theta: Floats, index: float) -> list[Hazard]:
        layout = self._report.layout
        return [
            as_hazard(0)
            if number in self._report.at_zero_risk or index == -np.inf
            else form.hazard(
                theta[layout.levels[number]] + index, theta[layout.shapes[number]]
            )
            for number, form in enumerate(layout.forms)
        ]

    def _population(
        self, theta: Floats, index: Floats, times: Floats
    ) -> tuple[Floats, Floats]:
        """The cumulative hazard and the hazard, rows by times."""
        layout, groups = self._report.layout, self._groups(theta, 0.0)
        totals = np.array(
            [np.outer(np.exp(index), g.cumulative(times)) for g in groups]
        )
        hazards = np.array([np.outer(np.exp(index), g.hazard(times)) for g in groups])
        if layout.gamma:
            scaled = np.exp(theta[-1]) * totals[0]
            return np.log1p(scaled) / np.exp(theta[-1]), hazards[0] / (1 + scaled)
        logs = np.log(layout.shares(theta))[:, None, None] - totals
        return np.maximum(-logsumexp(logs, axis=0), 0), (
            softmax(logs, axis=0) * hazards
        ).sum(axis=0)

    def _cumulative_se(
        self, index: Floats, coordinates: Floats, times: Floats
    ) -> Floats:
        """By the delta method. The coefficients act through the index alone."""
        theta, k, step = self._report.theta, len(coordinates), 1e-5

        def slope(nudge: Floats, shift: float) -> Floats:
            up = self._population(theta + nudge, index + shift, times)[0]
            down = self._population(theta - nudge, index - shift, times)[0]
            return (up - down) / (2 * step)

        by_index = slope(0 * theta, step)
        by_rest = np.array([slope(nudge, 0) for nudge in step * np.eye(len(theta))[k:]])
        index_roots, se = coordinates.T @ self._root[:k], np.empty(by_index.shape)
        for j in range(len(times)):
            roots = (
                by_index[:, j, None] * index_roots + by_rest[:, :, j].T @ self._root[k:]
            )
            se[:, j] = np.linalg.norm(roots, axis=1)
        return se

    def _unobserved(self, times: Floats) -> tuple[Any, Any]:
        """Which times come after, and which lie in, a step that nobody was seen on."""
        after, inside = (
            np.zeros(len(times), dtype=bool),
            np.zeros(len(times), dtype=bool),
        )
        for form in self._report.layout.forms:
            if isinstance(form, StepForm):
                blind = np.append(~form.exposed, True)
                step = np.searchsorted(form.breaks[1:], times)
                inside |= blind[step]
                after |= blind.cumsum()[step] > 0
        return after, inside

    def _headline(self) -> str:
        return f"{self._title}. {super()._headline()}"

    def _positive(self) -> pd.Index:
        own = self.params.index.difference(self._report.covariates.design.names)
        return own[own.str.match("shape|rate|variance|share")]

    def _check_testable_against(self, larger: Fit) -> None:
        if isinstance(larger, HazardFit) and larger._frailty != self._frailty:
            raise DataError(
                "The gain in likelihood from frailty or a further mass point is not "
                "chi-square distributed. Use a parametric bootstrap, with fit.simulate."
            )
