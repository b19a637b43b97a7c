"""The engine's view of the data: a group of curves, taken one at a time."""

from __future__ import annotations

import numpy as np

from ..._types import Bools, Floats, Indices
from .scheme import Scheme


class Curves:
    """Curves in flat arrays: curve ``k`` has ``counts[k]`` knots from ``k * room`` on.

    Knots ascend, and piece ``i`` runs from knot ``i`` to knot ``i + 1``. An end knot
    has its one piece on both sides, so a test against two secants is a test against
    that one. On a periodic curve the first and last knots are twins, each with the
    last piece on its left and the first on its right.

    Attributes
    ----------
    m, d
        The paper's secant of each piece and slope at each knot.
    repaired
        Which slopes are not the spline's. It arrives marking the pinned knots.
    curve, first, last
        The selected curve and its end knots.
    pending, pending_counts
        Each curve's knots that are still to be solved for and tested, ascending. The
        list starts at the index of the curve's first knot.
    failing
        The selected curve's knots that failed the latest test, ascending.
    slack
        With free extrema, how far each piece widens the box.
    """

    def __init__(
        self,
        x: Floats,
        y: Floats,
        m: Floats,
        counts: Indices,
        d: Floats,
        repaired: Bools,
        scheme: Scheme,
    ) -> None:
        self.x, self.y, self.m, self.d, self.repaired = x, y, m, d, repaired
        self.counts, self.size, self.count = counts, len(x), len(counts)
        self.room = self.size // max(self.count, 1)
        if not self.size == len(y) == len(m) == len(d) == len(repaired):
            raise ValueError("The curves' arrays differ in length.")
        if self.size >= 2**31:  # lists of knots take half the memory as 32-bit integers
            raise ValueError("`x` has 2**31 knots or more. Fit it in parts.")
        for curve in range(self.count):
            if not (self.counts[curve] == 0 or 2 <= self.counts[curve] <= self.room):
                raise ValueError("A curve's count of knots does not fit its arrays.")
        self.limiter, self.periodic = scheme.limiter, scheme.periodic
        self.exact_region, self.free_extrema = scheme.exact_region, scheme.free_extrema
        self.pending = np.empty(self.size, np.intc)
        self.pending_counts = np.zeros(self.count, np.intp)
        self.failing = np.empty(self.room, np.intc)
        if self.free_extrema:
            self.slack = np.zeros(self.size)

    def select(self, curve: int) -> None:
        self.curve = curve
        self.first = curve * self.room
        self.last = self.first + self.counts[curve] - 1

    def is_end(self, knot: int) -> bool:
        return not self.periodic and (knot == self.first or knot == self.last)

    def left_piece(self, knot: int) -> int:
        if knot > self.first:
            return knot - 1
        return self.last - 1 if self.periodic else self.first

    def right_piece(self, knot: int) -> int:
        if knot < self.last:
            return knot
        return self.first if self.periodic else self.last - 1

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

    def list_pending(self, low: int, high: int, with_repaired: bool) -> None:
        """Add the knots from `low` to `high` to the selected curve's pending list."""
        stop = self.first + self.pending_counts[self.curve]
        for knot in range(low, high + 1):
            self.pending[stop] = knot
            stop += with_repaired | (self.repaired[knot] == 0)
        self.pending_counts[self.curve] = stop - self.first

    def list_around_failing(self, count: int, radius: int) -> None:
        """Make pending the unrepaired knots within `radius` of `count` failing ones."""
        self.pending_counts[self.curve] = 0
        period, done = self.last - self.first, self.first - 1
        wraps = 1 if self.periodic and count else 0
        for index in range(-wraps, count + wraps):
            if index < 0:
                centre = self.failing[count - 1] - period
            elif index == count:
                centre = self.failing[0] + period
            else:
                centre = self.failing[index]
            high = min(centre + radius, self.last)
            self.list_pending(max(centre - radius, done + 1), high, False)
            done = max(done, high)
