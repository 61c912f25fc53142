import numpy as np
import pandas as pd
import pytest

import coursekit as ck

NONE = np.nan
RECIPE = {"start": "in", "events": {"wed": "w", "part": "p"}, "interview": "asked"}


def women(*rows):
    return pd.DataFrame(rows, columns=["in", "w", "p", "asked"])


def ends(spells):
    return spells.frame[["duration", "outcome"]].values.tolist()


def test_the_first_date_wins_and_the_interview_censors():
    frame = women(
        (1000, 1012, 1030, 1100),
        (1000, 1050, 1020, 1100),
        (1000, NONE, 8888, 1100),
        (1000, 1101, NONE, 1100),
        (1000, 1100, NONE, 1100),
    )
    spells = ck.spells_from_dates(frame, **RECIPE, never=[8888])
    assert ends(spells) == [
        [12, "wed"],
        [20, "part"],
        [100, "censored"],
        [100, "censored"],
        [100, "wed"],
    ]
    assert "after the interview, and so censored: 1" in repr(spells)


def test_a_tie_goes_to_the_cause_listed_first_and_is_counted():
    frame = women((1000, 1010, 1010, 1100))
    spells = ck.spells_from_dates(frame, **RECIPE)
    assert ends(spells) == [[10, "wed"]]
    assert "listed first: 1" in repr(spells)
    other_way = RECIPE | {"events": {"part": "p", "wed": "w"}}
    assert ends(ck.spells_from_dates(frame, **other_way)) == [[10, "part"]]
    with pytest.raises(ck.DataError, match="share the earliest date"):
        ck.spells_from_dates(frame, **RECIPE, ties="raise")


@pytest.mark.parametrize(
    "row, reason",
    [
        ((1000, 9999, NONE, 1100), "'w' has an unknown date"),
        ((NONE, NONE, NONE, 1100), "'in' has no date"),
        ((1000, NONE, 990, 1100), "'p' is before observation starts"),
        ((1200, NONE, NONE, 1100), "'asked' is before observation starts"),
    ],
)
def test_unusable_rows_stop_or_are_listed(row, reason):
    frame = women((1000, 1012, NONE, 1100), row)
    with pytest.raises(ck.DataError, match=f"{reason} in 1 row .index 1"):
        ck.spells_from_dates(frame, **RECIPE, unknown=[9999])
    spells = ck.spells_from_dates(frame, **RECIPE, unknown=[9999], unusable="exclude")
    assert len(spells) == 1
    assert spells.excluded.to_dict() == {1: f"Column {reason}"}


def test_an_undeclared_code_is_not_taken_for_a_date():
    with pytest.raises(ck.DataError, match="too large for a century month.*unknown="):
        ck.spells_from_dates(women((1000, 9998, NONE, 1100)), **RECIPE)


def test_calendar_dates_and_late_entry():
    frame = women(("2000-01-01", "2004-01-01", None, "2010-01-01")).assign(
        met="2002-01-01"
    )
    spells = ck.spells_from_dates(
        frame.apply(pd.to_datetime), **RECIPE, entry="met", unit="years"
    )
    assert ends(spells) == [[4, "wed"]]
    assert spells.exposure == pytest.approx(730 / 365.25)
