from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from formulaic import model_matrix
from numpy.testing import assert_allclose
from scipy import stats

import coursekit as ck
from coursekit.papers import aaberge1989, ghilagaber1993, hoem1984, mukherjee
from coursekit.papers.printed import Entry

PINNED = Path(__file__).parent / "ledger_differences.csv"


def test_a_verdict_follows_from_the_numbers():
    assert Entry("", "0.12", 0.1249).verdict == "reproduced"
    assert Entry("", "0.12", 0.1251).verdict == "differs"
    assert Entry("", "0.120", 0.1249, correction="A sign.").verdict == "differs"
    assert (
        Entry("", "0.12", 0.1251, 0.001, "A sign.").verdict
        == "reproduced after correction"
    )
    assert Entry("", "0.12").verdict == "needs unpublished data"


def test_the_ledger_is_complete_and_explained(ledger):
    assert ledger.columns.tolist() == [
        "source",
        "item",
        "printed",
        "computed",
        "tolerance",
        "verdict",
        "note",
    ]
    assert ledger["source"].nunique() == 5
    assert not ledger.duplicated(["source", "item"]).any()
    assert (ledger.loc[ledger["verdict"] != "reproduced", "note"] != "").all()
    assert ledger["item"].str.match(r"Table [678]: (g|h|rho)\(").sum() == 96


def test_exactly_the_pinned_rows_differ_and_by_the_pinned_amounts(ledger):
    pinned = pd.read_csv(PINNED, index_col=["source", "item"])["computed"]
    found = ledger[ledger["verdict"] == "differs"].set_index(["source", "item"])[
        "computed"
    ]
    pd.testing.assert_series_equal(found, pinned, rtol=1e-4)


def test_hoems_tables_6_to_8_are_all_within_a_tenth_of_a_point(ledger):
    rows = ledger[ledger["item"].str.match(r"Table [678]: (g|h|rho)\(")]
    assert (rows["printed"] - rows["computed"]).abs().max() < 0.1


def test_only_the_reversed_columns_fit_the_numbers_of_mothers():
    mothers = np.array([11, 23, 27, 34, 11, 15, 24, 13])
    for corrected in (True, False):
        exposure = hoem1984.occurrences(corrected=corrected).query("month == 1")[
            "exposure"
        ]
        assert (exposure <= mothers).all() == corrected


def test_the_groups_of_mukherjees_table_add_up():
    table = mukherjee.table(1)
    assert (table.xs("I") + table.xs("II")).equals(table.xs("All"))


def test_simulated_men_give_table_2_back():
    men = ghilagaber1993.simulate(120_000, seed=0)
    cells, errors = ghilagaber1993.tabulate(men), []
    for cause, rows in cells.groupby("cause"):
        fit = ck.fit_rates(
            rows,
            "age + cohort + social_class + family + pregnant",
            reference=ghilagaber1993.REFERENCE | {"cause": cause},
        )
        truth = {
            f"{factor}[{level}]": value
            for (factor, level), value in ghilagaber1993.table(2)[cause].items()
        }
        truth |= {
            "Intercept": truth["overall[per 10000]"] / 10_000,
            "pregnant[True]": truth["pregnant[pregnant]"],
        }
        errors += list(
            (fit.params - np.log(pd.Series(truth))[fit.params.index]) / fit.se
        )
    assert len(errors) == 46 and np.abs(errors).max() < stats.norm.isf(0.001 / 92)
    assert men.groupby("cohort", observed=True)["interview"].max().floordiv(
        12
    ).tolist() == [48, 43, 38, 33, 28, 23]


def test_the_norwegian_predictor_is_the_formula_times_the_coefficients():
    couples = aaberge1989.simulate(3000, seed=2)
    design = model_matrix(aaberge1989.FORMULA, couples).rename(
        columns=lambda n: n.replace("[T.", "[")
    )
    values = aaberge1989.coefficients("1c").rename({"constant": "Intercept"})
    covariates = couples.drop(columns=["months", "divorced", "group"])
    levels = [
        aaberge1989.hazard("1c", **row).level
        for row in covariates.head(30).to_dict("records")
    ]
    assert design.shape[1] == 1 + 43
    assert_allclose(levels, np.exp(design.head(30) @ values[design.columns]), rtol=1e-9)


@pytest.mark.parametrize("model", aaberge1989.MODELS[:8])
def test_every_corrected_norwegian_model_is_plausible(model):
    assert 0.07 < 1 - aaberge1989.hazard(model).survival(aaberge1989.HORIZON) < 0.15


def test_a_covariate_that_a_model_lacks_is_refused():
    with pytest.raises(ck.DataError, match="no covariate 'income'"):
        aaberge1989.hazard("1a", income=3)
    with pytest.raises(ck.DataError, match="residence must be one of"):
        aaberge1989.hazard("1c", residence="Oslo")
