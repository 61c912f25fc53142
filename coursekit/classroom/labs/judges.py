"""What waypoints are made of: the exercises' judges, without a question to print.

A waypoint takes the student's answer, and any choices as keywords, and returns a
``Reply``. ``mistakes`` has the answer that each wrong turn leads to, under its reply.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from coursekit.classroom.exercises.formulas.language import say
from coursekit.classroom.exercises.judging.numbers import judge_number
from coursekit.classroom.exercises.judging.task import Reply
from coursekit.classroom.exercises.kinds import Function, Table
from coursekit.classroom.exercises.kinds.base import PERCENTAGE

__all__ = ["Reply", "Waypoint", "function", "not_yet", "number", "passed", "table"]

Waypoint = Callable[..., Reply]
_UNASKED: dict[str, Any] = {
    "level": "medium",
    "hints": (),
    **dict.fromkeys(["title", "question", "solution", "passage"], ""),
}


def passed(remark: str = "") -> Reply:
    return Reply("right", f"{say('right')} {remark}".strip())


def not_yet(message: str) -> Reply:
    return Reply("not yet", message, "authored")


def number(
    answer: Any, right: float, mistakes: Mapping[str, float] | None = None
) -> Reply:
    """One number, to three significant digits. It may still be inside a Series."""
    try:
        value = np.asarray(answer, dtype=float).item()
    except (TypeError, ValueError):
        return not_yet("The answer is one number.")
    wrong = {**(mistakes or {}), PERCENTAGE: 100 * right}
    reply = judge_number(value, [(say("right"), right), *wrong.items()])
    if reply.message == say("wrong"):  # which sends the student to an exercise's hints
        return Reply("not yet", "That is not it. Read the task again, step by step.")
    return reply


def table(
    answer: Any,
    right: pd.DataFrame,
    mistakes: Mapping[str, pd.DataFrame] | None = None,
) -> Reply:
    """A labelled table, or a Series for one column. Extra columns are fine."""
    return Table(
        solve=lambda: (right, mistakes or {}), worked=lambda: right, **_UNASKED
    ).judge(answer)


def function(
    answer: Any,
    right: Callable[..., Any],
    inputs: Sequence[tuple[Any, ...]],
    mistakes: Mapping[str, Callable[..., Any]] | None = None,
) -> Reply:
    """A function that returns a number or an array. Lists reach it as arrays.

    A reply quotes an input by the names of ``right``'s arguments, so keep inputs small.
    """
    return Function(
        right=right, worked=right, inputs=inputs, mistakes=mistakes or {}, **_UNASKED
    ).judge(answer)
