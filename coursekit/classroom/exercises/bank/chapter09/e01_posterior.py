from math import exp
from types import SimpleNamespace

import numpy as np

from coursekit.classroom.exercises.kinds import Number, Vary


def _confirm(given: SimpleNamespace) -> float:
    high = given.share * given.high * np.exp(-given.high * given.years)
    low = (1 - given.share) * given.low * np.exp(-given.low * given.years)
    return high / (high + low)


EXERCISE = Number(
    title="Which group were they in?",
    level="easy",
    question="""
        A share {{share}} of couples divorce at {{high}} a year, and the rest at
        {{low}}. One couple divorces after exactly {{years}} years. What is the
        probability that they belonged to the high-risk group?
    """,
    given={
        "share": Vary(0.2, 0.1, 0.3, 0.01),
        "high": Vary(0.25, 0.15, 0.35, 0.01),
        "low": Vary(0.02, 0.01, 0.03, 0.002),
        "years": Vary(6, 3, 9),
    },
    solve=lambda g: (
        (high := g.share * exp(-g.high * g.years))
        * g.high
        / (high * g.high + (low := (1 - g.share) * exp(-g.low * g.years)) * g.low),
        {
            "That is for a couple who are still married. These divorced.": high
            / (high + low),
            "They also survived until the divorce.": g.share
            * g.high
            / (g.share * g.high + (1 - g.share) * g.low),
        },
    ),
    hints=[
        "Use Bayes' rule, with each group's *density* at that time.",
        "The density is the rate times survival.",
    ],
    solution=r"""
        Each group's weight is $\pi_j\,\mu_j\,e^{-\mu_j t}$, and the high-risk group's
        part of their sum is **{{answer}}**. The divorce points towards that group, and
        the years of marriage before it point away. A late enough divorce is evidence of
        *low* risk.
    """,
    confirm=_confirm,
    passage="posterior",
    variable="posterior",
)
