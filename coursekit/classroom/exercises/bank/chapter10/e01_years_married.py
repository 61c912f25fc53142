from types import SimpleNamespace

from coursekit.classroom.exercises.bank.mistakes import (
    MONTHS_FOR_YEARS,
)
from coursekit.classroom.exercises.kinds import Number, Vary


def _confirm(given: SimpleNamespace) -> float:
    return (given.interview - (12 * (given.year - 1900) + given.month)) / 12


EXERCISE = Number(
    title="Century months",
    level="easy",
    question="""
        A woman married in month {{month}} of {{year}}, and was interviewed, still
        married, in century month {{interview}}. How many years of exposure does she
        contribute?
    """,
    given={
        "year": Vary(2009, 2004, 2014),
        "month": Vary(9, 5, 12),
        "interview": Vary(1443, 1441, 1446),
    },
    solve=lambda g: (
        (months := g.interview - 12 * (g.year - 1900) - g.month) / 12,
        {
            MONTHS_FOR_YEARS: months,
            "Add the number of the month to get her century month.": (months + g.month)
            / 12,
        },
    ),
    hints=[
        "A century month is twelve times the years since 1900, plus the month.",
        "Subtract, and divide by 12.",
    ],
    solution=r"""
        Her wedding was in century month $12 \times ({{year}} - 1900) + {{month}}$. The
        difference from {{interview}}, over 12, is **{{answer}}** years. Both dates fall
        on average in mid-month, so the halves cancel.
    """,
    confirm=_confirm,
    passage="Build the spells",
    variable="years_married",
)
