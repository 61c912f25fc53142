"""Dates that a file stores as numbers, in a unit that only the column's format tells."""

import re

import numpy as np
import pandas as pd

from coursekit.arrays import Floats

EXCEL_DAYS, EXCEL_1904 = "Excel days", "Excel days since 1904"
REAL_YEARS = 1600, 2199  # a date outside them is some code
_DAY = 86_400
_FIRST, _LAST = np.datetime64("0001-01-01", "us"), np.datetime64("9999-12-31", "us")
# The origin, and the seconds in a unit.
_CLOCKS = {
    "days since 1960": ("1960-01-01", _DAY),
    "seconds since 1960": ("1960-01-01", 1),
    "milliseconds since 1960": ("1960-01-01", 0.001),
    "seconds since 1582": ("1582-10-14", 1),
    EXCEL_DAYS: ("1899-12-30", _DAY),
    EXCEL_1904: ("1904-01-01", _DAY),
}
_MONTHS_IN = {"quarters since 1960": 3, "half-years since 1960": 6}
# These stay numbers, since people subtract them and use them as covariates.
STATA_MONTHS, YEARS, BUSINESS_DAYS = "months since 1960", "years", "business days"
LEFT_AS_NUMBERS = {STATA_MONTHS, YEARS, BUSINESS_DAYS}

# A format's pattern; the unit stored; and the precision shown, if not a day or finer.
_STATA = [
    (r"%-?tcHH:MM(:SS)?$", "milliseconds since 1960", "time"),
    (r"%-?t[cC]", "milliseconds since 1960", None),
    (r"%-?t?d[^DdJjWw]*[MmNn][^DdJjWw]*$", "days since 1960", "M"),
    (r"%-?t?d", "days since 1960", None),
    (r"%-?tw", "weeks since 1960", None),
    (r"%-?tm", STATA_MONTHS, None),
    (r"%-?tq", "quarters since 1960", "Q"),
    (r"%-?th", "half-years since 1960", "M"),
    (r"%-?ty", YEARS, None),
    (r"%-?tb", BUSINESS_DAYS, None),
]
_WIDTH = r"[\d.]*$"
_SPSS = [
    (rf"([AEJS]?DATE|DATETIME|YMDHMS|WKYR){_WIDTH}", "seconds since 1582", None),
    (rf"MOYR{_WIDTH}", "seconds since 1582", "M"),
    (rf"QYR{_WIDTH}", "seconds since 1582", "Q"),
    (rf"[DM]?TIME{_WIDTH}", "seconds since 1582", "time"),
]
_SAS = [
    (
        rf"(TIME|TIMEAMPM|HHMM|MMSS|TOD|(IS|[BE])8601TM){_WIDTH}",
        "seconds since 1960",
        "time",
    ),
    (
        r"DATETIME|DATEAMPM|MDYAMPM|NLDATM|EURDFDT|DT[A-Z]|(IS|[BE])8601D[NTXZ]",
        "seconds since 1960",
        None,
    ),
    (rf"(MONYY|YYMON|(MMYY|YYMM)[CNPS]?){_WIDTH}", "days since 1960", "M"),
    (rf"YYQR?[CDNPS]?{_WIDTH}", "days since 1960", "Q"),
    (
        r"(DATE|(DDMMYY|MMDDYY|YYMMDD)[BCDNPS]?|(WEEK|WORD)DAT[EX]|JULIAN|MMYYD|YYMMD"
        rf"|(IS|[BE])8601DA|NLDATE[A-Z]*|EURDF[A-Z]+|WEEK[UVW]|YEAR){_WIDTH}",
        "days since 1960",
        None,
    ),
]
_FORMATS = {"dta": _STATA, "sav": _SPSS, "por": _SPSS, "xport": _SAS, "sas7bdat": _SAS}


def date_format(kind: str, display: str | None) -> tuple[str, str | None] | None:
    """The unit and precision of a column with this display format, if it is a date."""
    display = display or ""
    for pattern, unit, precision in _FORMATS[kind]:
        if re.match(pattern, display if kind == "dta" else display.upper()):
            return unit, precision
    return None


def as_datetimes(numbers: Floats, unit: str) -> pd.Series:
    """The moments that these numbers stand for; none outside the years 1 to 9999."""
    if unit in _CLOCKS:
        origin, seconds = np.datetime64(_CLOCKS[unit][0], "us"), _CLOCKS[unit][1]
        fits = np.abs(numbers * seconds) < 1e12
        milliseconds = np.round(np.where(fits, numbers, 0) * (seconds * 1000))
        moments = origin + milliseconds.astype("timedelta64[ms]")
    else:
        fits = np.abs(numbers) < 400_000
        counts = np.floor(np.where(fits, numbers, 0)).astype(int)
        if unit in _MONTHS_IN:
            moments = np.datetime64("1960-01") + counts * _MONTHS_IN[unit]
        else:  # Stata's year has 52 weeks, the last of them long
            years = np.datetime64("1960") + counts // 52
            moments = years.astype("datetime64[D]") + counts % 52 * 7
        moments = moments.astype("datetime64[us]")
    return pd.Series(moments).where(fits & (moments >= _FIRST) & (moments <= _LAST))


def as_dates(numbers: Floats, unit: str, precision: str | None) -> pd.Series:
    """Datetimes; or months or quarters, if the format shows no more and hides nothing."""
    if precision == "time":
        spans = pd.to_timedelta(pd.Series(numbers * _CLOCKS[unit][1]), unit="s")
        within_a_day = spans.dropna().dt.days.eq(0).all()
        return (pd.Timestamp(0) + spans).dt.time if within_a_day else spans
    moments = as_datetimes(numbers, unit)
    if precision is not None:
        real = moments[moments.dt.year.between(*REAL_YEARS)]
        if real.eq(real.dt.to_period(precision).dt.start_time).all():
            return moments.dt.to_period(precision)
    return moments
