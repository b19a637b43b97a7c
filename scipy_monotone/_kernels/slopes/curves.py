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

    Attributes
    ----------
    place
        Whether each knot is its curve's first, its last, or an inner one.
    knot_ranges
        A row ``(first, last)`` for each curve that has knots.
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
        self.size, self.count, self.capacity = (
            points.size,
            points.curves,
            points.capacity,
        )

    def _find_ends(self) -> None:
        """Fill in `place` and `knot_ranges`, and pin both twins if either is pinned."""
        self.place = np.zeros(self.size, np.uint8)
        knot_ranges, found = np.empty((self.count, 2), np.intp), 0
        for curve in range(self.count):
            if self.counts[curve] == 0:
                continue
            first = curve * self.capacity
            last = first + self.counts[curve] - 1
            self.place[first], self.place[last] = constants.FIRST, constants.LAST
            knot_ranges[found, 0], knot_ranges[found, 1] = first, last
            found += 1
            if self.periodic and (self.repaired[first] or self.repaired[last]):
                self.repaired[first] = self.repaired[last] = True
        self.knot_ranges = knot_ranges[:found]

    def first_of(self, knot: int) -> int:
        """The first knot of the curve that `knot` is on."""
        return knot - knot % self.capacity

    def last_of(self, knot: int) -> int:
        return self.first_of(knot) + self.counts[knot // self.capacity] - 1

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
