"""A group of curves as the slope rules see them, and the way from knot to knot."""

from __future__ import annotations

import numpy as np

from .. import constants
from ..points import Points
from .scheme import Scheme


class Curves:
    """The arrays of some `Points`, with the options that their `Scheme` has.

    Knots ascend, and piece ``i`` runs from knot ``i`` to knot ``i + 1``. An end knot
    has its one piece on both sides, so a test against two secants is a test against
    that one. On a periodic curve the first and last knots are twins, each with the
    last piece on its left and the first on its right.

    Each run of knots between jumps is a curve of its own here. A run of one point, at
    an end of the table, is in no range and keeps a slope of 0.

    Attributes
    ----------
    place
        Whether each knot is its curve's first, its last, or an inner one.
    knot_ranges
        A row ``(first, last)`` for each curve that has knots.
    range_of
        If there are jumps, the row of `knot_ranges` that each knot is in.
    pinned
        The pinned knots, ascending.
    slack
        With free extrema, how far each piece widens the box.
    """

    def __init__(self, points: Points, scheme: Scheme) -> None:
        self.limiter, self.periodic = scheme.limiter, scheme.periodic
        self.exact_region, self.free_extrema = scheme.exact_region, scheme.free_extrema
        self._view(points)
        self._find_ends()
        self.pinned = points.repaired_array.nonzero()[0]
        if self.free_extrema:
            self.slack = np.zeros(self.size)

    def _view(self, points: Points) -> None:
        points.check_counts()
        self.x, self.y, self.m, self.d = points.x, points.y, points.m, points.d
        self.repaired, self.counts = points.repaired, points.counts
        self.size, self.count = points.size, points.curves
        self.capacity, self.has_jumps = points.capacity, points.has_jumps

    def _find_ends(self) -> None:
        """Fill in `place` and `knot_ranges`, and pin both twins if either is pinned."""
        self.place = np.zeros(self.size, np.uint8)
        most = self.size // 2 if self.has_jumps else self.count
        self.knot_ranges, found = np.empty((most, 2), np.intp), 0
        if self.has_jumps:
            self.range_of = np.zeros(self.size, np.intp)
        for curve in range(self.count):
            if self.counts[curve] == 0:
                continue
            first = curve * self.capacity
            last = first + self.counts[curve] - 1
            if self.has_jumps:
                for knot in range(first, last):
                    if self.x[knot] == self.x[knot + 1]:
                        found, first = self._add_range(found, first, knot), knot + 1
            found = self._add_range(found, first, last)
            if self.periodic and (self.repaired[first] or self.repaired[last]):
                self.repaired[first] = self.repaired[last] = True
        self.knot_ranges = self.knot_ranges[:found]

    def _add_range(self, found: int, first: int, last: int) -> int:
        """Add a range to the `found` ones, unless it is one point; return the count."""
        if first == last:
            return found
        self.place[first], self.place[last] = constants.FIRST, constants.LAST
        self.knot_ranges[found, 0], self.knot_ranges[found, 1] = first, last
        if self.has_jumps:
            for knot in range(first, last + 1):
                self.range_of[knot] = found
        return found + 1

    def first_of(self, knot: int) -> int:
        """The first knot of the range that `knot` is in."""
        if self.has_jumps:
            return self.knot_ranges[self.range_of[knot], 0]
        return knot - knot % self.capacity

    def last_of(self, knot: int) -> int:
        if self.has_jumps:
            return self.knot_ranges[self.range_of[knot], 1]
        return self.first_of(knot) + self.counts[knot // self.capacity] - 1

    def is_at_jump(self, end: int) -> bool:
        """Whether this end of a range is not an end of the whole table."""
        if not self.has_jumps:
            return False
        return 0 < end % self.capacity < self.counts[end // self.capacity] - 1

    def is_end(self, knot: int) -> bool:
        return not self.periodic and self.place[knot] != constants.INNER

    def left_piece(self, knot: int) -> int:
        if self.place[knot] != constants.FIRST:
            return knot - 1
        return self.last_of(knot) - 1 if self.periodic else knot

    def right_piece(self, knot: int) -> int:
        if self.place[knot] != constants.LAST:
            return knot
        return self.first_of(knot) if self.periodic else knot - 1

    def before(self, knot: int) -> int:
        """The knot at the far end of the left piece."""
        piece = self.left_piece(knot)
        return piece + 1 if piece == knot else piece

    def after(self, knot: int) -> int:
        """The knot at the far end of the right piece."""
        piece = self.right_piece(knot)
        return piece if piece + 1 == knot else piece + 1

    def width(self, piece: int) -> float:
        return self.x[piece + 1] - self.x[piece]

    def bend(self, knot: int) -> float:
        """The second divided difference, which is zero at an end."""
        left, right = self.left_piece(knot), self.right_piece(knot)
        return (self.m[right] - self.m[left]) / (self.width(left) + self.width(right))
