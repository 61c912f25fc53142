"""Where the book teaches something, found by a label."""

import json
import re
from dataclasses import dataclass
from pathlib import Path

from docutils.nodes import make_id

BOOK = Path(__file__).parents[1]
LANDMARK = re.compile(
    r"^#+ (?P<heading>.*)|^\$\$ \((?P<equation>[\w-]+)\)|^\((?P<section>[\w-]+)\)=",
    re.M,
)


@dataclass(frozen=True)
class Passage:
    page: str  # from book/, with no suffix
    heading: str

    @property
    def address(self) -> str:
        return f"{self.page}.html#{make_id(self.heading)}"

    @property
    def place(self) -> str:
        number = self.page[:2]
        return (
            f"chapter {int(number)}" if number.isdigit() else "the appendix"
        )


def read_passages() -> dict[str, Passage]:
    """The section of each labelled equation, figure and heading."""
    found = {}
    for path in sorted(
        [*BOOK.glob("*.ipynb"), *BOOK.glob("appendices/*.ipynb")]
    ):
        page = path.relative_to(BOOK).with_suffix("").as_posix()
        here, waiting = Passage(page, ""), []
        for cell in json.loads(path.read_text(encoding="utf-8"))["cells"]:
            if figure := cell["metadata"].get("mystnb", {}).get("figure"):
                found[figure["name"]] = here
            text = "".join(cell["source"]) * (cell["cell_type"] == "markdown")
            for mark in LANDMARK.finditer(
                re.sub(r"```[\s\S]*?```", "", text)
            ):
                if mark["heading"]:
                    here = Passage(page, mark["heading"])
                    found |= dict.fromkeys(waiting, here)
                    waiting = []
                elif mark["section"]:
                    waiting.append(mark["section"])
                else:
                    found[mark["equation"]] = here
    return found
