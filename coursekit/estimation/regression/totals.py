"""Each person's log hazards and cumulative hazards, given their group."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from coursekit.arrays import Floats
from coursekit.estimation.regression.forms import Smooth
from coursekit.estimation.regression.layout import Layout
from coursekit.estimation.regression.sample import Rows


@dataclass(frozen=True)
class Total:
    """A sum over each person's rows, as a function of one group's parameters."""

    value: Floats
    gradient: Callable[[], Floats]
    slope: Callable[[Floats], Floats]  # the gradients, summed with these weights
    curvature: Callable[[Floats], Floats]  # and likewise the Hessians


def group_totals(
    rows: Rows | None, layout: Layout, theta: Floats, *, events: bool = False
) -> list[Total]:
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


def _log_hazard(rows: Rows, predictor: Floats, base: Smooth) -> Total:
    def curvature(weights: Floats) -> Floats:
        k = len(rows.design)
        hessian = np.zeros((k + len(base.gradient),) * 2)
        hessian[k:, k:] = base.curvature(weights[rows.person])
        return hessian

    return Total(
        rows.by_person(predictor + base.value),
        lambda: rows.by_person(np.vstack([rows.design, base.gradient])),
        lambda w: np.append(
            rows.design @ w[rows.person], base.gradient @ w[rows.person]
        ),
        curvature,
    )


def _cumulative(rows: Rows, risk: Floats, base: Smooth) -> Total:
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
        hessian[:k, :k] = gram(design, weighted * base.value)
        hessian[k:, :k] = (base.gradient * weighted) @ design.T
        hessian[:k, k:] = hessian[k:, :k].T
        hessian[k:, k:] = base.curvature(weighted)
        return hessian

    def slope(weights: Floats) -> Floats:
        weighted = weights[rows.person] * risk
        return np.append(design @ (weighted * base.value), base.gradient @ weighted)

    return Total(rows.by_person(value), gradient, slope, curvature)


def gram(columns: Floats, weights: Floats) -> Floats:
    # The product of a matrix with its own transpose takes half the work.
    rooted = columns * np.sqrt(np.maximum(weights, 0))
    return rooted @ rooted.T
