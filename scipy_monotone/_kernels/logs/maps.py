"""The maps between the user's axes and the working axes, on which the spline is built.

A logarithmic axis is mapped by ``log(value + shift)``. The shift is 0 or, if the curve
has a zero on that axis, its least positive value. ``exp`` does not undo ``log``
exactly, so the inverse map is corrected to be exact at the data points, and never to
cross them.

A shifted y could fall below 0 when extrapolated, so it is clipped at 0.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..._types import Floats
from .. import constants
from ..pieces import search
from ..pieces.pieces import Pieces
from ..pieces.search import Search

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython

_LOG_OF_LARGEST = math.log(constants.LARGEST)
#: Rounding cannot reverse the order of two logarithms that are this far apart.
_CLEAR = 1e-9


class Given(NamedTuple):
    """The sorted, merged data points on the user's axes, with a shift for each row.

    `y` has a row for each column of the spline. So has `x`, unless they share knots.
    """

    x: Floats
    y: Floats
    x_shifts: Floats
    y_shifts: Floats


def forward(value: float, shift: float) -> float:
    """Return ``log(value + shift)``, or NaN outside the logarithm's domain."""
    return math.log(value + shift) if value + shift > 0 else constants.NAN


def exponential(power: float) -> float:
    """Return ``exp(power)``, or infinity where `math.exp` would raise an error."""
    return constants.INFINITY if power > _LOG_OF_LARGEST else math.exp(power)


def _in_order(result: float, working: float, known: float, given: float) -> float:
    """Clip `result` so that it compares with `given` as `working` does with `known`.

    `working` is the logarithm of `result`, and `known` is the logarithm of the data
    value `given`.
    """
    if working >= known and result < given:
        return given
    return given if working <= known and result > given else result


def _has_ties(x: Floats) -> bool:
    ties = 0
    for row in range(x.shape[0]):
        for knot in range(1, x.shape[1]):
            ties += x[row, knot] == x[row, knot - 1]
    return ties > 0


class LogMap:
    """An immutable record of the logarithmic axes, and of the points as `given`."""

    def __init__(self, log: str, given: Given) -> None:
        self.log, self.log_x, self.log_y = log, "x" in log, "y" in log
        self.given = given
        self.x, self.y, self.x_shifts, self.y_shifts = given
        self.has_jumps = self.log_x and _has_ties(self.x)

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
            raise ValueError("The given points do not fit the spline.")

    def working_x(self, pieces: Pieces, row: int, count: int, x: float) -> float:
        """Convert `x` to the working axis.

        Rounding never moves it across the first or last knot of the row, or across a
        jump.
        """
        if not self.log_x:
            return x
        position = forward(x, self.x_shifts[row])
        if x == 0 and self.x_shifts[row] == 0:
            # Rounding could decide a cubic's limit at minus infinity, so a cubic tail
            # is evaluated at the smallest positive x instead.
            least = math.log(constants.SUBNORMAL)
            position = -constants.INFINITY if pieces.is_straight(0) else least
        if x < self.x[row, 0]:
            start = pieces.x[pieces.first_of(row)]
            return min(position, math.nextafter(start, -constants.INFINITY))
        if x > self.x[row, count]:
            stop = pieces.x[pieces.first_of(row) + count]
            return max(position, math.nextafter(stop, constants.INFINITY))
        if self.has_jumps:
            return self._beside_jump(pieces, row, count, x, position)
        return position

    def _beside_jump(
        self, pieces: Pieces, row: int, count: int, x: float, position: float
    ) -> float:
        """Step back if the logarithm has rounded an `x` before a jump onto the jump.

        This is separate from `working_x`, where the slice would slow down every query.
        """
        knot = search.bisect(pieces.x[pieces.first_of(row) :], count, position)
        if x < self.x[row, knot]:
            return math.nextafter(position, -constants.INFINITY)
        return position

    def user_x(self, pieces: Pieces, piece: int, position: float) -> float:
        """Convert a working `position` in or beyond `piece` to the user's x.

        The columns must share their knots.
        """
        x = exponential(position) - self.x_shifts[0]
        x = _in_order(x, position, pieces.x[piece + 1], self.x[0, piece + 1])
        return _in_order(x, position, pieces.x[piece], self.x[0, piece])

    def working_y(self, column: int, y: float) -> float:
        return forward(y, self.y_shifts[column]) if self.log_y else y

    def zero_level(self, column: int) -> float:
        """Return the working value at which y is 0 and a tail stops, or NaN if none."""
        shift = self.y_shifts[column]
        return math.log(shift) if shift > constants.TINY else constants.NAN

    def user_y(
        self, pieces: Pieces, piece: int, column: int, value: float, at_end: bool
    ) -> float:
        """Convert a working `value` on `piece` to the user's y.

        `at_end` says that the position is at or beyond the last knot. Two data values
        may have the same logarithm. The result is then the value at the piece's left
        knot or, if `at_end`, at its right knot.
        """
        if not self.log_y:
            return value
        start, stop = pieces.c[3, piece, column], pieces.following_value(piece, column)
        y = exponential(value) - self.y_shifts[column]
        y = _in_order(y, value, stop, self.y[column, piece + 1])
        y = _in_order(y, value, start, self.y[column, piece])
        return _in_order(y, value, stop, self.y[column, piece + 1]) if at_end else y


def on_tail(pieces: Pieces, column: int, position: float) -> bool:
    first = pieces.first_of(column)
    start, stop = pieces.x[first], pieces.x[first + pieces.count_of(column)]
    return (
        pieces.has_tail(0)
        if position < start
        else position > stop and pieces.has_tail(1)
    )


def in_period(pieces: Pieces, row: int, position: float) -> float:
    first = pieces.first_of(row)
    is_inside = pieces.x[first] <= position <= pieces.x[first + pieces.count_of(row)]
    return (
        position if is_inside or not pieces.periodic else pieces.wrapped(row, position)
    )


def working_positions(log_map: LogMap, pieces: Pieces, q: Floats) -> Floats:
    result = np.empty((q.shape[0], q.shape[1]))
    out = result
    with cython.nogil:
        for row in range(q.shape[0]):
            count = pieces.count_of(row)
            for at in range(q.shape[1]):
                x = q[row, at]
                out[row, at] = (
                    log_map.working_x(pieces, row, count, x) if count > 0 else x
                )
    return result


def map_values(log_map: LogMap, pieces: Pieces, positions: Floats, out: Floats) -> None:
    """Replace the spline's values at the working `positions` by the user's."""
    finder = Search(pieces.count, positions.shape[1])
    with cython.nogil:
        for column in range(pieces.columns):
            if pieces.count_of(column) < 1:
                continue
            if pieces.has_own_knots or column == 0:
                finder.use(pieces.x[pieces.first_of(column) :], pieces.count_of(column))
            row = column if pieces.has_own_knots else 0
            _map_column(log_map, pieces, finder, column, positions[row], out)


def _map_column(
    log_map: LogMap,
    pieces: Pieces,
    finder: Search,
    column: int,
    positions: Floats,
    out: Floats,
) -> None:
    """Convert one column of `out` in place from working values to the user's y.

    A value well inside the range of its interval's end values needs only the
    exponential. The others go through `user_y`.
    """
    first, count = pieces.first_of(column), pieces.count_of(column)
    piece, shift = 0, log_map.y_shifts[column]
    left = right = low = high = 0.0
    for at in range(len(positions)):
        position, value = positions[at], out[at, column]
        if not left <= position < right:
            if pieces.periodic:
                position = in_period(pieces, column, position)
            piece = finder.find(position)
            left, right = pieces.x[first + piece], pieces.x[first + piece + 1]
            start = pieces.c[3, piece, column]
            stop = pieces.following_value(piece, column)
            low = min(start, stop) + _CLEAR
            high = min(max(start, stop), _LOG_OF_LARGEST) - _CLEAR
        if low < value < high:
            out[at, column] = math.exp(value) - shift
        else:
            at_end = position >= pieces.x[first + count]
            y = log_map.user_y(pieces, piece, column, value, at_end)
            out[at, column] = 0.0 if y < 0 and on_tail(pieces, column, position) else y
