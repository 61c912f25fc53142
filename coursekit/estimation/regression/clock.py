"""Columns that only say which interval of duration a spell is in.

A term such as ``educ:interval`` lets an effect differ by interval. Nobody stays in one
interval, so a prediction has to walk through them all.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from coursekit.arrays import Floats, Integers, Mask

INTERVAL = "interval"
BY_INTERVAL = (
    "For an effect that changes with duration, write 'x * interval' with "
    "baseline=Piecewise(breaks). With another baseline, fit spells.split(breaks) instead."
)
_NUMBER = r"(\d+\.?\d*(?:e[+-]\d+)?|inf)"
_LABEL = re.compile(rf"\({_NUMBER}, {_NUMBER}\]")
_PRINTED = 6e-6  # a label keeps six digits of its ends

Spans = dict[str, tuple[float, float]]  # each label's left and right end


@dataclass(frozen=True)
class Clock:
    """Intervals that cover all durations. With no such columns there is just one."""

    breaks: Floats
    labels: pd.DataFrame  # a row an interval, a column a name; missing where nobody was

    @classmethod
    def of(cls, columns: Mapping[str, Spans], origin: float) -> "Clock":
        """The intervals from ``origin`` on, within which no column changes."""
        ends = [
            end for spans in columns.values() for span in spans.values() for end in span
        ]
        breaks = np.unique(np.maximum([origin, *ends, np.inf], origin))
        labels = {
            name: [
                next((label for label, (a, b) in spans.items() if a <= left < b), None)
                for left in breaks[:-1]
            ]
            for name, spans in columns.items()
        }
        return cls(breaks, pd.DataFrame(labels, index=range(len(breaks) - 1)))

    @property
    def seen(self) -> Mask:
        """Which intervals had anyone at risk."""
        return self.labels.notna().to_numpy(dtype=bool).all(axis=1)

    def set(self, frame: pd.DataFrame, intervals: Integers) -> pd.DataFrame:
        """The rows, each as it would be in its interval."""
        if self.labels.columns.empty:
            return frame
        return frame.assign(
            **{str(n): v.to_numpy()[intervals] for n, v in self.labels.items()}
        )


def cut(
    entry: Floats, exit: Floats, breaks: Floats
) -> tuple[Integers, Integers, Floats, Floats]:
    """The pieces of spells between the breaks: spell, interval, entry and exit."""
    left, right = breaks[:-1], breaks[1:]
    spell, interval = np.nonzero((entry[:, None] < right) & (exit[:, None] > left))
    return (
        spell,
        interval,
        np.maximum(entry[spell], left[interval]),
        np.minimum(exit[spell], right[interval]),
    )


def interval_spans(
    values: pd.Series, entry: Floats, exit: Floats, breaks: Sequence[float]
) -> Spans | None:
    """The ends of each label, if the column names the interval that each spell lies in."""
    if not _LABEL.fullmatch(str(values.iloc[0])):
        return None
    codes, labels = pd.factorize(values)
    matches = [match for label in labels if (match := _LABEL.fullmatch(str(label)))]
    if len(matches) < len(labels) or codes.min() < 0:
        return None
    first = pd.Series(entry).groupby(codes).min().to_numpy()
    last = pd.Series(exit).groupby(codes).max().to_numpy()
    exact = np.concatenate([breaks, first, last])
    exact = exact[np.isfinite(exact)]

    def unrounded(printed: str) -> float:
        nearest = exact[np.abs(exact - float(printed)).argmin()]
        return float(
            nearest if abs(nearest - float(printed)) <= _PRINTED * nearest else printed
        )

    spans = [(unrounded(match[1]), unrounded(match[2])) for match in matches]
    left, right = np.transpose(spans)
    inside = (left * (1 - _PRINTED) <= first) & (last <= right * (1 + _PRINTED))
    apart = np.sort(left)[1:] >= np.sort(right)[:-1]
    return (
        dict(zip(labels, spans, strict=True)) if inside.all() and apart.all() else None
    )


def steps_with(spans: Spans, breaks: Sequence[float]) -> bool:
    """Whether a baseline with these breaks can step wherever the column changes."""
    changes = np.sort([left for left, _ in spans.values()])[1:]
    return bool(
        np.isclose(changes[:, None], breaks, rtol=_PRINTED, atol=0).any(axis=1).all()
    )
