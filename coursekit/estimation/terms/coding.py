"""Which variables are factors, what their levels are, and rows coded to match."""

import unicodedata
from collections.abc import Collection, Hashable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from coursekit.arrays import Integers
from coursekit.columns import complete_column, composed
from coursekit.errors import DataError, listed, refuse_rows
from coursekit.estimation.formulas import plain_name

_NUMBERS = {"integer", "floating", "mixed-integer-float", "decimal"}


@dataclass(frozen=True)
class Coding:
    """How a fit read its variables. One may be both a factor and a number."""

    levels: dict[str, list[Any]]  # the reference first
    sorted_levels: dict[str, list[Any]]
    slopes: frozenset[str]  # these have levels only inside C()
    operands: dict[str, Any]  # the dtype in an expression, if not that of the factor

    def is_factor(self, expression: str) -> bool:
        """Whether this piece of a formula stands for a variable's levels."""
        name = expression if expression in self.levels else plain_name(expression)
        return name in self.levels and (
            name not in self.slopes or expression.startswith("C(")
        )

    def apply(self, frame: pd.DataFrame, variables: tuple[str, ...]) -> "Coded":
        """The variables of these rows, in the forms that the formula needs."""
        factors, operands = {}, {}
        for name in variables:
            values = _variable(frame, name)
            if name in self.levels:
                codes = self._codes(name, values)
                factor = pd.Categorical.from_codes(codes, self.levels[name])
                factors[name] = operands[name] = pd.Series(factor)
                if name in self.operands:
                    operand = pd.Series(self.levels[name], dtype=self.operands[name])
                    operands[name] = pd.Series(operand.array.take(codes))
            elif values.dtype.kind in "fiu":
                operands[name] = pd.Series(values.to_numpy(dtype=float))
            else:
                raise DataError(
                    f"Column {name!r} must be numeric, as it was in the fit."
                )
        return Coded(self, factors, operands, frame.index)

    def _codes(self, name: str, values: pd.Series) -> Integers:
        if isinstance(values.dtype, pd.CategoricalDtype):
            codes, seen = values.array.codes, values.array.categories
        else:
            codes, seen = pd.factorize(values)
        position = {level: number for number, level in enumerate(self.levels[name])}
        known = [position.get(composed(level), -1) for level in seen]
        codes = np.array(known, dtype=np.int32).take(codes)
        refuse_rows(
            codes < 0,
            values.index,
            f"Column {name!r} has a level that the fit never saw",
            f"Its levels are {listed(self.levels[name], 20)}.",
        )
        return codes


@dataclass(frozen=True)
class Coded:
    """Some rows' variables: as factors, and as an expression sees them."""

    coding: Coding
    factors: dict[str, pd.Series]
    operands: dict[str, pd.Series]
    index: pd.Index


def column_called(frame: pd.DataFrame, name: str) -> Hashable:
    """The column that a formula's name means. Python rewrites accents and signs in names."""
    if name in frame.columns:
        return name
    wanted = unicodedata.normalize("NFKC", name)
    alike = [
        c for c in frame.columns if unicodedata.normalize("NFKC", str(c)) == wanted
    ]
    return alike[0] if len(alike) == 1 and isinstance(alike[0], str) else name


def choose_coding(
    frame: pd.DataFrame,
    variables: tuple[str, ...],
    alone: Collection[str],
    declared: Collection[str],
    reference: Mapping[str, Any],
) -> Coding:
    """The coding of variables, of which some stand ``alone`` and some are in ``C()``."""
    natural, slopes, operands = {}, set(), dict[str, Any]()
    reference = {composed(name): level for name, level in reference.items()}
    for name in variables:
        values = _variable(frame, name)
        if values.dtype.kind in "fiu":
            if name in declared:
                slopes.add(name)
            elif not (name in reference and name in alone):
                continue
            operands[name] = float
        natural[name] = found = _sorted_levels(values)
        if name not in declared and name not in reference:
            _refuse_numbers_as_text(values, found)
        if all(isinstance(level, bool | np.bool_) for level in found):
            operands[name] = bool
        elif isinstance(values.dtype, pd.CategoricalDtype) and values.dtype.ordered:
            ranks = dict.fromkeys(map(composed, values.dtype.categories))
            operands[name] = pd.CategoricalDtype(list(ranks), ordered=True)
    levels = {
        name: _reference_first(name, found, reference)
        for name, found in natural.items()
    }
    return Coding(levels, natural, frozenset(slopes), operands)


def _variable(frame: pd.DataFrame, name: str) -> pd.Series:
    found = column_called(frame, name) if isinstance(frame, pd.DataFrame) else name
    values = complete_column(frame, found)
    # A gap that has since been dropped or filled can leave numbers stored as objects.
    if values.dtype == object and pd.api.types.infer_dtype(values) in _NUMBERS:
        return pd.to_numeric(values)
    return values


def _sorted_levels(values: pd.Series) -> list[Any]:
    if values.dtype.kind in "mM":
        raise DataError(f"Column {values.name!r} holds dates. Make it a number first.")
    if isinstance(values.dtype, pd.CategoricalDtype):
        names = values.dtype.categories
        used = np.bincount(values.array.codes, minlength=len(names)) > 0
        return list(dict.fromkeys(map(composed, names[used].tolist())))
    distinct = pd.Series(values.unique())
    if distinct.dtype.kind == "O":
        distinct = distinct.map(composed)
    return pd.factorize(distinct, sort=True)[1].tolist()


def _refuse_numbers_as_text(values: pd.Series, levels: list[Any]) -> None:
    if len(levels) > 20 and not isinstance(values.dtype, pd.CategoricalDtype):
        words = pd.Series(levels)[
            pd.to_numeric(pd.Series(levels), errors="coerce").isna()
        ]
        if len(words) <= 0.1 * len(levels):
            because = f", because of {listed(words, 3)}" if len(words) else ""
            raise DataError(
                f"Column {values.name!r} holds numbers stored as text{because}. Convert it "
                f"with pd.to_numeric, or write C({values.name}) to make it a factor."
            )


def _reference_first(
    name: str, levels: list[Any], reference: Mapping[str, Any]
) -> list[Any]:
    chosen = composed(reference.get(name, levels[0]))
    if chosen not in levels:
        raise DataError(
            f"The reference level {chosen!r} is not in column {name!r}, "
            f"whose levels are {listed(levels, 20)}."
        )
    return sorted(levels, key=lambda level: level != chosen)
