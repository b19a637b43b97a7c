"""A curve's polynomial pieces and tails, and what rounding does to them.

Callers may edit the coefficients at any time, so nothing is cached. What was known at
construction (the anchors) may move a value only by as much as the *current*
coefficients could have rounded it.
"""

from __future__ import annotations

import math
import sys

import numpy as np

from ..._types import Floats
from .tails import Tails

_EPS, _SUBNORMAL = sys.float_info.epsilon, 5e-324
_PERIODIC, _LINEAR, _CONSTANT = Tails.PERIODIC, Tails.LINEAR, Tails.CONSTANT
_NAN = Tails.NAN
_FLOAT = np.dtype(np.float64)
#: The rows of the anchors.
_LEAST, _GREATEST, _LAST_VALUE, _LAST_SLOPE = 0, 1, 2, 3


class UnsupportedPiecesError(Exception):
    """The coefficients are complex, or the breakpoints descend or are too many."""


def make_anchors(
    columns: int,
    least: float = -np.inf,
    last_value: Floats | float = np.nan,
    greatest: float = np.inf,
) -> Floats:
    """Anchors, as `Pieces` describes them, of which nothing else is known."""
    anchors = np.empty((4, columns))
    anchors[_LEAST], anchors[_GREATEST] = least, greatest
    anchors[_LAST_VALUE], anchors[_LAST_SLOPE] = last_value, np.nan
    return anchors


def derivative_anchors(anchors: Floats) -> Floats:
    """A curve's last slope is its derivative's last value."""
    return make_anchors(anchors.shape[1], last_value=anchors[_LAST_SLOPE])


class Pieces:
    """Breakpoints `x` and coefficients `c`, as in `PPoly`.

    The axes of `c` after its second, of the given `shape`, are flattened into columns.

    `anchors` has shape (4, columns): the least and greatest values, the last value
    and the last slope, which the coefficients give only to rounding. An unknown range
    is infinite, and an unknown value or slope is NaN.

    Side 0 is the left end and side 1 the right. Beyond them lie the `tails`.
    """

    def __init__(
        self, x: Floats, c: Floats, anchors: Floats | None, tails: int
    ) -> None:
        shape = c.shape
        if c.dtype is not _FLOAT:
            if c.dtype.kind == "c":
                raise UnsupportedPiecesError
            c = c.astype(_FLOAT)
        self.degree, self.count = -1, 0
        if len(shape) >= 2:
            self.degree, self.count, self.shape = shape[0] - 1, shape[1], shape[2:]
        if self.degree < 0 or self.count < 1 or x.shape != (self.count + 1,):
            raise ValueError(
                f"`c` has shape {shape}, which does not fit the shape {x.shape} of "
                "`x`. Give `c` a row for each power and a column for each piece."
            )
        self.x = np.ascontiguousarray(x, _FLOAT)
        self.c = c.reshape(shape[0], shape[1], -1)
        self.columns = self.c.shape[2]
        if self.x[0] > self.x[self.count] or self.count >= 2**31:
            raise UnsupportedPiecesError
        self.anchors = make_anchors(self.columns) if anchors is None else anchors
        if self.anchors.shape[0] != 4 or self.anchors.shape[1] != self.columns:
            self.anchors = make_anchors(self.columns)
        self._set_tails(tails)

    def _set_tails(self, tails: int) -> None:
        self.periodic, self.constant = tails == _PERIODIC, tails == _CONSTANT
        self.straight = self.constant or tails == _LINEAR
        self.has_tails = not self.periodic and tails != _NAN

    def width(self, piece: int) -> float:
        return self.x[piece + 1] - self.x[piece]

    def factor(self, power: int, nu: int) -> float:
        """What `nu` differentiations multiply the term of this `power` by."""
        product = 1.0
        for step in range(nu):
            product *= power - step
        return product

    def polynomial(self, piece: int, column: int, t: float, nu: int) -> float:
        """Derivative `nu` of a piece at offset `t`, by Horner's rule."""
        value = 0.0
        for power in range(self.degree, nu - 1, -1):
            term = self.c[self.degree - power, piece, column] * self.factor(power, nu)
            value = value * t + term if value else term  # a level tail reaches infinity
        return value

    def rounding(self, piece: int, column: int, nu: int) -> float:
        """A bound on the rounding error of derivative `nu` anywhere on a piece."""
        total, h = 0.0, self.width(piece)
        for power in range(self.degree, nu - 1, -1):
            size = abs(self.c[self.degree - power, piece, column]) * self.factor(
                power, nu
            )
            total = total * h + (16 * _EPS * size + 4 * _SUBNORMAL)
        return total

    def column_range(self, column: int) -> tuple[float, float]:
        return self.anchors[_LEAST, column], self.anchors[_GREATEST, column]

    def following_value(self, piece: int, column: int) -> float:
        """The value at the knot that ends a piece."""
        if piece + 1 < self.count:
            return self.c[self.degree, piece + 1, column]
        return self.anchors[_LAST_VALUE, column]

    def end_value(self, piece: int, column: int) -> float:
        """A piece's value at its right end: exactly the knot's, if it is continuous."""
        value = self.polynomial(piece, column, self.width(piece), 0)
        known = self.following_value(piece, column)
        return known if abs(value - known) <= self.rounding(piece, column, 0) else value

    def held(self, piece: int, column: int, value: float) -> float:
        """`value`, unless rounding alone took it beyond its piece or its column."""
        start, stop = (
            self.c[self.degree, piece, column],
            self.following_value(piece, column),
        )
        low, high = min(stop, start), max(stop, start)
        rounding = self.rounding(piece, column, 0)
        for bound in range(2):
            if bound:
                low, high = self.column_range(column)
            if 0 < low - value <= rounding:
                return low
            if 0 < value - high <= rounding:
                return high
        return value

    def last_wide_piece(self) -> int:
        """The piece that holds the last knot. Pieces of no width only carry tails."""
        piece = self.count - 1
        while piece > 0 and self.x[piece] == self.x[piece + 1]:
            piece -= 1
        return piece

    def tail_term(self, side: int, column: int, power: int) -> float:
        """A coefficient of a tail, in powers of the distance from its knot."""
        if self.straight and power > (0 if self.constant else 1):
            return 0.0
        if side == 0:
            return (
                self.c[self.degree - power, 0, column] if power <= self.degree else 0.0
            )
        piece = self.count - 1
        if power == 0:
            return self.end_value(piece, column)
        value = self.polynomial(piece, column, self.width(piece), power)
        known = self.anchors[_LAST_SLOPE, column]
        if power == 1 and abs(value - known) <= self.rounding(piece, column, 1):
            return known
        return value / self.factor(power, power)

    def wrapped(self, position: float) -> float:
        """`position` moved into the period; NaN if it is infinite."""
        start, stop = self.x[0], self.x[self.count]
        distance = position - start
        if not (math.isfinite(distance) and stop > start):
            return distance - distance if math.isinf(distance) else position
        distance = math.fmod(distance, stop - start)
        return min(
            start + (distance + (stop - start) if distance < 0 else distance), stop
        )
