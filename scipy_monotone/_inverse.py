"""The inverse of a monotone spline."""

import numpy as np

from ._arrays import Floats, Indices
from ._cubic import monotone_parts, solve_rising, unit_shape
from ._pieces import Pieces, rounding
from ._search import bisect
from ._tails import Outside, tail_lines

#: A jump at a knot, under this share of the range, is not a turn. Taking a large
#: offset out of the coefficients leaves such jumps, which are its rounding.
_SLIGHT_JUMP = 1e-9


class NotMonotoneError(Exception):
    """The spline turns at `position` in `column`, in or at the start of `piece`."""

    def __init__(self, column: int, piece: int, position: float) -> None:
        self.column, self.piece, self.position = column, piece, position


class Inverter:
    """Finds, for one call, where each column takes given values.

    Falling columns are negated, and the columns' knots are laid end to end.
    """

    def __init__(self, pieces: Pieces, outside: Outside) -> None:
        x, c = pieces.x, pieces.cubics()
        h = np.diff(x)[:, None]
        shape, stop = unit_shape(c, h), pieces.piece_ends()
        tolerance = rounding(c, h)
        gap = abs(c[3, 1:] - stop[:-1])
        slight = gap <= _SLIGHT_JUMP * (c[3].max(axis=0) - c[3].min(axis=0))
        np.copyto(stop[:-1], c[3, 1:], where=slight)
        tolerance[:-1] += 2 * gap * slight
        u, values = monotone_parts(shape, c[3], stop, tolerance)
        self._x, self._sign = x, _direction(x, u, values)
        self._first = np.arange(c.shape[2]) * x.size

        levels = np.concatenate((c[3], stop[-1:])) * self._sign
        self._low, self._high, self._levels = levels[0], levels[-1], levels.T.ravel()
        shape = np.concatenate((shape * self._sign, shape[:, :1]), axis=1)
        self._shape = shape.transpose(0, 2, 1).reshape(3, -1)
        # For each knot, the leftmost one with the same value.
        knots = np.arange(x.size)[:, None] * (np.diff(levels, axis=0, prepend=0) != 0)
        self._leftmost = np.maximum.accumulate(knots).T.ravel()
        self._slopes = None
        if outside is Outside.LINEAR:
            self._slopes = tail_lines(pieces, outside)[:, 0] * self._sign

    def __call__(self, values: Floats) -> Floats:
        """Positions of shape (values, columns) for one block of values."""
        x, v = self._x, values[:, None] * self._sign
        at = bisect(self._levels, v, self._first, x.size)
        gain = v - self._levels[at]
        result = np.where(gain == 0, x[self._leftmost[at]], np.nan)
        between = (gain > 0) & (v < self._high)
        piece = (at - self._first)[between]
        result[between] = self._within(at[between], piece, gain[between])
        if self._slopes is not None:
            for knot, slope, excess in zip(
                x[[0, -1]],
                self._slopes,
                (np.minimum(v - self._low, 0), np.maximum(v - self._high, 0)),
            ):
                on_tail = (excess != 0) & (slope > 0)
                result = np.where(on_tail, knot + excess / slope, result)
        return result

    def _within(self, at: Indices, piece: Indices, gain: Floats) -> Floats:
        shape = self._shape.take(at, axis=1)
        left, right = self._x[piece], self._x[piece + 1]
        u = solve_rising(shape, gain, np.zeros(at.size), np.ones(at.size))
        # A value in a jump, which an edit can make, belongs to the breakpoint.
        u[gain >= shape.sum(axis=0)] = 1.0
        return np.where(u < 1, np.minimum(left + u * (right - left), right), right)


def _direction(x: Floats, u: Floats, values: Floats) -> Floats:
    """1 for each column that never falls and -1 for one that never rises."""
    path = values.transpose(1, 0, 2).reshape(4 * values.shape[1], values.shape[2])
    steps = np.sign(np.diff(path, axis=0))
    sign = steps[np.abs(steps).argmax(axis=0), np.arange(steps.shape[1])]
    against = steps * sign < 0
    if against.any():
        column = int(against.any(axis=0).argmax())
        piece, part = divmod(int(against[:, column].argmax()), 4)
        position = x[piece] + u[part, piece, column] * (x[piece + 1] - x[piece])
        raise NotMonotoneError(column, piece, position)
    return np.where(sign < 0, -1.0, 1.0)
