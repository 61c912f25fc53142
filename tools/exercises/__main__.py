"""Make exercise material from the master notebooks: python -m tools.exercises --help"""

import argparse
import importlib.util
from pathlib import Path

from coursekit import DataError
from coursekit.classroom.exercises.sheet import CHAPTERS
from tools.exercises import grading
from tools.exercises.handouts import write_handout
from tools.exercises.masters import ROOT, read_master
from tools.exercises.notebooks import for_students
from tools.exercises.pages import book_page


def generated(chapter: int) -> dict[Path, str]:
    """The files that the repository keeps for a chapter, and what they should hold."""
    master = read_master(chapter)
    return {
        ROOT / f"exercises/{master.stem}.ipynb": for_students(master),
        ROOT / f"book/exercises/{master.stem}.md": book_page(master),
    }


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.exercises")
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser(
        "build", help="regenerate the student notebooks and the book's pages"
    )
    for name, purpose in {
        "handout": "write a printable sheet and a notebook, with no solutions, and their key",
        "release": "make an nbgrader assignment",
        "mark": "run the submissions, and write a CSV file of marks",
    }.items():
        command = commands.add_parser(name, help=purpose, description=purpose)
        command.add_argument("chapter", type=int, choices=CHAPTERS)
        command.add_argument("folder", type=Path)
        if name != "mark":
            command.add_argument(
                "--seed", type=int, default=0, help="0 gives the book's numbers"
            )
    given = parser.parse_args()
    if given.command in ("release", "mark") and not importlib.util.find_spec(
        "nbgrader"
    ):
        parser.error('this needs nbgrader: pip install ".[grading]"')
    try:
        if given.command == "build":
            for chapter in CHAPTERS:
                for path, text in generated(chapter).items():
                    path.write_text(text, encoding="utf-8", newline="\n")
        elif given.command == "handout":
            print(
                *write_handout(read_master(given.chapter, given.seed), given.folder),
                sep="\n",
            )
        elif given.command == "release":
            print(grading.release(read_master(given.chapter, given.seed), given.folder))
        else:
            print(grading.mark(given.chapter, given.folder))
    except DataError as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
