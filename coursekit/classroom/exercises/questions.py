"""Questions that are answered with a number, a choice, a table or a function."""

import inspect
import math
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from numbers import Real
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd

TOLERANCE = 0.005  # relative: three significant digits always pass
FUNCTION_SECONDS = 5.0

RIGHT = "That is right."
CLOSE = "You are close. Keep at least three digits, and check for an approximation."
WRONG = "That is not it. Check your working, or open a hint."
PERCENTAGE = "That is 100 times too large. Did you give a percentage?"
NOT_A_NUMBER = "The answer is one number, such as 0.25."

Verdict = tuple[bool, str]
# The right answer, and the answer that each usual mistake leads to.
Answers = tuple[Any, Mapping[str, Any]]


@dataclass(frozen=True)
class Vary:
    """A given number: the book's own, or for other seeds one from low to high."""

    usual: float
    low: float
    high: float
    step: float = 1

    def draw(self, rng: np.random.Generator) -> float:
        steps = round((self.high - self.low) / self.step)
        return round(self.low + self.step * int(rng.integers(steps + 1)), 10)


@dataclass(frozen=True)
class Number:
    """A calculation from given numbers."""

    given: Mapping[str, Vary]
    solve: Callable[[SimpleNamespace], Answers]

    def draw(self, rng: np.random.Generator | None) -> SimpleNamespace:
        """The book's numbers, or fresh ones that keep every mistake recognisable."""
        if rng is None:
            return SimpleNamespace(**{name: v.usual for name, v in self.given.items()})
        for _ in range(1000):
            given = SimpleNamespace(
                **{name: v.draw(rng) for name, v in self.given.items()}
            )
            if self.tells_apart(given):
                return given
        raise RuntimeError("No numbers tell this exercise's mistakes apart.")

    def answers(self, given: SimpleNamespace) -> Answers:
        right, mistakes = self.solve(given)
        scale = {PERCENTAGE: 100 * right}
        return float(right), {
            text: float(v) for text, v in {**mistakes, **scale}.items()
        }

    def tells_apart(self, given: SimpleNamespace) -> bool:
        right, mistakes = self.answers(given)
        values = np.sort([right, *mistakes.values()])
        return bool((np.diff(values) > 3 * TOLERANCE * np.abs(values[1:])).all())

    def judge(self, answer: Any, given: SimpleNamespace) -> Verdict:
        value = _one_number(answer)
        if value is None:
            return False, NOT_A_NUMBER
        right, mistakes = self.answers(given)
        for message, target in {RIGHT: right, **mistakes}.items():
            if abs(value - target) <= TOLERANCE * abs(target):
                return message == RIGHT, message
        return False, CLOSE if abs(value - right) <= 4 * TOLERANCE * abs(
            right
        ) else WRONG


@dataclass(frozen=True)
class Choice:
    """One of a few lettered options, each with its own reply."""

    right: str
    replies: Mapping[str, str]

    def judge(self, answer: Any) -> Verdict:
        letter = answer.strip(" ()").lower() if isinstance(answer, str) else ""
        if letter not in self.replies:
            return (
                False,
                f"Answer with one letter in quotes, from {', '.join(self.replies)}.",
            )
        passed = letter == self.right
        return passed, f"{RIGHT if passed else 'No.'} {self.replies[letter]}"


@dataclass(frozen=True)
class Table:
    """A small labelled table. Extra columns and another order of rows are fine."""

    solve: Callable[[], Answers]

    def judge(self, answer: Any) -> Verdict:
        right, mistakes = self.solve()
        if isinstance(answer, pd.Series):
            answer = answer.to_frame(right.columns[0])
        if not isinstance(answer, pd.DataFrame):
            return (
                False,
                f"The answer is a DataFrame with the columns {list(right.columns)}.",
            )
        if missing := [
            name for name in right.columns if list(answer.columns).count(name) != 1
        ]:
            return False, f"The table needs one column named {missing[0]!r}."
        if len(answer) != len(right) or set(answer.index) != set(right.index):
            return False, f"The table needs the row labels {right.index.tolist()}."
        values = (
            answer.loc[right.index, right.columns]
            .apply(pd.to_numeric, errors="coerce")
            .astype(float)
        )
        for message, target in {
            RIGHT: right,
            **mistakes,
            PERCENTAGE: 100 * right,
        }.items():
            if _agree(values, target):
                return message == RIGHT, message
        row, column = np.argwhere(
            ~np.isclose(values, right, rtol=TOLERANCE, atol=1e-12)
        )[0]
        return (
            False,
            f"Look again at row {right.index.tolist()[row]!r}, column {right.columns[column]!r}.",
        )


@dataclass(frozen=True)
class Function:
    """A function, tried on several inputs. Lists are handed to it as arrays."""

    right: Callable[..., Any]
    inputs: Sequence[tuple[Any, ...]]
    mistakes: Mapping[str, Callable[..., Any]] = field(default_factory=dict)

    def judge(self, answer: Any) -> Verdict | None:
        """``None`` if the function is still empty."""
        if not callable(answer):
            return False, "Pass the function itself, with no brackets after its name."
        results = []
        for arguments in self.inputs:
            try:
                with _deadline(FUNCTION_SECONDS):
                    results.append(_call(answer, arguments))
            except _TooSlow:
                return False, f"Your function did not finish on the input {arguments}."
            except Exception as error:  # whatever a student's code raises is feedback
                return (
                    False,
                    f"On the input {arguments} your function raised {error!r}.",
                )
        if all(result is None for result in results):
            return None
        for message, function in {RIGHT: self.right, **self.mistakes}.items():
            if all(
                _agree(r, _call(function, a))
                for r, a in zip(results, self.inputs, strict=True)
            ):
                return message == RIGHT, message
        arguments, result = next(
            (a, r)
            for a, r in zip(self.inputs, results, strict=True)
            if not _agree(r, _call(self.right, a))
        )
        names = inspect.signature(answer).parameters
        given = ", ".join(f"{n} = {a}" for n, a in zip(names, arguments, strict=False))
        return False, f"With {given}, your function gives {result}, which is not right."


def _call(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    with np.errstate(all="ignore"):
        return function(
            *(np.array(a, dtype=float) if isinstance(a, list) else a for a in arguments)
        )


def _agree(one: Any, other: Any) -> bool:
    try:
        first, second = np.asarray(one, dtype=float), np.asarray(other, dtype=float)
    except (TypeError, ValueError):
        return False
    return first.shape == second.shape and bool(
        np.allclose(first, second, rtol=TOLERANCE, atol=1e-12, equal_nan=True)
    )


def _one_number(answer: Any) -> float | None:
    if isinstance(answer, np.ndarray | pd.Series | pd.DataFrame) and answer.size == 1:
        answer = np.asarray(answer).item()
    if isinstance(answer, bool) or not (
        isinstance(answer, Real) or getattr(answer, "is_number", False)
    ):
        return None
    try:
        value = float(answer)
    except (TypeError, OverflowError):
        return None
    return value if math.isfinite(value) else None


class _TooSlow(BaseException):
    """Not an Exception, so that a student's own ``except`` does not swallow it."""


@contextmanager
def _deadline(seconds: float) -> Iterator[None]:
    """Stop a Python loop that runs too long. Unlike a signal, this works on Windows."""
    end, previous = time.monotonic() + seconds, sys.gettrace()

    def watch(*_: Any) -> Any:
        if time.monotonic() > end:
            raise _TooSlow
        return watch

    sys.settrace(watch)
    try:
        yield
    finally:
        sys.settrace(previous)
