"""The points of a group of curves, copied, checked and put in ascending order."""

from __future__ import annotations

import math
from enum import IntEnum, auto
from typing import TYPE_CHECKING, Any

import numpy as np

from .._types import Bools, Floats, Indices
from . import constants

if TYPE_CHECKING:
    import cython
else:
    from .uncompiled import cython

_EMPTY, _ZEROS, _INDEX = np.empty, np.zeros, np.dtype(np.intp)


class Points:
    """Storage for a group of `curves` curves, of up to `capacity` points each.

    The curves lie side by side, as the columns of a table do. Python code uses the
    arrays, which have the shape (capacity, curves). Kernels use flat views of them, in
    which point ``j`` of curve ``k`` is at index ``j * curves + k``. So one loop over
    the flat index serves every curve, and the compiler can turn it into vector
    instructions.

    The code that creates a `Points` must fill it in. Curve ``k`` has ``counts[k]``
    points in ascending order: none, or two or more. Its remaining entries have NaN for
    y. The flat loops compute meaningless numbers for those entries, which must not be
    used.

    Two points with the same x are a jump, and the piece between them has zero width.
    For a jump at the last x, the last point is stored twice, so that a piece holds its
    value too.

    Attributes
    ----------
    x, y
        The knots and their values.
    m, d
        The paper's secant of each piece and slope at each knot.
    repaired
        Which slopes differ from those of the unconstrained spline. Before the slopes
        are chosen, it marks the pinned knots, if the group `has_pins`.
    known
        The slopes that the caller gave, and NaN elsewhere, if it `has_known` ones.
    flipped
        Whether each curve was reversed to make it ascend.
    has_gaps, has_jumps
        Whether any curve has left out a missing point, and whether any has a jump.
    has_moved
        Whether tidying may have moved any point to another row of the arrays.
    irregular_pieces, narrow_pieces
        The number of pieces that are not finite or have no positive width, counted by
        `find_secants`, and the number of extremely narrow pieces, counted by `hermite`.
    log_map
        If the points have been moved to logarithmic axes, their `LogMap`.
    overridden
        Whether a derivative that was given for a left end was overridden, and whether
        one for a right end was.
    """

    def __init__(self, curves: int, capacity: int) -> None:
        self.curves, self.capacity, self.size = curves, capacity, curves * capacity
        shape = capacity, curves
        # A spline keeps these three arrays, so each has its own memory.
        self.x_array, self.d_array = _EMPTY(shape), _ZEROS(shape)
        self.repaired_array = _ZEROS(shape, bool)
        self.x, self.d = self.x_array.ravel(), self.d_array.ravel()
        self.repaired = self.repaired_array.ravel()
        self.values_array = _EMPTY((2, capacity, curves))
        self.values = self.values_array.reshape(2, self.size)
        self.y, self.m = self.values[0], self.values[1]
        self.facts = self.facts_array = _ZEROS((2, curves), _INDEX)
        self.counts, self.flipped = self.facts[0], self.facts[1]
        self.has_gaps = self.has_jumps = self.has_moved = False
        self.has_known = self.has_pins = False
        self.irregular_pieces = self.narrow_pieces = 0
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

    @property
    def flipped_array(self) -> Indices:
        return self.facts_array[1]

    def take_known(self, slopes: Floats) -> None:
        self.known_array = np.full((self.capacity, self.curves), np.nan)
        self.known_array[: len(slopes)] = slopes
        self.known, self.has_known = self.known_array.ravel(), True

    def check_counts(self) -> None:
        for curve in range(self.curves):
            if not (
                self.counts[curve] == 0 or 2 <= self.counts[curve] <= self.capacity
            ):
                raise ValueError("A curve's count of knots does not fit its arrays.")

    def find_secants(self) -> bool:
        """Fill in `m`, and return whether every piece is finite and has a width."""
        _find_secants(self)
        return self.irregular_pieces == 0


def _find_secants(points: Points) -> None:
    step, irregular = points.curves, 0
    for piece in range(points.size - step):
        h = points.x[piece + step] - points.x[piece]
        rise = points.y[piece + step] - points.y[piece]
        points.m[piece] = rise / h if h > 0 else 0.0
        irregular += 0 if (h > 0) & _are_finite(h, rise) else 1
    points.irregular_pieces = irregular


def _are_finite(first: float, second: float) -> bool:
    return (first - first) + (second - second) == 0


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


def pack(
    x: Floats,
    y: Floats,
    omit: bool,
    ties: int,
    pinned: Bools | None = None,
    known: Floats | None = None,
) -> Points:
    """Copy the columns of `y` into `Points`, with each curve checked and ascending.

    `x` and `pinned` have one column for all the curves, or one for each. The `known`
    slopes are shaped like `y`. A curve that is left with one point gets a count of 0,
    though the point is stored.
    """
    length, curves = y.shape
    points = Points(curves, capacity_for(length, ties))
    # Usually all curves descend if the first does. Merging ties needs the given order.
    descends = ties == _RAISE and length > 1 and x.item(0) > x.item(length - 1, 0)
    if descends:
        x, y = x[::-1], y[::-1]
    points.x_array[:length], points.values_array[0, :length] = x, y
    if pinned is not None:
        points.repaired_array[:length] = pinned[::-1] if descends else pinned
        points.has_pins = True
    if known is not None:
        points.take_known(known[::-1] if descends else known)

    with cython.nogil:
        is_tidy = length > 1 and ties != _JUMP and points.find_secants()
        for curve in range(curves):
            points.counts[curve], points.flipped[curve] = length, descends
    if is_tidy:
        return points

    tidier = _Tidier(points, length, omit, ties)
    with cython.nogil:
        is_tidy = tidier.tidy(points)
    if not is_tidy:
        raise BadPointsError
    return points


class _Tidier:
    """Leaves out missing points, merges ties and reverses, one curve at a time."""

    def __init__(self, points: Points, length: int, omit: bool, ties: int) -> None:
        self.x, self.y = points.x_array, points.y_array
        self.pinned, self.has_known = points.repaired_array, points.has_known
        if self.has_known:
            self.known = points.known_array
        self.length, self.omit, self.ties = length, omit, ties
        self.has_pins = points.has_pins

    def tidy(self, points: Points) -> bool:
        """Tidy the curves, or stop at the first bad one and return False."""
        for curve in range(points.curves):
            count = self._omit_missing(points, curve)
            if count < 0:
                return False
            points.has_gaps |= count < self.length
            if self.ties != _RAISE:
                count, points.has_moved = self._merge_ties(curve, count), True
            if count > 1 and self.x[0, curve] > self.x[count - 1, curve]:
                points.flipped[curve] = not points.flipped[curve]
                points.has_moved = True
                self._reverse(curve, count)
            if not self._ascends(curve, count):
                return False
            if self.ties == _JUMP:
                count = self._finish_jumps(points, curve, count)
            points.counts[curve] = count if count > 1 else 0
            self._pad(points, curve, count)
        points.find_secants()
        return True

    def _omit_missing(self, points: Points, curve: int) -> int:
        """Remove a curve's missing points, and return how many points remain.

        Returns -1 if a point is infinite, or is missing when `omit` is false.
        """
        count = 0
        while count < self.length and _are_finite(
            self.x[count, curve], self.y[count, curve]
        ):
            count += 1
        in_place, is_refused = count, False
        for point in range(in_place, self.length):
            x, y = self.x[point, curve], self.y[point, curve]
            # Each point is copied, and kept only if it is known: that needs no branch.
            self._copy(curve, point, count)
            count += _are_finite(x, y)
            is_refused |= (abs(x) == constants.INFINITY) | (
                abs(y) == constants.INFINITY
            )
        points.has_moved |= count > in_place
        is_refused |= count < self.length and not self.omit
        return -1 if is_refused else count

    def _merge_ties(self, curve: int, count: int) -> int:
        last, merged = -1, 0
        for point in range(count):
            if point == 0 or self.x[point, curve] != self.x[last, curve]:
                last, merged = last + 1, 1
                self._copy(curve, point, last)
                self.merged_slopes = 0
                continue
            merged += 1
            if self.ties == _JUMP:  # the first and the last of the tied points are kept
                last += merged == 2
                self._copy(curve, point, last)
                continue
            y = self.y[point, curve]
            self.pinned[last, curve] |= self.pinned[point, curve]
            if self.has_known:
                self._merge_known(curve, point, last)
            if self.ties == _MEAN:  # a running mean keeps equal values exact
                self.y[last, curve] += (y - self.y[last, curve]) / merged
            elif self.ties == _LAST:
                self.y[last, curve] = y
        return last + 1

    def _merge_known(self, curve: int, point: int, target: int) -> None:
        """Merge the slope of a tied point. A mean leaves out the unknown slopes."""
        slope, so_far = self.known[point, curve], self.known[target, curve]
        if self.ties == _LAST or (self.ties == _MEAN and math.isnan(so_far)):
            self.known[target, curve] = slope
        elif self.ties == _MEAN and not math.isnan(slope):
            self.merged_slopes += 1
            self.known[target, curve] += (slope - so_far) / (self.merged_slopes + 1)

    def _reverse(self, curve: int, count: int) -> None:
        for low in range(count // 2):
            high = count - 1 - low
            x, y = self.x[low, curve], self.y[low, curve]
            pinned = self.pinned[low, curve]
            slope = self.known[low, curve] if self.has_known else 0.0
            self._copy(curve, high, low)
            self.x[high, curve], self.y[high, curve] = x, y
            self.pinned[high, curve] = pinned
            if self.has_known:
                self.known[high, curve] = slope

    def _ascends(self, curve: int, count: int) -> bool:
        for knot in range(1, count):
            before, own = self.x[knot - 1, curve], self.x[knot, curve]
            if own <= before and (own < before or self.ties != _JUMP):
                return False
        return True

    def _finish_jumps(self, points: Points, curve: int, count: int) -> int:
        """Note a curve's jumps, prepare any at its ends, and return its new count.

        The last point is repeated if it follows a jump. The count is 0 if all the
        points have the same x.
        """
        last = count - 1
        if count < 2 or self.x[0, curve] == self.x[last, curve]:
            return 0
        for knot in range(last):
            points.has_jumps |= self.x[knot, curve] == self.x[knot + 1, curve]
        if self.x[0, curve] == self.x[1, curve]:
            self._set_apart(curve, 0, 1)
        if self.x[last, curve] > self.x[last - 1, curve]:
            return count
        self._set_apart(curve, last, last - 1)
        self._copy(curve, last, count)
        return count + 1

    def _set_apart(self, curve: int, lone: int, inner: int) -> None:
        """Unpin the end point `lone`, which a jump separates from the rest.

        Such a point has no slope to pin. If it only repeats the `inner` point, its
        known slope is moved to that point, unless that has one already.
        """
        self.pinned[lone, curve] = False
        if self.has_known and self.y[lone, curve] == self.y[inner, curve]:
            if math.isnan(self.known[inner, curve]):
                self.known[inner, curve] = self.known[lone, curve]
            self.known[lone, curve] = constants.NAN

    def _pad(self, points: Points, curve: int, count: int) -> None:
        """Clear the places after a curve's `count` points."""
        for unused in range(max(count, 1), points.capacity):
            self.y[unused, curve] = constants.NAN
        if points.has_pins:
            for unused in range(points.counts[curve], points.capacity):
                self.pinned[unused, curve] = False

    def _copy(self, curve: int, source: int, target: int) -> None:
        self.x[target, curve] = self.x[source, curve]
        self.y[target, curve] = self.y[source, curve]
        if self.has_pins:
            self.pinned[target, curve] = self.pinned[source, curve]
        if self.has_known:
            self.known[target, curve] = self.known[source, curve]
