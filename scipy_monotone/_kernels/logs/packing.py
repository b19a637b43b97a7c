"""Conversion of data points to the working axes, with a `LogMap` to undo it."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from ..._types import Floats
from .. import constants
from ..points import BadPointsError, Points
from . import maps
from .maps import Given, LogMap

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython


class LogError(BadPointsError):
    """Raised for a `value` on the `axis` "x" or "y" that has no usable logarithm.

    The value is negative, is too large, or has the same float64 logarithm as its
    neighbour.
    """

    def __init__(self, axis: str, value: float) -> None:
        self.axis, self.value = axis, value


def take_logs(points: Points, log: str, end_slopes: Floats | None) -> LogMap:
    """Move the `points`, and any slopes given for their ends, to the working axes."""
    points.check_counts()
    x, y = points.x_array.T.copy(), points.y_array.T.copy()
    x_shifts, y_shifts = np.zeros(points.curves), np.zeros(points.curves)
    if "x" in log:
        _log_axis(points, "x", points.x, x_shifts)
        _refuse_new_ties(points, x)
    if "y" in log:
        _log_axis(points, "y", points.y, y_shifts)
    with cython.nogil:
        points.find_secants()
    log_map = LogMap(log, Given(x, y, x_shifts, y_shifts))
    if end_slopes is not None:
        _convert_slopes(log_map, points, end_slopes)
    return log_map


def extend_log_map(log_map: LogMap, points: Points, thirds: Points) -> LogMap:
    """The map for `thirds`, which is the `points` with more knots between them.

    The added points are converted to the user's axes, and stay between their
    neighbours there.
    """
    x, y = thirds.x_array.T.copy(), thirds.y_array.T.copy()
    if log_map.log_x:
        _undo_logs(points, thirds, log_map.x, log_map.x_shifts, x)
    if log_map.log_y:
        _undo_logs(points, thirds, log_map.y, log_map.y_shifts, y)
    return LogMap(log_map.log, log_map.given._replace(x=x, y=y))


def _undo_logs(
    points: Points, thirds: Points, given: Floats, shifts: Floats, values: Floats
) -> None:
    """Convert the `values` of the `thirds` in place, a row for each curve."""
    step = points.curves
    with cython.nogil:
        for curve in range(step):
            point = 0
            for at in range(thirds.counts[curve]):
                following = given[curve, point]
                if thirds.x[at * step + curve] == points.x[point * step + curve]:
                    values[curve, at], point = following, point + 1
                    continue
                low = min(values[curve, at - 1], following)
                high = max(values[curve, at - 1], following)
                value = maps.exponential(values[curve, at]) - shifts[curve]
                values[curve, at] = min(max(value, low), high)


def _log_axis(points: Points, axis: str, values: Floats, shifts: Floats) -> None:
    bad = -1
    with cython.nogil:
        for curve in range(points.curves):
            shifts[curve] = _shift(points, values, curve)
            for point in range(points.counts[curve]):
                knot = point * points.curves + curve
                if 0 <= values[knot] <= constants.LARGEST - shifts[curve]:
                    values[knot] = maps.forward(values[knot], shifts[curve])
                elif bad < 0:
                    bad = knot
    if bad >= 0:
        raise LogError(axis, values[bad])


def _shift(points: Points, values: Floats, curve: int) -> float:
    """Return the shift to add to a curve's `values` before taking logarithms.

    It is 0 if no value is zero, and otherwise usually the least positive value.
    """
    has_zero = joins_zero = False
    least, step = constants.INFINITY, points.curves
    for point in range(points.counts[curve]):
        value = values[point * step + curve]
        if value > 0:
            least = min(least, value)
        else:
            has_zero = True
    if not has_zero:
        return 0.0
    if not math.isfinite(least):
        return 1.0  # any shift serves a curve of zeros
    for point in range(1, points.counts[curve]):
        knot = point * step + curve
        if points.x[knot] > points.x[knot - step]:
            joins_zero |= (values[knot] > 0) != (values[knot - step] > 0)
    # If jumps separate the zeros from all positive values, use a shift that is too
    # small to change the rest of the curve.
    return least if joins_zero else min(least, constants.TINY)


def _refuse_new_ties(points: Points, given_x: Floats) -> None:
    """Refuse the first knot that has the same float64 logarithm as the one before."""
    for curve in range(points.curves):
        for point in range(1, points.counts[curve]):
            knot, given = point * points.curves + curve, given_x[curve, point]
            is_tied = points.x[knot] <= points.x[knot - points.curves]
            if is_tied and given != given_x[curve, point - 1]:
                raise LogError("x", given)


def _convert_slopes(log_map: LogMap, points: Points, slopes: Floats) -> None:
    """Convert the end `slopes` in place from dy/dx to slopes on the working axes.

    `slopes` has a row for each curve, starting with its two ends in the order passed.
    """
    if slopes.shape[0] != points.curves or slopes.shape[1] < 2:
        raise ValueError("The slopes do not fit the curves.")
    with cython.nogil:
        for curve in range(points.curves):
            if not points.counts[curve]:
                continue
            x_shift, y_shift = log_map.x_shifts[curve], log_map.y_shifts[curve]
            for side in range(2):
                knot = points.counts[curve] - 1 if side != points.flipped[curve] else 0
                if log_map.log_y:
                    slopes[curve, side] /= log_map.y[curve, knot] + y_shift
                if log_map.log_x:
                    slopes[curve, side] *= log_map.x[curve, knot] + x_shift
