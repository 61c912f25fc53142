from coursekit.classroom.exercises.kinds import Derivation, Step, Symbol

EXERCISE = Derivation(
    title="One step of proportional fitting",
    level="medium",
    question="""
        A cohort is seen in two months, with the events $D_1, D_2$ and the exposures
        $E_1, E_2$. Its rates are $a_1 b$ and $a_2 b$. Holding $a_1$ and $a_2$ fixed,
        derive:
    """,
    symbols={
        "D_1": Symbol(2, 20),
        "D_2": Symbol(2, 20),
        "E_1": Symbol(50, 300),
        "E_2": Symbol(50, 300),
        "a_1": Symbol(0.02, 0.2),
        "a_2": Symbol(0.02, 0.2),
        "b": Symbol(0.4, 2),
    },
    parameters=["b"],
    steps=[
        Step(
            ask="The log-likelihood.",
            name="TODO",
            answer="D_1*log(a_1*b) + D_2*log(a_2*b) - b*(E_1*a_1 + E_2*a_2)",
            hints=[
                "Each cell adds D log(rate) - E rate.",
                "The rates are a_1*b and a_2*b.",
            ],
            solution="TODO",
            up_to_a_constant=True,
        ),
        Step(
            ask="Its derivative with respect to $b$.",
            name="TODO",
            answer="(D_1 + D_2)/b - E_1*a_1 - E_2*a_2",
            hints=["Differentiate with respect to b.", "log(a*b) is log(a) + log(b)."],
            solution="TODO",
        ),
        Step(
            ask="The best $b$.",
            name="TODO",
            answer="(D_1 + D_2)/(E_1*a_1 + E_2*a_2)",
            hints=[
                "Set the slope to zero.",
                "It is observed events over the events expected at b = 1.",
            ],
            mistakes={
                "That is a crude rate. Weight each "
                "exposure by its month's rate.": "(D_1 + D_2)/(E_1 + E_2)"
            },
            solution="TODO",
        ),
    ],
    solution=r"""
        Each cell adds $D\log(ab) - Eab$. The slope in $b$ is
        $(D_1 + D_2)/b - (E_1a_1 + E_2a_2)$, so
        $\hat b = (D_1 + D_2)/(E_1a_1 + E_2a_2)$: observed events over those expected at
        the baseline rates. Demographers know this as indirect standardisation.
        Proportional fitting repeats it for each factor in turn.
    """,
    confirm=lambda x: [],
    passage="margins",
    variable="scaling_steps",
)
