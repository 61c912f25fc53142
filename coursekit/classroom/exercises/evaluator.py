"""Evaluate students' expressions in a process of its own, which can be stopped.

Reads a pickled list of (pickled expression, points). Prints a line of JSON for each.
"""

import json
import pickle
import sys
from typing import Any


def values_at(expression: Any, points: list[dict[str, float]]) -> list[float | None]:
    """The expression's value at each point; ``None`` where it is not a real number."""
    import sympy

    worked = sympy.sympify(expression).doit()
    values: list[float | None] = []
    for point in points:
        numbers = {s: sympy.Float(point[s.name], 30) for s in worked.free_symbols}
        try:
            value = complex(worked.subs(numbers).evalf(20))
        except (TypeError, ValueError, ArithmeticError):
            value = complex("nan")
        values.append(
            value.real if abs(value.imag) < 1e-12 and abs(value) < 1e300 else None
        )
    return values


if __name__ == "__main__":
    for pickled, where in pickle.load(sys.stdin.buffer):
        print(json.dumps(values_at(pickle.loads(pickled), where)), flush=True)
