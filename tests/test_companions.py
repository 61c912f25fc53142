"""The pages for reading beside each source: their links lead somewhere, their calls run."""

import ast
import re
import textwrap
from functools import cache
from pathlib import Path

import nbformat
import numpy as np
import pytest

from coursekit.papers.printed import half_unit

BOOK = Path(__file__).parent.parent / "book"
PAGES = sorted(BOOK.glob("sources/*.md"))
SECTIONS = ["The source, in order", "Its notation beside ours", "Errata"]
CALLS = re.compile(r"^( *)```python\n(.*?)^\1```", re.MULTILINE | re.DOTALL)
LINK = re.compile(r"\]\((?!http)([^)#]+)\)")
FITS_A_PHONE = 42

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)


def prose(path):
    if path.suffix == ".md":
        return path.read_text(encoding="utf-8")
    cells = nbformat.read(path, 4).cells
    return "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")


@cache
def targets():
    """What each kind of cross-reference may point at."""
    notebooks = [*BOOK.glob("*.ipynb"), *BOOK.glob("appendices/*.ipynb")]
    text = "\n".join(map(prose, [*notebooks, *BOOK.glob("appendices/*.md"), *PAGES]))
    cells = [cell for path in notebooks for cell in nbformat.read(path, 4).cells]
    figures = (cell.metadata.get("mystnb", {}).get("figure", {}) for cell in cells)
    return {
        "ref": set(re.findall(r"^\(([\w-]+)\)=$", text, re.MULTILINE)),
        "eq": set(re.findall(r"\$\$ \(([\w-]+)\)", text)),
        "numref": {figure.get("name") for figure in figures},
    }


def blocks(text):
    return [textwrap.dedent(code) for _, code in CALLS.findall(text)]


def run_calls(text):
    """Run the blocks in order. An expression that ends in ``# 0.25`` must round to that."""
    space = {}
    for block in blocks(text):
        lines = block.splitlines()
        for statement in ast.parse(block).body:
            code, last = ast.unparse(statement), lines[statement.end_lineno - 1]
            if quoted := re.search(r"# (-?\d[\d.]*)$", last):
                value = np.asarray(eval(code, space)).item()
                margin = half_unit(quoted[1])
                assert value == pytest.approx(float(quoted[1]), abs=margin), code
            else:
                exec(code, space)


@each_page
def test_a_page_has_the_three_parts(page):
    assert re.findall(r"^## (.*)", prose(page), re.MULTILINE) == SECTIONS


@each_page
def test_every_link_leads_somewhere(page):
    text = CALLS.sub("", prose(page))
    references = re.findall(r"\{(ref|eq|numref)\}`(?:[^`]*<)?([\w-]+)>?`", text)
    assert references
    assert [name for kind, name in references if name not in targets()[kind]] == []
    assert [to for to in LINK.findall(text) if not (page.parent / to).is_file()] == []


@each_page
def test_a_chapter_that_it_names_links_back(page):
    opening = prose(page).split("\n## ")[0]
    label = re.match(r"\(([\w-]+)\)=", opening)[1]
    chapters = [to for to in LINK.findall(opening) if re.match(r"\.\./\d\d-", to)]
    assert chapters
    for chapter in chapters:
        text = prose(page.parent / chapter)
        assert f"sources/{page.name}" in text or label in text, chapter


@each_page
def test_the_calls_run_and_give_what_they_quote(page):
    assert len(blocks(prose(page))) > 1
    run_calls(prose(page))


@each_page
def test_the_calls_fit_a_phone(page):
    lines = "".join(blocks(prose(page))).splitlines()
    assert [line for line in lines if len(line) > FITS_A_PHONE] == []


def test_a_wrong_quotation_is_caught():
    run_calls("  ```python\n  x = 2\n  x / 3  # 0.67\n  ```")
    with pytest.raises(AssertionError):
        run_calls("  ```python\n  x = 2\n  x / 3  # 0.66\n  ```")
