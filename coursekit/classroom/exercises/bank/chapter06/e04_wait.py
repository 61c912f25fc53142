from coursekit.classroom.exercises.kinds import Derivation, Step, Symbol

EXERCISE = Derivation(
    title="The interrupted wait",
    level="medium",
    question=r"""
        A woman conceives at the constant rate $\mu$. She leaves at $x$ and stays away
        for $y$, and $t$ is after her return. All times count from the return marriage,
        and no step is conditional on her still waiting. Derive:
    """,
    symbols={
        "mu": Symbol(0.2, 0.7),
        "x": Symbol(0.1, 1),
        "y": Symbol(0.3, 1.5),
        "u": Symbol(2.5, 3),
        "t": Symbol(3, 6),
    },
    steps=[
        Step(
            ask="The probability of conceiving before she leaves.",
            name="TODO",
            answer="1 - exp(-mu*x)",
            hints=[
                "She is with her husband from 0 to x.",
                "Use 1 - exp(-rate * time).",
            ],
            solution="TODO",
        ),
        Step(
            ask="The density of conceiving at a time $u > x + y$.",
            name="TODO",
            answer="mu*exp(-mu*(u - y))",
            hints=[
                "No conception before x, none from x + y to u, and one at u.",
                "Her time at risk up to u is u - y.",
            ],
            mistakes={
                "That is the paper's slip: she must not "
                "conceive before leaving.": "mu*exp(-mu*(u - x - y))"
            },
            solution="TODO",
        ),
        Step(
            ask="The probability of conceiving after her return, and by $t$.",
            name="TODO",
            answer="exp(-mu*x) - exp(-mu*(t - y))",
            hints=["Integrate step 2 over u.", "The limits are x + y and t."],
            solution="TODO",
        ),
        Step(
            ask="The probability of conceiving by $t$.",
            name="TODO",
            answer="1 - exp(-mu*(t - y))",
            hints=["Add the two routes.", "The terms in x cancel."],
            solution="TODO",
        ),
    ],
    solution=r"""
        The first route has the probability $1 - e^{-\mu x}$. For the second she must
        get through $x$ and then $u - x - y$ without conceiving, so the density is
        $\mu e^{-\mu(u - y)}$. Its integral from $x + y$ to $t$ is
        $e^{-\mu x} - e^{-\mu(t - y)}$. In the sum, $x$ cancels, and
        $1 - e^{-\mu(t - y)}$ remains: only the time together counts.
    """,
    confirm=lambda x: [],
    passage="triple",
    variable="wait_steps",
)
