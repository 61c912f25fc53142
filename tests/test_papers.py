from contextlib import nullcontext

import numpy as np
import pandas as pd
import pytest
from formulaic import model_matrix
from numpy.testing import assert_allclose
from scipy import stats

import coursekit as ck
from coursekit.papers import aaberge1989, ghilagaber1993, hoem1984, mukherjee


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


def test_eight_columns_are_over_the_ceiling_by_more_than_rounding():
    rows = mukherjee.ceilings()
    by_hand = (377 * 0.849 - 81.5 - 66.1 - 52.0 - 46.4) * (1 - np.exp(-0.318 * 1.667))
    assert rows.loc[("I", "15-16"), "ceiling"] == pytest.approx(by_hand)
    within = rows["printed"] <= rows["ceiling"] + rows["allowance"]
    assert rows.index[within].tolist() == [("II", "17-19")]


def test_no_visits_take_a_true_model_over_the_ceiling():
    rng, shares = np.random.default_rng(7), []

    def any_table():
        times = np.append(0, np.sort(rng.uniform(0, rng.uniform(0.5, 8), 4)))
        return ck.TabulatedDuration(times, [1, *np.sort(rng.random(3))[::-1], 0])

    for _ in range(100):
        rates, sterile = rng.uniform(0.05, 1.5, 2), rng.uniform(0, 0.3)
        visits = ck.Interruption(any_table(), any_table(), rng.random())
        model = ck.WaitingTime(
            ck.Piecewise([0, 1, np.inf], rates), visits, sterile=sterile
        )
        cells = model.probabilities(mukherjee.BREAKS)
        ceiling = (1 - sterile - cells[:4].sum()) * (1 - np.exp(-rates[1]))
        shares.append(cells[4] / ceiling)
    # It is reached when everyone is home by the fourth anniversary.
    assert max(shares) == pytest.approx(1, abs=1e-9) and min(shares) < 0.7


def test_the_printed_expected_counts_give_the_printed_chi_squares():
    for group, age in mukherjee.ceilings().index:
        column = mukherjee.table(6 + mukherjee.GROUPS.index(group))[age]
        expected = column.iloc[:7].replace({25.7: 15.7})
        pearson = ((mukherjee.counts(group, age) - expected) ** 2 / expected).sum()
        assert pearson == pytest.approx(column["chi-square"], abs=0.1)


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


@pytest.mark.parametrize("model", aaberge1989.MODELS)
def test_every_norwegian_model_can_be_shown_as_printed(model):
    with (
        pytest.warns(ck.ResultWarning, match="every marriage ends at once")
        if model == "4"
        else nullcontext()
    ):
        printed = aaberge1989.hazard(model, corrected=False)
    assert np.isfinite(printed.hazard([1, 60, 168])).all()
    if model in ("2a", "3", "4", "5"):
        assert printed.survival(168) < 0.2
    else:
        assert printed == aaberge1989.hazard(model)


def test_many_couples_at_once_have_the_hazards_that_each_has_alone():
    couples = pd.DataFrame(
        {
            "age": [18, 30],
            "first_birth": ["before marriage", "0-6 months"],
            "married": 69,
        }
    )
    alone = [
        [group.cumulative(168) for group in aaberge1989.hazard("2a", **row).groups]
        for row in couples.to_dict("records")
    ]
    together = aaberge1989.cumulative_hazards(aaberge1989.estimates("2a"), couples)
    assert_allclose(together, alone, rtol=1e-9)


def test_a_covariate_that_a_model_lacks_is_refused():
    with pytest.raises(ck.DataError, match="no covariate 'income'"):
        aaberge1989.hazard("1a", income=3)
    with pytest.raises(ck.DataError, match="residence must be one of"):
        aaberge1989.hazard("1c", residence="Oslo")
