"""Dates as people write them: to the day, the month or the quarter."""

import re
from collections.abc import Iterable
from typing import Any

import pandas as pd

_MONTHS = (
    "jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?"
    "|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?"
)
_TIME = r"[ T]\d\d?:\d\d(?::\d\d(?:\.\d+)?)?"
_NUMERIC = re.compile(rf"(\d\d?)[./-](\d\d?)[./-](\d{{4}})({_TIME}(?: ?[AP]M)?)?")
_DAY = re.compile(
    rf"\d{{4}}([-/.])\d\d?\1\d\d?({_TIME})?|\d\d?[ -]?({_MONTHS})[ -]?\d{{4}}", re.I
)
_OTHER_DAY = re.compile(
    rf"({_MONTHS})\.? \d\d?,? \d{{4}}|\d{{4}}-\d\d-\d\d{_TIME}(Z|[-+]\d\d:?\d\d)"
    rf"|\d\d?\.? ({_MONTHS})\.?,? \d{{4}}",
    re.I,
)
_MONTH_FIRST = re.compile(r"(?P<month>0?[1-9]|1[0-2])[./-](?P<year>\d{4})")
_YEAR_FIRST = re.compile(r"(?P<year>\d{4})[-/mM](?P<month>0?[1-9]|1[0-2])")
_NAMED_MONTH = re.compile(rf"({_MONTHS})\.?[ /-]?(\d{{4}})", re.I)
_QUARTER = re.compile(r"(\d{4})[ -]?q([1-4])|q([1-4])[ /-](\d{4})", re.I)
_WITH_A_CODE = re.compile(r"(?:^|[./-])(?:0+|9[789]|9999)(?=$|[./-])")
_ALL = (_NUMERIC, _DAY, _OTHER_DAY, _MONTH_FIRST, _YEAR_FIRST, _NAMED_MONTH, _QUARTER)


def looks_like_a_date(cell: Any) -> bool:
    """Whether text has the shape of a day, a month or a quarter."""
    return isinstance(cell, str) and any(form.fullmatch(cell) for form in _ALL)


def is_a_day(cell: str) -> bool:
    """Whether text is a day in a usual form, and not a code such as 99/99/9999."""
    if not (_NUMERIC.fullmatch(cell) or _DAY.fullmatch(cell)):
        return False
    return not _WITH_A_CODE.search(cell) or any(
        parse(cell, dayfirst) is not None for dayfirst in (True, False)
    )


def day_order(cells: Iterable[Any]) -> tuple[bool, str | None]:
    """Whether the day comes first; and a cell in doubt, if the cells do not settle it."""
    found = [
        (cell, int(match[1]), int(match[2]))
        for cell in cells
        if isinstance(cell, str) and (match := _NUMERIC.fullmatch(cell))
    ]
    orders = {a > 12 for _, a, b in found if 12 < max(a, b) <= 31}
    doubts = (cell for cell, a, b in found if a != b)
    return True in orders, None if len(orders) == 1 else next(doubts, None)


def parse(cell: str, dayfirst: bool) -> pd.Timestamp | pd.Period | None:
    """The day, month or quarter that text stands for, if it is one."""
    try:
        if match := _NUMERIC.fullmatch(cell):
            day, month = (match[1], match[2]) if dayfirst else (match[2], match[1])
            cell = f"{match[3]}-{month:0>2}-{day:0>2}{match[4] or ''}"
        elif match := _MONTH_FIRST.fullmatch(cell) or _YEAR_FIRST.fullmatch(cell):
            return pd.Period(
                year=int(match["year"]), month=int(match["month"]), freq="M"
            )
        elif match := _NAMED_MONTH.fullmatch(cell):
            return pd.Period(f"{match[1][:3]} {match[2]}", "M")
        elif match := _QUARTER.fullmatch(cell):
            return pd.Period(f"{match[1] or match[4]}Q{match[2] or match[3]}", "Q")
        elif not (_DAY.fullmatch(cell) or _OTHER_DAY.fullmatch(cell)):
            return None
        return pd.Timestamp(cell).tz_localize(None).as_unit("us")
    except ValueError:
        return None
