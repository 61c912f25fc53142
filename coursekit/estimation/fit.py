"""What every maximum-likelihood fit offers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from coursekit.arrays import Floats, Integers
from coursekit.errors import DataError, listed
from coursekit.estimation.formulas import plain_name
from coursekit.histories.sampling import Sampling
from coursekit.results import Result, normal_quantile


@dataclass(frozen=True, repr=False)
class ChiSquareTest(Result):
    """A test statistic, its degrees of freedom, and any ``notes`` on its use."""

    statistic: float
    df: int
    notes: tuple[str, ...] = ()

    @property
    def p_value(self) -> float:
        """The chi-square probability of a statistic at least this large."""
        return float(chdtrc(self.df, self.statistic)) if self.df > 0 else float("nan")

    def _describe(self) -> tuple[list[str], None]:
        degrees = "degree" if self.df == 1 else "degrees"
        line = f"Chi-square {self.statistic:.3f} on {self.df} {degrees} of freedom"
        p_value = "p < 0.0001" if self.p_value < 1e-4 else f"p = {self.p_value:.3g}"
        return [f"{line}, {p_value}", *self.notes], None


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Fit(Result):
    """A fitted model.

    Attributes
    ----------
    params : pandas.Series
        The estimates.
    cov : pandas.DataFrame
        Their covariance matrix; missing for an estimate on the boundary.
    loglik : float
        The maximised log-likelihood.
    n_params : int
        The number of free parameters.
    converged : bool
        Whether the search reached a maximum.
    on_boundary : bool
        Whether the maximum lies on the edge of the parameter space.
    robust : bool
        Whether ``cov`` is of the sandwich kind, for sampling weights or clusters.
    notes : tuple of str
        Anything that should be known before the fit is reported.
    """

    params: pd.Series
    cov: pd.DataFrame
    loglik: float
    n_params: int
    converged: bool = True
    on_boundary: bool = False
    robust: bool = False
    notes: tuple[str, ...] = ()
    # Totals that are equal for fits to the same data, such as events and exposure.
    _data_totals: tuple[float, ...] = ()

    @property
    def se(self) -> pd.Series:
        """The standard errors."""
        return pd.Series(np.sqrt(np.diag(self.cov)), index=self.params.index, name="se")

    @property
    def aic(self) -> float:
        """Akaike's information criterion. Smaller is better. Missing if ``robust``."""
        return float("nan") if self.robust else 2 * self.n_params - 2 * self.loglik

    def summary(self, level: float = 0.95) -> pd.DataFrame:
        """One row a parameter: ``estimate``, ``se``, ``lower`` and ``upper``."""
        estimate, se = self.params, self.se
        margin = normal_quantile(level) * se
        bounds = {"lower": estimate - margin, "upper": estimate + margin}
        return pd.DataFrame({"estimate": estimate, "se": se, **bounds})

    def wald_test(self, names: str | Sequence[str]) -> ChiSquareTest:
        """Test that the named parameters are all zero, using ``cov``.

        A factor's name, such as ``"cohort"``, stands for all its levels.
        """
        index, chosen = self.params.index, []
        terms = [_factors(label) for label in index]
        for name in [names] if isinstance(names, str) else names:
            of_term = "[" not in name and [term == _factors(name) for term in terms]
            matching = index[(index == name) | of_term]
            if matching.empty:
                raise DataError(
                    f"There is no parameter {name!r}. There are {listed(index, 30)}."
                )
            chosen += [label for label in matching if label not in chosen]
        if not chosen or self._positive().isin(chosen).any():
            raise DataError(
                "Name coefficients that could be zero. For a shape, a rate or a share, "
                "read its interval in summary()."
            )
        estimates, cov = self.params[chosen], self.cov.loc[chosen, chosen]
        if not np.isfinite(cov).all(axis=None):
            raise DataError("A parameter with no standard error cannot be Wald-tested.")
        return ChiSquareTest(
            float(estimates @ np.linalg.solve(cov, estimates)), len(chosen)
        )

    def _positive(self) -> pd.Index:
        """The parameters that cannot be negative."""
        return pd.Index([])

    def _check_testable_against(self, larger: "Fit") -> None:
        """Raise if a likelihood ratio between the two would not be chi-square."""

    def _headline(self) -> str:
        return f"Log-likelihood {self.loglik:.3f} with {self.n_params} parameters"

    def _describe(self) -> tuple[list[str], pd.DataFrame]:
        robust = ["Standard errors are robust."] if self.robust else []
        return [self._headline(), *robust, *self.notes], self.summary()


def _factors(label: str) -> set[str]:
    """The names in a parameter's term, without their levels."""
    return {
        plain_name(name) for name in re.sub(r"\[.*?\]+(?=:|$)", "", label).split(":")
    }


def exponentiated(summary: pd.DataFrame) -> pd.DataFrame:
    """Rows of a summary as ``relative_risk``, ``lower`` and ``upper``."""
    with np.errstate(over="ignore"):
        risks = np.exp(summary[["estimate", "lower", "upper"]])
    return risks.rename(columns={"estimate": "relative_risk"})


def sandwich_root(
    inverse_information: Floats, scores: Floats, sampling: Sampling | Integers
) -> Floats:
    """R such that R R' is the robust covariance, from each row's weighted score."""
    if not isinstance(sampling, Sampling):
        sampling = Sampling(sampling)
    deviations = sampling.deviations(scores) @ inverse_information
    return np.transpose(np.linalg.qr(deviations, mode="r"))
