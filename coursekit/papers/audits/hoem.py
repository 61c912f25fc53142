"""Hoem's numbers."""

from collections.abc import Iterator
from functools import partial
from itertools import product

import numpy as np
import pandas as pd

from coursekit.arrays import Floats
from coursekit.estimation.comparison import likelihood_ratio_test
from coursekit.estimation.fit import ChiSquareTest
from coursekit.papers import hoem1984 as hoem
from coursekit.papers.printed import Entry, load, with_rounding

_REVERSED = "The cohort headings of Tables 9 and 10 are read in reverse order."
_LAST_DIGIT = (
    "Off by less than one unit of the last digit, but by more than rounding explains. "
    "We conjecture an iteration that was stopped early."
)
_HORIZONS = (12, 24, 36, 48)


def entries() -> Iterator[Entry]:
    yield from _counts()
    yield from _table4()
    yield from _tests()
    yield from _probabilities()


def _counts() -> Iterator[Entry]:
    women, events = hoem.table(3), hoem.occurrences()["events"]
    sums = women.groupby("starting_age").sum(numeric_only=True)
    for age, printed in (("15-19", "95 68 7"), ("20-24", "63 34 6")):
        for name, value in zip(sums.columns, printed.split(), strict=True):
            yield Entry(
                f"Table 3, sum at {age}: {name.replace('_', ' ')}",
                value,
                sums.loc[age, name],
            )
    mothers, married, second = sums.sum()
    yield Entry("Section 4: mothers", "158", mothers)
    yield Entry("Section 4: marriages", "102", married)
    yield Entry("Section 4: second births", "13", second)
    yield Entry("Section 4: no further event", "43", mothers - married - second)
    yield Entry(
        "Section 4: mothers born 1926-30",
        "3",
        women.query("cohort == '1926-30'")["mothers"].sum(),
    )
    records = "It comes from the survey's records, which are not published."
    yield Entry("Section 3: response rate, %", "88", remark=records)
    yield Entry("Table 3: mothers of two still unmarried", "3", remark=records)
    yield Entry("Section 4: cells", "128", len(events))
    yield Entry(
        "Section 4: cells with a marriage",
        "51",
        (events > 0).sum(),
        if_differs="Counted in Table 9 as printed in our copy.",
    )
    yield Entry("Section 4: cells with four marriages", "1", (events == 4).sum())


def _table4() -> Iterator[Entry]:
    fit = hoem.fit()
    months = pd.DataFrame(
        {"month": range(1, 17), "cohort": "1941-45", "starting_age": "15-19"}
    )
    computed = {
        f"month[{m}]": 1000 * r for m, r in enumerate(fit.predict(months)["rate"], 1)
    }
    computed |= fit.relative_risks()["relative_risk"].to_dict()
    for factor, level, printed in load("hoem1984_table4", dtype=str).to_numpy():
        if printed != "1":
            item = f"Table 4: {factor.replace('_', ' ')} {level}"
            yield Entry(
                item, printed, computed[f"{factor}[{level}]"], 0, _REVERSED, _LAST_DIGIT
            )
    factors = hoem.table(4).set_index("level")["estimate"]
    cohort, age = factors["1946-50"], factors["20-24"]
    slip = "As printed in our copy. The text's own 100(1 - 0.770) is 23."
    yield Entry(
        "Section 4: lower risk of cohort 1946-50, %",
        "33",
        100 * (1 - cohort),
        if_differs=slip,
    )
    yield Entry(
        "Section 4: the same at ages 20-24, %", "53.8", 100 * (1 - cohort * age)
    )
    yield Entry("Section 4: lower risk at ages 20-24, %", "40", 100 * (1 - age))
    yield Entry("Section 4: youngest cohort's level, 'half'", "0.5", factors["1951-55"])
    rho = [
        hoem.union(a, "1951-55").closed_form(48)["rho"].item()
        for a in hoem.STARTING_AGES
    ]
    yield Entry(
        "Section 5: staying unmarried, out of ten", "4", 10 * (1 - float(np.mean(rho)))
    )


def _tests() -> Iterator[Entry]:
    main, full = hoem.fit(), hoem.fit(f"({hoem.MAIN_EFFECTS}) ** 2")
    interactions = likelihood_ratio_test(main, full)
    cells = hoem.occurrences().replace({"cohort": {"1926-40": "1941-45"}})
    equal = likelihood_ratio_test(hoem.fit(table=cells), main)
    pooled = hoem.fit(
        table=cells.groupby(["starting_age", "cohort", "month"], as_index=False).sum()
    )
    yield Entry("Appendix B: deviance of the main effects", "98.43", main.deviance)
    yield Entry("Appendix B: its degrees of freedom", "108", main.df_resid)
    yield Entry("Appendix B: deviance with interactions", "31.72", full.deviance)
    yield Entry("Appendix B: degrees of freedom with interactions", "17", full.df_resid)
    yield Entry(
        "Appendix B: its p-value",
        "0.016",
        ChiSquareTest(full.deviance, full.df_resid).p_value,
    )
    yield Entry("Appendix B: test of the interactions", "66.71", interactions.statistic)
    yield Entry(
        "Appendix B: degrees of freedom of that test",
        "91",
        main.df_resid - full.df_resid,
    )
    why = "We cannot recover the printed statistic. Neither value is significant."
    yield Entry(
        "Appendix D: test of equal cohort factors",
        "0.58",
        equal.statistic,
        0,
        _REVERSED,
        why,
    )
    yield Entry(
        "Appendix D: deviance of the pooled table",
        "79.41",
        pooled.deviance,
        0,
        _REVERSED,
    )
    yield Entry("Appendix D: its degrees of freedom", "77", pooled.df_resid)
    # The paper subtracts two deviances that it has already rounded.
    yield Entry(
        "Appendix D: difference of deviances",
        "-19.02",
        pooled.deviance - main.deviance,
        0.01,
        _REVERSED,
    )
    yield Entry(
        "Appendix D: difference of degrees of freedom",
        "-31",
        pooled.df_resid - main.df_resid,
    )


def _probabilities() -> Iterator[Entry]:
    table5 = load("hoem1984_table5", dtype=str, index_col=[0, 1])["percent"].to_dict()
    tables = load("hoem1984_tables6to8", dtype=str, index_col=[0, 1, 2]).to_dict(
        "index"
    )
    later = []
    for age, cohort in product(hoem.STARTING_AGES, hoem.COHORTS):
        union = hoem.union(age, cohort)
        after = np.array(union.postnatal_marriage.rates)
        inputs = [
            union.marriage,
            union.birth,
            *np.array(union.marital_birth.rates),
            *after,
            1,
        ]
        # Half a unit of Tables 1 and 2, of Table 4's months, and of its two factors.
        factor = after[1] / (hoem.table(4)["estimate"].iloc[0] / 1000)
        scale = 0.0005 * _inverse_factors(age, cohort)
        half_units = [5e-4, 5e-5, *[5e-4] * 14, *(5e-5 * factor * (after > 0)), scale]
        _, rounding = with_rounding(
            partial(_percentages, general=False), inputs, half_units
        )
        computed = _percentages(np.array(inputs), general=True)
        yield Entry(
            f"Table 5: {age}, {cohort}", table5[age, cohort], computed[0], rounding[0]
        )
        cells = product(enumerate(("g", "h", "rho"), 6), _HORIZONS)
        for ((number, name), tau), value, effect in zip(
            cells, computed[1:], rounding[1:], strict=True
        ):
            item = f"Table {number}: {name}({tau}), {age}, {cohort}"
            later.append(
                (
                    number,
                    Entry(item, tables[name, age, cohort][str(tau)], value, effect),
                )
            )
    yield from (entry for _, entry in sorted(later, key=lambda pair: pair[0]))


def _inverse_factors(age: str, cohort: str) -> float:
    factors = hoem.table(4).set_index("level")["estimate"][[age, cohort]]
    return float((1 / factors[factors != 1]).sum())


def _percentages(inputs: Floats, *, general: bool) -> Floats:
    after = hoem.by_ordinal_month(inputs[16:-1] * inputs[-1])
    union = hoem.Union(inputs[0], inputs[1], hoem.by_ordinal_month(inputs[2:16]), after)
    measures = (union.numerical if general else union.closed_form)(_HORIZONS)
    return 100 * np.append(1 - after.survival(16.5), measures[["g", "h", "rho"]].T)
