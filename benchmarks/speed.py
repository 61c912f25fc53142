"""Time coursekit against other programs, on the same work in one run: make bench"""

import math
import shutil
import subprocess
import tempfile
import timeit
import tracemalloc
import warnings
from bisect import bisect
from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd
from formulaic import model_matrix
from lifelines import WeibullAFTFitter
from scipy import integrate
from statsmodels.duration.survfunc import CumIncidenceRight

import coursekit as ck
from coursekit.papers import aaberge1989, mukherjee

BREAKS = [0, 12, 24, 36, 48, 60, 108, 132, 168, math.inf]
GROUPS = {"cohort": 6, "region": 8, "sex": 2}
Row = tuple[str, float, str, float]


def best_time(work: Callable[[], object], runs: int = 5) -> float:
    return min(timeit.repeat(work, number=1, repeat=runs))


def register(n: int) -> pd.DataFrame:
    """Month-coded spells in 96 groups, with two causes."""
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(
        {"months": np.ceil(rng.exponential(80, n)), "cause": rng.integers(0, 3, n)}
    )
    for name, size in GROUPS.items():
        frame[name] = pd.Categorical.from_codes(
            rng.integers(0, size, n), [f"{name}{k}" for k in range(size)]
        )
    return frame.assign(event=(frame["cause"] > 0).astype(int))


def tabulate(frame: pd.DataFrame) -> pd.DataFrame:
    return ck.Spells(frame, exit="months", event="event").tabulate(
        BREAKS, by=list(GROUPS)
    )


def incidence(frame: pd.DataFrame) -> pd.DataFrame:
    spells = ck.Spells(frame, exit="months", event="cause", censored=0)
    return ck.aalen_johansen(spells).curve(1).at(60)


def regress(
    couples: pd.DataFrame, frailty: ck.MassPoints | None = None
) -> ck.HazardFit:
    spells = ck.Spells(couples, exit="months", event="divorced")
    return ck.fit_hazard(spells, aaberge1989.FORMULA, frailty=frailty)


def regression() -> Iterator[Row]:
    couples = aaberge1989.simulate(seed=1989)
    # lifelines gets the columns ready made and uncorrelated, as it needs them to converge.
    design = np.asarray(model_matrix(aaberge1989.FORMULA, couples))
    columns = pd.DataFrame(
        np.linalg.qr(design)[0][:, 1:] * math.sqrt(len(design))
    ).add_prefix("x")
    columns = columns.join(couples[["months", "divorced"]])
    fitter = WeibullAFTFitter()
    theirs = best_time(lambda: fitter.fit(columns, "months", "divorced").summary, 3)
    assert abs(fitter.log_likelihood_ - regress(couples).loglik) < 0.01
    yield (
        "Weibull regression",
        best_time(lambda: regress(couples).summary()),
        "lifelines",
        theirs,
    )
    mixed = best_time(lambda: regress(couples, ck.MassPoints(2)).summary(), 3)
    yield "The same, two mass points", mixed, "lifelines, no frailty", theirs


def tables() -> Iterator[Row]:
    frame = register(1_000_000)
    if shutil.which("Rscript"):
        with tempfile.TemporaryDirectory() as folder:
            frame.to_csv(Path(folder, "spells.csv"), index=False)
            command = [
                "Rscript",
                Path(__file__).with_name("pyears.R"),
                Path(folder, "spells.csv"),
            ]
            seconds, exposure = map(float, subprocess.check_output(command).split())
        assert exposure == tabulate(frame)["exposure"].sum()
        yield (
            "Spells and tabulate",
            best_time(lambda: tabulate(frame)),
            "R's pyears",
            seconds,
        )
    else:
        print("R is not installed, so pyears is left out.")

    def theirs() -> CumIncidenceRight:
        return CumIncidenceRight(frame["months"].to_numpy(), frame["cause"].to_numpy())

    with np.errstate(all="ignore"):
        assert math.isclose(theirs().cinc[0][59], incidence(frame)["incidence"].item())
        yield (
            "Aalen-Johansen",
            best_time(lambda: incidence(frame)),
            "statsmodels",
            best_time(theirs),
        )


def waiting() -> Iterator[Row]:
    visits, rate = mukherjee.visits("I", "15-16"), 0.4

    def density(table: ck.TabulatedDuration) -> Callable[[float], float]:
        slopes = (-np.diff(table.remaining) / np.diff(table.times)).tolist()
        return lambda t: [*slopes, 0][bisect(table.times, t) - 1]

    def quad(
        f: Callable[[float], float], low: float, high: float, kinks: tuple
    ) -> float:
        inside = [k for k in kinks if low < k < high] or None
        return integrate.quad(f, low, high, points=inside, epsabs=1e-4, epsrel=1e-4)[0]

    f1, f3, start = density(visits.start), density(visits.length), visits.start

    def conceiving_at(z: float) -> float:
        """The integrand of the paper's equation 10, told where its densities jump."""

        def leaving_at(x: float) -> float:
            return f1(x) * quad(
                lambda y: f3(y) * math.exp(rate * y), 0, z - x, visits.length.times
            )

        liable = np.interp(z, start.times, start.remaining) + quad(
            leaving_at, 0, z, start.times
        )
        return rate * math.exp(-rate * z) * (1 - visits.share + visits.share * liable)

    def ours() -> np.ndarray:
        return ck.WaitingTime(rate, visits).probabilities(mukherjee.BREAKS[:-1])

    cells = []

    def theirs() -> None:
        cells[:] = [
            quad(conceiving_at, a, b, ()) for a, b in pairwise(mukherjee.BREAKS[:-1])
        ]

    with warnings.catch_warnings(
        action="ignore", category=integrate.IntegrationWarning
    ):
        seconds = best_time(theirs, 3)
    assert np.allclose(cells, ours(), atol=1e-4)
    yield "Six cell probabilities", best_time(ours, 20), "SciPy quadrature", seconds


def peak_bytes(work: Callable[[pd.DataFrame], object], frame: pd.DataFrame) -> int:
    tracemalloc.start()
    work(frame)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak + frame.memory_usage(deep=True).sum()


def scaling() -> None:
    print(
        "\n| Work | Rows | Time at ten times the rows | Memory | Peak, "
        "with the data |\n|---|---|---|---|---|"
    )
    for name, work, make, n in [
        ("Spells and tabulate", tabulate, register, 1_000_000),
        ("Aalen-Johansen", incidence, register, 1_000_000),
        (
            "Weibull regression",
            regress,
            partial(aaberge1989.simulate, seed=1989),
            51_000,
        ),
    ]:
        small, large = (
            (best_time(partial(work, f)), peak_bytes(work, f))
            for f in map(make, (n, 10 * n))
        )
        time, memory = np.divide(large, small)
        print(
            f"| {name} | {n:,} to {10 * n:,} | {time:.1f} times | "
            f"{memory:.1f} times | {large[1] / 1e9:.2f} GB |",
            flush=True,
        )


if __name__ == "__main__":
    print(
        "| Work | coursekit | Against | Its time | Its time over ours |\n|---|---|---|---|---|"
    )
    for comparison in (regression, tables, waiting):
        for task, mine, rival, other in comparison():
            print(
                f"| {task} | {mine:.3g} s | {rival} | {other:.3g} s | {other / mine:.1f} |",
                flush=True,
            )
    scaling()
