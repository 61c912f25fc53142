"""From the arguments of ``fit_hazard`` to what the likelihood needs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from coursekit import limits
from coursekit.arrays import Integers
from coursekit.columns import column
from coursekit.errors import DataError
from coursekit.estimation.formulas import parse_formula, term_variables
from coursekit.estimation.regression.clock import (
    BY_INTERVAL,
    INTERVAL,
    Clock,
    cut,
    interval_spans,
    steps_with,
)
from coursekit.estimation.regression.covariates import Covariates, prepare_covariates
from coursekit.estimation.regression.forms import Form, StepForm, smooth_form
from coursekit.estimation.regression.frailty import Frailty, GammaFrailty, MassPoints
from coursekit.estimation.regression.sample import Rows, Sample
from coursekit.estimation.regression.sharing import Families, find_families
from coursekit.hazards.base import Hazard
from coursekit.hazards.piecewise import Piecewise
from coursekit.histories import ties
from coursekit.histories.intervals import interval_column
from coursekit.histories.spells import Spells, view_of
from coursekit.histories.view import View

_NAMES_FOR_TIME = (INTERVAL, "t", "time", "duration")


@dataclass(frozen=True)
class Problem:
    """A model and its data, checked and ready for the search."""

    data: View
    formula: str
    cause: int
    baselines: list[Hazard]
    frailty: Frailty
    families: Families
    covariates: Covariates
    clock: Clock
    forms: list[Form]
    sample: Sample
    unit: float  # the mean weight; the sample's have mean 1, to suit the tolerances
    observed: tuple[float, float]  # the first and last durations with anyone at risk
    totals: tuple[float, float]  # of events and exposure


def prepare(
    spells: Spells,
    formula: str,
    baseline: Hazard | Sequence[Hazard],
    frailty: Frailty,
    cause: Any,
    reference: Mapping[str, Any] | None,
) -> Problem:
    """Check the arguments, and arrange the spells."""
    data = view_of(spells)
    number = data.cause_to_model(cause)
    baselines = _baselines(baseline, frailty)
    families = find_families(data, frailty)
    rows, family = families.rows, families.family
    entry, exit = data.records.entry[rows], data.records.exit[rows]
    for steps in (np.array(b.breaks) for b in baselines if isinstance(b, Piecewise)):
        entry, exit = ties.onto(entry, steps), ties.onto(exit, steps)
    event = data.records.cause[rows] == number
    if not event.any():
        raise DataError(
            f"No spell ends in {data.causes[number]!r}, so there is nothing to fit."
        )
    scale = float(np.exp(np.log(exit[event]).mean()))
    forms = [_form(each, scale, spells, number) for each in baselines]
    breaks = _common_breaks(baselines)
    variables = dict.fromkeys(
        v for term in parse_formula(formula) for v in term_variables(term)
    )

    frame = _take(data.frame, rows)
    if breaks and INTERVAL in variables and INTERVAL not in frame:
        spell, interval, entry, ends = cut(entry, exit, np.array(breaks))
        frame = frame.take(spell).assign(
            **{INTERVAL: interval_column(interval, np.array(breaks))}
        )
        family, event, exit = family[spell], event[spell] & (ends == exit[spell]), ends
    _explain_time(frame, [name for name in variables if name in _NAMES_FOR_TIME])
    intervals = {
        name: spans
        for name in variables
        if name in frame
        and (spans := interval_spans(column(frame, name), entry, exit, breaks))
    }
    in_baseline = [
        n for n, spans in intervals.items() if breaks and steps_with(spans, breaks)
    ]
    covariates, design = prepare_covariates(
        frame, formula, reference, event, in_baseline
    )
    clock = Clock.of(intervals, origin=breaks[0] if breaks else 0.0)

    size, unit = len(families.weights), float(families.weights.mean())
    at_risk = Rows(design, entry, exit, family, size)
    sample = Sample(
        at_risk.where(covariates.support.cells),
        at_risk.where(event),
        _before_entry(data, families, covariates, clock),
        families.weights / unit,
    )
    observed = (float(entry.min()), float(exit.max()))
    return Problem(
        data,
        formula,
        number,
        baselines,
        frailty,
        families,
        covariates,
        clock,
        forms,
        sample,
        unit,
        observed,
        (spells.events.iloc[number], spells.exposure),
    )


def _baselines(baseline: Hazard | Sequence[Hazard], frailty: Frailty) -> list[Hazard]:
    if not isinstance(frailty, MassPoints | GammaFrailty | None):
        raise DataError(
            f"frailty is None, GammaFrailty() or MassPoints(n); got {frailty!r}."
        )
    if not isinstance(baseline, list | tuple):
        return [baseline]  # type: ignore[list-item]
    if not isinstance(frailty, MassPoints) or frailty.points != len(baseline):
        raise DataError(
            f"A list of {len(baseline)} baselines needs frailty=MassPoints({len(baseline)})."
        )
    if frailty.stayers:
        raise DataError(
            "Stayers have no baseline. With stayers=True, give one, not a list."
        )
    return list(baseline)


def _common_breaks(baselines: list[Hazard]) -> list[float]:
    """The breaks that all the baselines have, if all are steps."""
    each = [{*b.breaks} if isinstance(b, Piecewise) else set() for b in baselines]
    return sorted(each[0]) if all(breaks == each[0] for breaks in each) else []


def _form(baseline: Hazard, scale: float, spells: Spells, cause: int) -> Form:
    if not isinstance(baseline, Piecewise) or baseline.rates is not None:
        return smooth_form(baseline, scale)
    steps, cure = (
        len(baseline.breaks) - 1,
        "Use fewer breaks, or tabulate and use fit_rates.",
    )
    limits.refuse_beyond(steps, limits.DESIGN_COLUMNS, "design columns", cure)
    limits.refuse_beyond(
        steps * len(spells), limits.DESIGN_ENTRIES, "design entries", cure
    )
    table = spells.tabulate(baseline.breaks).iloc[cause :: len(spells.causes)]
    events, exposure = table[["events", "exposure"]].to_numpy(dtype=float).T
    return StepForm(scale, np.array(baseline.breaks), events, exposure)


def _take(frame: pd.DataFrame, rows: Integers) -> pd.DataFrame:
    return frame if np.array_equal(rows, np.arange(len(frame))) else frame.take(rows)


def _explain_time(frame: pd.DataFrame, names: list[str]) -> None:
    for name in names:
        try:
            column(frame, name)
        except DataError as error:
            raise DataError(f"{error} {BY_INTERVAL}") from None


def _before_entry(
    data: View, families: Families, covariates: Covariates, clock: Clock
) -> Rows | None:
    """The time that late entrants had survived, under their first spell's covariates."""
    rows = families.rows[families.enters_late]
    spell, interval, start, end = cut(
        np.zeros(len(rows)), data.records.entry[rows], clock.breaks
    )
    seen = clock.seen[interval]
    if not seen.any():
        return None
    spell, interval = spell[seen], interval[seen]
    design, fates = covariates.of(clock.set(data.frame.take(rows[spell]), interval))
    family = families.family[families.enters_late][spell]
    return Rows(design, start[seen], end[seen], family, len(families.weights)).where(
        fates == 0
    )
