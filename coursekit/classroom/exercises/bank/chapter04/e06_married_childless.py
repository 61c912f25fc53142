from math import exp

import numpy as np
from scipy.special import exprel

from coursekit.classroom.exercises.bank.mistakes import (
    AS_CENSORING,
)
from coursekit.classroom.exercises.kinds import Function


def _married_childless(
    marriage: float, birth: float, marital_birth: float, tau: float
) -> float:
    gap = marriage + birth - marital_birth
    return marriage * tau * exp(-(marriage + birth) * tau) * exprel(gap * tau)


def _naive(marriage: float, birth: float, marital_birth: float, tau: float) -> float:
    total = marriage + birth
    return (
        marriage
        * (np.exp(-marital_birth * tau) - np.exp(-total * tau))
        / (total - marital_birth)
    )


def married_childless(
    marriage: float, birth: float, marital_birth: float, tau: float
) -> float:
    """The probability of being married and childless at tau."""
    total = marriage + birth
    x = (total - marital_birth) * tau
    return marriage * tau * np.exp(-total * tau) * (np.expm1(x) / x if x else 1)


EXERCISE = Function(
    title="Safe where the rates coincide",
    level="medium",
    question=r"""
        Write $p_1(\tau)$ for constant rates as a function that also works when the
        marital birth rate equals the sum of the other two.
    """,
    right=_married_childless,
    inputs=[(0.06, 0.008, 0.04, 12), (0.015, 0.005, 0.1, 48), (0.5, 0.25, 0.75, 2)],
    mistakes={
        "Your formula is 0/0 when the two rates coincide.": _naive,
        AS_CENSORING: lambda m, b, f, tau: _married_childless(m, 0, f, tau),
    },
    hints=[
        "The textbook formula becomes $0/0$ there.",
        r"Write it as $m\tau e^{-\mu\tau}$ times $(e^x - 1)/x$, with $x = (\mu - f)\tau$.",
    ],
    solution="""
        The fraction $(e^x - 1)/x$ tends to 1, and `expm1` keeps its digits when $x$ is
        tiny. SciPy's `exprel` does both at once.
    """,
    worked=married_childless,
    passage="step-integral",
)
