"""Reading a formula: its terms, and the columns that they use."""

import ast
import re
from itertools import pairwise
from typing import Any

import numpy as np
from formulaic import Formula, SimpleFormula
from formulaic.errors import FormulaicError
from formulaic.parser.algos.tokenize import tokenize

from coursekit.errors import DataError

FUNCTIONS = {"np": np, "sqrt": np.sqrt}
_CONTRASTS = {"contr", "Treatment", "Sum", "Helmert", "Diff", "Poly"}


def parse_formula(formula: str) -> SimpleFormula:
    """The terms of a one-sided formula."""
    if not isinstance(formula, str):
        raise DataError(f"A formula is text, such as 'age + cohort'; got {formula!r}.")
    try:
        parsed = Formula(formula)
    except (FormulaicError, SyntaxError) as error:
        raise DataError(
            f"Cannot read the formula {formula!r}: {str(error).splitlines()[0]} "
            "A name with spaces needs backticks: `my column`."
        ) from None
    if not isinstance(parsed, SimpleFormula):
        raise DataError(
            f"The formula {formula!r} should list the covariates only, with no '~' or '|'."
        )
    for base, power in pairwise(map(str, tokenize(formula))):
        if power in ("**", "^") and base != ")":
            raise DataError(
                f"In a formula, {power} means interactions. For a power, write I({base} ** 2)."
            )
    return parsed


def term_variables(term: Any) -> tuple[str, ...]:
    """The columns that a term uses."""
    names = []
    for factor in term.factors:
        if factor.eval_method.value == "lookup":
            names.append(factor.expr)
        elif factor.eval_method.value == "python":
            nodes = list(ast.walk(ast.parse(re.sub("`[^`]*`", "np", factor.expr))))
            called = {node.func for node in nodes if isinstance(node, ast.Call)}
            plain = [n.id for n in nodes if isinstance(n, ast.Name) and n not in called]
            names += re.findall("`([^`]*)`", factor.expr)
            names += [
                name
                for name in plain
                if name not in {*FUNCTIONS, *_CONTRASTS, "int", "float"}
            ]
    return tuple(dict.fromkeys(names))


def plain_name(expression: str) -> str:
    """``x`` for ``C(x)``, and anything else as it is."""
    match = re.fullmatch(r"C\(\s*`?([^,`()]+?)`?\s*(,.*)?\)", expression)
    return match[1] if match else expression
