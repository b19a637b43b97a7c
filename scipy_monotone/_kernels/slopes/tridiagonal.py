"""Many tridiagonal systems, solved together; the one caller of solve_banded.

LAPACK waits on a division in every row. So a long system is first halved, a few times
over, by eliminating every other unknown, which needs no waiting. How often depends on
that system's length alone, so its bits do not depend on the systems beside it.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np
from scipy.linalg import solve_banded

from ..._types import Floats, Indices

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython

#: A system of this many rows or fewer is not halved.
_SHORT = 4
#: After the last halving, one row in this many is left.
_WIDEST_STRIDE = 32


class Tridiagonal:
    """Rows ``lower[i] d[i-1] + d[i] + upper[i] d[i+1] = rhs[i]``."""

    def __init__(self, size: int) -> None:
        self.rows = np.empty((3, size))
        self.lower, self.upper, self.rhs = self.rows[0], self.rows[1], self.rows[2]

    def solve(self, systems: Indices) -> None:
        """Turn `rhs` into the solution, for each row ``(low, high)`` of `systems`.

        No system may have a link beyond its ends. Raises OverflowError if float64
        cannot hold the solution.
        """
        size = 0
        for index in range(len(systems)):
            span = systems[index, 1] - systems[index, 0]
            size += span // _stride(span + 1) + 1
        if not size:
            return
        # LAPACK's three diagonals and the right-hand side, of all the halved systems.
        packed = np.empty((4, size))
        band, at = packed, 0
        with cython.nogil:
            for index in range(len(systems)):
                at = self._reduce(systems[index, 0], systems[index, 1] + 1, band, at)
        rhs = packed[3]
        solution = solve_banded(
            (1, 1),
            packed[:3],
            rhs,
            overwrite_ab=True,
            overwrite_b=True,
            check_finite=False,
        )
        if solution is not rhs:
            rhs[:] = solution
        if not _all_finite(band[3]):  # an overflow in any row has spread to these
            raise OverflowError
        at = 0
        with cython.nogil:
            for index in range(len(systems)):
                at = self._expand(systems[index, 0], systems[index, 1] + 1, band, at)

    def _reduce(self, start: int, stop: int, band: Floats, at: int) -> int:
        """Halve a system, and copy what is left to `band`, from `at` to the result."""
        stride, step = _stride(stop - start), 1
        while step < stride:
            self._halve(start, stop, step)
            step *= 2
        row = start
        while row < stop:
            band[0, at] = self.upper[row - stride] if row > start else 0.0
            band[1, at] = 1.0
            band[2, at] = self.lower[row + stride] if row + stride < stop else 0.0
            band[3, at] = self.rhs[row]
            row, at = row + stride, at + 1
        return at

    def _expand(self, start: int, stop: int, band: Floats, at: int) -> int:
        """The reverse of `_reduce`: take the solved rows, and find those between."""
        step, row = _stride(stop - start), start
        while row < stop:
            self.rhs[row] = band[3, at]
            row, at = row + step, at + 1
        while step > 1:
            step //= 2
            row = start + step
            while row + step < stop:
                self.rhs[row] -= (
                    self.lower[row] * self.rhs[row - step]
                    + self.upper[row] * self.rhs[row + step]
                )
                row += 2 * step
            if row < stop:
                self.rhs[row] -= self.lower[row] * self.rhs[row - step]
        return at

    def _halve(self, start: int, stop: int, step: int) -> None:
        """Of the rows that are `step` apart, eliminate every other one."""
        # Beyond an end the link is 0, so any row serves there.
        self._absorb(start, start, start + step)
        row = start + 2 * step
        while row + step < stop:
            self._absorb(row, row - step, row + step)
            row += 2 * step
        if row < stop:
            self._absorb(row, row - step, row)

    def _absorb(self, row: int, before: int, after: int) -> None:
        """Eliminate from `row` the unknowns of the rows `before` and `after` it."""
        lower, upper = self.lower[row], self.upper[row]
        scale = 1 / (lower * self.upper[before] + upper * self.lower[after] - 1)
        rhs = lower * self.rhs[before] + upper * self.rhs[after] - self.rhs[row]
        lower, upper = lower * self.lower[before], upper * self.upper[after]
        self.lower[row], self.upper[row] = lower * scale, upper * scale
        self.rhs[row] = rhs * scale


def _all_finite(numbers: Floats) -> bool:
    finite = True
    for index in range(len(numbers)):
        finite &= math.isfinite(numbers[index]) != 0
    return finite


def _stride(rows: int) -> int:
    """How far apart the rows lie that are left when a system has been halved."""
    stride = 1
    while rows > _SHORT * stride and stride < _WIDEST_STRIDE:
        stride *= 2
    return stride
