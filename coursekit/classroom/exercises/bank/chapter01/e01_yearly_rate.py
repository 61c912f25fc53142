from types import SimpleNamespace

from coursekit.classroom.exercises.bank.mistakes import (
    MONTHS_FOR_YEARS,
    PROBABILITY_FOR_RATE,
)
from coursekit.classroom.exercises.kinds import Number, Vary


def _confirm(given: SimpleNamespace) -> float:
    return given.divorces / (given.months / 12)


EXERCISE = Number(
    title="A rate from a study",
    level="easy",
    question="""
        A study follows {{couples}} couples for {{months}} couple-months in all, and
        sees {{divorces}} divorces. Estimate the divorce rate per year.
    """,
    given={
        "couples": Vary(400, 300, 600, 50),
        "divorces": Vary(54, 35, 80),
        "months": Vary(28800, 20400, 39600, 1200),
    },
    solve=lambda g: (
        12 * g.divorces / g.months,
        {
            MONTHS_FOR_YEARS: g.divorces / g.months,
            PROBABILITY_FOR_RATE: g.divorces / g.couples,
        },
    ),
    hints=[
        "One of the three numbers is not needed.",
        "Turn the exposure into years, and divide the events by it.",
    ],
    solution="""
        The rate is events over exposure. The exposure is {{months}}/12 couple-years,
        and {{divorces}} divorces over that is **{{answer}}** a year. The number of
        couples plays no part: it would give a proportion, which depends on how long we
        happened to watch.
    """,
    confirm=_confirm,
    passage="occurrence-exposure",
    variable="yearly_rate",
)
