"""The points that cut each interval in thirds, with their values and slopes."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from .. import constants
from ..points import BadPointsError, Points
from . import derivatives
from .derivatives import Derivatives

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython


class NarrowIntervalError(BadPointsError):
    """An interval is too narrow for float64 to hold two numbers inside it."""


def allocate(points: Points) -> Points:
    """Return `Points` with two more knots in each interval, but none in a jump.

    Only their x is filled in. Raises `NarrowIntervalError` if two of them coincide,
    and OverflowError if float64 cannot hold an interval's width or secant.
    """
    points.check_counts()
    step, fits, is_finite = points.curves, True, True
    thirds = Points(step, max(3 * points.capacity - 2, 0))
    thirds.has_gaps, thirds.has_jumps = points.has_gaps, points.has_jumps
    thirds.has_moved = points.has_moved
    with cython.nogil:
        for curve in range(step):
            at = curve
            for point in range(points.counts[curve]):
                knot = curve + point * step
                left = thirds.x[at] = points.x[knot]
                at += step
                if point + 1 < points.counts[curve] and left < points.x[knot + step]:
                    right = points.x[knot + step]
                    first = thirds.x[at] = derivatives.cut(left, right)
                    second = thirds.x[at + step] = derivatives.cut(right, left)
                    fits &= left < first < second < right
                    is_finite &= math.isfinite(right - left + points.m[knot]) != 0
                    at += 2 * step
            thirds.counts[curve] = at // step
            while at < thirds.size:
                thirds.x[at] = thirds.y[at] = thirds.m[at] = constants.NAN
                at += step
    if not is_finite:
        raise OverflowError
    if not fits:
        raise NarrowIntervalError
    return thirds


def fill(thirds: Points, knots: Derivatives) -> None:
    """Fill in the values, slopes and secants of the result of `allocate`."""
    curves, step = knots.curves, thirds.curves
    with cython.nogil:
        for curve in range(step):
            at = curve
            for point in range(curves.counts[curve]):
                knot = curve + point * step
                thirds.y[at], thirds.d[at] = curves.y[knot], knots.d[knot]
                thirds.m[at], thirds.repaired[at] = 0.0, curves.repaired[knot]
                is_last = point + 1 == curves.counts[curve]
                if not is_last and knots.x[knot] < knots.x[knot + step]:
                    _fill_interval(thirds, at, knots, knot)
                    at += 2 * step
                at += step


def _fill_interval(thirds: Points, at: int, knots: Derivatives, left: int) -> None:
    """Fill in the two breakpoints after `at`, which is the data's knot `left`.

    The secants come from the control slopes. Differences of the rounded values would
    break the continuity of the second derivative where y is far from 0.
    """
    step = thirds.curves
    right, one, two = left + step, at + step, at + 2 * step
    y0, y3 = knots.curves.y[left], knots.curves.y[right]
    d0, d3, s0, s3 = knots.d[left], knots.d[right], knots.s[left], knots.s[right]
    h0, h1 = thirds.x[one] - thirds.x[at], thirds.x[two] - thirds.x[one]
    h2 = knots.x[right] - thirds.x[two]

    # The three inner control slopes, which rounding must not take past zero.
    sign = knots.direction(left, step)
    early = sign * max(sign * knots.inner_control(left, step, d0, s0), 0.0)
    late = sign * max(sign * knots.inner_control(right, -step, d3, s3), 0.0)
    used = knots.rise_used(left, step, d0, s0) + knots.rise_used(right, -step, d3, s3)
    middle = sign * 3 * max(abs(y3 - y0) - used, 0.0) / (knots.x[right] - knots.x[left])

    d1 = thirds.d[one] = early * (h1 / (h0 + h1)) + middle * (h0 / (h0 + h1))
    d2 = thirds.d[two] = late * (h1 / (h1 + h2)) + middle * (h2 / (h1 + h2))
    thirds.m[at] = (d0 + early + d1) / 3
    thirds.m[one] = (d1 + middle + d2) / 3
    thirds.m[two] = (d2 + late + d3) / 3
    # Start from the value that is nearer 0, so that small values keep their precision.
    if abs(y0) <= abs(y3):
        thirds.y[one] = _between(y0 + thirds.m[at] * h0, y0, y3)
        thirds.y[two] = _between(thirds.y[one] + thirds.m[one] * h1, y0, y3)
    else:
        thirds.y[two] = _between(y3 - thirds.m[two] * h2, y0, y3)
        thirds.y[one] = _between(thirds.y[two] - thirds.m[one] * h1, y0, y3)


def _between(value: float, one: float, other: float) -> float:
    return min(max(value, min(one, other)), max(one, other))
