"""The teaching note's numbers."""

from collections.abc import Iterator

import pandas as pd

from coursekit.arrays import Floats
from coursekit.estimation.decrements import DecrementTable
from coursekit.papers import kiernan2001
from coursekit.papers.printed import Entry, with_rounding

_COLUMNS = (
    "at start",
    "marrying",
    "separating",
    "q marriage",
    "q separation",
    "marriage rate",
    "separation rate",
)
_TABLES = {
    "Two intervals, (0, 3]": "1000 300 238 0.300 0.238 0.144 0.114",
    "Two intervals, (3, 5]": "462 90 79 0.195 0.171 0.121 0.106",
    "Three intervals, (0, 1]": "1000 180 101 0.180 0.101 0.211 0.118",
    "Three intervals, (1, 3]": "719 120 137 0.167 0.191 0.103 0.118",
    "Three intervals, (3, 5]": "462 90 79 0.195 0.171 0.121 0.106",
}
_TEXT = {
    "Separated by 3 years, %": "23.8",
    "Separated by 5 years, %": "31.7",
    "Marrying on (1, 3], %": "12",
    "Still cohabiting at 3 years, %": "46.2",
    "Still cohabiting at 5 years, of 1000": "293",
    "Separating share of exits after 5 years": "0.467",
    "Separations after 5 years, of 1000": "137",
    "Separations in all, of 1000": "454",
    "Eventual separation": "0.454",
}
_EQUATION = (
    "The second of the three equations has the first year's marriage rate in its "
    "bracket, where the rate on (1, 3] belongs."
)


def entries() -> Iterator[Entry]:
    married, separated = kiernan2001.cumulative_shares()

    def numbers(shares: Floats) -> pd.Series:
        two, three = (
            kiernan2001.table_from(married, list(shares), breaks=breaks)
            for breaks in ((0, 3, 5), (0, 1, 3, 5))
        )
        rows = {**_cells("Two intervals", two), **_cells("Three intervals", three)}
        return pd.Series(rows | dict(zip(_TEXT, _text_values(three), strict=True)))

    # The note rounds its separations to whole couples in 1000, and works on from there.
    computed, rounding = with_rounding(numbers, separated, 0.0005)
    printed = {
        f"{row}: {name}": value
        for row, values in _TABLES.items()
        for name, value in zip(_COLUMNS, values.split(), strict=True)
    }
    for item, value in (printed | _TEXT).items():
        solved = (
            item.startswith("Three") and item.endswith("rate") and "(3, 5]" not in item
        )
        first_step = item.startswith("Separated by")
        yield Entry(
            item,
            value,
            computed[item],
            0 if first_step else rounding[item],
            _EQUATION * solved,
        )


def _cells(name: str, table: DecrementTable) -> dict[str, float]:
    counts = table.life_table().drop(columns="at end")
    wide = pd.concat([counts, table.probabilities, table.rates], axis=1)
    return {
        f"{name}, {interval}: {column}": value
        for interval, row in wide.iterrows()
        for column, value in zip(_COLUMNS, row, strict=True)
    }


def _text_values(table: DecrementTable) -> list[float]:
    at, eventual = table.at([1, 3, 5]), table.eventual()["separation"]
    last = table.rates.iloc[-1]
    return [
        100 * at.loc[3, "separation"],
        100 * at.loc[5, "separation"],
        100 * (at.loc[3, "marriage"] - at.loc[1, "marriage"]),
        100 * at.loc[3, "survival"],
        1000 * at.loc[5, "survival"],
        last["separation"] / last.sum(),
        1000 * (eventual - at.loc[5, "separation"]),
        1000 * eventual,
        eventual,
    ]
