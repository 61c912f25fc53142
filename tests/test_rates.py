import math

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose

import coursekit as ck
from coursekit.papers import hoem1984
from tests.samples import as_spells, random_frame, spells_of


def two_groups(events, exposure):
    return pd.DataFrame({"group": ["a", "b"], "deaths": events, "years": exposure})


def fit_groups(table, formula="group", **options):
    return ck.fit_rates(table, formula, events="deaths", exposure="years", **options)


def test_a_saturated_model_by_algebra():
    fit = fit_groups(two_groups([2, 6], 10), reference={"group": "b"})
    assert fit.relative_risks().loc["group[a]", "relative_risk"] == pytest.approx(1 / 3)
    assert fit.se["group[a]"] == pytest.approx(math.sqrt(1 / 2 + 1 / 6))
    assert fit.loglik == pytest.approx(2 * math.log(0.2) + 6 * math.log(0.6) - 8)
    assert (round(fit.deviance, 12), fit.df_resid, fit.notes) == (0, 0, ())


@pytest.mark.parametrize("method", ["newton", "ipf"])
@pytest.mark.parametrize(
    "reference, params",
    [("a", [math.log(0.25), -math.inf]), ("b", [-math.inf, math.inf])],
)
def test_a_group_with_no_events_is_on_the_boundary(method, reference, params):
    fit = fit_groups(
        two_groups([5, 0], 20), method=method, reference={"group": reference}
    )
    assert_allclose(fit.predict()["rate"], [0.25, 0])
    assert_allclose(fit.params, params)
    assert fit.on_boundary and np.isnan(fit.se.iloc[1])
    assert fit.summary()["note"].iloc[1] == "on the boundary"


def test_no_rate_is_invented_without_exposure():
    fit = ck.fit_rates(spells_of([1, 3], [1, 1]).tabulate([0, 2, 4, 6]), "interval")
    assert_allclose(fit.predict()["rate"], [1 / 3, 1, np.nan])
    assert not fit.on_boundary and "do not identify" in fit.notes[0]


def test_a_boundary_that_no_margin_shows():
    # The classic 2 x 2 x 2 table with two opposite corners empty.
    cells = pd.DataFrame(
        np.indices((2, 2, 2)).reshape(3, -1).T, columns=list("abc")
    ).astype(str)
    cells = cells.assign(events=[0, 3, 4, 2, 5, 1, 6, 0], exposure=1.0)
    for method in ("newton", "ipf"):
        fit = ck.fit_rates(cells, "(a + b + c) ** 2", method=method)
        assert_allclose(fit.expected, cells["events"], rtol=1e-8)
        assert (fit.on_boundary, fit.df_resid) == (True, 0)


@pytest.mark.parametrize("method", ["newton", "ipf"])
def test_hoems_interactions_have_17_degrees_of_freedom(method):
    fit = ck.fit_rates(
        hoem1984.occurrences(), "(C(month) + cohort + starting_age) ** 2", method=method
    )
    assert (round(fit.deviance, 2), fit.df_resid, (fit.expected > 0).sum()) == (
        31.72,
        17,
        71,
    )
    test = ck.likelihood_ratio_test(hoem1984.fit(), fit)
    assert (round(test.statistic, 2), test.df) == (66.71, 15 * 3 + 15 + 3)
    assert "differ by 91" in test.notes[1]


def test_sum_to_zero_parameters_match_statsmodels():
    cells = hoem1984.occurrences()
    theirs = sm.GLM.from_formula(
        "events ~ C(cohort, Sum) * C(starting_age, Sum)",
        cells,
        family=sm.families.Poisson(),
        exposure=cells["exposure"],
    ).fit(tol=1e-12)
    ours = hoem1984.fit("cohort * starting_age").sum_to_zero()
    free = ours[~ours.index.str.contains("1951-55|20-24")]
    assert_allclose(free, np.transpose([theirs.params, theirs.bse]), rtol=1e-6)
    assert ours["estimate"].iloc[1:5].sum() == pytest.approx(0, abs=1e-12)


def test_stacked_causes_are_the_separate_fits():
    table = as_spells(random_frame(3)).tabulate([0, 2, math.inf], by="g")
    stacked = ck.fit_rates(table, "cause * (interval + g)")
    alone = {
        cause: ck.fit_rates(rows, "interval + g")
        for cause, rows in table.groupby("cause")
    }
    assert stacked.loglik == pytest.approx(sum(fit.loglik for fit in alone.values()))
    row = pd.DataFrame({"cause": ["b"], "interval": "(0, 2]", "g": "u"})
    ratio = stacked.rate_ratio(row.assign(g="w"), row).drop(columns="se").iloc[0]
    assert_allclose(ratio, alone["b"].relative_risks().loc["g[w]"])
    assert "omits 'cause'" in ck.fit_rates(table, "g").notes[0]


def test_only_nested_fits_to_one_table_are_compared():
    cells = hoem1984.occurrences()
    pooled = cells.groupby(["cohort", "starting_age"], as_index=False).sum()
    with pytest.raises(ck.DataError, match="not contained"):
        ck.likelihood_ratio_test(hoem1984.fit("starting_age"), hoem1984.fit("cohort"))
    with pytest.raises(ck.DataError, match="different tables"):
        ck.deviance_table([hoem1984.fit("1", pooled), hoem1984.fit("cohort")])
    table = ck.deviance_table(
        [
            hoem1984.fit(f)
            for f in ("1", "starting_age", "cohort", "cohort + starting_age")
        ]
    )
    assert table["against"].tolist()[1:] == ["1", "1", "cohort"]
    assert table["drop"].iloc[3] == pytest.approx(
        table["deviance"].iloc[2] - table["deviance"].iloc[3]
    )


def test_stepwise_search_finds_the_true_model():
    cells = pd.DataFrame(np.indices((2, 3, 2)).reshape(3, -1).T, columns=list("abc"))
    cells = cells.assign(
        exposure=1000,
        events=50 * 2 ** cells["a"] * (1 + cells["b"]) ** (1 + cells["a"]),
    )
    search = ck.stepwise_rates(
        cells.astype(dict.fromkeys("abc", str)), "1", ["a:b", "c", "b", "a", "a:c"]
    )
    assert search.fit.formula == "1 + a + b + a:b"
    assert "a:c" not in set(search.steps["term"])


def test_a_wald_test_of_one_term_is_its_squared_z():
    fit = hoem1984.fit()
    name = "starting_age[20-24]"
    assert fit.wald_test("starting_age").statistic == pytest.approx(
        (fit.params[name] / fit.se[name]) ** 2
    )
    assert fit.wald_test(["cohort", name]).df == 4


def test_a_table_of_sampling_weights_asks_for_its_clusters():
    spells = as_spells(random_frame(0), weights="w", weight_type="sampling")
    with pytest.warns(ck.ResultWarning, match="cluster="):
        ck.fit_rates(spells.tabulate(), "cause")


@pytest.mark.parametrize(
    "formula, options, message",
    [
        ("grup", {}, "Did you mean 'group'"),
        ("deaths ~ group", {}, "covariates only"),
        ("group +* (", {}, "Cannot read the formula"),
        ("group", {"reference": {"group": "c"}}, "levels are 'a', 'b'"),
        ("log(deaths - 2)", {}, "not finite in 1 row"),
        ("deaths", {"method": "ipf"}, "categorical terms only"),
    ],
)
def test_bad_models_are_refused(formula, options, message):
    with pytest.raises(ck.DataError, match=message):
        fit_groups(two_groups([2, 6], 10), formula, **options)
