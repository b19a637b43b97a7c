"""Tridiagonal equations; the one caller of solve_banded."""

import numpy as np
from scipy.linalg import solve_banded

from ._arrays import BLOCK, Each, Floats, Indices, blocks

#: A change in one slope at least halves with each knot it passes. After this many
#: it has shrunk by 1e-308, so what lies further away can be ignored.
REACH = 1024
#: Halving a shorter system than this costs more than it saves.
_SHORT = 5000


class Tridiagonal:
    """Rows ``lower d[i-1] + diagonal d[i] + upper d[i+1] = rhs``.

    LAPACK wants the upper diagonal shifted right by one and the lower left by one.
    Reading one buffer with two row lengths gives both layouts without a copy.
    """

    def __init__(self, size: int, *columns: int) -> None:
        """Unset equations, with one right-hand side or with `columns` of them."""
        buffer = np.empty(3 * size + 3)
        self._band = buffer.reshape(3, size + 1)[:, :size]
        self.rows = rows = buffer[1:-2].reshape((3, size, 1) if columns else (3, size))
        self.upper, self.diagonal, self.lower = rows[0], rows[1], rows[2]
        self.rhs = np.empty((size, *columns))

    def select(self, knots: Indices | slice) -> "Tridiagonal":
        """A copy of some of the equations."""
        rhs = self.rhs[knots]
        chosen = Tridiagonal(rhs.size)
        chosen.upper[:], chosen.lower[:] = self.upper[knots], self.lower[knots]
        chosen.diagonal[:], chosen.rhs[:] = self.diagonal[knots], rhs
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

    def solve_long(self, keep: bool = False) -> Floats:
        """Like `solve`, but faster when long: in overlapping windows, each halved.

        The rounding then depends on where in the system a curve lies.
        """
        size = self.rhs.size
        if size < _SHORT:
            return self.solve(self.rhs, keep)
        d = np.empty(size)
        for part in blocks(size, 1, 2 * BLOCK):
            start = max(part.start - REACH, 0)
            window = self._solve_halved(start, min(part.stop + REACH, size))
            d[part] = window[part.start - start : part.stop - start]
        return d

    def _solve_halved(self, start: int, stop: int) -> Floats:
        """Solve a range of the equations by first eliminating every other unknown.

        LAPACK waits on a division at every knot, and NumPy does not.
        """
        odd = slice(start + 1, stop, 2)  # d[i] = lower d[i-1] + upper d[i+1] - rhs
        scale = -1 / self.diagonal[odd]
        lower, upper, rhs = (a[odd] * scale for a in (self.lower, self.upper, self.rhs))
        even = self.select(slice(start, stop, 2))
        every, inner = slice(rhs.size), slice(even.rhs.size - 1)
        for rows, link, beside, near, far in (
            (every, even.upper[every], every, lower, upper),
            (slice(1, None), even.lower[1:], inner, upper, lower),
        ):
            even.diagonal[rows] += link * near[beside]
            even.rhs[rows] += link * rhs[beside]
            link *= far[beside]
        size = even.rhs.size
        known = even.solve(even.rhs) if size < _SHORT else even._solve_halved(0, size)
        lower *= known[every]
        lower[inner] += upper[inner] * known[1:]
        d = np.empty(stop - start)
        d[::2], d[1::2] = known, lower - rhs
        return d

    def solve_many(self, rhs: Floats, keep: bool) -> Floats:
        """Like `solve`, but faster for many short columns, by the inverse matrix."""
        size, columns = rhs.shape
        if size > 100 or columns <= 4 * size:
            return self.solve(rhs, keep)
        inverse = self.solve(np.eye(size), keep)
        return inverse @ rhs if rhs.flags.c_contiguous else (rhs.T @ inverse.T).T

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
