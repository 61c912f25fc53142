"""The colours that the book's figures take on a dark page."""

import base64
import io
import re

import numpy as np
from matplotlib.colors import to_hex, to_rgb
from PIL import Image

from coursekit.arrays import Floats
from coursekit.classroom.style import ALWAYS_BLACK, COLOURS

_PAPER, _INK = 0x12 / 255, 0xE8 / 255
# Flipping would bring red and orange together, and would dim the pink.
_CHOSEN = {
    COLOURS["marriage"]: "#56b4e9",
    COLOURS["cohabitation"]: "#1fbf8f",
    COLOURS["birth"]: "#f0b429",
    COLOURS["separation"]: "#f2703a",
    COLOURS["visit"]: "#dd8fbb",
    ALWAYS_BLACK: ALWAYS_BLACK,
}


def dark_colour(colour: str) -> str:
    """The same hue, as far from a dark page as the colour was from a white one."""
    red, green, blue = _flipped(np.array(to_rgb(colour)))
    return _CHOSEN.get(to_hex(colour)) or to_hex((red, green, blue))


def dark_svg(svg: str) -> str:
    """One of Matplotlib's drawings, with every colour in its dark version."""
    svg = re.sub(
        r'((?:fill|stroke|stop-color)(?:: ?|="))(#[0-9a-f]{6})',
        lambda m: m[1] + dark_colour(m[2]),
        svg,
    )
    svg = re.sub(
        r'(?<=data:image/png;base64,)[^"]+',
        lambda m: base64.b64encode(dark_png(base64.b64decode(m[0]))).decode(),
        svg,
    )
    # Matplotlib leaves black unsaid.
    return svg.replace("<svg ", f'<svg fill="{dark_colour("black")}" ', 1)


def dark_explorers(html: str) -> str:
    """Add a dark colour to each curve of the explorers in a page."""
    return re.sub(
        r'"colour":"(#[0-9a-f]{6})",(?="dash")',
        lambda m: f'{m[0]}"dark":"{dark_colour(m[1])}",',
        html,
    )


def dark_png(png: bytes) -> bytes:
    """A picture with every pixel in its dark version."""
    pixels = np.array(Image.open(io.BytesIO(png)).convert("RGBA"))
    light = pixels[..., :3] / 255
    dark = _flipped(light)
    for colour, chosen in _CHOSEN.items():
        # Partly transparent pixels hold their colour only roughly.
        dark[np.abs(light - to_rgb(colour)).max(axis=-1) < 0.03] = to_rgb(chosen)
    pixels[..., :3] = np.rint(255 * dark)
    result = io.BytesIO()
    Image.fromarray(pixels).save(result, format="png")
    return result.getvalue()


def _flipped(rgb: Floats) -> Floats:
    """Turn lightness upside down, and keep hue and chroma."""
    shift = 1 - rgb.max(axis=-1, keepdims=True) - rgb.min(axis=-1, keepdims=True)
    return _PAPER + (_INK - _PAPER) * (rgb + shift)
