"""Chapter 8: selection."""

from math import exp
from typing import Any

import numpy as np
import pandas as pd

import coursekit as ck
from coursekit.arrays import Floats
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
from coursekit.papers import aaberge1989


def _population_hazard(t: float, shares: Floats, rates: Floats) -> float:
    return float(ck.Mixture(list(rates), shares).hazard(t))


def _by_age() -> Answers:
    ages = [18, 22, 30]

    def table(value: Any) -> pd.DataFrame:
        return pd.DataFrame(
            {
                m: [value(aaberge1989.hazard(m, age=age)) for age in ages]
                for m in ("1c", "2c")
            },
            index=ages,
        )

    return table(lambda hazard: 1 - hazard.survival(168)), {
        MONTHS_FOR_YEARS: table(lambda hazard: 1 - hazard.survival(14)),
        RATE_FOR_PROBABILITY: table(lambda hazard: hazard.cumulative(168)),
    }


QUESTIONS = {
    "8.1": Number(
        {
            "share": Vary(0.15, 0.1, 0.3, 0.01),
            "high": Vary(0.2, 0.12, 0.3, 0.01),
            "low": Vary(0.01, 0.005, 0.02, 0.001),
            "years": Vary(10, 6, 12),
        },
        lambda g: (
            _population_hazard(
                g.years, np.array([g.share, 1 - g.share]), np.array([g.high, g.low])
            ),
            {
                "That is the rate at the start. The shares have changed since.": g.share
                * g.high
                + (1 - g.share) * g.low,
                "That is the density. Divide by the share still married.": g.share
                * g.high
                * exp(-g.high * g.years)
                + (1 - g.share) * g.low * exp(-g.low * g.years),
            },
        ),
    ),
    "8.2": Number(
        {"c": Vary(1.776, 1.5, 1.85, 0.001), "rate": Vary(11.669, 8, 14, 0.001)},
        lambda g: (
            (months := (g.c - 1) ** (1 / g.c) / g.rate * 1000) / 12 + 2,
            {
                "The clock starts at the second anniversary.": months / 12,
                "That is in months, on the paper's clock.": months,
                MONTHS_FOR_YEARS: months + 2,
            },
        ),
    ),
    "8.3": Choice(
        "a",
        {
            "a": "Selection can only pull the population's slope down.",
            "b": "The result is about the mean slope. Some couples' risks may be falling.",
            "c": "Hidden differences are compatible with a rise. They only make it gentler.",
        },
    ),
    "8.4": Derivation(
        {"p": (0.1, 0.4), "a": (0.1, 0.4), "b": (0.005, 0.05), "t": (1, 12)},
        [
            Step(
                "p*exp(-a*t) + (1 - p)*exp(-b*t)",
                [
                    "Survivors add up.",
                    "Weight each group's survival by its share at the start.",
                ],
                {
                    "Average the survival functions, not the rates.": "exp(-(p*a + (1 - p)*b)*t)"
                },
            ),
            Step(
                "p*exp(-a*t)/(p*exp(-a*t) + (1 - p)*exp(-b*t))",
                [
                    "Divide the first group's survivors by all the survivors.",
                    "The denominator is step 1.",
                ],
            ),
            Step(
                "(p*a*exp(-a*t) + (1 - p)*b*exp(-b*t))/(p*exp(-a*t) + (1 - p)*exp(-b*t))",
                [
                    "The hazard is -S'/S.",
                    "It is the mean of a and b, with step 2 as the weight of a.",
                ],
                {"Those are the shares at the start.": "p*a + (1 - p)*b"},
            ),
            Step(
                "-p*(1 - p)*(a - b)**2",
                [
                    "The slope is the mean slope, here zero, less a variance.",
                    "A quantity with two values has the variance p*(1 - p) "
                    "times their squared difference.",
                ],
            ),
        ],
    ),
    "8.5": Derivation(
        {"c": (1.3, 2.5), "lam": (0.005, 0.02), "t": (10, 160)},
        [
            Step(
                "c*lam*(lam*t)**(c - 1)/(1 + (lam*t)**c)",
                [
                    "Differentiate the cumulative hazard.",
                    "Use the chain rule on the logarithm.",
                ],
                {
                    "That is the Weibull hazard, which "
                    "lacks the denominator.": "c*lam*(lam*t)**(c - 1)"
                },
            ),
            Step(
                "(c - 1 - (lam*t)**c)/(t*(1 + (lam*t)**c))",
                [
                    "Take the logarithm of step 1 before differentiating.",
                    "It is (c - 1)*log(t) - log(1 + (lam*t)**c), plus a constant.",
                ],
            ),
            Step(
                "(c - 1)**(1/c)/lam",
                ["Set step 2 to zero.", "That needs (lam*t)**c = c - 1."],
                {"That is the median of the baseline, not its peak.": "1/lam"},
            ),
        ],
    ),
    "8.6": Function(
        _population_hazard,
        [
            (0, [0.2, 0.8], [0.5, 0.01]),
            (5, [0.2, 0.8], [0.5, 0.01]),
            (12, [0.1, 0.3, 0.6], [0.3, 0.05, 0]),
        ],
        {
            "Weight by the shares among survivors, "
            "not those at the start.": lambda t, shares, rates: shares @ rates,
            "That is the density. Divide by survival.": lambda t, shares, rates: (
                shares @ (rates * np.exp(-rates * t))
            ),
        },
    ),
    "8.7": Table(_by_age),
}
