from coursekit.classroom.exercises.kinds import Derivation, Step, Symbol

EXERCISE = Derivation(
    title="Equal weights change nothing",
    level="medium",
    question="""
        Everyone in a sample has the same weight $w$. There are $D$ events, unweighted,
        and they are rare. For the logarithm of a constant rate, derive:
    """,
    symbols={"w": Symbol(1.5, 5), "D": Symbol(10, 60)},
    steps=[
        Step(
            ask="The weighted information.",
            name="TODO",
            answer="w*D",
            hints=[
                "The information for the log rate is the weighted number of events.",
                "Every event has the weight w.",
            ],
            solution="TODO",
        ),
        Step(
            ask="The sum of the squared weighted scores.",
            name="TODO",
            answer="w**2*D",
            hints=[
                "With rare events, a person's score is w if they had "
                "the event, and nearly 0 if not.",
                "Add up the squares.",
            ],
            solution="TODO",
        ),
        Step(
            ask="The sandwich variance.",
            name="TODO",
            answer="1/D",
            hints=[
                "The sandwich is step 2 over the square of step 1.",
                "The weights cancel.",
            ],
            mistakes={
                "That is the variance if the weights were frequencies.": "1/(w*D)"
            },
            solution="TODO",
        ),
    ],
    solution=r"""
        The information is the weighted number of events, $wD$. A person's score is
        $w(d - \mu t)$, which for rare events is nearly $w$ or nearly 0, so the squares
        add up to $w^2D$. The sandwich is $w^2D/(wD)^2 = 1/D$, as with no weights.
        Multiplying all sampling weights by a thousand cannot make a survey more
        precise.
    """,
    confirm=lambda x: [],
    passage="sandwich",
    variable="sandwich_steps",
)
