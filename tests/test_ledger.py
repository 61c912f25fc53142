import re
import shutil
from importlib.resources import files
from itertools import islice
from pathlib import Path

import pandas as pd
import pytest

from coursekit.papers import printed
from coursekit.papers.audits import aaberge, ghilagaber, hoem, kiernan, mukherjee
from coursekit.papers.printed import Entry

PINNED = Path(__file__).parent / "ledger_differences.csv"


def test_a_verdict_follows_from_the_numbers():
    assert Entry("", "0.12", 0.1249).verdict == "reproduced"
    assert Entry("", "0.12", 0.1251).verdict == "differs"
    assert Entry("", "0.120", 0.1249, correction="A sign.").verdict == "differs"
    assert (
        Entry("", "0.12", 0.1251, 0.001, "A sign.").verdict
        == "reproduced after correction"
    )
    assert Entry("", "0.12").verdict == "needs unpublished data"


def test_the_ledger_is_complete_and_explained(ledger):
    assert ledger.columns.tolist() == [
        "source",
        "item",
        "printed",
        "computed",
        "tolerance",
        "verdict",
        "note",
    ]
    assert ledger["source"].nunique() == 5
    assert not ledger.duplicated(["source", "item"]).any()
    assert (ledger.loc[ledger["verdict"] != "reproduced", "note"] != "").all()
    assert ledger["item"].str.match(r"Table [678]: (g|h|rho)\(").sum() == 96


def test_exactly_the_pinned_rows_differ_and_by_the_pinned_amounts(ledger):
    pinned = pd.read_csv(PINNED, index_col=["source", "item"])["computed"]
    found = ledger[ledger["verdict"] == "differs"].set_index(["source", "item"])[
        "computed"
    ]
    pd.testing.assert_series_equal(found, pinned, rtol=1e-4)


def test_hoems_tables_6_to_8_are_all_within_a_tenth_of_a_point(ledger):
    rows = ledger[ledger["item"].str.match(r"Table [678]: (g|h|rho)\(")]
    assert (rows["printed"] - rows["computed"]).abs().max() < 0.1


def test_the_ceiling_is_blamed_only_where_it_is_exceeded(ledger):
    rows = ledger.query("source == 'mukherjee' and verdict == 'differs'")
    blamed = rows["note"].str.startswith("Model with visits: over the ceiling")
    final = rows["item"].str.match("Table [678]: (?!sum)|Section 5: sterile")
    proved = final & ~rows["item"].str.endswith(", II, 17-19")
    assert blamed.equals(proved | (rows["item"] == "Table 5: alpha, model 3, I, 14"))


# An audit, its input file, the rows and the column to disturb, the change, and the
# ledger rows that agree now and must then all differ.
DISTURBANCES = {
    "kiernan2001": (
        kiernan,
        "percentages",
        "years == 3",
        "percent",
        1,
        r"\(1, 3\]: \w+ rate",
    ),
    "hoem1984": (hoem, "table1", "marriage > 0", "marriage", 2, r"Table 8: rho\(12"),
    "ghilagaber1993": (
        ghilagaber,
        "table2",
        "factor == 'overall'",
        "cohabitation",
        1,
        "cohabitation relative to marriage",
    ),
    "mukherjee counts": (
        mukherjee,
        "table1",
        "group == 'I'",
        "1-2",
        2,
        "model [12], I, 14",
    ),
    "mukherjee visits": (
        mukherjee,
        "table2",
        "0 < months < 48",
        "upper",
        -0.05,
        "alpha, model 3, I, 15-16",
    ),
    "aaberge1989": (
        aaberge,
        "tables1to6",
        "term == 'c'",
        "estimate",
        0.01,
        "lambda to the power c",
    ),
}


@pytest.mark.parametrize("case", DISTURBANCES)
def test_disturbing_an_input_turns_verdicts(case, ledger, tmp_path, monkeypatch):
    audit, table, rows, column, change, items = DISTURBANCES[case]
    source = case.split()[0]
    agreeing = ledger.query("source == @source and verdict.str.startswith('reprod')")
    watched = {item for item in agreeing["item"] if re.search(items, item)}

    shutil.copytree(files("coursekit.papers") / "data", tmp_path / "data")
    path = tmp_path / "data" / f"{source}_{table}.csv"
    numbers, text = pd.read_csv(path), pd.read_csv(path, dtype=str)
    chosen = numbers.eval(rows)
    text.loc[chosen, column] = (numbers.loc[chosen, column] + change).astype(str)
    text.to_csv(path, index=False)
    monkeypatch.setattr(printed, "files", lambda package: tmp_path)

    # An audit is lazy, so stopping at the last watched row saves most of its work.
    found = islice((e for e in audit.entries() if e.item in watched), len(watched))
    assert watched
    assert {e.item: e.verdict for e in found} == dict.fromkeys(watched, "differs")
