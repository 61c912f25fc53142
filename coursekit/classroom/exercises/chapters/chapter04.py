"""Chapter 4: semi-Markov probabilities."""

from math import exp

import numpy as np
import pandas as pd
from scipy.special import exprel

from coursekit.classroom.exercises.chapters.mistakes import (
    AS_CENSORING,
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
from coursekit.papers import hoem1984


def _married_childless(
    marriage: float, birth: float, marital_birth: float, tau: float
) -> float:
    gap = marriage + birth - marital_birth
    return marriage * tau * exp(-(marriage + birth) * tau) * exprel(gap * tau)


def _naive(marriage: float, birth: float, marital_birth: float, tau: float) -> float:
    total = marriage + birth
    return (
        marriage
        * (np.exp(-marital_birth * tau) - np.exp(-total * tau))
        / (total - marital_birth)
    )


def _by_window() -> Answers:
    union, windows = hoem1984.union("20-24", "1951-55"), [3.5, 7.5, 12.5]

    def measure(name: str) -> pd.DataFrame:
        return pd.DataFrame(
            {"rho": [union.closed_form(48, v)[name].item() for v in windows]},
            index=windows,
        )

    return measure("rho"), {
        "That is g, which keeps the long-married in its denominator.": measure("g"),
    }


_RATES = {"m": (0.03, 0.08), "b": (0.004, 0.01), "f": (0.1, 0.2)}

QUESTIONS = {
    "4.1": Number(
        {"marriage": Vary(40, 25, 75), "birth": Vary(8, 4, 12), "years": Vary(2, 2, 4)},
        lambda g: (
            g.birth
            / (total := g.marriage + g.birth)
            * (1 - exp(-0.012 * total * g.years)),
            {
                AS_CENSORING: 1 - exp(-0.012 * g.birth * g.years),
                MONTHS_FOR_YEARS: g.birth / total * (1 - exp(-0.001 * total * g.years)),
                RATE_FOR_PROBABILITY: 0.012 * g.birth * g.years,
            },
        ),
    ),
    "4.2": Number(
        {
            "A": Vary(410, 250, 500, 10),
            "B": Vary(230, 150, 300, 10),
            "C": Vary(70, 40, 100, 5),
            "D": Vary(140, 80, 200, 10),
        },
        lambda g: (
            (g.B + g.C) / (g.B + g.C + g.D),
            {
                "That is g. Leave out those who had long been married.": (g.B + g.C)
                / (mothers := g.A + g.B + g.C + g.D),
                "That is h, which counts the long-married as successes.": 1
                - g.D / mothers,
                "A wedding just before the birth counts too.": g.C / (g.C + g.D),
            },
        ),
    ),
    "4.3": Choice(
        "a",
        {
            "a": "Early weddings move mothers into kind A, which is in g's denominator only.",
            "b": "Look at which kinds of mother are in each denominator.",
            "c": "Both measures are conditional on a birth, so fewer births need not lower either.",
        },
    ),
    "4.4": Derivation(
        {**_RATES, "t": (1, 10), "tau": (12, 48)},
        [
            Step(
                "exp(-(m + b)*t)*m*exp(-f*(tau - t))",
                [
                    "Stay until t, marry at t, and then have no birth.",
                    "The marriage has lasted tau - t by the horizon.",
                ],
                {
                    AS_CENSORING: "exp(-m*t)*m*exp(-f*(tau - t))",
                    "The clock restarts at the wedding.": "exp(-(m + b)*t)*m*exp(-f*tau)",
                },
            ),
            Step(
                "m*(exp(-f*tau) - exp(-(m + b)*tau))/(m + b - f)",
                [
                    "Integrate step 1 over t from 0 to tau.",
                    "Take exp(-f*tau) outside. What is left has the rate m + b - f.",
                ],
            ),
            Step(
                "m*tau*exp(-(m + b)*tau)",
                [
                    "Put f = m + b into step 1, before integrating.",
                    "The integrand no longer depends on t.",
                ],
            ),
        ],
    ),
    "4.5": Derivation(
        {**_RATES, "v": (3, 9), "tau": (12, 48)},
        [
            Step(
                "m/(m + b)*(1 - exp(-(m + b)*(tau - v)))*(1 - exp(-f*v))",
                [
                    "Each of these brides has the whole window.",
                    "Multiply the chance of marrying by tau - v by that of a birth within v.",
                ],
            ),
            Step(
                "exp(-(m + b)*(tau - v))*(m/(m + b)*(1 - exp(-(m + b)*v)) - "
                "m*(exp(-f*v) - exp(-(m + b)*v))/(m + b - f))",
                [
                    "She is still in state 0 at tau - v, and then "
                    "starts afresh with v months left.",
                    "Multiply that survival by p2(v), which is F01(v) - p1(v).",
                ],
            ),
            Step(
                "m/(m + b)*(1 - exp(-(m + b)*tau)) - m/(m + b)*(1 - exp(-(m + "
                "b)*(tau - v)))*exp(-f*v) - exp(-(m + b)*(tau - "
                "v))*m*(exp(-f*v) - exp(-(m + b)*v))/(m + b - f)",
                ["The two kinds of bride do not overlap.", "Add steps 1 and 2."],
                {
                    "Late brides do not get the whole "
                    "window.": "m/(m + b)*(1 - exp(-(m + b)*tau))*(1 - exp(-f*v))"
                },
            ),
        ],
    ),
    "4.6": Function(
        _married_childless,
        [(0.06, 0.008, 0.04, 12), (0.015, 0.005, 0.1, 48), (0.5, 0.25, 0.75, 2)],
        {
            "Your formula is 0/0 when the two rates coincide.": _naive,
            AS_CENSORING: lambda m, b, f, tau: _married_childless(m, 0, f, tau),
        },
    ),
    "4.7": Table(_by_window),
}
