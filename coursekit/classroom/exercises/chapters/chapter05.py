"""Chapter 5: stacked competing risks."""

from math import exp
from typing import Any

import pandas as pd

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
from coursekit.papers import ghilagaber1993


def _pieces(entry: float, exit: float, switch: float) -> tuple[float, float]:
    cut = min(max(switch, entry), exit)
    return cut - entry, exit - cut


def _by_cohort() -> Answers:
    tables = {
        cohort: ghilagaber1993.first_union(cohort)
        for cohort in ("1936-40", "1946-50", "1951-55")
    }

    def shares(value: Any) -> pd.DataFrame:
        return pd.DataFrame(
            {cohort: value(table) for cohort, table in tables.items()}
        ).T

    return shares(lambda table: table.at(360).iloc[0, :2]), {
        AS_CENSORING: shares(
            lambda table: 1 - (1 - table.single_decrement().iloc[:6]).prod()
        ),
    }


_COUNTS = {"D_1": (5, 60), "D_2": (5, 60), "E": (500, 3000)}

QUESTIONS = {
    "5.1": Number(
        {
            "cohort": Vary(1.35, 0.5, 1.4, 0.05),
            "social_class": Vary(1.26, 0.6, 1.35, 0.01),
            "age": Vary(1.13, 0.7, 1.15, 0.01),
        },
        lambda g: (
            12 * (rate := 0.0182 * g.cohort * g.social_class * g.age),
            {
                MONTHS_FOR_YEARS: rate,
                "That is per 10,000 men. Give it per man.": 120_000 * rate,
                "That is a probability. The rate itself was asked for.": 1
                - exp(-12 * rate),
                "The factors multiply. Their excesses do not add.": 12
                * 0.0182
                * (g.cohort + g.social_class + g.age - 2),
            },
        ),
    ),
    "5.2": Number(
        {
            "main": Vary(0.84, 0.4, 1, 0.01),
            "interaction": Vary(-1.58, -1.8, -1.1, 0.01),
        },
        lambda g: (
            exp(g.main + g.interaction),
            {
                "That is the effect on marriage, the reference cause.": exp(g.main),
                "That is the ratio of the two causes' effects.": exp(g.interaction),
                "That is the logarithm of the relative risk.": g.main + g.interaction,
            },
        ),
    ),
    "5.3": Choice(
        "b",
        {
            "a": "More men would make the misleading average more precise, and no less misleading.",
            "b": "Only the young ages are seen in every cohort.",
            "c": "They were censored at interview, which the likelihood already handles.",
        },
    ),
    "5.4": Derivation(
        {**_COUNTS, "mu": (0.005, 0.05), "r": (0.5, 3)},
        [
            Step(
                "D_1*log(mu) + D_2*log(r*mu) - E*mu*(1 + r)",
                ["Write one row for each cause.", "Each row has the whole exposure E."],
                {
                    "Each cause has the whole "
                    "exposure, not half of it.": "D_1*log(mu) + D_2*log(r*mu) - E*mu*(1 + r)/2"
                },
                up_to_a_constant=True,
            ),
            Step(
                "(D_1 + D_2)/(E*(1 + r))",
                [
                    "Set the derivative with respect to mu to zero.",
                    "Both logarithms contribute to it.",
                ],
            ),
            Step(
                "D_2/D_1",
                [
                    "The derivative with respect to r gives r*mu = D_2/E.",
                    "Put in step 2, and solve for r.",
                ],
            ),
            Step(
                "D_1*log(D_1/E) + D_2*log(D_2/E) - D_1 - D_2",
                [
                    "Put steps 3 and 2 into step 1.",
                    "The two rates come out as D_1/E and D_2/E.",
                ],
            ),
        ],
        parameters=["mu", "r"],
    ),
    "5.5": Derivation(
        {"a": (0.002, 0.02), "r": (5, 30), "u": (5, 20), "t": (21, 27)},
        [
            Step(
                "-a*u",
                ["This piece is censored.", "It pays only its cumulative hazard."],
            ),
            Step(
                "log(r*a) - r*a*(t - u)",
                [
                    "This piece has delayed entry at u, and the event.",
                    "Its rate is r*a, and its exposure t - u.",
                ],
                {"The raised rate applies only after the switch.": "log(r*a) - r*a*t"},
            ),
            Step(
                "r*a*exp(-a*u - r*a*(t - u))",
                [
                    "Find the cumulative hazard at t.",
                    "Multiply exp(-H) by the rate at t.",
                ],
            ),
        ],
    ),
    "5.6": Function(
        _pieces,
        [(192, 300, 295), (192, 250, 400), (240, 260, 200), (0, 5, 2)],
        {
            "The switch may fall outside the spell, and "
            "no piece can be negative.": lambda entry, exit, switch: (
                switch - entry,
                exit - switch,
            ),
            "You gave the whole spell to the later state.": lambda entry, exit, switch: (
                (0, exit - entry) if switch < exit else (exit - entry, 0)
            ),
        },
    ),
    "5.7": Table(_by_cohort),
}
