"""Fold the labs' model answers, and gather the students' notebooks in labs/."""

import shutil
from pathlib import Path

import nbformat
from lab_cells import FOLDER, for_page
from sphinx.application import Sphinx

OFFER = """<p class="lab-offer">Work in <a href="../../labs/{}.ipynb" download>the blank \
notebook</a>. A model answer prints only if it is open. \
<button class="unfold">Open them all</button></p>"""


def write_page(app: Sphinx, name: str, source: list[str]) -> None:
    folder, _, stem = name.rpartition("/")
    if folder != FOLDER or stem == "index":
        return
    app.env.note_dependency(str(Path(__file__).with_name("lab_cells.py")))
    notebook = nbformat.reads(source[0], as_version=4)
    opening, *rest = for_page(notebook.cells)
    offer = nbformat.v4.new_markdown_cell(OFFER.format(stem))
    notebook.cells = [opening, offer, *rest]
    source[0] = nbformat.writes(notebook)


def add_assets(
    app: Sphinx, name: str, template: str, context: dict, doctree: object
) -> None:
    if name.startswith(FOLDER):
        app.add_css_file("labs.css")
        app.add_js_file("labs.js")


def gather_notebooks(app: Sphinx, error: Exception | None) -> None:
    blanks = Path(app.outdir) / "_sources" / FOLDER
    if blanks.exists() and not error:
        shutil.copytree(
            blanks,
            Path(app.outdir) / "labs",
            ignore=shutil.ignore_patterns("*.md"),
            dirs_exist_ok=True,
        )


def setup(app: Sphinx) -> dict:
    app.connect("source-read", write_page)
    app.connect("html-page-context", add_assets)
    # After downloads.py has taken the answers out.
    app.connect("build-finished", gather_notebooks, priority=950)
    return {"parallel_read_safe": True}
