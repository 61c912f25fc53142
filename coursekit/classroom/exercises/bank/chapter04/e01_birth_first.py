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
    total = (given.marriage + given.birth) / 1000
    return given.birth / 1000 / total * (1 - np.exp(-total * 12 * given.years))


EXERCISE = Number(
    title="A birth before a wedding",
    level="easy",
    question="""
        Childless cohabitants marry at {{marriage}} and give birth at {{birth}}, both
        per 1,000 a month. What is the probability of a birth while still cohabiting,
        within {{years}} years?
    """,
    given={
        "marriage": Vary(40, 25, 75),
        "birth": Vary(8, 4, 12),
        "years": Vary(2, 2, 4),
    },
    solve=lambda g: (
        g.birth / (total := g.marriage + g.birth) * (1 - exp(-0.012 * total * g.years)),
        {
            AS_CENSORING: 1 - exp(-0.012 * g.birth * g.years),
            MONTHS_FOR_YEARS: g.birth / total * (1 - exp(-0.001 * total * g.years)),
            RATE_FOR_PROBABILITY: 0.012 * g.birth * g.years,
        },
    ),
    hints=[
        "State 0 has two competing exits.",
        r"Use $(\mu_{03}/\mu)(1 - e^{-\mu\tau})$, with $\tau$ in months.",
    ],
    solution=r"""
        The total rate is $\mu = ({{marriage}} + {{birth}})/1000$ and
        $\tau = 12 \times {{years}}$. Of the $1 - e^{-\mu\tau}$ who leave, the part
        ${{birth}}/({{marriage}} + {{birth}})$ do so by a birth: **{{answer}}**. A fall
        in the marriage rate would raise this, with no change in fertility.
    """,
    confirm=_confirm,
    passage="p1",
    variable="birth_first",
)
