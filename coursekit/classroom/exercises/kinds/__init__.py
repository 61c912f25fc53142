"""What an exercise's source file is written with."""

from coursekit.classroom.exercises.kinds.base import Answers, Exercise
from coursekit.classroom.exercises.kinds.code import Function, Table
from coursekit.classroom.exercises.kinds.derivations import (
    Count,
    Derivation,
    Rate,
    Slip,
    Step,
    Symbol,
    Time,
)
from coursekit.classroom.exercises.kinds.short import Choice, Number, Vary

__all__ = [
    "Answers",
    "Choice",
    "Count",
    "Derivation",
    "Exercise",
    "Function",
    "Number",
    "Rate",
    "Slip",
    "Step",
    "Symbol",
    "Table",
    "Time",
    "Vary",
]
