"""Spells from a survey's dates."""

from collections.abc import Hashable, Mapping
from typing import Any, Literal

import numpy as np
import pandas as pd

from coursekit.arrays import Floats, Mask
from coursekit.columns import column, numeric_column
from coursekit.errors import DataError, refuse_rows
from coursekit.histories.reading.values import MissingCodes, codes_for
from coursekit.histories.spells import Spells

_LAST_CENTURY_MONTH = 2400  # December 2099
_DAYS_IN_A_MONTH = 365.25 / 12


def spells_from_dates(
    frame: pd.DataFrame,
    *,
    start: Hashable,
    events: Mapping[Any, Hashable],
    interview: Hashable,
    entry: Hashable | None = None,
    unknown: MissingCodes = (),
    never: MissingCodes = (),
    unusable: Literal["raise", "exclude"] = "raise",
    ties: Literal["first listed", "raise"] = "first listed",
    unit: Literal["months", "years"] = "months",
    zero_length: float | None = None,
    id: Hashable | None = None,
    weights: Hashable | None = None,
    weight_type: Literal["frequency", "sampling"] | None = None,
    cluster: Hashable | None = None,
) -> Spells:
    """Follow each person from a start date to the first of several events.

    Dates are all datetimes, or all century months: 12 * (year - 1900) + month. An
    empty event date means that the event has not happened. An event on the date
    (or in the century month) of the interview counts, and a later one is censored.
    Datetimes are subtracted in days, at 365.25 to the year.

    Parameters
    ----------
    frame
        One row a person.
    start
        The column of dates at duration zero.
    events
        For each cause, its column of dates.
    interview
        The column of dates at which observation ends.
    entry
        The column of dates at which observation begins, if later than the start.
    unknown
        Codes for "it happened, but the date is unknown", such as 9997 to 9999: a
        list, or a dictionary of lists by column. Do not let ``read_table`` blank these.
    never
        Codes for "it has not happened", such as 8888.
    unusable
        What to do with a row that has an unknown date, no start, or an event before
        the start: stop, or leave it out and list it in ``spells.excluded``.
    ties
        When two events share the earliest date: the cause listed first in ``events``
        wins, and the spells say how often that happened; or stop.
    unit
        The unit of the durations, and of ``zero_length``.
    zero_length, id, weights, weight_type, cluster
        As for :class:`Spells`.

    Returns
    -------
    Spells
        With new columns ``duration`` and ``outcome`` (a cause, or ``"censored"``),
        and ``entry_duration`` if ``entry`` is given.
    """
    for option, value, allowed in (
        ("unusable", unusable, ("raise", "exclude")),
        ("ties", ties, ("first listed", "raise")),
        ("unit", unit, ("months", "years")),
    ):
        if value not in allowed:
            raise DataError(
                f"{option} is {allowed[0]!r} or {allowed[1]!r}, not {value!r}."
            )
    if not isinstance(events, Mapping) or not events or "censored" in events:
        raise DataError(
            "events maps each cause (not 'censored') to its column of dates."
        )
    bounds = [start, interview] + ([] if entry is None else [entry])
    read = {
        name: _date_numbers(frame, name, unknown, never)
        for name in [*bounds, *events.values()]
    }
    in_days = {
        frame[name].dtype.kind == "M" for name in read if frame[name].notna().any()
    }
    if len(in_days) > 1:
        raise DataError(
            "Some date columns are datetimes and some are not. Use one kind."
        )
    when = {name: values for name, (values, _) in read.items()}
    known = np.concatenate([values[~np.isnan(values)] for values in when.values()])
    if in_days == {False} and ((known > 1850) & (known < 2100)).all():
        raise DataError(
            "These dates look like calendar years. Make them century months: "
            "12 * (year - 1900) + 6 is the middle of the year."
        )
    dates = np.nan_to_num(
        [when[name] for name in events.values()], nan=np.inf, posinf=np.inf
    )
    first, origin, last = dates.min(axis=0), when[start], when[interview]
    begins = origin if entry is None else np.maximum(origin, when[entry])

    faults = {
        f"Column {name!r} has an unknown date": rows for name, (_, rows) in read.items()
    }
    faults |= {f"Column {name!r} has no date": np.isnan(when[name]) for name in bounds}
    faults[f"Column {interview!r} is before observation starts"] = last < begins
    for name in events.values():
        faults[f"Column {name!r} is before observation starts"] = when[name] < begins
    if entry is not None:
        faults["An event falls on the date of a late entry"] = (first == begins) & (
            begins > origin
        )
    if unusable == "raise":
        for fault, rows in faults.items():
            cure = "Mend or filter these, or pass unusable='exclude' and see spells.excluded."
            refuse_rows(rows, frame.index, fault, cure)
    reasons = np.select(list(faults.values()), list(faults), "")
    kept = reasons == ""
    if not kept.any():
        raise DataError("No row has usable dates.")

    happened = kept & (first <= last)
    tied = happened & ((dates == first).sum(axis=0) > 1)
    if ties == "raise":
        refuse_rows(
            tied,
            frame.index,
            "Two events share the earliest date",
            "ties='first listed' settles it.",
        )
    outcome = np.where(happened, dates.argmin(axis=0), len(events))
    # Dividing last keeps equal numbers of days exactly tied.
    per_unit = (12 if unit == "years" else 1) * (
        _DAYS_IN_A_MONTH if True in in_days else 1
    )
    added = {
        "duration": (np.minimum(first, last) - origin) / per_unit,
        "outcome": pd.Categorical.from_codes(outcome, [*events, "censored"]),
    }
    if entry is not None:
        added["entry_duration"] = (begins - origin) / per_unit
    for new in added:
        if new in frame.columns:
            raise DataError(
                f"The spells need the column name {new!r}. Rename yours first."
            )
    spells = Spells(
        frame.assign(**added)[kept],
        exit="duration",
        event="outcome",
        censored="censored",
        entry=None if entry is None else "entry_duration",
        zero_length=zero_length,
        id=id,
        weights=weights,
        weight_type=weight_type,
        cluster=cluster,
    )
    spells._excluded = pd.Series(
        reasons[~kept], index=frame.index[~kept], name="reason"
    )
    counts = {
        "Rows left out (see .excluded)": (~kept).sum(),
        "Ties that went to the cause listed first": tied.sum(),
        "Events after the interview, and so censored": (
            kept & (last < first) & (first < np.inf)
        ).sum(),
    }
    spells._notes = tuple(
        f"{what}: {count:,}" for what, count in counts.items() if count
    )
    return spells


def _date_numbers(
    frame: pd.DataFrame, name: Hashable, unknown: MissingCodes, never: MissingCodes
) -> tuple[Floats, Mask]:
    """Dates as days or century months, NaN where there is none; and which are unknown."""
    values = column(frame, name)
    undated = _is_code(values, codes_for(unknown, name))
    values = values.mask(undated | _is_code(values, codes_for(never, name)))
    if values.dtype.kind == "O" and values.astype(str).str.match(r"\d+[-/]\d").any():
        raise DataError(
            f"Column {name!r} holds dates as text. Convert it with pd.to_datetime."
        )
    if values.dtype.kind == "M":
        days = (values - pd.Timestamp("1900-01-01", tz=values.dt.tz)) / pd.Timedelta(
            days=1
        )
        return days.to_numpy(dtype=float, na_value=np.nan), undated
    months = numeric_column(values.to_frame(name), name, allow_missing=True)
    refuse_rows(
        months > _LAST_CENTURY_MONTH,
        frame.index,
        f"Column {name!r} is too large for a century month (over {_LAST_CENTURY_MONTH})",
        "If these are codes, declare them with unknown= or never=.",
    )
    return months, undated


def _is_code(values: pd.Series, codes: list[Any]) -> Mask:
    if values.dtype.kind == "M":
        codes = [
            pd.Timestamp(code) for code in codes if not isinstance(code, int | float)
        ]
    return values.isin(codes).to_numpy(dtype=bool)
