"""The equations for the spline's slopes, and solving them again as knots are fixed."""

import numpy as np

from ._arrays import THREE, Bools, Floats, Indices, blocks, expand_spans, merge_spans
from ._curves import Curves
from ._ends import Ends, end_equation
from ._tridiagonal import REACH, Tridiagonal


class SlopeSystem:
    """C2 continuity at every inner knot, closed by the end conditions."""

    def __init__(self, curves: Curves, ends: Ends) -> None:
        self._curves = curves
        self._equations = equations = Tridiagonal(*curves.m_left.shape)
        lower, upper = equations.lower, equations.upper
        for part in blocks(len(lower), curves.size // len(lower)):
            # lambda d[i-1] + 2 d[i] + mu d[i+1] = 3 (lambda m[i-1] + mu m[i])
            h_left, h_right = curves.h_left[part], curves.h_right[part]
            span = h_left + h_right
            lam = np.divide(h_right, span, lower[part])
            mu = np.divide(h_left, span, upper[part])
            rhs = np.multiply(lam, curves.m_left[part], equations.rhs[part])
            rhs += mu * curves.m_right[part]
            rhs *= THREE
        diagonal, rhs = equations.diagonal, equations.rhs
        diagonal.fill(2.0)
        if not curves.periodic:
            first, last = curves.first, curves.last
            diagonal[first], upper[first], rhs[first] = end_equation(curves, ends, 0)
            diagonal[last], lower[last], rhs[last] = end_equation(curves, ends, 1)
            lower[first] = upper[last] = 0.0

    def fix(self, knots: Indices, d: Floats) -> None:
        """Hold the slopes of `knots` at their values in `d` from now on."""
        self._equations.prescribe(knots, d[knots])

    def solve(self, keep: bool, shared: int = 0) -> Floats:
        """Solve it all. The system can be used again only if you `keep` it.

        `shared` is as in `Curves`, while the curves have the same knots fixed.
        """
        equations, curves = self._equations, self._curves
        if curves.periodic:
            equations = equations.select(slice(None)) if keep else equations
            return equations.solve_cyclic(curves.first, curves.last)
        if equations.rhs.ndim == 2:
            return equations.solve_many(equations.rhs, keep).ravel()
        if 0 < shared < curves.size:
            columns = equations.rhs.reshape(-1, shared).T
            return equations.solve_many(columns, keep).T.ravel()
        return self._solve_open(equations, keep)

    def _solve_open(self, equations: Tridiagonal, keep: bool) -> Floats:
        if self._curves.shared:
            return equations.solve_long(keep)
        # A row of a batch gives the same bits whichever rows come before it.
        return equations.solve(equations.rhs, keep)

    def update(
        self, d: Floats, knots: Indices, fixed: Bools
    ) -> tuple[Floats, Indices | None]:
        """The slopes `d` once `knots`, which are among the `fixed`, were fixed.

        A fixed knot splits the system, so only the stretches that touch `knots` can
        change. Also returns the knots solved for, or None if that is all of them.
        """
        curves = self._curves
        if 25 * knots.size > curves.size - 3000:
            # Picking the stretches out would cost more than solving the rest.
            return self.solve(keep=True), None

        low, high = self._stretches(knots, fixed)
        rows = expand_spans(low, high)
        equations = self._equations.select(rows)
        first, last = curves.limits(low)
        opens, closes = low == first, high == last
        stops = (high - low + 1).cumsum() - 1
        starts = stops - (high - low)
        cuts = np.concatenate((starts[~opens], stops[~closes]))
        equations.prescribe(cuts, d[rows[cuts]])
        if curves.periodic:
            d[rows] = equations.solve_cyclic(starts[opens], stops[closes])
        else:
            d[rows] = self._solve_open(equations, keep=False)
        return d, rows

    def _stretches(self, knots: Indices, fixed: Bools) -> tuple[Indices, Indices]:
        """Closed ranges from the fixed knot before each of `knots` to the next."""
        curves = self._curves
        if curves.periodic:  # a stretch may run on through the seam
            knots = np.union1d(knots, np.ravel(curves.limits(knots)))
        first, last = curves.limits(knots)
        walls = np.concatenate(([-1], fixed.nonzero()[0], [curves.size]))
        before = walls[walls.searchsorted(knots) - 1]
        after = walls[walls.searchsorted(knots, side="right")]
        return merge_spans(
            np.maximum(np.maximum(before, knots - REACH), first),
            np.minimum(np.minimum(after, knots + REACH), last),
        )
