"""The exercises, on the static pages."""

import pytest

from coursekit.classroom import Exercises
from coursekit.classroom.exercises.questions import Choice, Number
from tools.exercises.handouts import write_handout
from tools.exercises.masters import read_master


@pytest.mark.parametrize("chapter", range(1, 11))
def test_the_page_gives_the_notebooks_feedback(visit, chapter):
    page, sheet = visit(f"book/exercises/{chapter:02d}.html"), Exercises(chapter)
    for name, question in sheet._questions.items():
        if not isinstance(question, Number | Choice):
            continue
        form = page.get_by_role("form", name=f"Exercise {name}")
        feedback = form.get_by_role("status")
        form.get_by_role("button").click()
        assert feedback.get_attribute("data-status") == "open"
        if isinstance(question, Number):
            right, mistakes = question.answers(sheet.given(name))
            answers = [right, *mistakes.values(), right * 1.012, -7.0, "<b>x</b>"]
        else:
            answers = list(question.replies)
        for answer in answers:
            if isinstance(question, Number):
                form.get_by_role("textbox").fill(str(answer))
                form.get_by_role("textbox").press("Enter")
            else:
                form.locator(f"[value={answer}]").check()
                form.get_by_role("button").click()
            expected = sheet.check(name, answer)
            assert feedback.inner_text() == expected.message
            assert feedback.get_attribute("data-status") == expected.status
    assert page.faults == []


def test_a_handout_shows_its_formulas_offline(phone, tmp_path):
    write_handout(read_master(4, seed=3), tmp_path)
    phone.goto((tmp_path / "students/04.html").as_uri())
    phone.locator("mjx-container").first.wait_for()
    assert "\\(" not in phone.locator("body").inner_text()
    assert phone.faults == []
