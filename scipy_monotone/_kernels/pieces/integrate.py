"""Definite integrals between many pairs of limits.

The whole pieces between two limits are summed from a binary tree of partial sums.
Subtracting running totals instead would lose precision for a short range in a long
curve.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from ..._types import Floats
from .. import constants
from ..progress import Progress
from . import calculus
from .pieces import Pieces
from .search import Search

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython


def integrate(pieces: Pieces, a: Floats, b: Floats, out: Floats) -> None:
    """Write the integrals from `a` to `b` into `out`: shape (limits, columns)."""
    if not len(a) == len(b) == out.shape[0] or out.shape[1] != pieces.columns:
        raise ValueError("The result does not fit the limits.")
    Integrator().fill(pieces, 0, pieces.columns, a, b, out)


def integrate_once(pieces: Pieces, a: float, b: float, out: Floats) -> None:
    """`integrate` for one pair of limits. `out` has an entry for each column."""
    integrator = Integrator()
    integrator.prepare(pieces, 0, 2, min(a, b), max(a, b))
    with cython.nogil:
        for column in range(min(pieces.columns, len(out))):
            integrator.sum_pieces(pieces, column)
            out[column] = integrator.between(pieces, a, b)


class Integrator(Progress):
    """Integrates one column at a time, and counts its work so that Ctrl-C can stop it.

    A subclass may override `knots`, `part` and `tail`. They cannot raise an exception,
    so they report any long work by adding to `steps`.
    """

    def knots(self, pieces: Pieces, column: int) -> Floats:
        """Return the knots, on the same axis as the limits of integration."""
        calculus.check_integrable(pieces.x, pieces.degree + 1)
        return pieces.x

    def part(self, pieces: Pieces, piece: int, a: float, b: float) -> float:
        """The integral over part of a piece, as its length times the mean value."""
        t0, t1 = a - pieces.x[piece], b - pieces.x[piece]
        mean, raised, products = 0.0, 1.0, 1.0
        for power in range(pieces.degree + 1):
            # `products` is (t1**(power + 1) - t0**(power + 1)) / (t1 - t0), expanded.
            term = pieces.c[pieces.degree - power, piece, self.column]
            mean += term * products / (power + 1)
            raised *= t0
            products = products * t1 + raised
        least, greatest = pieces.column_range(self.column)
        if not least <= mean <= greatest:
            mean = pieces.clip_rounding_overshoot(piece, self.column, mean)
        return mean * (b - a)

    def tail(self, pieces: Pieces, side: int, a: float, b: float) -> float:
        """The integral over part of a tail, whose limits may be infinite."""
        knot = self.stop if side else self.start
        t0, t1 = a - knot, b - knot
        total, raised0, raised1 = 0.0, 1.0, 1.0
        for power in range(pieces.degree + 1):
            raised0, raised1 = raised0 * t0, raised1 * t1
            term = pieces.tail_term(side, self.column, power)
            if term and t0 != t1:
                total += term * (raised1 - raised0) / (power + 1)
        return total

    def fill(
        self, pieces: Pieces, first: int, beyond: int, a: Floats, b: Floats, out: Floats
    ) -> None:
        """Fill in the columns from `first` up to `beyond`, which share their knots."""
        least, most = constants.INFINITY, -constants.INFINITY
        with cython.nogil:
            for at in range(len(a)):
                least, most = min(least, a[at], b[at]), max(most, a[at], b[at])
        self.prepare(pieces, first, 2 * len(a), least, most)
        with cython.nogil:
            for column in range(first, beyond):
                self.sum_pieces(pieces, column)
                for at in range(len(a)):
                    out[at, column] = self.between(pieces, a[at], b[at])
                    self.advance(8)

    def prepare(
        self, pieces: Pieces, column: int, searches: int, least: float, most: float
    ) -> None:
        """Set up the search and the tree of sums for limits from `least` to `most`."""
        self.x, count = self.knots(pieces, column), pieces.count_of(column)
        self.search = Search(count, searches)
        self.search.use(self.x, count)
        self.start, self.stop = self.x[0], self.x[count]
        self.first, self.leaves = 0, count
        if not pieces.periodic:
            self.first = self.search.find(least)
            self.leaves = max(self.search.find(most) - self.first, 0)
        self.sums = np.empty(2 * self.leaves)

    def sum_pieces(self, pieces: Pieces, column: int) -> int:
        """Fill the tree: node ``k`` sums nodes ``2k`` and ``2k + 1``."""
        self.column = column
        for leaf in range(self.leaves):
            piece = self.first + leaf
            self.sums[self.leaves + leaf] = self.part(
                pieces, piece, self.x[piece], self.x[piece + 1]
            )
            if leaf & 63 == 63:  # on linear axes, a call for every piece would show
                self.advance(64)
        for node in range(self.leaves - 1, 0, -1):
            self.sums[node] = self.sums[2 * node] + self.sums[2 * node + 1]
        return self.advance(1)

    def between(self, pieces: Pieces, a: float, b: float) -> float:
        start, stop = self.start, self.stop
        if b < a:
            return -self.between(pieces, b, a)
        if not a <= b:
            return constants.NAN
        if start <= a and b <= stop:
            return self._inside(pieces, a, b)
        if pieces.periodic:
            return self._round_cycle(pieces, a, b)
        if (a < start and not pieces.has_tail(0)) or (
            b > stop and not pieces.has_tail(1)
        ):
            return constants.NAN
        total = self._inside(pieces, min(max(a, start), stop), min(max(b, start), stop))
        if a < start:
            total += self.tail(pieces, 0, a, min(b, start))
        if b > stop:
            total += self.tail(pieces, 1, max(a, stop), b)
        return total

    def _round_cycle(self, pieces: Pieces, a: float, b: float) -> float:
        start, stop, length = self.start, self.stop, b - a
        if not (math.isfinite(length) and stop > start):
            return constants.NAN
        rest = math.fmod(length, stop - start)
        total = (length - rest) / (stop - start) * self._inside(pieces, start, stop)
        a = pieces.wrapped(self.column, a)
        total += self._inside(pieces, a, min(a + rest, stop))
        return total + self._inside(pieces, start, start + max(rest - (stop - a), 0.0))

    def _inside(self, pieces: Pieces, a: float, b: float) -> float:
        first, last = self.search.find(a), self.search.find(b)
        if first >= last:
            return self.part(pieces, first, a, b)
        total = self.part(pieces, first, a, self.x[first + 1])
        low = self.leaves + max(first + 1 - self.first, 0)
        high = self.leaves + min(last - self.first, self.leaves)
        while low < high:
            if low & 1:
                total += self.sums[low]
            if high & 1:
                total += self.sums[high - 1]
            low, high = (low + 1) >> 1, high >> 1
        return total + self.part(pieces, last, self.x[last], b)
