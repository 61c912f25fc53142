"""Chapter 9: fitting mixtures."""

from math import exp

import numpy as np
import pandas as pd

import coursekit as ck
from coursekit.arrays import Floats
from coursekit.classroom.exercises.derivations import Derivation, Step
from coursekit.classroom.exercises.questions import (
    Answers,
    Choice,
    Function,
    Number,
    Table,
    Vary,
)
from coursekit.papers import (
    lillard_panis,
)


def _terms(times: Floats, events: Floats, rates: Floats) -> Floats:
    return rates ** events[:, None] * np.exp(-np.outer(times, rates))


def _gains() -> Answers:
    spells = lillard_panis.spells()
    gains = {}
    for name, baseline in {
        "Weibull": ck.Weibull(),
        "log-logistic": ck.LogLogistic(),
    }.items():
        plain, frail = (
            ck.fit_hazard(spells, "heduc", baseline=baseline, frailty=f)
            for f in (None, ck.GammaFrailty())
        )
        gains[name] = frail.loglik - plain.loglik
    right = pd.DataFrame({"gain": gains})
    return right, {"That is twice the gain, the drop in deviance.": 2 * right}


QUESTIONS = {
    "9.1": Number(
        {
            "share": Vary(0.2, 0.1, 0.3, 0.01),
            "high": Vary(0.25, 0.15, 0.35, 0.01),
            "low": Vary(0.02, 0.01, 0.03, 0.002),
            "years": Vary(6, 3, 9),
        },
        lambda g: (
            (high := g.share * exp(-g.high * g.years))
            * g.high
            / (high * g.high + (low := (1 - g.share) * exp(-g.low * g.years)) * g.low),
            {
                "That is for a couple who are still married. These divorced.": high
                / (high + low),
                "They also survived until the divorce.": g.share
                * g.high
                / (g.share * g.high + (1 - g.share) * g.low),
            },
        ),
    ),
    "9.2": Number(
        {"runs": Vary(49, 29, 99, 10), "wins": Vary(3, 1, 6)},
        lambda g: (
            (g.wins + 1) / (g.runs + 1),
            {"Count the real data as one more draw, above and below.": g.wins / g.runs},
        ),
    ),
    "9.3": Choice(
        "b",
        {
            "a": "The gain shows that the one-point model is wrong. It does not show how.",
            "b": "A rigid baseline and hidden groups can mimic each other.",
            "c": "A bootstrap from the Weibull would confirm the gain, and share its blind spot.",
        },
    ),
    "9.4": Derivation(
        {"c": (1.2, 2.5), "k": (0.005, 0.05), "v": (0.5, 4), "t": (1, 20)},
        [
            Step(
                "log(1 + v*k*t**c)/v",
                [
                    "The cumulative hazard is minus the logarithm of survival.",
                    "The exponent -1/v comes down as a factor.",
                ],
            ),
            Step(
                "c*k*t**(c - 1)/(1 + v*k*t**c)",
                ["Differentiate step 1.", "The factors v and 1/v cancel."],
                {
                    "That is the individual hazard, not the population's.": "c*k*t**(c - 1)"
                },
            ),
            Step(
                "(v*k)**(1/c)",
                [
                    "Compare step 1 with a multiple of log(1 + (lam*t)**c).",
                    "So lam**c must equal v*k.",
                ],
            ),
        ],
    ),
    "9.5": Derivation(
        {
            "p": (0.1, 0.4),
            "a": (0.1, 0.4),
            "b": (0.005, 0.05),
            "u": (1, 6),
            "t": (7, 15),
        },
        [
            Step(
                "p*exp(-a*u)/(p*exp(-a*u) + (1 - p)*exp(-b*u))",
                [
                    "Only couples who lasted until u can enter.",
                    "Divide the first group's survivors by all the survivors.",
                ],
                {"Selection has been at work before entry.": "p"},
            ),
            Step(
                "(p*a*exp(-a*t) + (1 - p)*b*exp(-b*t))/(p*exp(-a*u) + (1 - p)*exp(-b*u))",
                [
                    "Mix the two groups' densities from u, with step 1 as the weight.",
                    "It simplifies to the population's density at t over its survival at u.",
                ],
                {
                    "You kept the shares from "
                    "the wedding day.": "p*a*exp(-a*(t - u)) + (1 - p)*b*exp(-b*(t - u))"
                },
            ),
        ],
    ),
    "9.6": Function(
        lambda times, events, shares, rates: np.log(
            _terms(times, events, rates) @ shares
        ).sum(),
        [
            ([2, 10, 20], [1, 1, 0], [0.2, 0.8], [0.5, 0.02]),
            ([5, 1], [0, 1], [0.5, 0.3, 0.2], [0.1, 0.3, 0.01]),
        ],
        {
            "Average over the groups first, and take "
            "the logarithm afterwards.": lambda t, d, shares, rates: (
                np.log(_terms(t, d, rates)) @ shares
            ).sum(),
            "Each couple has its own group. You put "
            "them all in the same one.": lambda t, d, shares, rates: np.log(
                _terms(t, d, rates).prod(axis=0) @ shares
            ),
        },
    ),
    "9.7": Table(_gains),
}
