"""Chapter 10: your own data."""

from functools import partial
from math import sqrt

import numpy as np
import pandas as pd

import coursekit as ck
from coursekit.classroom.exercises.chapters.mistakes import (
    AS_CENSORING,
    MONTHS_FOR_YEARS,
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
from coursekit.classroom.notebook import example_survey


def _spell(
    start: float,
    wedding: float,
    parting: float,
    interview: float,
    shortest: float = 0.5,
) -> tuple[float, int]:
    ends = np.nan_to_num([wedding, parting, interview], nan=np.inf)
    return ends.min() - start or shortest, (1, 2, 0)[ends.argmin()]


def _by_family() -> Answers:
    women = ck.read_table(example_survey(), encoding="cp1252")

    def married(weights: str | None, shortcut: bool = False) -> pd.DataFrame:
        spells = ck.spells_from_dates(
            women,
            start="moved_in",
            events={"marriage": "wedding", "separation": "moved_out"},
            interview="interview",
            unknown=[9999],
            unusable="exclude",
            zero_length=0.5,
            weights=weights,
        )
        shares = {
            answer: 1
            - ck.kaplan_meier(part, cause="marriage").at(60)["survival"].item()
            if shortcut
            else ck.aalen_johansen(part).at(60)["marriage"].item()
            for answer, part in spells.groups("parents_separated").items()
        }
        return pd.DataFrame({"married": shares})

    return married("weight"), {
        "You have left out the weights.": married(None),
        AS_CENSORING: married("weight", shortcut=True),
    }


QUESTIONS = {
    "10.1": Number(
        {
            "year": Vary(2009, 2004, 2014),
            "month": Vary(9, 5, 12),
            "interview": Vary(1443, 1441, 1446),
        },
        lambda g: (
            (months := g.interview - 12 * (g.year - 1900) - g.month) / 12,
            {
                MONTHS_FOR_YEARS: months,
                "Add the number of the month to get her century month.": (
                    months + g.month
                )
                / 12,
            },
        ),
    ),
    "10.2": Number(
        {"city": Vary(30, 20, 45), "rural": Vary(90, 70, 120), "weight": Vary(3, 2, 5)},
        lambda g: (
            sqrt(g.city * g.weight**2 + g.rural)
            / (events := g.city * g.weight + g.rural),
            {
                "A weight is not that many women's evidence.": 1 / sqrt(events),
                "Unequal weights cost some precision.": 1 / sqrt(g.city + g.rural),
            },
        ),
    ),
    "10.3": Choice(
        "c",
        {
            "a": "That would record wives as cohabitants until the interview.",
            "b": "That date lies after every interview, so these wives would be censored too.",
            "c": "Either way, the reader can see how much rests on them.",
        },
    ),
    "10.4": Derivation(
        {
            "D": (3, 20),
            "D_1": (1, 3),
            "E_0": (50, 200),
            "E_1": (50, 200),
            "mu": (0.01, 0.1),
            "r": (0.5, 2),
        },
        [
            Step(
                "D*log(mu) + D_1*log(r) - mu*(E_0 + r*E_1)",
                [
                    "The two groups have the rates mu and r*mu.",
                    "All D events bring log(mu), and D_1 of them bring log(r) too.",
                ],
                up_to_a_constant=True,
            ),
            Step(
                "D/(E_0 + r*E_1)",
                [
                    "Set the derivative with respect to mu to zero.",
                    "The second group's exposure counts r times.",
                ],
                {"Weight each exposure by its relative risk.": "D/(E_0 + E_1)"},
            ),
            Step(
                "D*log(D) - D + D_1*log(r) - D*log(E_0 + r*E_1)",
                ["Put step 2 into step 1.", "The last term becomes just -D."],
                up_to_a_constant=True,
            ),
        ],
        parameters=["mu", "r"],
    ),
    "10.5": Derivation(
        {
            "w": (1.5, 5),
            "D": (10, 60),
        },
        [
            Step(
                "w*D",
                [
                    "The information for the log rate is the weighted number of events.",
                    "Every event has the weight w.",
                ],
            ),
            Step(
                "w**2*D",
                [
                    "With rare events, a person's score is w if they had "
                    "the event, and nearly 0 if not.",
                    "Add up the squares.",
                ],
            ),
            Step(
                "1/D",
                [
                    "The sandwich is step 2 over the square of step 1.",
                    "The weights cancel.",
                ],
                {"That is the variance if the weights were frequencies.": "1/(w*D)"},
            ),
        ],
    ),
    "10.6": Function(
        _spell,
        [
            (1300, 1324, np.nan, 1441),
            (1300, np.nan, np.nan, 1441),
            (1400, 1430, 1410, 1442),
            (1350, 1350, np.nan, 1441),
            (1400, 1441, np.nan, 1441),
            (1400, np.nan, 1441, 1441),
            (1400, 1410, 1410, 1441),
            (1420, 1450, np.nan, 1443),
        ],
        {
            "A spell of no length needs its half month.": partial(_spell, shortest=0),
            "An event after the interview has "
            "not been observed.": lambda start, wedding, parting, interview: _spell(
                start,
                wedding,
                parting,
                interview if np.isnan([wedding, parting]).all() else np.inf,
            ),
        },
    ),
    "10.7": Table(_by_family),
}
