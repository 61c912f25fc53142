import dataclasses
import math
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose

import coursekit as ck
from tests.samples import as_spells, random_frame, spells_of


def test_tied_causes_share_one_risk_set():
    incidence = ck.aalen_johansen(spells_of([2, 2, 3, 4], [1, 2, 1, 0], censored=0)).at(
        [2, 3]
    )
    assert incidence[1].tolist() == [0.25, 0.5]
    assert incidence[2].tolist() == [0.25, 0.25]


def test_who_enters_at_a_time_is_not_at_risk_then():
    at_two = ck.kaplan_meier(spells_of([2, 4, 5], [1, 0, 1], entry=[0, 0, 2])).at(2)
    assert at_two[["survival", "at_risk"]].values.tolist() == [[0.5, 2]]


def test_without_censoring_the_errors_are_binomial():
    spells = spells_of([3, 1, 2, 2, 5], ["a", "b", "a", "b", "a"], censored="a")
    everyone = spells_of([3, 1, 2, 2, 5], [1, 2, 1, 2, 1], censored=0)
    assert ck.kaplan_meier(everyone).at(2)["se"].item() == pytest.approx(
        math.sqrt(0.4 * 0.6 / 5)
    )
    first = ck.aalen_johansen(everyone).curve(1).at([2, 5])
    assert_allclose(first["se"], np.sqrt([0.2 * 0.8 / 5, 0.6 * 0.4 / 5]))
    total = ck.nelson_aalen(spells).at(2).iloc[0]
    assert_allclose(
        total[["cumulative_hazard", "se"]], [1 / 5 + 1 / 4, math.hypot(1 / 5, 1 / 4)]
    )


def test_nothing_is_claimed_beyond_the_data():
    assert ck.kaplan_meier(spells_of([1, 3], [1, 0])).at([0, 3, 4])["survival"].fillna(
        -1
    ).tolist() == [1, 0.5, -1]
    assert ck.kaplan_meier(spells_of([1, 3], [1, 1])).at(99)["survival"].item() == 0
    assert ck.kaplan_meier(spells_of([1, 3], [0, 0])).at(2)["survival"].item() == 1


def test_results_cannot_be_changed_but_can_be_stored():
    spells = as_spells(random_frame(0), cluster="x")
    curve, fit = ck.kaplan_meier(spells), ck.fit_hazard(spells, "x", cause="a")
    with pytest.raises(dataclasses.FrozenInstanceError):
        fit.loglik = 0
    params = fit.params
    params["x"] = 99
    assert fit.params["x"] != 99
    for result in (
        curve,
        fit,
        ck.aalen_johansen(spells),
        ck.fit_rates(spells.tabulate(by="x"), "cause", cluster="x"),
    ):
        assert repr(pickle.loads(pickle.dumps(result))) == repr(result)


@pytest.mark.parametrize("late", [True, False])
def test_the_number_at_risk_matches_a_count(late):
    frame = random_frame(1).assign(
        s=lambda f: f["s"] * 1.1 * late, t=lambda f: f["t"] + 1
    )
    times = np.arange(0, 60, 0.05)
    counted = [
        frame["w"][(frame["s"] < t) & (t <= frame["t"])].sum() for t in times[:200]
    ]
    at_risk = ck.nelson_aalen(as_spells(frame, weights="w")).at(times)["at_risk"]
    assert at_risk.iloc[:200].tolist() == counted and at_risk.iloc[-1] == 0
