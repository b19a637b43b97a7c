"""The points of a group of curves, checked and tidied as they are copied."""

from __future__ import annotations

import math
from enum import IntEnum, auto
from typing import TYPE_CHECKING, Any

import numpy as np

from .._types import Bools, Floats, Indices

if TYPE_CHECKING:
    import cython
else:
    from .uncompiled import cython


class Points:
    """Storage for `curves` curves, end to end, of up to `capacity` points each.

    Whoever makes it fills it in. Curve ``k`` has ``counts[k]`` points from index
    ``k * capacity`` on: none, or two or more, ascending. Kernels use the views, and
    other code uses the arrays.

    Two points with the same x are a jump, and the piece between them has no width. A
    jump at the last x has its last point twice, so that a piece holds that value too.

    Attributes
    ----------
    x, y
        The knots and their values.
    m, d
        The paper's secant of each piece and slope at each knot.
    repaired
        Which slopes are not the spline's. At first it marks the pinned knots.
    flipped
        Whether each curve was reversed to make it ascend.
    has_jumps
        Whether any curve has a jump.
    log_map
        If the points have been moved to logarithmic axes, their `LogMap`.
    overridden
        Whether the slopes miss a derivative that was given for a left end, and whether
        they miss one for a right end.
    """

    def __init__(self, curves: int, capacity: int) -> None:
        self.curves, self.capacity, self.size = curves, capacity, curves * capacity
        # A spline keeps these three, so they share memory with nothing else.
        self.x = self.x_array = np.empty(self.size)
        self.d = self.d_array = np.zeros(self.size)
        self.repaired = self.repaired_array = np.zeros(self.size, bool)
        self.values = self.values_array = np.empty((2, self.size))
        self.y, self.m = self.values[0], self.values[1]
        self.facts = self.facts_array = np.zeros((2, curves), np.intp)
        self.counts, self.flipped = self.facts[0], self.facts[1]
        self.has_jumps = False
        self.log_map: Any = None
        self.overridden = False, False

    @property
    def y_array(self) -> Floats:
        return self.values_array[0]

    @property
    def m_array(self) -> Floats:
        return self.values_array[1]

    @property
    def counts_array(self) -> Indices:
        return self.facts_array[0]

    def check_counts(self) -> None:
        for curve in range(self.curves):
            if not (
                self.counts[curve] == 0 or 2 <= self.counts[curve] <= self.capacity
            ):
                raise ValueError("A curve's count of knots does not fit its arrays.")


class Ties(IntEnum):
    RAISE = auto()
    MEAN = auto()
    FIRST = auto()
    LAST = auto()
    JUMP = auto()


_RAISE, _MEAN, _LAST, _JUMP = Ties.RAISE, Ties.MEAN, Ties.LAST, Ties.JUMP


class BadPointsError(Exception):
    """A curve has a point that is infinite, missing, tied or out of order."""


def capacity_for(length: int, ties: int) -> int:
    """How many points a curve of `length` rows may need."""
    return length + 1 if ties == _JUMP else length


def pack(x: Floats, y: Floats, pinned: Bools | None, omit: bool, ties: int) -> Points:
    """The rows of `y` as `Points`. `x` and `pinned` have one row, or one for each.

    A row that is left with one point gets a count of 0, though the point is stored.
    """
    points, packer = Points(y.shape[0], capacity_for(y.shape[1], ties)), _Packer()
    packer.prepare(points, x, y, pinned, omit, ties)
    with cython.nogil:
        valid = packer.pack()
    if not valid:
        raise BadPointsError
    points.has_jumps = packer.has_jumps
    return points


class _Packer:
    def prepare(
        self,
        points: Points,
        x: Floats,
        y: Floats,
        pinned: Bools | None,
        omit: bool,
        ties: int,
    ) -> None:
        self.omit, self.ties, self.length = omit, ties, y.shape[1]
        self.has_jumps = False
        self.x, self.y, self.m = points.x, points.y, points.m
        self.pinned, self.capacity = points.repaired, points.capacity
        self.counts, self.flipped = points.counts, points.flipped
        self.given_x, self.given_y, self.has_pins = x, y, pinned is not None
        fits = x.shape[0] in (1, points.curves) and x.shape[1] == self.length
        if pinned is not None:
            self.given_pins = pinned
            fits &= pinned.shape in ((1, self.length), (points.curves, self.length))
        if not fits:
            raise ValueError("The knots do not fit the values.")
        between_curves, between_points = abs(y.strides[0]), abs(y.strides[1])
        self.curves_innermost = points.curves >= 8 and between_curves < between_points

    def pack(self) -> bool:
        """Pack the curves, or stop at the first bad one and return False."""
        self._copy_values()
        for curve in range(len(self.counts)):
            first = curve * self.capacity
            stop = self._copy_knots(curve, first)
            if stop < 0:
                return False
            if self.ties != _RAISE:
                stop = self._merge_ties(first, stop)
            if stop - first > 1 and self.x[first] > self.x[stop - 1]:
                self.flipped[curve] = True
                self._reverse(first, stop - 1)
            if not self._ascends(first, stop):
                return False
            for piece in range(first, stop - 1):
                h = self.x[piece + 1] - self.x[piece]
                self.m[piece] = (self.y[piece + 1] - self.y[piece]) / h
            if self.ties == _JUMP:
                stop = self._finish_jumps(first, stop)
            self.counts[curve] = stop - first if stop - first > 1 else 0
            for unused in range(first + self.counts[curve], first + self.capacity):
                self.pinned[unused] = False
        return True

    def _ascends(self, first: int, stop: int) -> bool:
        for knot in range(first + 1, stop):
            if self.x[knot] <= self.x[knot - 1]:  # noqa: SIM102 (the rest is rare)
                if self.ties != _JUMP or self.x[knot] < self.x[knot - 1]:
                    return False
        return True

    def _finish_jumps(self, first: int, stop: int) -> int:
        """Give the jumps their secants and last point, and return the new `stop`."""
        if stop - first < 2 or self.x[first] == self.x[stop - 1]:
            return first
        last = stop - 1
        if self.x[first] == self.x[first + 1]:  # a point on its own has no slope to pin
            self.pinned[first] = False
        if self.x[last] == self.x[last - 1]:
            self.x[stop], self.y[stop] = self.x[last], self.y[last]
            self.pinned[last] = self.pinned[stop] = False
            stop += 1
        for piece in range(first, stop - 1):
            if self.x[piece] == self.x[piece + 1]:
                self.m[piece], self.has_jumps = 0.0, True
        return stop

    def _copy_values(self) -> None:
        """Copy all the values, in the order in which they lie in memory."""
        curves, capacity = len(self.counts), self.capacity
        if self.curves_innermost:
            for point in range(self.length):
                for curve in range(curves):
                    self.y[curve * capacity + point] = self.given_y[curve, point]
        else:
            for curve in range(curves):
                for point in range(self.length):
                    self.y[curve * capacity + point] = self.given_y[curve, point]

    def _copy_knots(self, curve: int, first: int) -> int:
        """Copy a curve's knots. Return where its known points stop, or -1 if bad."""
        x_row, missing = min(curve, self.given_x.shape[0] - 1), 0
        for point in range(self.length):
            x, y = self.given_x[x_row, point], self.y[first + point]
            self.x[first + point] = x
            missing += (x - x) + (y - y) != 0  # it is NaN unless both are finite
        if self.has_pins:
            pin_row = min(curve, self.given_pins.shape[0] - 1)
            for point in range(self.length):
                self.pinned[first + point] = self.given_pins[pin_row, point]
        if not missing:
            return first + self.length
        return self._omit_missing(first) if self.omit else -1

    def _omit_missing(self, first: int) -> int:
        stop = first
        for point in range(first, first + self.length):
            x, y, pinned = self.x[point], self.y[point], self.pinned[point]
            if math.isinf(x) or math.isinf(y):
                return -1
            self.x[stop], self.y[stop], self.pinned[stop] = x, y, pinned
            stop += not (math.isnan(x) or math.isnan(y))
        return stop

    def _merge_ties(self, first: int, stop: int) -> int:
        last, merged = first - 1, 0
        for point in range(first, stop):
            x, y, pinned = self.x[point], self.y[point], self.pinned[point]
            if point == first or x != self.x[last]:
                last, merged = last + 1, 1
                self.x[last], self.y[last], self.pinned[last] = x, y, pinned
                continue
            merged += 1
            if self.ties == _JUMP:  # the first and the last of the tied points are kept
                last += merged == 2
                self.x[last], self.y[last], self.pinned[last] = x, y, pinned
                continue
            self.pinned[last] |= pinned
            if self.ties == _MEAN:  # a running mean keeps equal values exact
                self.y[last] += (y - self.y[last]) / merged
            elif self.ties == _LAST:
                self.y[last] = y
        return last + 1

    def _reverse(self, low: int, high: int) -> None:
        while low < high:
            self.x[low], self.x[high] = self.x[high], self.x[low]
            self.y[low], self.y[high] = self.y[high], self.y[low]
            self.pinned[low], self.pinned[high] = self.pinned[high], self.pinned[low]
            low, high = low + 1, high - 1
