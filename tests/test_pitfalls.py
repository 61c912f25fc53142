"""Ordinary mistakes that would otherwise give a wrong answer in silence."""

import math

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import coursekit as ck
from tests.samples import as_spells, random_frame, spells_of

FRAME = random_frame(0).rename(columns={"switch": "my column"}).fillna(0)


def fit(formula, frame=FRAME, **options):
    return ck.fit_hazard(as_spells(frame, **options), formula, cause="a")


@pytest.mark.parametrize(
    "formula", ["center(x)", "scale(x)", "poly(x, 1)", "I(np.exp(np.log(x + 9)))"]
)
def test_a_transformed_covariate_predicts_like_the_plain_one(formula):
    assert_allclose(
        *(fit(f).predict({"x": 2.0}, times=3) for f in (formula, "x")), rtol=1e-6
    )


def test_terms_are_found_by_their_plain_names():
    model = fit("C(w) + x * g + log(`my column` + 1)")
    assert (model.wald_test("w").df, model.wald_test("g:x").df) == (3, 2)
    with pytest.raises(ck.DataError, match="could be zero"):
        model.wald_test("shape")


@pytest.mark.parametrize(
    "formula, message",
    [
        ("I(x - x.mean())", "depends on the other rows"),
        ("I(x > x.median())", "depends on the other rows"),
        ("x + x**2", r"write I\(x \*\* 2\)"),
        ("x + x^2", r"write I\(x \*\* 2\)"),
        ("text", "numbers stored as text, because of '\\?'"),
        ("my column", "backticks"),
    ],
)
def test_formulas_that_do_not_mean_what_they_seem(formula, message):
    with pytest.raises(ck.DataError, match=message):
        fit(formula, FRAME.assign(text=["?", *FRAME["x"].astype(str)[1:]]))


def test_calendar_years_are_not_taken_for_century_months():
    frame = pd.DataFrame({"in": [1990], "wed": [1993], "asked": [2000]})
    with pytest.raises(ck.DataError, match="calendar years"):
        ck.spells_from_dates(
            frame, start="in", events={"wed": "wed"}, interview="asked"
        )


def test_doubtful_designs_are_questioned():
    with pytest.warns(ck.ResultWarning, match="taken as frequencies"):
        as_spells(FRAME.assign(w=1_000_000), weights="w")
    with pytest.warns(ck.ResultWarning, match="only 3 clusters"):
        as_spells(FRAME, cluster="g")
    with pytest.raises(ck.DataError, match="nothing to cluster by"):
        as_spells(FRAME.assign(g=1), cluster="g")
    with pytest.warns(ck.ResultWarning, match="Check its unit"):
        spells_of([0, 1 / 12], [1, 1], zero_length=0.5)
    with pytest.warns(ck.ResultWarning, match="before the late entrants"):
        ck.kaplan_meier(spells_of([1, 8, 9], [1, 1, 0], entry=[0, 5, 5]))


def test_a_weighted_sample_has_no_likelihood_to_compare():
    small, large = (fit(f, weights="w", weight_type="sampling") for f in ("1", "x"))
    assert math.isnan(small.aic)
    with pytest.raises(ck.DataError, match="wald_test"):
        ck.likelihood_ratio_test(small, large)
    saved = pd.DataFrame({"events": [2.5, 7.1], "exposure": np.array([30, 40])})
    assert "cluster=" in ck.fit_rates(saved, "1").notes[0]


def test_a_fit_without_events_says_so():
    frame = pd.DataFrame({"t": [1, 2], "e": ["no", "no"]})
    with pytest.raises(ck.DataError, match="Every spell is censored"):
        ck.fit_hazard(ck.Spells(frame, exit="t", event="e", censored="no"))
