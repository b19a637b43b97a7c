"""The maps between the user's axes and the working axes, on which the spline is built.

A logged axis is mapped by ``log(value + shift)``. The shift is 0 or, if the curve has a
zero on that axis, its least positive value. ``exp`` does not undo ``log`` exactly, so
the way back is kept in order with the given points, and is exact at them.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..._types import Floats
from .. import constants
from ..packing import BadPointsError
from ..pieces.pieces import Pieces
from ..points import Points

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython

_LOG_OF_LARGEST = math.log(constants.LARGEST)


class LogError(BadPointsError):
    """This `value` on the `axis` "x" or "y" is negative, or has no log of its own."""

    def __init__(self, axis: str, value: float) -> None:
        self.axis, self.value = axis, value


class Given(NamedTuple):
    """Tidy points on the user's axes, with a shift for each row.

    `y` has a row for each column of the spline. So has `x`, unless they share knots.
    """

    x: Floats
    y: Floats
    x_shifts: Floats
    y_shifts: Floats


def forward(value: float, shift: float) -> float:
    """NaN outside the logarithm's domain."""
    return math.log(value + shift) if value + shift > 0 else constants.NAN


def exponential(power: float) -> float:
    """Infinity on overflow, where Python's own would raise."""
    return constants.INFINITY if power > _LOG_OF_LARGEST else math.exp(power)


def _in_order(result: float, working: float, known: float, given: float) -> float:
    """`result`, put on the side of `given` that `working` is of its log, `known`."""
    if working >= known and result < given:
        return given
    return given if working <= known and result > given else result


class Logs:
    """Which axes `log` names, and the points as `given`. It never changes."""

    def __init__(self, log: str, given: Given) -> None:
        self.log, self.log_x, self.log_y = log, "x" in log, "y" in log
        self.given = given
        self.x, self.y, self.x_shifts, self.y_shifts = given

    def fits(self, pieces: Pieces) -> bool:
        rows = pieces.columns if pieces.has_own_knots else 1
        return (
            self.x.shape[0] == len(self.x_shifts) == rows
            and self.y.shape[0] == len(self.y_shifts) == pieces.columns
            and self.x.shape[1] == self.y.shape[1] == pieces.count + 1
            and pieces.degree == 3
        )

    def check(self, pieces: Pieces) -> None:
        if not self.fits(pieces):
            raise ValueError(
                "`spline` has been edited, and no longer has the curve's knots and "
                "columns. Undo that edit, or build a new curve."
            )

    def working_x(self, pieces: Pieces, row: int, x: float) -> float:
        """A position that is beyond the knots stays beyond them."""
        if not self.log_x:
            return x
        position, count = forward(x, self.x_shifts[row]), pieces.count_of(row)
        if x < self.x[row, 0]:
            start = pieces.x[pieces.first_of(row)]
            return min(position, math.nextafter(start, -constants.INFINITY))
        if x > self.x[row, count]:
            stop = pieces.x[pieces.first_of(row) + count]
            return max(position, math.nextafter(stop, constants.INFINITY))
        return position

    def user_x(self, pieces: Pieces, piece: int, position: float) -> float:
        """A working `position` in or beyond a piece of shared knots."""
        x = exponential(position) - self.x_shifts[0]
        x = _in_order(x, position, pieces.x[piece + 1], self.x[0, piece + 1])
        return _in_order(x, position, pieces.x[piece], self.x[0, piece])

    def working_y(self, column: int, y: float) -> float:
        return forward(y, self.y_shifts[column]) if self.log_y else y

    def user_y(
        self, pieces: Pieces, piece: int, column: int, value: float, at_end: bool
    ) -> float:
        """A working `value` of a piece. `at_end` is on or past the curve's last knot.

        Two given values may have one logarithm, and then the knot last applied wins.
        """
        if not self.log_y:
            return value
        start, stop = pieces.c[3, piece, column], pieces.following_value(piece, column)
        y = exponential(value) - self.y_shifts[column]
        y = _in_order(y, value, stop, self.y[column, piece + 1])
        y = _in_order(y, value, start, self.y[column, piece])
        return _in_order(y, value, stop, self.y[column, piece + 1]) if at_end else y


def take_logs(points: Points, log: str, end_slopes: Floats | None) -> Logs:
    """Move the `points`, and any slopes given for their ends, to the working axes."""
    points.check_counts()
    shape = points.curves, points.room
    x, y = points.x_array.reshape(shape).copy(), points.y_array.reshape(shape).copy()
    x_shifts, y_shifts = np.zeros(points.curves), np.zeros(points.curves)
    if "x" in log:
        _log_axis(points, "x", points.x, x_shifts)
    if "y" in log:
        _log_axis(points, "y", points.y, y_shifts)
    tied = _renew_secants(points)
    if tied >= 0:
        raise LogError("x", x.item(tied))
    logs = Logs(log, Given(x, y, x_shifts, y_shifts))
    if end_slopes is not None:
        _convert_slopes(logs, points, end_slopes)
    return logs


def _log_axis(points: Points, axis: str, values: Floats, shifts: Floats) -> None:
    bad = -1
    with cython.nogil:
        for curve in range(points.curves):
            first = curve * points.room
            shifts[curve] = _shift(values, first, first + points.counts[curve])
            for knot in range(first, first + points.counts[curve]):
                if 0 <= values[knot] <= constants.LARGEST - shifts[curve]:
                    values[knot] = forward(values[knot], shifts[curve])
                elif bad < 0:
                    bad = knot
    if bad >= 0:
        raise LogError(axis, values[bad])


def _shift(values: Floats, first: int, stop: int) -> float:
    has_zero, least = False, constants.INFINITY
    for knot in range(first, stop):
        if values[knot] > 0:
            least = min(least, values[knot])
        else:
            has_zero = True
    if not has_zero:
        return 0.0
    return least if math.isfinite(least) else 1.0  # any shift serves a curve of zeros


def _renew_secants(points: Points) -> int:
    """Return the first knot that has come to tie with the one before it, or else -1."""
    tied = -1
    with cython.nogil:
        for curve in range(points.curves):
            first = curve * points.room
            for piece in range(first, first + points.counts[curve] - 1):
                h = points.x[piece + 1] - points.x[piece]
                points.m[piece] = (points.y[piece + 1] - points.y[piece]) / h
                if h <= 0 and tied < 0:
                    tied = piece + 1
    return tied


def _convert_slopes(logs: Logs, points: Points, slopes: Floats) -> None:
    """`slopes` has a row for each curve, with its two ends in the order passed."""
    if slopes.shape[0] != points.curves or slopes.shape[1] != 2:
        raise ValueError("The slopes do not fit the curves.")
    with cython.nogil:
        for curve in range(points.curves):
            for side in range(2 if points.counts[curve] else 0):
                knot = points.counts[curve] - 1 if side != points.flipped[curve] else 0
                if logs.log_y:
                    slopes[curve, side] /= logs.y[curve, knot] + logs.y_shifts[curve]
                if logs.log_x:
                    slopes[curve, side] *= logs.x[curve, knot] + logs.x_shifts[curve]
