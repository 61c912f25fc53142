"""Give each figure and explorer its colours for the dark theme."""

from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx

from coursekit.classroom.dark import dark_explorers, dark_png, dark_svg


def add_dark_twins(app: Sphinx, doctree: nodes.document) -> None:
    for image in list(doctree.findall(nodes.image)):
        light = Path(app.env.relfn2path(image["uri"], app.env.docname)[1])
        if "jupyter_execute" not in light.parts:
            continue
        dark = light.with_stem(f"{light.stem}-dark")
        if light.suffix == ".svg":
            dark.write_text(dark_svg(light.read_text("utf-8")), "utf-8")
        else:
            dark.write_bytes(dark_png(light.read_bytes()))
        image.attributes.pop(
            "width", None
        )  # the style sheet gives all one width
        twin = image.deepcopy()
        twin["uri"] = image["uri"].removesuffix(light.name) + dark.name
        image["classes"] += ["plot", "on-light"]
        twin["classes"] += ["plot", "on-dark"]
        image.parent.insert(image.parent.index(image) + 1, twin)


def add_dark_curves(app: Sphinx, doctree: nodes.document) -> None:
    for raw in list(doctree.findall(nodes.raw)):
        if 'class="explorer' in raw.astext():
            raw[:] = [nodes.Text(dark_explorers(raw.astext()))]


def setup(app: Sphinx) -> dict:
    # Before Sphinx collects the images to copy.
    app.connect("doctree-read", add_dark_twins, priority=100)
    app.connect("doctree-read", add_dark_curves)
    return {"parallel_read_safe": True}
