"""Chapter 7: Fisher scoring."""

from math import exp

import pandas as pd

import coursekit as ck
from coursekit.arrays import Floats
from coursekit.classroom.exercises.chapters.mistakes import (
    PROBABILITY_FOR_RATE,
)
from coursekit.classroom.exercises.derivations import Derivation, Step
from coursekit.classroom.exercises.questions import (
    Answers,
    Choice,
    Function,
    Number,
    Table,
    Vary,
)
from coursekit.papers import mukherjee


def _scoring_step(counts: Floats, chances: Floats, slopes: Floats) -> float:
    return (counts / chances) @ slopes / (counts.sum() * (slopes**2 / chances).sum())


def _one_rate_fits() -> Answers:
    def shares(visiting: bool) -> pd.DataFrame:
        found = {}
        for age in mukherjee.AGES[1:]:
            away = mukherjee.visits("I", age) if visiting else None
            fit = ck.fit_waiting_time(
                mukherjee.BREAKS, mukherjee.counts("I", age), interruption=away
            )
            found[age] = fit.params
        return pd.DataFrame(found).T

    return shares(True), {"You have left out the visits.": shares(False)}


QUESTIONS = {
    "7.1": Number(
        {"first": Vary(90, 84, 100, 2), "second": Vary(45, 35, 48)},
        lambda g: (
            1 - g.first**2 / (g.first - g.second) / 200,
            {
                "Some of those still waiting are fertile, and only slow.": 1
                - (g.first + g.second) / 200,
                "That is the fertile share, the paper's alpha.": g.first**2
                / (g.first - g.second)
                / 200,
            },
        ),
    ),
    "7.2": Number(
        {
            "rate": Vary(0.194, 0.15, 0.22, 0.002),
            "women": Vary(505, 480, 560, 5),
            "waiting": Vary(77, 60, 95),
        },
        lambda g: (
            (conceived := 1 - g.waiting / g.women) / (1 - exp(-6.25 * g.rate)),
            {
                "Divide by the share of fertile women who would have conceived by then.": conceived,
                "The model's share is 1 - exp(-H), not H itself.": conceived
                / (6.25 * g.rate),
                "Conceptions are seen up to 6.25 years, nine months short of seven.": conceived
                / (1 - exp(-7 * g.rate)),
            },
        ),
    ),
    "7.3": Choice(
        "c",
        {
            "a": "An estimate on its bound is still only an estimate.",
            "b": "The search did converge. The best possible value is at the edge.",
            "c": "The profile shows how large a share the data allow.",
        },
    ),
    "7.4": Derivation(
        {"mu": (0.2, 0.7), "y": (0.3, 1.5), "t": (2, 6), "n": (20, 60), "N": (80, 150)},
        [
            Step(
                "(t - y)*exp(-mu*(t - y))",
                [
                    "Differentiate 1 - exp(-mu*(t - y)) with respect to mu.",
                    "The exposure t - y comes down as a factor.",
                ],
                {"Her exposure is not the whole of t.": "t*exp(-mu*(t - y))"},
            ),
            Step(
                "(t - y)*(n - N*(1 - exp(-mu*(t - y))))/(1 - exp(-mu*(t - y)))",
                [
                    "Sum count times slope over probability, for the two classes.",
                    "The second class has the count N - n, and the opposite slope.",
                ],
            ),
            Step(
                "N*(t - y)**2/(exp(mu*(t - y)) - 1)",
                [
                    "Sum N times slope squared over probability.",
                    "1/P + 1/(1 - P) is 1/(P*(1 - P)).",
                ],
            ),
            Step(
                "-log(1 - n/N)/(t - y)",
                ["The score is zero when P equals n/N.", "Solve that for mu."],
                {PROBABILITY_FOR_RATE: "n/N/(t - y)"},
            ),
        ],
    ),
    "7.5": Derivation(
        {"s": (0.02, 0.3), "G": (0.5, 0.95), "n": (40, 70), "N": (100, 150)},
        [
            Step(
                "n*log(1 - s) + (N - n)*log(1 - (1 - s)*G)",
                [
                    "Each conception brings a factor 1 - s.",
                    "Each woman still waiting brings 1 - (1 - s)*G.",
                ],
                {
                    "Those still waiting are not all sterile.": "n*log(1 - s) + (N - n)*log(s)"
                },
                up_to_a_constant=True,
            ),
            Step(
                "-n/(1 - s) + (N - n)*G/(1 - (1 - s)*G)",
                [
                    "Differentiate with respect to s.",
                    "Mind the two minus signs in the second term.",
                ],
            ),
            Step(
                "1 - n/(N*G)",
                [
                    "Set the slope to zero, and solve for 1 - s.",
                    "The share who conceived must equal (1 - s)*G.",
                ],
                {"That is the fertile share.": "n/(N*G)"},
            ),
        ],
        parameters=["s"],
    ),
    "7.6": Function(
        _scoring_step,
        [
            ([30, 70], [0.4, 0.6], [0.6, -0.6]),
            ([50, 20, 30], [0.39, 0.24, 0.37], [0.61, 0.13, -0.74]),
        ],
        {
            "The information needs the factor N.": lambda n, p, slopes: (
                _scoring_step(n, p, slopes) * n.sum()
            ),
            "Use the expected counts in the "
            "information, not the observed ones.": lambda n, p, slopes: (
                (n / p) @ slopes / (n @ (slopes / p) ** 2)
            ),
        },
    ),
    "7.7": Table(_one_rate_fits),
}
