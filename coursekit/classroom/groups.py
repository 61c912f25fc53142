"""Curves by group, with the numbers at risk beneath."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, Locator, MaxNLocator
from matplotlib.transforms import ScaledTranslation

from coursekit.classroom.labels import as_typed, name_entries
from coursekit.classroom.plots import plot_curve
from coursekit.classroom.style import COLOURS, DASHES, colour_of
from coursekit.errors import DataError, listed
from coursekit.estimation.curves import Curve, kaplan_meier
from coursekit.histories.spells import Spells

# The most different colours come first.
_ORDER = ("marriage", "separation", "cohabitation", "visit", "neutral", "birth")
_MOST_GROUPS = 12  # after which a pair of colour and dashes would repeat


def plot_curves(
    data: Spells | Mapping[Any, Curve],
    by: Hashable | None = None,
    *,
    estimator: Callable[[Spells], Curve] = kaplan_meier,
    names: Mapping[Any, str] | None = None,
    colours: Sequence[str] | None = None,
    band: bool = True,
    at_risk: bool = True,
    ax: Axes | None = None,
) -> Axes:
    """Draw a curve for each group, with a legend and the numbers at risk beneath.

    The numbers stand under the ticks, and follow them if you set others. At time 0 they
    count those who are at risk from the start. With weights they are sums of weights.

    Parameters
    ----------
    data
        Spells, or a curve for each name.
    by
        The column of the spells that holds the groups, twelve at most.
    estimator
        Makes one group's curve, such as :func:`~coursekit.nelson_aalen` or
        ``lambda part: ck.aalen_johansen(part).curve("marriage")``.
    names
        Text for any group. It is shown as typed.
    colours
        An event's name or a colour for each group. The dashes differ in any case.
    band, at_risk
        Whether to show the confidence bands, and the numbers at risk.

    Examples
    --------
    >>> import coursekit as ck
    >>> from coursekit.papers import lillard_panis
    >>> couples = lillard_panis.marriages()
    >>> spells = ck.Spells(couples, exit="years", event="div", censored="No")
    >>> ax = plot_curves(spells, by="mixed", ax=plt.figure().subplots())
    >>> [entry.get_text() for entry in ax.get_legend().get_texts()]
    ['No', 'Yes']
    >>> plt.close()
    """
    curves = _curves_of(data, by, estimator)
    if unknown := [name for name in names or {} if name not in curves]:
        raise DataError(
            f"names has {listed(unknown)}, but the groups are {listed(curves)}."
        )
    if colours is None:
        colours = [COLOURS[_ORDER[k % len(_ORDER)]] for k in range(len(curves))]
    if isinstance(colours, str) or len(colours) != len(curves):
        raise DataError(f"Give a list of {len(curves)} colours, one for each group.")
    styles: list[dict[str, Any]] = [
        {"color": colour_of(colour), "linestyle": (0, DASHES[k % len(DASHES)])}
        for k, colour in enumerate(colours)
    ]
    ax, lines = ax or plt.gca(), []
    shown = [(names or {}).get(group, group) for group in curves]
    for curve, style, name in zip(curves.values(), styles, shown, strict=True):
        plot_curve(curve, band=band, ax=ax, **style)
        ax.lines[-1].set_label(as_typed(name))
        lines.append(ax.lines[-1])
    name_entries(ax.legend(handles=lines), shown)
    quantity = next(iter(curves.values())).quantity
    ax.set_xlim(left=0)
    ax.set_ylim(0, 1.02 if quantity == "survival" else None)
    ax.set_xlabel(ax.get_xlabel() or "Duration")
    ax.set_ylabel(ax.get_ylabel() or quantity.replace("_", " ").capitalize())
    if at_risk:
        _add_numbers_at_risk(ax, list(curves.values()), styles)
    return ax


def _curves_of(
    data: Spells | Mapping[Any, Curve],
    by: Hashable | None,
    estimator: Callable[[Spells], Curve],
) -> dict[Any, Curve]:
    groups: Mapping[Any, Any]
    if isinstance(data, Spells):
        groups = {"all": data} if by is None else data.groups(by)
    elif isinstance(data, Mapping) and by is None:
        groups = data
    else:
        raise DataError("Give Spells and by=, or only a dictionary of curves.")
    if not 1 <= len(groups) <= _MOST_GROUPS:
        raise DataError(
            f"There are {len(groups):,} groups, and a plot can tell 1 to "
            f"{_MOST_GROUPS} apart. Combine values first, such as with pandas.cut."
        )
    curves = {
        name: estimator(group) if isinstance(group, Spells) else group
        for name, group in groups.items()
    }
    for curve in curves.values():
        if not isinstance(curve, Curve):
            raise DataError(
                f"Each group needs a Curve, not {type(curve).__name__}. "
                "An Incidence gives one with .curve(cause)."
            )
    if len(kinds := {curve.quantity for curve in curves.values()}) > 1:
        raise DataError(f"One axis cannot show all of {listed(sorted(kinds))}.")
    return curves


class _SameTicks(Locator):
    def __init__(self, ax: Axes) -> None:
        self._ax = ax

    def __call__(self) -> list[float]:
        return list(self._ax.get_xticks())


def _add_numbers_at_risk(
    ax: Axes, curves: list[Curve], styles: list[dict[str, Any]]
) -> None:
    """A bare axis for each row, so that layout and later ticks take care of themselves."""
    size = plt.rcParams["font.size"]
    if type(ax.xaxis.get_major_locator()).__name__ == "AutoLocator":
        ax.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    start = ScaledTranslation(0, 0, ax.transAxes)  # type: ignore[arg-type]
    inches = ax.figure.dpi_scale_trans + start
    left = -3.9 * size
    ax.annotate(
        "Number at risk",
        (0, 0),
        (left, -4.4 * size),
        xycoords="axes fraction",
        textcoords="offset points",
    )
    for k, (curve, style) in enumerate(zip(curves, styles, strict=True)):
        depth = (4.9 + 1.3 * k) * size
        row = ax.secondary_xaxis("bottom")
        row.spines["bottom"].set(visible=False, position=("outward", depth))
        row.tick_params(length=0, pad=0)
        row.xaxis.set_major_locator(_SameTicks(ax))
        row.xaxis.set_major_formatter(_counter(curve))
        ends = np.array([left, left + 1.8 * size]) / 72
        height = -(depth + 0.45 * size) / 72
        row.add_artist(
            Line2D(ends, [height] * 2, transform=inches, clip_on=False, **style)
        )


def _counter(curve: Curve) -> FuncFormatter:
    def count(time: float, _: int) -> str:
        if time < 0:
            return ""
        # Nobody is at risk at exactly 0, since a spell leaves out its start.
        number = curve.at(max(time, np.finfo(float).tiny))["at_risk"].iloc[0]
        return f"{number:.2g}" if 0 < number < 10 else f"{number:,.0f}"

    return FuncFormatter(count)
