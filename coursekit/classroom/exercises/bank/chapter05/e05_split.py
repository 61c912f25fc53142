from coursekit.classroom.exercises.kinds import Derivation, Step, Symbol

EXERCISE = Derivation(
    title="Splitting changes nothing",
    level="medium",
    question="""
        From time 0, a man marries at the rate $a$ until his partner becomes pregnant at
        the time $u$, and at the rate $ra$ afterwards. He marries at $t > u$. Derive:
    """,
    symbols={
        "a": Symbol(0.002, 0.02),
        "r": Symbol(5, 30),
        "u": Symbol(5, 20),
        "t": Symbol(21, 27),
    },
    steps=[
        Step(
            ask="The log-likelihood of the piece of his spell up to $u$.",
            name="TODO",
            answer="-a*u",
            hints=["This piece is censored.", "It pays only its cumulative hazard."],
            solution="TODO",
        ),
        Step(
            ask="The log-likelihood of the piece from $u$ to $t$.",
            name="TODO",
            answer="log(r*a) - r*a*(t - u)",
            hints=[
                "This piece has delayed entry at u, and the event.",
                "Its rate is r*a, and its exposure t - u.",
            ],
            mistakes={
                "The raised rate applies only after the switch.": "log(r*a) - r*a*t"
            },
            solution="TODO",
        ),
        Step(
            ask="The density of a wedding at $t$, found directly as hazard times survival.",
            name="TODO",
            answer="r*a*exp(-a*u - r*a*(t - u))",
            hints=[
                "Find the cumulative hazard at t.",
                "Multiply exp(-H) by the rate at t.",
            ],
            solution="TODO",
        ),
    ],
    solution=r"""
        The first piece is censored and gives $-au$. The second enters at $u$ and gives
        $\log(ra) - ra(t - u)$. Directly, the cumulative hazard is $au + ra(t - u)$, so
        the density is $ra\,e^{-au - ra(t - u)}$. Its logarithm is the sum of the two
        pieces, and so splitting a spell neither adds nor loses information.
    """,
    confirm=lambda x: [],
    passage="A covariate that changes",
    variable="split_steps",
)
