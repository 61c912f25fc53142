"""The kinds of unobserved heterogeneity that ``fit_hazard`` accepts."""

from dataclasses import dataclass

from coursekit import limits
from coursekit.arguments import as_count


@dataclass(frozen=True)
class MassPoints:
    """Unobserved groups, each with its own share and level of risk.

    Parameters
    ----------
    points
        The number of groups.
    """

    points: int

    def __post_init__(self) -> None:
        cure = "Data rarely support more than four or five."
        points = as_count(self.points, "points")
        limits.refuse_beyond(points, limits.MASS_POINTS, "mass points", cure)


@dataclass(frozen=True)
class GammaFrailty:
    """An unobserved relative risk, gamma distributed with mean 1."""
