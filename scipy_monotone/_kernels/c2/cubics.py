"""Conversion of the derivatives at the knots to breakpoints and coefficients."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from ..._types import Floats
from .. import constants
from . import thirds
from .knots import Knots

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython


class NarrowIntervalError(Exception):
    """Raised with the index of an interval that is too narrow for two breakpoints."""


def breakpoints(x: Floats) -> Floats:
    """Return the ascending knots `x`, with two breakpoints added in each interval.

    No breakpoints are added in a jump.
    """
    result = np.empty(_count_pieces(x) + 1)
    cuts, at, narrow = result, 0, -1
    with cython.nogil:
        for knot in range(len(x) - 1):
            left, right = x[knot], x[knot + 1]
            cuts[at] = left
            at += 1
            if left < right:
                first, second = thirds.cut(left, right), thirds.cut(right, left)
                cuts[at], cuts[at + 1] = first, second
                at += 2
                if narrow < 0 and not left < first < second < right:
                    narrow = knot
        cuts[at] = x[len(x) - 1]
    if narrow >= 0:
        raise NarrowIntervalError(narrow)
    return result


def _count_pieces(x: Floats) -> int:
    count = 0
    for knot in range(len(x) - 1):
        count += 3 if x[knot] < x[knot + 1] else 1
    return count


def write_cubics(knots: Knots, c: Floats, anchors: Floats) -> None:
    """Write each curve as a column of `c` and of `anchors`, which `Pieces` describes.

    Raises OverflowError if float64 cannot hold a coefficient.
    """
    fits = c.shape[0] == 4 and anchors.shape[0] == constants.ANCHORS
    fits &= c.shape[2] == anchors.shape[1] == knots.columns
    if not fits or c.shape[1] != _count_pieces(knots.x[: knots.count]):
        raise ValueError("The coefficients do not fit the curves.")
    writer, intact = _Writer(), True
    writer.knots, writer.c = knots, c
    with cython.nogil:
        for column in range(knots.columns):
            intact &= writer.write_curve(column, anchors)
    if not intact:
        raise OverflowError


class _Writer:
    """Writes one piece after another, down a `column` of `c`."""

    knots: Knots
    c: Floats

    def write_curve(self, column: int, anchors: Floats) -> bool:
        """Write a curve, and return whether it is free of overflow and underflow."""
        first = column * self.knots.count
        last = first + self.knots.count - 1
        low = high = self.knots.y[last]
        for knot in range(first, last):
            low, high = min(low, self.knots.y[knot]), max(high, self.knots.y[knot])
        self.column, self.piece, self.intact = column, 0, True
        self.negligible = 1e-100 * max(-low, high) + 100 * constants.TINY
        for knot in range(first, last):
            if self.knots.width(knot) > 0:
                self._write_interval(knot)
            else:  # a jump holds the left value and derivatives
                d, s = self.knots.d[knot], self.knots.s[knot]
                self._write(0.0, s, d, self.knots.y[knot])
        anchors[constants.LEAST, column] = low
        anchors[constants.GREATEST, column] = high
        anchors[constants.LAST_VALUE, column] = self.knots.y[last]
        anchors[constants.LAST_SLOPE, column] = self._continue_repeated_ends(
            first, last
        )
        return self.intact

    def _write_interval(self, left: int) -> None:
        right = left + 1
        x0, x3 = self.knots.x[left], self.knots.x[right]
        y0, y3 = self.knots.y[left], self.knots.y[right]
        d0, d3 = self.knots.d[left], self.knots.d[right]
        s0, s3 = self.knots.s[left], self.knots.s[right]
        x1, x2 = thirds.cut(x0, x3), thirds.cut(x3, x0)
        h0, h1, h2 = x1 - x0, x2 - x1, x3 - x2

        # The three inner control slopes, which rounding must not take past zero.
        sign = thirds.direction(self.knots, left, 1)
        early = sign * max(
            sign * thirds.inner_control(self.knots, left, 1, d0, s0), 0.0
        )
        late = sign * max(
            sign * thirds.inner_control(self.knots, right, -1, d3, s3), 0.0
        )
        used = thirds.rise_used(self.knots, left, 1, d0, s0)
        used += thirds.rise_used(self.knots, right, -1, d3, s3)
        middle = sign * 3 * max(abs(y3 - y0) - used, 0.0) / (x3 - x0)

        d1 = early * (h1 / (h0 + h1)) + middle * (h0 / (h0 + h1))
        d2 = late * (h1 / (h1 + h2)) + middle * (h2 / (h1 + h2))
        s1, s2 = 2 * (middle - early) / (h0 + h1), 2 * (late - middle) / (h1 + h2)
        rise0 = (d0 + early + d1) * h0 / 3
        rise1 = (d1 + middle + d2) * h1 / 3
        rise2 = (d2 + late + d3) * h2 / 3
        # Start from the value that is nearer 0, so that small values keep their
        # precision.
        if abs(y0) <= abs(y3):
            y1 = _between(y0 + rise0, y0, y3)
            y2 = _between(y1 + rise1, y0, y3)
        else:
            y2 = _between(y3 - rise2, y0, y3)
            y1 = _between(y2 - rise1, y0, y3)
        self._write_third(h0, y0, rise0, d0, s0, s1)
        self._write_third(h1, y1, rise1, d1, s1, s2)
        self._write_third(h2, y2, rise2, d2, s2, s3)

    def _write_third(
        self, h: float, y: float, rise: float, d: float, s: float, next_s: float
    ) -> None:
        """Write a cubic, and check that it gives its `rise` as `PPoly` evaluates it."""
        cubic = (next_s - s) / (6 * h)
        self._write(cubic, s, d, y)
        cubed, squared, linear = cubic * (h * h * h), s / 2 * (h * h), d * h
        size = abs(cubed) + abs(squared) + abs(linear)
        allowed = 64 * constants.EPS * (size + self.negligible)
        self.intact &= abs(cubed + squared + linear - rise) <= allowed
        self.intact &= math.isfinite(16 * size) != 0

    def _write(self, cubic: float, s: float, d: float, y: float) -> None:
        piece, column = self.piece, self.column
        self.c[0, piece, column], self.c[1, piece, column] = cubic, s / 2
        self.c[2, piece, column], self.c[3, piece, column] = d, y
        self.piece += 1

    def _continue_repeated_ends(self, first: int, last: int) -> float:
        """Correct the end pieces where the first or last data point is listed twice.

        Extrapolation then continues the neighbouring cubic, as it would without the
        repeat.

        Returns the last slope.
        """
        column, final = self.column, self.piece - 1
        if self._is_repeated(first, first + 1) and final > 0:
            for row in range(4):
                self.c[row, 0, column] = self.c[row, 1, column]
        # For a jump at the last x, the last point is stored twice.
        if last - first > 2 and self._is_repeated(last - 2, last):
            self.c[0, final, column] = self.c[0, final - 2, column]
            for row in range(1, 3):
                self.c[row, final, column] = self.c[row, final - 1, column]
            return self.knots.d[last - 2]
        return self.knots.d[last]

    def _is_repeated(self, knot: int, other: int) -> bool:
        same_x = self.knots.x[knot] == self.knots.x[other]
        return same_x and self.knots.y[knot] == self.knots.y[other]


def _between(value: float, one: float, other: float) -> float:
    return min(max(value, min(one, other)), max(one, other))
