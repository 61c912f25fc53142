"""The notebooks that students get."""

import copy

import nbformat
from nbformat import NotebookNode

from tools.exercises.masters import Master, role, without_solution


def for_nbgrader(master: Master, *, hints: bool) -> NotebookNode:
    """An assignment's source: code solutions and tests, but no worked solutions."""
    notebook, kept, number = copy.deepcopy(master.notebook), [], 0
    for cell in notebook.cells:
        number = number + 1 if role(cell) == "hint" else 0
        if number:
            cell.source = (
                "<details><summary>Hint "
                f"{number}</summary>\n\n{cell.source}\n\n</details>"
            )
        if role(cell) != "solution" and (hints or not number):
            kept.append(cell)
    notebook.cells = kept
    return notebook


def for_students(master: Master, *, hints: bool = True) -> str:
    """A notebook to work in, with checks and no solutions."""
    notebook = for_nbgrader(master, hints=hints)
    for cell in notebook.cells:
        cell.metadata = {}
        if cell.cell_type == "code":
            cell.source = without_solution(cell.source)
    return nbformat.writes(notebook) + "\n"
