from math import sqrt
from types import SimpleNamespace

import numpy as np

from coursekit.classroom.exercises.kinds import Number, Vary


def _confirm(given: SimpleNamespace) -> float:
    total = given.city * given.weight + given.rural
    return np.sqrt(given.city * given.weight**2 + given.rural) / total


EXERCISE = Number(
    title="The price of weights",
    level="hard",
    question="""
        A survey sees {{city}} divorces among city women, who each have the weight
        {{weight}}, and {{rural}} among rural women, who have the weight 1. Divorce is
        rare. What is the robust standard error of the logarithm of the weighted divorce
        rate?
    """,
    given={
        "city": Vary(30, 20, 45),
        "rural": Vary(90, 70, 120),
        "weight": Vary(3, 2, 5),
    },
    solve=lambda g: (
        sqrt(g.city * g.weight**2 + g.rural) / (events := g.city * g.weight + g.rural),
        {
            "A weight is not that many women's evidence.": 1 / sqrt(events),
            "Unequal weights cost some precision.": 1 / sqrt(g.city + g.rural),
        },
    ),
    hints=[
        r"With rare events, the weighted count $\sum w$ over the divorces has a variance of about $\sum w^2$.",
        "The standard error of a logarithm is the standard error over the value.",
    ],
    solution=r"""
        It is $\sqrt{\sum w^2}/\sum w$ over the divorces, or **{{answer}}**. That is
        larger than $1/\sqrt D$ for the unweighted number of divorces, and much larger
        than the same formula for the weighted number. Weights remove a bias, and cost
        precision.
    """,
    confirm=_confirm,
    passage="sandwich",
    variable="robust_se",
)
