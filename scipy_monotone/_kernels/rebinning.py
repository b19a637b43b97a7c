"""The loops of `rebin`: from old bins to `Points`, and from parabolas to new bins."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from .._types import Floats
from . import constants
from .points import BadPointsError, Points

if TYPE_CHECKING:
    import cython
else:
    from .uncompiled import cython


class Rebinning:
    """The old and the new bins of a group of curves, with a row for each curve.

    The `values` are means or, with `totals`, sums. Rows are read in ascending order of
    their edges. `pack` must be called first.

    Attributes
    ----------
    points
        The known bins that have a width, as pieces. Their secants are the means, and
        their y are the `values`. Missing bins between them become a single piece with a
        secant of NaN, which divides the curve as a jump does.
    is_joined
        Whether each row's first and last bins are both known.
    """

    def __init__(
        self, edges: Floats, values: Floats, new_edges: Floats, totals: bool
    ) -> None:
        curves, self.bins = values.shape
        self.new_bins, self.totals = new_edges.shape[1] - 1, totals
        if edges.shape != (curves, self.bins + 1) or len(new_edges) != curves:
            raise ValueError("The edges do not fit the values.")
        self.edges, self.values, self.new_edges = edges, values, new_edges
        self.points = Points(curves, self.bins + 1)
        self.is_joined = self.is_joined_array = np.zeros(curves, bool)

    def pack(self, lower: float, upper: float) -> None:
        """Fill in the `points`. Raises `BadPointsError` if any row is not valid."""
        self.lower, self.upper, is_valid = lower, upper, True
        with cython.nogil:
            for row in range(self.points.curves):
                is_valid &= self._pack_row(row)
        if not is_valid:
            raise BadPointsError

    def _pack_row(self, row: int) -> bool:
        way = self.points.flipped[row] = _direction(self.edges, row)
        step, at = self.points.curves, row
        is_valid, is_broken, starts_known = way != 0, True, True
        for index in range(self.bins):
            place = index if way > 0 else self.bins - 1 - index
            left, right = _edges_of(self.edges, row, place, way)
            value = mean = self.values[row, place]
            is_valid &= abs(value) != constants.INFINITY
            if left == right:
                continue
            if math.isnan(left) or math.isnan(right) or math.isnan(value):
                is_broken, starts_known = True, starts_known and at > row
                continue
            if self.totals:
                mean = self._mean_of_total(value, right - left)
            is_valid &= self.lower <= mean <= self.upper
            if is_broken and at > row:
                self.points.m[at], self.points.has_jumps = constants.NAN, True
                at += step
            self.points.x[at], self.points.x[at + step] = left, right
            self.points.m[at], self.points.y[at] = mean, value
            is_valid &= right - self.points.x[row] < constants.INFINITY
            at, is_broken = at + step, False
        self.points.counts[row] = at // step + 1 if at > row else 0
        self.is_joined[row] = starts_known and not is_broken
        while at < self.points.size:
            self.points.m[at] = constants.NAN
            at += step
        return is_valid

    def _mean_of_total(self, total: float, width: float) -> float:
        """Divide, but do not let rounding take the mean past a bound.

        Returns NaN if an ordinary total would underflow.
        """
        mean = total / width
        if abs(mean) < constants.TINY and abs(total) > 1e-250:
            return constants.NAN
        held = min(max(mean, self.lower), self.upper)
        return held if abs(held - mean) <= 4 * constants.EPS * abs(mean) else mean

    def integrate(self, ends: Floats, out: Floats) -> None:
        """Write a row of results for each curve, given its `monotone_ends`."""
        curves, is_valid = self.points.curves, True
        if out.shape != (curves, self.new_bins) or ends.size != 2 * self.points.size:
            raise ValueError("The results do not fit the curves.")
        self.starts, self.stops = ends.reshape(2, -1)
        self.out = out
        with cython.nogil:
            for row in range(curves):
                way = _direction(self.new_edges, row)
                is_valid &= way != 0
                self._integrate_row(row, way)
                if self.totals:
                    self._add_bins_of_no_width(row, way)
        if not is_valid:
            raise BadPointsError

    def _integrate_row(self, row: int, way: int) -> None:
        step, piece = self.points.curves, row
        last = row + (self.points.counts[row] - 1) * step
        for index in range(self.new_bins):
            place = index if way > 0 else self.new_bins - 1 - index
            left, right = _edges_of(self.new_edges, row, place, way)
            if last < row or not left <= right:
                self.out[row, place] = constants.NAN
                continue
            while piece + step < last and self.points.x[piece + step] <= left:
                piece += step
            if left == right:
                value = self._value_at(piece, left)
                self.out[row, place] = value - value if self.totals else value
            else:
                left = max(left, self.points.x[row])
                right = min(right, self.points.x[last])
                self.out[row, place] = self._over(piece, last, left, right)

    def _over(self, piece: int, last: int, left: float, right: float) -> float:
        """The mean or total over the covered part of a new bin that starts in `piece`.

        Each old bin adds its own part, so a thin bin keeps its digits. The mean of a
        part is held within the values there, and so is the mean of all the parts.
        """
        step, total, covered = self.points.curves, 0.0, 0.0
        least, greatest = constants.INFINITY, -constants.INFINITY
        while piece < last and self.points.x[piece] < right:
            x0, x1 = self.points.x[piece], self.points.x[piece + step]
            low, high = max(left, x0), min(right, x1)
            if low < high and not math.isnan(self.points.m[piece]):
                mean = self._mean_between(piece, low, high)
                least, greatest = min(least, mean), max(greatest, mean)
                if self.totals:
                    is_whole = low == x0 and high == x1
                    total += self.points.y[piece] if is_whole else mean * (high - low)
                else:
                    share = (high - low) / (right - left)
                    total, covered = total + share * mean, covered + share
            piece += step
        if least > greatest:
            return constants.NAN
        return total if self.totals else min(max(total / covered, least), greatest)

    def _mean_between(self, piece: int, low: float, high: float) -> float:
        """The mean of a bin's parabola from `low` to `high`, or its value if equal."""
        x0, x1 = self.points.x[piece], self.points.x[piece + self.points.curves]
        mean, start, stop = self.points.m[piece], self.starts[piece], self.stops[piece]
        u, v = (low - x0) / (x1 - x0), (high - x0) / (x1 - x0)
        bulge = u * u + u * v + v * v - (u + v)
        mean += (start - mean) * (1 - (u + v) + bulge) + (stop - mean) * bulge
        return min(max(mean, min(start, stop)), max(start, stop))

    def _value_at(self, piece: int, x: float) -> float:
        """The value at `x`, from the bin on the right if there is one, or else NaN."""
        step = self.points.curves
        if math.isnan(self.points.m[piece]) and x == self.points.x[piece]:
            piece -= step
        is_inside = self.points.x[piece] <= x <= self.points.x[piece + step]
        if not is_inside or math.isnan(self.points.m[piece]):
            return constants.NAN
        return self._mean_between(piece, x, x)

    def _add_bins_of_no_width(self, row: int, way: int) -> None:
        """Add what such old bins hold to the new bins that they lie in.

        One that is on a new edge goes to the side of greater x, if that has a bin.
        """
        old_way, reached, target = self.points.flipped[row], 0, -1
        for index in range(self.bins):
            place = index if old_way > 0 else self.bins - 1 - index
            x, total = self.edges[row, place], self.values[row, place]
            if x != self.edges[row, place + 1] or not abs(total) > 0:
                continue
            # The target is the last new bin with a width that starts at or before x.
            while reached < self.new_bins:
                new_place = reached if way > 0 else self.new_bins - 1 - reached
                left, right = _edges_of(self.new_edges, row, new_place, way)
                if left > x:
                    break
                reached, target = reached + 1, new_place if left < right else target
            if target >= 0 and x <= _edges_of(self.new_edges, row, target, way)[1]:
                so_far = self.out[row, target]
                self.out[row, target] = total if math.isnan(so_far) else so_far + total


def _direction(edges: Floats, row: int) -> int:
    """1 if a row's known edges ascend, -1 if they descend, and 0 if they are bad."""
    previous, rises, falls, is_infinite = constants.NAN, False, False, False
    for at in range(edges.shape[1]):
        edge = edges[row, at]
        rises, falls = rises | (edge > previous), falls | (edge < previous)
        is_infinite |= abs(edge) == constants.INFINITY
        previous = previous if math.isnan(edge) else edge
    return 0 if is_infinite or (rises and falls) else -1 if falls else 1


def _edges_of(edges: Floats, row: int, place: int, way: int) -> tuple[float, float]:
    """The lesser and the greater edge of a bin."""
    first, second = edges[row, place], edges[row, place + 1]
    return (first, second) if way > 0 else (second, first)
