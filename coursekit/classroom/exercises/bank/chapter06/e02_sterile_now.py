from math import exp
from types import SimpleNamespace

import numpy as np

from coursekit.classroom.exercises.kinds import Number, Vary


def _confirm(given: SimpleNamespace) -> float:
    fertile_left = (1 - given.sterile) * np.exp(-given.rate * given.years)
    return given.sterile / (given.sterile + fertile_left)


EXERCISE = Number(
    title="Who is still waiting?",
    level="medium",
    question="""
        A share {{sterile}} of couples are sterile. The rest conceive at {{rate}} a
        year, with no visits. Among the couples still waiting after {{years}} years,
        what share are sterile?
    """,
    given={
        "sterile": Vary(0.06, 0.04, 0.12, 0.01),
        "rate": Vary(0.4, 0.3, 0.6, 0.05),
        "years": Vary(6, 4, 7),
    },
    solve=lambda g: (
        g.sterile / (g.sterile + (1 - g.sterile) * (left := exp(-g.rate * g.years))),
        {
            "That is their share at the start. The fertile have been leaving.": g.sterile,
            "That is the share of all couples who are still waiting.": g.sterile
            + (1 - g.sterile) * left,
        },
    ),
    hints=[
        "Count both kinds of couple who are still waiting.",
        r"All of the sterile are, and the part $e^{-\mu t}$ of the fertile.",
    ],
    solution=r"""
        By Bayes' rule the share is $s/[s + (1 - s)e^{-\mu t}]$, here **{{answer}}**.
        Even after years, many of the childless are merely unlucky, so counting them all
        as sterile would be a large overestimate.
    """,
    confirm=_confirm,
    passage="waiting-cdf",
    variable="sterile_now",
)
