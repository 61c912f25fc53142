"""Chapter 3: multiplicative models."""

from math import exp, sqrt

import numpy as np
import pandas as pd
from scipy.special import xlogy

from coursekit.arrays import Floats
from coursekit.classroom.exercises.chapters.mistakes import RATE_FOR_PROBABILITY
from coursekit.classroom.exercises.derivations import Derivation, Step
from coursekit.classroom.exercises.questions import (
    Answers,
    Choice,
    Function,
    Number,
    Table,
    Vary,
)
from coursekit.papers import hoem1984


def _cohort_risks() -> Answers:
    def risks(formula: str, corrected: bool) -> pd.DataFrame:
        fit = hoem1984.fit(formula, hoem1984.occurrences(corrected=corrected))
        found = fit.relative_risks()["relative_risk"].filter(like="cohort")
        return found.rename(lambda name: name[7:-1]).to_frame()

    return risks("cohort", True), {
        "Those come from the columns in their printed, reversed order.": risks(
            "cohort", False
        ),
        "Those are adjusted for month and age. Fit the cohort alone.": risks(
            hoem1984.MAIN_EFFECTS, True
        ),
        "Those are logarithms of relative risks.": np.log(risks("cohort", True)),
    }


def _deviance(observed: Floats, expected: Floats) -> float:
    return 2 * (xlogy(observed, observed / expected) - observed + expected).sum()


QUESTIONS = {
    "3.1": Number(
        {
            "rate": Vary(216.5, 150, 250, 0.5),
            "cohort": Vary(0.77, 0.45, 0.85, 0.01),
            "age": Vary(0.6, 0.5, 0.8, 0.01),
        },
        lambda g: (
            1 - exp(-(rate := g.rate / 1000 * g.cohort * g.age)),
            {
                RATE_FOR_PROBABILITY: rate,
                "Relative risks multiply the rate, not the probability.": (
                    1 - exp(-g.rate / 1000)
                )
                * g.cohort
                * g.age,
            },
        ),
    ),
    "3.2": Number(
        {
            "young": Vary(16, 10, 25),
            "young_months": Vary(410, 350, 500, 10),
            "old": Vary(27, 20, 40),
            "old_months": Vary(350, 250, 400, 10),
        },
        lambda g: (
            (ratio := g.young / g.young_months / (g.old / g.old_months))
            * exp(1.96 * (se := sqrt(1 / g.young + 1 / g.old))),
            {
                "That is the estimate itself.": ratio,
                "Make the interval on the log scale, and transform back.": ratio
                * (1 + 1.96 * se),
                "Variances add. Standard errors do not.": ratio
                * exp(1.96 * (g.young**-0.5 + g.old**-0.5)),
            },
        ),
    ),
    "3.3": Choice(
        "c",
        {
            "a": "Relabelling changes no fitted value, so the deviance is the same.",
            "b": "The standard errors are only relabelled along with the estimates.",
            "c": "A month's exposure cannot exceed the number of women in another table.",
        },
    ),
    "3.4": Derivation(
        {
            "D_1": (2, 20),
            "D_2": (2, 20),
            "E_1": (50, 300),
            "E_2": (50, 300),
            "a_1": (0.02, 0.2),
            "a_2": (0.02, 0.2),
            "b": (0.4, 2),
        },
        [
            Step(
                "D_1*log(a_1*b) + D_2*log(a_2*b) - b*(E_1*a_1 + E_2*a_2)",
                [
                    "Each cell adds D log(rate) - E rate.",
                    "The rates are a_1*b and a_2*b.",
                ],
                up_to_a_constant=True,
            ),
            Step(
                "(D_1 + D_2)/b - E_1*a_1 - E_2*a_2",
                ["Differentiate with respect to b.", "log(a*b) is log(a) + log(b)."],
            ),
            Step(
                "(D_1 + D_2)/(E_1*a_1 + E_2*a_2)",
                [
                    "Set the slope to zero.",
                    "It is observed events over the events expected at b = 1.",
                ],
                {
                    "That is a crude rate. Weight each "
                    "exposure by its month's rate.": "(D_1 + D_2)/(E_1 + E_2)"
                },
            ),
        ],
        parameters=["b"],
    ),
    "3.5": Derivation(
        {"D": (1, 9), "E": (20, 90), "mu": (0.01, 0.2)},
        [
            Step(
                "D*log(D/E) - D",
                [
                    "A free rate is estimated by D/E.",
                    "Put D/E into D log(rate) - E rate.",
                ],
            ),
            Step(
                "2*(D*log(D/(E*mu)) - D + E*mu)",
                [
                    "Subtract the model's log-likelihood from step 1, and double.",
                    "Combine the two logarithms into one.",
                ],
                {"The deviance is twice the difference.": "D*log(D/(E*mu)) - D + E*mu"},
            ),
            Step(
                "2*E*mu",
                ["Let D go to zero in step 2.", "D log(D) goes to zero with D."],
                {
                    "An empty cell still counts against a model that expected events there.": "0"
                },
            ),
        ],
    ),
    "3.6": Function(
        _deviance,
        [([3, 1, 5], [2.5, 2, 4]), ([0, 2, 1], [0.4, 1.5, 1.1]), ([4], [4])],
        {
            "That is Pearson's statistic.": lambda d, e: ((d - e) ** 2 / e).sum(),
            "An empty cell gives 0 log 0, which should count as 0.": lambda d, e: (
                2 * (d * np.log(d / e) - d + e).sum()
            ),
            "Keep the term in D less the expected count. It only "
            "cancels when the totals agree.": lambda d, e: 2 * xlogy(d, d / e).sum(),
        },
    ),
    "3.7": Table(_cohort_risks),
}
