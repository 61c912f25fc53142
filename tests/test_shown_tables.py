"""Tables for reading."""

import re

import numpy as np
import pandas as pd
import pytest

import coursekit as ck
from coursekit import classroom as room
from coursekit.classroom.tables import fold_header


def rows(html):
    return [
        re.findall(r"<t[hd]\b[^>]*>(.*?)</t[hd]>", row)
        for row in re.findall(r"<tr.*?</tr>", html, re.DOTALL)
    ]


def test_headings_are_words_and_numbers_are_rounded():
    frame = pd.DataFrame(
        {"relative_risk": [0.816, np.nan], "p_value": [0.0312, 0.5], "n": [1200, 3]},
        index=pd.Index(["educ[long]:urban[1]", "age"], name="term"),
    )
    before = frame.copy()
    names = {"educ": "Schooling", "age": "Age", "1": "yes"}
    shown = room.table(frame, names, {"relative_risk": ".2f", "n": ","})
    assert rows(shown._repr_html_()) == [
        ["Term", "Relative risk", "p-value", "n"],
        ["Schooling: long × urban: yes", "0.82", "0.0312", "1,200"],
        ["Age", "", "0.5000", "3"],
    ]
    pd.testing.assert_frame_equal(frame, before)


def test_a_tables_text_stays_text():
    long = "word " * 200 + "end"
    frame = pd.DataFrame({"_other": ["<b>", long]}, index=["US$ 5% to US$ 10%", "a_b"])
    html = room.table(frame)._repr_html_()
    assert rows(html) == [
        ["", "_other"],
        ["US$ 5% to US$ 10%", "&lt;b&gt;"],
        ["a_b", long],
    ]
    assert "mathjax_ignore" in html


def test_a_wrong_format_is_named():
    frame = pd.DataFrame({"rate": [0.5]})
    with pytest.raises(ck.DataError, match="rates"):
        room.table(frame, formats={"rates": ".2f"})
    with pytest.raises(ck.DataError, match="'two'"):
        room.table(frame, formats="two")


def test_folding_a_header_loses_no_name():
    index = pd.MultiIndex.from_tuples([("a", "b")], names=["age", "cohort"])
    frame = pd.DataFrame([[1, 2]], index, pd.Index(["x", "y"], name="cause"))
    assert rows(fold_header(frame.to_html())) == [
        ["", "", "cause"],
        ["age", "cohort", "x", "y"],
        ["a", "b", "1", "2"],
    ]
    frame.columns = pd.MultiIndex.from_product([["rate"], ["x", "y"]])
    assert rows(fold_header(frame.to_html()))[:2] == [
        ["", "", "rate"],
        ["age", "cohort", "x", "y"],
    ]
    for plain in (frame.rename_axis(index=[None, None]), frame.reset_index()):
        assert fold_header(plain.to_html()) == plain.to_html()
