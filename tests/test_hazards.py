import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, stats

import coursekit as ck

HAZARDS = [
    ck.Piecewise([0, 1, 2, math.inf], [0.3, 0, 0.1]),
    ck.Piecewise([1, 3, math.inf], [0.3, 0]),
    ck.Weibull(shape=0.7, rate=0.2),
    ck.LogLogistic(shape=1.8, rate=0.3, level=0.5),
    ck.Gompertz(growth=-0.3, rate=0.2),
    ck.Gompertz(growth=0, rate=0.2),
    ck.Mixture([ck.Weibull(shape=2, rate=0.4), 0.05, 0], [0.3, 0.5, 0.2]),
    ck.GammaMixture(ck.Weibull(shape=1.5, rate=0.3), 2),
]
TIMES = np.array([0.5, 2.5, 7])


@pytest.mark.parametrize("hazard", HAZARDS, ids=repr)
def test_the_cumulative_hazard_is_the_integral(hazard):
    areas = [
        integrate.quad(hazard.hazard, 0, t, points=hazard.jumps or None)[0]
        for t in TIMES
    ]
    assert_allclose(hazard.cumulative(TIMES), areas, rtol=1e-7)


@pytest.mark.parametrize("hazard", HAZARDS, ids=repr)
def test_samples_follow_the_survival_function(hazard):
    waits = hazard.sample(40_000, seed=1)
    four_standard_errors = 4 * 0.5 / math.sqrt(40_000)
    assert_allclose(
        (waits[:, None] > TIMES).mean(axis=0),
        hazard.survival(TIMES),
        atol=four_standard_errors,
    )


def test_families_match_scipy():
    assert_allclose(
        ck.Weibull(shape=1.4, rate=0.2).survival(TIMES),
        stats.weibull_min.sf(TIMES, 1.4, scale=5),
    )
    assert_allclose(
        ck.LogLogistic(shape=1.4, rate=0.2).survival(TIMES),
        stats.fisk.sf(TIMES, 1.4, scale=5),
    )
    assert_allclose(
        ck.Gompertz(growth=0.5, rate=0.1).survival(TIMES),
        stats.gompertz.sf(TIMES, 0.2, scale=2),
    )
    assert_allclose(
        ck.GammaMixture(0.2, 0.5).survival(TIMES), stats.lomax.sf(TIMES, 2, scale=10)
    )


@pytest.mark.parametrize("hazard", HAZARDS[:6], ids=repr)
def test_scaling_multiplies_the_hazard(hazard):
    assert_allclose(hazard.scaled(3).hazard(TIMES), 3 * hazard.hazard(TIMES))


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: ck.Weibull().hazard(1), "family to be fitted"),
        (lambda: ck.Piecewise([0, 1], [0.1]).hazard(2), "only known up to 1"),
        (lambda: ck.Piecewise([0, 2, 1]), "must rise"),
        (lambda: ck.Piecewise([0, 1], [0.1, 0.2]), "need 1 finite rates"),
        (lambda: ck.Mixture([0.1, 0.2], [0.5, 0.6]), "sum to 1"),
        (lambda: ck.Weibull(shape=-1), "shape must be"),
    ],
)
def test_bad_hazards_are_refused(call, message):
    with pytest.raises(ck.DataError, match=message):
        call()
