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


def test_a_month_and_year_with_a_point_is_not_a_decimal(tmp_path):
    path = tmp_path / "dates.csv"
    path.write_text("in,w,p,asked\n03.1990,04.1995,,12.2000\n")
    assert ends(ck.spells_from_dates(ck.read_table(path), **RECIPE)) == [[61, "wed"]]


@pytest.mark.parametrize(
    "dates_as, row, months",
    [
        ("years", (1990, 1995, NONE, 2000), 60),
        ("years", (1790.25, 1795.5, NONE, 1800), 63),
        ("MM.YYYY", (3.199, 4.1995, NONE, 12.2), 61),
        ("YYYYMM", (199003, 199504, NONE, 200012), 61),
        ("YYYYMMDD", (19900301, 19940301, NONE, 20001231), 48),
        ("excel", (32933, 34394, NONE, 36891), 48),
        ("stata months", (-5, 7, NONE, 100), 12),
    ],
)
def test_numbers_in_another_unit_are_refused_until_it_is_named(dates_as, row, months):
    with pytest.raises(ck.DataError, match=f"dates_as=.*'{dates_as}'"):
        ck.spells_from_dates(women(row), **RECIPE, unusable="exclude")
    spells = ck.spells_from_dates(women(row), **RECIPE, dates_as=dates_as)
    assert ends(spells) == [[months, "wed"]]


@pytest.mark.parametrize("stray", [0, 99, -1, 9999])
def test_one_stray_value_does_not_turn_years_into_months(stray):
    frame = women((1990, 1995, NONE, 2000), (1991, stray, NONE, 2000))
    with pytest.raises(ck.DataError, match="calendar years"):
        ck.spells_from_dates(frame, **RECIPE, unusable="exclude")


def test_days_beside_months_are_cut_to_the_month_with_a_note():
    frame = women(("1990-03", "1995-04", None, pd.Timestamp("2000-12-17")))
    spells = ck.spells_from_dates(frame, **RECIPE)
    assert ends(spells) == [[61, "wed"]]
    assert "'asked' were cut to the month" in repr(spells)


def test_numbers_beside_datetimes_need_their_unit():
    frame = women((1083, 1144, NONE, pd.Timestamp("2000-12-17")))
    with pytest.raises(ck.DataError, match="dates_as="):
        ck.spells_from_dates(frame, **RECIPE)
    spells = ck.spells_from_dates(frame, **RECIPE, dates_as="century months")
    assert ends(spells) == [[61, "wed"]]


def test_numbers_that_could_be_ages_get_a_note():
    spells = ck.spells_from_dates(women((18, 24, NONE, 45)), **RECIPE)
    assert "ages or two-digit years" in repr(spells)


def test_a_column_in_other_capitals_is_suggested():
    frame = women((1000, 1012, NONE, 1100)).rename(columns={"asked": "ASKED"})
    with pytest.raises(ck.DataError, match="Did you mean 'ASKED'"):
        ck.spells_from_dates(frame, **RECIPE)
