import math

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from scipy.special import roots_genlaguerre
from statsmodels.tools.numdiff import approx_fprime, approx_hess
from threadpoolctl import threadpool_info, threadpool_limits

import coursekit as ck
from coursekit.papers import aaberge1989, lillard_panis
from tests.samples import as_spells, random_frame, spells_of

BREAKS = [0, 1, 3, math.inf]
COVARIATES = "heduc + heblack + mixed"


def frail_histories():
    """Two spells for each of 700 people, with late entry and a covariate that changes."""
    rng, n = np.random.default_rng(5), 700
    risk, x = np.where(rng.random(n) < 0.35, 7, 1), rng.normal(size=n)
    life = ck.LogLogistic(shape=1.6, rate=0.4, level=0.3)
    entry = rng.uniform(0, 1, n) * (rng.random(n) < 0.5)
    first = life.inverse_cumulative(rng.exponential(size=n) / (risk * np.exp(0.5 * x)))
    stop = np.minimum(first, 4)
    second = life.inverse_cumulative(
        life.cumulative(stop) + rng.exponential(size=n) / (risk * np.exp(-0.5 * x))
    )
    people = pd.DataFrame({"id": range(n), "w": rng.integers(1, 3, n)})
    spells = [
        people.assign(s=entry, t=stop, e=first <= 4, x=x),
        people.assign(s=stop, t=np.minimum(second, 9), e=second <= 9, x=-x),
    ]
    return pd.concat([part[first > entry] for part in spells], ignore_index=True)


def plain_loglik(frame, params, families, frailty):
    """Each person's log-likelihood, written directly from the reported parameters."""

    def own(name, j):
        return params.get(f"{name}[{j}]", params.get(name))

    def baseline(j):
        family = families[min(j, len(families)) - 1]
        if isinstance(family, ck.Piecewise):
            return ck.Piecewise(BREAKS, np.exp([0, *params.filter(like="interval")]))
        if isinstance(family, ck.Gompertz):
            return ck.Gompertz(growth=own("growth", j), rate=1)
        return type(family)(
            shape=own("shape", j),
            rate=own("rate", j) if isinstance(family, ck.LogLogistic) else 1,
        )

    person = pd.factorize(frame["id"])[0]
    first = ~frame["id"].duplicated().to_numpy()
    s, t, e, x = frame[["s", "t", "e", "x"]].to_numpy(dtype=float).T

    def parts(j):
        risk, base = np.exp(own("Intercept", j) + params["x"] * x), baseline(j)
        logs = np.bincount(person, e * np.log(risk * base.hazard(t)))
        during = np.bincount(person, risk * (base.cumulative(t) - base.cumulative(s)))
        return logs, during, (risk * base.cumulative(s))[first]

    if isinstance(frailty, ck.GammaFrailty):
        # Gauss-Laguerre nodes turn the gamma distribution into many mass points.
        z, shares = roots_genlaguerre(120, 1 / params["variance"] - 1)
        z, (logs, during, before) = params["variance"] * z[:, None], parts(1)
        joint = z ** np.bincount(person, e) * np.exp(logs - z * (during + before))
        return np.log(shares @ joint / (shares @ np.exp(-z * before)))
    shares = [*params.filter(like="share"), 1 - params.filter(like="share").sum()]
    logs, during, before = np.transpose(
        [parts(j + 1) for j in range(len(shares))], (1, 0, 2)
    )
    return np.log(shares @ np.exp(logs - during - before) / (shares @ np.exp(-before)))


@pytest.mark.parametrize(
    "families, frailty",
    [
        *(
            ([b], f)
            for b in (
                ck.Weibull(),
                ck.LogLogistic(),
                ck.Gompertz(),
                ck.Piecewise(BREAKS),
            )
            for f in (None, ck.GammaFrailty(), ck.MassPoints(2))
        ),
        ([ck.LogLogistic(), ck.Weibull()], ck.MassPoints(2)),
    ],
    ids=repr,
)
def test_fits_are_maxima_of_the_plain_likelihood_with_its_curvature(families, frailty):
    frame = frail_histories()
    columns = {"entry": "s", "exit": "t", "event": "e", "id": "id", "weights": "w"}
    options = {
        "baseline": families if len(families) > 1 else families[0],
        "frailty": frailty,
        "starts": 6,
    }
    fit = ck.fit_hazard(ck.Spells(frame, **columns), "x", **options)
    weights, scale = frame.drop_duplicates("id")["w"].to_numpy(), fit.se.to_numpy()

    def by_person(standard_errors):
        return plain_loglik(
            frame, fit.params + standard_errors * scale, families, frailty
        )

    at = np.zeros(len(scale))
    assert fit.converged and not fit.on_boundary
    assert fit.loglik == pytest.approx(weights @ by_person(at), rel=1e-8)
    scores = approx_fprime(at, by_person, 1e-4, centered=True) * weights[:, None]
    assert_allclose(scores.sum(axis=0), 0, atol=1e-4)
    inverse = np.linalg.inv(-approx_hess(at, lambda p: weights @ by_person(p), 1e-3))
    assert_allclose(inverse, fit.cov / np.outer(scale, scale), atol=1e-3)
    robust = ck.fit_hazard(
        ck.Spells(frame, **columns, weight_type="sampling"), "x", **options
    )
    assert_allclose(
        np.linalg.norm(scores @ inverse, axis=0), robust.se / scale, rtol=2e-3
    )


def test_a_step_baseline_is_the_rate_model_of_the_table():
    spells = as_spells(random_frame(1))
    table = spells.tabulate(BREAKS, by="g").query("cause == 'b'")
    rates = ck.fit_rates(table, "g + interval")
    fit = ck.fit_hazard(spells, "g", baseline=ck.Piecewise(BREAKS), cause="b")
    assert fit.loglik == pytest.approx(rates.loglik)
    pd.testing.assert_frame_equal(fit.summary(), rates.summary(), atol=1e-7)


@pytest.mark.parametrize(
    "baseline, frailty, known, best",
    [
        (ck.Weibull(), None, -5219.455, -5219.455),
        (ck.Weibull(), ck.MassPoints(2), -5139.066, -5139.066),
        (ck.Weibull(), ck.MassPoints(3), -5132.131, -5132.131),
        (ck.Weibull(), ck.GammaFrailty(), -5145.254, -5145.254),
        (ck.LogLogistic(), None, -5135.145, -5135.145),
        (ck.LogLogistic(), ck.MassPoints(2), -5133.862, -5130.613),
        (ck.LogLogistic(), ck.MassPoints(3), -5130.031, -5129.681),
        (ck.LogLogistic(), ck.GammaFrailty(), -5134.372, -5134.372),
    ],
    ids=repr,
)
def test_default_settings_find_the_known_optima_of_the_real_marriages(
    baseline, frailty, known, best
):
    """``known`` was computed by another program. Two optima lie higher than it found."""
    fit = ck.fit_hazard(
        lillard_panis.spells(), COVARIATES, baseline=baseline, frailty=frailty
    )
    assert (fit.optima["loglik"] - known).abs().min() < 0.001
    assert round(fit.loglik, 3) == best
    if best != known:
        couples, p = lillard_panis.marriages(), fit.params
        x = pd.get_dummies(
            couples[["heduc", "heblack", "mixed"]], drop_first=True, dtype=float
        )
        risk = np.exp(
            p.filter(like="Intercept").to_numpy()[:, None]
            + x.to_numpy() @ p[fit.relative_risks().index].to_numpy()
        )
        base, t = (
            stats.fisk(p["shape"], scale=1 / p["rate"]),
            couples["years"].to_numpy(),
        )
        each = (risk * base.pdf(t) / base.sf(t)) ** (
            couples["div"] == "Yes"
        ).to_numpy() * base.sf(t) ** risk
        shares = np.append(p.filter(like="share"), 1 - p.filter(like="share").sum())
        assert np.log(shares @ each).sum() == pytest.approx(best, abs=5e-4)


def quantiles(hazard, n=400, horizon=10):
    """A sample with no noise in it."""
    waits = hazard.inverse_cumulative(-np.log1p(-(np.arange(n) + 0.5) / n))
    return spells_of(np.minimum(waits, horizon), waits <= horizon)


def test_it_says_when_a_point_goes_to_zero_risk():
    fit = ck.fit_hazard(
        quantiles(ck.Mixture([1.0, 0], [0.6, 0.4])),
        baseline=ck.Piecewise([0, 10]),
        frailty=ck.MassPoints(2),
    )
    assert fit.on_boundary and "Point 2 has gone to zero risk" in fit.notes[0]
    assert fit.params["Intercept[2]"] == -math.inf and np.isnan(fit.se["Intercept[2]"])
    assert fit.params["share[1]"] == pytest.approx(0.6, abs=0.001)
    assert fit.hazard_for().survival(10) == pytest.approx(0.4, abs=0.001)


@pytest.mark.parametrize(
    "baseline, options, note",
    [
        (ck.Piecewise([0, 10]), {"frailty": ck.MassPoints(3)}, "Points merge"),
        (ck.Weibull(), {"frailty": ck.GammaFrailty()}, "variance has gone to zero"),
        (ck.Weibull(), {"baseline": ck.LogLogistic()}, "degenerated to a Weibull"),
    ],
)
def test_it_says_when_a_model_collapses_to_a_plain_one(baseline, options, note):
    spells = quantiles(ck.Gompertz(growth=0.5, rate=0.05))
    plain = ck.fit_hazard(spells, baseline=baseline)
    fit = ck.fit_hazard(spells, **{"baseline": baseline, **options})
    assert fit.on_boundary and note in fit.notes[0]
    assert_allclose(fit.summary().loc[plain.params.index], plain.summary(), rtol=1e-5)
    assert_allclose(fit.predict(times=[2, 5]), plain.predict(times=[2, 5]), rtol=1e-4)


def test_it_says_when_it_has_not_converged():
    with pytest.warns(ck.ResultWarning, match="not converged") as warned:
        assert not ck.fit_hazard(
            lillard_panis.spells(), COVARIATES, max_iterations=1
        ).converged
    assert warned[0].filename == __file__


def test_a_fit_uses_one_thread_and_gives_the_others_back():
    def threads():
        return {
            pool["num_threads"]
            for pool in threadpool_info()
            if pool["user_api"] == "blas"
        }

    def spy(values):
        during.update(threads())
        return values

    during = set()
    with threadpool_limits(2):
        before = threads()
        ck.fit_hazard(lillard_panis.spells(), "spy(id)")
        with pytest.raises(ck.DataError):
            ck.fit_hazard(lillard_panis.spells(), "absent")
        assert during == {1} and threads() == before


def test_the_published_table_names_the_reference_level():
    fit = ck.fit_hazard(lillard_panis.spells(), "mixed")
    assert "1 (reference)" in ck.side_by_side({"Weibull": fit}).to_frame().to_numpy()


def test_empty_levels_and_intervals_get_no_invented_estimate():
    frame = pd.DataFrame({"t": [1, 3, 4, 2], "e": [1, 1, 0, 0], "g": list("aaab")})
    fit = ck.fit_hazard(
        ck.Spells(frame, exit="t", event="e"),
        "g",
        baseline=ck.Piecewise([0, 2, 3, 4, 6]),
    )
    assert_allclose(
        fit.params, [math.log(1 / 5), -math.inf, math.log(5 / 2), -math.inf, math.nan]
    )
    survival = fit.predict(frame.iloc[[0, 3]], times=[4, 5])["survival"]
    assert_allclose(survival, [math.exp(-0.9), math.nan, 1, math.nan])


def test_prediction_errors_by_algebra():
    fit = ck.fit_hazard(
        spells_of([1, 2, 3, 4], [1, 1, 0, 1]), baseline=ck.Piecewise([0, 9])
    )
    row = fit.predict(times=2).iloc[0]
    assert_allclose(row[["survival", "hazard"]], [math.exp(-0.6), 0.3])
    assert row["se"] == pytest.approx(math.exp(-0.6) * 0.6 / math.sqrt(3))


def test_posteriors_predictions_and_simulations_agree_with_the_mixture():
    couples = lillard_panis.marriages()
    fit = ck.fit_hazard(
        lillard_panis.spells(), "mixed", frailty=ck.MassPoints(2), starts=3
    )
    censored = couples[couples["div"] == "No"].iloc[0]
    population = fit.hazard_for(censored)
    assert_allclose(
        fit.posterior().loc[censored.name],
        population.surviving_shares(censored["years"]),
    )
    assert fit.posterior()[1].mean() == pytest.approx(fit.params["share[1]"])
    assert_allclose(
        fit.predict(censored, times=[3, 20])["hazard"],
        population.hazard([3, 20]),
    )
    drawn = fit.simulate(
        pd.DataFrame({"mixed": [censored["mixed"]] * 40_000}), horizon=12, seed=0
    )
    assert 1 - drawn["event"].mean() == pytest.approx(
        population.survival(12), abs=4 * 0.5 / 200
    )
    with pytest.raises(ck.DataError, match="not chi-square"):
        ck.likelihood_ratio_test(ck.fit_hazard(lillard_panis.spells(), "mixed"), fit)


def test_nearly_collinear_columns_fit_like_centred_ones():
    spells = ck.Spells(
        aaberge1989.simulate(6000, seed=1), exit="months", event="divorced"
    )
    raw = ck.fit_hazard(spells, "log(married) + I(log(married) ** 2)")
    centred = ck.fit_hazard(spells, "log(married / 69.4) + I(log(married / 69.4) ** 2)")
    assert raw.loglik == pytest.approx(centred.loglik, abs=1e-7)
    assert_allclose(raw.summary().iloc[2:], centred.summary().iloc[2:], rtol=1e-6)
    with pytest.raises(ck.DataError, match="collinear.*'age', 'I"):
        ck.fit_hazard(spells, "age + I(2 * age) + income")
