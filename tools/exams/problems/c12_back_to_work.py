"""A log-rank test by hand, when the hazards cross."""

from types import SimpleNamespace

import numpy as np

from tools.exams.chance import Pick
from tools.exams.problem import Numbers


def draw(pick: Pick) -> Numbers:
    mothers = pick(80, 120, 10)
    town = _returns(
        mothers, [pick(0.4, 0.5, 0.01), pick(0.2, 0.3, 0.01), pick(0.12, 0.2, 0.01)]
    )
    country = _returns(
        mothers, [pick(0.16, 0.24, 0.01), pick(0.3, 0.4, 0.01), pick(0.42, 0.52, 0.01)]
    )
    return locals()


def solve(given: SimpleNamespace) -> Numbers:
    events = np.array([given.town, given.country])
    at_risk = given.mothers - (events.cumsum(axis=1) - events)
    town_at_risk, country_at_risk = at_risk
    n, d = at_risk.sum(axis=0), events.sum(axis=0)
    p = town_at_risk / n
    surprises = given.town - d * p
    variances = d * p * (1 - p) * (n - d) / (n - 1)
    statistic = surprises.sum() ** 2 / variances.sum()
    town_hazards, country_hazards = -np.log(1 - events / at_risk)
    risks = town_hazards / country_hazards
    years_away = at_risk.sum(axis=1) / given.mothers
    return locals()


def suitable(numbers: SimpleNamespace) -> bool:
    return (
        0.1 < numbers.statistic < 2.5
        and numbers.surprises[1] < 0
        and numbers.years_away[0] < numbers.years_away[1]
    )


def _returns(waiting: float, chances: list[float]) -> list[int]:
    counts: list[int] = []
    for chance in chances:
        counts.append(round((waiting - sum(counts)) * chance))
    return counts


TEXT = r"""
# Back to work

A study follows {{mothers}} mothers in town and {{mothers}} in the country for three years from a
birth, and loses none. It records the year in which each goes back to paid work.

| Went back in | Year 1 | Year 2 | Year 3 |
|---|--:|--:|--:|
| Town | {{town|}} |
| Country | {{country|}} |

## calculate
Carry out the log-rank test at 5%. Treat each year's returns as tied.
[1] In town {{town_at_risk}} are at risk, and in the country {{country_at_risk}}.
[2] For the town, observed less expected is {{surprises}}.
[2] The variances are {{variances}}.
[2] The statistic is {{statistic}}. That is below 3.84, so equal hazards are not rejected.
Marker: Leaving out the factor $(n - d)/(n - 1)$ costs one mark.

## derive
Suppose that throughout one year the town's hazard is $r$ times the country's, whose shape is
unknown. Of those who begin that year at home, the shares $q_1$ in town and $q_0$ in the country go
back in it. Show that $r = \log(1 - q_1)/\log(1 - q_0)$, and that $r$ is near $q_1/q_0$ if both
are small.
[2] If the country's hazard adds up to $H$ over the year, then $1 - q_0 = e^{-H}$ and
    $1 - q_1 = e^{-rH}$.
[1] Take logarithms and divide, and $H$ cancels.
[1] For a small $q$, $\log(1 - q) \approx -q$.

## calculate
Estimate $r$ for the first year and for the third.
[2] In the first year it is ${{town_hazards[0]}}/{{country_hazards[0]}} = {{risks[0]}}$.
[1] In the third it is {{risks[2]}}.

## interpret
The report says that "place makes no difference to when mothers go back to work". Do you agree? Why
did the test come out as it did?
[2] No. Town mothers go back much faster in the first year, and those who are left more slowly in
    the third.
[2] The test adds the surprises with their signs. When hazards cross, the early and late ones
    cancel.

## interpret
Having seen the table, a colleague proposes to report a test of the first year alone. What is wrong
with that, and what would you report?
[1] The year was chosen because its gap is large, so the test would reject far more often than 5%
    of the time if there were no difference.
[1] Both curves, or a relative risk for each year, with intervals; or a test planned beforehand.
"""
