"""Fit a proportional-hazards model to spells."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from coursekit import limits
from coursekit.arguments import as_count
from coursekit.arrays import Floats, Integers, Mask
from coursekit.errors import DataError, refuse_rows, warn_about
from coursekit.estimation.fit import sandwich_root
from coursekit.estimation.regression.covariates import prepare_covariates
from coursekit.estimation.regression.forms import Form, StepForm, smooth_form
from coursekit.estimation.regression.frailty import GammaFrailty, MassPoints
from coursekit.estimation.regression.likelihood import evaluate
from coursekit.estimation.regression.report import Report
from coursekit.estimation.regression.result import HazardFit
from coursekit.estimation.regression.sample import Sample
from coursekit.estimation.regression.search import (
    SAME_HEIGHT,
    Optimum,
    Search,
    at_limits,
    riskiest_first,
)
from coursekit.hazards.base import Hazard, Seed
from coursekit.hazards.parametric import Weibull
from coursekit.hazards.piecewise import Piecewise
from coursekit.histories.spells import Spells, view_of
from coursekit.histories.view import View

Frailty = MassPoints | GammaFrailty | None


def fit_hazard(
    spells: Spells,
    formula: str = "1",
    *,
    baseline: Hazard | Sequence[Hazard] = Weibull(),  # noqa: B008 (it is immutable)
    frailty: Frailty = None,
    cause: Any = None,
    reference: Mapping[str, Any] | None = None,
    starts: int = 18,
    seed: Seed = 0,
    max_iterations: int = 300,
) -> HazardFit:
    r"""Fit :math:`\mu(t \mid x, z) = z\, \mu_0(t)\, e^{x^\top\beta}` by maximum likelihood.

    Spells with one ``id`` share the frailty :math:`z`. Its distribution is the one at
    duration zero: a late entrant's is conditioned on survival up to entry, under the
    covariates of their first spell.

    Parameters
    ----------
    spells
        The histories.
    formula
        The covariates, as for :func:`fit_rates`.
    baseline
        ``Weibull()``, ``LogLogistic()``, ``Gompertz()`` or ``Piecewise(breaks)``; or
        a list, with one for each mass point.
    frailty
        ``None``, ``GammaFrailty()`` or ``MassPoints(n)``.
    cause
        The cause to model, if there are several. The others count as censoring.
    reference
        The reference level of any factor.
    starts
        How many starting values to try for each number of mass points.
    seed
        For the starting values.
    max_iterations
        The most Newton steps from one start.

    Returns
    -------
    HazardFit
        ``exp(Intercept)`` multiplies a baseline cumulative hazard of
        :math:`t^c` (Weibull), :math:`\log(1 + (\lambda t)^c)` (log-logistic) or
        :math:`(e^{gt} - 1)/g` (Gompertz); for steps it is the first interval's rate.
        Mass points have an intercept each, the riskiest first if they share a
        baseline. Read ``notes`` before reporting a fit.
    """
    data = view_of(spells)
    records = data.records
    number = data.cause_to_model(cause)
    baselines = _baselines(baseline, frailty)
    rows, person, weights = _people(data, shared=frailty is not None)
    entry, exit, event = (
        records.entry[rows],
        records.exit[rows],
        records.cause[rows] == number,
    )
    if not event.any():
        raise DataError(
            f"No spell ends in {spells.causes[number]!r}, so there is nothing to fit."
        )
    frame = (
        data.frame
        if np.array_equal(rows, np.arange(len(spells)))
        else data.frame.take(rows)
    )
    covariates, design = prepare_covariates(frame, formula, reference, event)
    # Weights of mean 1 keep the search's tolerances meaningful.
    unit = weights.mean()
    sample = Sample.of(
        design, entry, exit, event, covariates.support.cells, person, weights / unit
    )
    scale = float(np.exp(np.log(exit[event]).mean()))
    forms = [_form(family, scale, spells, number) for family in baselines]

    search = Search(
        sample,
        as_count(starts, "starts"),
        as_count(max_iterations, "max_iterations"),
        np.random.default_rng(seed),
    )
    best, found, n_params = _explore(search, forms, frailty)
    best = riskiest_first(at_limits(sample, best))
    report = Report(covariates, best.layout, best.theta)
    at_best = evaluate(sample, best.layout, best.theta)
    with np.errstate(all="ignore"):
        hessian = at_best.derivatives()[1]
    root = _inverse_root(-hessian * unit, report.free())
    firsts = rows[np.flatnonzero(np.diff(person, prepend=-1))]
    if spells.robust and np.isfinite(root).all():
        root = sandwich_root(
            root @ root.T,
            (at_best.scores() * weights).T,
            records.sampling_units()[firsts],
        )
    params, cov = report.estimates(root)

    notes = report.boundary_notes() + _merging_notes(best, frailty)
    on_boundary = bool(notes)
    notes += _search_notes(best, found, forms)
    if not best.converged:
        notes.append(
            warn_about("The fit has not converged: do not report these estimates.")
        )
    elif not np.isfinite(root).all():
        notes.append(
            warn_about(
                "The likelihood is flat in some direction: a parameter is not identified."
            )
        )
    optima = [(o.layout.points, o.loglik * unit, o.starts, o.converged) for o in found]
    groups = (
        ["frailty"] if best.layout.gamma else list(range(1, best.layout.points + 1))
    )
    by_id = frailty is not None and data.id is not None
    labels = pd.Index(data.frame[data.id]) if by_id else data.frame.index
    return HazardFit(
        params=params,
        cov=cov,
        loglik=float(at_best.loglik * unit),
        n_params=n_params + len(covariates.design.names) - covariates.support.rank,
        converged=best.converged,
        on_boundary=on_boundary,
        robust=spells.robust,
        notes=tuple(notes),
        formula=formula,
        optima=pd.DataFrame(
            optima, columns=["points", "loglik", "starts", "converged"]
        ),
        _data_totals=(spells.events.iloc[number], spells.exposure),
        _title=_title(spells.causes[number], int(event.sum()), baselines, frailty),
        _frailty=None if frailty == MassPoints(1) else frailty,
        _report=report,
        _root=root,
        _posterior=pd.DataFrame(
            at_best.posterior.T, index=labels[firsts], columns=groups
        ),
    )


def _title(cause: Any, events: int, baselines: list[Hazard], frailty: Frailty) -> str:
    families = " and ".join(type(baseline).__name__ for baseline in baselines)
    hidden = f", {frailty}" if frailty else ""
    return f"{families} baseline{hidden}; {events:,} events of cause {cause!r}"


def _baselines(baseline: Hazard | Sequence[Hazard], frailty: Frailty) -> list[Hazard]:
    if not isinstance(frailty, MassPoints | GammaFrailty | None):
        raise DataError(
            f"frailty is None, GammaFrailty() or MassPoints(n); got {frailty!r}."
        )
    if not isinstance(baseline, list | tuple):
        return [baseline]  # type: ignore[list-item]
    if not baseline or frailty != MassPoints(len(baseline)):
        raise DataError(
            f"A list of {len(baseline)} baselines needs frailty=MassPoints({len(baseline)})."
        )
    return list(baseline)


def _people(data: View, *, shared: bool) -> tuple[Integers, Integers, Floats]:
    """The rows that count, in order of person; their person; each person's weight."""
    records = data.records
    weights = records.row_weights()
    counts: Mask = (records.exit > records.entry) & (weights > 0)
    rows = np.flatnonzero(counts)
    if not shared or records.person is None:
        return rows, np.arange(len(rows)), weights[rows]
    rows = rows[np.lexsort((records.entry[rows], records.person[rows]))]
    person = pd.factorize(records.person[rows])[0]
    own = weights[rows[np.flatnonzero(np.diff(person, prepend=-1))]]
    refuse_rows(
        weights[rows] != own[person],
        data.frame.index[rows],
        "The weight changes between spells that share a frailty",
        "Give each id one weight.",
    )
    return rows, person, own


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


def _explore(
    search: Search, forms: list[Form], frailty: Frailty
) -> tuple[Optimum, list[Optimum], int]:
    """The best optimum, all that were found, and the size of the model asked for."""
    plains = [search.plain(form) for form in forms]
    if len(forms) > 1 or isinstance(frailty, GammaFrailty):
        found = (
            search.own_baselines(plains) if len(forms) > 1 else search.gamma(plains[0])
        )
        return found[0], found, found[0].layout.size
    best, found = plains[0], plains
    latest = best
    for _ in range(frailty.points - 1 if frailty else 0):
        more = search.one_more_point(latest)
        found, latest = found + more, more[0]
        # A point that adds nothing has merged with another, or has no share.
        if latest.loglik > best.loglik + SAME_HEIGHT:
            best = latest
    return search.without_spare_points(best), found, latest.layout.size


def _inverse_root(information: Floats, free: list[int]) -> Floats:
    """R such that R R' inverts the information; missing if that is singular."""
    root = np.zeros((len(information), len(free)))
    block = information[np.ix_(free, free)]
    if not np.isfinite(block).all():
        return root + np.nan
    bends, directions = np.linalg.eigh(block)
    root[free] = (
        directions / np.sqrt(bends) if bends[0] > 1e-10 * bends[-1] > 0 else np.nan
    )
    return root


def _merging_notes(best: Optimum, frailty: Frailty) -> list[str]:
    points = best.layout.points
    if isinstance(frailty, MassPoints) and points < frailty.points:
        return [
            f"Points merge: {frailty.points} fit no better than {points}, "
            f"so the estimates are those with {points}."
        ]
    if best.layout.shares(best.theta).min() < 1e-6:
        return ["A point has lost its whole share, so its baseline is not identified."]
    return []


def _search_notes(best: Optimum, found: list[Optimum], forms: list[Form]) -> list[str]:
    notes = []
    if any(isinstance(form, StepForm) and not form.exposed.all() for form in forms):
        notes.append("An interval has no exposure, so its rate is not identified.")
    peers = [o for o in found if o.layout.points == best.layout.points]
    if any(not o.converged and o.loglik > best.loglik + SAME_HEIGHT for o in peers):
        notes.append(
            "A start climbed higher without settling: the likelihood may be unbounded. See optima."
        )
    elif len(peers) > 1 and best.starts == 1:
        notes.append(
            "Only one start reached the best optimum. See optima, and try more starts."
        )
    return notes
