"""Many tridiagonal systems, solved together by one call of solve_banded.

LAPACK has to wait for a division in every row. So a long system is first halved a few
times, by eliminating every other unknown, in steps that are independent of each other.
The number of halvings depends only on the system's own length, so its result does not
depend on the other systems.

There are two loop orders around the same formulas. Systems that lie side by side are
halved *across*, a row of all of them at a time, with vector instructions. Others are
halved *along*, one system at a time.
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
#: With at least this many systems side by side, it is faster to loop across them.
_MANY_SYSTEMS = 4


class Tridiagonal:
    """Rows ``lower[i] d[i-step] + d[i] + upper[i] d[i+step] = rhs[i]``.

    Distances between rows, such as a `gap` or a `stride`, are differences of their flat
    indices, and so are multiples of `step`.
    """

    def __init__(self, size: int, step: int) -> None:
        self.size, self.step, self.rows = size, step, np.empty((3, size))
        self.lower, self.upper, self.rhs = self.rows[0], self.rows[1], self.rows[2]

    def solve(self, systems: Indices, fill_most_rows: bool) -> None:
        """Turn `rhs` into the solution, for each row ``(low, high)`` of `systems`.

        No system may have a link beyond its ends. Rows outside the systems may be
        changed. Raises OverflowError if float64 cannot hold the solution.
        """
        size, self.is_across = 0, fill_most_rows and self.step >= _MANY_SYSTEMS
        for index in range(len(systems)):
            low, high = systems[index, 0], systems[index, 1]
            size += (high - low) // self._stride(low, high) + 1
            self.is_across &= low < self.step
        if not size:
            return
        # LAPACK's three diagonals and the right-hand side, of all the halved systems.
        packed = np.empty((4, size))
        band = packed
        if self.is_across:
            self.strides = np.zeros(self.step)
        with cython.nogil:
            self._reduce(systems, band)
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
        if not _all_finite(band[3]):  # an overflow in any row reaches these rows
            raise OverflowError
        with cython.nogil:
            self._expand(systems, band)

    def _stride(self, low: int, high: int) -> int:
        """Return the index spacing of the rows that remain after all the halvings."""
        stride = self.step
        while high - low >= _SHORT * stride and stride < _WIDEST_STRIDE * self.step:
            stride *= 2
        return stride

    def _reduce(self, systems: Indices, band: Floats) -> None:
        """Halve the systems, and copy the rows that are left to `band`."""
        if self.is_across:
            self._prepare_across(systems)
            _halve_across(self)
        at = 0
        for index in range(len(systems)):
            low, high = systems[index, 0], systems[index, 1]
            stride, row = self._stride(low, high), low
            if not self.is_across:
                self._halve_along(low, high, stride)
            while row <= high:
                band[0, at] = self.upper[row - stride] if row > low else 0.0
                band[1, at] = 1.0
                band[2, at] = self.lower[row + stride] if row + stride <= high else 0.0
                band[3, at] = self.rhs[row]
                row, at = row + stride, at + 1

    def _expand(self, systems: Indices, band: Floats) -> None:
        """Undo `_reduce`: read the solution in `band`, and back-substitute."""
        at = 0
        for index in range(len(systems)):
            low, high = systems[index, 0], systems[index, 1]
            stride, row = self._stride(low, high), low
            while row <= high:
                self.rhs[row] = band[3, at]
                row, at = row + stride, at + 1
            if not self.is_across:
                self._expand_along(low, high, stride)
        if self.is_across:
            _expand_across(self)

    def _prepare_across(self, systems: Indices) -> None:
        """Note each system's stride, and continue short systems with rows of zeros."""
        self.widest_stride = self.step
        for index in range(len(systems)):
            low, high = systems[index, 0], systems[index, 1]
            stride, row = self._stride(low, high), high + self.step
            self.strides[low] = stride
            self.widest_stride = max(self.widest_stride, stride)
            while row < self.size:
                self.lower[row] = self.upper[row] = self.rhs[row] = 0.0
                row += self.step

    def _halve_along(self, low: int, high: int, stride: int) -> None:
        gap = self.step
        while gap < stride:
            # Beyond an end the off-diagonal entry is 0, so any row can stand in there.
            self._absorb(low, low + gap, low + gap, True)
            row = low + 2 * gap
            while row + gap <= high:
                self._absorb(row, row - gap, row + gap, True)
                row += 2 * gap
            if row <= high:
                self._absorb(row, row - gap, row - gap, True)
            gap *= 2

    def _expand_along(self, low: int, high: int, stride: int) -> None:
        gap = stride
        while gap > self.step:
            gap //= 2
            row = low + gap
            while row + gap <= high:
                self._substitute(row, row - gap, row + gap, True)
                row += 2 * gap
            if row <= high:
                self._substitute(row, row - gap, row - gap, True)

    def _absorb(self, row: int, before: int, after: int, applies: bool) -> None:
        """Eliminate from `row` the unknowns of the rows `before` and `after` it."""
        lower, upper, rhs = self.lower[row], self.upper[row], self.rhs[row]
        scale = 1 / (lower * self.upper[before] + upper * self.lower[after] - 1)
        new_rhs = (lower * self.rhs[before] + upper * self.rhs[after] - rhs) * scale
        new_lower = lower * self.lower[before] * scale
        new_upper = upper * self.upper[after] * scale
        self.lower[row] = new_lower if applies else lower
        self.upper[row] = new_upper if applies else upper
        self.rhs[row] = new_rhs if applies else rhs

    def _substitute(self, row: int, before: int, after: int, applies: bool) -> None:
        """Solve `row`, now that the rows `before` and `after` it are solved."""
        known = self.lower[row] * self.rhs[before] + self.upper[row] * self.rhs[after]
        self.rhs[row] -= known if applies else 0.0


def _halve_across(system: Tridiagonal) -> None:
    """`_halve_along` for all the systems. Each stops when it reaches its own stride."""
    gap = system.step
    while gap < system.widest_stride:
        row = 0
        while row < system.size:
            before = row - gap if row else gap
            after = row + gap if row + gap < system.size else before
            for k in range(system.step):
                system._absorb(row + k, before + k, after + k, gap < system.strides[k])
            row += 2 * gap
        gap *= 2


def _expand_across(system: Tridiagonal) -> None:
    """`_expand_along` for all the systems."""
    gap = system.widest_stride
    while gap > system.step:
        gap //= 2
        row = gap
        while row < system.size:
            before = row - gap
            after = row + gap if row + gap < system.size else before
            for k in range(system.step):
                applies = gap < system.strides[k]
                system._substitute(row + k, before + k, after + k, applies)
            row += 2 * gap


def _all_finite(numbers: Floats) -> bool:
    finite = True
    for index in range(len(numbers)):
        finite &= math.isfinite(numbers[index]) != 0
    return finite
