"""Read a master notebook, with one seed's numbers filled in."""

import re
from dataclasses import dataclass, field
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from coursekit.classroom import Exercises
from coursekit.classroom.exercises.questions import Number
from coursekit.classroom.exercises.sheet import Question

ROOT = Path(__file__).parents[2]
SOLUTION = re.compile(r"( *)### BEGIN SOLUTION\n(.*?\n) *### END SOLUTION", re.DOTALL)
HIDDEN_TESTS = re.compile(
    r"### BEGIN HIDDEN TESTS\n.*?### END HIDDEN TESTS\n?", re.DOTALL
)
STUB = "# Your work goes here."


@dataclass
class Exercise:
    """One exercise's cells, by the tags that the master gives them."""

    name: str
    question: Question
    cells: dict[str, list[NotebookNode]] = field(default_factory=dict)

    def text(self, tag: str) -> str:
        return self.cells[tag][0].source

    @property
    def hints(self) -> list[str]:
        """From gentle to strong. A derivation has none here: its steps have their own."""
        return [cell.source for cell in self.cells.get("hint", [])]


@dataclass
class Master:
    """A chapter's master notebook."""

    chapter: int
    sheet: Exercises
    notebook: NotebookNode
    exercises: list[Exercise]

    @property
    def stem(self) -> str:
        return f"{self.chapter:02d}"

    def answer(self, exercise: Exercise) -> float:
        assert isinstance(exercise.question, Number)
        return exercise.question.answers(self.sheet.given(exercise.name))[0]


def role(cell: NotebookNode) -> str:
    """A cell's first tag: intro, setup, exercise, hint, answer, check, solution or report."""
    return cell.metadata.tags[0]


def read_master(chapter: int, seed: int = 0) -> Master:
    """The master without its outputs, and with each {{name}} replaced by its number."""
    sheet = Exercises(chapter, seed=seed)
    notebook = nbformat.read(
        ROOT / f"exercises/masters/{chapter:02d}.ipynb", as_version=4
    )
    master = Master(chapter, sheet, notebook, [])
    numbers: dict[str, str] = {}
    for cell in notebook.cells:
        if role(cell) == "exercise":
            name = cell.source.split()[2].rstrip(":")
            exercise = Exercise(name, sheet._question(name))
            master.exercises.append(exercise)
            if isinstance(exercise.question, Number):
                numbers = {k: f"{v:.10g}" for k, v in vars(sheet.given(name)).items()}
                numbers["answer"] = f"{master.answer(exercise):.4g}"
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
        else:
            for key, text in numbers.items():
                cell.source = cell.source.replace("{{" + key + "}}", text)
        if role(cell) == "setup":
            cell.source = cell.source.replace("seed=0", f"seed={seed}")
        elif role(cell) not in ("intro", "report"):
            exercise.cells.setdefault(role(cell), []).append(cell)
    return master


def without_solution(source: str) -> str:
    """A code cell as the student gets it."""
    return HIDDEN_TESTS.sub("", SOLUTION.sub(rf"\1{STUB}", source)).strip()


def solved(source: str) -> str:
    """An answer cell as the worked solution shows it."""
    source = re.sub(r"^\w+ = (\.\.\.|\[\.\.\..*\])\n", "", source, flags=re.MULTILINE)
    return SOLUTION.sub(r"\2", source).strip()
