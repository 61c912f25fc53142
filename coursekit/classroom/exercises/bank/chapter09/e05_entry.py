from coursekit.classroom.exercises.kinds import Derivation, Step, Symbol

EXERCISE = Derivation(
    title="Late entry into a mixture",
    level="hard",
    question="""
        At the wedding, a share $p$ of couples have the rate $a$, and the rest have the
        rate $b$. A study meets a couple at the duration $u$, and sees them divorce at
        $t$. Derive:
    """,
    symbols={
        "p": Symbol(0.1, 0.4),
        "a": Symbol(0.1, 0.4),
        "b": Symbol(0.005, 0.05),
        "u": Symbol(1, 6),
        "t": Symbol(7, 15),
    },
    steps=[
        Step(
            ask="The first group's share among couples who enter at $u$.",
            name="TODO",
            answer="p*exp(-a*u)/(p*exp(-a*u) + (1 - p)*exp(-b*u))",
            hints=[
                "Only couples who lasted until u can enter.",
                "Divide the first group's survivors by all the survivors.",
            ],
            mistakes={"Selection has been at work before entry.": "p"},
            solution="TODO",
        ),
        Step(
            ask="This couple's likelihood.",
            name="TODO",
            answer="(p*a*exp(-a*t) + (1 - p)*b*exp(-b*t))/(p*exp(-a*u) + (1 - p)*exp(-b*u))",
            hints=[
                "Mix the two groups' densities from u, with step 1 as the weight.",
                "It simplifies to the population's density at t over its survival at u.",
            ],
            mistakes={
                "You kept the shares from "
                "the wedding day.": "p*a*exp(-a*(t - u)) + (1 - p)*b*exp(-b*(t - u))"
            },
            solution="TODO",
        ),
    ],
    solution="""
        Entrants are survivors, so the first group's share is $pe^{-au}/S(u)$. Mixing
        the two densities from $u$ onwards with those shares gives
        $[pae^{-at} + (1 - p)be^{-bt}]/S(u)$, which is just $f(t)/S(u)$ for the
        population. Keeping the shares of the wedding day is a common error: it expects
        too many fragile couples among the long-married.
    """,
    confirm=lambda x: [],
    passage="mixture-loglik",
    variable="entry_steps",
)
