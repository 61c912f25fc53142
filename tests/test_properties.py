"""What must not change an estimate, on seeded random histories."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

import coursekit as ck
from tests.samples import as_spells, random_frame

pytestmark = pytest.mark.parametrize("seed", range(4))


def estimates(spells, unit=1):
    """Every estimator's values and standard errors, free of the unit of time."""
    times, breaks = unit * np.array([1, 3, 6.5]), unit * np.array([0, 2, 5, math.inf])
    curves = [
        ck.kaplan_meier(spells),
        ck.nelson_aalen(spells),
        ck.aalen_johansen(spells).curve("b"),
    ]
    fits = [
        ck.fit_hazard(
            spells, "g + x", cause="a", baseline=baseline, frailty=frailty, starts=3
        )
        for baseline, frailty in [
            (ck.Piecewise(breaks), None),
            (ck.Gompertz(), None),
            (ck.LogLogistic(), None),
            (ck.Weibull(), ck.GammaFrailty()),
        ]
    ]
    tables = [curve.at(times) for curve in curves] + [
        fit.relative_risks() for fit in fits
    ]
    if not spells.robust:
        rates = ck.fit_rates(spells.tabulate(breaks, by="g"), "cause * interval + g")
        tables.append(rates.relative_risks())
    return np.concatenate([table.to_numpy().ravel() for table in tables])


def test_probabilities_sum_to_one(seed):
    spells = as_spells(random_frame(seed), weights="w")
    shares = ck.aalen_johansen(spells).to_frame()
    assert_allclose(shares.sum(axis=1), 1)
    assert (shares[["a", "b"]].diff().dropna() >= 0).all(axis=None)


@pytest.mark.parametrize("weight_type", ["frequency", "sampling"])
def test_splitting_changes_nothing(seed, weight_type):
    spells = as_spells(random_frame(seed), weights="w", weight_type=weight_type)
    pieces = spells.split([0, 1, 2.5, 6, math.inf], name="piece").split_at(
        "switch", name="on"
    )
    assert len(pieces) > 2 * len(spells)
    assert_allclose(estimates(pieces), estimates(spells), rtol=1e-5)


def test_row_order_changes_nothing(seed):
    frame = random_frame(seed)
    shuffled = frame.sample(frac=1, random_state=seed)
    assert_allclose(
        estimates(as_spells(shuffled)), estimates(as_spells(frame)), rtol=1e-6
    )


def test_the_unit_of_time_changes_nothing(seed):
    frame = random_frame(seed)
    in_days = frame.assign(s=frame["s"] * 365, t=frame["t"] * 365)
    assert_allclose(
        estimates(as_spells(in_days), 365), estimates(as_spells(frame)), rtol=1e-6
    )


def test_whole_weights_equal_repeated_rows(seed):
    frame = random_frame(seed)
    repeated = frame.loc[frame.index.repeat(frame["w"])]
    assert_allclose(
        estimates(as_spells(frame, weights="w")),
        estimates(as_spells(repeated)),
        rtol=1e-5,
    )


def test_the_scale_of_sampling_weights_changes_nothing(seed):
    frame = random_frame(seed)
    small, large = (
        as_spells(frame.assign(w=frame["w"] * k), weights="w", weight_type="sampling")
        for k in (1, 5000)
    )
    is_count = np.isin(np.arange(len(estimates(small))), np.arange(4, 45, 5))  # at_risk
    assert_allclose(estimates(large)[~is_count], estimates(small)[~is_count], rtol=1e-5)
