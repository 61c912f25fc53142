"""The book's exercise pages, with hints and solutions folded."""

import json
import re
from html import escape

import pandas as pd

from coursekit.classroom.exercises import questions
from coursekit.classroom.exercises.derivations import Derivation
from tools.exercises.masters import Exercise, Master, solved, without_solution

OPTION = re.compile(r"^- \(([a-z])\) (.*)\n?", re.MULTILINE)


def book_page(master: Master) -> str:
    """The page, in MyST Markdown."""
    title = master.notebook.cells[0].source.splitlines()[0]
    notebook = f"../../exercises/{master.stem}.ipynb"
    parts = [
        f"% Generated from exercises/masters/{master.stem}.ipynb by `make exercises`.",
        title,
        "Numbers and choices are checked on this page. To have your derivations and code "
        f"checked too, work in {{download}}`the notebook <{notebook}>`.",
    ]
    for exercise in master.exercises:
        parts += [_statement(master, exercise), *_hints(exercise), _solution(exercise)]
    return "\n\n".join(parts) + "\n"


def _statement(master: Master, exercise: Exercise) -> str:
    text, question = exercise.text("exercise"), exercise.question
    if isinstance(question, questions.Choice):
        options = "".join(
            f'<label><input type="radio" name="answer" value="{letter}"> '
            f"<span>({letter}) {escape(option)}</span></label>"
            for letter, option in OPTION.findall(text)
        )
        replies = {letter: question.judge(letter) for letter in question.replies}
        fields = f"<fieldset><legend>Choose one</legend>{options}</fieldset>"
        return OPTION.sub("", text).strip() + _form(
            exercise, fields, {"replies": replies}
        )
    if isinstance(question, questions.Number):
        right, mistakes = question.answers(master.sheet.given(exercise.name))
        targets = {questions.RIGHT: right, **mistakes}
        rules = {
            "targets": [
                [message, float(f"{value:.10g}")] for message, value in targets.items()
            ],
            "tolerance": questions.TOLERANCE,
            "close": questions.CLOSE,
            "wrong": questions.WRONG,
            "unreadable": questions.NOT_A_NUMBER,
        }
        fields = '<label>Your answer <input name="answer" autocomplete="off"></label>'
        return text + _form(exercise, fields, rules)
    if isinstance(question, questions.Function):
        return f"{text}\n\n```python\n{without_solution(exercise.text('answer'))}\n```"
    return text


def _form(exercise: Exercise, fields: str, rules: dict) -> str:
    return (
        f'\n\n```{{raw}} html\n<form class="quiz" aria-label="Exercise {exercise.name}" '
        f'data-rules="{escape(json.dumps(rules))}">{fields}<button>Check</button>'
        '<p class="quiz-feedback" role="status"></p></form>\n```'
    )


def _hints(exercise: Exercise) -> list[str]:
    hints = exercise.hints
    if isinstance(exercise.question, Derivation):
        levels = zip(*(step.hints for step in exercise.question.steps), strict=True)
        hints = [
            "\n".join(
                f"{k}. " + re.sub(r"([*_])", r"\\\1", hint)
                for k, hint in enumerate(level, 1)
            )
            for level in levels
        ]
    return [_folded(f"Hint {k}", hint) for k, hint in enumerate(hints, 1)]


def _solution(exercise: Exercise) -> str:
    parts = [exercise.text("solution")]
    if not isinstance(exercise.question, questions.Choice | questions.Number):
        parts.append(f"```python\n{solved(exercise.text('answer'))}\n```")
    if isinstance(exercise.question, questions.Table):
        parts.append(f"```text\n{table_text(exercise.question.solve()[0])}\n```")
    return _folded("Worked solution", "\n\n".join(parts))


def table_text(table: pd.DataFrame) -> str:
    """A small table as plain text, to three digits."""
    plain = table.rename_axis(index=None, columns=None)
    return plain.to_string(float_format="{:#.3g}".format)


def _folded(title: str, body: str) -> str:
    return f"````{{dropdown}} {title}\n:class-container: help\n\n{body}\n````"
