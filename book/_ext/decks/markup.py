"""A deck as one HTML page."""

import base64
import re
from html import escape
from pathlib import Path
from string import Template

from markdown_it import MarkdownIt
from markdown_it.rules_core import StateCore
from markdown_it.token import Token
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.myst_role import myst_role_plugin

from decks.chapter import Chapter
from decks.source import Deck, DeckError, Slide

PAGE = Template((Path(__file__).parent / "page.html").read_text("utf-8"))
FIGURE = re.compile(r"^\{figure\}`([^`]+)`$", re.MULTILINE)


def deck_page(deck: Deck, chapter: Chapter) -> str:
    markdown, sections, clock = _markdown(chapter), [], 0
    for slide in deck.slides:
        try:
            sections.append(_section(slide, clock, chapter, markdown))
        except DeckError as fault:
            raise DeckError(
                f'On "{slide.title or chapter.title}": {fault}'
            ) from None
        clock += slide.minutes
    return PAGE.substitute(
        title=escape(f"{chapter.number}. {chapter.title}"),
        sections="\n".join(sections),
    )


def _section(
    slide: Slide, clock: int, chapter: Chapter, markdown: MarkdownIt
) -> str:
    layout, figure = "plain", ""
    if names := FIGURE.findall(slide.body):
        if len(names) > 1:
            raise DeckError("A slide has room for one figure.")
        layout, figure = _figure(*chapter.figure(names[0]))
    heading = f"<h2>{markdown.renderInline(slide.title)}</h2>"
    if not slide.title:
        layout = "opening"
        heading = (
            f'<header><a href="../{chapter.document}.html">'
            f"{escape(chapter.book_title)} · Chapter {chapter.number}</a>"
            f"<h1>{escape(chapter.title)}</h1></header>"
        )
    return (
        f'<section data-timing="{60 * slide.minutes}"><div class="sheet {layout}">'
        f'{heading}{figure}<div class="words">'
        f"{markdown.render(FIGURE.sub('', slide.body))}</div></div>"
        f'<aside class="notes"><p><b>{slide.minutes} min, from minute {clock} to '
        f"{clock + slide.minutes}.</b></p>{markdown.render(slide.notes)}</aside></section>"
    )


def _figure(svg: str, alt: str, number: str) -> tuple[str, str]:
    """The layout that suits its shape, and its markup."""
    width, height = map(
        float, re.findall(r'viewBox="0 0 (\S+) (\S+)"', svg)[0]
    )
    shape = height / width
    layout = "wide" if shape < 0.25 else "tall" if shape > 0.8 else "beside"
    data = base64.b64encode(svg.encode()).decode()
    return layout, (
        f'<figure><img alt="{escape(alt)}" src="data:image/svg+xml;base64,{data}">'
        f"<figcaption>{number}</figcaption></figure>"
    )


def _markdown(chapter: Chapter) -> MarkdownIt:
    markdown = (
        MarkdownIt("commonmark", {"typographer": True})
        .enable(["table", "smartquotes"])
        .use(myst_role_plugin)
        .use(dollarmath_plugin, double_inline=True)
    )
    markdown.core.ruler.push("arrange", _arrange)
    renderers = {
        "myst_role": lambda t: _role(t.meta["name"], t.content, chapter),
        "math_inline": lambda t: (
            rf'<span class="math">\({escape(t.content)}\)</span>'
        ),
        "math_inline_double": lambda t: _display(t.content),
        "math_block": lambda t: _display(t.content),
    }
    for kind, render in renderers.items():
        markdown.renderer.rules[kind] = lambda tokens, k, *_, f=render: f(
            tokens[k]
        )
    return markdown


def _arrange(state: StateCore) -> None:
    """Items marked + come one at a time, and a reason stands beside its formula."""
    for k, token in enumerate(state.tokens):
        if token.type == "list_item_open" and token.markup == "+":
            token.attrSet("class", "fragment")
        if token.type != "inline" or not token.children:
            continue
        *reason, last = token.children
        role = last.meta.get("name")
        if last.type == "math_inline_double" or role == "equation":
            token.children = [
                _html('<span class="step"><span class="reason">'),
                *reason,
                _html("</span>"),
                last,
                _html("</span>"),
            ]
        elif role in ("explorer", "output") and not reason:
            # These are blocks, which a paragraph may not hold.
            state.tokens[k - 1].hidden = state.tokens[k + 1].hidden = True


def _html(text: str) -> Token:
    return Token("html_inline", "", 0, content=text)


def _display(tex: str, number: str = "") -> str:
    tag = f'<span class="number">{number}</span>' if number else ""
    maths = rf'<span class="math">\(\displaystyle {escape(tex)}\)</span>'
    return f'<span class="display">{maths}{tag}</span>'


def _role(role: str, name: str, chapter: Chapter) -> str:
    match role:
        case "equation":
            return _display(*chapter.equation(name))
        case "explorer":
            return f"<div data-prevent-swipe>{chapter.explorer(name)}</div>"
        case "output":
            return f'<div class="output">{chapter.output(name)}</div>'
        case "glue:text" | "eq" | "numref" | "cite:t" | "cite:p":
            return escape(chapter.words(role, name))
    raise DeckError(
        f"{{{role}}} is not a role of the slides, or needs its own line."
    )
