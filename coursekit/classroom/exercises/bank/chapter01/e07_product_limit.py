from functools import partial

import numpy as np

from coursekit.arrays import Floats
from coursekit.classroom.exercises.kinds import Function


def _survival(
    times: Floats, events: Floats, t: float, *, censored_first: bool = False
) -> float:
    survival = 1.0
    for time in np.unique(times[(events == 1) & (times <= t)]):
        ending = ((times == time) & (events == 1)).sum()
        survival *= 1 - ending / (
            (times > time).sum() + ending if censored_first else (times >= time).sum()
        )
    return survival


def product_limit(times: Floats, events: Floats, t: float) -> float:
    """Survival at t, from arrays of exit times and of 0/1 events."""
    survival = 1.0
    for time in np.unique(times[(events == 1) & (times <= t)]):
        survival *= 1 - events[times == time].sum() / (times >= time).sum()
    return survival


EXERCISE = Function(
    title="Kaplan–Meier from scratch",
    level="hard",
    question="""
        Write the Kaplan–Meier estimator without `coursekit`. The arrays may be
        unsorted, and may have ties.
    """,
    right=_survival,
    inputs=[
        ([2, 3, 5, 5, 8], [1, 0, 1, 1, 0], 5),
        ([4, 1, 4, 6, 2], [0, 1, 1, 1, 0], 4.5),
        ([3, 7], [1, 1], 1),
    ],
    mistakes={
        "Someone censored at an event time was still at risk at that time.": partial(
            _survival, censored_first=True
        ),
        "You have counted the censored spells as events.": lambda times, events, t: (
            times > t
        ).mean(),
        "An event at exactly t has happened by t.": lambda times, events, t: _survival(
            times, events, t - 1e-9
        ),
    },
    hints=[
        "Loop over the distinct times of events up to and including `t`.",
        "At each, those at risk are the spells with a time *at least* as long, censored or not.",
    ],
    solution="""
        There is one factor for each distinct event time, so tied events share a risk
        set. The comparison `>=` matters: a couple censored at a time was seen to
        survive it, and so belongs in that time's denominator.
    """,
    worked=product_limit,
    passage="kaplan-meier",
)
