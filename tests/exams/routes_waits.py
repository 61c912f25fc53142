"""Independent routes for chapters 6 to 9."""

from math import exp, inf, log

import numpy as np
import pytest
from scipy import stats

import coursekit as ck
from tests.exams.routes import area, curvature, peak, root, slope


def c06_seasonal_work(g):
    away = g.months / 12

    def village(first, rates):
        breaks = np.append(np.add.outer(np.arange(80), [0, first]), 80)
        return ck.Piecewise(breaks, rates * 80)

    def mean_wait(hazard):
        # Gauss's rule, on each stretch between two breaks.
        x, w = np.polynomial.legendre.leggauss(6)
        starts, widths = np.array(hazard.breaks[:-1]), np.diff(hazard.breaks)
        return (
            widths
            / 2
            @ hazard.survival(starts[:, None] + np.outer(widths, x + 1) / 2)
            @ w
        )

    here, there = village(1 - away, [g.rate, 0]), village(away, [0, g.rate])
    q, waiting = here.survival([1, g.years])
    mean, mean_leaving_first = mean_wait(here), mean_wait(there)
    at_home = stats.expon(scale=1 / g.rate)
    waiting_at_home, mean_at_home = at_home.sf(g.years), at_home.mean()
    apparent = here.cumulative(1)
    for hazard in (here, there):
        assert hazard.cumulative([1, 2, 3]) == pytest.approx(apparent * np.arange(1, 4))
    return locals()


def c06_referral(g):
    exactly = ck.TabulatedDuration.exactly
    away = ck.Interruption(exactly(0), exactly(g.stay), share=g.liable)
    model = ck.WaitingTime(g.rate, away, sterile=g.sterile)
    at_home = ck.WaitingTime(g.rate, sterile=g.sterile)
    even, even_at_home = (
        root(lambda t, m=m: 1 - m.cdf(t) - 2 * g.sterile, 0.1, 20)
        for m in (model, at_home)
    )
    delay, mean_absence = even - even_at_home, g.liable * g.stay
    waiting = 1 - model.cdf(2)
    fertile_waiting = waiting - g.sterile
    unaided = (model.cdf(3) - model.cdf(2)) / waiting
    assert delay > mean_absence and unaided > 1 / 3 and g.stay < 2 < even
    return locals()


def c07_treatment(g):
    counts = np.array([g.first, g.second, g.neither])

    def classes(q):
        return np.append(stats.geom.pmf([1, 2], q), stats.geom.sf(2, q))

    def loglik(q):
        return counts @ np.log(classes(q))

    score = slope(loglik, g.guess)
    information = g.couples * (slope(classes, g.guess) ** 2 / classes(g.guess)).sum()
    stepped, q = g.guess + score / information, peak(loglik, 0.01, 0.99)
    births, rounds = counts @ [1, 1, 0], counts @ [1, 2, 2]
    expected = g.couples * classes(q)
    pearson, p_value = stats.chisquare(counts, expected, ddof=1)
    chances = [counts[0] / counts.sum(), counts[1] / counts[1:].sum()]
    assert p_value < 0.05 and chances[0] > chances[1] and abs(stepped - q) < 0.01
    return locals()


def c07_three_years(g):
    def classes(rate=g.rate, sterile=g.sterile):
        return ck.WaitingTime(rate, sterile=sterile).probabilities([0, 1, 2, 3, inf])

    slopes = np.array(
        [slope(classes, g.rate), slope(lambda s: classes(sterile=s), g.sterile)]
    )
    printed = np.array([g.shares, g.by_rate, g.by_sterile])
    assert printed == pytest.approx(np.vstack([classes(), slopes]), abs=5.1e-5)
    exact = g.couples * (slopes / classes()) @ slopes.T
    assert g.information == pytest.approx(exact.ravel(), abs=0.501)
    # From here on, as for the candidate, the printed figures are the data.
    score = [
        sum(n * d / p for n, d, p in zip(g.counts, row, g.shares, strict=True))
        for row in printed[1:]
    ]
    matrix = g.information.reshape(2, 2)
    determinant, cov = np.linalg.det(matrix), np.linalg.inv(matrix)
    step, se = np.linalg.solve(matrix, score), np.sqrt(np.diag(cov))
    new, correlation = step + [g.rate, g.sterile], cov[0, 1] / se.prod()
    best = ck.fit_waiting_time([0, 1, 2, 3, inf], g.counts).params
    assert correlation > 0 and sum(g.counts) == g.couples
    assert (abs(new - best) < se).all()
    return locals()


def c08_baby_bonus(g):
    regions = [
        ck.Mixture([m, 0], [1 - g.stopping, g.stopping]) for m in (g.rate, 2 * g.rate)
    ]
    at_first, later = np.transpose([region.hazard([0, g.late]) for region in regions])
    ratio = later[1] / later[0]
    crossing = root(lambda t: regions[0].hazard(t) - regions[1].hazard(t), 0, g.late)
    shares = [region.surviving_shares(g.late)[0] for region in regions]
    with_second = [1 - region.survival(g.late) for region in regions]
    assert ratio < 1 and shares[1] < shares[0] and with_second[1] > with_second[0]
    return locals()


def c08_new_partner(g):
    own = ck.Weibull(shape=1, rate=g.first)
    variance = root(
        lambda v: ck.GammaMixture(own, v).hazard(g.middle) - g.second, 0.01, 9
    )
    density = stats.gamma(1 / variance, scale=variance).pdf
    z, w = np.polynomial.legendre.leggauss(400)
    z, w = (
        (z + 1) ** 6 / 2,
        3 * (z + 1) ** 5 * w,
    )  # crowded near the density's pole at 0
    left = w * density(z) * np.exp(-z * g.first * g.late)
    single, frailty = left.sum(), left @ z / left.sum()
    predicted, single_if_alike = g.first * frailty, own.survival(g.late)
    assert left @ (z - frailty) ** 2 / single == pytest.approx(
        variance * frailty**2, 1e-4
    )
    assert predicted == pytest.approx(g.third, 0.05)
    return locals()


def c08_living_apart(g):
    rates = (np.arange(4000) + 0.5) / 4000 * g.top

    def left(t):
        return np.exp(-rates * t)

    apart, rate = left(g.years).mean(), np.average(rates, weights=left(g.years))
    mean, slow = rates.mean(), left(g.years)[:1000].sum() / left(g.years).sum()
    apart_if_alike = exp(-mean * g.years)
    return locals() | {"slope": curvature(lambda t: log(left(t).mean()), 0, 1e-3)}


def c09_emigrants(g):
    abroad, mean_stay = g.people - g.returned, g.time_abroad / g.returned

    def population(s, rate):
        return ck.Mixture([0, rate], [s, 1 - s])

    def loglik(s, rate):
        model = population(s, rate)
        density = model.hazard(mean_stay) * model.survival(mean_stay)
        return g.returned * log(density) + abroad * log(model.survival(g.years))

    start = population(g.share, g.rate)
    lasting, posterior = start.survival(g.years), start.surviving_shares(g.years)[0]

    def complete(s, rate):
        slow = (1 - posterior) * (log(1 - s) - rate * g.years)
        back = log((1 - s) * rate) - rate * mean_stay
        return g.returned * back + abroad * (posterior * log(s) + slow)

    new_share = peak(lambda s: complete(s, 1), 0.01, 0.99)
    new_rate = peak(lambda rate: complete(0.5, rate), 0.01, 2)
    exposure = g.returned / new_rate
    logliks = [loglik(g.share, g.rate), loglik(new_share, new_rate)]
    assert logliks[1] > logliks[0] + 0.5
    # Returns come earlier than one constant rate for everybody would have them.
    plain = g.returned / (g.time_abroad + abroad * g.years)
    assert mean_stay * (1 - exp(-plain * g.years)) < area(
        lambda t: t * plain * exp(-plain * t), 0, g.years
    )
    return locals()


def c09_two_kinds(g):
    def likelihoods(z):
        wait = stats.expon(scale=1 / (z * g.rate))
        return np.array([wait.pdf(g.early), wait.sf(g.late)])

    high, low = (likelihoods(1 + a) / 2 / likelihoods(1) for a in (g.spread, -g.spread))
    ratios, posteriors = high + low, high / (high + low)
    gain = max(g.best, g.other) - g.loglik
    statistic = 2 * gain
    p_value = np.mean([True] * g.beaten + [False] * (199 - g.beaten) + [True])
    assert ratios[1] > 1 and statistic > 5.99 and p_value > 0.05
    return locals()
