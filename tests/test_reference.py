"""The examples on the reference pages give what they show."""

import doctest
import re
from pathlib import Path

import pytest

PAGES = (Path(__file__).parent.parent / "book/reference").glob("*.md")
WITH_EXAMPLES = sorted(p for p in PAGES if "```pycon" in p.read_text(encoding="utf-8"))


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=lambda page: page.stem)
def test_the_examples_are_true(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # A closing fence would be read as part of the output.
    text = re.sub(r"(?m)^```$", "", page.read_text(encoding="utf-8"))
    examples = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE)
    failed, tried = runner.run(examples)
    assert tried and not failed
