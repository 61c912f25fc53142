from coursekit.classroom.exercises.kinds import Derivation, Step, Symbol

EXERCISE = Derivation(
    title="A log-logistic in disguise",
    level="medium",
    question=r"""
        Individuals have the cumulative hazard $z\,k\,t^c$, where the frailty $z$ is
        gamma with mean 1 and variance $v$ (the chapter's $\sigma^2$). The population's
        survival is then $(1 + v\,k\,t^c)^{-1/v}$. Derive:
    """,
    symbols={
        "c": Symbol(1.2, 2.5),
        "k": Symbol(0.005, 0.05),
        "v": Symbol(0.5, 4),
        "t": Symbol(1, 20),
    },
    steps=[
        Step(
            ask="The population's cumulative hazard.",
            name="TODO",
            answer="log(1 + v*k*t**c)/v",
            hints=[
                "The cumulative hazard is minus the logarithm of survival.",
                "The exponent -1/v comes down as a factor.",
            ],
            solution="TODO",
        ),
        Step(
            ask="Its hazard.",
            name="TODO",
            answer="c*k*t**(c - 1)/(1 + v*k*t**c)",
            hints=["Differentiate step 1.", "The factors v and 1/v cancel."],
            mistakes={
                "That is the individual hazard, not the population's.": "c*k*t**(c - 1)"
            },
            solution="TODO",
        ),
        Step(
            ask=r"The $\lambda$ for which that is a multiple of a log-logistic hazard.",
            name="TODO",
            answer="(v*k)**(1/c)",
            hints=[
                "Compare step 1 with a multiple of log(1 + (lam*t)**c).",
                "So lam**c must equal v*k.",
            ],
            solution="TODO",
        ),
    ],
    solution=r"""
        Minus the logarithm of survival is $\log(1 + vkt^c)/v$, and its derivative is
        $ckt^{c-1}/(1 + vkt^c)$. With $\lambda = (vk)^{1/c}$, this is $1/v$ times the
        log-logistic. The three parameters of one story map exactly onto the three of
        the other, so no sample can choose between them.
    """,
    confirm=lambda x: [],
    passage="Real marriages",
    variable="disguise_steps",
)
