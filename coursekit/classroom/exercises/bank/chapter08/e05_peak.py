from coursekit.classroom.exercises.kinds import Derivation, Step, Symbol

EXERCISE = Derivation(
    title="The log-logistic peak",
    level="medium",
    question=r"""
        The paper's equation 5 is garbled in our copy, so rebuild it from the cumulative
        hazard $\log[1 + (\lambda t)^c]$, with $c > 1$. In SymPy, $\lambda$ is `lam`.
        Derive:
    """,
    symbols={"c": Symbol(1.3, 2.5), "lam": Symbol(0.005, 0.02), "t": Symbol(10, 160)},
    steps=[
        Step(
            ask="The hazard.",
            name="TODO",
            answer="c*lam*(lam*t)**(c - 1)/(1 + (lam*t)**c)",
            hints=[
                "Differentiate the cumulative hazard.",
                "Use the chain rule on the logarithm.",
            ],
            mistakes={
                "That is the Weibull hazard, which "
                "lacks the denominator.": "c*lam*(lam*t)**(c - 1)"
            },
            solution="TODO",
        ),
        Step(
            ask="The derivative of its logarithm.",
            name="TODO",
            answer="(c - 1 - (lam*t)**c)/(t*(1 + (lam*t)**c))",
            hints=[
                "Take the logarithm of step 1 before differentiating.",
                "It is (c - 1)*log(t) - log(1 + (lam*t)**c), plus a constant.",
            ],
            solution="TODO",
        ),
        Step(
            ask="The time of its peak.",
            name="TODO",
            answer="(c - 1)**(1/c)/lam",
            hints=["Set step 2 to zero.", "That needs (lam*t)**c = c - 1."],
            mistakes={"That is the median of the baseline, not its peak.": "1/lam"},
            solution="TODO",
        ),
    ],
    solution=r"""
        The chain rule gives $c\lambda(\lambda t)^{c-1}/[1 + (\lambda t)^c]$. The
        derivative of its logarithm, over a common denominator, is
        $[c - 1 - (\lambda t)^c]/\{t[1 + (\lambda t)^c]\}$. That changes sign once, at
        $t = (c - 1)^{1/c}/\lambda$. The paper's text gives this same peak, which
        confirms our reading of the equation.
    """,
    confirm=lambda x: [],
    passage="peak",
    variable="peak_steps",
)
