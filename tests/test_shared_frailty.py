"""Frailty shared by a family, and a point held at zero risk."""

import math

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.special import gammaln
from statsmodels.tools.numdiff import approx_fprime, approx_hess

import coursekit as ck
from coursekit.papers import lillard_panis
from tests.samples import spells_of

GAMMA = ck.GammaFrailty(shared_by="mother")


def families(n=240, lowest=0.0):
    """One to five intervals a mother, in no order."""
    rng = np.random.default_rng(3)
    mother = rng.permutation(np.arange(n).repeat(rng.integers(1, 6, n)))
    risk, x = (
        rng.choice([lowest, 0.15, 1], n, p=[0.2, 0.4, 0.4]),
        rng.normal(size=len(mother)),
    )
    with np.errstate(divide="ignore"):
        waits = (rng.exponential(size=len(x)) / risk[mother] / np.exp(0.5 * x)) ** (
            1 / 1.4
        )
    design = {"w": 1 + mother % 3, "village": mother % 30, "region": mother % 2}
    return pd.DataFrame(
        {"mother": mother, "x": x, "t": waits.clip(max=8), "e": waits < 8, **design}
    )


def spells(frame, **options):
    return ck.Spells(frame, exit="t", event="e", **options)


def each_mother(frame, p):
    """Weibull log-likelihoods, written directly from the reported parameters."""
    mother, x, t, e = (frame[name].to_numpy() for name in ("mother", "x", "t", "e"))
    logs = np.bincount(
        mother, e * (p["x"] * x + np.log(p["shape"] * t ** (p["shape"] - 1)))
    )
    total, d = (
        np.bincount(mother, np.exp(p["x"] * x) * t ** p["shape"]),
        np.bincount(mother, e),
    )
    z = np.exp(p.filter(like="Intercept").to_numpy())[:, None]
    if "variance" in p:
        k, z = 1 / p["variance"], z.item()
        constant = gammaln(k + d) - gammaln(k) + k * np.log(k)
        return logs + d * np.log(z) + constant - (k + d) * np.log(k + z * total)
    shares = [*p.filter(like="share"), 1 - p.filter(like="share").sum()]
    return logs + np.log(shares @ (z**d * np.exp(-z * total)))


@pytest.mark.parametrize(
    "frailty",
    [
        GAMMA,
        ck.MassPoints(2, shared_by="mother"),
        ck.MassPoints(2, shared_by="mother", stayers=True),
        ck.MassPoints(3, shared_by="mother", stayers=True),
    ],
    ids=repr,
)
def test_estimates_and_every_kind_of_error_follow_from_the_plain_likelihood(frailty):
    frame = families(lowest=0.0 if getattr(frailty, "stayers", False) else 0.1)

    def fit(**options):
        return ck.fit_hazard(
            spells(frame, weights="w", **options), "x", frailty=frailty, starts=6
        )

    result, weights = fit(), 1 + np.arange(240) % 3
    se = result.se.dropna()

    def logs(errors):
        return each_mother(frame, result.params.add(errors * se, fill_value=0))

    at = np.zeros(len(se))
    assert result.converged and not result.on_boundary and result.n_params == len(se)
    assert "counts a whole 'mother'" in result.notes[0]
    assert result.loglik == pytest.approx(weights @ logs(at), rel=1e-10)
    scores = approx_fprime(at, logs, 1e-4, centered=True) * weights[:, None]
    assert_allclose(scores.sum(axis=0), 0, atol=1e-4)
    inverse = np.linalg.inv(-approx_hess(at, lambda p: weights @ logs(p), 1e-3))
    assert_allclose(
        inverse, result.cov.loc[se.index, se.index] / np.outer(se, se), atol=1e-3
    )
    villages = (scores @ inverse).reshape(8, 30, -1).sum(axis=0)
    regions = villages.reshape(15, 2, -1)
    within = (regions - regions.mean(axis=0)).reshape(30, -1) * math.sqrt(15 / 14)
    for options, influence in [
        ({}, scores @ inverse),
        ({"cluster": "village"}, villages),
        ({"cluster": "village", "sampling_strata": "region"}, within),
    ]:
        robust = fit(weight_type="sampling", **options).se.dropna()
        assert_allclose(robust / se, np.linalg.norm(influence, axis=0), rtol=2e-3)


def test_four_mothers():
    frame = pd.DataFrame(
        {
            "mother": list("aaabbbccdd"),
            "t": [1, 1, 2, 5, 6, 7, 0.5, 1, 8, 9],
            "e": [1, 1, 1, 1, 0, 0, 1, 1, 0, 0],
        }
    )
    fit = ck.fit_hazard(
        spells(frame), baseline=ck.Piecewise([0, math.inf]), frailty=GAMMA
    )
    rate, variance = math.exp(fit.params["Intercept"]), fit.params["variance"]
    assert (round(rate, 5), round(variance, 4)) == (0.43529, 2.1049)
    assert round(fit.loglik, 5) == -14.12148
    expected = (1 + variance * 3) / (1 + variance * rate * 4)
    assert fit.posterior().loc["a", "frailty"] == pytest.approx(expected)


def test_split_spells_and_a_family_of_one_change_nothing():
    frame = families()
    whole = ck.fit_hazard(spells(frame), "x", frailty=GAMMA)
    split = ck.fit_hazard(spells(frame).split([0, 1, 3, 8]), "x", frailty=GAMMA)
    assert_allclose(whole.summary(), split.summary(), rtol=1e-6)
    alone = spells(frame.assign(mother=frame.index)).restrict(0.2)
    own, shared = (
        ck.fit_hazard(alone, "x", frailty=f) for f in (ck.GammaFrailty(), GAMMA)
    )
    assert_allclose(own.summary(), shared.summary(), rtol=1e-6)


@pytest.mark.parametrize(
    "frailty", [GAMMA, ck.MassPoints(2, shared_by="mother")], ids=repr
)
def test_a_simulated_family_draws_its_frailty_once(frailty):
    fit = ck.fit_hazard(spells(families()), "x", frailty=frailty, starts=3)
    pairs = pd.DataFrame({"mother": np.arange(40_000) // 2, "x": 0.0})
    lasted = 1 - fit.simulate(pairs, horizon=2, seed=0)["event"].to_numpy().reshape(
        -1, 2
    )
    # Two spells at one frailty last as one would at twice the risk.
    both = fit.hazard_for({"x": math.log(2) / fit.params["x"]}).survival(2)
    assert lasted.all(axis=1).mean() == pytest.approx(both, abs=0.014)


@pytest.mark.parametrize(
    "change, options, message",
    [
        ({"s": 1e-4}, {"entry": "s"}, "Late entry cannot be combined with shared_by"),
        (
            {"w": lambda f: 1 + f.index % 2},
            {"weights": "w"},
            "each 'mother' one weight",
        ),
        ({"c": lambda f: f.index % 20}, {"cluster": "c"}, "lie in different clusters"),
        ({}, {"sampling_strata": "region"}, "cluster='mother'"),
        (
            {"mother": lambda f: f["mother"].where(f.index > 0)},
            {},
            "'mother' is missing",
        ),
        ({"mother": 1}, {}, "'mother' has one value"),
        (
            {
                "id": lambda f: f.index // 2,
                "s": lambda f: f.index % 2 * 8,
                "t": lambda f: f.s + f.t,
            },
            {"id": "id", "entry": "s"},
            "changes between the spells of one 'id'",
        ),
    ],
)
def test_a_design_that_disagrees_with_the_families_is_refused(change, options, message):
    with pytest.raises(ck.DataError, match=message):
        ck.fit_hazard(spells(families().assign(**change), **options), frailty=GAMMA)


def test_clusters_alone_do_not_share_a_frailty():
    fit = ck.fit_hazard(spells(families(), cluster="mother"), frailty=ck.GammaFrailty())
    assert any("shared_by=" in note for note in fit.notes)


def test_stayers_among_the_real_marriages():
    fit = ck.fit_hazard(
        lillard_panis.spells(),
        "heduc + heblack + mixed",
        baseline=ck.LogLogistic(),
        frailty=ck.MassPoints(2, stayers=True),
    )
    assert round(fit.loglik, 2) == -5133.86 and fit.n_params == 8
    assert (
        fit.params["Intercept[2]"] == -math.inf
        and not fit.on_boundary
        and not fit.notes
    )
    divorced = lillard_panis.marriages()["div"] == "Yes"
    assert_allclose(fit.posterior().loc[divorced, 2], 0, atol=1e-30)
    assert fit.hazard_for(lillard_panis.marriages().iloc[0]).groups[1].survival(99) == 1


def test_it_says_when_there_are_no_stayers():
    everyone = spells_of([1, 2, 3, 5, 8], [1] * 5)
    fit = ck.fit_hazard(everyone, frailty=ck.MassPoints(2, stayers=True))
    assert fit.on_boundary and "stayers has gone to zero" in fit.notes[0]
    assert fit.loglik == pytest.approx(ck.fit_hazard(everyone).loglik)
    for bad in ({"points": 1, "stayers": True}, {"points": 2, "stayers": 0.3}):
        with pytest.raises(ck.DataError, match="stayers"):
            ck.MassPoints(**bad)
