"""The covariates of a regression, in the orthogonal coordinates that the search uses.

Columns such as log age and its square are nearly collinear, so the search works on
uncorrelated combinations of unit variance, and results are mapped back.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from coursekit.arrays import Floats, Mask
from coursekit.errors import DataError, listed
from coursekit.estimation.design import INTERCEPT, Design, build_design
from coursekit.estimation.rates.support import Support, design_rank, find_support


@dataclass(frozen=True)
class Covariates:
    """A design, and the map from the search's coefficients to its parameters."""

    design: Design
    support: Support
    to_parameters: Floats  # the intercept's row takes up the centring

    def coordinates(self, matrix: Floats) -> Floats:
        """Rows of the design as the search sees them: columns by rows, and a row of 1."""
        columns = np.ones((self.to_parameters.shape[1] + 1, len(matrix)))
        np.matmul(self.to_parameters.T, matrix.T, out=columns[:-1])
        return columns


def prepare_covariates(
    frame: pd.DataFrame, formula: str, reference: Mapping[str, Any] | None, event: Mask
) -> tuple[Covariates, Floats]:
    """The covariates of these rows, and their coordinates."""
    design, matrix = build_design(frame, formula, reference)
    if design.names[:1] != [INTERCEPT]:
        raise DataError(
            "The baseline needs the intercept: remove '0 +' or '- 1' from the formula."
        )
    support = find_support(matrix, 1.0 * event)
    if support.rank < matrix.shape[1] and (
        support.cells.all() or design_rank(matrix) < matrix.shape[1]
    ):
        tied = np.array(design.names)[np.isnan(support.limits(np.eye(matrix.shape[1])))]
        raise DataError(
            f"These columns of the formula are collinear or empty: {listed(tied)}. "
            "Remove a term, or merge levels."
        )
    # Rotate the orthonormal basis so that one direction is the constant, and drop it.
    constant = support.basis.T @ (support.cells @ matrix)
    rotation = np.linalg.qr(constant[:, None], mode="complete")[0][:, 1:]
    covariates = Covariates(
        design, support, support.basis @ rotation * np.sqrt(support.cells.sum())
    )
    return covariates, covariates.coordinates(matrix)
