from coursekit.classroom.exercises.bank.mistakes import (
    AS_CENSORING,
)
from coursekit.classroom.exercises.kinds import Derivation, Step, Symbol

EXERCISE = Derivation(
    title="Hoem's first integral",
    level="medium",
    question=r"""
        To save typing, write $m$ for the marriage rate $\mu_{01}$ and $b$ for the birth
        rate $\mu_{03}$. Take the birth rate in marriage, $\mu_{12}$, to be a constant
        $f$. Derive:
    """,
    symbols={
        "m": Symbol(0.03, 0.08),
        "b": Symbol(0.004, 0.01),
        "f": Symbol(0.1, 0.2),
        "t": Symbol(1, 10),
        "tau": Symbol(12, 48),
    },
    steps=[
        Step(
            ask=r"The density of marrying at $t$ and then having no birth up to the horizon $\tau$.",
            name="TODO",
            answer="exp(-(m + b)*t)*m*exp(-f*(tau - t))",
            hints=[
                "Stay until t, marry at t, and then have no birth.",
                "The marriage has lasted tau - t by the horizon.",
            ],
            mistakes={
                AS_CENSORING: "exp(-m*t)*m*exp(-f*(tau - t))",
                "The clock restarts at the wedding.": "exp(-(m + b)*t)*m*exp(-f*tau)",
            },
            solution="TODO",
        ),
        Step(
            ask=r"The probability $p_1(\tau)$ of being married and childless.",
            name="TODO",
            answer="m*(exp(-f*tau) - exp(-(m + b)*tau))/(m + b - f)",
            hints=[
                "Integrate step 1 over t from 0 to tau.",
                "Take exp(-f*tau) outside. What is left has the rate m + b - f.",
            ],
            solution="TODO",
        ),
        Step(
            ask=r"$p_1(\tau)$ when $f = m + b$, in terms of $m$, $b$ and $\tau$.",
            name="TODO",
            answer="m*tau*exp(-(m + b)*tau)",
            hints=[
                "Put f = m + b into step 1, before integrating.",
                "The integrand no longer depends on t.",
            ],
            solution="TODO",
        ),
    ],
    solution=r"""
        With $\mu = m + b$, the story is $e^{-\mu t}\,m\,e^{-f(\tau - t)}$. That is
        $m\,e^{-f\tau}$ times $e^{-(\mu - f)t}$, whose integral gives
        $p_1 = m\,(e^{-f\tau} - e^{-\mu\tau})/(\mu - f)$. When $f = \mu$, every wedding
        date is equally likely to lead here, the integrand is the constant
        $m\,e^{-\mu\tau}$, and $p_1 = m\tau e^{-\mu\tau}$.
    """,
    confirm=lambda x: [],
    passage="p1",
    variable="p1_steps",
)
