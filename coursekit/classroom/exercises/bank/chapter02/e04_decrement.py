from coursekit.classroom.exercises.bank.mistakes import (
    PROBABILITY_FOR_RATE,
)
from coursekit.classroom.exercises.kinds import Derivation, Step, Symbol

EXERCISE = Derivation(
    title="Rates from probabilities",
    level="medium",
    question="""
        In an interval of width $w$ with constant rates, the shares $q_M$ marry and
        $q_S$ separate. Derive:
    """,
    symbols={"q_M": Symbol(0.1, 0.45), "q_S": Symbol(0.1, 0.45), "w": Symbol(1, 5)},
    steps=[
        Step(
            ask="The share who remain.",
            name="TODO",
            answer="1 - q_M - q_S",
            hints=[
                "A couple can leave in only one way.",
                "So the two probabilities add.",
            ],
            mistakes={
                "These are actual probabilities, which add. Only "
                "single-decrement ones multiply.": "(1 - q_M)*(1 - q_S)"
            },
            solution="TODO",
        ),
        Step(
            ask="The total rate.",
            name="TODO",
            answer="-log(1 - q_M - q_S)/w",
            hints=[
                "The chance of staying is also exp(-mu*w).",
                "Take logarithms, and divide by the width.",
            ],
            mistakes={PROBABILITY_FOR_RATE: "(q_M + q_S)/w"},
            solution="TODO",
        ),
        Step(
            ask="The separation rate.",
            name="TODO",
            answer="-q_S/(q_M + q_S)*log(1 - q_M - q_S)/w",
            hints=[
                "The leavers divide in proportion to the rates.",
                "Multiply step 2 by separation's share of the leavers.",
            ],
            mistakes={"You converted separation alone.": "-log(1 - q_S)/w"},
            solution="TODO",
        ),
        Step(
            ask="The single-decrement probability of separation.",
            name="TODO",
            answer="1 - (1 - q_M - q_S)**(q_S/(q_M + q_S))",
            hints=[
                "Let the rate of step 3 act alone for the whole interval.",
                "That is 1 - exp(-rate*w), and exp(k*log(x)) is x**k.",
            ],
            solution="TODO",
        ),
    ],
    solution=r"""
        The two outcomes exclude each other, so $1 - q$ remain, with $q = q_M + q_S$.
        That equals $e^{-\mu w}$, so $\mu = -\log(1 - q)/w$. The leavers divide as the
        rates do, so $\mu_S = \mu\,q_S/q$. Acting alone, that rate would take
        $1 - e^{-\mu_S w} = 1 - (1 - q)^{q_S/q}$. The width has cancelled.
    """,
    confirm=lambda x: [],
    passage="decrement-rates",
    variable="decrement_steps",
)
