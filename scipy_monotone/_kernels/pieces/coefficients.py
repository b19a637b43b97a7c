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


def hermite(points: Points, c: Floats, anchors: Floats, first_column: int) -> None:
    """Write the cubics that have the values, secants and slopes of the `points`.

    Curve ``k`` becomes column ``first_column + k`` of `c` and of `anchors`, which
    `Pieces` describes. Both must be contiguous. Raises OverflowError if float64 cannot
    hold a coefficient.
    """
    points.check_counts()
    powers, pieces, columns = c.shape
    fits = powers == 4 and 0 <= first_column <= columns - points.curves
    for curve in range(points.curves):
        fits &= points.counts[curve] <= pieces + 1
    if (
        not (fits and anchors.shape[0] == constants.ANCHORS)
        or anchors.shape[1] != columns
    ):
        raise ValueError("The coefficients do not fit the curves.")

    flat, intact = c.reshape(4, pieces * columns), True
    with cython.nogil:
        pieces = min(pieces, points.capacity - 1)
        if columns == points.curves:  # then `c` is laid out exactly as the points are
            _write_cubics(points, flat, 0, 1, pieces * columns, columns)
        else:
            _write_cubics(points, flat, first_column, pieces, points.curves, columns)
        _find_ranges(points, anchors, first_column)
        for curve in range(points.curves):
            if not points.counts[curve]:
                continue
            column = first_column + curve
            last = curve + (points.counts[curve] - 1) * points.curves
            if points.has_jumps:
                _mend_jumps(points, curve, flat, column, columns)
            anchors[constants.LAST_VALUE, column] = points.y[last]
            anchors[constants.LAST_SLOPE, column] = points.d[last]
            least, greatest = (
                anchors[constants.LEAST, column],
                anchors[constants.GREATEST, column],
            )
            size, span = max(-least, greatest), points.x[last] - points.x[curve]
            # At ordinary scales the coefficients cannot overflow or underflow.
            if points.narrow_pieces or not (span < 1e30 and 1e-100 < size < 1e100):
                intact &= _are_intact(points, curve, flat, column, columns, size)
    if not intact:
        raise OverflowError


def _write_cubics(
    points: Points, c: Floats, start: int, rows: int, length: int, columns: int
) -> None:
    """Write `rows` runs of `length` cubics, which begin `columns` apart in `c`."""
    step, narrow = points.curves, 0
    for row in range(rows):
        for index in range(length):
            knot, at = row * step + index, start + row * columns + index
            h = points.x[knot + step] - points.x[knot]
            narrow += 1 if (h > 0) & (h <= 1e-30) else 0
            per_width = 1 / h
            value, slope, secant = points.y[knot], points.d[knot], points.m[knot]
            shortfall = secant - slope
            cubic = (points.d[knot + step] - secant) - shortfall
            c[0, at] = cubic * per_width * per_width
            c[1, at] = (shortfall - cubic) * per_width
            c[2, at], c[3, at] = slope, value
    points.narrow_pieces = narrow


def _find_ranges(points: Points, anchors: Floats, first_column: int) -> None:
    """Write each curve's least and greatest value into the `anchors`."""
    step, low, high = points.curves, constants.LEAST, constants.GREATEST
    # A few curves are taken one at a time. For more, the inner loop runs across them.
    rows = points.capacity if step < 4 else 0
    for curve in range(step):
        least, greatest = constants.INFINITY, -constants.INFINITY
        for row in range(rows):
            value = points.y[row * step + curve]
            least, greatest = min(least, value), max(greatest, value)
        column = first_column + curve
        anchors[low, column], anchors[high, column] = least, greatest
    for row in range(rows, points.capacity):
        for curve in range(step):
            value, column = points.y[row * step + curve], first_column + curve
            anchors[low, column] = min(anchors[low, column], value)
            anchors[high, column] = max(anchors[high, column], value)


def _mend_jumps(
    points: Points, curve: int, c: Floats, column: int, columns: int
) -> None:
    """Correct the pieces of zero width of one curve, which is `column` of `c`."""
    step, pieces = points.curves, points.counts[curve] - 1
    for piece in range(pieces):
        knot, at = curve + piece * step, column + piece * columns
        # A jump holds the left value and slope.
        if points.x[knot] == points.x[knot + step]:
            c[0, at] = c[1, at] = 0.0

    # An end point that is listed twice is not a jump, so extrapolation continues the
    # neighbouring cubic.
    second, last = curve + step, curve + pieces * step
    if points.x[curve] == points.x[second] and points.y[curve] == points.y[second]:
        points.d[curve] = points.d[second]
        for row in range(4):
            c[row, column] = c[row, column + columns]
    run_end = last - 2 * step
    if points.x[last] == points.x[last - step] and points.y[last] == points.y[run_end]:
        wide, at = column + (pieces - 3) * columns, column + (pieces - 1) * columns
        h = points.x[last] - points.x[run_end - step]
        points.d[last] = points.d[last - step] = points.d[run_end]
        c[0, at], c[2, at] = c[0, wide], points.d[last]
        c[1, at] = 3 * c[0, wide] * h + c[1, wide]


def _are_intact(
    points: Points, curve: int, c: Floats, column: int, columns: int, size: float
) -> bool:
    step, intact = points.curves, True
    for piece in range(points.counts[curve] - 1):
        knot, at = curve + piece * step, column + piece * columns
        h, start = points.x[knot + step] - points.x[knot], points.y[knot]
        rise, stop = points.y[knot + step] - start, points.y[knot + step]
        # A secant may be known more precisely than the values that it joins.
        rounding = 16 * constants.EPS * max(abs(start), abs(stop))
        if abs(points.m[knot] * h - rise) <= rounding:
            rise = points.m[knot] * h
        d0, d1 = points.d[knot], points.d[knot + step]
        intact &= h == 0 or _is_intact(c[0, at], c[1, at], h, rise, d0, d1, size)
    return intact


def _is_intact(
    cubic: float,
    square: float,
    h: float,
    rise: float,
    d0: float,
    d1: float,
    size: float,
) -> bool:
    """Return whether a piece's coefficients are free of overflow and underflow.

    The piece is evaluated at its right end, using powers of the width as `PPoly` does.
    An error 1e100 times smaller than the rounding error of `size`, the curve's greatest
    ``|y|``, is accepted, so that the tail of a Gaussian may underflow to zero.
    """
    cubic *= h * h * h
    error = abs(cubic - (d0 * h + d1 * h - 2 * rise))
    error += abs(cubic + square * (h * h) + d0 * h - rise)
    scale = abs(rise) + abs(d0 * h) + abs(d1 * h)
    allowed = 32 * constants.EPS * (scale + (1e-100 * size + 100 * constants.TINY))
    return error <= allowed and math.isfinite(16 * scale)
