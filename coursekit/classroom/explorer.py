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

from coursekit.classroom.style import DASHES, colour_of
from coursekit.errors import DataError
from coursekit.limits import refuse_beyond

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
        """The live version, as ipywidgets."""
        picture = ipywidgets.Image(
            format="png", layout={"max_width": "640px", "width": "100%"}
        )
        readout = ipywidgets.HTML()
        controls = [
            ipywidgets.SelectionSlider(
                options=list(zip(slider.texts, slider.values, strict=True)),
                value=slider.start,
                description=slider.label,
                style={"description_width": "initial"},
                layout={"width": "100%", "max_width": "640px"},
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
        return ipywidgets.VBox([title, *controls, picture, readout])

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

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        plain = f"Explorer: {self._labels['title']}"
        return {
            **self.widget()._repr_mimebundle_(**options),
            "text/html": self.html(),
            "text/plain": plain,
        }

    def _picture(self, table: pd.DataFrame) -> bytes:
        figure = Figure(figsize=(6.4, 4.2), layout="constrained")
        ax = figure.subplots()
        for k, (name, colour) in enumerate(
            zip(table.columns, self._colours, strict=True)
        ):
            ax.plot(
                table[name],
                color=colour,
                linestyle=(0, DASHES[k % len(DASHES)]),
                label=str(name),
            )
        ax.set(
            xlabel=self._labels["x"],
            ylabel=self._labels["y"],
            ylim=(self._y_ticks[0], self._y_ticks[-1]),
        )
        figure.legend(loc="outside upper center", ncols=2)
        picture = io.BytesIO()
        figure.savefig(picture, format="png", dpi=110)
        return picture.getvalue()


def _short(numbers: Any) -> list[float]:
    return [float(f"{number:.6g}") for number in numbers]
