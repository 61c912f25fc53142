from coursekit.classroom.exercises.bank.mistakes import (
    PROBABILITY_FOR_RATE,
)
from coursekit.classroom.exercises.kinds import Derivation, Step, Symbol

EXERCISE = Derivation(
    title="The score of an interrupted wait",
    level="medium",
    question=r"""
        Each of $N$ fertile women is away for a time $y$, and is back by $t$. The rate
        is $\mu$. We know only that $n$ of them had conceived by $t$, which has the
        probability $P = 1 - e^{-\mu(t - y)}$. Derive, without using the letter $P$:
    """,
    symbols={
        "mu": Symbol(0.2, 0.7),
        "y": Symbol(0.3, 1.5),
        "t": Symbol(2, 6),
        "n": Symbol(20, 60),
        "N": Symbol(80, 150),
    },
    steps=[
        Step(
            ask=r"The derivative of $P$ with respect to $\mu$.",
            name="TODO",
            answer="(t - y)*exp(-mu*(t - y))",
            hints=[
                "Differentiate 1 - exp(-mu*(t - y)) with respect to mu.",
                "The exposure t - y comes down as a factor.",
            ],
            mistakes={"Her exposure is not the whole of t.": "t*exp(-mu*(t - y))"},
            solution="TODO",
        ),
        Step(
            ask="The score.",
            name="TODO",
            answer="(t - y)*(n - N*(1 - exp(-mu*(t - y))))/(1 - exp(-mu*(t - y)))",
            hints=[
                "Sum count times slope over probability, for the two classes.",
                "The second class has the count N - n, and the opposite slope.",
            ],
            solution="TODO",
        ),
        Step(
            ask="The expected information.",
            name="TODO",
            answer="N*(t - y)**2/(exp(mu*(t - y)) - 1)",
            hints=[
                "Sum N times slope squared over probability.",
                "1/P + 1/(1 - P) is 1/(P*(1 - P)).",
            ],
            solution="TODO",
        ),
        Step(
            ask=r"The estimate $\hat\mu$.",
            name="TODO",
            answer="-log(1 - n/N)/(t - y)",
            hints=["The score is zero when P equals n/N.", "Solve that for mu."],
            mistakes={PROBABILITY_FOR_RATE: "n/N/(t - y)"},
            solution="TODO",
        ),
    ],
    solution=r"""
        Write $E = t - y$ for the exposure. Then $P' = Ee^{-\mu E} = E(1 - P)$. The
        score is $[n/P - (N - n)/(1 - P)]P' = E(n - NP)/P$, and the information is
        $NP'^2/[P(1 - P)] = NE^2/(e^{\mu E} - 1)$. The score vanishes when $P = n/N$, so
        $\hat\mu = -\log(1 - n/N)/E$. Ignoring the visit would divide by $t$ instead,
        and understate the rate.
    """,
    confirm=lambda x: [],
    passage="multinomial-score",
    variable="score_steps",
)
