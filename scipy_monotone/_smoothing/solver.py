"""Slopes for a rising curve through noisy points, by penalised least squares.

The curve's derivative is a quadratic B-spline. Its coefficients, the `controls`, are
kept at or above zero, so the curve cannot fall. The points are first reduced to a few
equations for the controls, so the cost of all later work does not depend on the number
of points.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.interpolate import BSpline
from scipy.linalg import solve_triangular
from scipy.optimize import lsq_linear

from .._types import Floats

#: The weight of each degree of freedom in generalised cross-validation. Plain GCV uses
#: 1, and occasionally fits the noise.
_CHARGE = 1.4
#: With this much smoothing the curve is a line, to about ten digits.
_STIFFEST = 1e8


class Samples(NamedTuple):
    """Points in order of `x`, with their weights."""

    x: Floats
    y: Floats
    w: Floats


class Solution(NamedTuple):
    """A curve, as its value at the first knot and its controls, with its cost."""

    cost: float
    start: float
    controls: Floats


class Smoother:
    """The smoothing problem, for ascending `x` and `knots` scaled to [0, 1].

    The weights must sum to 1. The cost is
    ``|design @ controls - target|**2 + lam * |bending @ controls|**2``, plus the
    `scatter` that no curve on these knots can remove. That assumes the best starting
    value for the given controls. A bound can force another starting value, which costs
    more.
    """

    def __init__(self, knots: Floats, points: Samples) -> None:
        self.knots, self.count = knots, points.x.size
        t = np.pad(knots, 3, "edge")
        # The cubic's B-spline coefficients are a start plus running sums of controls.
        sums = np.tri(knots.size + 2, knots.size + 1, -1) * (t[4:-1] - t[1:-4]) / 3
        rows = _reduce(t, *points)
        self._sums = sums
        basis = rows[:, :-1]
        columns = np.column_stack([basis.sum(axis=1), basis @ sums, rows[:, -1]])
        triangle = _triangle(columns)
        self._start_row = triangle[0] / triangle[0, 0]
        self.design, self.target = triangle[1:-1, 1:-1], triangle[1:-1, -1]
        self.scatter = triangle[-1, -1] ** 2

        # Two Gauss points per interval integrate the squared second derivative exactly.
        h = np.diff(knots)
        self._derivative = BSpline(t[1:-1], np.eye(knots.size + 1), 2)
        nodes = knots[:-1] + h * (1 + np.array([[-1], [1]]) / np.sqrt(3)) / 2
        bending = self._derivative(nodes, 1) * np.sqrt(h / 2)[:, None]
        self.bending = bending.reshape(-1, knots.size + 1)
        #: The least `lam` used. It only decides between curves that fit equally well.
        self.least_lam = 1e-6 * h.min() ** 3 * max(float(np.median(points.w)), 1e-30)

    def cross_validate(self) -> float:
        """The `lam` with the best GCV score for the unconstrained fit."""
        # Write the controls as a common slope plus steps, so that only the steps are
        # penalised. Then change the steps' basis, so that the penalty is their squared
        # norm.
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

    def solve_freely(self) -> Solution:
        """The closest curve on these knots, monotone or not."""
        matrix, target = self._equations(0.0)
        sizes = np.linalg.norm(matrix, axis=0)
        controls = np.linalg.lstsq(matrix / sizes, target, rcond=None)[0] / sizes
        cost = np.sum((matrix @ controls - target) ** 2)
        return Solution(cost, self._best_start(controls), controls)

    def solve(
        self,
        lam: float,
        signs: tuple[float, ...],
        bounds: tuple[float, float] = (-np.inf, np.inf),
    ) -> Solution:
        """The best curve within `bounds`, whose controls have one of the `signs`."""
        solutions = (self._solve_one_way(lam, sign, bounds) for sign in signs)
        return min(solutions, key=lambda solution: solution.cost)

    def slopes(self, controls: Floats) -> tuple[Floats, Floats]:
        """The secants, and the slopes at the knots."""
        d = self._derivative(self.knots) @ controls
        return (d[:-1] + controls[1:-1] + d[1:]) / 3, d

    def values(self, solution: Solution, x: Floats) -> Floats:
        coefficients = solution.start + self._sums @ solution.controls
        return BSpline(np.pad(self.knots, 3, "edge"), coefficients, 3)(x)

    def _equations(self, lam: float) -> tuple[Floats, Floats]:
        """Return the least-squares system for the controls, with a free start value."""
        lam = min(max(lam, self.least_lam), _STIFFEST)
        matrix = np.vstack([np.sqrt(lam) * self.bending, self.design])
        return matrix, np.append(np.zeros(len(self.bending)), self.target)

    def _best_start(self, controls: Floats) -> float:
        return self._start_row[-1] - self._start_row[1:-1] @ controls

    def _solve_one_way(
        self, lam: float, sign: float, bounds: tuple[float, float]
    ) -> Solution:
        """Fit `sign` times the curve, which is increasing, within the `bounds`.

        A bound is enforced only after the curve has crossed it, so that a distant bound
        costs no precision. The problem is convex, so a solution that crosses neither
        bound is optimal.
        """
        matrix, target = self._equations(lam)
        target = sign * target
        floor, ceiling = sorted(sign * bound for bound in bounds)
        cost, controls = _nonnegative_fit(matrix, target)
        start, rises = sign * self._best_start(sign * controls), self._sums[-1]

        # The equation for the start value needs no weight, since the weights sum to 1.
        whole = np.vstack([self._start_row[:-1], np.pad(matrix, ((0, 0), (1, 0)))])
        target = np.append(sign * self._start_row[-1], target)
        enforced = np.array([-np.inf, np.inf])
        for _ in range(2):
            passed = np.array([start < floor, start + rises @ controls > ceiling])
            if not (passed & np.isinf(enforced)).any():
                break
            enforced = np.where(passed, [floor, ceiling], enforced)
            start, controls = _bounded_fit(whole, target, rises, *enforced)
            cost = np.sum((whole @ np.append(start, controls) - target) ** 2)
        return Solution(cost, sign * start, sign * controls)


def _bounded_fit(
    matrix: Floats, target: Floats, rises: Floats, floor: float, ceiling: float
) -> tuple[float, Floats]:
    """The best start and controls, if the curve must stay from `floor` to `ceiling`.

    The first column of `matrix` multiplies the start value, and the curve's total rise
    is ``rises @ controls``. One bound may be infinite. The start value is replaced as
    an unknown by the curve's distance from a bound, which cannot be negative.
    """
    level, rest = matrix[:, 0], matrix[:, 1:]
    if np.isinf(ceiling):
        found = _nonnegative_fit(matrix, target - floor * level)[1]
        return floor + found[0], found[1:]
    if np.isinf(floor):
        from_top = np.column_stack([-level, rest - np.outer(level, rises)])
        found = _nonnegative_fit(from_top, target - ceiling * level)[1]
        return ceiling - found[0] - rises @ found[1:], found[1:]

    # The gap above the floor, the rise from each control and the gap below the ceiling
    # are fractions of the height that sum to 1. The residuals can then be written as
    # linear in those fractions, with no constant term. So adding their sum as one more
    # equation scales the optimal fractions down, but keeps their ratios.
    height = ceiling - floor
    misses = np.column_stack([level, rest / rises, np.zeros(len(level))])
    misses -= (target - floor * level)[:, None] / height
    with_sum = np.vstack([misses, np.ones(misses.shape[1])])
    shares = _nonnegative_fit(with_sum, np.append(np.zeros(len(level)), 1))[1]
    parts = height * shares / shares.sum()
    return floor + parts[0], parts[1:-1] / rises


def _nonnegative_fit(matrix: Floats, target: Floats) -> tuple[float, Floats]:
    """Solve non-negative least squares. Return the sum of squares and the solution."""
    sizes = np.linalg.norm(matrix, axis=0)
    sizes[sizes == 0] = 1
    fit = lsq_linear(
        matrix / sizes, target, (0, np.inf), "bvls", tol=1e-15, max_iter=20 * sizes.size
    )
    return 2 * fit.cost, np.where(fit.active_mask, 0, np.maximum(fit.x, 0)) / sizes


def points_by_piece(knots: Floats, x: Floats) -> list[slice]:
    """Return, for each interval, the slice of the sorted `x` that lies in it."""
    starts = np.append(x.searchsorted(knots[:-1]), x.size)
    return [slice(start, stop) for start, stop in pairwise(starts)]


def _reduce(t: Floats, x: Floats, y: Floats, w: Floats) -> Floats:
    """Reduce the weighted system ``[B-splines | y]`` to five rows for each interval.

    The reduced rows give the same sums of squares as the interval's points.
    """
    pieces = t.size - 7
    rows = np.zeros((pieces, 5, pieces + 4))
    for piece, own in enumerate(points_by_piece(t[3:-3], x)):
        basis = BSpline(t[piece : piece + 8], np.eye(4), 3)(x[own])
        five = _triangle(np.column_stack([basis, y[own]]) * np.sqrt(w[own, None]))
        rows[piece, :, piece : piece + 4], rows[piece, :, -1] = five[:, :4], five[:, 4]
    return rows.reshape(-1, pieces + 4)


def _triangle(matrix: Floats) -> Floats:
    """Return the square factor R of a QR decomposition of `matrix`.

    Its columns have the same inner products as those of `matrix`.
    """
    size = matrix.shape[1]
    return np.linalg.qr(np.vstack([matrix, np.zeros((size, size))]), "r")
