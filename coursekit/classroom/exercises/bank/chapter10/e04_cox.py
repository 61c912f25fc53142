from coursekit.classroom.exercises.kinds import Derivation, Step, Symbol

EXERCISE = Derivation(
    title="Towards Cox",
    level="medium",
    question=r"""
        In one interval, a reference group has the rate $\mu$ and the exposure $E_0$. A
        second group has the rate $r\mu$ and the exposure $E_1$. There are $D$ events,
        of which $D_1$ are in the second group. Derive:
    """,
    symbols={
        "D": Symbol(3, 20),
        "D_1": Symbol(1, 3),
        "E_0": Symbol(50, 200),
        "E_1": Symbol(50, 200),
        "mu": Symbol(0.01, 0.1),
        "r": Symbol(0.5, 2),
    },
    parameters=["mu", "r"],
    steps=[
        Step(
            ask="The log-likelihood.",
            name="TODO",
            answer="D*log(mu) + D_1*log(r) - mu*(E_0 + r*E_1)",
            hints=[
                "The two groups have the rates mu and r*mu.",
                "All D events bring log(mu), and D_1 of them bring log(r) too.",
            ],
            solution="TODO",
            up_to_a_constant=True,
        ),
        Step(
            ask=r"The best $\mu$ for a given $r$.",
            name="TODO",
            answer="D/(E_0 + r*E_1)",
            hints=[
                "Set the derivative with respect to mu to zero.",
                "The second group's exposure counts r times.",
            ],
            mistakes={"Weight each exposure by its relative risk.": "D/(E_0 + E_1)"},
            solution="TODO",
        ),
        Step(
            ask=r"The log-likelihood with that $\mu$ put in.",
            name="TODO",
            answer="D*log(D) - D + D_1*log(r) - D*log(E_0 + r*E_1)",
            hints=["Put step 2 into step 1.", "The last term becomes just -D."],
            solution="TODO",
            up_to_a_constant=True,
        ),
    ],
    solution=r"""
        The log-likelihood is $D\log\mu + D_1\log r - \mu(E_0 + rE_1)$, so
        $\hat\mu = D/(E_0 + rE_1)$. What is left is $D_1\log r - D\log(E_0 + rE_1)$ and
        the constant $D\log D - D$. It asks only which group the events fell in, given
        that they happened. In a very short interval the exposures are proportional to
        the numbers at risk, and this is Cox's term.
    """,
    confirm=lambda x: [],
    passage="cox",
    variable="cox_steps",
)
