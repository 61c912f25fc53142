from coursekit.classroom.exercises.kinds import Derivation, Step, Symbol

EXERCISE = Derivation(
    title="The birth within the window",
    level="hard",
    question=r"""
        Keep the constant rates $m$, $b$ and $f$ of the last exercise, and take a window
        $v$ shorter than the horizon $\tau$. Derive the probability of:
    """,
    symbols={
        "m": Symbol(0.03, 0.08),
        "b": Symbol(0.004, 0.01),
        "f": Symbol(0.1, 0.2),
        "v": Symbol(3, 9),
        "tau": Symbol(12, 48),
    },
    steps=[
        Step(
            ask=r"Marrying by $\tau - v$, and a birth within $v$ of the wedding.",
            name="TODO",
            answer="m/(m + b)*(1 - exp(-(m + b)*(tau - v)))*(1 - exp(-f*v))",
            hints=[
                "Each of these brides has the whole window.",
                "Multiply the chance of marrying by tau - v by that of a birth within v.",
            ],
            solution="TODO",
        ),
        Step(
            ask=r"Marrying after $\tau - v$, and a birth by $\tau$.",
            name="TODO",
            answer="exp(-(m + b)*(tau - v))*(m/(m + b)*(1 - exp(-(m + b)*v)) - m*(exp(-f*v) - exp(-(m + b)*v))/(m + b - f))",
            hints=[
                "She is still in state 0 at tau - v, and then "
                "starts afresh with v months left.",
                "Multiply that survival by p2(v), which is F01(v) - p1(v).",
            ],
            solution="TODO",
        ),
        Step(
            ask=r"Either, which is $\beta_2(\tau)$.",
            name="TODO",
            answer="m/(m + b)*(1 - exp(-(m + b)*tau)) - m/(m + b)*(1 - exp(-(m + b)*(tau - v)))*exp(-f*v) - exp(-(m + b)*(tau - v))*m*(exp(-f*v) - exp(-(m + b)*v))/(m + b - f)",
            hints=["The two kinds of bride do not overlap.", "Add steps 1 and 2."],
            mistakes={
                "Late brides do not get the whole "
                "window.": "m/(m + b)*(1 - exp(-(m + b)*tau))*(1 - exp(-f*v))"
            },
            solution="TODO",
        ),
    ],
    solution=r"""
        Early brides all have the full window, so their probability is
        $F_{01}(\tau - v)(1 - e^{-fv})$. A late bride is still in state 0 at $\tau - v$.
        Its rates are constant, so she then starts afresh with the horizon $v$, and
        needs to reach state 2: $e^{-\mu(\tau - v)}[F_{01}(v) - p_1(v)]$. Adding the
        two, and noticing that
        $F_{01}(\tau - v) + e^{-\mu(\tau - v)}F_{01}(v) = F_{01}(\tau)$, gives the
        chapter's formula.
    """,
    confirm=lambda x: [],
    passage="beta2",
    variable="beta2_steps",
)
