"""The tridiagonal system for the spline's slopes; the one caller of solve_banded."""

import numpy as np
from scipy.linalg import solve_banded

from ._arrays import (
    THREE,
    Bools,
    Each,
    Floats,
    Indices,
    blocks,
    expand_spans,
    merge_spans,
)
from ._curves import Curves
from ._ends import Ends, end_equation

#: A change in one slope at least halves with each knot it passes. After this many
#: it has shrunk by 1e-308, so a longer stretch need not be solved again.
_REACH = 1024


class _Equations:
    """Rows ``lower d[i-1] + diagonal d[i] + upper d[i+1] = rhs``.

    LAPACK wants the upper diagonal shifted right by one and the lower left by one.
    Reading one buffer with two row lengths gives both layouts without a copy.
    """

    def __init__(self, size: int) -> None:
        buffer = np.empty(3 * size + 3)
        self._band = buffer.reshape(3, size + 1)[:, :size]
        self.rows = rows = buffer[1:-2].reshape(3, size)
        self.upper, self.diagonal, self.lower = rows[0], rows[1], rows[2]
        self.rhs = np.empty(size)

    def select(self, knots: Indices | slice) -> "_Equations":
        rhs = self.rhs[knots]
        chosen = _Equations(rhs.size)
        for target, source in zip(chosen.rows, self.rows):
            target[:] = source[knots]
        chosen.rhs[:] = rhs
        return chosen

    def prescribe(self, knots: Each, values: Each) -> None:
        self.upper[knots] = self.lower[knots] = 0.0
        self.diagonal[knots] = 1.0
        self.rhs[knots] = values

    def solve(self, rhs: Floats, keep: bool = False) -> Floats:
        """Solve the leading ``len(rhs)`` equations, destroying them unless `keep`."""
        return solve_banded(
            (1, 1),
            self._band[:, : len(rhs)],
            rhs,
            overwrite_ab=not keep,
            overwrite_b=not keep,
            check_finite=False,
        )

    def solve_shared(self, size: int, keep: bool) -> Floats:
        """Solve for curves that all have the matrix of the first `size` equations."""
        rhs = self.rhs.reshape(-1, size)
        if size <= 64 and len(rhs) > 4 * size:
            # Substitution waits on a division at every knot; a product does not.
            return (rhs @ self.solve(np.eye(size), keep).T).ravel()
        return self.solve(rhs.T, keep).T.ravel()

    def solve_cyclic(self, first: Each, last: Each) -> Floats:
        """Solve where knots `first` and `last` are one, destroying the equations.

        With the seam's slope ``s`` prescribed the system is banded, and its solution
        is ``base + s * response``. The seam's own equation then gives ``s``.
        """
        first, last = np.atleast_1d(first, last)
        (upper, diagonal, lower), rhs = self.rows[:, first], self.rhs[first]
        seams = np.concatenate((first, last))
        self.prescribe(seams, 0.0)
        both = np.zeros((2, self.rhs.size))
        both[0], both[1, seams] = self.rhs, 1.0
        both = self.solve(both.T).T
        beside = lower * both[:, last - 1] + upper * both[:, first + 1]
        slope = (rhs - beside[0]) / (diagonal + beside[1])
        return both[0] + slope.repeat(last - first + 1) * both[1]


class SlopeSystem:
    """C2 continuity at every inner knot, closed by the end conditions."""

    def __init__(self, curves: Curves, ends: Ends) -> None:
        self._curves = curves
        self._equations = equations = _Equations(curves.size)
        lower, upper = equations.lower, equations.upper
        for part in blocks(curves.size):
            # lambda d[i-1] + 2 d[i] + mu d[i+1] = 3 (lambda m[i-1] + mu m[i])
            h_left, h_right = curves.h_left[part], curves.h_right[part]
            span = h_left + h_right
            lam = np.divide(h_right, span, lower[part])
            mu = np.divide(h_left, span, upper[part])
            rhs = np.multiply(lam, curves.m_left[part], equations.rhs[part])
            rhs += np.multiply(mu, curves.m_right[part], span)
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
        if shared:
            return equations.solve_shared(shared, keep)
        return equations.solve(equations.rhs, keep)

    def update(
        self, d: Floats, knots: Indices, fixed: Bools
    ) -> tuple[Floats, Indices | None]:
        """The slopes `d` once `knots`, which are among the `fixed`, were fixed.

        A fixed knot splits the system, so only the stretches that touch `knots` can
        change. Also returns the knots solved for, or None if that is all of them.
        """
        curves = self._curves
        if 8 * knots.size > curves.size - 2000:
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
            d[rows] = equations.solve(equations.rhs)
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
            np.maximum(np.maximum(before, knots - _REACH), first),
            np.minimum(np.minimum(after, knots + _REACH), last),
        )
