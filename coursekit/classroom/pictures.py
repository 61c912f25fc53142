"""How a notebook stores a figure: small, sharp, and the same from run to run."""

import io
import re

import matplotlib as mpl
import matplotlib.pyplot as plt
from IPython.core.getipython import get_ipython
from matplotlib.figure import Figure

_MOST_SVG_BYTES = 1_000_000


def show_figures_as_svg() -> None:
    """In a notebook, show each figure as SVG as well as PNG.

    The PNG stays because JupyterLab hides SVG in a notebook that it has not yet run.
    """
    display = getattr(get_ipython(), "display_formatter", None)
    if display is None or "inline" not in mpl.get_backend():
        return
    # The backend sets its own formats when it starts, so it must start first.
    plt.switch_backend(mpl.get_backend())
    display.formatters["image/svg+xml"].for_type(Figure, _svg_if_light)


def svg_of(figure: Figure) -> str:
    """The figure as compact SVG, with no date and no random names."""
    text = io.StringIO()
    unsigned = dict.fromkeys(["Creator", "Date", "Format", "Type"])
    with mpl.rc_context({"svg.hashsalt": "coursekit", "svg.fonttype": "path"}):
        figure.savefig(
            text,
            format="svg",
            metadata=unsigned,
            dpi=200,  # for whatever is rasterised
            # Whatever sticks out widens the picture, and is never cut off.
            bbox_inches=figure.bbox_inches.union(
                [figure.bbox_inches, _drawn_area(figure)]
            ),
        )
    svg = text.getvalue()
    svg = re.sub(r"<!--.*?-->", "", svg[svg.index("<svg") :], flags=re.DOTALL)
    svg = re.sub(r' (d|x|y)="[^"]*"', _rounded, svg)
    svg = re.sub(r"translate\([^)]*\)", _rounded, svg)
    svg = re.sub(r'<g id="\w+_\d+"', "<g", svg)
    # Matplotlib names a clip or a marker by a hash of all its digits.
    for number, name in enumerate(re.findall(r'id="(\w+?[0-9a-f]{10})"', svg)):
        svg = svg.replace(name, f"shape-{number}")
    return re.sub(r">\s+<", "><", svg).strip()


def _drawn_area(figure: Figure) -> mpl.transforms.BboxBase:
    figure.draw_without_rendering()
    return figure.get_tightbbox()


def _rounded(numbers: re.Match[str]) -> str:
    """To a hundredth of a point, on one line."""
    short = re.sub(
        r"-?\d+\.\d{3,}", lambda m: f"{round(float(m[0]), 2) + 0.0:g}", numbers[0]
    )
    return re.sub(r"\s*([MLQCz])\s+", r"\1", short)


def _svg_if_light(figure: Figure) -> str | None:
    """A drawing of very many points would stall the browser, so it stays a PNG."""
    if not figure.axes:
        return None
    svg = svg_of(figure)
    return svg if len(svg) <= _MOST_SVG_BYTES else None
