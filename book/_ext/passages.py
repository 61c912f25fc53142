"""Where the book teaches something, found by a label or a heading."""

import json
import re
from dataclasses import dataclass
from pathlib import Path

from docutils.nodes import make_id

BOOK = Path(__file__).parents[1]
LANDMARK = re.compile(
    r"^#+ (?P<heading>.*)|^\$\$ \((?P<label>[\w-]+)\)|^\((?P<target>[\w-]+)\)=",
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


@dataclass
class Passages:
    equations: dict[str, Passage]
    targets: dict[str, Passage]  # labelled sections and figures
    headings: list[Passage]

    def find(self, passage: str, chapter: int) -> Passage:
        own = {
            p.heading: p
            for p in self.headings
            if p.place == f"chapter {chapter}"
        }
        known = own | self.targets | self.equations
        if passage not in known:
            raise LookupError(
                f"No label, and no heading of chapter {chapter}, is {passage!r}."
            )
        return known[passage]


def read_passages() -> Passages:
    found, waiting = Passages({}, {}, []), []
    for path in sorted(
        [*BOOK.glob("*.ipynb"), *BOOK.glob("appendices/*.ipynb")]
    ):
        page = path.relative_to(BOOK).with_suffix("").as_posix()
        for cell in json.loads(path.read_text(encoding="utf-8"))["cells"]:
            if figure := cell["metadata"].get("mystnb", {}).get("figure"):
                found.targets[figure["name"]] = found.headings[-1]
            text = "".join(cell["source"]) * (cell["cell_type"] == "markdown")
            for mark in LANDMARK.finditer(
                re.sub(r"```[\s\S]*?```", "", text)
            ):
                if mark["heading"]:
                    found.headings.append(Passage(page, mark["heading"]))
                    if waiting:
                        found.targets[waiting.pop()] = found.headings[-1]
                elif mark["target"]:
                    waiting = [mark["target"]]
                else:
                    found.equations[mark["label"]] = found.headings[-1]
    return found
