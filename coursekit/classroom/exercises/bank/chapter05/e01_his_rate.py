from math import exp
from types import SimpleNamespace

from coursekit.classroom.exercises.bank.mistakes import (
    MONTHS_FOR_YEARS,
)
from coursekit.classroom.exercises.kinds import (
    Number,
    Vary,
)


def _confirm(given: SimpleNamespace) -> float:
    return 12 * 182 / 10_000 * given.cohort * given.social_class * given.age


EXERCISE = Number(
    title="One man's rate",
    level="easy",
    question="""
        The baseline man begins to cohabit at 182 per 10,000 a month. Another man has
        the factors {{cohort}} for his cohort, {{social_class}} for his class and
        {{age}} for his age. What is his rate, per man per year?
    """,
    given={
        "cohort": Vary(1.35, 0.5, 1.4, 0.05),
        "social_class": Vary(1.26, 0.6, 1.35, 0.01),
        "age": Vary(1.13, 0.7, 1.15, 0.01),
    },
    solve=lambda g: (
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
    hints=[
        "The model is multiplicative.",
        "A rate per year is twelve times the rate per month.",
    ],
    solution=r"""
        His rate is
        $12 \times 0.0182 \times {{cohort}} \times {{social_class}} \times {{age}}$, or
        **{{answer}}** a year. A rate changes its unit by simple multiplication, which a
        probability does not.
    """,
    confirm=_confirm,
    passage="first-union-model",
    variable="his_rate",
)
