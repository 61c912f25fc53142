"""Mukherjee, Bhattacharya and Singh's numbers."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import combinations, product

import numpy as np
import pandas as pd

from coursekit.errors import Floats
from coursekit.estimation.waiting.model import Interruption, TabulatedDuration
from coursekit.papers import mukherjee as paper
from coursekit.papers.printed import Entry, load, with_rounding

_VISITS = (
    "The printed visit tables do not give the printed fit, and we do not know why."
)
_WEIGHTS = "The weights that pool the communities are not printed; ours are equal."
_MISPRINTS = {
    ("II", "17-19", "1"): "Two digits look swapped: 1.026 for 1.206.",
    (
        "I",
        "17-19",
        "expected 5-6.25",
    ): "The printed column sums to 355.1, and to 345.1 with 15.7 here.",
}
_RECORDS = "It comes from the survey's records, which are not published."


def entries() -> Iterator[Entry]:
    totals = iter(["109", "377", "345", "302", "914", "505", "411", "1291", "850"])
    for group, age in product(paper.GROUPS, paper.AGES):
        yield Entry(
            f"Table 1: women, {group}, {age}",
            next(totals),
            sum(paper.counts(group, age)),
        )
    yield from _simple_models()
    yield from _final_models()
    yield from _text()


def _why(group: str) -> str:
    return _VISITS if group == "I" else f"{_VISITS} {_WEIGHTS}"


def _with_table_rounding(
    numbers: Callable[[Interruption], pd.Series], visits: Interruption
) -> tuple[pd.Series, pd.Series]:
    """The effect of moving Table 2, Table 3 and p by half a unit of their last digit."""

    def raised(table: TabulatedDuration, by: float) -> TabulatedDuration:
        return TabulatedDuration(
            table.times, np.minimum(np.array(table.remaining) + by, 1)
        )

    def shifted(by: Floats) -> pd.Series:
        start, length = raised(visits.start, by[0]), raised(visits.length, by[1])
        return numbers(Interruption(start, length, visits.share + by[2]))

    return with_rounding(shifted, [0, 0, 0], 0.005)


def _simple_numbers(
    model: int, group: str, age: str, visits: Interruption | None
) -> pd.Series:
    fit, counts = (
        paper.simple_model(model, group, age, interruption=visits),
        paper.counts(group, age),
    )
    alpha = (1 - counts[-1] / sum(counts)) / fit.model.cdf(paper.BREAKS[-2])
    test = fit.goodness_of_fit()
    return pd.Series(
        {
            "chi_square": test.statistic,
            "rate": fit.params["rate"],
            "alpha": alpha,
            "df": test.df,
        }
    )


def _simple_models() -> Iterator[Entry]:
    for row in load("mukherjee_tables4and5", dtype=str).itertuples():
        numbers = partial(_simple_numbers, int(row.model), row.group, row.age)
        if row.model == "3":
            computed, rounding = _with_table_rounding(
                numbers, paper.visits(row.group, row.age)
            )
        else:
            computed = numbers(None)
            rounding = 0 * computed
        other = "Off by a little more than rounding explains; the other rows of this model agree."
        why = _why(row.group) if row.model == "3" else other
        for name, label in (
            ("chi_square", "Table 4: chi-square"),
            ("rate", "Table 4: lambda"),
            ("alpha", "Table 5: alpha"),
        ):
            misprint = (
                _MISPRINTS.get((row.group, row.age, row.model))
                if name == "alpha"
                else None
            )
            item = f"{label}, model {row.model}, {row.group}, {row.age}"
            yield Entry(
                item,
                getattr(row, name),
                computed[name],
                rounding[name],
                if_differs=misprint or why,
            )
    why = "Six counts with a fixed total, less one fitted rate, leave 4."
    yield Entry("Table 4: degrees of freedom", "3", computed["df"], if_differs=why)


def _final_numbers(group: str, age: str, visits: Interruption) -> pd.Series:
    fit = paper.final_model(group, age, interruption=visits)
    estimates, cov = paper.paper_parameters(fit)
    test = fit.goodness_of_fit()
    numbers = dict(
        zip("expected " + paper.table(1).columns, fit.counts["expected"], strict=True)
    )
    numbers |= {"chi-square": test.statistic, "df": test.df, **estimates}
    numbers |= {f"var {name}": cov.loc[name, name] for name in cov}
    for one, other in combinations(cov, 2):
        numbers[f"corr {one} {other}"] = cov.loc[one, other] / np.sqrt(
            cov.loc[one, one] * cov.loc[other, other]
        )
    return pd.Series(numbers)


def _final_models() -> Iterator[Entry]:
    sterile = []
    for (group, age), rows in load("mukherjee_tables6to8", dtype=str).groupby(
        ["group", "age"], sort=False
    ):
        computed, rounding = _with_table_rounding(
            partial(_final_numbers, group, age), paper.visits(group, age)
        )
        for name, printed in zip(rows["quantity"], rows["printed"], strict=True):
            item = f"Table {6 + paper.GROUPS.index(group)}: {name}, {group}, {age}"
            why = " ".join(
                [_MISPRINTS.get((group, age, name), ""), _why(group)]
            ).strip()
            entry = Entry(
                item,
                printed,
                computed[name],
                np.nan_to_num(rounding[name]),
                if_differs=why,
            )
            if name == "alpha" and printed == "1":
                entry = replace(entry, printed="1.000")  # a bound, not a rounded figure
            if np.isnan(entry.computed):
                entry = replace(
                    entry,
                    remark=f"Our alpha is on its bound, where this is undefined. {_WEIGHTS}",
                )
            yield entry
        if group == "All":
            sterile.append((age, 1 - computed["alpha"], rounding["alpha"]))
    for (age, value, effect), printed in zip(
        sterile, ("0.081", "0.065", "0.124"), strict=True
    ):
        yield Entry(
            f"Section 5: sterile share, {age}",
            printed,
            value,
            effect,
            if_differs=_why("All"),
        )


def _text() -> Iterator[Entry]:
    def mean_months(table: TabulatedDuration) -> float:
        return 12 * float(np.trapezoid(table.remaining, table.times))

    visits = paper.visits("I", "15-16")
    why = "Ours is the area under the printed table, which stops at 60 months."
    rounding = 60 * 0.005
    yield Entry(
        "Section 4: mean months to the first visit, upper castes",
        "14",
        mean_months(visits.start),
        rounding,
        if_differs=why,
    )
    women = [sum(paper.counts("I", age)) for age in paper.AGES]
    stay = np.average(
        [mean_months(paper.visits("I", age).length) for age in paper.AGES],
        weights=women,
    )
    yield Entry(
        "Section 4: mean months of the stay, upper castes",
        "13",
        float(stay),
        rounding,
        if_differs=why,
    )
    yield Entry(
        "Section 4: share liable to a visit, Group II",
        "0.97",
        remark=_WEIGHTS.split(";")[0] + ".",
    )
    yield Entry(
        "Section 4: share liable to a visit, All",
        "0.97",
        remark=_WEIGHTS.split(";")[0] + ".",
    )
    yield Entry("Section 5: couples reported sterile, %", "6", remark=_RECORDS)
