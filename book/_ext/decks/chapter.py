"""What a deck can take from the book by name."""

import re
from collections.abc import Iterator
from difflib import get_close_matches
from functools import cached_property
from html import escape
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from quotations import Quotations, glued_in
from sphinx.environment import BuildEnvironment

from coursekit.classroom.tables import fold_header
from decks.source import DeckError


def notebook_of(root: Path, number: str) -> Path:
    found = list(root.glob(f"book/{number}-*.ipynb"))
    if len(found) != 1:
        raise DeckError(f"There is not exactly one book/{number}-*.ipynb.")
    return found[0]


def title_of(notebook: Path) -> str:
    opening = nbformat.read(notebook, as_version=4).cells[0].source
    return re.findall(r"^# (.+)", opening, re.MULTILINE)[0]


class Chapter:
    """Equations and figures may come from any chapter, and the rest from this one."""

    def __init__(self, env: BuildEnvironment, number: str) -> None:
        self._env, self.number = env, int(number)
        path = notebook_of(Path(env.srcdir), number)
        self.document, self.title = f"book/{path.stem}", title_of(path)
        self.book_title = env.config.html_title
        self._read = {self.document: nbformat.read(path, as_version=4)}

    @cached_property
    def _quotations(self) -> Quotations:
        glued = glued_in(self._notebook(self.document))
        return Quotations(self._env, self.document, glued)

    def words(self, role: str, name: str) -> str:
        """What one of the book's own roles says, such as a glued number."""
        try:
            return self._quotations(role, name)
        except KeyError:
            known = [
                *self._quotations.glued,
                *self._env.domains["math"].equations,
                *self._env.domains["std"].anonlabels,
            ]
            close = get_close_matches(name, known, n=1)
            hint = f" Did you mean {close[0]!r}?" if close else ""
            raise DeckError(f"The book has no {name!r}.{hint}") from None

    def equation(self, label: str) -> tuple[str, str]:
        """Its TeX, without the sentence's punctuation, and its number."""
        number = self.words("eq", label)
        document, _ = self._env.domains["math"].equations[label]
        pattern = rf"\$\$([^$]+)\$\$ \({re.escape(label)}\)"
        found = [
            tex
            for cell in self._notebook(document).cells
            for tex in re.findall(pattern, cell.source)
        ]
        tex = _only(found, "equation", label)
        return re.sub(
            r"(?<!\\)[.,;]\s*(\\end\{\w+\})?\s*$", r"\1", tex
        ), number

    def figure(self, name: str) -> tuple[str, str, str]:
        """Its SVG, its alt text and its number."""
        number = self.words("numref", name)
        document, _ = self._env.domains["std"].anonlabels[name]
        found = [
            (
                output.data["image/svg+xml"],
                cell.metadata.mystnb.image.alt,
                number,
            )
            for cell in self._notebook(document).cells
            if cell.metadata.get("mystnb", {}).get("figure", {}).get("name")
            == name
            for output in cell.outputs
            if "image/svg+xml" in output.get("data", {})
        ]
        return _only(found, "figure", name)

    def explorer(self, words: str) -> str:
        """The explorer whose title has these words."""
        found = [
            html
            for text, html in self._outputs()
            if text.startswith("Explorer: ") and words in text
        ]
        return _only(found, "explorer", words)

    def output(self, words: str) -> str:
        """The table or printed text that has these words."""
        found = [
            html
            for text, html in self._outputs()
            if not text.startswith("Explorer: ")
            and words in " ".join(text.split())
        ]
        return _only(found, "output", words)

    def _outputs(self) -> Iterator[tuple[str, str]]:
        """Each as text, and as HTML."""
        for cell in self._notebook(self.document).cells:
            outputs = cell.get("outputs", [])
            if printed := "".join(
                output.get("text", "") for output in outputs
            ):
                yield printed, f"<pre>{escape(printed.rstrip())}</pre>"
            for data in (output.get("data", {}) for output in outputs):
                if "text/html" in data:
                    yield data["text/plain"], fold_header(data["text/html"])

    def _notebook(self, document: str) -> NotebookNode:
        if document not in self._read:
            path = Path(self._env.doc2path(document))
            if path.suffix != ".ipynb":
                raise DeckError(
                    f"Only notebooks can be quoted, not {path.name}."
                )
            self._read[document] = nbformat.read(path, as_version=4)
        return self._read[document]


def _only(found: list, role: str, name: str):
    if len(found) != 1:
        raise DeckError(
            f"{{{role}}}`{name}` must match once, not {len(found)} times."
        )
    return found[0]
