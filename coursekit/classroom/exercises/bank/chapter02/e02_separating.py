from math import exp
from types import SimpleNamespace

import numpy as np

from coursekit.classroom.exercises.bank.mistakes import (
    AS_CENSORING,
    MONTHS_FOR_YEARS,
    RATE_FOR_PROBABILITY,
)
from coursekit.classroom.exercises.kinds import Number, Vary


def _confirm(given: SimpleNamespace) -> float:
    total = given.marriage + given.separation
    return given.separation / total * (1 - np.exp(-total * 12 * given.years))


EXERCISE = Number(
    title="A percentage from two rates",
    level="easy",
    question="""
        Cohabiting couples marry at {{marriage}} a month and separate at {{separation}}
        a month. What share separate, without having married, within {{years}} years?
    """,
    given={
        "marriage": Vary(0.015, 0.01, 0.025, 0.001),
        "separation": Vary(0.008, 0.005, 0.012, 0.001),
        "years": Vary(5, 3, 7),
    },
    solve=lambda g: (
        (share := g.separation / (total := g.marriage + g.separation))
        * (1 - exp(-12 * g.years * total)),
        {
            AS_CENSORING: 1 - exp(-12 * g.years * g.separation),
            MONTHS_FOR_YEARS: share * (1 - exp(-g.years * total)),
            RATE_FOR_PROBABILITY: 12 * g.years * g.separation,
        },
    ),
    hints=[
        "The rates are monthly.",
        "Multiply the chance of leaving at all by separation's share of the total rate.",
    ],
    solution=r"""
        With the total rate $\mu = {{marriage}} + {{separation}}$ and
        $w = 12 \times {{years}}$ months, the share leaving is $1 - e^{-\mu w}$. The
        part ${{separation}}/\mu$ of them separate: **{{answer}}**.
    """,
    confirm=_confirm,
    passage="decrement-probability",
    variable="separating",
)
