"""Many tridiagonal systems, solved together; the one caller of solve_banded.

LAPACK waits on a division in every row. So a long system is first halved, a few times
over, by eliminating every other unknown, which needs no waiting. How often depends on
that system's length alone, so its bits do not depend on the systems beside it.
"""

from __future__ import annotations

import numpy as np
from scipy.linalg import solve_banded

#: A system of this many rows or fewer is not halved.
_SHORT = 10
#: After the last halving, one row in this many is left.
_WIDEST_STRIDE = 16


class Tridiagonal:
    """Rows ``lower[i] d[i-1] + d[i] + upper[i] d[i+1] = rhs[i]``.

    Fill in a system, with no link beyond its ends, and `submit` it. After `solve`,
    `collect` the systems in the same order; each one's `rhs` is then its solution.
    """

    def __init__(self, size: int, systems: int) -> None:
        self.rows = np.empty((3, size))
        self.lower, self.upper, self.rhs = self.rows[0], self.rows[1], self.rows[2]
        # LAPACK's three diagonals and the right-hand side, of all the halved systems.
        self.band_array = np.empty((4, size // _WIDEST_STRIDE + _SHORT * systems + 1))
        self.band = self.band_array
        self.submitted = self.collected = 0

    def submit(self, start: int, stop: int) -> None:
        stride, step = _stride(stop - start), 1
        while step < stride:
            self._halve(start, stop, step)
            step *= 2
        row, at = start, self.submitted
        self.band[0, at] = 0.0
        while row < stop:
            self.band[0, at + 1] = self.upper[row]
            self.band[1, at] = 1.0
            self.band[2, at] = self.lower[row + stride] if row + stride < stop else 0.0
            self.band[3, at] = self.rhs[row]
            row, at = row + stride, at + 1
        self.submitted = at

    def solve(self) -> None:
        rhs = self.band_array[3, : self.submitted]
        rhs[:] = solve_banded(
            (1, 1),
            self.band_array[:3, : self.submitted],
            rhs,
            overwrite_ab=True,
            overwrite_b=True,
            check_finite=False,
        )
        self.submitted = self.collected = 0

    def collect(self, start: int, stop: int) -> None:
        step, row = _stride(stop - start), start
        while row < stop:
            self.rhs[row] = self.band[3, self.collected]
            self.collected += 1
            row += step
        while step > 1:
            step //= 2
            row = start + step
            while row < stop:
                after = row + step if row + step < stop else row  # where the link is 0
                self.rhs[row] -= (
                    self.lower[row] * self.rhs[row - step]
                    + self.upper[row] * self.rhs[after]
                )
                row += 2 * step

    def _halve(self, start: int, stop: int, step: int) -> None:
        """Of the rows that are `step` apart, eliminate every other one."""
        row = start
        while row < stop:
            # Beyond an end the link is 0, so any row serves.
            before = max(row - step, start)
            after = row + step if row + step < stop else row
            lower, upper = self.lower[row], self.upper[row]
            scale = 1 / (1 - lower * self.upper[before] - upper * self.lower[after])
            rhs = self.rhs[row] - lower * self.rhs[before] - upper * self.rhs[after]
            lower, upper = lower * self.lower[before], upper * self.upper[after]
            self.lower[row], self.upper[row] = -lower * scale, -upper * scale
            self.rhs[row] = rhs * scale
            row += 2 * step


def _stride(rows: int) -> int:
    """How far apart the rows lie that are left when a system has been halved."""
    stride = 1
    while rows > _SHORT * stride and stride < _WIDEST_STRIDE:
        stride *= 2
    return stride
