"""Weighted least squares on chains of knots, with two unknowns at each knot.

The weights of neighbouring equations can differ by more than floating-point precision,
so the normal equations would lose the light ones. Each equation is instead rotated into
a triangular band, by Gentleman's form of the Givens rotation, which needs no square
root. One call of `solve_banded` then solves the bands of all the chains.
"""

from __future__ import annotations

import math

import numpy as np
from scipy.linalg import solve_banded

from .. import constants


class LeastSquares:
    """The equations of some chains, which are added an interval at a time.

    `triangle` holds the rows that an interval's equations can still change. They have a
    unit diagonal and their own `weights`, and end with the right-hand side. The columns
    are the unknowns of the interval's two knots. In a *cycle*, the first and last knots
    are one knot, whose unknowns are kept in two further columns until the cycle ends.

    An unknown that no equation depends on comes out as 0.
    """

    def __init__(self) -> None:
        self.triangle = [[0.0] * 7 for _ in range(6)]
        self.weights, self.new = [0.0] * 6, [0.0] * 7

    def allocate(self, knots: int, has_cycles: bool) -> None:
        """Make room for chains that have this many `knots` in all."""
        # The last rows reach two columns beyond the band, but only with zeros.
        self.band = self.band_array = np.zeros((4, 2 * knots + 2))
        self.solution = self.solution_array = np.empty(2 * knots)
        if has_cycles:
            self.seam = np.empty((2 * knots, 2))
        self.row = 0

    def start_chain(self, intervals: int, is_cycle: bool) -> None:
        self.first_row, self.last_row = self.row, self.row + 2 * intervals
        self.is_cycle = is_cycle
        for row in range(6):
            self._clear(row)

    def add(
        self, weight: float, d0: float, s0: float, d1: float, s1: float, rhs: float
    ) -> None:
        """Add an equation in the unknowns of the present interval's two knots."""
        self.new[0], self.new[1], self.new[2], self.new[3] = d0, s0, d1, s1
        self.new[6] = rhs
        if not self.is_cycle:
            self._rotate_in(weight, 4)
            return
        self.new[4] = self.new[5] = 0.0
        for column in range(4):
            knot_row = self.row + column - column % 2
            if knot_row == self.first_row or knot_row == self.last_row:
                self.new[4 + column % 2] += self.new[column]
                self.new[column] = 0.0
        self._rotate_in(weight, 6)

    def _rotate_in(self, weight: float, unknowns: int) -> None:
        for pivot in range(unknowns):
            entry = self.new[pivot]
            total = self.weights[pivot] + weight * entry * entry
            if entry == 0 or total < constants.TINY:
                continue
            per_total = 1 / total
            keep, take = self.weights[pivot] * per_total, weight * entry * per_total
            self.weights[pivot], weight = total, weight * keep
            for column in range(pivot + 1, unknowns):
                self._rotate(pivot, column, entry, keep, take)
            self._rotate(pivot, 6, entry, keep, take)
            if weight == 0:  # the row was empty, and now holds all of the equation
                return

    def _rotate(
        self, row: int, column: int, entry: float, keep: float, take: float
    ) -> None:
        old, new = self.triangle[row][column], self.new[column]
        self.triangle[row][column] = keep * old + take * new
        self.new[column] = new - entry * old

    def next_knot(self) -> None:
        """Store the two rows of the interval's left knot, and move to the next one."""
        for row in range(2):
            for column in range(row + 1, 4):
                entry = self.triangle[row][column]
                self.band[3 + row - column, self.row + column] = entry
            self.band[3, self.row + row] = 1.0
            self.solution[self.row + row] = self.triangle[row][6]
            if self.is_cycle:
                self.seam[self.row + row, 0] = self.triangle[row][4]
                self.seam[self.row + row, 1] = self.triangle[row][5]
        self.row += 2
        for row in range(2):
            self.weights[row] = self.weights[row + 2]
            self.triangle[row][1] = self.triangle[row + 2][3]
            self.triangle[row][2] = self.triangle[row][3] = 0.0
            for column in range(4, 7):
                self.triangle[row][column] = self.triangle[row + 2][column]
            self._clear(row + 2)

    def _clear(self, row: int) -> None:
        self.weights[row] = 0.0
        for column in range(7):
            self.triangle[row][column] = 0.0

    def end_chain(self) -> None:
        """Store the last knot's rows. In a cycle, also solve for its unknowns."""
        self.next_knot()
        if not self.is_cycle:
            return
        second = self.triangle[5][6]
        first = self.triangle[4][6] - self.triangle[4][5] * second
        for row in range(self.first_row, self.last_row):
            self.solution[row] -= self.seam[row, 0] * first + self.seam[row, 1] * second
        self.solution[self.first_row] = self.solution[self.last_row] = first
        self.solution[self.first_row + 1] = self.solution[self.last_row + 1] = second

    def solve(self) -> None:
        """Fill in the `solution`. Raises OverflowError if float64 cannot hold it."""
        band, rhs = self.band_array[:, : self.row], self.solution_array
        self.solution = solve_banded((0, 3), band, rhs, check_finite=False)
        for row in range(self.row):
            if not math.isfinite(self.solution[row]):
                raise OverflowError
