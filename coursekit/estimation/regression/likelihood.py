"""The log-likelihood, with its exact gradient and Hessian.

Given the group, a person contributes a - B: the log hazards at their events, less
the cumulative hazard B while observed. A late entrant also survived a cumulative
hazard A before entry. With mass points the contribution is

    log sum_j share_j exp(a_j - B_j - A_j)  -  log sum_j share_j exp(-A_j),

and gamma frailty replaces both sums by integrals that have closed forms.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from coursekit.errors import Floats, Integers
from coursekit.estimation.regression.forms import Form, Smooth
from coursekit.estimation.regression.sample import Rows, Sample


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


@dataclass(frozen=True)
class Evaluation:
    """The log-likelihood at one point. Derivatives cost more, so they wait."""

    loglik: float
    posterior: Floats  # groups by people; for gamma frailty, one row of means
    derivatives: Callable[[], tuple[Floats, Floats]]  # scores by person; the Hessian


@dataclass(frozen=True)
class _Total:
    """A sum over each person's rows, as a function of one group's parameters."""

    value: Floats
    gradient: Callable[[], Floats]
    curvature: Callable[[Floats], Floats]


def evaluate(sample: Sample, layout: Layout, theta: Floats) -> Evaluation:
    """The log-likelihood at ``theta``."""
    with np.errstate(all="ignore"):
        return (_gamma if layout.gamma else _mass_points)(sample, layout, theta)


def _totals(
    rows: Rows | None, layout: Layout, theta: Floats, *, events: bool = False
) -> list[_Total]:
    """Each group's log hazards at the events, or its cumulative hazards."""
    if rows is None:
        return []
    index = theta[layout.coefficients] @ rows.design[:-1]
    relative_risk = index if events else np.exp(index)
    totals = []
    for number, form in enumerate(layout.forms):
        if number == 0 or layout.own_shapes:
            shape = theta[layout.shapes[number]]
            base = (
                form.log_hazard(shape, rows.exit)
                if events
                else rows.baseline_cumulative(form, shape)
            )
        level = theta[layout.levels[number]]
        if events:
            totals.append(_log_hazard(rows, index + level, base))
        else:
            totals.append(_cumulative(rows, relative_risk * np.exp(level), base))
    return totals


def _log_hazard(rows: Rows, predictor: Floats, base: Smooth) -> _Total:
    def curvature(weights: Floats) -> Floats:
        k = len(rows.design)
        hessian = np.zeros((k + len(base.gradient),) * 2)
        hessian[k:, k:] = base.curvature(weights[rows.person])
        return hessian

    return _Total(
        rows.by_person(predictor + base.value),
        lambda: rows.by_person(np.vstack([rows.design, base.gradient])),
        curvature,
    )


def _cumulative(rows: Rows, risk: Floats, base: Smooth) -> _Total:
    value, design, k = risk * base.value, rows.design, len(rows.design)
    size = k + len(base.gradient)

    def gradient() -> Floats:
        slopes = np.empty((size, len(value)))
        np.multiply(design, value, out=slopes[:k])
        np.multiply(base.gradient, risk, out=slopes[k:])
        return rows.by_person(slopes)

    def curvature(weights: Floats) -> Floats:
        weighted = weights[rows.person] * risk
        hessian = np.empty((size, size))
        hessian[:k, :k] = _gram(design, weighted * base.value)
        hessian[k:, :k] = (base.gradient * weighted) @ design.T
        hessian[:k, k:] = hessian[k:, :k].T
        hessian[k:, k:] = base.curvature(weighted)
        return hessian

    return _Total(rows.by_person(value), gradient, curvature)


def _gram(columns: Floats, weights: Floats) -> Floats:
    # The product of a matrix with its own transpose takes half the work.
    rooted = columns * np.sqrt(np.maximum(weights, 0))
    return rooted @ rooted.T


def _mass_points(sample: Sample, layout: Layout, theta: Floats) -> Evaluation:
    events = _totals(sample.events, layout, theta, events=True)
    during = _totals(sample.at_risk, layout, theta)
    # Without frailty, survival up to entry cancels.
    before = _totals(sample.before_entry if layout.points > 1 else None, layout, theta)
    losses = [during, before] if before else [during]
    whole = _log_sum(layout, theta, sample.weights, [events], losses)
    # With no late entry everyone has the same denominator: one person stands for all.
    weights = sample.weights if before else sample.weights.sum(keepdims=True)
    entering = _log_sum(layout, theta, weights, [], losses[1:])

    def derivatives() -> tuple[Floats, Floats]:
        (scores, hessian), (less, less_hessian) = (
            whole.derivatives(),
            entering.derivatives(),
        )
        scores -= less
        return scores, hessian - less_hessian

    return Evaluation(whole.loglik - entering.loglik, whole.posterior, derivatives)


def _log_sum(
    layout: Layout,
    theta: Floats,
    weights: Floats,
    gains: list[list[_Total]],
    losses: list[list[_Total]],
) -> Evaluation:
    """The weighted sum over people of log sum_j odds_j exp(gains_j - losses_j)."""
    signed = [(np.add, part) for part in gains] + [
        (np.subtract, part) for part in losses
    ]
    logs = layout.log_odds(theta)[:, None] + np.zeros(len(weights))
    for combine, totals in signed:
        for row, total in zip(logs, totals, strict=True):
            combine(row, total.value, out=row)
    top = logs.max(axis=0)
    posterior = np.exp(logs - top)
    mass = posterior.sum(axis=0)
    posterior /= mass

    def derivatives() -> tuple[Floats, Floats]:
        # The Hessian of a log-sum is the posterior mean of the groups' Hessians plus
        # the posterior covariance of their gradients, here built up group by group.
        hessian, seen = np.zeros((layout.size,) * 2), np.zeros(len(weights))
        for number, share in enumerate(posterior):
            where = layout.group(number)
            slopes = np.zeros((layout.size, len(weights)))
            k = len(layout.coefficients)
            for combine, totals in signed:
                gradient = totals[number].gradient()
                combine(slopes[:k], gradient[:k], out=slopes[:k])
                slopes[where[k:]] = combine(slopes[where[k:]], gradient[k:])
                block = np.ix_(where, where)
                hessian[block] = combine(
                    hessian[block], totals[number].curvature(weights * share)
                )
            slopes[layout.mixing[number : number + 1]] = 1
            pull = share / np.maximum(seen + share, 1e-300)
            if number == 0:
                mean = slopes
            else:
                slopes -= mean
                hessian += _gram(slopes, weights * seen * pull)
                slopes *= pull
                mean += slopes
            seen = seen + share
        return mean, hessian

    return Evaluation(float(weights @ (top + np.log(mass))), posterior, derivatives)


def _gamma(sample: Sample, layout: Layout, theta: Floats) -> Evaluation:
    (events,) = _totals(sample.events, layout, theta, events=True)
    (during,) = _totals(sample.at_risk, layout, theta)
    before = _totals(sample.before_entry, layout, theta)
    weights, variance = sample.weights, np.exp(theta[-1])
    counts = sample.events.by_person(np.ones(len(sample.events.exit)))
    # Each event after a person's first brings a factor 1 + m * variance.
    repeats = np.arange(int(counts.max())) * variance

    def over_events(terms: Floats) -> Floats:
        return np.append(0, terms.cumsum())[counts.astype(int)]

    # Each piece is -(1 / variance + d) log(1 + variance * C), added or taken away.
    pieces = [(1, [during, *before], counts)] + [(-1, before, 0 * counts)] * len(before)
    amounts = [
        np.sum([total.value for total in totals], axis=0) for _, totals, _ in pieces
    ]
    logs = events.value + over_events(np.log1p(repeats))
    for (sign, _, d), amount in zip(pieces, amounts, strict=True):
        logs -= sign * (1 / variance + d) * np.log1p(variance * amount)

    def derivatives() -> tuple[Floats, Floats]:
        scores = np.vstack([events.gradient(), over_events(repeats / (1 + repeats))])
        hessian = np.zeros((layout.size,) * 2)
        hessian[:-1, :-1] = events.curvature(weights)
        hessian[-1, -1] = weights @ over_events(repeats / (1 + repeats) ** 2)
        for (sign, totals, d), amount in zip(pieces, amounts, strict=True):
            gradient = np.sum([total.gradient() for total in totals], axis=0)
            shrink = 1 / (1 + variance * amount)
            frailty = (1 + variance * d) * shrink
            effective = np.log1p(variance * amount) / variance
            mixed = variance * (d - amount) * shrink**2
            scores[:-1] -= sign * frailty * gradient
            scores[-1] += sign * (effective - frailty * amount)
            curvature = np.sum(
                [total.curvature(weights * frailty) for total in totals], axis=0
            )
            spread = _gram(gradient, weights * frailty * variance * shrink)
            hessian[:-1, :-1] += sign * (spread - curvature)
            hessian[:-1, -1] -= sign * gradient @ (weights * mixed)
            hessian[-1, -1] += sign * weights @ (amount * (shrink - mixed) - effective)
        hessian[-1, :-1] = hessian[:-1, -1]
        return scores, hessian

    means = (1 + variance * counts) / (1 + variance * amounts[0])
    return Evaluation(float(weights @ logs), means[None], derivatives)
