"""What readers download, and what the repository's address turns on."""

import os
import re
import shutil
import subprocess
import sys

import nbformat
import pytest

from tools.refresh import ROOT


def sources(notebook, kind):
    return [
        cell.source
        for cell in nbformat.read(notebook, 4).cells
        if cell.cell_type == kind
    ]


@pytest.mark.parametrize(
    "chapter", sorted((ROOT / "book").glob("*.ipynb")), ids=lambda p: p.stem
)
def test_a_download_has_all_the_code_and_no_myst(built, chapter):
    download = built / "_sources/book" / chapter.name
    setup, *code = sources(download, "code")
    assert "coursekit" in setup and code == sources(chapter, "code")
    assert not re.search(
        r"\{[\w:]+\}`|:::|\$\$ \(", "\n".join(sources(download, "markdown"))
    )


def test_the_repositorys_address_turns_on_binder_and_colab(tmp_path):
    for name in ("_ext", "_static"):
        shutil.copytree(ROOT / "book" / name, tmp_path / "book" / name)
    for name in ("_config.yml", "book/references.bib", "book/11-side-by-side.ipynb"):
        shutil.copy(ROOT / name, tmp_path / name)
    (tmp_path / "book/index.md").write_text("# Front page")
    toc = (
        "format: jb-book\nroot: book/index\noptions: "
        "{numbered: 1}\nchapters: [{file: book/11-side-by-side}]"
    )
    (tmp_path / "_toc.yml").write_text(toc)
    address = "https://github.com/example/course"
    build = [
        sys.executable,
        "-c",
        "from jupyter_book.cli.main import main; main()",
        "build",
        ".",
    ]
    subprocess.run(
        build,
        cwd=tmp_path,
        env=os.environ | {"BOOK_REPOSITORY_URL": address},
        check=True,
        capture_output=True,
    )
    site, notebook = tmp_path / "_build/html", "_sources/book/11-side-by-side.ipynb"
    page = (site / "book/11-side-by-side.html").read_text(encoding="utf-8")
    assert (
        f"mybinder.org/v2/gh/example/course/gh-pages?urlpath=lab/tree/{notebook}"
        in page
    )
    assert (
        f"colab.research.google.com/github/example/course/blob/gh-pages/{notebook}"
        in page
    )
    assert f"git+{address}" in sources(site / notebook, "code")[0]
    assert f"git+{address}" in (site / "binder/requirements.txt").read_text()
