from coursekit.classroom.exercises.kinds import Derivation, Step, Symbol

EXERCISE = Derivation(
    title="The hazard of a mixture",
    level="medium",
    question="""
        A share $p$ of couples have the constant rate $a$, and the rest have the rate
        $b$. Derive:
    """,
    symbols={
        "p": Symbol(0.1, 0.4),
        "a": Symbol(0.1, 0.4),
        "b": Symbol(0.005, 0.05),
        "t": Symbol(1, 12),
    },
    steps=[
        Step(
            ask="The population's survival at $t$.",
            name="TODO",
            answer="p*exp(-a*t) + (1 - p)*exp(-b*t)",
            hints=[
                "Survivors add up.",
                "Weight each group's survival by its share at the start.",
            ],
            mistakes={
                "Average the survival functions, not the rates.": "exp(-(p*a + (1 - p)*b)*t)"
            },
            solution="TODO",
        ),
        Step(
            ask="The first group's share of the survivors.",
            name="TODO",
            answer="p*exp(-a*t)/(p*exp(-a*t) + (1 - p)*exp(-b*t))",
            hints=[
                "Divide the first group's survivors by all the survivors.",
                "The denominator is step 1.",
            ],
            solution="TODO",
        ),
        Step(
            ask="The population's hazard.",
            name="TODO",
            answer="(p*a*exp(-a*t) + (1 - p)*b*exp(-b*t))/(p*exp(-a*t) + (1 - p)*exp(-b*t))",
            hints=[
                "The hazard is -S'/S.",
                "It is the mean of a and b, with step 2 as the weight of a.",
            ],
            mistakes={"Those are the shares at the start.": "p*a + (1 - p)*b"},
            solution="TODO",
        ),
        Step(
            ask="The slope of that hazard at $t = 0$.",
            name="TODO",
            answer="-p*(1 - p)*(a - b)**2",
            hints=[
                "The slope is the mean slope, here zero, less a variance.",
                "A quantity with two values has the variance p*(1 - p) "
                "times their squared difference.",
            ],
            solution="TODO",
        ),
    ],
    solution=r"""
        Survivors add: $S = pe^{-at} + (1 - p)e^{-bt}$, and the first group's share is
        $p(t) = pe^{-at}/S$. Then $-S'/S = p(t)\,a + [1 - p(t)]\,b$. Its slope at the
        start is $-p(1 - p)(a - b)^2$, which is minus the variance of the rates. It is
        negative whichever group is the riskier.
    """,
    confirm=lambda x: [],
    passage="mixture-hazard",
    variable="mixture_steps",
)
