"""`Curves`: a group of curves for the slope rules, with ways to find neighbours."""

from __future__ import annotations

import math

import numpy as np

from ..._types import Indices
from .. import constants
from ..points import Points
from .scheme import Scheme

_NO_KNOTS = np.empty(0, np.intp)


class Curves:
    """The arrays of some `Points`, with the options that their `Scheme` has.

    A knot is identified by its flat index. The curves lie side by side, so the knot
    after ``i`` is ``i + step``, and piece ``i`` runs between those two. An end knot
    uses its only piece as both its left and its right piece, so a test against two
    secants becomes a test against one. On a periodic curve the first and last knots are
    *twins*: each has the last piece on its left and the first piece on its right.

    Each run of knots between jumps is a curve of its own here. A run of one point, at
    an end of the table, is in no range and has a slope of 0. A piece whose secant is
    NaN, which stands for missing bins, counts as a jump.

    A rule that applies to every knot is first applied to the whole group in one flat
    loop, as if all knots were inner ones. A short loop then corrects the ends.

    Attributes
    ----------
    place
        Whether each knot is its curve's first, its last, or an inner one.
    knot_ranges
        A row ``(first, last)`` for each curve that has knots.
    knots
        The number of knots in those ranges.
    ends_are_rows
        Whether every curve runs from the first row of the group to the last, and is not
        periodic. Then the ends too can be corrected by flat loops.
    range_of
        If there are jumps, the row of `knot_ranges` that each knot is in.
    pinned
        The pinned knots.
    slack
        With free extrema, how far each piece widens the box.
    """

    def __init__(self, points: Points, scheme: Scheme) -> None:
        self.limiter, self.periodic = scheme.limiter, scheme.periodic
        self.exact_region, self.free_extrema = scheme.exact_region, scheme.free_extrema
        self.limits_ends = scheme.limits_ends
        self._view(points)
        self._find_ends()
        self.pinned = _NO_KNOTS
        if points.has_pins:
            self.pinned = points.repaired_array.ravel().nonzero()[0]
        if self.free_extrema:
            self.slack = np.zeros(self.size)

    def _view(self, points: Points) -> None:
        points.check_counts()
        self.x, self.y, self.m, self.d = points.x, points.y, points.m, points.d
        self.repaired, self.counts = points.repaired, points.counts
        self.size, self.step = points.size, points.curves
        self.has_jumps, self.has_known = points.has_jumps, points.has_known
        if self.has_known:
            self.known = points.known

    def _find_ends(self) -> None:
        """Fill in `place` and `knot_ranges`, and pin both twins if either is pinned."""
        self.place, step = np.zeros(self.size, np.uint8), self.step
        most = self.size // 2 if self.has_jumps else step
        self.knot_ranges, found = np.empty((most, 2), np.intp), 0
        if self.has_jumps:
            self.range_of = np.zeros(self.size, np.intp)
        for curve in range(step):
            if self.counts[curve] == 0:
                continue
            first = knot = curve
            last = curve + (self.counts[curve] - 1) * step
            while self.has_jumps and knot < last:
                if self.x[knot] == self.x[knot + step] or math.isnan(self.m[knot]):
                    found, first = self._add_range(found, first, knot), knot + step
                knot += step
            found = self._add_range(found, first, last)
            if self.periodic and (self.repaired[first] or self.repaired[last]):
                self.repaired[first] = self.repaired[last] = True
        self.knot_ranges = self.knot_ranges[:found]
        self.knots = self.knots_in(self.knot_ranges)
        is_full = self.knots == self.size and not self.has_jumps
        self.ends_are_rows = is_full and not self.periodic

    def _add_range(self, found: int, first: int, last: int) -> int:
        """Record a range of two or more knots, and return the new number of ranges."""
        if first == last:
            return found
        self.place[first], self.place[last] = constants.FIRST, constants.LAST
        self.knot_ranges[found, 0], self.knot_ranges[found, 1] = first, last
        while self.has_jumps and first <= last:
            self.range_of[first] = found
            first += self.step
        return found + 1

    def clear_lone_points(self) -> None:
        """Give a slope of 0 to the points that are in no range.

        Such a point counts as repaired only if another slope was given for it.
        """
        for curve in range(self.step):
            if self.counts[curve] == 0:
                continue
            if self.place[curve] == constants.INNER:
                self._clear(curve)
            knot = curve + (self.counts[curve] - 1) * self.step
            while self.place[knot] == constants.INNER:
                self._clear(knot)
                knot -= self.step

    def _clear(self, knot: int) -> None:
        self.d[knot] = 0.0
        self.repaired[knot] = self.is_known(knot) and self.known[knot] != 0

    def is_known(self, knot: int) -> bool:
        """Whether the caller gave the slope at this knot."""
        return self.has_known and not math.isnan(self.known[knot])

    def knots_in(self, stretches: Indices) -> int:
        """The number of knots in the rows ``(low, high)`` of `stretches`."""
        total = 0
        for index in range(len(stretches)):
            total += stretches[index, 1] - stretches[index, 0]
        return total // self.step + len(stretches)

    def repays_flat_loop(self, knots: int) -> bool:
        """Whether a loop over the whole group is faster than visiting these knots."""
        return 4 * knots >= self.size

    def first_of(self, knot: int) -> int:
        """The first knot of the range that `knot` is in."""
        if self.has_jumps:
            return self.knot_ranges[self.range_of[knot], 0]
        return knot % self.step

    def last_of(self, knot: int) -> int:
        if self.has_jumps:
            return self.knot_ranges[self.range_of[knot], 1]
        curve = knot % self.step
        return curve + (self.counts[curve] - 1) * self.step

    def is_at_jump(self, end: int) -> bool:
        """Whether this end of a range is not an end of the whole table."""
        if not self.has_jumps:
            return False
        return 0 < end // self.step < self.counts[end % self.step] - 1

    def is_end(self, knot: int) -> bool:
        return not self.periodic and self.place[knot] != constants.INNER

    def left_piece(self, knot: int) -> int:
        if self.place[knot] != constants.FIRST:
            return knot - self.step
        return self.last_of(knot) - self.step if self.periodic else knot

    def right_piece(self, knot: int) -> int:
        if self.place[knot] != constants.LAST:
            return knot
        return self.first_of(knot) if self.periodic else knot - self.step

    def before(self, knot: int) -> int:
        """The knot at the far end of the left piece."""
        piece = self.left_piece(knot)
        return piece + self.step if piece == knot else piece

    def after(self, knot: int) -> int:
        """The knot at the far end of the right piece."""
        piece = self.right_piece(knot)
        return piece if piece + self.step == knot else piece + self.step

    def width(self, piece: int) -> float:
        return self.x[piece + self.step] - self.x[piece]

    def bend(self, knot: int) -> float:
        """The second divided difference, which is zero at an end."""
        left, right = self.left_piece(knot), self.right_piece(knot)
        return (self.m[right] - self.m[left]) / (self.width(left) + self.width(right))
