"""A book of one chapter, built with the real configuration and chosen extensions."""

import os
import shutil
import subprocess
import sys

import yaml

from tools.refresh import ROOT

JUPYTER_BOOK = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()"]


def lay_out(folder, chapter, extensions, front_page="# Front page"):
    for name in ("_ext", "_static"):
        shutil.copytree(ROOT / "book" / name, folder / "book" / name)
    shutil.copy(ROOT / "book/references.bib", folder / "book")
    config = yaml.safe_load((ROOT / "_config.yml").read_text(encoding="utf-8"))
    local = config["sphinx"]["local_extensions"]
    config["sphinx"]["local_extensions"] = {name: local[name] for name in extensions}
    (folder / "_config.yml").write_text(yaml.safe_dump(config))
    (folder / "book/index.md").write_text(front_page)
    (folder / "_toc.yml").write_text(
        "format: jb-book\nroot: book/index\noptions: {numbered: 1}\n"
        f"chapters: [{{file: book/{chapter}}}]"
    )


def build(folder, *options, **environment):
    return subprocess.run(
        [*JUPYTER_BOOK, "build", ".", *options],
        cwd=folder,
        env=os.environ | environment,
        capture_output=True,
        text=True,
    )
