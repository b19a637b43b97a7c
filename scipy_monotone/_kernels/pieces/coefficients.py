"""From values and slopes to coefficients in the power basis."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from ..._types import Floats
from .. import constants
from ..points import Points

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython


def hermite(points: Points, c: Floats, anchors: Floats) -> None:
    """Write the cubics that have the values, secants and slopes of the `points`.

    Curve ``k`` becomes column ``k`` of `c` and of `anchors`, which `Pieces` describes.
    Raises OverflowError if float64 cannot hold a coefficient.
    """
    x, y, m, d = points.x, points.y, points.m, points.d
    counts, curves, capacity = points.counts, points.curves, points.capacity
    points.check_counts()
    fits = c.shape[0] == 4 and anchors.shape[0] == constants.ANCHORS
    for curve in range(curves):
        fits &= counts[curve] <= c.shape[1] + 1
    if not (fits and c.shape[2] == anchors.shape[1] == curves):
        raise ValueError("The coefficients do not fit the curves.")

    intact = True
    with cython.nogil:
        # The inner loop runs along the memory of `c`, unless that makes it very short.
        if curves >= 8 and c.strides[2] < c.strides[1]:
            for piece in range(c.shape[1]):
                for curve in range(curves):
                    if piece + 1 < counts[curve]:
                        _write(x, y, m, d, curve * capacity + piece, c, piece, curve)
        else:
            for curve in range(curves):
                for piece in range(counts[curve] - 1):
                    _write(x, y, m, d, curve * capacity + piece, c, piece, curve)

        for curve in range(curves):
            if not counts[curve]:
                continue
            first = curve * capacity
            last = first + counts[curve] - 1
            if points.has_jumps:
                for knot in range(first, last):
                    if x[knot] == x[knot + 1]:  # it holds the left value and slope
                        c[0, knot - first, curve] = c[1, knot - first, curve] = 0.0
                _continue_repeated_ends(x, y, d, first, last, c, curve)
            low = high = y[last]
            narrowest, span = 1.0, x[last] - x[first]
            for knot in range(first, last):
                low, high = min(low, y[knot]), max(high, y[knot])
                narrowest = min(narrowest, x[knot + 1] - x[knot])
            anchors[constants.LEAST, curve] = low
            anchors[constants.GREATEST, curve] = high
            anchors[constants.LAST_VALUE, curve] = y[last]
            anchors[constants.LAST_SLOPE, curve] = d[last]

            size = max(-low, high)
            if narrowest > 1e-30 and span < 1e30 and 1e-100 < size < 1e100:
                continue  # at such scales the coefficients surely fit
            for knot in range(first, last):
                intact &= x[knot] == x[knot + 1] or _is_intact(
                    c[0, knot - first, curve],
                    c[1, knot - first, curve],
                    x[knot + 1] - x[knot],
                    y[knot + 1] - y[knot],
                    d[knot],
                    d[knot + 1],
                    size,
                )
    if not intact:
        raise OverflowError


def _write(
    x: Floats,
    y: Floats,
    m: Floats,
    d: Floats,
    knot: int,
    c: Floats,
    piece: int,
    curve: int,
) -> None:
    """Write the cubic that starts at `knot`."""
    per_width, value, slope = 1 / (x[knot + 1] - x[knot]), y[knot], d[knot]
    shortfall = m[knot] - slope
    cubic = (d[knot + 1] - m[knot]) - shortfall
    c[0, piece, curve] = cubic * per_width * per_width
    c[1, piece, curve] = (shortfall - cubic) * per_width
    c[2, piece, curve], c[3, piece, curve] = slope, value


def _continue_repeated_ends(
    x: Floats, y: Floats, d: Floats, first: int, last: int, c: Floats, curve: int
) -> None:
    """An end row that is listed twice is no step, so the tail goes on from its run."""
    if x[first] == x[first + 1] and y[first] == y[first + 1]:
        d[first] = d[first + 1]
        for row in range(4):
            c[row, 0, curve] = c[row, 1, curve]
    if x[last] == x[last - 1] and y[last] == y[last - 2]:
        wide, h = last - first - 3, x[last] - x[last - 3]
        d[last] = d[last - 1] = d[last - 2]
        c[0, wide + 2, curve], c[2, wide + 2, curve] = c[0, wide, curve], d[last]
        c[1, wide + 2, curve] = 3 * c[0, wide, curve] * h + c[1, wide, curve]


def _is_intact(
    cubic: float,
    square: float,
    h: float,
    rise: float,
    d0: float,
    d1: float,
    size: float,
) -> bool:
    """Whether a piece has escaped overflow and underflow.

    It is evaluated at its far end, by powers of the width as `PPoly` does it. An error
    1e100 times smaller than a rounding of `size`, the curve's greatest ``|y|``, is
    forgiven, so that the tail of a Gaussian may fade to zero.
    """
    cubic *= h * h * h
    error = abs(cubic - (d0 * h + d1 * h - 2 * rise))
    error += abs(cubic + square * (h * h) + d0 * h - rise)
    scale = abs(rise) + abs(d0 * h) + abs(d1 * h)
    allowed = 32 * constants.EPS * (scale + (1e-100 * size + 100 * constants.TINY))
    return error <= allowed and math.isfinite(16 * scale)
