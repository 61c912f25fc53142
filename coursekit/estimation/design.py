"""From a formula and a table to a design matrix, with chosen reference levels."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from formulaic import Formula, ModelSpec, SimpleFormula
from formulaic.errors import FormulaicError

from coursekit import limits
from coursekit.errors import (
    DataError,
    Floats,
    column,
    complete_column,
    listed,
    refuse_rows,
)

INTERCEPT = "Intercept"
_FUNCTIONS = {"np": np, "sqrt": np.sqrt}


@dataclass(frozen=True)
class Design:
    """A formula tied to its data's levels, so that new rows are coded alike."""

    spec: ModelSpec
    variables: tuple[str, ...]
    levels: dict[str, list[Any]]  # of each categorical variable, the reference first
    sorted_levels: dict[str, list[Any]]  # the same, in their natural order

    @property
    def names(self) -> list[str]:
        """The columns' names, such as ``cohort[1951-55]``."""
        return [name.replace("[T.", "[") for name in self.spec.column_names]

    @property
    def terms(self) -> list[tuple[str, ...]]:
        """The variables of each term; none for the intercept."""
        return [_term_variables(term) for term in self.spec.formula]

    @property
    def all_categorical(self) -> bool:
        """Whether every term is a categorical variable or a product of them."""
        return all(
            _plain_name(factor.expr) in self.levels
            for term in self.spec.formula
            if term.degree
            for factor in term.factors
        )

    def matrix(self, frame: pd.DataFrame) -> Floats:
        """The design matrix of new rows."""
        coded = _coded(frame, self.variables, self.levels)
        return _materialise(self.spec, coded, frame.index)[0]


def build_design(
    frame: pd.DataFrame, formula: str, reference: Mapping[str, Any] | None = None
) -> tuple[Design, Floats]:
    """The design of a formula, and its matrix for these rows."""
    parsed = parse_formula(formula)
    variables = tuple(
        dict.fromkeys(v for term in parsed for v in _term_variables(term))
    )
    reference = dict(reference or {})
    # A reference for a column outside the formula is allowed, so that one
    # dictionary serves a whole series of nested models.
    for name in reference:
        column(frame, name)
    declared = {
        _plain_name(factor.expr)
        for term in parsed
        for factor in term.factors
        if factor.expr.startswith("C(")
    }
    natural = {}
    for name in variables:
        values = complete_column(frame, name)
        if values.dtype.kind not in "fiu" or name in reference or name in declared:
            natural[name] = _sorted_levels(values)
    levels = {
        name: _reference_first(name, found, reference)
        for name, found in natural.items()
    }
    _refuse_oversize(parsed, levels, len(frame))
    matrix, spec = _materialise(parsed, _coded(frame, variables, levels), frame.index)
    return Design(spec, variables, levels, natural), matrix


def parse_formula(formula: str) -> SimpleFormula:
    """The terms of a one-sided formula."""
    if not isinstance(formula, str):
        raise DataError(f"A formula is text, such as 'age + cohort'; got {formula!r}.")
    try:
        parsed = Formula(formula)
    except (FormulaicError, SyntaxError) as error:
        reason = str(error).splitlines()[0]
        raise DataError(f"Cannot read the formula {formula!r}: {reason}") from None
    if not isinstance(parsed, SimpleFormula):
        raise DataError(
            f"The formula {formula!r} should list the covariates only, with no '~' or '|'."
        )
    return parsed


def _term_variables(term: Any) -> tuple[str, ...]:
    names = []
    for factor in term.factors:
        if factor.eval_method.value == "lookup":
            names.append(factor.expr)
        elif factor.eval_method.value == "python":
            found = SimpleFormula([type(term)([factor])]).required_variables
            names += sorted(str(v) for v in found if v.split(".")[0] not in _FUNCTIONS)
    return tuple(dict.fromkeys(names))


def _plain_name(expression: str) -> str:
    match = re.fullmatch(r"C\(\s*`?([^,`()]+?)`?\s*(,.*)?\)", expression)
    return match[1] if match else expression


def _sorted_levels(values: pd.Series) -> list[Any]:
    if values.dtype.kind in "mM":
        raise DataError(f"Column {values.name!r} holds dates. Make it a number first.")
    return pd.factorize(values, sort=True)[1].tolist()


def _reference_first(
    name: str, levels: list[Any], reference: Mapping[str, Any]
) -> list[Any]:
    chosen = reference.get(name, levels[0])
    if chosen not in levels:
        raise DataError(
            f"The reference level {chosen!r} is not in column {name!r}, "
            f"whose levels are {listed(levels, 20)}."
        )
    return sorted(levels, key=lambda level: level != chosen)


def _coded(
    frame: pd.DataFrame, variables: tuple[str, ...], levels: Mapping[str, list[Any]]
) -> pd.DataFrame:
    columns = {}
    for name in variables:
        values = complete_column(frame, name)
        if name in levels:
            codes, seen = pd.factorize(values)
            position = {level: number for number, level in enumerate(levels[name])}
            codes = np.array([position.get(level, -1) for level in seen], dtype=int)[
                codes
            ]
            refuse_rows(
                codes < 0,
                frame.index,
                f"Column {name!r} has a level that the fit never saw",
                f"Its levels are {listed(levels[name], 20)}.",
            )
            columns[name] = pd.Categorical.from_codes(codes, levels[name])
        elif values.dtype.kind in "fiu":
            columns[name] = values.to_numpy(dtype=float)
        else:
            raise DataError(f"Column {name!r} must be numeric, as it was in the fit.")
    return pd.DataFrame(columns, index=range(len(frame)))


def _refuse_oversize(
    formula: SimpleFormula, levels: Mapping[str, list[Any]], rows: int
) -> None:
    def width(expression: str) -> int:
        return max(len(levels.get(_plain_name(expression), ())) - 1, 1)

    columns = sum(math.prod(width(f.expr) for f in term.factors) for term in formula)
    _refuse_size(columns, rows)


def _refuse_size(columns: int, rows: int) -> None:
    cure = "Check that no number or identifier was read as text, or use fewer interactions."
    limits.refuse_beyond(columns, limits.DESIGN_COLUMNS, "design columns", cure)
    limits.refuse_beyond(columns * rows, limits.DESIGN_ENTRIES, "design entries", cure)


def _materialise(
    spec: SimpleFormula | ModelSpec, coded: pd.DataFrame, index: pd.Index
) -> tuple[Floats, ModelSpec]:
    try:
        with np.errstate(all="ignore"):
            built = spec.get_model_matrix(
                coded, context=_FUNCTIONS, output="numpy", na_action="ignore"
            )
    except FormulaicError as error:
        raise DataError(f"Cannot evaluate the formula: {error}") from None
    matrix = np.asarray(built, dtype=float)
    _refuse_size(matrix.shape[1], len(matrix))
    finite = np.isfinite(matrix)
    for number in np.flatnonzero(~finite.all(axis=0)):
        name = built.model_spec.column_names[number]
        refuse_rows(~finite[:, number], index, f"The term {name!r} is not finite")
    return matrix, built.model_spec
