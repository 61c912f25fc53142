"""Which cells have a positive fitted rate, and what those cells can identify.

With empty cells the likelihood may rise for ever along some direction in the
parameters. Such a direction leaves every cell with events unchanged and sends some
empty cells to rate zero. A linear programme finds all the cells that can be sent
there; on the rest, the support, an ordinary maximum exists.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.optimize import linprog, nnls

from coursekit.arrays import Floats, Mask

_RANK_TOLERANCE = 1e-11
_ZERO = 1e-8


@dataclass(frozen=True)
class Support:
    """The cells with a positive fitted rate, and the design's geometry on them."""

    cells: Mask
    basis: Floats  # the design on these cells, times this, has orthonormal columns
    scale: Floats  # the norm of each column of the design
    unseen: Floats  # directions in the scaled parameters that these cells cannot see
    vanishing: Floats  # the cells at rate zero, in the coordinates of ``unseen``

    @property
    def rank(self) -> int:
        return self.basis.shape[1]

    def limits(self, rows: Floats) -> Floats:
        """For each combination of parameters: 0 if it is identified, or else its fate.

        By Farkas's lemma it must go to minus infinity exactly if it is a positive
        combination of the vanishing cells. If it can go either way it is NaN.
        """
        scaled = rows / self.scale
        sizes = np.linalg.norm(scaled, axis=1, keepdims=True)
        hidden = scaled / np.where(sizes > 0, sizes, 1) @ self.unseen
        loose = np.flatnonzero(np.abs(hidden).max(axis=1, initial=0) > _ZERO)
        fates = np.zeros(len(rows))
        fates[loose] = np.nan
        for row in loose if len(self.vanishing) else ():
            for sign in (1, -1):
                if nnls(self.vanishing.T, sign * hidden[row])[1] < _ZERO:
                    fates[row] = -sign * np.inf
                    break
        return fates


def find_support(design: Floats, events: Floats) -> Support:
    """The support of the maximum-likelihood fit, among cells that have exposure."""
    norms = np.linalg.norm(design, axis=0)
    scale = np.where(norms > 0, norms, 1)
    scaled = design / scale
    cells = np.ones(len(design), dtype=bool)
    empty = np.flatnonzero(events == 0)
    if len(empty):
        free = _split_space(scaled[events > 0])[1]
        cells[empty[_can_vanish(_unit_rows(scaled[empty]) @ free)]] = False
    seen, unseen = _split_space(scaled if cells.all() else scaled[cells])
    vanishing = _unit_rows(scaled[~cells]) @ unseen
    return Support(cells, seen / scale[:, None], scale, unseen, vanishing)


def design_rank(design: Floats) -> int:
    """The rank, by the same tolerance as the support's."""
    return _split_space(_unit_rows(design.T).T)[0].shape[1]


def _split_space(matrix: Floats) -> tuple[Floats, Floats]:
    """Directions that the rows see, scaled to unit effect, and those they do not."""
    _, singular, directions = np.linalg.svd(np.linalg.qr(matrix, mode="r"))
    rank = int((singular > _RANK_TOLERANCE * singular.max(initial=0)).sum())
    return directions[:rank].T / singular[:rank], directions[rank:].T


def _unit_rows(matrix: Floats) -> Floats:
    sizes = np.linalg.norm(matrix, axis=1, keepdims=True)
    return matrix / np.where(sizes > 0, sizes, 1)


def _can_vanish(slopes: Floats) -> Mask:
    """Maximise the sum of t in [0, 1] subject to slopes @ direction + t <= 0."""
    slopes = np.where(np.abs(slopes) > _ZERO, slopes, 0)
    movable = np.count_nonzero(slopes, axis=1) > 0
    if not movable.any():
        return movable
    n_cells, n_free = int(movable.sum()), slopes.shape[1]
    solution = linprog(
        np.append(np.zeros(n_free), -np.ones(n_cells)),
        A_ub=sparse.hstack(
            [sparse.csr_array(slopes[movable]), sparse.eye_array(n_cells)]
        ),
        b_ub=np.zeros(n_cells),
        bounds=[(None, None)] * n_free + [(0, 1)] * n_cells,
    )
    if not solution.success:
        raise ArithmeticError(f"The search for a boundary failed: {solution.message}")
    movable[movable] = solution.x[n_free:] > 0.5
    return movable
