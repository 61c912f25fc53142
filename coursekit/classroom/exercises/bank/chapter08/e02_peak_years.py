from types import SimpleNamespace

from coursekit.classroom.exercises.bank.mistakes import (
    MONTHS_FOR_YEARS,
)
from coursekit.classroom.exercises.kinds import Number, Vary


def _confirm(given: SimpleNamespace) -> float:
    months = (given.c - 1) ** (1 / given.c) / (given.rate / 1000)
    return 2 + months / 12


EXERCISE = Number(
    title="When is the peak?",
    level="easy",
    question=r"""
        One of the paper's log-logistic baselines has $c$ = {{c}} and $\lambda$ =
        {{rate}} per 1,000 a month. How many years after the *wedding* is the divorce
        rate highest?
    """,
    given={"c": Vary(1.776, 1.5, 1.85, 0.001), "rate": Vary(11.669, 8, 14, 0.001)},
    solve=lambda g: (
        (months := (g.c - 1) ** (1 / g.c) / g.rate * 1000) / 12 + 2,
        {
            "The clock starts at the second anniversary.": months / 12,
            "That is in months, on the paper's clock.": months,
            MONTHS_FOR_YEARS: months + 2,
        },
    ),
    hints=[
        r"The peak is at $(c - 1)^{1/c}/\lambda$, on the paper's clock.",
        "That clock counts months, and starts at the second anniversary.",
    ],
    solution="""
        The formula gives months since the second anniversary. Divide by 12 and add 2,
        to get **{{answer}}** years. The paper's "maximum at about 6 years duration" is
        on its own clock, and is easy to misquote.
    """,
    confirm=_confirm,
    passage="peak",
    variable="peak_years",
)
