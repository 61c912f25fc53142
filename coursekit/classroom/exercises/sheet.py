"""A chapter's exercises, as a student's notebook sees them."""

import importlib
from dataclasses import dataclass
from html import escape
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd

from coursekit.classroom.exercises.derivations import Derivation
from coursekit.classroom.exercises.questions import Choice, Function, Number, Table
from coursekit.errors import DataError, listed

CHAPTERS = range(1, 11)
Question = Number | Choice | Table | Function | Derivation


@dataclass(frozen=True, repr=False)
class Feedback:
    """A check's ``status`` (``"right"``, ``"not yet"`` or ``"open"``) and ``message``."""

    exercise: str
    status: str
    message: str

    @property
    def passed(self) -> bool:
        """Whether the answer is right."""
        return self.status == "right"

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return f"Exercise {self.exercise}: {self.message}"

    def _repr_html_(self) -> str:
        colour = {"right": "#009e73", "not yet": "#d55e00", "open": "#999999"}[
            self.status
        ]
        style = f"border-left: 4px solid {colour}; padding-left: 0.6em"
        return f'<p class="tex2jax_ignore mathjax_ignore" style="{style}">{escape(repr(self))}</p>'


class Exercises:
    """One chapter's exercises, and a record of how they are going.

    Parameters
    ----------
    chapter
        From 1 to 10.
    seed
        0 gives the book's numbers. Any other seed draws fresh ones.
    """

    def __init__(self, chapter: int, *, seed: int = 0) -> None:
        if chapter not in CHAPTERS:
            raise DataError(
                f"There are exercises for chapters 1 to 10, not {chapter!r}."
            )
        if not isinstance(seed, int | np.integer) or seed < 0:
            raise DataError(f"seed must be a whole number, 0 or more; got {seed!r}.")
        module = importlib.import_module(
            f"{__package__}.chapters.chapter{int(chapter):02d}"
        )
        self._questions: dict[str, Question] = module.QUESTIONS
        self._seed = seed
        self._status = dict.fromkeys(self._questions, "open")
        self._misses: dict[str, dict[int, int]] = {name: {} for name in self._questions}

    def given(self, exercise: str) -> SimpleNamespace:
        """The numbers in a numerical exercise, as attributes."""
        question = self._question(exercise)
        if not isinstance(question, Number):
            raise DataError(f"Exercise {exercise} has no given numbers.")
        entropy = [self._seed, *map(int, exercise.split("."))]
        return question.draw(np.random.default_rng(entropy) if self._seed else None)

    def symbols(self, exercise: str) -> tuple[Any, ...]:
        """The SymPy symbols of a derivation."""
        question = self._question(exercise)
        if not isinstance(question, Derivation):
            raise DataError(f"Exercise {exercise} is not a derivation.")
        return question.symbols()

    def check(self, exercise: str, answer: Any) -> Feedback:
        """Check a number, a letter, a table, a function, or a list of SymPy steps.

        A wrong answer never raises an error. ``...`` or ``None`` leaves it open.
        """
        question = self._question(exercise)
        if answer is None or answer is ...:
            verdict = None
        elif isinstance(question, Number):
            verdict = question.judge(answer, self.given(exercise))
        elif isinstance(question, Derivation):
            verdict = question.judge(answer, self._misses[exercise])
        else:
            verdict = question.judge(answer)
        if verdict is None:
            empty = " A function must return its result." * isinstance(
                question, Function
            )
            feedback = Feedback(exercise, "open", f"Still open.{empty}")
        else:
            feedback = Feedback(
                exercise, "right" if verdict[0] else "not yet", verdict[1]
            )
        self._status[exercise] = feedback.status
        return feedback

    def report(self) -> pd.DataFrame:
        """Which exercises are right, not yet right, and still open."""
        return pd.DataFrame({"status": self._status}).rename_axis("exercise")

    def _question(self, exercise: str) -> Question:
        if exercise not in self._questions:
            raise DataError(
                f"There is no exercise {exercise!r}. There are {listed(self._questions)}."
            )
        return self._questions[exercise]
