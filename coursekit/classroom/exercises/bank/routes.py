"""SciPy's calculus, with which an exercise confirms its answers by another route."""

from collections.abc import Callable

from scipy import integrate, optimize

Curve = Callable[[float], float]


def slope(curve: Curve, x: float) -> float:
    h = 1e-5 * (abs(x) or 1)
    return (curve(x + h) - curve(x - h)) / (2 * h)


def curvature(curve: Curve, x: float) -> float:
    h = 1e-3 * (abs(x) or 1)
    return (curve(x + h) - 2 * curve(x) + curve(x - h)) / h**2


def area(curve: Curve, lower: float, upper: float) -> float:
    return integrate.quad(curve, lower, upper, epsabs=0, epsrel=1e-9, limit=200)[0]


def root(curve: Curve, lower: float, upper: float) -> float:
    return optimize.brentq(curve, lower, upper, xtol=1e-14)


def peak(curve: Curve, lower: float, upper: float) -> float:
    """Where the curve is highest."""
    return root(lambda x: slope(curve, x), lower, upper)
