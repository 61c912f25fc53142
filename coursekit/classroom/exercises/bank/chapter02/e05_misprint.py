from coursekit.classroom.exercises.bank.mistakes import (
    AS_CENSORING,
)
from coursekit.classroom.exercises.kinds import Derivation, Step, Symbol

EXERCISE = Derivation(
    title="Mend the misprint",
    level="medium",
    question=r"""
        The marriage rate is $\mu_1$ in the first year and $\mu_2$ in the next two. The
        separation rate is $\mu_S$ throughout. The note's second equation has a slip, so
        derive the pieces afresh:
    """,
    symbols={
        "mu_1": Symbol(0.1, 0.3),
        "mu_2": Symbol(0.05, 0.2),
        "mu_S": Symbol(0.05, 0.2),
    },
    steps=[
        Step(
            ask="The share still cohabiting after one year.",
            name="TODO",
            answer="exp(-mu_1 - mu_S)",
            hints=[
                "Both causes act for one year.",
                "Survival is exp(-total rate * time).",
            ],
            mistakes={AS_CENSORING: "exp(-mu_1)"},
            solution="TODO",
        ),
        Step(
            ask="Among those, the share who marry in the next two years.",
            name="TODO",
            answer="mu_2/(mu_2 + mu_S)*(1 - exp(-2*(mu_2 + mu_S)))",
            hints=[
                "Condition on reaching one year. The interval is two years wide.",
                "Multiply the chance of leaving by marriage's share of the rates.",
            ],
            mistakes={
                AS_CENSORING: "1 - exp(-2*mu_2)",
                "That is the note's own slip, with "
                "the wrong year's rate.": "mu_2/(mu_2 + mu_S)*(1 - exp(-2*(mu_1 + mu_S)))",
            },
            solution="TODO",
        ),
        Step(
            ask="The share of all couples who separate within three years.",
            name="TODO",
            answer="mu_S/(mu_1 + mu_S)*(1 - exp(-mu_1 - mu_S)) + exp(-mu_1 - mu_S)*mu_S/(mu_2 + mu_S)*(1 - exp(-2*(mu_2 + mu_S)))",
            hints=[
                "Add a term for each interval.",
                "The second term is step 1 times the separation version of step 2.",
            ],
            mistakes={AS_CENSORING: "1 - exp(-3*mu_S)"},
            solution="TODO",
        ),
    ],
    solution=r"""
        With $a = \mu_1 + \mu_S$ and $b = \mu_2 + \mu_S$, the share $e^{-a}$ is left
        after a year. From then on only $b$ acts, so $(\mu_2/b)(1 - e^{-2b})$ of them
        marry; the printed equation has $a$ in that bracket. Separations come from both
        intervals: $(\mu_S/a)(1 - e^{-a}) + e^{-a}(\mu_S/b)(1 - e^{-2b})$.
    """,
    confirm=lambda x: [],
    passage="tied-rates",
    variable="misprint_steps",
)
