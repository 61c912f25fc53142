import math
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate
from scipy.linalg import expm

import coursekit as ck
from coursekit.papers import hoem1984

DIAMOND = {
    (0, 1): 0.3,
    (0, 2): 0.1,
    (1, 2): 0.2,
    (1, 3): 0.05,
    (2, 3): 0.4,
    (3, 4): 0.15,
}


def test_constant_rates_match_a_matrix_exponential():
    generator = np.zeros((5, 5))
    for (origin, target), rate in DIAMOND.items():
        generator[origin, [origin, target]] += -rate, rate
    for start in (0, 1):
        expected = [expm(generator * t)[start] for t in (0, 0.7, 12)]
        assert_allclose(
            ck.SemiMarkov(DIAMOND, start=start).at([0, 0.7, 12])[range(5)],
            expected,
            atol=1e-6,
        )


def test_hazards_that_are_infinite_at_zero_match_quadrature():
    a, b, c = (ck.Weibull(shape=s, rate=0.3) for s in (0.5, 0.8, 0.6))
    model = ck.SemiMarkov({("x", "y"): a, ("x", "out"): b, ("y", "z"): c})
    expected = integrate.quad(
        lambda t: a.survival(t) * b.survival(t) * a.hazard(t) * c.survival(4 - t), 0, 4
    )[0]
    assert model.at(4)["y"].item() == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(
    "group", list(product(hoem1984.STARTING_AGES, hoem1984.COHORTS))
)
def test_hoems_closed_forms_match_the_general_model(group):
    union = hoem1984.union(*group)
    assert_allclose(
        union.closed_form([3, 12, 48]), union.numerical([3, 12, 48]), atol=1e-6
    )


@pytest.mark.parametrize("gap", [0, 1e-13, 1e-7])
def test_the_closed_form_is_safe_where_two_rates_coincide(gap):
    union = hoem1984.union("15-19", "1926-40")
    total = union.marriage + union.birth
    level = replace(
        union, marital_birth=ck.Piecewise([0, 5, math.inf], [total + gap] * 2)
    )
    assert level.closed_form(24)["p1"].item() == pytest.approx(
        union.marriage * 24 * math.exp(-total * 24), rel=24 * gap + 1e-12
    )


def test_simulation_matches_states_and_windows():
    hazards = DIAMOND | {
        (1, 2): ck.LogLogistic(shape=2, rate=0.5),
        (2, 3): ck.Piecewise([0, 1, math.inf], [0.9, 0.1]),
    }
    model, n = ck.SemiMarkov(hazards), 100_000
    stays = model.simulate(n, horizon=6, seed=3)
    last = stays.drop_duplicates("id", keep="last")
    states = (
        last["to"]
        .where(last["to"] != "censored", last["state"])
        .value_counts(normalize=True)
    )
    four_standard_errors = 4 * 0.5 / math.sqrt(n)
    assert_allclose(
        states.loc[[0, 1, 2, 3, 4]],
        model.at(6).iloc[0][[0, 1, 2, 3, 4]],
        atol=four_standard_errors,
    )
    via_one = stays["id"].isin(stays.loc[stays["state"] == 1, "id"])
    quick = (
        via_one
        & (stays["state"] == 2)
        & (stays["to"] == 3)
        & (stays["duration"] <= 1.5)
    )
    assert quick.sum() / n == pytest.approx(
        model.within([1, 2, 3], window=1.5, horizon=6), abs=four_standard_errors
    )


def test_bad_diagrams_are_refused():
    with pytest.raises(ck.DataError, match="cycle"):
        ck.SemiMarkov({("a", "b"): 1, ("b", "a"): 1})
    with pytest.raises(ck.DataError, match="Choose start="):
        ck.SemiMarkov({("a", "c"): 1, ("b", "c"): 1})
    with pytest.raises(ck.DataError, match="two arrows"):
        ck.SemiMarkov(DIAMOND).within([0, 3, 4], window=1, horizon=2)
    with pytest.raises(ck.DataError, match="only known up to 1"):
        ck.SemiMarkov({("a", "b"): ck.Piecewise([0, 1], [0.1])}).simulate(
            50, horizon=2, seed=0
        )
