"""Whether each name in a formula is a column, or the caller's own."""

import copy
import inspect
from collections import ChainMap
from collections.abc import Mapping
from pathlib import Path
from types import FrameType
from typing import Any

import numpy as np
import pandas as pd
from formulaic import SimpleFormula

from coursekit.columns import column
from coursekit.errors import DataError
from coursekit.estimation.formulas import uses
from coursekit.estimation.terms.coding import column_called

_PACKAGE = Path(__file__).parents[2]
# These call a fit on the user's behalf, as DataFrame.pipe and decorators do.
_GO_BETWEENS = {"pandas", "contextlib", "functools", "threadpoolctl"}
_COMPREHENSIONS = {"<listcomp>", "<dictcomp>", "<setcomp>", "<genexpr>"}


def resolve_names(
    formula: SimpleFormula, frame: pd.DataFrame
) -> tuple[tuple[str, ...], dict[str, Any]]:
    """The columns that a formula uses, and what it borrows from the caller.

    A column or a built-in function comes before a name of the caller's, so that a
    stray variable called ``log`` or ``age`` changes nothing.
    """
    variables, borrowed = [], {}
    for used in (uses(factor) for term in formula for factor in term.factors):
        found = [n for n in used.values if column_called(frame, n) in frame.columns]
        variables += found
        others = [name for name in used.values if name not in found]
        if not others and not used.functions:
            continue
        callers = _callers_names()
        for name in others:
            # A term with no column in it is a misspelling, whatever the caller has.
            if name in used.columns or name not in callers:
                column(frame, name)
        if others and not found:
            column(frame, others[0])
        for name in [*others, *used.functions]:
            if name not in callers:
                raise DataError(
                    f"The formula calls {name}(), which is not defined where the fit is "
                    "called. NumPy's functions are there as np.sin and so on."
                )
            borrowed[name] = _as_it_is_now(callers[name])
    return tuple(dict.fromkeys(variables)), borrowed


def _as_it_is_now(value: Any) -> Any:
    """Knots that are changed after the fit must not change its predictions."""
    changeable = list | dict | set | np.ndarray | pd.Series
    return copy.copy(value) if isinstance(value, changeable) else value


def _callers_names() -> Mapping[str, Any]:
    frame = inspect.currentframe()
    while frame is not None and _is_not_the_caller(frame):
        frame = frame.f_back
    if frame is None:
        return {}
    scopes, module = [frame.f_locals], frame.f_globals
    while frame.f_code.co_name in _COMPREHENSIONS and frame.f_back is not None:
        frame = frame.f_back
        if frame.f_globals is module:
            scopes.append(frame.f_locals)
    return ChainMap(*scopes, module)


def _is_not_the_caller(frame: FrameType) -> bool:
    library = str(frame.f_globals.get("__name__")).partition(".")[0]
    ours = Path(frame.f_code.co_filename).is_relative_to(_PACKAGE)
    return ours or library in _GO_BETWEENS
