"""A class's way through nbgrader: from release to a table of marks."""

import csv
import os
import subprocess
import sys
import sysconfig
from pathlib import Path

import nbformat

from coursekit import DataError
from tools.exercises.masters import STUB, Master
from tools.exercises.notebooks import for_nbgrader

CONFIG = f"""c = get_config()
c.ClearSolutions.code_stub = {{"python": {STUB!r}}}
c.ExecutePreprocessor.timeout = 60
c.ExecutePreprocessor.interrupt_on_timeout = True
"""


def release(master: Master, course: Path) -> Path:
    """Make the assignment in an nbgrader course folder. Returns what to hand out."""
    name = _assignment(master.chapter)
    if any(course.glob(f"submitted/*/{name}")):
        raise DataError(
            f"{name} has submissions, which new numbers would spoil. Use another folder."
        )
    (course / "source" / name).mkdir(parents=True, exist_ok=True)
    if not (config := course / "nbgrader_config.py").exists():
        config.write_text(CONFIG, encoding="utf-8")
    nbformat.write(
        for_nbgrader(master, hints=True), course / "source" / name / f"{name}.ipynb"
    )
    made = _nbgrader(course, "generate_assignment", name, "--force")
    if made.returncode:
        raise DataError(f"nbgrader could not make the assignment:\n{made.stderr}")
    return course / "release" / name / f"{name}.ipynb"


def mark(chapter: int, course: Path) -> Path:
    """Run every submission, and write a row of marks for each. Returns the CSV file."""
    from nbgrader.api import Gradebook

    name = _assignment(chapter)
    if not (course / "release" / name).exists():
        raise DataError(f"{name} has not been released in {course}.")
    students = sorted(path.name for path in course.glob("submitted/*") if path.is_dir())
    if not students:
        raise DataError(
            f"Put each notebook at {course / 'submitted/STUDENT' / name / name}.ipynb."
        )
    log = _nbgrader(course, "autograde", name, "--force").stderr
    (course / f"{name}.log").write_text(log, encoding="utf-8")
    rows = []
    with Gradebook(f"sqlite:///{course.resolve() / 'gradebook.db'}") as gradebook:
        assignment = gradebook.find_assignment(name)
        for student in students:
            score, note = "", f"no file {name}/{name}.ipynb"
            if (course / "autograded" / student / name / f"{name}.ipynb").exists():
                score, note = gradebook.find_submission(name, student).score, ""
            elif (course / "submitted" / student / name / f"{name}.ipynb").exists():
                note = f"could not be run: see {name}.log"
            rows.append([_as_text(student), score, assignment.max_score, note])
    marks = course / f"marks-{name}.csv"
    with marks.open("w", newline="", encoding="utf-8-sig") as file:
        csv.writer(file).writerows([["student", "score", "out_of", "note"], *rows])
    return marks


def _assignment(chapter: int) -> str:
    return f"chapter{chapter:02d}"


def _nbgrader(course: Path, *arguments: str) -> subprocess.CompletedProcess[str]:
    command = [sys.executable, "-m", "nbgrader", *arguments]
    # nbgrader looks for alembic on PATH, which lacks it unless the environment is activated.
    path = os.pathsep.join([sysconfig.get_path("scripts"), *os.get_exec_path()])
    return subprocess.run(
        command,
        cwd=course,
        env=os.environ | {"PATH": path},
        capture_output=True,
        text=True,
        errors="replace",
    )


def _as_text(name: str) -> str:
    """A spreadsheet would run a name that starts like a formula."""
    return f"'{name}" if name.lstrip().startswith(("=", "+", "-", "@")) else name
