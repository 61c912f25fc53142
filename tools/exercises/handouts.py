"""A class's own numbers: a handout to print, a notebook, and the key."""

import shutil
from html import escape
from importlib.resources import files
from pathlib import Path

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

from coursekit.classroom.exercises import questions
from coursekit.classroom.exercises.derivations import Derivation
from tools.exercises.masters import Exercise, Master, solved, without_solution
from tools.exercises.notebooks import for_students
from tools.exercises.pages import table_text

PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
body {{ font: 11pt/1.45 Georgia, serif; max-width: 42em; margin: 2em auto; padding: 0 1em; }}
section {{ break-inside: avoid; }}
h2 {{ font-size: 1.1em; margin-bottom: 0; }}
pre {{ white-space: pre-wrap; }}
</style>
<script src="mathjax/tex-chtml.js" defer></script>
<h1>{title}</h1>
{body}
</html>
"""


def write_handout(master: Master, folder: Path) -> list[Path]:
    """Write ``students/`` to hand out, and the key beside it. Returns the new files."""
    students = folder / "students"
    students.mkdir(parents=True, exist_ok=True)
    mathjax = files("sphinx-mathjax-offline") / "static" / "mathjax"
    shutil.copytree(str(mathjax), students / "mathjax", dirs_exist_ok=True)
    rows = [(exercise.name, _key(master, exercise)) for exercise in master.exercises]
    contents = {
        students / f"{master.stem}.html": _page(master),
        students / f"{master.stem}.ipynb": for_students(master, hints=False),
        folder / f"key-{master.stem}.txt": "".join(
            f"Exercise {n}\n{key}\n\n" for n, key in rows
        ),
    }
    for path, text in contents.items():
        path.write_text(text, encoding="utf-8")
    return list(contents)


def _page(master: Master) -> str:
    markdown = MarkdownIt().use(
        dollarmath_plugin, renderer=lambda tex, _: rf"\({escape(tex)}\)"
    )
    sections = []
    for exercise in master.exercises:
        text = exercise.text("exercise")
        if isinstance(exercise.question, questions.Function):
            text += f"\n\n```\n{without_solution(exercise.text('answer'))}\n```"
        sections.append(f"<section>{markdown.render(text)}</section>")
    title = master.notebook.cells[0].source.splitlines()[0].lstrip("# ")
    return PAGE.format(title=escape(title), body="\n".join(sections))


def _key(master: Master, exercise: Exercise) -> str:
    match question := exercise.question:
        case questions.Number():
            right, mistakes = question.answers(master.sheet.given(exercise.name))
            return "\n".join(
                [f"{right:.4g}", *(f"  if {v:.4g}: {m}" for m, v in mistakes.items())]
            )
        case questions.Choice():
            return f"({question.right}) {question.replies[question.right]}"
        case questions.Table():
            return table_text(question.solve()[0])
        case Derivation():
            return "\n".join(
                f"{k}. {step.expression}" for k, step in enumerate(question.steps, 1)
            )
    return solved(exercise.text("answer"))
