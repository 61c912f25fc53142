from coursekit.classroom.exercises.kinds import Derivation, Step, Symbol

EXERCISE = Derivation(
    title="Stays of different lengths",
    level="hard",
    question=r"""
        Every woman leaves at once. Her stay $y$ is uniform between 0 and $c$, the rate
        is a constant $\mu$, and $t > c$. Derive:
    """,
    symbols={
        "mu": Symbol(0.2, 0.7),
        "c": Symbol(0.5, 2),
        "y": Symbol(0.1, 0.5),
        "t": Symbol(2.5, 6),
    },
    steps=[
        Step(
            ask="The chance of still waiting at $t$, for a given $y$.",
            name="TODO",
            answer="exp(-mu*(t - y))",
            hints=[
                "She leaves at once, and is back at y.",
                "Her time at risk is t - y.",
            ],
            solution="TODO",
        ),
        Step(
            ask="That chance averaged over $y$.",
            name="TODO",
            answer="exp(-mu*t)*(exp(mu*c) - 1)/(mu*c)",
            hints=[
                "Average step 1 over y, whose density is 1/c.",
                "Take exp(-mu*t) outside the integral.",
            ],
            mistakes={
                "The average of an exponential is not the "
                "exponential of the average.": "exp(-mu*(t - c/2))"
            },
            solution="TODO",
        ),
        Step(
            ask="The one fixed stay that would give the same chance.",
            name="TODO",
            answer="log((exp(mu*c) - 1)/(mu*c))/mu",
            hints=[
                "Set step 2 equal to exp(-mu*(t - stay)).",
                "The factor exp(-mu*t) cancels. Take logarithms.",
            ],
            mistakes={
                "That is the mean stay. The equivalent stay is a little longer.": "c/2"
            },
            solution="TODO",
        ),
    ],
    solution=r"""
        Given $y$ the chance is $e^{-\mu(t - y)}$, and its average is
        $e^{-\mu t}(e^{\mu c} - 1)/(\mu c)$. Setting that equal to $e^{-\mu(t - y^*)}$
        gives $y^* = \log[(e^{\mu c} - 1)/(\mu c)]/\mu$, which is about
        $c/2 + \mu c^2/24$. It is longer than the mean stay, because those still waiting
        are disproportionately the ones who stayed long.
    """,
    confirm=lambda x: [],
    passage="still-waiting",
    variable="stay_steps",
)
