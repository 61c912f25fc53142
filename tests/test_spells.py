import math

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import coursekit as ck
from tests.samples import as_spells, random_frame, spells_of


def test_an_event_on_a_break_belongs_to_the_interval_it_ends():
    table = spells_of([2, 2, 3, 5], [1, 1, 1, 0]).tabulate([0, 2, math.inf])
    assert table.columns.tolist() == ["interval", "cause", "events", "exposure"]
    assert (table["events"] / table["exposure"]).tolist() == [0.25, 0.25]


def test_codes_other_than_0_and_1_need_censored():
    with pytest.raises(ck.DataError, match="codes 1, 2.*censored="):
        spells_of([1, 2, 3, 4], [2, 1, 2, 1])
    spells = spells_of([1, 2, 3, 4], [2, 1, 2, 1], censored=1)
    assert ck.kaplan_meier(spells).at(3)["survival"].item() == 0.375


@pytest.mark.parametrize("censored", ["no", " No", 0])
def test_a_misspelt_censoring_code_is_refused(censored):
    with pytest.raises(ck.DataError, match="not among the codes"):
        spells_of([1, 2], ["No", "Yes"], censored=censored)


def test_an_absent_censoring_code_is_questioned():
    with pytest.warns(ck.ResultWarning, match="Every spell counts"):
        assert spells_of([1, 2], ["wed", "wed"], censored="single").events.sum() == 2


@pytest.mark.parametrize(
    "column, value, message",
    [
        ("t", -1, "'t' is negative"),
        ("t", np.nan, "'t' is missing"),
        ("t", np.inf, "'t' is infinite"),
        ("t", "soon", "'t' is not a number"),
        ("s", 99, "'t' is less than column 's'"),
        ("e", None, "'e' is missing"),
        ("w", -2, "'w' is negative"),
    ],
)
def test_bad_rows_are_named_with_column_count_and_index(column, value, message):
    frame = random_frame(0, 20).astype({column: object})
    frame.loc[[3, 11], column] = value
    with pytest.raises(ck.DataError, match=f"{message}.* in 2 rows .*3, 11"):
        as_spells(frame, weights="w")


def test_a_missing_covariate_is_never_dropped():
    frame = random_frame(0, 20)
    frame.loc[4, "g"] = None
    for use in (
        lambda s: s.tabulate(by="g"),
        lambda s: ck.fit_hazard(s, "g", cause="a"),
    ):
        with pytest.raises(ck.DataError, match="'g' is missing in 1 row .index 4"):
            use(as_spells(frame))


def test_overlapping_spells_of_one_id_are_refused():
    frame = pd.DataFrame(
        {"id": [7, 8, 7, 7], "s": [3, 0, 0, 5], "t": [5, 9, 4, 6], "e": 0}
    )
    with pytest.raises(ck.DataError, match="'id' overlap in 2 rows .*0, 2"):
        ck.Spells(frame, entry="s", exit="t", event="e", id="id")


def test_an_event_with_no_time_at_risk_needs_a_stated_length():
    with pytest.raises(ck.DataError, match="index 0.*zero_length="):
        spells_of([0, 3], [1, 0])
    assert spells_of([0, 3], [1, 0], zero_length=0.5).exposure == 3.5


def test_a_covariate_that_switches_on():
    frame = pd.DataFrame({"t": [5], "e": [1], "at": [2]})
    pieces = ck.Spells(frame, exit="t", event="e").split_at("at", name="on")
    assert pieces.tabulate(by="on")[["on", "events", "exposure"]].values.tolist() == [
        [False, 0, 2],
        [True, 1, 3],
    ]
    assert pieces.frame[["entry", "t", "e"]].values.tolist() == [[0, 2, 0], [2, 5, 1]]


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("late, weights", [(True, "w"), (True, None), (False, None)])
@pytest.mark.parametrize(
    "breaks", [[0, 2, 3.5, 7, math.inf], list(np.arange(0, 200, 0.5))]
)
def test_tables_match_a_plain_loop(seed, late, weights, breaks):
    frame = random_frame(seed).assign(
        w=lambda f: f["w"] * 0.1, s=lambda f: f["s"] * late
    )
    table = as_spells(frame, weights=weights).tabulate(breaks, by="g")
    expected = []
    for _, part in frame.groupby("g"):
        s, t, e = (part[name].to_numpy() for name in "ste")
        w = part["w"].to_numpy() if weights else np.ones(len(part))
        for left, right in zip(breaks, breaks[1:], strict=False):
            time = w @ np.maximum(np.minimum(t, right) - np.maximum(s, left), 0)
            expected += [
                (w @ ((e == k) & (t > left) & (t <= right)), time) for k in "ab"
            ]
    assert_allclose(table[["events", "exposure"]], expected, rtol=1e-12)


def test_time_outside_the_breaks_is_refused_until_it_is_cut():
    spells = spells_of([1, 7], [1, 1])
    with pytest.raises(ck.DataError, match=r"outside the breaks.*restrict\(0, 5\)"):
        spells.tabulate([0, 5])
    assert spells.restrict(0, 5).tabulate([0, 5]).values.tolist() == [
        ["(0, 5]", 1, 1, 6]
    ]


def test_chunks_add_up_even_if_they_lack_a_cause_or_a_group():
    frame, breaks = random_frame(1), [0, 2, 10, math.inf]
    chunk = np.where(
        frame["e"] == "b", 0, np.where(frame["g"] == "u", 1, frame.index % 2)
    )
    tables = [
        as_spells(part).tabulate(breaks, by="g") for _, part in frame.groupby(chunk)
    ]
    whole = as_spells(frame).tabulate(breaks, by="g")
    pd.testing.assert_frame_equal(ck.add_tables(*tables), whole)
    with pytest.raises(ck.DataError, match="different breaks"):
        ck.add_tables(whole, as_spells(frame).tabulate([0, 3, math.inf], by="g"))


def test_spells_neither_change_nor_follow_their_input():
    frame = random_frame(2)
    original, spells = frame.copy(), as_spells(frame)
    before = spells.split([0, 3, math.inf]).tabulate(by="g")
    pd.testing.assert_frame_equal(frame, original)
    frame["t"], frame["g"] = 1000, "z"
    copy = spells.frame
    copy["g"] = "z"
    pd.testing.assert_frame_equal(spells.tabulate(by="g"), before)


def test_sizes_beyond_the_limits_are_refused():
    frame = pd.DataFrame({"t": 1.0, "e": 1, "name": np.arange(30_000).astype(str)})
    spells, fine = ck.Spells(frame, exit="t", event="e"), np.linspace(0, 1, 5000)
    for call, what in [
        (lambda: spells.tabulate(fine, by="name"), "table cells"),
        (lambda: spells.split(fine), "rows"),
        (lambda: ck.fit_hazard(spells, "C(name)"), "design columns"),
        (lambda: ck.MassPoints(21), "mass points"),
    ]:
        with pytest.raises(ck.DataError, match=f"{what}; the limit is"):
            call()


def test_users_text_stays_text_in_a_notebook():
    spells = spells_of([1, 2], ["<script>x</script>", "no"], censored="no")
    for result in (spells, ck.aalen_johansen(spells), ck.kaplan_meier(spells)):
        assert "<script>" not in result._repr_html_()
    assert "&lt;script&gt;" in spells._repr_html_()
