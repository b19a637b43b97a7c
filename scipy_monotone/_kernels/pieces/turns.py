"""One piece or tail, cut at its turning points into parts that are monotone."""

from __future__ import annotations

import numpy as np

from .crossings import Crossings
from .pieces import Pieces


class Turns:
    """A polynomial in ``u`` from 0 to 1.

    ``terms[nu]`` holds the coefficients of derivative `nu`, lowest power first. After
    `split`, the first entries of `u` and `values` are its ends and its turns.
    """

    def __init__(self, solver: Crossings) -> None:
        """The `solver` is of the pieces' degree, and is idle whenever this is used."""
        self.solver = solver
        self.degree = degree = self.solver.degree
        # A row holds both ends, the turns, and one more value that `inverse` appends.
        self.terms = np.zeros((degree + 3, degree + 3))
        self.u, self.values = self.terms[degree + 1], self.terms[degree + 2]

    def load(self, pieces: Pieces, piece: int, column: int) -> float:
        """Take a piece, and return a bound on how far it moves from its first value."""
        for power in range(self.degree + 1):
            self.terms[0, power] = pieces.c[self.degree - power, piece, column]
        return self.stretch(pieces.width(piece, column))

    def stretch(self, width: float) -> float:
        """Make the variable a share of `width`, not an offset; return as `load`."""
        reach = 0.0
        for power in range(1, self.degree + 1):
            for _ in range(power):  # `width**power` alone might overflow
                self.terms[0, power] *= width
            reach += abs(self.terms[0, power])
        return reach

    def value(self, nu: int, u: float) -> float:
        total = 0.0
        for power in range(self.degree - nu, -1, -1):
            total = total * u + self.terms[nu, power]
        return total

    def split(self, stop: float, tolerance: float) -> int:
        """List the ends and turns, and count them. The value at 1 is `stop`.

        A turn that changes the value by no more than `tolerance` is left out.
        """
        for nu in range(1, self.degree + 1):
            for power in range(self.degree + 1 - nu):
                self.terms[nu, power] = (power + 1) * self.terms[nu - 1, power + 1]
        # Between the roots of one derivative, the one before it has at most one root.
        self.u[0], self.u[1], count = 0.0, 1.0, 2
        for nu in range(self.degree - 1, 0, -1):
            count = self._keep_roots(nu, count)

        self.values[0], self.values[count - 1] = self.terms[0, 0], stop
        for index in range(1, count - 1):
            self.values[index] = self.value(0, self.u[index])
        kept = 1
        for index in range(1, count):
            value = self.values[index]
            if index == count - 1 or (
                abs(value - self.values[kept - 1]) > tolerance
                and abs(value - self.values[index + 1]) > tolerance
            ):
                self.u[kept], self.values[kept] = self.u[index], value
                kept += 1
        return kept

    def _keep_roots(self, nu: int, count: int) -> int:
        """Replace the inner points by the places where derivative `nu` changes sign."""
        low, before, kept = 0.0, self.value(nu, 0.0), 1
        for index in range(1, count):
            high = self.u[index]
            after = self.value(nu, high)
            if before < 0 < after or after < 0 < before:
                self.u[kept] = self.crossing(nu, 0.0, low, high, before, after)
                kept += 1
            low, before = high, after
        self.u[kept] = 1.0
        return kept + 1

    def crossing(
        self, nu: int, level: float, low: float, high: float, start: float, stop: float
    ) -> float:
        """Where derivative `nu`, going from `start` to `stop`, passes `level`."""
        sign = 1.0 if stop > start else -1.0
        for power in range(1, self.degree + 1):
            self.solver.terms[0, power] = sign * self.terms[nu, power]
        self.solver.terms[0, 0] = sign * (self.terms[nu, 0] - level)
        self.solver.add(low, high, sign * (start - level), sign * (stop - level))
        self.solver.solve()
        return self.solver.u[0]
