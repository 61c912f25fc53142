"""Chapter 6: interrupted waits."""

from math import exp

import numpy as np
import pandas as pd

import coursekit as ck
from coursekit.classroom.exercises.chapters.mistakes import (
    MONTHS_FOR_YEARS,
    RATE_FOR_PROBABILITY,
)
from coursekit.classroom.exercises.derivations import Derivation, Step
from coursekit.classroom.exercises.questions import (
    Answers,
    Choice,
    Function,
    Number,
    Table,
    Vary,
)
from coursekit.papers import mukherjee


def _together(t: float, leaves: float, stay: float) -> float:
    return t - min(t, leaves + stay) + min(t, leaves)


def _waiting(t: float, leaves: float, stay: float, first: float, later: float) -> float:
    total = ck.Piecewise([0, 1, np.inf], [first, later]).cumulative
    return exp(-total(t) + total(min(t, leaves + stay)) - total(min(t, leaves)))


def _by_group() -> Answers:
    def shares(sterile: float, visiting: bool) -> pd.DataFrame:
        columns = {
            group: ck.WaitingTime(
                0.5,
                mukherjee.visits(group, "17-19") if visiting else None,
                sterile=sterile,
            ).cdf([1, 3, 6])
            for group in ("I", "II")
        }
        return pd.DataFrame(columns, index=[1, 3, 6])

    return shares(0.06, True), {
        "You have left out the sterile couples.": shares(0, True),
        "You have left out the visits.": shares(0.06, False),
    }


QUESTIONS = {
    "6.1": Number(
        {
            "rate": Vary(0.45, 0.3, 0.6, 0.05),
            "stay": Vary(10, 6, 18),
            "years": Vary(3, 2, 4),
        },
        lambda g: (
            1 - exp(-(total := g.rate * (g.years - g.stay / 12))),
            {
                "She cannot conceive while she is away.": 1 - exp(-g.rate * g.years),
                RATE_FOR_PROBABILITY: total,
                MONTHS_FOR_YEARS: 1 - exp(-g.rate * (12 * g.years - g.stay)),
            },
        ),
    ),
    "6.2": Number(
        {
            "sterile": Vary(0.06, 0.04, 0.12, 0.01),
            "rate": Vary(0.4, 0.3, 0.6, 0.05),
            "years": Vary(6, 4, 7),
        },
        lambda g: (
            g.sterile
            / (g.sterile + (1 - g.sterile) * (left := exp(-g.rate * g.years))),
            {
                "That is their share at the start. The fertile have been leaving.": g.sterile,
                "That is the share of all couples who are still waiting.": g.sterile
                + (1 - g.sterile) * left,
            },
        ),
    ),
    "6.3": Choice(
        "b",
        {
            "a": "Those women are rightly counted once, on the first route.",
            "b": "Without the factor, they set off on the second route as well.",
            "c": "The formula is for fertile couples. Sterility comes in afterwards.",
        },
    ),
    "6.4": Derivation(
        {"mu": (0.2, 0.7), "x": (0.1, 1), "y": (0.3, 1.5), "u": (2.5, 3), "t": (3, 6)},
        [
            Step(
                "1 - exp(-mu*x)",
                ["She is with her husband from 0 to x.", "Use 1 - exp(-rate * time)."],
            ),
            Step(
                "mu*exp(-mu*(u - y))",
                [
                    "No conception before x, none from x + y to u, and one at u.",
                    "Her time at risk up to u is u - y.",
                ],
                {
                    "That is the paper's slip: she must not "
                    "conceive before leaving.": "mu*exp(-mu*(u - x - y))"
                },
            ),
            Step(
                "exp(-mu*x) - exp(-mu*(t - y))",
                ["Integrate step 2 over u.", "The limits are x + y and t."],
            ),
            Step(
                "1 - exp(-mu*(t - y))",
                ["Add the two routes.", "The terms in x cancel."],
            ),
        ],
    ),
    "6.5": Derivation(
        {"mu": (0.2, 0.7), "c": (0.5, 2), "y": (0.1, 0.5), "t": (2.5, 6)},
        [
            Step(
                "exp(-mu*(t - y))",
                ["She leaves at once, and is back at y.", "Her time at risk is t - y."],
            ),
            Step(
                "exp(-mu*t)*(exp(mu*c) - 1)/(mu*c)",
                [
                    "Average step 1 over y, whose density is 1/c.",
                    "Take exp(-mu*t) outside the integral.",
                ],
                {
                    "The average of an exponential is not the "
                    "exponential of the average.": "exp(-mu*(t - c/2))"
                },
            ),
            Step(
                "log((exp(mu*c) - 1)/(mu*c))/mu",
                [
                    "Set step 2 equal to exp(-mu*(t - stay)).",
                    "The factor exp(-mu*t) cancels. Take logarithms.",
                ],
                {
                    "That is the mean stay. The equivalent stay is a little longer.": "c/2"
                },
            ),
        ],
    ),
    "6.6": Function(
        _waiting,
        [
            (3, 0.5, 1.25, 0.3, 0.5),
            (1, 0.5, 1.25, 0.3, 0.5),
            (2, 4, 1, 0.2, 0.6),
            (4, 1.5, 1, 0.3, 0.5),
        ],
        {
            "The hazard's clock keeps running while she is away.": lambda t, leaves, stay, *rates: (
                _waiting(_together(t, leaves, stay), 0, 0, *rates)
            ),
            "That is the chance of having conceived.": lambda *arguments: (
                1 - _waiting(*arguments)
            ),
        },
    ),
    "6.7": Table(_by_group),
}
