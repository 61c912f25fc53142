"""What the independent routes to the problems' answers share.

A route has its problem's name. From the given numbers alone it finds every number in the
marking scheme, by coursekit, quadrature or a search, and asserts what the wording claims.
"""

import numpy as np
import pandas as pd
from scipy import integrate, optimize

import coursekit as ck


def area(f, low, high, kinks=None):
    return integrate.quad(f, low, high, points=kinks, limit=500)[0]


def root(f, low, high):
    return optimize.brentq(f, low, high, xtol=1e-12)


def peak(f, low, high):
    options = {"bounds": (low, high), "options": {"xatol": 1e-10}}
    return optimize.minimize_scalar(lambda x: -f(x), **options).x


def slope(f, x, h=1e-5):
    return (f(x + h) - f(x - h)) / (2 * h)


def curvature(f, x, h=1e-4):
    return -(f(x + h) - 2 * f(x) + f(x - h)) / h**2


def decrements(**rates):
    table = {cause: [rate] for cause, rate in rates.items()}
    return ck.DecrementTable.from_rates([0, np.inf], table)


def cells(events, exposure, **factors):
    return pd.DataFrame({"events": events, "exposure": exposure, **factors})


def rate_of(events, exposure):
    return ck.fit_rates(cells(events, exposure), "1").predict().iloc[0]


def z_of(fit, name):
    return fit.params[name] / fit.se[name]


def spells(rows, columns="t e n", **options):
    """From rows of exit t, event e, and any of entry s, count n and covariates."""
    frame = pd.DataFrame(rows, columns=columns.split())
    roles = {
        role: name for role, name in (("entry", "s"), ("weights", "n")) if name in frame
    }
    return ck.Spells(frame, exit="t", event="e", **roles, **options)
