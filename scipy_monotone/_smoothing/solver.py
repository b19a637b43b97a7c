"""Slopes for a rising curve through noisy points, by penalised least squares.

The curve's derivative is a quadratic B-spline. Its coefficients, the `controls`, are
kept at or above zero, so the curve cannot fall. The points are first reduced to a few
equations for the controls, and all later work is independent of their number.
"""

import numpy as np
from scipy.interpolate import BSpline
from scipy.linalg import solve_triangular
from scipy.optimize import lsq_linear

from .._types import Floats

#: The most knots that a curve has.
KNOTS = 40
#: No piece is narrower than this share of the span.
_NARROWEST = 1e-9
#: What cross-validation charges for a degree of freedom. Plain GCV, which charges 1,
#: now and then follows the noise.
_CHARGE = 1.4
#: With this much smoothing the curve is a line, to about ten digits.
_STIFFEST = 1e8


def choose_knots(x: Floats) -> Floats:
    """Quantiles of the distinct values of the ascending `x`.

    With few values, each is a knot and the gaps are cut evenly: rising controls are
    more than a rising curve needs, and the excess shrinks with the pieces.
    """
    distinct = x[np.append(True, x[1:] > x[:-1])]
    gaps = distinct.size - 1
    pieces = KNOTS - 1 if gaps >= KNOTS else (KNOTS - 1) // gaps * gaps
    ranks = np.arange(pieces + 1) * gaps / pieces
    knots, least = [x[0]], _NARROWEST * (x[-1] - x[0])
    for knot in np.interp(ranks, np.arange(distinct.size), distinct):
        if min(knot - knots[-1], x[-1] - knot) > least:
            knots.append(knot)
    return np.array([*knots, x[-1]])


class Smoother:
    """The problem for ascending `x` and `knots` from 0 to 1, and weights that sum to 1.

    Its cost is ``|design @ controls - target|**2 + lam * |bending @ controls|**2``,
    plus the `scatter` that no curve on these knots can remove.
    """

    def __init__(self, knots: Floats, x: Floats, y: Floats, w: Floats) -> None:
        self.knots, self.count = knots, x.size
        t = np.pad(knots, 3, "edge")
        # The cubic's B-spline coefficients are a start plus running sums of controls.
        sums = np.tri(knots.size + 2, knots.size + 1, -1) * (t[4:-1] - t[1:-4]) / 3
        rows = _reduce(t, x, y, w)
        basis = rows[:, :-1]
        columns = np.column_stack([basis.sum(axis=1), basis @ sums, rows[:, -1]])
        triangle = _triangle(columns)
        self._start_row = triangle[0] / triangle[0, 0]
        self.design, self.target = triangle[1:-1, 1:-1], triangle[1:-1, -1]
        self.scatter = triangle[-1, -1] ** 2

        # Two Gauss points a piece integrate the squared second derivative exactly.
        h = np.diff(knots)
        self._derivative = BSpline(t[1:-1], np.eye(knots.size + 1), 2)
        nodes = knots[:-1] + h * (1 + np.array([[-1], [1]]) / np.sqrt(3)) / 2
        bending = self._derivative(nodes, 1) * np.sqrt(h / 2)[:, None]
        self.bending = bending.reshape(-1, knots.size + 1)
        #: So little smoothing only chooses among curves that fit equally well.
        self.least_lam = 1e-6 * h.min() ** 3 * max(float(np.median(w)), 1e-30)

    def cross_validate(self) -> float:
        """The `lam` with the best GCV score for the unconstrained fit."""
        # Write the controls as a common slope plus steps, which alone are penalised.
        # Then change the steps' basis, so that the penalty is their plain size.
        steps = np.tri(self.design.shape[1])[:, 1:]
        penalty = _triangle(self.bending @ steps)
        bends = solve_triangular(penalty, (self.design @ steps).T, trans="T").T
        columns = np.column_stack([self.design.sum(axis=1), bends, self.target])
        beyond_line = _triangle(columns)[1:, 1:]
        modes, sizes, _ = np.linalg.svd(beyond_line[:-1, :-1])
        amounts = modes.T @ beyond_line[:-1, -1]

        lams = 10 ** np.arange(np.log10(_STIFFEST), np.log10(self.least_lam), -0.02)
        dropped = lams[:, None] / (lams[:, None] + sizes**2)
        # A residual at the level of rounding must not choose `lam`.
        residual = self.scatter + ((dropped * amounts) ** 2).sum(axis=1) + 1e-24
        spare = self.count - _CHARGE * (2 + (1 - dropped).sum(axis=1))
        merit = np.maximum(spare, 0) ** 2 / residual
        return float(lams[(merit >= merit.max() * (1 - 1e-6)).argmax()])

    def solve(self, lam: float, sign: float) -> tuple[float, Floats]:
        """The least cost, and its controls, which have the given `sign`."""
        lam = min(max(lam, self.least_lam), _STIFFEST)
        matrix = np.vstack([np.sqrt(lam) * self.bending, self.design])
        target = np.append(np.zeros(len(self.bending)), sign * self.target)
        sizes = np.linalg.norm(matrix, axis=0)
        fit = lsq_linear(
            matrix / sizes, target, (0, np.inf), "bvls", tol=1e-15, max_iter=20 * KNOTS
        )
        controls = np.where(fit.active_mask, 0, np.maximum(fit.x, 0))
        return fit.cost, sign * controls / sizes

    def curve(self, controls: Floats) -> tuple[float, Floats, Floats]:
        """The value at the first knot, the secants, and the slopes at the knots."""
        start = self._start_row[-1] - self._start_row[1:-1] @ controls
        d = self._derivative(self.knots) @ controls
        return start, (d[:-1] + controls[1:-1] + d[1:]) / 3, d


def _reduce(t: Floats, x: Floats, y: Floats, w: Floats) -> Floats:
    """Five rows a piece, ``[B-splines | y]``, with its points' sums of squares."""
    pieces = t.size - 7
    starts = np.append(x.searchsorted(t[3:-4]), x.size)
    rows = np.zeros((pieces, 5, pieces + 4))
    for piece in range(pieces):
        own = slice(starts[piece], starts[piece + 1])
        basis = BSpline(t[piece : piece + 8], np.eye(4), 3)(x[own])
        five = _triangle(np.column_stack([basis, y[own]]) * np.sqrt(w[own, None]))
        rows[piece, :, piece : piece + 4], rows[piece, :, -1] = five[:, :4], five[:, 4]
    return rows.reshape(-1, pieces + 4)


def _triangle(matrix: Floats) -> Floats:
    """The square, upper triangular matrix with the same products of columns."""
    size = matrix.shape[1]
    return np.linalg.qr(np.vstack([matrix, np.zeros((size, size))]), "r")
