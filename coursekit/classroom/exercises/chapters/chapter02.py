"""Chapter 2: competing risks."""

from math import exp, log

import numpy as np
import pandas as pd

import coursekit as ck
from coursekit.arrays import Floats
from coursekit.classroom.exercises.chapters.mistakes import (
    AS_CENSORING,
    MONTHS_FOR_YEARS,
    PROBABILITY_FOR_RATE,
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


def _incidence_table() -> Answers:
    frame = pd.DataFrame({"years": [1, 2, 2, 3, 4, 4, 5, 6], "end": list("MSMCSMCS")})
    spells = ck.Spells(frame, exit="years", event="end", censored="C")
    times = [2, 4]
    shortcut = {
        k: 1 - ck.kaplan_meier(spells, cause=k).at(times)["survival"] for k in "MS"
    }
    counted = {
        k: [((frame["end"] == k) & (frame["years"] <= t)).mean() for t in times]
        for k in "MS"
    }
    return ck.aalen_johansen(spells).at(times)[["M", "S"]], {
        AS_CENSORING: pd.DataFrame(shortcut),
        "You divided by all eight, as if the censored couple never had an event.": pd.DataFrame(
            counted, index=times
        ),
    }


def _eventual(marriage: Floats, separation: Floats, widths: Floats) -> float:
    breaks = np.concatenate([[0], widths.cumsum(), [np.inf]])
    return ck.DecrementTable.from_rates(
        breaks, {"M": marriage, "S": separation}
    ).eventual()["S"]


QUESTIONS = {
    "2.1": Number(
        {
            "married": Vary(0.36, 0.25, 0.45, 0.01),
            "separated": Vary(0.2, 0.12, 0.3, 0.01),
            "years": Vary(4, 2, 6),
        },
        lambda g: (
            -log(1 - g.married - g.separated)
            / g.years
            * g.separated
            / (g.married + g.separated),
            {
                PROBABILITY_FOR_RATE: g.separated / g.years,
                "You converted separation alone. Find the total rate first.": -log(
                    1 - g.separated
                )
                / g.years,
                "That is the total rate. Now share it out.": -log(
                    1 - g.married - g.separated
                )
                / g.years,
            },
        ),
    ),
    "2.2": Number(
        {
            "marriage": Vary(0.015, 0.01, 0.025, 0.001),
            "separation": Vary(0.008, 0.005, 0.012, 0.001),
            "years": Vary(5, 3, 7),
        },
        lambda g: (
            (share := g.separation / (total := g.marriage + g.separation))
            * (1 - exp(-12 * g.years * total)),
            {
                AS_CENSORING: 1 - exp(-12 * g.years * g.separation),
                MONTHS_FOR_YEARS: share * (1 - exp(-g.years * total)),
                RATE_FOR_PROBABILITY: 12 * g.years * g.separation,
            },
        ),
    ),
    "2.3": Choice(
        "c",
        {
            "a": "The number who separate depends on both rates.",
            "b": "The rates do not have to add up to anything fixed.",
            "c": "Couples stay at risk for longer, so more separate at the same rate.",
        },
    ),
    "2.4": Derivation(
        {"q_M": (0.1, 0.45), "q_S": (0.1, 0.45), "w": (1, 5)},
        [
            Step(
                "1 - q_M - q_S",
                [
                    "A couple can leave in only one way.",
                    "So the two probabilities add.",
                ],
                {
                    "These are actual probabilities, which add. Only "
                    "single-decrement ones multiply.": "(1 - q_M)*(1 - q_S)"
                },
            ),
            Step(
                "-log(1 - q_M - q_S)/w",
                [
                    "The chance of staying is also exp(-mu*w).",
                    "Take logarithms, and divide by the width.",
                ],
                {PROBABILITY_FOR_RATE: "(q_M + q_S)/w"},
            ),
            Step(
                "-q_S/(q_M + q_S)*log(1 - q_M - q_S)/w",
                [
                    "The leavers divide in proportion to the rates.",
                    "Multiply step 2 by separation's share of the leavers.",
                ],
                {"You converted separation alone.": "-log(1 - q_S)/w"},
            ),
            Step(
                "1 - (1 - q_M - q_S)**(q_S/(q_M + q_S))",
                [
                    "Let the rate of step 3 act alone for the whole interval.",
                    "That is 1 - exp(-rate*w), and exp(k*log(x)) is x**k.",
                ],
            ),
        ],
    ),
    "2.5": Derivation(
        {"mu_1": (0.1, 0.3), "mu_2": (0.05, 0.2), "mu_S": (0.05, 0.2)},
        [
            Step(
                "exp(-mu_1 - mu_S)",
                [
                    "Both causes act for one year.",
                    "Survival is exp(-total rate * time).",
                ],
                {AS_CENSORING: "exp(-mu_1)"},
            ),
            Step(
                "mu_2/(mu_2 + mu_S)*(1 - exp(-2*(mu_2 + mu_S)))",
                [
                    "Condition on reaching one year. The interval is two years wide.",
                    "Multiply the chance of leaving by marriage's share of the rates.",
                ],
                {
                    AS_CENSORING: "1 - exp(-2*mu_2)",
                    "That is the note's own slip, with "
                    "the wrong year's rate.": "mu_2/(mu_2 + mu_S)*(1 - exp(-2*(mu_1 + mu_S)))",
                },
            ),
            Step(
                "mu_S/(mu_1 + mu_S)*(1 - exp(-mu_1 - mu_S)) + exp(-mu_1 - "
                "mu_S)*mu_S/(mu_2 + mu_S)*(1 - exp(-2*(mu_2 + mu_S)))",
                [
                    "Add a term for each interval.",
                    "The second term is step 1 times the separation version of step 2.",
                ],
                {AS_CENSORING: "1 - exp(-3*mu_S)"},
            ),
        ],
    ),
    "2.6": Table(_incidence_table),
    "2.7": Function(
        _eventual,
        [
            ([0.211, 0.103, 0.121], [0.118, 0.118, 0.107], [1, 2]),
            ([0.5, 0.1], [0.1, 0.3], [2]),
            ([0.2, 0.2], [0.1, 0.1], [4]),
        ],
        {
            "Only those still cohabiting face the last rates.": lambda m, s, w: (
                s[-1] / (m[-1] + s[-1])
            ),
            AS_CENSORING: lambda m, s, w: 1.0,
        },
    ),
}
