"""What the browser remembers. progress_version_1.json must always load."""

import json
from pathlib import Path

import pytest

SAVED = Path(__file__).with_name("progress_version_1.json")
FRONT, FIRST = "book/exercises/index.html", "book/exercises/01.html"


def answer(page, step, text):
    form = page.locator(f'form[data-step="{step}"]')
    form.get_by_role("textbox").fill(text)
    form.get_by_role("button", name="Check").click()
    return form.locator("[data-status]").get_attribute("data-status")


def load(page, contents):
    file = {"name": "p.json", "mimeType": "application/json", "buffer": contents}
    page.locator("[data-action=file]").set_input_files(file)
    return page.locator(
        ".exercise-overview [role=status]:has-text('oaded')"
    ).inner_text()


def save(page):
    with page.expect_download() as download:
        page.get_by_role("button", name="Save to a file").click()
    return json.loads(download.value.path().read_bytes())


def test_typing_is_remembered_and_the_front_page_says_what_is_next(visit):
    assert "1.1" in visit(FRONT).locator(".next").inner_text()
    page = visit(FIRST)
    assert answer(page, "1.4/3", "D/E") == "right"
    page.locator('[data-step="1.4/1"] textarea').fill("D log(")
    page = visit(FIRST)
    assert page.locator('[data-step="1.4/1"] textarea').input_value() == "D log("
    assert page.locator('[data-step="1.4/3"] [data-status=right]').count() == 1
    assert "Carry on with Exercise 1.4" in visit(FRONT).locator(".next").inner_text()


def test_a_file_loads_whole_and_clearing_can_be_undone(visit):
    page, stored = visit(FRONT), json.loads(SAVED.read_bytes())
    assert "Loaded 6" in load(page, SAVED.read_bytes())
    assert page.locator(".count").first.inner_text().startswith("3 of")
    page.get_by_role("button", name="Clear").click()
    assert save(page)["answers"] == {}
    page.get_by_role("button", name="Undo").click()
    assert save(page) == stored
    page = visit(FIRST)
    assert page.locator('[data-step="1.4/3"] [data-status=right]').count() == 1
    assert page.locator("section.done").count() == 3


@pytest.mark.parametrize(
    ("contents", "why"),
    [
        (b"<html>", "not JSON"),
        (b'{"cells": []}', "not saved from these exercises"),
        (b'{"format": "family-life-progress", "version": 2}', "a later edition"),
    ],
)
def test_another_file_is_refused_and_changes_nothing(visit, contents, why):
    page = visit(FRONT)
    page.evaluate(
        "t => localStorage.setItem('family-life-progress', t)", SAVED.read_text()
    )
    assert why in load(page, contents)
    assert save(page) == json.loads(SAVED.read_bytes())


def test_the_page_works_when_storage_is_blocked(visit, phone):
    phone.add_init_script(
        """Object.defineProperty(window, "localStorage", {
          get() { throw new DOMException("denied", "SecurityError"); } })"""
    )
    page = visit(FIRST)
    assert answer(page, "1.4/3", "D/E") == "right"
    assert (
        "does not let the page store" in page.locator(".storage-trouble").inner_text()
    )
    page.locator('[data-step="1.4/3"] .preview mjx-container').wait_for()
    assert "1.1" in visit(FRONT).locator(".next").inner_text()
