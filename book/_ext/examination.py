"""Write the mock examination into its page, from the problems' own files."""

import sys
from pathlib import Path

from sphinx.application import Sphinx

ROOT = Path(__file__).parents[2]
sys.path.append(str(ROOT))

from tools.exams.mock import mock_in_myst  # noqa: E402


def write_page(app: Sphinx, name: str, source: list[str]) -> None:
    if name != "book/examination":
        return
    for path in (ROOT / "tools/exams").rglob("*.py"):
        app.env.note_dependency(str(path))
    source[0] = source[0].replace("{{mock}}", mock_in_myst())


def setup(app: Sphinx) -> dict:
    app.connect("source-read", write_page)
    return {"parallel_read_safe": True}
