"""Many banded systems with two unknowns at each knot, solved by one `solve_banded`.

LAPACK spends far longer on a row of a narrow band than its arithmetic needs. So, as in
`Tridiagonal`, a long system is first halved a few times, by eliminating every other
knot. The systems are symmetric and positive definite, so that needs no pivoting.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np
from scipy.linalg import solve_banded

from ..._types import Floats, Indices
from .. import constants

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython

#: The indices in a row of its pairs of entries for the previous knot, its own knot and
#: the next knot, then the index of its right-hand side, and the row's length.
_BEFORE, _OWN, _AFTER, _RHS, _ROW = 0, 2, 4, 6, 7
#: A system of this many intervals or fewer is not halved.
_SHORT = 4
#: After the last halving, one knot in this many is left.
_WIDEST_STRIDE = 32


class Blocks:
    """The equations that minimise a sum of quadratics, one for each interval.

    Knot ``j`` has the unknowns and the rows ``2 j`` and ``2 j + 1``. An unknown that no
    quadratic depends on comes out as 0. The first and last knots of a `periodic` system
    are one knot.
    """

    def __init__(self, knots: int, periodic: bool) -> None:
        self.rows, self.periodic = np.empty((2 * knots, _ROW)), periodic

    def clear(self, first: int, last: int) -> None:
        for row in range(2 * first, 2 * last + 2):
            for entry in range(_ROW):
                self.rows[row, entry] = 0.0

    def add(self, interval: int, terms: Floats) -> None:
        """Add an interval's four equations, with their right-hand sides last."""
        top = 2 * interval
        for row in range(2):
            for column in range(4):
                self.rows[top + row, _OWN + column] += terms[row, column]
                self.rows[top + 2 + row, _BEFORE + column] += terms[2 + row, column]
            self.rows[top + row, _RHS] += terms[row, 4]
            self.rows[top + 2 + row, _RHS] += terms[2 + row, 4]

    def solution(self, knot: int, unknown: int) -> float:
        return self.rows[2 * knot + unknown, _RHS]

    def solve(self, systems: Indices) -> None:
        """Solve each system, given in `systems` as a pair of first and last knots.

        Raises OverflowError if float64 cannot hold the solution.
        """
        size = 0
        for index in range(len(systems)):
            intervals = systems[index, 1] - systems[index, 0]
            size += 2 * self._knots_left(intervals)
        # LAPACK's seven diagonals, the right-hand side, and the scale of each unknown.
        packed = np.zeros((9, size))
        band, at = packed, 0
        with cython.nogil:
            for index in range(len(systems)):
                at = self._reduce(systems[index, 0], systems[index, 1], band, at)
        packed[7] = solve_banded((3, 3), packed[:7], packed[7], check_finite=False)
        for place in range(size):
            if not math.isfinite(band[7, place]):
                raise OverflowError
        at = 0
        with cython.nogil:
            for index in range(len(systems)):
                at = self._expand(systems[index, 0], systems[index, 1], band, at)

    def _stride(self, intervals: int) -> int:
        """Return the index spacing of the knots that remain after all the halvings.

        A periodic system is halved until only its ends remain, because only then is it
        banded.
        """
        stride = 1
        if self.periodic:
            while stride < intervals:
                stride *= 2
        while intervals > _SHORT * stride and stride < _WIDEST_STRIDE:
            stride *= 2
        return stride

    def _knots_left(self, intervals: int) -> int:
        return 1 if self.periodic else (intervals - 1) // self._stride(intervals) + 2

    def _reduce(self, first: int, last: int, band: Floats, at: int) -> int:
        """Halve a system repeatedly, and copy the remaining rows into `band` from `at`.

        Returns the index in `band` after the last row that was copied.
        """
        # Enlarge the diagonal slightly. That keeps the pivots positive where the
        # weights differ by more than floating-point precision.
        for row in range(2 * first, 2 * last + 2):
            self.rows[row, _OWN + (row & 1)] *= 1 + 8 * constants.EPS
        stride, step = self._stride(last - first), 1
        while step < stride:
            knot = first + step
            while knot < last:
                self._eliminate(knot, knot - step, min(knot + step, last))
                knot += 2 * step
            step *= 2
        if self.periodic:
            self._join_ends(first, last)

        # Scale the diagonal to 1, or pivoting would mix rows of very different weights.
        stop = at + 2 * self._knots_left(last - first)
        for place in range(at, stop):
            row = _row_left(first, last, stride, place - at)
            band[8, place] = math.sqrt(_reciprocal(self.rows[row, _OWN + (row & 1)]))
        for place in range(at, stop):
            row = _row_left(first, last, stride, place - at)
            start, scale = place - (row & 1) - _OWN, band[8, place]
            for other in range(max(start, at), min(start + _RHS, stop)):
                entry = self.rows[row, other - start] * scale * band[8, other]
                band[3 + place - other, other] = entry
            band[3, place] = 1 + 8 * constants.EPS
            band[7, place] = self.rows[row, _RHS] * scale
        return stop

    def _expand(self, first: int, last: int, band: Floats, at: int) -> int:
        """Undo `_reduce`: read the solution in `band`, and back-substitute."""
        step, stop = self._stride(last - first), at + 2 * self._knots_left(last - first)
        for place in range(at, stop):
            row = _row_left(first, last, step, place - at)
            self.rows[row, _RHS] = band[7, place] * band[8, place]
        if self.periodic:
            for unknown in range(2):
                self.rows[2 * last + unknown, _RHS] = self.solution(first, unknown)
        while step > 1:
            step //= 2
            knot = first + step
            while knot < last:
                self._substitute(knot, knot - step, min(knot + step, last))
                knot += 2 * step
        return stop

    def _eliminate(self, knot: int, before: int, after: int) -> None:
        """Eliminate the unknowns of `knot` from the rows of its two neighbours."""
        top, bottom = 2 * knot, 2 * knot + 1
        scale, factor = _reciprocal(self.rows[top, _OWN]), self.rows[bottom, _OWN]
        for entry in range(_ROW):
            self.rows[top, entry] *= scale
            self.rows[bottom, entry] -= factor * self.rows[top, entry]
        scale = _reciprocal(self.rows[bottom, _OWN + 1])
        for entry in range(_ROW):
            self.rows[bottom, entry] *= scale
        for unknown in range(2):
            self._absorb(2 * before + unknown, top, _AFTER, _BEFORE)
            self._absorb(2 * after + unknown, top, _BEFORE, _AFTER)

    def _absorb(self, row: int, top: int, toward: int, back: int) -> None:
        """Eliminate from `row` the knot whose two rows start at `top`.

        `toward` is the index of the entries in `row` for that knot. `back` is the index
        of the entries in that knot's rows for the knot of `row`.
        """
        upper = self.rows[row, toward]
        lower = self.rows[row, toward + 1] - upper * self.rows[top, _OWN + 1]
        for column in range(2):
            self.rows[row, _OWN + column] -= self._mix(top, back + column, upper, lower)
            link = self._mix(top, toward + column, upper, lower)
            self.rows[row, toward + column] = -link
        self.rows[row, _RHS] -= self._mix(top, _RHS, upper, lower)

    def _mix(self, top: int, entry: int, upper: float, lower: float) -> float:
        return upper * self.rows[top, entry] + lower * self.rows[top + 1, entry]

    def _substitute(self, knot: int, before: int, after: int) -> None:
        """Solve for an eliminated `knot`, once its neighbours are solved."""
        top = 2 * knot
        for row in range(top, top + 2):
            known = 0.0
            for unknown in range(2):
                known += self.rows[row, _BEFORE + unknown] * self.solution(
                    before, unknown
                )
                known += self.rows[row, _AFTER + unknown] * self.solution(
                    after, unknown
                )
            self.rows[row, _RHS] -= known
        self.rows[top, _RHS] -= self.rows[top, _OWN + 1] * self.solution(knot, 1)

    def _join_ends(self, first: int, last: int) -> None:
        """Add the last knot's rows to the first knot's, for a periodic system."""
        for unknown in range(2):
            row, twin = 2 * first + unknown, 2 * last + unknown
            for column in range(2):
                self.rows[row, _OWN + column] += (
                    self.rows[row, _AFTER + column]
                    + self.rows[twin, _BEFORE + column]
                    + self.rows[twin, _OWN + column]
                )
            self.rows[row, _RHS] += self.rows[twin, _RHS]


def _row_left(first: int, last: int, stride: int, index: int) -> int:
    """Return the original index of the row that is number `index` after halving.

    Each knot has two rows. The knots that are left are `stride` apart from the `first`
    on, and then the `last`.
    """
    return 2 * min(first + (index >> 1) * stride, last) + (index & 1)


def _reciprocal(pivot: float) -> float:
    """Return ``1 / pivot``, or 0 so that an undetermined unknown comes out as 0."""
    return 1 / pivot if pivot > constants.TINY else 0.0
