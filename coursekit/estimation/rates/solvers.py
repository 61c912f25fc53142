"""Two ways up the Poisson likelihood. Each yields the log rates after every step."""

from collections.abc import Iterator, Sequence

import numpy as np

from coursekit.arrays import Floats, Integers

Steps = Iterator[tuple[Floats, bool]]  # the log rates, and whether they are final


def newton(design: Floats, events: Floats, exposure: Floats) -> Steps:
    """Newton's method, halving any step that would lower the likelihood."""

    def loglik(log_rates: Floats) -> float:
        with np.errstate(over="ignore"):
            return float(events @ log_rates - exposure @ np.exp(log_rates))

    # Start from the observed rates, drawn halfway towards the overall rate.
    smoothed = (events + exposure * events.sum() / exposure.sum()) / 2
    weighted = design.T * smoothed
    log_rates = design @ np.linalg.solve(
        weighted @ design, weighted @ np.log(smoothed / exposure)
    )
    for _ in range(200):
        expected = exposure * np.exp(log_rates)
        score = design.T @ (events - expected)
        step = design @ np.linalg.solve((design.T * expected) @ design, score)
        final = bool(np.abs(step).max() < 1e-7)
        floor = loglik(log_rates) - 1e-12 * abs(loglik(log_rates))
        while not final and loglik(log_rates + step) < floor:
            step /= 2
        log_rates = log_rates + step
        yield log_rates, final
        if final:
            return


def proportional_fitting(
    margins: Sequence[Integers], events: Floats, exposure: Floats
) -> Steps:
    """Rescale the fitted events to match each observed margin in turn."""
    expected = exposure.copy()
    observed = [np.bincount(margin, events)[margin] for margin in margins]
    for _ in range(20_000):
        largest = 0.0
        for margin, target in zip(margins, observed, strict=True):
            factor = target / np.bincount(margin, expected)[margin]
            expected *= factor
            largest = max(largest, np.abs(factor - 1).max())
        yield np.log(expected / exposure), largest < 1e-11
        if largest < 1e-11:
            return
