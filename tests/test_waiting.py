import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate
from statsmodels.tools.numdiff import approx_fprime

import coursekit as ck
from coursekit.papers import mukherjee

STEPS = ck.Piecewise([0, 1, math.inf], [0.3, 0.7])
exactly = ck.TabulatedDuration.exactly


def test_a_sterile_share_by_algebra():
    fit = ck.fit_waiting_time([0, 1, 2, math.inf], [40, 20, 40])
    assert_allclose(fit.params, [math.log(2), 0.2], rtol=1e-6)
    assert not fit.on_boundary


def test_when_everyone_has_the_event_the_share_is_on_its_bound():
    fit = ck.fit_waiting_time([0, 1, 2, math.inf], [60, 40, 0])
    assert (
        fit.params["sterile"] == 0 and np.isnan(fit.se["sterile"]) and fit.on_boundary
    )
    assert fit.params["rate"] == pytest.approx(math.log(140 / 40))


def test_an_infinite_rate_is_not_passed_off_as_an_estimate():
    with pytest.warns(ck.ResultWarning):
        assert ck.fit_waiting_time([0, 1, 2, math.inf], [100, 0, 0]).notes


def test_the_simple_models_are_special_cases():
    t = np.array([0, 0.3, 0.5, 4])
    assert_allclose(ck.WaitingTime(0.4).cdf(t), 1 - np.exp(-0.4 * t))
    at_once = ck.Interruption(exactly(0), exactly(0.5))
    assert_allclose(
        ck.WaitingTime(0.4, at_once).cdf(t),
        1 - np.exp(-0.4 * np.maximum(t - 0.5, 0)),
        atol=1e-15,
    )
    fast, uniform = (
        30.0,
        ck.Interruption(ck.TabulatedDuration([0, 2], [1, 0]), exactly(9)),
    )
    assert 1 - ck.WaitingTime(fast, uniform).cdf(3) == pytest.approx(
        1 / (2 * fast), rel=1e-10
    )


def test_the_reduction_equals_the_printed_triple_integral():
    # Uniform visit on (0, 2) and stay on (0, 3), so that quadrature need only be told
    # about the hazard's step.
    t = 1.8

    def total(u):
        return 0.3 * min(u, 1) + 0.7 * max(u - 1, 0)

    def density(u):
        return (0.3 if u <= 1 else 0.7) * math.exp(-total(u))

    def quad(f, low, high, kink):
        return integrate.quad(
            f, low, high, points=[kink] if low < kink < high else None
        )[0]

    def after(z):
        def leaving_at(x):
            return quad(
                lambda y: math.exp(total(x + y) - total(x)) / 6, 0, z - x, 1 - x
            )

        return density(z) * quad(leaving_at, 0, z, 1)

    expected = quad(lambda z: (1 - z / 2) * density(z) + after(z), 0, t, 1)
    visit = ck.Interruption(
        ck.TabulatedDuration([0, 2], [1, 0]), ck.TabulatedDuration([0, 3], [1, 0])
    )
    assert ck.WaitingTime(STEPS, visit).cdf(t) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    "visit",
    [
        mukherjee.visits("I", "14"),
        ck.Interruption(
            ck.TabulatedDuration([0, 0, 1, 1, 3], [1, 0.8, 0.5, 0.3, 0.1]),
            ck.TabulatedDuration([0, 0.5, 0.5, 2], [1, 0.7, 0.4, 0.2]),
            0.9,
        ),
    ],
)
def test_probabilities_match_simulation(visit):
    model, n = ck.WaitingTime(STEPS, visit, sterile=0.1), 400_000
    counts = np.bincount(
        np.searchsorted(mukherjee.BREAKS[1:-1], model.sample(n, seed=2))
    )
    chances = model.probabilities(mukherjee.BREAKS)
    assert chances.sum() == pytest.approx(1)
    assert (np.abs(counts - n * chances) < 4 * np.sqrt(n * chances)).all()


@pytest.mark.parametrize("truncated", [False, True])
def test_scoring_uses_the_true_derivatives(truncated):
    counts, visit = (
        np.array(mukherjee.counts("I", "17-19")),
        mukherjee.visits("I", "17-19"),
    )
    fit = ck.fit_waiting_time(
        mukherjee.BREAKS,
        counts,
        rate_changes=[1],
        interruption=visit,
        truncated=truncated,
    )

    def chances(theta):
        model = ck.WaitingTime(
            ck.Piecewise(STEPS.breaks, theta[:2]),
            visit,
            sterile=0 if truncated else theta[2],
        )
        cells = model.probabilities(mukherjee.BREAKS)[: 7 - truncated]
        return cells / cells.sum()

    theta, n = fit.params.to_numpy(), counts[: 7 - truncated]
    slopes = approx_fprime(theta, chances, 1e-5, centered=True)
    assert_allclose((n / chances(theta)) @ slopes, 0, atol=1e-4)
    assert_allclose(
        np.linalg.inv(n.sum() * (slopes.T / chances(theta)) @ slopes),
        fit.cov,
        rtol=1e-6,
    )
    assert (np.diff(fit.history["loglik"]) > -1e-9).all()


@pytest.mark.parametrize(
    "age, expected",
    [
        ("14", [0.1402, 2.311, 1, 7.29]),
        ("15-16", [0.3346, 1.647, 0.8897, 6.49]),
        ("17-19", [0.4114, 1.747, 0.8855, 2.54]),
    ],
)
def test_group_one_matches_an_independent_computation(age, expected):
    fit = mukherjee.final_model("I", age)
    found = [*mukherjee.paper_parameters(fit)[0], fit.goodness_of_fit().statistic]
    assert [
        round(value, digits) for value, digits in zip(found, [4, 3, 4, 2], strict=True)
    ] == expected


@pytest.mark.parametrize(
    "breaks, counts, options, message",
    [
        ([0, 1, 2], [5, 5], {}, "math.inf"),
        ([0, 1, math.inf], [5, 5], {}, "cannot identify 2"),
        ([0, 1, 2, math.inf], [0, 0, 5], {}, "no events"),
        ([0, 1, 2, math.inf], [5, 5], {}, "need 3 finite counts"),
        (
            [0, 1, 2, math.inf],
            [5, 5, 5],
            {"interruption": ck.Interruption(exactly(0), exactly(1))},
            "impossible",
        ),
    ],
)
def test_bad_counts_are_refused(breaks, counts, options, message):
    with pytest.raises(ck.DataError, match=message):
        ck.fit_waiting_time(breaks, counts, **options)
