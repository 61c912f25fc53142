"""From a formula and a table to a design matrix, with chosen reference levels."""

import math
import re
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from formulaic import ModelSpec, SimpleFormula
from formulaic.errors import DataMismatchWarning, FormulaicError

from coursekit import limits
from coursekit.arrays import Floats
from coursekit.columns import column, complete_column
from coursekit.errors import DataError, listed, refuse_rows
from coursekit.estimation.formulas import (
    FUNCTIONS,
    parse_formula,
    plain_name,
    term_variables,
)

INTERCEPT = "Intercept"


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
        return [term_variables(term) for term in self.spec.formula]

    @property
    def all_categorical(self) -> bool:
        """Whether every term is a categorical variable or a product of them."""
        return all(
            plain_name(factor.expr) in self.levels
            for term in self.spec.formula
            if term.degree
            for factor in term.factors
        )

    def matrix(self, frame: pd.DataFrame) -> Floats:
        """The design matrix of new rows."""
        if self.variables and isinstance(frame, pd.DataFrame) and frame.columns.empty:
            raise DataError(
                f"Give values for the covariates {listed(self.variables, 20)}."
            )
        coded = _coded(frame, self.variables, self.levels)
        return _materialise(self.spec, coded, frame.index)[0]


Rows: TypeAlias = pd.DataFrame | pd.Series | Mapping[str, Any]


def as_rows(covariates: Rows | None) -> pd.DataFrame:
    """A table of covariates, or the one row that a dictionary describes."""
    if isinstance(covariates, pd.DataFrame):
        return covariates
    if not isinstance(covariates, Mapping | pd.Series | None):
        raise DataError(
            "Give the covariates as a DataFrame, or as a dictionary for one row."
        )
    values: dict[str, Any] = {} if covariates is None else dict(covariates)
    return pd.DataFrame(
        values, index=None if any(map(np.ndim, values.values())) else [0]
    )


def build_design(
    frame: pd.DataFrame, formula: str, reference: Mapping[str, Any] | None = None
) -> tuple[Design, Floats]:
    """The design of a formula, and its matrix for these rows."""
    parsed = parse_formula(formula)
    variables = tuple(dict.fromkeys(v for term in parsed for v in term_variables(term)))
    if not isinstance(reference, Mapping | None):
        raise DataError("reference is a dictionary, such as {'cohort': '1941-45'}.")
    reference = dict(reference or {})
    # A reference for a column outside the formula is allowed, so that one
    # dictionary serves a whole series of nested models.
    for name in reference:
        column(frame, name)
    declared = {
        plain_name(factor.expr)
        for term in parsed
        for factor in term.factors
        if factor.expr.startswith("C(")
    }
    natural = {}
    for name in variables:
        values = complete_column(frame, name)
        if values.dtype.kind not in "fiu" or name in reference or name in declared:
            natural[name] = _sorted_levels(values)
            if name not in declared and name not in reference:
                _refuse_numbers_as_text(values, natural[name])
    levels = {
        name: _reference_first(name, found, reference)
        for name, found in natural.items()
    }
    _refuse_oversize(parsed, levels, len(frame))
    coded = _coded(frame, variables, levels)
    matrix, spec = _materialise(parsed, coded, frame.index)
    if re.search(r"\.\w+\(|\b(len|max|min|sum)\(", formula):
        _refuse_statistics(spec, coded, matrix)
    return Design(spec, variables, levels, natural), matrix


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


def _refuse_statistics(spec: ModelSpec, coded: pd.DataFrame, matrix: Floats) -> None:
    """A term such as x - x.mean() would mean something else in a prediction."""
    for row in {*matrix.argmax(axis=0), *matrix.argmin(axis=0)}:
        with np.errstate(all="ignore"):
            alone = spec.get_model_matrix(coded.iloc[[row]], context=FUNCTIONS)
        if not np.allclose(np.asarray(alone, dtype=float), matrix[row]):
            raise DataError(
                "A term of the formula depends on the other rows, as x - x.mean() does. "
                "Use center(x) or scale(x), or compute the column first."
            )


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
        return max(len(levels.get(plain_name(expression), ())) - 1, 1)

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
        with np.errstate(all="ignore"), warnings.catch_warnings():
            warnings.simplefilter("error", DataMismatchWarning)
            built = spec.get_model_matrix(
                coded, context=FUNCTIONS, output="numpy", na_action="ignore"
            )
    except (FormulaicError, DataMismatchWarning) as error:
        raise DataError(f"Cannot evaluate the formula: {error}") from None
    matrix = np.asarray(built, dtype=float)
    _refuse_size(matrix.shape[1], len(matrix))
    finite = np.isfinite(matrix)
    for number in np.flatnonzero(~finite.all(axis=0)):
        name = built.model_spec.column_names[number]
        refuse_rows(~finite[:, number], index, f"The term {name!r} is not finite")
    return matrix, built.model_spec
