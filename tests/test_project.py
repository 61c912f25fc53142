"""The worked report keeps to the project's brief, and is marked by its rubric."""

import re

import nbformat

from tools.refresh import ROOT

BRIEF = (ROOT / "book/project.md").read_text(encoding="utf-8")
CELLS = nbformat.read(ROOT / "book/project-report.ipynb", 4).cells


def words_in(markdown):
    """Without headings and citations. A glued number or a formula is one word."""
    text = re.sub(r"^#.*|\{cite:p\}`\w+`", "", markdown, flags=re.M)
    return sum(bool(re.search(r"\w", word)) for word in text.split())


def test_words_are_counted_as_the_brief_says():
    text = "## A heading\n\nOf {glue:text}`n` women {cite:p}`source`, $p$ = 0.5."
    assert words_in(text) == 5


def test_the_report_has_the_length_that_is_asked_for():
    limits = re.search(r"([\d,]+) to ([\d,]+) words", BRIEF).groups()
    fewest, most = (int(limit.replace(",", "")) for limit in limits)
    _introduction, *report, _marks = (c for c in CELLS if c.cell_type == "markdown")
    assert fewest <= sum(words_in(cell.source) for cell in report) <= most


def test_the_report_has_the_figures_and_tables_that_are_allowed():
    assert "two figures and two tables" in BRIEF
    shown = [o.get("data", {}) for cell in CELLS for o in cell.get("outputs", [])]
    assert sum("image/png" in data for data in shown) == 2
    assert sum("<table" in data.get("text/html", "") for data in shown) == 2


def test_the_marks_follow_the_rubric_and_add_up():
    rubric = re.findall(r"^\| (\w+) \| (\d+) \|", BRIEF, flags=re.M)
    marks = re.findall(r"^\| (\w+) \| (\d+) of (\d+) \|", CELLS[-1].source, flags=re.M)
    assert [(part, most) for part, _, most in marks] == rubric
    earned, possible = (sum(int(row[k]) for row in marks) for k in (1, 2))
    assert f"**{earned} of {possible}**" in CELLS[-1].source
