"""The log-likelihood, with its exact gradient and Hessian.

Given the group, a person contributes a - B: the log hazards at their events, less
the cumulative hazard B while observed. A late entrant also survived a cumulative
hazard A before entry. With mass points the contribution is

    log sum_j share_j exp(a_j - B_j - A_j)  -  log sum_j share_j exp(-A_j),

and gamma frailty replaces both sums by integrals that have closed forms.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from coursekit.arrays import Floats
from coursekit.estimation.regression.layout import Layout
from coursekit.estimation.regression.sample import Sample
from coursekit.estimation.regression.totals import Total, gram, group_totals


@dataclass(frozen=True)
class Evaluation:
    """The log-likelihood at one point. Derivatives cost more, so they wait."""

    loglik: float
    posterior: Floats  # groups by people; for gamma frailty, one row of means
    derivatives: Callable[[], tuple[Floats, Floats]]  # the gradient and the Hessian
    scores: Callable[[], Floats]  # parameters by people, unweighted


@dataclass(frozen=True)
class _ByPerson:
    """An evaluation whose Hessian needs every person's score anyway."""

    loglik: float
    posterior: Floats
    derivatives: Callable[[], tuple[Floats, Floats]]  # the scores and the Hessian


def evaluate(sample: Sample, layout: Layout, theta: Floats) -> Evaluation:
    """The log-likelihood at ``theta``."""
    with np.errstate(all="ignore"):
        if layout.points == 1 and not layout.gamma:
            return _plain(sample, layout, theta)
        mixed = (_gamma if layout.gamma else _mass_points)(sample, layout, theta)

    def derivatives() -> tuple[Floats, Floats]:
        scores, hessian = mixed.derivatives()
        return scores @ sample.weights, hessian

    return Evaluation(
        mixed.loglik, mixed.posterior, derivatives, lambda: mixed.derivatives()[0]
    )


def _plain(sample: Sample, layout: Layout, theta: Floats) -> Evaluation:
    """Without frailty the sum is over rows, and survival up to entry cancels."""
    (events,) = group_totals(sample.events, layout, theta, events=True)
    (during,) = group_totals(sample.at_risk, layout, theta)
    w = sample.weights
    return Evaluation(
        float(w @ (events.value - during.value)),
        np.ones((1, len(w))),
        lambda: (
            events.slope(w) - during.slope(w),
            events.curvature(w) - during.curvature(w),
        ),
        lambda: events.gradient() - during.gradient(),
    )


def _mass_points(sample: Sample, layout: Layout, theta: Floats) -> _ByPerson:
    events = group_totals(sample.events, layout, theta, events=True)
    during = group_totals(sample.at_risk, layout, theta)
    before = group_totals(sample.before_entry, layout, theta)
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

    return _ByPerson(whole.loglik - entering.loglik, whole.posterior, derivatives)


def _log_sum(
    layout: Layout,
    theta: Floats,
    weights: Floats,
    gains: list[list[Total]],
    losses: list[list[Total]],
) -> _ByPerson:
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
                hessian += gram(slopes, weights * seen * pull)
                slopes *= pull
                mean += slopes
            seen = seen + share
        return mean, hessian

    return _ByPerson(float(weights @ (top + np.log(mass))), posterior, derivatives)


def _gamma(sample: Sample, layout: Layout, theta: Floats) -> _ByPerson:
    (events,) = group_totals(sample.events, layout, theta, events=True)
    (during,) = group_totals(sample.at_risk, layout, theta)
    before = group_totals(sample.before_entry, layout, theta)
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
            spread = gram(gradient, weights * frailty * variance * shrink)
            hessian[:-1, :-1] += sign * (spread - curvature)
            hessian[:-1, -1] -= sign * gradient @ (weights * mixed)
            hessian[-1, -1] += sign * weights @ (amount * (shrink - mixed) - effective)
        hessian[-1, :-1] = hessian[:-1, -1]
        return scores, hessian

    means = (1 + variance * counts) / (1 + variance * amounts[0])
    return _ByPerson(float(weights @ logs), means[None], derivatives)
