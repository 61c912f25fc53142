"""The log-likelihood of a hazard regression.

Take a family: the spells that share a frailty z, which is often just one spell. It has
d events, ``events`` is the sum of its log hazards at them, and H is its cumulative
hazard, both for z = 1. If z were known, its likelihood would be that of chapter 1,

    L(z) = exp(events) z^d exp(-z H).

It is not known, so we average over z, and only then take the logarithm:

    loglik = sum over families of log [sum over groups of share_j L(z_j)].

That is chapter 9's equation `mixture-loglik`, or `shared-loglik` for several spells.
Read ``_with_frailty`` and then ``_points_average`` to find it. The sums ``events`` and H
are in totals.py, and the gradient and the Hessian in derivatives.py.
"""

from functools import partial

import numpy as np

from coursekit.arrays import Floats, Integers
from coursekit.estimation.regression import derivatives
from coursekit.estimation.regression.derivatives import Average, Evaluation
from coursekit.estimation.regression.layout import Layout
from coursekit.estimation.regression.sample import Sample
from coursekit.estimation.regression.totals import (
    Total,
    cumulative_hazards,
    log_hazards,
)


def evaluate(sample: Sample, layout: Layout, theta: Floats) -> Evaluation:
    """The log-likelihood at ``theta``."""
    if layout.own_shapes:
        return _with_own_baselines(sample, layout, theta)
    if layout.points == 1 and not layout.gamma:
        return _without_frailty(sample, layout, theta)
    return _with_frailty(sample, layout, theta)


def _without_frailty(sample: Sample, layout: Layout, theta: Floats) -> Evaluation:
    """Chapter 1's equation `loglik`: the sum of d log mu(t) - H(t)."""
    events, during, _ = _sums(sample, layout, theta, layout.group(0))
    return derivatives.of_sum(events - during, sample.weights)


def _with_frailty(sample: Sample, layout: Layout, theta: Floats) -> Evaluation:
    """Equation `mixture-loglik`: the sum of the logarithms of the mean of L(z)."""
    average = partial(
        _gamma_average if layout.gamma else _points_average, layout, theta
    )
    events, during, before = _sums(sample, layout, theta, layout.shared)
    whole = during + before if before else during
    numerator = average(sample.counts, whole.value)
    logs, terms = events.value + numerator.log, [(1, whole, numerator)]
    if before:
        # A late entrant is seen only because they lasted, so divide by the chance of that.
        lasting = average(0 * sample.counts, before.value)
        logs, terms = logs - lasting.log, [*terms, (-1, before, lasting)]
    return derivatives.of_frailty(logs, events, terms, layout, sample.weights)


def _points_average(layout: Layout, theta: Floats, d: Floats, total: Floats) -> Average:
    """The sum over groups of share_j z_j^d exp(-z_j H), where z_j = exp(level_j)."""
    levels, log_shares = theta[layout.levels], layout.log_shares(theta)
    z = np.exp(levels)[:, None]
    log, posterior = _mix(log_shares[:, None] + levels[:, None] * d - z * total)
    slopes = partial(
        derivatives.points_slopes, z, np.exp(log_shares), d, total, posterior
    )
    return Average(log, posterior, slopes)


def _gamma_average(layout: Layout, theta: Floats, d: Floats, total: Floats) -> Average:
    """The integral of z^d exp(-z H) over a gamma distribution with variance v.

    It is (1 + v H)^(-1/v - d), times 1 (1 + v) (1 + 2v) ... with a factor for each event.
    For d = 0 that is the survival behind chapter 8's equation `gamma-frailty`.
    """
    variance = np.exp(theta[layout.mixing[0]])
    factors = np.log1p(variance * np.arange(d.max()))
    log = derivatives.sum_of_first(d, factors) - (1 / variance + d) * np.log1p(
        variance * total
    )
    mean = (1 + variance * d) / (1 + variance * total)
    return Average(
        log, mean[None], partial(derivatives.gamma_slopes, variance, d, total)
    )


def _with_own_baselines(sample: Sample, layout: Layout, theta: Floats) -> Evaluation:
    """The mixture log-likelihood again, when each group has sums of its own."""
    log_shares = layout.log_shares(theta)[:, None]

    def mixture(groups: list[Total]) -> Evaluation:
        logs, posterior = _mix(log_shares + [group.value for group in groups])
        return derivatives.of_mixture(
            logs, posterior, groups, layout, theta, sample.weights
        )

    sums = [
        _sums(sample, layout, theta, layout.group(j), j) for j in range(layout.points)
    ]
    if sample.before_entry is None:
        return mixture([events - during for events, during, _ in sums])
    whole = [events - during - before for events, during, before in sums if before]
    return mixture(whole) - mixture([-before for _, _, before in sums if before])


def _mix(log_joint: Floats) -> tuple[Floats, Floats]:
    """The logarithm of the sum over groups, and chapter 9's equation `posterior`."""
    top = log_joint.max(axis=0)
    joint = np.exp(log_joint - top)
    total = joint.sum(axis=0)
    return top + np.log(total), joint / total


def _sums(
    sample: Sample, layout: Layout, theta: Floats, where: Integers, group: int = 0
) -> tuple[Total, Total, Total | None]:
    """Log hazards at the events, and cumulative hazards during and before observation."""
    form, shape = layout.forms[group], theta[layout.shapes[group]]
    model = (theta[where[: len(where) - len(shape)]], form, shape)
    before = sample.before_entry
    return (
        log_hazards(sample.events, *model),
        cumulative_hazards(sample.at_risk, *model),
        cumulative_hazards(before, *model) if before else None,
    )
