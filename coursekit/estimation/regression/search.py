"""Climb the likelihood, from several starts where it has several peaks."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from coursekit.arrays import Floats
from coursekit.estimation.regression.forms import VANISHED, Form, LogLogisticForm
from coursekit.estimation.regression.layout import Layout
from coursekit.estimation.regression.likelihood import evaluate
from coursekit.estimation.regression.sample import Sample
from coursekit.progress_line import progress

SAME_HEIGHT = 1e-4  # log-likelihoods this close belong to one optimum
_LONGEST_STEP = 2.0
_SETTLING_STEPS = 5
_COLLAPSE_ABOVE = 300_000  # design entries


@dataclass(frozen=True)
class Optimum:
    """Where a climb ended, and how many starts led there."""

    layout: Layout
    theta: Floats
    loglik: float
    converged: bool
    starts: int = 1


@dataclass(frozen=True)
class Search:
    """The search's settings, and its strategy for each kind of model."""

    sample: Sample
    starts: int
    max_iterations: int
    rng: np.random.Generator

    def plain(self, form: Form) -> Optimum:
        """The fit without frailty, from the overall rate."""
        sample = self.sample
        layout = Layout(sample.n_covariates, [form], 1)
        theta = np.concatenate([np.zeros(sample.n_covariates + 1), form.start])
        rows, weights = sample.at_risk, sample.weights
        expected = (
            weights[rows.person]
            @ rows.baseline_cumulative(form, np.array(form.start)).value
        )
        theta[layout.levels] = np.log(weights[sample.events.person].sum() / expected)
        return self.climb(sample, layout, theta)

    def gamma(self, plain: Optimum) -> list[Optimum]:
        """The optima with gamma frailty, from a small, a middling and a large variance."""
        layout = Layout(self.sample.n_covariates, plain.layout.forms, 1, gamma=True)
        variances = [1.0, 0.1, 6.0][: self.starts]
        starts = [
            self._unstuck(layout, np.append(plain.theta, np.log(v))) for v in variances
        ]
        return self._from_starts(layout, starts, "Gamma frailty")

    def one_more_point(self, previous: Optimum) -> list[Optimum]:
        """The optima with one more point: old points and a new one, or all new."""
        old, theta = previous.layout, previous.theta
        layout = Layout(self.sample.n_covariates, old.forms[:1], old.points + 1)
        kept, shapes = theta[old.levels], [theta[old.shapes[0]]]
        centre = float(np.log(old.shares(theta) @ np.exp(kept)))
        kept = np.maximum(kept, centre - 6)
        starts = []
        for number in range(self.starts):
            if number % 3 == 0:  # a few people at far higher risk
                share = np.exp(self.rng.uniform(np.log(0.005), np.log(0.15)))
                level = kept.max() + self.rng.uniform(2.5, 5.5)
            elif number % 3 == 1:  # many at far lower risk
                share, level = (
                    self.rng.uniform(0.3, 0.85),
                    centre - self.rng.uniform(3, 7),
                )
            if number % 3 < 2:
                shares = np.append(old.shares(theta) * (1 - share), share)
                levels = np.append(kept, level)
            else:
                shares, levels = self._random_points(layout.points, centre)
            starts.append(self._start(layout, previous, levels, shapes, shares))
        return self._from_starts(layout, starts, f"Starts with {layout.points} points")

    def own_baselines(self, plains: Sequence[Optimum]) -> list[Optimum]:
        """The optima when each point has its own baseline."""
        forms = [plain.layout.forms[0] for plain in plains]
        layout = Layout(self.sample.n_covariates, forms, len(forms))
        centres = np.array([plain.theta[plain.layout.levels[0]] for plain in plains])
        shapes = [plain.theta[plain.layout.shapes[0]] for plain in plains]
        starts = []
        for _ in range(self.starts):
            shares, levels = self._random_points(layout.points, 0.0)
            starts.append(
                self._start(layout, plains[0], centres + levels, shapes, shares)
            )
        return self._from_starts(layout, starts, "Starts with separate baselines")

    def without_spare_points(self, optimum: Optimum) -> Optimum:
        """The optimum with neighbouring points joined, as long as that fits as well."""
        ordered = riskiest_first(optimum)
        old, theta = ordered.layout, ordered.theta
        for first in range(old.points - 1) if optimum.converged else ():
            group = np.arange(old.points) - (np.arange(old.points) > first)
            shares = np.bincount(group, old.shares(theta)) + 1e-300
            risks = (
                np.bincount(group, old.shares(theta) * np.exp(theta[old.levels]))
                + 1e-300
            )
            layout = Layout(self.sample.n_covariates, old.forms[:1], old.points - 1)
            parts = (
                theta[old.coefficients],
                np.log(risks / shares),
                theta[old.shapes[0]],
            )
            joined = np.concatenate([*parts, np.log(shares[:-1] / shares[-1])])
            if (
                evaluate(self.sample, layout, joined).loglik
                > optimum.loglik - SAME_HEIGHT
            ):
                smaller = replace(
                    self.climb(self.sample, layout, joined), starts=optimum.starts
                )
                return self.without_spare_points(smaller)
        return optimum

    def climb(
        self,
        sample: Sample,
        layout: Layout,
        theta: Floats,
        within: Floats | None = None,
    ) -> Optimum:
        """Newton's method, made to go uphill even where the surface is not concave.

        With ``within``, it takes only a few steps, along those directions.
        """
        here = evaluate(sample, layout, theta)
        allowed = np.eye(layout.size) if within is None else within
        for _ in range(self.max_iterations if within is None else _SETTLING_STEPS):
            with np.errstate(all="ignore"):
                gradient, hessian = here.derivatives()
            if not np.isfinite(hessian).all():
                break
            bends, directions = np.linalg.eigh(allowed.T @ hessian @ allowed)
            directions = allowed @ directions
            bends = np.maximum(np.abs(bends), 1e-14 * np.abs(bends).max() + 1e-300)
            along = gradient @ directions / bends
            if along**2 @ bends < 1e-8:
                theta = theta + directions @ np.where(np.abs(along) < 0.01, along, 0)
                return Optimum(
                    layout, theta, evaluate(sample, layout, theta).loglik, True
                )
            step = directions @ np.clip(along, -_LONGEST_STEP, _LONGEST_STEP)
            for _ in range(30):
                there = evaluate(sample, layout, theta + step)
                if np.inf > there.loglik >= here.loglik - 1e-14 * abs(here.loglik):
                    break
                step /= 3
            else:
                break
            theta, here = theta + step, there
        return Optimum(layout, theta, here.loglik, False)

    def _settle_and_climb(
        self, sample: Sample, layout: Layout, theta: Floats
    ) -> Optimum:
        # From a poor start, the quickest way up is to merge the points. So the mixing
        # distribution is held still until the baseline has adapted to it.
        held = np.concatenate([layout.levels, layout.mixing])
        axes = np.eye(layout.size)
        within = np.column_stack(
            [np.delete(axes, held, axis=1), axes[layout.levels].sum(axis=0)]
        )
        return self.climb(
            sample, layout, self.climb(sample, layout, theta, within).theta
        )

    def _random_points(self, points: int, centre: float) -> tuple[Floats, Floats]:
        shares = self.rng.dirichlet(np.full(points, 2.0))
        levels = self.rng.permutation(points) * self.rng.uniform(1.5, 4.5)
        return shares, centre + levels - np.log(shares @ np.exp(levels))

    def _start(
        self,
        layout: Layout,
        previous: Optimum,
        levels: Floats,
        shapes: Sequence[Floats],
        shares: Floats,
    ) -> Floats:
        coefficients = previous.theta[previous.layout.coefficients]
        shares = np.maximum(shares, 1e-3)
        odds = np.log(shares[:-1] / shares[-1])
        return self._unstuck(
            layout, np.concatenate([coefficients, levels, *shapes, odds])
        )

    def _unstuck(self, layout: Layout, theta: Floats) -> Floats:
        # A log-logistic that has become a Weibull feels no pull back, so nudge it.
        for form, shape in zip(layout.forms, layout.shapes, strict=True):
            if isinstance(form, LogLogisticForm):
                theta[shape[1]] = max(theta[shape[1]], -2)
        return theta

    def _from_starts(
        self, layout: Layout, starts: list[Floats], label: str
    ) -> list[Optimum]:
        sample, k = self.sample, self.sample.n_covariates
        if k <= 2 or sample.at_risk.design.size <= _COLLAPSE_ABOVE:
            return _distinct(
                [
                    self._settle_and_climb(sample, layout, s)
                    for s in progress(starts, label)
                ]
            )
        # Frailty mostly rescales the coefficients together. So on large data the starts
        # are explored with one coefficient on their sum, and each peak is then refined.
        coefficients = starts[0][:k]
        forms = layout.forms if layout.own_shapes else layout.forms[:1]
        small = (
            sample.with_index(coefficients),
            Layout(1, forms, layout.points, layout.gamma),
        )
        rough = [
            self._settle_and_climb(*small, np.append(1, s[k:]))
            for s in progress(starts, label)
        ]
        refined = []
        for peak in progress(_distinct(rough), "Refining the optima"):
            theta = np.concatenate([peak.theta[0] * coefficients, peak.theta[1:]])
            # A limit reached with one coefficient need not hold with all of them.
            theta[layout.levels] = np.maximum(
                theta[layout.levels], theta[layout.levels].max() - 7
            )
            for position in _vanishable(layout)[layout.points * (layout.points > 1) :]:
                theta[position] = max(theta[position], -5)
            refined.append(
                replace(self.climb(sample, layout, theta), starts=peak.starts)
            )
        return _distinct(refined)


def at_limits(sample: Sample, optimum: Optimum) -> Optimum:
    """Send to zero each positive parameter whose limit fits as well."""
    for position in _vanishable(optimum.layout) if optimum.converged else ():
        theta = optimum.theta.copy()
        theta[position] = min(theta[position], 0) + 2 * VANISHED
        loglik = evaluate(sample, optimum.layout, theta).loglik
        if loglik > optimum.loglik - 1e-7:
            optimum = replace(optimum, theta=theta, loglik=loglik)
    return optimum


def riskiest_first(optimum: Optimum) -> Optimum:
    """Number the points of a shared baseline from the highest risk down."""
    layout, theta = optimum.layout, optimum.theta.copy()
    if layout.points > 1 and not layout.own_shapes:
        order = np.argsort(-theta[layout.levels])
        odds = layout.log_odds(theta)[order]
        theta[layout.levels], theta[layout.mixing] = (
            theta[layout.levels][order],
            odds[:-1] - odds[-1],
        )
    return replace(optimum, theta=theta)


def _vanishable(layout: Layout) -> list[int]:
    """The groups' levels if there are several, then the other logs that may run off."""
    positions = list(layout.levels) if layout.points > 1 else []
    pairs = zip(layout.forms, layout.shapes, strict=True)
    positions += sorted(
        {shape[1] for form, shape in pairs if isinstance(form, LogLogisticForm)}
    )
    return positions + list(layout.mixing) * layout.gamma


def _distinct(optima: Sequence[Optimum]) -> list[Optimum]:
    """The best first. A climb that never settled ranks below any that did."""
    kept: list[Optimum] = []
    for optimum in sorted(
        optima, key=lambda o: (not o.converged, -np.nan_to_num(o.loglik, nan=-np.inf))
    ):
        if kept and abs(kept[-1].loglik - optimum.loglik) < SAME_HEIGHT:
            kept[-1] = replace(kept[-1], starts=kept[-1].starts + optimum.starts)
        else:
            kept.append(optimum)
    return kept
