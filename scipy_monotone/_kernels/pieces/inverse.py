"""The inverse of a monotone curve."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from ..._types import Floats
from .. import constants
from .crossings import Crossings
from .pieces import Pieces
from .search import Search
from .turns import Turns

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython

#: A jump at a knot, under this share of the range, is not a turn. Taking a large
#: offset out of the coefficients leaves such jumps, which are its rounding.
_SLIGHT_JUMP = 1e-9


class NotMonotoneError(Exception):
    """The curve turns at `position` in `column`, in or at the start of `piece`."""

    def __init__(self, column: tuple[Any, ...], piece: int, position: float) -> None:
        self.column, self.piece, self.position = column, piece, position

    def explained(self, place: object) -> ValueError:
        """The error for a user, who knows the position as `place`."""
        column = ", ".join(map(str, self.column))
        return ValueError(
            "`inverse` needs monotone data, but "
            + (f"column {column}" if column else "the curve")
            + f" is not monotone: it turns at x = {place} "
            f"(piece {self.piece}). Use `solve` to find every solution."
        )


def invert(pieces: Pieces, values: Floats) -> Floats:
    """Where each column takes the `values`, which have one row or one for each.

    In the result, the axes of the columns come last.
    """
    rows, count = values.shape[0], values.shape[1]
    if rows not in (1, pieces.columns):
        raise ValueError("The values do not fit the columns.")
    result = np.empty((count, pieces.columns))
    out = result
    inverter = _Inverter(pieces, count)
    for column in range(pieces.columns):
        with cython.nogil:
            monotone = inverter.inspect(pieces, column)
            if monotone:
                inverter.invert(pieces, values[min(column, rows - 1)], out)
        if not monotone:
            index = np.unravel_index(column, pieces.shape)
            raise NotMonotoneError(index, inverter.piece, inverter.position)
    return result.reshape((count, *pieces.shape))


class _Inverter:
    """Inverts one column at a time. A falling column is negated."""

    def __init__(self, pieces: Pieces, count: int) -> None:
        self.search = Search(pieces.count, count)
        self.solver = Crossings(
            pieces.degree, min(count + 1, constants.BLOCK_OF_QUERIES)
        )
        self.turns = Turns(self.solver)
        if not cython.compiled:  # compiled, they are arrays within the object
            # For each equation in the solver, which value it is for and in which piece.
            self.waiting_at = [0] * constants.BLOCK_OF_QUERIES
            self.waiting_in = [0] * constants.BLOCK_OF_QUERIES
        # For each knot its value, and the leftmost knot with that value; and for each
        # piece its value at its right end.
        self.rows = np.empty((2, pieces.count + 1))
        self.levels, self.stops = self.rows[0], self.rows[1]
        self.leftmost = np.empty(pieces.count + 1, np.intp)

    def inspect(self, pieces: Pieces, column: int) -> bool:
        """Whether the column is monotone. If not, `piece` and `position` say where."""
        self.column, self.sign = column, 0.0
        for knot in range(pieces.count):
            self.levels[knot] = pieces.c[pieces.degree, knot, column]
        self.levels[pieces.count] = pieces.end_value(pieces.count - 1, column)
        slight = _SLIGHT_JUMP * abs(self.levels[pieces.count] - self.levels[0])
        # An antiderivative's last value is a sum, and has every piece's rounding.
        is_summed = math.isnan(pieces.following_value(pieces.count - 1, column))
        self.end_rounding = 0.0
        for piece in range(pieces.count):
            stop = pieces.end_value(piece, column)
            tolerance = pieces.rounding(piece, column, 0)
            self.end_rounding += tolerance if is_summed else 0.0
            jump = abs(stop - self.levels[piece + 1])
            if jump <= slight:
                stop, tolerance = self.levels[piece + 1], tolerance + 2 * jump
            self.piece, self.stops[piece] = piece, stop
            self.turns.load(pieces, piece, column)
            count = self.turns.split(stop, tolerance)
            self.turns.values[count] = self.levels[piece + 1]
            for index in range(count):
                step = self.turns.values[index + 1] - self.turns.values[index]
                if self.sign == 0 and step != 0:
                    self.sign = 1.0 if step > 0 else -1.0
                if self.sign * step < 0:
                    along = self.turns.u[index] * pieces.width(piece, self.column)
                    self.position = pieces.x[piece] + along
                    return False

        self.sign = -1.0 if self.sign < 0 else 1.0
        for knot in range(pieces.count + 1):
            self.levels[knot] *= self.sign
            flat = knot > 0 and self.levels[knot] == self.levels[knot - 1]
            self.leftmost[knot] = self.leftmost[knot - 1] if flat else knot
        self.search.use(self.levels, pieces.count)
        return True

    def invert(self, pieces: Pieces, values: Floats, out: Floats) -> None:
        column, low, high = self.column, self.levels[0], self.levels[pieces.count]
        for at in range(len(values)):
            value = self.sign * values[at]
            if 0 < value - high <= self.end_rounding:
                value = high
            if not low <= value <= high:
                out[at, column] = self._on_tail(pieces, value)
                continue
            knot = self.search.find(value) if value < high else pieces.count
            if value == self.levels[knot] or knot == pieces.count:
                out[at, column] = pieces.x[self.leftmost[knot]]
            elif value >= self.sign * self.stops[knot]:  # in a jump, made by an edit
                out[at, column] = pieces.x[knot + 1]
            else:
                self._add(pieces, at, knot, value)
                if self.solver.count == constants.BLOCK_OF_QUERIES:
                    self._solve(pieces, out)
        self._solve(pieces, out)

    def _add(self, pieces: Pieces, at: int, piece: int, value: float) -> None:
        slot, h = self.solver.count, pieces.x[piece + 1] - pieces.x[piece]
        self.waiting_at[slot], self.waiting_in[slot] = at, piece
        scale, below = self.sign, self.levels[piece] - value
        self.solver.terms[slot, 0] = below
        for power in range(1, pieces.degree + 1):
            scale *= h
            term = pieces.c[pieces.degree - power, piece, self.column]
            self.solver.terms[slot, power] = term * scale
        self.solver.add(0.0, 1.0, below, self.sign * self.stops[piece] - value)

    def _solve(self, pieces: Pieces, out: Floats) -> None:
        count = self.solver.count
        self.solver.solve()
        for slot in range(count):
            at, piece = self.waiting_at[slot], self.waiting_in[slot]
            left, right = pieces.x[piece], pieces.x[piece + 1]
            out[at, self.column] = min(
                left + self.solver.u[slot] * (right - left), right
            )

    def _on_tail(self, pieces: Pieces, value: float) -> float:
        """Where a straight tail takes a value beyond the knots', or else NaN."""
        side = 1 if value > self.levels[0] else 0
        knot = pieces.count if side else 0
        slope = self.sign * pieces.tail_term(side, self.column, 1)
        if not (pieces.straight and slope > 0):
            return constants.NAN
        return pieces.x[knot] + (value - self.levels[knot]) / slope
