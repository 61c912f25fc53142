"""How figures are stored, and what they look like on a dark page."""

import base64
import io
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from PIL import Image

from coursekit import classroom as room
from coursekit.classroom.dark import dark_colour, dark_svg
from coursekit.classroom.pictures import svg_of


def contrast(*colours):
    """The ratio that WCAG defines. It asks for 3 of a line, and 4.5 of text."""
    rgb = np.array([to_rgb(colour) for colour in colours])
    linear = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    darker, lighter = sorted(linear @ [0.2126, 0.7152, 0.0722] + 0.05)
    return lighter / darker


def drawing(nudge=0.0):
    figure = Figure(figsize=(6.4, 4), layout="constrained")
    ax = figure.subplots()
    ax.plot([0, 1, 2], [0, 0.3 + nudge, 1], "o-", color=room.COLOURS["marriage"])
    return figure


def test_a_figure_is_stored_the_same_whatever_its_last_digits():
    assert svg_of(drawing()) == svg_of(drawing(1e-12)) != svg_of(drawing(0.01))


def test_what_sticks_out_widens_the_picture():
    figure = drawing()
    assert ElementTree.fromstring(svg_of(figure)).get("width") == "460.8pt"
    figure.suptitle("a title that is far too long " * 6)
    assert float(ElementTree.fromstring(svg_of(figure)).get("width")[:-2]) > 600


@pytest.mark.parametrize("event", [*room.COLOURS, "black"])
def test_every_line_stands_out_from_the_dark_page(event):
    for style in room.line_styles(event, 4):
        assert contrast(dark_colour(style["color"]), dark_colour("white")) > 3


def test_the_dark_drawing_turns_its_paper_ink_and_pixels():
    figure = drawing()
    figure.axes[0].imshow([[0, 1]], cmap="Greys", interpolation="nearest")
    dark = dark_svg(svg_of(figure))
    assert not re.search("#ffffff|#000000|#0072b2", dark)
    assert contrast(ElementTree.fromstring(dark).get("fill"), "#121212") > 12
    png = base64.b64decode(re.search('base64,([^"]+)', dark)[1])
    row = np.array(Image.open(io.BytesIO(png)))[5, :, 0]
    assert row[5] < 30 and row[-5] > 220
