"""The tridiagonal system for the spline's slopes; the one caller of solve_banded."""

import numpy as np
from scipy.linalg import solve_banded

from ._arrays import Each, Floats, Indices, blocks, expand_spans, merge_spans
from ._curves import Curves
from ._ends import Ends, end_equation

#: A change in one slope at least halves with each knot it passes. After this many
#: it has shrunk by 1e-308, so a longer stretch need not be solved again.
_REACH = 1024


class _Equations:
    """Rows ``lower d[i-1] + diagonal d[i] + upper d[i+1] = rhs``.

    LAPACK wants the upper diagonal shifted right by one and the lower left by one.
    Reading one buffer with two row lengths gives both layouts without a copy:
    `rows` is indexed by equation, and `band` is what `solve_banded` takes.
    """

    def __init__(self, buffer: Floats, rhs: Floats) -> None:
        size = buffer.size // 3 - 1
        self.buffer, self.rhs = buffer, rhs
        self.band = buffer.reshape(3, size + 1)[:, :size]
        self.rows = buffer[1:-2].reshape(3, size)
        self.upper, self.diagonal, self.lower = self.rows[0], self.rows[1], self.rows[2]

    @classmethod
    def empty(cls, size: int) -> "_Equations":
        return cls(np.empty(3 * size + 3), np.empty(size))

    def copy(self) -> "_Equations":
        return _Equations(self.buffer.copy(), self.rhs.copy())

    def select(self, knots: Indices) -> "_Equations":
        chosen = _Equations.empty(knots.size)
        self.rows.take(knots, axis=1, out=chosen.rows, mode="clip")
        self.rhs.take(knots, out=chosen.rhs, mode="clip")
        return chosen

    def prescribe(self, knots: Each, values: Each) -> None:
        self.upper[knots] = self.lower[knots] = 0.0
        self.diagonal[knots] = 1.0
        self.rhs[knots] = values

    def solve(self, rhs: Floats) -> Floats:
        """Solve the leading ``len(rhs)`` equations, destroying them and `rhs`."""
        return solve_banded(
            (1, 1),
            self.band[:, : len(rhs)],
            rhs,
            overwrite_ab=True,
            overwrite_b=True,
            check_finite=False,
        )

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
        self._equations = equations = _Equations.empty(curves.size)
        for part in blocks(curves.size):
            # lambda d[i-1] + 2 d[i] + mu d[i+1] = 3 (lambda m[i-1] + mu m[i])
            h_left, h_right = curves.h_left[part], curves.h_right[part]
            span = h_left + h_right
            lam = np.divide(h_right, span, out=equations.lower[part])
            mu = np.divide(h_left, span, out=equations.upper[part])
            rhs = np.multiply(lam, curves.m_left[part], out=equations.rhs[part])
            rhs += np.multiply(mu, curves.m_right[part], out=span)
            rhs *= 3.0
        equations.diagonal.fill(2.0)
        if not curves.periodic:
            for side, (knot, inward) in enumerate(curves.ends):
                own, inner, equations.rhs[knot] = end_equation(curves, ends, side)
                equations.diagonal[knot] = own
                equations.rows[1 - inward, knot] = inner
                equations.rows[1 + inward, knot] = 0.0

    def fix(self, knots: Indices, d: Floats) -> None:
        """Hold the slopes of `knots` at their values in `d` from now on."""
        self._equations.prescribe(knots, d[knots])

    def solve(self, *, keep: bool) -> Floats:
        """The first solution. The system can be used again only if you `keep` it."""
        equations = self._equations.copy() if keep else self._equations
        curves = self._curves
        if curves.periodic:
            return equations.solve_cyclic(curves.first, curves.last)
        if curves.shared:  # one matrix, many right-hand sides
            columns = equations.rhs.reshape(-1, curves.shared).T
            return equations.solve(columns).T.ravel()
        return equations.solve(equations.rhs)

    def update(self, d: Floats, knots: Indices, fixed: Indices) -> Indices | None:
        """Bring `d` up to date after `knots`, which are among `fixed`, were fixed.

        A fixed knot splits the system, so only the stretches that touch `knots` can
        change. Returns the knots solved for, or None if that is all of them.
        """
        curves = self._curves
        if 8 * knots.size > curves.size or curves.size < _REACH:
            # Picking the stretches out would cost more than solving the rest.
            equations = self._equations.copy()
            if curves.periodic:
                d[:] = equations.solve_cyclic(curves.first, curves.last)
            else:
                d[:] = equations.solve(equations.rhs)
            return None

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
        return rows

    def _stretches(self, knots: Indices, fixed: Indices) -> tuple[Indices, Indices]:
        """Closed ranges from the fixed knot before each of `knots` to the next."""
        curves = self._curves
        if curves.periodic:  # a stretch may run on through the seam
            knots = np.union1d(knots, np.ravel(curves.limits(knots)))
        first, last = curves.limits(knots)
        walls = np.concatenate(([-1], fixed, [curves.size]))
        before = walls[walls.searchsorted(knots) - 1]
        after = walls[walls.searchsorted(knots, side="right")]
        return merge_spans(
            np.maximum(np.maximum(before, knots - _REACH), first),
            np.minimum(np.minimum(after, knots + _REACH), last),
        )
