"""Independent routes for chapters 10, 12 and 13."""

from math import exp, log

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import coursekit as ck
from tests.exams.routes import cells, curvature, rate_of, root, slope, spells


def c10_both_spouses(g):
    table = cells(np.multiply(g.weights, g.divorces), np.multiply(g.weights, g.years))
    table["district"] = range(5)
    with pytest.warns(ck.ResultWarning, match="only 5 clusters"):
        fit, twice = (
            ck.fit_rates(rows, "1", cluster="district")
            for rows in (table, pd.concat([table, table], ignore_index=True))
        )
    total, time = table[["events", "exposure"]].sum()
    rate, unweighted = exp(fit.params.item()), rate_of(g.divorces, g.years)["rate"]
    scores = table["events"] - fit.expected
    robust, naive = fit.se.item(), ck.fit_rates(table, "1").se.item()
    assert twice.se.item() == pytest.approx(robust) and robust > 2 * naive
    own = np.divide(g.divorces, g.years)
    assert own[:2].min() > own[2:].max() and unweighted > rate
    assert ck.fit_rates(cells(g.divorces, g.years), "1").deviance > stats.chi2.isf(
        0.001, 4
    )
    return locals()


def c10_lost_couples(g):
    starts = [
        pd.Period(year=y, month=m, freq="M")
        for y, m in zip(g.years, g.months, strict=True)
    ]
    ends = [
        f"{g.parted_year}-{g.parted_month}",
        f"{g.lost_year}-{g.lost_month}",
        "2020-1",
    ]
    entries = [(pd.Period("2015-1") - start).n for start in starts]
    exits = [
        (pd.Period(end) - start).n for end, start in zip(ends, starts, strict=True)
    ]
    months_at_risk = spells(
        zip(entries, exits, [1, 0, 0], strict=True), "s t e"
    ).exposure

    def risk(missed_renting, missed_owning):
        true = [g.renting / (1 - missed_renting), g.owning / (1 - missed_owning)]
        return true[0] / true[1]

    seen, corrected = risk(0, 0), risk(g.missed_renting, g.missed_owning)
    tipping = root(lambda k: risk(0, k) - 1, 0, 0.99)
    assert min(entries) > 0 and tipping > 0.2
    return locals()


def c12_bachelors(g):
    rows = [(27, 0, g.men - sum(g.weddings) - sum(g.interviews))]
    for age, d, c in zip((24, 25, 26), g.weddings, g.interviews, strict=True):
        # Half of those interviewed leave before the year's weddings, and half after.
        rows += [(age + 0.25, 0, c // 2), (age + 0.5, 1, d), (age + 0.75, 0, c // 2)]
    curve = ck.kaplan_meier(spells(rows))
    starting = curve.at([24, 25, 26])["at_risk"]
    heights = curve.at([24, 25, 26, 27])["survival"].to_numpy()
    single, q = heights[1:], 1 - heights[1:] / heights[:-1]
    median = np.interp(-0.5, -heights, [24, 25, 26, 27])
    area = np.diff(curve.restricted_mean([25, 27])["mean"]).item()
    from_25 = ck.kaplan_meier(spells([row for row in rows if row[0] > 25]))
    years = from_25.restricted_mean(27)["mean"].item() - 25
    fewest, most = np.array(g.weddings), np.add(g.weddings, g.interviews)
    assert all(fewest < q * starting) and all(q * starting < most)
    assert 26 < median < 27 and single[2] > 0.25
    return locals()


def c12_back_to_work(g):
    rows = []
    for town, counts in enumerate([g.country, g.town]):
        rows += [(year, 1, n, town) for year, n in enumerate(counts, 1)]
        rows.append((3, 0, g.mothers - sum(counts), town))
    mothers = spells(rows, "t e n town")
    test = ck.log_rank(mothers, "town")
    yearly = [ck.log_rank(mothers.restrict(k, k + 1), "town") for k in range(3)]
    statistic, variances = test.statistic, [year.cov.iat[1, 1] for year in yearly]
    surprises = [year.groups.loc[1] @ [1, -1] for year in yearly]
    curves = [
        ck.kaplan_meier(p).at([0, 1, 2, 3]) for p in mothers.groups("town").values()
    ]
    country_at_risk, town_at_risk = (curve["at_risk"].iloc[1:] for curve in curves)
    country_hazards, town_hazards = (-np.diff(np.log(c["survival"])) for c in curves)
    risks = town_hazards / country_hazards
    gaps = np.exp(-country_hazards) - np.exp(-town_hazards)
    weights = 1 / (1 / town_at_risk + 1 / country_at_risk).to_numpy()
    assert surprises == pytest.approx(gaps * weights) and all(np.diff(weights) < 0)
    assert test.p_value > 0.05 > yearly[0].p_value and risks[0] > 1.8 and risks[2] < 0.6
    return locals()


def c12_three_clocks(g):
    her = spells([(20, g.birth_age, 1, g.born)], "s t e born")
    her = her.split([1985, 1990, 1995], origin="born", name="period")
    table = her.tabulate([20, 25, 30], by="period")
    exposure = table["exposure"].tolist()
    assert table["events"].tolist() == [0, 0, 0, 1] and exposure.pop(1) == 0
    pieces, turn = exposure, her.frame["t"].iloc[0]
    rates = cells(g.rates, 1000, age=[22.5, 27.5] * 2, period=[87.5, 87.5, 92.5, 92.5])
    fit = ck.fit_rates(rates, "age + period")
    other = ck.fit_rates(
        rates.assign(cohort=rates["period"] - rates["age"]), "age + cohort"
    )
    by_age, by_period = fit.params[["age", "period"]]
    age_in_cohort = other.params["age"]
    assert other.params["cohort"] == pytest.approx(by_period) and by_period < 0
    assert fit.deviance == pytest.approx(0, abs=1e-9)
    return locals()


def c13_sisters(g):
    rng, rows = np.random.default_rng(0), []
    for pair, first in enumerate([1] * g.graduate_first + [0] * g.other_first):
        age = rng.uniform(18, 30)
        rows += [(age, 1, first, pair), (age + 3, pair % 2, 1 - first, pair)]
    rows += [(35, 0, x, -1 - pair) for pair in range(g.neither) for x in (0, 1)]
    twins = spells(rows, "t e x pair")
    fit, test = (
        ck.fit_cox(twins, "x", strata="pair"),
        ck.log_rank(twins, "x", strata="pair"),
    )
    (risk, lower, upper), se = fit.relative_risks().iloc[0], fit.se.item()
    score, information = test.groups.loc[1] @ [1, -1], test.cov.iat[1, 1]
    statistic = test.statistic
    assert test.p_value < 0.05 and g.unmatched < lower < upper < 1
    return locals()


def c13_young_child(g):
    # Each risk set as its own rows, which enter just before the divorce.
    rows = []
    for t, n1, n0, x in zip(
        g.times, g.with_child, g.without, [0, 0, 0, 1], strict=True
    ):
        rows += [
            (t - 0.5, t, 1, 1, x),
            (t - 0.5, t, 0, n1 - x, 1),
            (t - 0.5, t, 0, n0 - 1 + x, 0),
        ]
    couples = spells(rows, "s t e n x")
    test = ck.log_rank(couples, "x")
    score, information = test.groups.loc[1] @ [1, -1], test.cov.iat[1, 1]
    sets = [part.frame for part in couples.groups("t").values()]
    shares = [np.average(s["x"], weights=s["n"]) for s in sets]

    def totals_at(beta):
        return np.array([s["n"] @ np.exp(beta * s["x"]) for s in sets])

    def loglik(beta):
        return beta - np.log(totals_at(beta)).sum()

    best = ck.fit_cox(couples, "x")
    assert loglik(best.params.item()) == pytest.approx(best.loglik)
    beta, se = slope(loglik, 0) / curvature(loglik, 0), curvature(loglik, 0) ** -0.5
    risk, totals = exp(beta), totals_at(beta)
    lasting = np.exp(-1 / totals).prod()
    baseline = -log(lasting)
    return locals()
