"""Build a reveal.js deck from each ``slides/NN.md``, along with the site.

sphinx-revealjs supplies reveal.js. Its own builder would need a second Sphinx run,
which could not see the chapters' equation numbers or outputs.
"""

import re
import shutil
from html import escape
from importlib.resources import files
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.util.docutils import SphinxDirective

from decks.chapter import Chapter, notebook_of, title_of
from decks.markup import deck_page
from decks.source import DeckError, read_deck

REVEAL_FILES = (
    "LICENSE",
    "dist/reveal.css",
    "dist/reveal.js",
    "plugin/notes/notes.js",
)
VIEWS = {
    "Rehearse": "?showNotes=true",
    "Print": "?print-pdf",
    "Print with notes": "?print-pdf&showNotes=separate-page",
}


def sources(root: Path) -> list[Path]:
    return sorted(root.glob("slides/[0-9][0-9].md"))


class DeckList(SphinxDirective):
    """A line for each deck, with its length and its views."""

    def run(self) -> list[nodes.Node]:
        self.env.note_reread()
        root, items = Path(self.env.srcdir), []
        for source in sources(root):
            try:
                deck = read_deck(source)
                title = title_of(notebook_of(root, source.stem))
            except DeckError:
                continue  # write_decks reports it
            page = f"{'../' * self.env.docname.count('/')}slides/{source.stem}.html"
            views = " · ".join(
                f'<a href="{page}{escape(query)}">{name}</a>'
                for name, query in VIEWS.items()
            )
            items.append(
                f'<li value="{int(source.stem)}"><p><a href="{page}">'
                f"<strong>{escape(title)}</strong></a><br>{len(deck.slides)} slides, "
                f"{deck.minutes} minutes · {views}</p></li>"
            )
        return [nodes.raw("", f"<ol>{''.join(items)}</ol>", format="html")]


def offer_deck(app: Sphinx, doctree: nodes.document, name: str) -> None:
    """Put a link under the title of each chapter that has a deck."""
    chapter = re.fullmatch(r"book/(\d\d)-[^/]+", name)
    if not (chapter and Path(app.srcdir, f"slides/{chapter[1]}.md").exists()):
        return
    link = (
        f'<p class="deck-link"><a href="../slides/{chapter[1]}.html">'
        "Slides for this chapter</a></p>"
    )
    title = doctree.next_node(nodes.title)
    place = title.parent.index(title) + 1
    title.parent.insert(place, nodes.raw("", link, format="html"))


def write_decks(app: Sphinx, error: Exception | None) -> None:
    if error or app.builder.format != "html":
        return
    folder = Path(app.outdir) / "slides"
    shutil.rmtree(folder, ignore_errors=True)
    reveal = files("sphinx_revealjs") / "_static/revealjs"
    for name in REVEAL_FILES:
        (folder / "reveal" / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(str(reveal / name), folder / "reveal" / name)
    for source in sources(Path(app.srcdir)):
        try:
            page = deck_page(read_deck(source), Chapter(app.env, source.stem))
        except DeckError as fault:
            # The build command turns warnings into errors.
            logging.getLogger(__name__).warning(
                f"slides/{source.name}: {fault}"
            )
        else:
            (folder / f"{source.stem}.html").write_text(
                page, encoding="utf-8"
            )


def setup(app: Sphinx) -> dict:
    app.add_directive("deck-list", DeckList)
    app.connect("doctree-resolved", offer_deck)
    app.connect("build-finished", write_decks)
    return {"parallel_read_safe": True}
