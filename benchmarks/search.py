"""How often the search for mass points finds the best known optimum.

    python -m benchmarks.search [OTHER_CHECKOUT]

Each problem is fitted with the default settings from several seeds, by this checkout and
by the other. Its best known optimum is the highest that any of those fits converged to.
"""

import argparse
import json
import math
import os
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

import coursekit as ck

HERE = Path(__file__).resolve().parents[1]
AS_GOOD = 0.001  # in log-likelihood
MARRIAGES = "heduc + heblack + mixed"
BASELINES = {
    "Weibull": ck.Weibull(),
    "log-logistic": ck.LogLogistic(),
    "Gompertz": ck.Gompertz(),
    "steps": ck.Piecewise([0, 2, 5, 10, 20, math.inf]),
    "one each": [ck.LogLogistic(), ck.Weibull()],
}
# The kind of data, a table with columns t and d, the formula, the models, and the seeds.
Problems = Iterator[tuple[str, pd.DataFrame, str, list[tuple[str, int]], int]]


def real() -> Problems:
    from lifelines import datasets

    couples = marriages()
    yield "Marriages", couples, MARRIAGES, [("log-logistic", 2)], 30
    yield "Marriages", couples, MARRIAGES, [("log-logistic", 3)], 10
    others = [
        ("Weibull", 2),
        ("Weibull", 3),
        ("Gompertz", 2),
        ("steps", 2),
        ("one each", 2),
    ]
    yield "Marriages", couples, MARRIAGES, others, 3
    lung = datasets.load_lung()
    for frame, t, d, formula in [
        (datasets.load_rossi(), "week", "arrest", "fin + age + prio"),
        (lung, "time", "status", "sex + age"),
        (datasets.load_gbsg2(), "time", "cens", "horTh + log(pnodes)"),
        (datasets.load_kidney_transplant(), "time", "death", "age"),
        (datasets.load_dd(), "duration", "observed", "democracy"),
    ]:
        models = [("Weibull", 2), ("Weibull", 3)]
        if (
            t != "duration"
        ):  # those are whole years, on which no log-logistic fit converges
            models.append(("log-logistic", 2))
        yield (
            "Five data sets of lifelines",
            frame.assign(t=frame[t], d=frame[d]),
            formula,
            models,
            4,
        )


def marriages() -> pd.DataFrame:
    from coursekit.papers import lillard_panis

    couples = lillard_panis.marriages()
    return couples.assign(t=couples["years"], d=couples["div"] == "Yes")


def simulated() -> Problems:
    from coursekit.papers import aaberge1989

    rng, couples = np.random.default_rng(0), marriages()
    alike = ck.fit_hazard(spells_of(couples), MARRIAGES, baseline=ck.LogLogistic())
    for _ in range(20):  # as in a bootstrap, where every peak is a low one
        ends = rng.choice(couples["t"][~couples["d"]], len(couples))
        lives = alike.simulate(couples, horizon=ends, seed=rng)
        frame = couples.assign(t=lives["duration"], d=lives["event"])
        yield "Simulated, no hidden groups", frame, MARRIAGES, [("log-logistic", 2)], 2
    for number in range(12):
        n = 1500
        x = rng.normal(size=n)
        z = rng.choice(np.exp(rng.normal(0, 2, 3)), n, p=rng.dirichlet([2, 2, 2]))
        waits = (rng.exponential(size=n) / z / np.exp(x / 2)) ** rng.uniform(0.5, 1.2)
        ends = rng.uniform(0, np.quantile(waits, 0.9), n)
        frame = pd.DataFrame({"x": x, "t": np.minimum(waits, ends), "d": waits <= ends})
        if number % 3 == 0:
            frame["entry"] = rng.uniform(0, np.quantile(waits, 0.2), n)
            frame = frame.query("entry < t")
        yield "Simulated, three groups", frame, "x", [("Weibull", 3)], 2
    for number in range(4):
        norway = aaberge1989.simulate(10_000, seed=number)
        frame = norway.assign(t=norway["months"], d=norway["divorced"])
        models = [("log-logistic", 2), ("Weibull", 3)]
        yield "Simulated Norway, 43 columns", frame, aaberge1989.FORMULA, models, 2


def spells_of(frame: pd.DataFrame) -> ck.Spells:
    entry: Any = {"entry": "entry"} if "entry" in frame else {}
    return ck.Spells(frame, exit="t", event="d", **entry)


def write_problems(folder: Path) -> None:
    """Both checkouts read the same files, so both fit the same data."""
    runs = []
    for number, (kind, frame, formula, models, seeds) in enumerate(
        [*real(), *simulated()]
    ):
        frame.to_csv(folder / f"{number}.csv", index=False)
        runs += [
            [kind, number, formula, baseline, points, seed]
            for baseline, points in models
            for seed in range(seeds)
        ]
    (folder / "runs.json").write_text(json.dumps(runs))


def fit_problems(folder: Path) -> None:
    """Print a line for each run, with whichever coursekit has been imported."""
    warnings.simplefilter("ignore")
    for kind, number, formula, baseline, points, seed in json.loads(
        (folder / "runs.json").read_text()
    ):
        spells = spells_of(pd.read_csv(folder / f"{number}.csv"))
        model: Any = {"baseline": BASELINES[baseline], "frailty": ck.MassPoints(points)}
        start = time.process_time()
        fit = ck.fit_hazard(spells, formula, **model, seed=seed)
        result = {
            "kind": kind,
            "problem": f"{number} {baseline} {points}",
            "loglik": fit.loglik if fit.converged else -math.inf,
            "seconds": time.process_time() - start,
        }
        print(json.dumps(result), flush=True)


def results_of(checkout: Path, folder: Path) -> pd.DataFrame:
    if not (checkout / "coursekit").is_dir():
        sys.exit(f"{checkout} has no folder coursekit.")
    printed = subprocess.check_output(
        [sys.executable, __file__, "--fit", folder],
        env=os.environ | {"PYTHONPATH": str(checkout.resolve())},
    )
    return pd.DataFrame(map(json.loads, printed.splitlines()))


def show(results: dict[str, pd.DataFrame]) -> None:
    runs = pd.concat(results, names=["checkout"]).reset_index()
    best = runs.groupby("problem")["loglik"].transform("max")
    runs["found"] = runs["loglik"] > best - AS_GOOD
    headings = "".join(f" Found by {name} | CPU time |" for name in results)
    print(
        f"| Data | Problems | Fits |{headings}\n"
        + "|---" * (3 + 2 * len(results))
        + "|"
    )
    for kind, rows in [*runs.groupby("kind", sort=False), ("All", runs)]:
        totals = rows.groupby("checkout", sort=False)[["found", "seconds"]].sum()
        cells = "".join(f" {f:.0f} | {s:.1f} s |" for f, s in totals.to_numpy())
        print(
            f"| {kind} | {rows['problem'].nunique()} | {len(rows) // len(results)} |{cells}"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument(
        "other", nargs="?", type=Path, help="a checkout to compare with"
    )
    parser.add_argument("--fit", type=Path, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.fit:
        with threadpool_limits(1):
            return fit_problems(arguments.fit)
    checkouts = {"the other": arguments.other} if arguments.other else {}
    checkouts["this checkout"] = HERE
    with tempfile.TemporaryDirectory() as name:
        write_problems(Path(name))
        show({label: results_of(c, Path(name)) for label, c in checkouts.items()})


if __name__ == "__main__":
    main()
