"""A figure with sliders: live in JupyterLab, and precomputed on a static page."""

import io
import itertools
import json
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

import ipywidgets
import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from coursekit.classroom.labels import name_entries
from coursekit.classroom.style import DASHES, colour_of
from coursekit.errors import DataError
from coursekit.limits import refuse_beyond

LIVE_WIDGET = "application/vnd.jupyter.widget-view+json"
_HEIGHT_STEPS = 1000  # a curve is stored in thousandths of the axis
_MOST_POSITIONS = 2000
_MOST_BYTES = 200_000


@dataclass(frozen=True)
class Slider:
    """A control's ``label``, its ``values``, and the value at the ``start``."""

    label: str
    values: Sequence[Any]
    start: Any

    def __post_init__(self) -> None:
        object.__setattr__(self, "values", tuple(self.values))
        if self.start not in self.values:
            raise DataError(
                f"The slider {self.label!r} starts at {self.start!r}, not one of its values."
            )

    @property
    def texts(self) -> list[str]:
        """The values as they are shown."""
        return [f"{v:g}" if isinstance(v, float) else str(v) for v in self.values]


class Explorer:
    """Curves that answer to sliders. End a notebook cell with it to show it.

    Parameters
    ----------
    view
        Takes a keyword for each slider. Returns a DataFrame with a column for each
        curve, always with the same index and columns, and a sentence to read out.
    sliders
        A :class:`Slider` for each keyword.
    title, x_label, y_label
        What is shown, and the axes with their units.
    colours
        An event's name or a colour for each curve.

    Notes
    -----
    Names, labels and sentences are shown as typed, and never read as TeX or HTML.

    Examples
    --------
    >>> def view(rate):
    ...     years = np.linspace(0, 20, 41)
    ...     curves = pd.DataFrame({"married": np.exp(-rate * years)}, index=years)
    ...     return curves, f"Half have divorced after {np.log(2) / rate:.0f} years."
    >>> explorer = Explorer(
    ...     view,
    ...     {"rate": Slider("Divorce rate", [0.02, 0.05, 0.1], start=0.05)},
    ...     title="A constant rate",
    ...     x_label="Years",
    ...     y_label="Share still married",
    ...     colours=["marriage"],
    ... )
    >>> "after 14 years" in explorer.html()
    True
    """

    def __init__(
        self,
        view: Callable[..., tuple[pd.DataFrame, str]],
        sliders: Mapping[str, Slider],
        *,
        title: str,
        x_label: str,
        y_label: str,
        colours: Sequence[str],
    ) -> None:
        self._sliders, self._colours = dict(sliders), [colour_of(c) for c in colours]
        self._labels = {"title": title, "x": x_label, "y": y_label}
        values = [slider.values for slider in sliders.values()]
        refuse_beyond(
            math.prod(map(len, values)),
            _MOST_POSITIONS,
            "positions",
            "Use fewer values.",
        )
        self._views = {
            position: view(**dict(zip(sliders, position, strict=True)))
            for position in itertools.product(*values)
        }
        first, *others = tables = [table for table, _ in self._views.values()]
        if not all(
            t.index.equals(first.index) and t.columns.equals(first.columns)
            for t in others
        ):
            raise DataError("Every position must give the same index and columns.")
        heights = np.array(tables, dtype=float)
        if len(colours) != first.shape[1] or not np.isfinite(heights).all():
            raise DataError("Give one colour for each curve, and only finite values.")
        top = float(f"{heights.max():.6g}")
        self._y_ticks = MaxNLocator(5, steps=[1, 2, 2.5, 5, 10]).tick_values(
            min(heights.min().round(9), 0), top
        )

    def widget(self) -> ipywidgets.Widget:
        """The live version, for ipywidgets 7.7 or 8."""
        wide = {"width": "100%", "max_width": "570px"}
        # The order puts the readout between the sliders and the picture.
        picture = ipywidgets.Image(format="png", layout={**wide, "order": "1"})
        readout = ipywidgets.HTML(layout={**wide, "min_height": "4.4em"})
        controls = [
            ipywidgets.SelectionSlider(
                options=list(zip(slider.texts, slider.values, strict=True)),
                value=slider.start,
                style={"description_width": "initial"},
                layout=wide,
            )
            for slider in self._sliders.values()
        ]

        def update(_: Any = None) -> None:
            table, sentence = self._views[tuple(control.value for control in controls)]
            picture.value, readout.value = self._picture(table), escape(sentence)

        for control in controls:
            control.observe(update, "value")
        update()
        title = ipywidgets.HTML(f"<b>{escape(self._labels['title'])}</b>")
        rows = map(_labelled, controls, self._sliders.values())
        return ipywidgets.VBox([title, *rows, picture, readout])

    def html(self) -> str:
        """The static version: markup and data, which the book's script draws."""
        low, high = self._y_ticks[0], self._y_ticks[-1]
        curves: dict[tuple[int, ...], int] = {}
        views = []
        for table, sentence in self._views.values():
            # The small offset keeps exact halves from rounding differently elsewhere.
            steps = np.floor(
                (table.to_numpy().T - low) / (high - low) * _HEIGHT_STEPS + 0.50037
            )
            keys = [tuple(row) for row in steps.astype(int).tolist()]
            views.append(
                [sentence, *(curves.setdefault(key, len(curves)) for key in keys)]
            )
        x = table.index.to_numpy(dtype=float)
        x_ticks = MaxNLocator(6, steps=[1, 2, 5, 10]).tick_values(x.min(), x.max())
        data = {
            "labels": self._labels,
            "sliders": [
                {
                    "label": s.label,
                    "values": s.texts,
                    "start": list(s.values).index(s.start),
                }
                for s in self._sliders.values()
            ],
            "series": [
                {"name": str(name), "colour": colour, "dash": DASHES[k % len(DASHES)]}
                for k, (name, colour) in enumerate(
                    zip(table.columns, self._colours, strict=True)
                )
            ],
            "x": _short(x),
            "xTicks": _short(x_ticks[(x_ticks >= x.min()) & (x_ticks <= x.max())]),
            "yTicks": _short(self._y_ticks),
            "heightSteps": _HEIGHT_STEPS,
            "curves": list(curves),
            "views": views,
        }
        payload = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
        html = (
            '<div class="explorer tex2jax_ignore mathjax_ignore">'
            f'<script type="application/json">{payload}</script>'
            f"<p>{escape(self._labels['title'])}: run this cell to get its sliders.</p></div>"
        )
        refuse_beyond(len(html), _MOST_BYTES, "bytes", "Use fewer positions or points.")
        return html

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        # Written out, because a widget of version 7 has no bundle of its own.
        view = {"version_major": 2, "version_minor": 0}
        return {
            LIVE_WIDGET: view | {"model_id": self.widget().model_id},
            "text/html": self.html(),
            "text/plain": f"Explorer: {self._labels['title']}",
        }

    def _picture(self, table: pd.DataFrame) -> bytes:
        figure = Figure(figsize=(6.4, 4.3), layout="constrained")
        ax = figure.subplots()
        for k, colour in enumerate(self._colours):
            dashes = (0, DASHES[k % len(DASHES)])
            ax.plot(table.iloc[:, k], color=colour, linestyle=dashes, label=str(k))
        ax.set_xlabel(self._labels["x"], parse_math=False)
        ax.set_ylabel(self._labels["y"], parse_math=False)
        ax.set_ylim(self._y_ticks[0], self._y_ticks[-1])
        short = max(len(str(name)) for name in table.columns) <= 22
        legend = figure.legend(loc="outside upper center", ncols=2 if short else 1)
        name_entries(legend, table.columns)
        picture = io.BytesIO()
        figure.savefig(picture, format="png", dpi=150)
        return picture.getvalue()


def _labelled(control: ipywidgets.Widget, slider: Slider) -> ipywidgets.Widget:
    """A control's own description is read as TeX, and in version 7 as HTML too."""
    if set(slider.label) & set("$\\<&"):
        return ipywidgets.VBox([ipywidgets.HTML(escape(slider.label)), control])
    control.description = slider.label
    return control


def _short(numbers: Any) -> list[float]:
    return [float(f"{number:.6g}") for number in numbers]
