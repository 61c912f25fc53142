"""Read a deck's source: slides, their notes, and minutes that must add up."""

import re
from dataclasses import dataclass
from pathlib import Path

NOTES = re.compile(r"^Notes \((\d+) min\): *(?=\S)", re.MULTILINE)


class DeckError(Exception):
    """A deck cannot be built. The message says why."""


@dataclass(frozen=True)
class Slide:
    title: str
    body: str
    minutes: int
    notes: str


@dataclass(frozen=True)
class Deck:
    """The first slide has no title of its own, and takes the chapter's."""

    minutes: int
    slides: list[Slide]


def read_deck(path: Path) -> Deck:
    heading, _, text = path.read_text(encoding="utf-8").partition("\n")
    if not (length := re.fullmatch(r"# A lecture of (\d+) minutes", heading)):
        raise DeckError('The first line must be "# A lecture of N minutes".')
    parts = ["", *re.split(r"^## (.+)$", text, flags=re.MULTILINE)]
    slides = list(map(_slide, parts[::2], parts[1::2]))
    if (total := sum(slide.minutes for slide in slides)) != int(length[1]):
        raise DeckError(
            f"The notes add up to {total} minutes, not {length[1]}."
        )
    return Deck(total, slides)


def _slide(title: str, text: str) -> Slide:
    if len(parts := NOTES.split(text)) != 3:
        raise DeckError(
            f'"{title or "The title slide"}" must end with one "Notes (N min): ...".'
        )
    body, minutes, notes = parts
    return Slide(title, body.strip(), int(minutes), notes.strip())
