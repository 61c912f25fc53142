"""Estimates and standard errors against R's, which tests/r/make_answers.R stored."""

from pathlib import Path

import pandas as pd
import pytest
from numpy.testing import assert_allclose

import coursekit as ck
from tests.samples import as_spells

FOLDER = Path(__file__).parent / "r"
FRAME = pd.read_csv(FOLDER / "histories.csv")
ANSWERS = pd.read_csv(FOLDER / "answers.csv").groupby("name")["value"]
TIMES, BREAKS = [1, 3, 6, 12], [0, 3, 8, 100]
DESIGNS = {
    "plain": {},
    "weighted": {"weights": "w"},
    "clustered": {"weights": "w", "cluster": "village"},
}
each_design = pytest.mark.parametrize("design", DESIGNS)


def assert_as_in_r(name, table):
    assert_allclose(
        pd.DataFrame(table).to_numpy().T.ravel(), ANSWERS.get_group(name), rtol=1e-6
    )


@each_design
def test_curves(design):
    spells = as_spells(FRAME, **DESIGNS[design])
    assert_as_in_r(f"{design} survival", ck.kaplan_meier(spells).at(TIMES).iloc[:, :4])
    assert_as_in_r(
        f"{design} cumulative hazard", ck.nelson_aalen(spells).at(TIMES).iloc[:, :2]
    )
    assert_as_in_r(
        f"{design} incidence", ck.aalen_johansen(spells).at(TIMES)[["a", "b"]]
    )
    robust = as_spells(FRAME, **(DESIGNS[design] or {"cluster": "id"}))
    assert_as_in_r(
        f"{design} incidence jackknife",
        ck.aalen_johansen(robust).curve("a").at(TIMES)["se"],
    )


def test_the_plain_error_of_incidence():
    curve = ck.aalen_johansen(as_spells(FRAME.assign(s=0))).curve("a")
    assert_as_in_r("plain incidence from zero", curve.at(TIMES).iloc[:, :2])


@each_design
def test_weibull_regression(design):
    fit = ck.fit_hazard(
        as_spells(FRAME.assign(s=0), **DESIGNS[design]), "g + x", cause="a"
    )
    assert_as_in_r(f"{design} weibull", fit.summary().iloc[:, :2])


@each_design
def test_step_regression_from_spells_and_from_a_table(design):
    spells = as_spells(FRAME, **DESIGNS[design])
    unit = {"plain": None, "weighted": "id", "clustered": "village"}[design]
    table = spells.tabulate(BREAKS, by=["id", "village", "g", "x"]).query(
        "cause == 'a'"
    )
    for fit in (
        ck.fit_hazard(spells, "g + x", baseline=ck.Piecewise(BREAKS), cause="a"),
        ck.fit_rates(table, "g + x + interval", cluster=unit),
    ):
        assert_as_in_r(f"{design} steps", fit.summary().iloc[:, :2])


def test_tables_and_their_fit():
    table = as_spells(FRAME).tabulate(BREAKS, by="g").query("cause == 'a'")
    assert_as_in_r("table", table[["events", "exposure"]])
    fit = ck.fit_rates(table, "g + interval")
    assert_as_in_r("rates", [*fit.params, *fit.se, fit.deviance, fit.df_resid])
