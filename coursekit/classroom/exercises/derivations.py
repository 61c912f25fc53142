"""Derivations: chains of SymPy expressions, compared by their values.

Simplifying a difference to zero can fail on equal expressions, or never finish. Two
different formulas of the kind met here do not agree at eight random points.
"""

import json
import math
import pickle
import subprocess
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import sympy
from sympy.core.function import AppliedUndef

from coursekit.classroom.exercises import evaluator
from coursekit.classroom.exercises.questions import RIGHT, Verdict

SECONDS = 20.0


@dataclass(frozen=True)
class Step:
    """One expression, with hints from gentle to strong, and its usual mistakes."""

    expression: str
    hints: Sequence[str]
    mistakes: Mapping[str, str] = field(default_factory=dict)
    up_to_a_constant: bool = False  # as a log-likelihood is


@dataclass(frozen=True)
class Derivation:
    """The steps, and the range in which each symbol is tried."""

    ranges: Mapping[str, tuple[float, float]]
    steps: Sequence[Step]
    parameters: Sequence[str] = ()  # what a constant is free of

    def symbols(self) -> tuple[Any, ...]:
        return tuple(sympy.Symbol(name, positive=True) for name in self.ranges)

    def parse(self, text: str) -> Any:
        """One of this module's own formulas. A student's text is never parsed."""
        return sympy.parse_expr(
            text, dict(zip(self.ranges, self.symbols(), strict=True))
        )

    def points(self) -> list[dict[str, float]]:
        """Eight points, and the same eight with only the parameters moved."""
        rng = np.random.default_rng(0)

        def draw(names: Iterable[str]) -> dict[str, float]:
            return {
                name: float(f"{rng.uniform(*self.ranges[name]):.3g}") for name in names
            }

        first = [draw(self.ranges) for _ in range(8)]
        return first + [
            point | draw(self.parameters) for point in first if self.parameters
        ]

    def judge(self, answer: Any, misses: dict[int, int]) -> Verdict | None:
        """The verdict up to the first step that fails; ``None`` if none is attempted.

        ``misses`` counts the failures of each step, so that the hints move on.
        """
        if not isinstance(answer, list | tuple) or len(answer) != len(self.steps):
            return (
                False,
                f"Give a list of {len(self.steps)} expressions, one for each step.",
            )
        if all(step is None or step is ... for step in answer):
            return None
        problems = [self._unusable(step) for step in answer]
        usable = next((k for k, problem in enumerate(problems) if problem), len(answer))
        found = _evaluate(answer[:usable], self.points())
        for k, step in enumerate(self.steps):
            if k == usable:
                problem = problems[k]
            elif k == len(found):
                problem = (
                    "could not be evaluated in time. Write it without "
                    "unevaluated sums or integrals."
                )
            else:
                problem = self._difference(step, found[k])
            if problem:
                hint = step.hints[min(misses.get(k, 0), len(step.hints) - 1)]
                misses[k] = misses.get(k, 0) + 1
                so_far = ["", "Step 1 is right. ", f"Steps 1 to {k} are right. "][
                    min(k, 2)
                ]
                return False, f"{so_far}Step {k + 1} {problem} Hint: {hint}"
        return True, f"{RIGHT} Every step holds."

    def _unusable(self, step: Any) -> str:
        if step is None or step is ...:
            return "is still open."
        if isinstance(step, int | float) and not isinstance(step, bool):
            return ""
        if not isinstance(step, sympy.Expr):
            return (
                f"is a {type(step).__name__}. Give a SymPy expression, "
                "with no quotes and no equals sign."
            )
        strangers = {str(s) for s in step.free_symbols} - set(self.ranges)
        if strangers := strangers | {str(f.func) for f in step.atoms(AppliedUndef)}:
            return f"uses {', '.join(sorted(strangers))}. Use only {', '.join(self.ranges)}."
        return ""

    def _difference(self, step: Step, found: list[float | None]) -> str:
        def misses(text: str) -> list[int]:
            wanted = evaluator.values_at(self.parse(text), self.points())
            return [
                k
                for k, (a, b) in enumerate(zip(found, wanted, strict=True))
                if a is None
                or b is None
                or not math.isclose(a, b, rel_tol=1e-8, abs_tol=1e-12)
            ]

        if not (failing := misses(step.expression)):
            return ""
        if step.up_to_a_constant and None not in found:
            right = evaluator.values_at(self.parse(step.expression), self.points())
            gaps = np.subtract(np.array(found), np.array(right))
            if np.allclose(gaps[:8], gaps[8:], atol=1e-8):
                return ""
        point, value = self.points()[failing[0]], found[failing[0]]
        wanted = evaluator.values_at(self.parse(step.expression), [point])[0]
        where = ", ".join(f"{name} = {number:g}" for name, number in point.items())
        yours = "is not a real number" if value is None else f"is {value:.6g}"
        named = [message for message, text in step.mistakes.items() if not misses(text)]
        return " ".join(
            [f"fails at {where}: yours {yours}, and it should be {wanted:.6g}.", *named]
        )


def _evaluate(expressions: Sequence[Any], points: list[dict[str, float]]) -> list[Any]:
    """Each expression's values, for as many as finish before the time runs out."""
    if not expressions:
        return []
    work = pickle.dumps(
        [(pickle.dumps(expression), points) for expression in expressions]
    )
    command = [sys.executable, "-P", evaluator.__file__]
    try:
        printed = subprocess.run(
            command, input=work, capture_output=True, timeout=SECONDS
        ).stdout
    except subprocess.TimeoutExpired as stopped:
        printed = stopped.stdout or b""
    return [json.loads(line) for line in printed.split(b"\n")[:-1]]
