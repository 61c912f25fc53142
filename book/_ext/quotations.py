"""What the chapters' names stand for: glued numbers, equations, figures, citations."""

import ast
import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from nbformat import NotebookNode
from pybtex.database import Entry, parse_file
from pybtex.richtext import Text
from sphinx.environment import BuildEnvironment
from sphinx.util import docname_join

from coursekit.classroom.notebook import GLUE_PREFIX


def glued_in(notebook: NotebookNode) -> dict[str, str]:
    """The text that a notebook's cells stored under each name."""
    return {
        output.metadata.scrapbook.name: ast.literal_eval(
            output.data[GLUE_PREFIX + "text/plain"]
        )
        for cell in notebook.cells
        for output in cell.get("outputs", [])
        if "scrapbook" in output.get("metadata", {})
    }


@dataclass
class Quotations:
    """The words that the built book shows for a role in one of its documents."""

    env: BuildEnvironment
    document: str
    glued: dict[str, str]

    def __call__(self, role: str, target: str) -> str:
        """Raises KeyError for a target that the book does not have."""
        match role:
            case "glue:text":
                return self.glued[target]
            case "eq":
                return f"({self._equation(target)})"
            case "numref":
                return self._numbered(target)
            case "ref":
                return self.env.domains["std"].labels[target.lower()][2]
            case "doc":
                page = re.sub(r"\.(md|ipynb)$", "", target)
                return self.env.titles[
                    docname_join(self.document, page)
                ].astext()
            case "cite:t":
                return self._cited(target, "{} ({})")
            case "cite" | "cite:p":
                return f"[{self._cited(target, '{}, {}')}]"
        return target

    def _equation(self, label: str) -> str:
        document, number = self.env.domains["math"].equations[label]
        numbers = self.env.toc_fignumbers[document].get("displaymath", {})
        return ".".join(map(str, numbers.get(f"equation-{label}", [number])))

    def _numbered(self, label: str) -> str:
        document, anchor = self.env.domains["std"].anonlabels[label]
        for kind, numbers in self.env.toc_fignumbers[document].items():
            if anchor in numbers:
                number = ".".join(map(str, numbers[anchor]))
                return self.env.config.numfig_format[kind] % number
        sections = self.env.toc_secnumbers[document]
        number = sections.get(f"#{anchor}") or sections[""]
        return "Section " + ".".join(map(str, number))

    @cached_property
    def _entries(self) -> dict[str, Entry]:
        return parse_file(
            Path(self.env.srcdir) / "book/references.bib"
        ).entries

    def _cited(self, keys: str, form: str) -> str:
        entries = [self._entries[key.strip()] for key in keys.split(",")]
        return "; ".join(
            form.format(_authors(entry), entry.fields["year"])
            for entry in entries
        )


def _authors(entry: Entry) -> str:
    *others, last = (
        Text.from_latex(" ".join(person.last_names)).render_as("text")
        for person in entry.persons["author"]
    )
    return f"{', '.join(others)} and {last}" if others else last
