"""The teaching note's numbers."""

from collections.abc import Iterator

import pandas as pd

from coursekit.estimation.decrements import DecrementTable
from coursekit.papers import kiernan2001
from coursekit.papers.printed import Entry

_COLUMNS = (
    "at start",
    "marrying",
    "separating",
    "q marriage",
    "q separation",
    "marriage rate",
    "separation rate",
)
# A dash marks a cell that only repeats the radix or an input, and so is no row.
_TABLES = {
    "Two intervals, (0, 3]": "- - - - - 0.144 0.114",
    "Two intervals, (3, 5]": "462 90 79 0.195 0.171 0.121 0.106",
    "Three intervals, (0, 1]": "- - 101 - 0.101 0.211 0.118",
    "Three intervals, (1, 3]": "719 120 137 0.167 0.191 0.103 0.118",
    "Three intervals, (3, 5]": "462 90 79 0.195 0.171 0.121 0.106",
}
_SEPARATED = {"Separated by 3 years, %": "23.8", "Separated by 5 years, %": "31.7"}
_TEXT = {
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
    for (item, value), share in zip(_SEPARATED.items(), separated, strict=True):
        yield Entry(item, value, 100 * share)
    # The note works on from whole couples in 1000, so we do too, and allow half a unit.
    rounded = [round(share, 3) for share in separated]
    two, three = (
        kiernan2001.table_from(married, rounded, breaks=breaks)
        for breaks in ((0, 3, 5), (0, 1, 3, 5))
    )
    computed = _cells("Two intervals", two) | _cells("Three intervals", three)
    computed |= dict(zip(_TEXT, _text_values(three), strict=True))
    printed = {
        f"{row}: {name}": value
        for row, values in _TABLES.items()
        for name, value in zip(_COLUMNS, values.split(), strict=True)
        if value != "-"
    }
    for item, value in (printed | _TEXT).items():
        solved = (
            item.startswith("Three") and item.endswith("rate") and "(3, 5]" not in item
        )
        yield Entry(item, value, computed[item], correction=_EQUATION * solved)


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
        100 * (at.loc[3, "marriage"] - at.loc[1, "marriage"]),
        100 * at.loc[3, "survival"],
        1000 * at.loc[5, "survival"],
        last["separation"] / last.sum(),
        1000 * (eventual - at.loc[5, "separation"]),
        1000 * eventual,
        eventual,
    ]
