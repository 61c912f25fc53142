"""Make each downloadable notebook readable and runnable away from the book.

Jupyter does not know MyST, so glued numbers, citations and references become plain text.
"""

import ast
import re
from pathlib import Path

import nbformat
from launch import repository, requirement
from nbformat import NotebookNode
from pybtex.database import parse_file
from sphinx.application import Sphinx

from coursekit.classroom.notebook import GLUE_PREFIX

SETUP = """import importlib.util

if importlib.util.find_spec("coursekit") is None:
    {remedy}"""
BY_HAND = """raise ImportError('In a copy of the repository, run: pip install ".[classroom]"')"""


def plain_markdown(
    text: str, app: Sphinx, glued: dict[str, str], cited: dict[str, str]
) -> str:
    """One cell's MyST as ordinary Markdown."""
    equations, labels = (
        app.env.domains["math"].equations,
        app.env.domains["std"].anonlabels,
    )

    def equation(label: str) -> str:
        document, number = equations[label]
        numbered = app.env.toc_fignumbers[document].get("displaymath", {})
        return ".".join(map(str, numbered.get(f"equation-{label}", [number])))

    def figure(label: str) -> str:
        document, anchor = labels[label]
        return "Fig. " + ".".join(
            map(str, app.env.toc_fignumbers[document]["figure"][anchor])
        )

    rules = {
        r"\A\([\w-]+\)=\n": lambda m: "",
        r"\{glue:text\}`(\w+)`": lambda m: glued[m[1]],
        r"\{cite:t\}`(\w+)`": lambda m: cited[m[1]],
        r"\{cite:p\}`(\w+)`": lambda m: f"[{cited[m[1]]}]",
        r"\{eq\}`([\w-]+)`": lambda m: f"({equation(m[1])})",
        r"\{numref\}`([\w-]+)`": lambda m: figure(m[1]),
        r"\n\$\$ \(([\w-]+)\)": lambda m: f" \\tag{{{equation(m[1])}}}\n$$",
        r":::\{admonition\} (.*)\n([\s\S]*?)\n:::": lambda m: (
            f"**{m[1]}.** {m[2]}"
        ),
        r"\[([^\]]+)\]\((?!http)[\w./-]+\.(?:ipynb|md)\)": lambda m: m[1],
    }
    for pattern, replacement in rules.items():
        text = re.sub(pattern, replacement, text)
    return text


def stand_alone(
    notebook: NotebookNode, app: Sphinx, cited: dict[str, str]
) -> NotebookNode:
    glued = {
        output.metadata.scrapbook.name: ast.literal_eval(
            output.data[GLUE_PREFIX + "text/plain"]
        )
        for cell in notebook.cells
        for output in cell.get("outputs", [])
        if "scrapbook" in output.get("metadata", {})
    }
    cells = []
    for cell in notebook.cells:
        if "remove-cell" in cell.metadata.get("tags", []):
            # It stays, because a later cell may use what it computes.
            cell.metadata.jupyter, cell.outputs = {"source_hidden": True}, []
        cells.append(cell)
        if figure := cell.metadata.get("mystnb", {}).get("figure"):
            caption = f"*{{numref}}`{figure['name']}`.* {figure['caption']}"
            cells.append(
                nbformat.v4.new_markdown_cell(caption, id=figure["name"])
            )
    for cell in cells:
        if cell.cell_type == "markdown":
            cell.source = plain_markdown(cell.source, app, glued, cited)
    remedy = f'%pip install "{requirement()}"' if repository() else BY_HAND
    cells.insert(
        1, nbformat.v4.new_code_cell(SETUP.format(remedy=remedy), id="setup")
    )
    notebook.cells = cells
    return notebook


def citations(app: Sphinx) -> dict[str, str]:
    entries = parse_file(Path(app.srcdir) / "book/references.bib").entries
    return {
        key: ", ".join(
            person.last_names[-1] for person in entry.persons["author"]
        )
        + f" ({entry.fields['year']})"
        for key, entry in entries.items()
    }


def rewrite_downloads(app: Sphinx, error: Exception | None) -> None:
    sources, cited = Path(app.outdir) / "_sources", citations(app)
    for path in [] if error else sources.rglob("*.ipynb"):
        original = nbformat.read(
            Path(app.srcdir) / path.relative_to(sources), as_version=4
        )
        nbformat.write(stand_alone(original, app, cited), path)


def setup(app: Sphinx) -> dict:
    app.connect("build-finished", rewrite_downloads)
    return {"parallel_read_safe": True}
