from coursekit.classroom.exercises.kinds import Derivation, Step, Symbol

EXERCISE = Derivation(
    title="Where the bound comes from",
    level="hard",
    question="""
        Suppose that the rates are known, so that a fertile woman conceives by the end
        of the study with the probability $G$. Of $N$ women, $n$ did. Derive:
    """,
    symbols={
        "s": Symbol(0.02, 0.3),
        "G": Symbol(0.5, 0.95),
        "n": Symbol(40, 70),
        "N": Symbol(100, 150),
    },
    parameters=["s"],
    steps=[
        Step(
            ask="The log-likelihood of the sterile share $s$, up to a constant.",
            name="TODO",
            answer="n*log(1 - s) + (N - n)*log(1 - (1 - s)*G)",
            hints=[
                "Each conception brings a factor 1 - s.",
                "Each woman still waiting brings 1 - (1 - s)*G.",
            ],
            mistakes={
                "Those still waiting are not all sterile.": "n*log(1 - s) + (N - n)*log(s)"
            },
            solution="TODO",
            up_to_a_constant=True,
        ),
        Step(
            ask="Its derivative.",
            name="TODO",
            answer="-n/(1 - s) + (N - n)*G/(1 - (1 - s)*G)",
            hints=[
                "Differentiate with respect to s.",
                "Mind the two minus signs in the second term.",
            ],
            solution="TODO",
        ),
        Step(
            ask="The $s$ at which that is zero.",
            name="TODO",
            answer="1 - n/(N*G)",
            hints=[
                "Set the slope to zero, and solve for 1 - s.",
                "The share who conceived must equal (1 - s)*G.",
            ],
            mistakes={"That is the fertile share.": "n/(N*G)"},
            solution="TODO",
        ),
    ],
    solution=r"""
        The log-likelihood is $n\log(1 - s) + (N - n)\log[1 - (1 - s)G]$. Its slope,
        $-n/(1 - s) + (N - n)G/[1 - (1 - s)G]$, is zero at $s = 1 - n/(NG)$, the formula
        behind Table 5. If more women conceive than $NG$, that is negative. The
        likelihood then falls all the way from $s = 0$, and the estimate is the bound.
    """,
    confirm=lambda x: [],
    passage="When the best answer is impossible",
    variable="bound_steps",
)
