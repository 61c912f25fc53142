from coursekit.classroom.exercises.kinds import Derivation, Step, Symbol

EXERCISE = Derivation(
    title="The stacked likelihood",
    level="medium",
    question=r"""
        Single men have the exposure $E$, with $D_1$ marriages and $D_2$ cohabitations.
        In a stacked model the marriage rate is $\mu$ and the cohabitation rate is
        $r\mu$. Derive:
    """,
    symbols={
        "D_1": Symbol(5, 60),
        "D_2": Symbol(5, 60),
        "E": Symbol(500, 3000),
        "mu": Symbol(0.005, 0.05),
        "r": Symbol(0.5, 3),
    },
    parameters=["mu", "r"],
    steps=[
        Step(
            ask="The log-likelihood.",
            name="TODO",
            answer="D_1*log(mu) + D_2*log(r*mu) - E*mu*(1 + r)",
            hints=[
                "Write one row for each cause.",
                "Each row has the whole exposure E.",
            ],
            mistakes={
                "Each cause has the whole "
                "exposure, not half of it.": "D_1*log(mu) + D_2*log(r*mu) - E*mu*(1 + r)/2"
            },
            solution="TODO",
            up_to_a_constant=True,
        ),
        Step(
            ask=r"The best $\mu$ for a given $r$.",
            name="TODO",
            answer="(D_1 + D_2)/(E*(1 + r))",
            hints=[
                "Set the derivative with respect to mu to zero.",
                "Both logarithms contribute to it.",
            ],
            solution="TODO",
        ),
        Step(
            ask="The best $r$, in terms of $D_1$ and $D_2$ only.",
            name="TODO",
            answer="D_2/D_1",
            hints=[
                "The derivative with respect to r gives r*mu = D_2/E.",
                "Put in step 2, and solve for r.",
            ],
            solution="TODO",
        ),
        Step(
            ask="The maximised log-likelihood.",
            name="TODO",
            answer="D_1*log(D_1/E) + D_2*log(D_2/E) - D_1 - D_2",
            hints=[
                "Put steps 3 and 2 into step 1.",
                "The two rates come out as D_1/E and D_2/E.",
            ],
            solution="TODO",
        ),
    ],
    solution=r"""
        Each cause has a row with the whole exposure:
        $\ell = D_1\log\mu + D_2\log(r\mu) - E\mu(1 + r)$. The slope in $\mu$ vanishes
        at $(D_1 + D_2)/[E(1 + r)]$, and the slope in $r$ when $r\mu = D_2/E$. Together
        they give $r = D_2/D_1$ and $\mu = D_1/E$. So the rates are the two separate
        occurrence/exposure rates, and the maximum, $\sum_k [D_k\log(D_k/E) - D_k]$, is
        the sum of the separate maxima.
    """,
    confirm=lambda x: [],
    passage="stacked",
    variable="stacked_steps",
)
