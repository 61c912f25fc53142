"""Independent routes for chapters 1 to 5."""

from math import exp, inf, log

import numpy as np
import pytest
import statsmodels.formula.api as smf
from scipy import linalg, stats
from statsmodels.api import families

import coursekit as ck
from tests.exams.routes import (
    area,
    cells,
    curvature,
    decrements,
    peak,
    rate_of,
    root,
    spells,
    z_of,
)


def c01_leaving_home(g):
    left = np.array(g.left) == "yes"
    lives = spells(zip(g.entries, g.exits, left, strict=True), "s t e")
    true = ck.kaplan_meier(lives)
    wrong = ck.kaplan_meier(spells(zip(g.exits, left, strict=True), "t e"))
    ages = [t for t in range(19, 24) if true.at(t - 1).iat[0, 0] > true.at(t).iat[0, 0]]
    survival, naive = true.at(23).iat[0, 0], wrong.at(23).iat[0, 0]
    assert naive > survival > 0
    at_risk, not_gone = true.at(ages)["at_risk"], wrong.at(ages)["at_risk"]
    leaving = [lives.restrict(t - 1, t).events.sum() for t in ages]
    events, exposure = lives.events.sum(), lives.exposure
    rate = rate_of([events], [exposure])["rate"]
    at_that_rate = decrements(left=rate).at(5)["survival"]
    return locals()


def c01_weaning(g):
    def loglik(rate):
        return stats.binom.logpmf(g.feeding, g.mothers, exp(-rate * g.early))

    rate = peak(loglik, 0.01, 1)
    se = curvature(loglik, rate, 1e-5) ** -0.5
    lower, upper = stats.norm.interval(0.95, rate, se)
    median = stats.expon.median(scale=1 / rate)
    shares = [g.feeding / g.mothers, g.feeding_late / g.mothers]
    gone = {"weaned": 1 - np.array(shares)}
    table = ck.DecrementTable.from_cumulative([0, g.early, g.late], gone)
    later_rate, (share, share_late) = table.rates.iat[1, 0], shares
    better_median = root(
        lambda t: table.at(t)["survival"].item() - 0.5, g.early, g.late
    )
    assert later_rate > 1.5 * rate and better_median < median and median > g.early
    return locals()


def c02_till_death(g):
    d = g.divorce / 1000
    then = decrements(divorce=d, his=g.his_death / 1000, her=g.her_death / 1000)
    now = decrements(divorce=d, death=g.death_now / 1000)
    total, total_now = then.rates.sum(axis=None), now.rates.sum(axis=None)
    married, married_now = (
        area(ck.Weibull(shape=1, rate=rate).survival, 0, g.years)
        for rate in (total, total_now)
    )
    divorced, widowed = then.at(g.years).iloc[0][["divorce", "his"]]
    divorced_now = now.at(g.years)["divorce"].item()
    rise = 100 * (divorced_now - divorced) / divorced
    ceiling = decrements(divorce=d).at(g.years)["divorce"].item()
    assert divorced < divorced_now < ceiling
    return locals()


def c02_contraception(g):
    a, b = (
        ck.DecrementTable.from_probabilities([0, 1], {"p": [p], "g": [q]})
        for p, q in zip(g.pregnant, g.gave_up, strict=True)
    )
    total, rates = np.transpose(
        [(t.rates.sum(axis=None), t.rates["p"].item()) for t in (a, b)]
    )
    alone = [t.single_decrement()["p"].item() for t in (a, b)]
    advised = decrements(p=rates[0], g=b.rates["g"].item())
    swapped, swapped_total = advised.at(1)["p"], advised.rates.sum(axis=None)
    assert g.pregnant[0] < g.pregnant[1] and rates[0] > rates[1]
    return locals()


def c02_foster_care(g):
    first, later = (
        rate_of([d], [e])["rate"] for d, e in zip(g.home, g.years, strict=True)
    )
    adoption, _, lower, upper = rate_of([g.adopted], g.years[1:])
    margin, total = upper / adoption, later + adoption

    def after(*home, years=4):
        rates = {"home": home, "adopted": [0, adoption]}
        row = ck.DecrementTable.from_rates([0, 1, 4], rates).at(years).iloc[0]
        return row[["home", "adopted", "survival"]].tolist()

    by_return, by_adoption, in_care = after(first, later)
    stayed = after(first, later, years=1)[2]
    shortcut, fewer = after(0, 0)[1], after(2 * first, later)[1]
    assert fewer < by_adoption < shortcut
    return locals()


def c03_third_child(g):
    table = cells(g.births, g.years, later=[0, 0, 1, 1], same=[0, 1, 0, 1])
    fit = ck.fit_rates(table, "later * same")
    rates = 1000 * fit.predict(table)["rate"]
    contrast, se = fit.summary().iloc[-1, :2]
    z, (lower, upper) = contrast / se, fit.relative_risks().iloc[-1, 1:]
    each = [ck.fit_rates(rows, "same") for _, rows in table.groupby("later")]
    earlier, later = (exp(f.params["same"]) for f in each)
    z_earlier, z_later = (z_of(f, "same") for f in each)
    assert abs(z_earlier) < 1.96 < z_later and lower < 1 < 1.2 < upper
    return locals()


def c03_remarriage(g):
    table = cells(g.men + g.women, g.men_years + g.women_years, j=list("abcabc"))
    table["man"] = [1, 1, 1, 0, 0, 0]
    *fits, alone = (
        smf.glm(
            f"events ~ {terms}",
            table,
            family=families.Poisson(),
            exposure=table["exposure"],
        ).fit()
        for terms in ("1", "j", "j + man", "man")
    )
    deviances = [fit.deviance for fit in fits]
    assert g.deviances == pytest.approx(deviances, abs=0.051)
    assert [fit.df_resid for fit in fits] == [5, 3, 2]
    fitted_men, fitted_women = fits[-1].mu.reshape(2, 3)
    risk, crude = exp(fits[-1].params["man"]), exp(alone.params["man"])
    drops = -np.diff(deviances)
    assert drops[1] > 3.84 and deviances[2] < 5.99 and crude > risk > 1
    assert g.women_years[2] / sum(g.women_years) > g.men_years[2] / sum(g.men_years)
    return locals()


def c04_lone_parent(g):
    flows = np.array(
        [[-g.parting, g.parting, 0], [0, -g.joining, g.joining], [0, 0, 0]]
    )

    def shares(t):
        return linalg.expm(flows * t)[0]

    together, lone, step = shares(g.age)
    years, ever = area(lambda t: shares(t)[1], 0, g.age), lone + step
    years_if_ever = years / ever
    assert step > lone
    return locals() | {"peak": peak(lambda t: shares(t)[1], 0, g.age)}


def c04_two_children(g):
    second = ck.Piecewise([0, g.pause, inf], [0, g.rate])
    none, one, two = (
        ck.SemiMarkov({(0, 1): g.rate, (1, 2): second}).at(g.horizon).iloc[0]
    )
    room = second.cumulative(g.horizon)
    mean = area(second.survival, 0, 200, [g.pause])
    flat_rate = 1 / mean
    close, flat_close = 1 - second.survival(1.75), stats.expon.cdf(1.75, scale=mean)
    assert flat_close > 1.25 * close > 0
    return locals()


def c05_first_job(g):
    men = [
        (18, g.wedding, "marriage", g.job),
        (18, g.moved_in, "cohabitation", g.later_job),
        (18, g.interview, "single", np.nan),
    ]
    pieces = spells(men, "s t e job", censored="single").split_at("job", name="working")
    three = pieces.tabulate(by="working").set_index(["working", "cause"])
    before, after = three["exposure"].xs("marriage", level="cause")
    assert three.query("events == 1").index.tolist() == [
        (False, "cohabitation"),
        (True, "marriage"),
    ]
    table = cells(
        g.weddings + g.cohabitations, g.years * 2, k=[0, 0, 1, 1], job=[0, 1] * 2
    )
    fit = ck.fit_rates(table, "k * job")
    interaction, se = fit.summary().iloc[-1, :2]
    z, risks = interaction / se, np.exp(fit.params["job"] + np.array([0, interaction]))
    common = exp(ck.fit_rates(table, "k + job").params["job"])
    assert z < -1.96 and risks[0] > 1.5 * risks[1] > 1.5
    return locals()


def c05_planning(g):
    def se_with(events):
        table = cells([g.share * events, (1 - g.share) * events], 1, farm=[1, 0])
        return ck.fit_rates(table, "farm").se["farm"]

    beta, se = log(g.risk), se_with(g.seen)
    needed = g.seen * (se * 2.8 / beta) ** 2
    assert stats.norm.cdf(beta / se_with(needed) - 1.96) == pytest.approx(0.8, abs=1e-3)
    table = decrements(marry=g.marriage, cohabit=g.cohabitation)
    total, marrying = table.rates.sum(axis=None), table.at(g.years)["marry"].item()
    men, z, least = needed / marrying, beta / se, exp(stats.norm.ppf(0.975) * se)
    assert stats.norm.cdf(z - 1.96) + stats.norm.cdf(-z - 1.96) < 0.5 and least > g.risk
    return locals()
