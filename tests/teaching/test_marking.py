"""A teacher's commands, from end to end."""

import subprocess
import sys
from pathlib import Path

import nbformat
import pandas as pd

from coursekit.classroom import Exercises
from tools.exercises.masters import read_master, role

ROOT = Path(__file__).parent.parent


def teach(*arguments):
    command = [sys.executable, "-m", "tools.exercises", *map(str, arguments)]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True)


def test_a_handout_has_fresh_numbers_and_the_key_is_kept_apart(tmp_path):
    assert teach("handout", 2, tmp_path, "--seed", 417).returncode == 0
    given, usual = (Exercises(2, seed=seed).given("2.1") for seed in (417, 0))
    assert given != usual
    master = read_master(2, 417)
    answer = f"{master.answer(master.exercises[0]):.4g}"
    assert answer in (tmp_path / "key-02.txt").read_text(encoding="utf-8")
    for name in ("02.html", "02.ipynb"):
        text = (tmp_path / "students" / name).read_text(encoding="utf-8")
        assert f"a share {given.married:g} of" in text
        assert answer not in text and "Hint" not in text and "SOLUTION" not in text


def test_a_class_goes_from_release_to_marks(tmp_path):
    released = Path(teach("release", 8, tmp_path, "--seed", 5).stdout.strip())
    assert "SOLUTION" not in released.read_text(encoding="utf-8")
    cells = read_master(8, 5).notebook.cells
    right = {
        c.metadata.nbgrader.grade_id: c.source for c in cells if role(c) == "answer"
    }
    submissions = {
        "right": right,
        "wrong": {
            "answer-8-1": "later_rate = 0.5",
            "answer-8-3": "rising = 'b'",
            "check-8-1": "pass",
        },
        "=empty": {},
        "crashing": right | {"answer-8-1": "1 / 0"},
        "fatal": right | {"answer-8-1": "import os; os._exit(1)"},
    }
    for student, answers in submissions.items():
        notebook = nbformat.read(released, as_version=4)
        for cell in notebook.cells:
            cell.source = answers.get(
                cell.metadata.get("nbgrader", {}).get("grade_id"), cell.source
            )
        folder = tmp_path / "submitted" / student / "chapter08"
        folder.mkdir(parents=True)
        nbformat.write(notebook, folder / released.name)
    (tmp_path / "submitted/absent").mkdir()

    marks = pd.read_csv(teach("mark", 8, tmp_path).stdout.strip(), index_col="student")
    assert set(marks["out_of"]) == {13}
    assert marks["score"].dropna().to_dict() == {
        "right": 13,
        "wrong": 0,
        "'=empty": 0,
        "crashing": 12,
    }
    assert marks["note"].dropna().str[:7].to_dict() == {
        "absent": "no file",
        "fatal": "could n",
    }
    assert "has submissions" in teach("release", 8, tmp_path, "--seed", 6).stderr
