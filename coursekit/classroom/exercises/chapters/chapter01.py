"""Chapter 1: hazards."""

from functools import partial
from math import exp

import numpy as np
import pandas as pd

from coursekit.arrays import Floats
from coursekit.classroom.exercises.chapters.mistakes import (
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
from coursekit.papers import lillard_panis


def _by_schooling() -> Answers:
    couples = lillard_panis.marriages()
    early = (
        lillard_panis.spells().restrict(0, 10).tabulate(by="heduc").set_index("heduc")
    )
    whole = lillard_panis.spells().tabulate(by="heduc").set_index("heduc")

    def rates(events: pd.Series, exposure: pd.Series) -> pd.DataFrame:
        return (events / exposure).to_frame("rate")

    return rates(early["events"], early["exposure"]), {
        "That is for all durations. Stop every spell at ten years.": rates(
            whole["events"], whole["exposure"]
        ),
        "Your exposure runs on past ten years, though your events stop there.": rates(
            early["events"], whole["exposure"]
        ),
        PROBABILITY_FOR_RATE: rates(
            early["events"], couples.groupby("heduc", observed=True).size()
        ),
    }


def _survival(
    times: Floats, events: Floats, t: float, *, censored_first: bool = False
) -> float:
    survival = 1.0
    for time in np.unique(times[(events == 1) & (times <= t)]):
        ending = ((times == time) & (events == 1)).sum()
        survival *= 1 - ending / (
            (times > time).sum() + ending if censored_first else (times >= time).sum()
        )
    return survival


QUESTIONS = {
    "1.1": Number(
        {
            "couples": Vary(400, 300, 600, 50),
            "divorces": Vary(54, 35, 80),
            "months": Vary(28800, 20400, 39600, 1200),
        },
        lambda g: (
            12 * g.divorces / g.months,
            {
                MONTHS_FOR_YEARS: g.divorces / g.months,
                PROBABILITY_FOR_RATE: g.divorces / g.couples,
            },
        ),
    ),
    "1.2": Number(
        {
            "early": Vary(0.03, 0.025, 0.045, 0.005),
            "late": Vary(0.015, 0.008, 0.02, 0.001),
            "years": Vary(25, 18, 35),
        },
        lambda g: (
            1 - exp(-(total := 10 * g.early + (g.years - 10) * g.late)),
            {
                RATE_FOR_PROBABILITY: total,
                "That is the chance of staying married.": exp(-total),
                "You added two probabilities. Only the survivors face the second.": 2
                - exp(-10 * g.early)
                - exp(-(g.years - 10) * g.late),
            },
        ),
    ),
    "1.3": Choice(
        "b",
        {
            "a": "Couples who divorced before the study began could never be in it.",
            "b": "The years before the study are years in which no divorce could have been seen.",
            "c": "Delayed entry lets us use these couples; leaving them out wastes them.",
        },
    ),
    "1.4": Derivation(
        {"D": (5, 50), "E": (100, 900), "mu": (0.01, 0.2)},
        [
            Step(
                "D*log(mu) - E*mu",
                [
                    "Each spell adds d log(hazard), less its cumulative hazard.",
                    "The cumulative hazards add up to mu times E.",
                ],
                {"The exposure term has the wrong sign.": "D*log(mu) + E*mu"},
                up_to_a_constant=True,
            ),
            Step(
                "D/mu - E",
                [
                    "Differentiate step 1 with respect to mu.",
                    "The derivative of log(mu) is 1/mu.",
                ],
            ),
            Step(
                "D/E",
                ["Set the slope to zero.", "Solve D/mu = E for mu."],
                {"That is the mean wait, one over the rate.": "E/D"},
            ),
            Step(
                "D/E**2",
                [
                    "The variance is one over minus the second derivative.",
                    "Minus the second derivative is D/mu**2. Put in the estimate.",
                ],
                {
                    "That is the standard error, not the variance.": "sqrt(D)/E",
                    "That is the variance of the log rate.": "1/D",
                },
            ),
        ],
        parameters=["mu"],
    ),
    "1.5": Derivation(
        {"a": (0.01, 0.1), "t": (1, 8)},
        [
            Step(
                "a*t**2/2",
                ["Integrate the hazard from 0 to t.", "The integral of u is u**2/2."],
                {"The hazard is not constant, so integrate it.": "a*t**2"},
            ),
            Step(
                "a*t*exp(-a*t**2/2)",
                [
                    "First survive, then have the event.",
                    "Multiply the hazard by exp(-H).",
                ],
                {"That is survival, not the density.": "exp(-a*t**2/2)"},
            ),
            Step(
                "sqrt(2*log(2)/a)",
                [
                    "At the median, survival is one half.",
                    "So the cumulative hazard is log(2). Solve for t.",
                ],
            ),
        ],
    ),
    "1.6": Table(_by_schooling),
    "1.7": Function(
        _survival,
        [
            ([2, 3, 5, 5, 8], [1, 0, 1, 1, 0], 5),
            ([4, 1, 4, 6, 2], [0, 1, 1, 1, 0], 4.5),
            ([3, 7], [1, 1], 1),
        ],
        {
            "Someone censored at an event time was still at risk at that time.": partial(
                _survival, censored_first=True
            ),
            "You have counted the censored spells as events.": lambda times, events, t: (
                (times > t).mean()
            ),
            "An event at exactly t has happened by t.": lambda times, events, t: (
                _survival(times, events, t - 1e-9)
            ),
        },
    ),
}
