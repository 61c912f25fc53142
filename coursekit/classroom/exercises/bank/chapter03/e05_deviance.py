from coursekit.classroom.exercises.kinds import Derivation, Step, Symbol

EXERCISE = Derivation(
    title="The deviance of a cell",
    level="medium",
    question=r"""
        A cell has $D$ events and the exposure $E$, and a model gives it the rate $\mu$.
        Derive:
    """,
    symbols={"D": Symbol(1, 9), "E": Symbol(20, 90), "mu": Symbol(0.01, 0.2)},
    steps=[
        Step(
            ask="The highest log-likelihood that the cell can have, with a rate of its own.",
            name="TODO",
            answer="D*log(D/E) - D",
            hints=[
                "A free rate is estimated by D/E.",
                "Put D/E into D log(rate) - E rate.",
            ],
            solution="TODO",
        ),
        Step(
            ask="The cell's contribution to the deviance.",
            name="TODO",
            answer="2*(D*log(D/(E*mu)) - D + E*mu)",
            hints=[
                "Subtract the model's log-likelihood from step 1, and double.",
                "Combine the two logarithms into one.",
            ],
            mistakes={
                "The deviance is twice the difference.": "D*log(D/(E*mu)) - D + E*mu"
            },
            solution="TODO",
        ),
        Step(
            ask="That contribution when $D = 0$.",
            name="TODO",
            answer="2*E*mu",
            hints=["Let D go to zero in step 2.", "D log(D) goes to zero with D."],
            mistakes={
                "An empty cell still counts against a model that expected events there.": "0"
            },
            solution="TODO",
        ),
    ],
    solution=r"""
        At the rate $D/E$ the log-likelihood is $D\log(D/E) - D$. Twice the loss at
        $\mu$ is $2[D\log(D/E\mu) - D + E\mu]$. As $D$ goes to zero this becomes
        $2E\mu$. So an empty cell that expected a tenth of an event contributes 0.2, far
        below the 1 that chi-square theory allows it.
    """,
    confirm=lambda x: [],
    passage="deviance",
    variable="deviance_steps",
)
