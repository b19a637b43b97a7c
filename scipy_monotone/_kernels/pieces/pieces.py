"""`Pieces`: a curve's polynomial pieces and tails, with corrections for rounding.

The user may edit the coefficients at any time, so `Pieces` holds only a view of them,
and caches nothing that is computed from them. The *anchors* are exact values that were
known when the curve was built. They may correct a result only by as much as the
rounding error of the *current* coefficients. A *tail* is the extrapolated curve beyond
one end.
"""

from __future__ import annotations

import math
from enum import IntEnum, auto
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..._types import Floats, Indices
from .. import constants, ticks
from . import search

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython


class Tail(IntEnum):
    """What a curve does beyond one end of its knots."""

    NAN = auto()
    POLYNOMIAL = auto()
    PERIODIC = auto()
    LINEAR = auto()
    CONSTANT = auto()


class Tails(NamedTuple):
    """The tails toward smaller and greater x. Both are periodic, or neither is."""

    left: Tail
    right: Tail


NO_TAILS = Tails(Tail.NAN, Tail.NAN)

_NAN, _PERIODIC = Tail.NAN, Tail.PERIODIC
_LINEAR, _CONSTANT = Tail.LINEAR, Tail.CONSTANT
_FLOAT = np.dtype(np.float64)


class UnsupportedPiecesError(Exception):
    """The coefficients are complex, or the breakpoints descend or are too many."""


def make_anchors(
    columns: int,
    least: Floats | float = -np.inf,
    last_value: Floats | float = np.nan,
    greatest: Floats | float = np.inf,
) -> Floats:
    """Return anchors (see `Pieces`) with these values and an unknown last slope."""
    anchors = np.empty((constants.ANCHORS, columns))
    anchors[constants.LEAST], anchors[constants.GREATEST] = least, greatest
    anchors[constants.LAST_VALUE], anchors[constants.LAST_SLOPE] = last_value, np.nan
    return anchors


_UNKNOWN_ANCHORS = make_anchors(1)


class Pieces:
    """An immutable view of breakpoints `x` and coefficients `c`, as in `PPoly`.

    The axes of `c` after its second, of the given `shape`, are flattened into columns.
    Each column uses all of `x`, unless `counts` is given. In that case column ``k`` has
    ``counts[k]`` knots: none, or two or more. They are the first knots of `x`. Or, if
    `x` has an equal block for each column, they are the first knots of that column's
    block. Columns with counts can be evaluated, and those with their own blocks can
    also be passed to `derivative`.

    `anchors` has shape (4, columns): the least and greatest values, the last value
    and the last slope, which the coefficients give only to rounding. An unknown range
    is infinite, and an unknown value or slope is NaN.

    Side 0 is the left end and side 1 the right. Beyond them lie the `tails`, which
    start from the outermost pieces.

    End pieces of zero width are interpreted by the rule below, which `first_piece` and
    `last_piece` apply. The rule depends only on `x`, so it holds for any curve that is
    made from the same arrays.

    - A jump at the first knot takes one such piece, which holds the value before the
      jump. A jump at the last knot takes two, of which the second holds the value after
      the jump. An end row that is listed twice is a jump of no height.
    - A derivative stores straight tails as one more such piece at *both* ends. So a
      curve has stored tails if its right end has one or three pieces of no width.
      Stored tails count only beyond the knots.

    `is_view` is true if neither array had to be copied, so that edits to them are seen.
    """

    def __init__(
        self,
        x: Floats,
        c: Floats,
        anchors: Floats | None,
        tails: Tails,
        counts: Indices | None = None,
    ) -> None:
        self._view_coefficients(c)
        self._view_breakpoints(x, counts)
        self.is_view = self.is_contiguous and self.given_c is c and self.x_array is x
        self._view_anchors(anchors)
        self.numbers_array: Floats | None = None
        self.tails = tails
        self.left, self.right = tails
        self.periodic = self.left == _PERIODIC

    def _view_coefficients(self, c: Floats) -> None:
        if c.dtype is not _FLOAT:
            if c.dtype.kind == "c":
                raise UnsupportedPiecesError
            # A long double of 64 bits equals float64, but a typed view refuses it.
            c = c.astype(_FLOAT, copy=c.dtype.char != _FLOAT.char)
        self.given_c, self.c_shape = c, c.shape
        self.degree, self.count = -1, 0
        if len(self.c_shape) >= 2:
            self.degree, self.count = self.c_shape[0] - 1, self.c_shape[1]
        if self.degree >= 0 and self.count >= 1:
            self.shape, self.is_contiguous = self.c_shape[2:], c.flags.c_contiguous
            self.c = self.c_array = c.reshape(self.degree + 1, self.count, -1)
            self.columns = self.c.shape[2]

    def _view_breakpoints(self, x: Floats, counts: Indices | None) -> None:
        self.counts_array, self.has_counts = counts, counts is not None
        self.has_own_knots = (
            self.has_counts and x.size == (self.count + 1) * self.columns
        )
        size = (self.count + 1) * (self.columns if self.has_own_knots else 1)
        if self.degree < 0 or self.count < 1 or x.shape != (size,):
            raise ValueError(
                f"`c` has shape {self.c_shape}, which does not fit the shape {x.shape} "
                "of `x`. Give `c` a row for each power and a column for each piece."
            )
        self.x = self.x_array = np.ascontiguousarray(x, _FLOAT)
        if counts is not None:
            self.counts = counts
            if len(counts) != self.columns or (counts > self.count + 1).any():
                raise ValueError("A column's count of knots does not fit its arrays.")
        elif self.x[0] > self.x[self.count]:
            raise UnsupportedPiecesError
        if self.count >= 2**31:
            raise UnsupportedPiecesError

    def _view_anchors(self, anchors: Floats | None) -> None:
        self.anchors_array: Floats | None
        if anchors is not None and anchors.shape == (constants.ANCHORS, self.columns):
            self.anchors = self.anchors_array = anchors
        else:
            self.anchors_array = None
            one = self.columns == 1
            self.anchors = _UNKNOWN_ANCHORS if one else make_anchors(self.columns)

    def follow(self, numbers: Floats, origin: float) -> None:
        """Watch `numbers`, the breakpoints that the user sees, for later edits.

        They equal `x` plus `origin`.
        """
        self.is_view = (
            self.is_view
            and numbers.dtype is _FLOAT
            and numbers.shape == self.x_array.shape
            and numbers.flags.c_contiguous
        )
        if self.is_view:
            self.numbers = self.numbers_array = numbers
            self.origin = origin

    def is_current(self, near: Floats | None = None) -> bool:
        """Whether the view still shows the curve, after any edits made in place.

        If `near` is given, only the pieces around those positions need to be checked.
        That keeps a few queries cheap on a curve with many knots.
        """
        if self.given_c.shape != self.c_shape or self.x_array.size != self.count + 1:
            return False
        if self.numbers_array is None:
            return not self.x[0] > self.x[self.count]
        if self.numbers_array.shape != self.x_array.shape:
            return False
        if near is None or 32 * near.size > self.count:
            return self._are_unedited(0, self.count)
        positions = near.ravel()
        unedited = self._are_unedited(0, 0) and self._are_unedited(
            self.count, self.count
        )
        with cython.nogil:
            for at in range(len(positions)):
                position = positions[at]
                if self.periodic:
                    position = self.wrapped(0, position)
                piece = search.bisect(self.x, self.count, position)
                unedited &= self._are_unedited(piece, piece + 2)
        return unedited

    def _are_unedited(self, first: int, last: int) -> bool:
        return ticks.are_shifted(self.x, self.origin, self.numbers, first, last + 1)

    def last_values(self) -> Floats:
        anchors = self.anchors_array
        if anchors is None:
            return np.full(self.columns, np.nan)
        return np.ascontiguousarray(anchors[constants.LAST_VALUE])

    def first_of(self, column: int) -> int:
        """Where a column's knots begin in `x`."""
        return column * (self.count + 1) if self.has_own_knots else 0

    def count_of(self, column: int) -> int:
        """How many pieces a column has; -1 if it has no knots."""
        return self.counts[column] - 1 if self.has_counts else self.count

    def width(self, piece: int, column: int) -> float:
        knot = self.first_of(column) + piece
        return self.x[knot + 1] - self.x[knot]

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
            # Skip leading zero terms, so that a constant tail is not NaN at infinite
            # `t`.
            value = value * t + term if value else term
        return value + 0.0  # turns -0.0 into 0.0

    def rounding(self, piece: int, column: int, nu: int) -> float:
        """A bound on the rounding error of derivative `nu` anywhere on a piece."""
        total, h = 0.0, self.width(piece, column)
        for power in range(self.degree, nu - 1, -1):
            size = abs(self.c[self.degree - power, piece, column]) * self.factor(
                power, nu
            )
            total = total * h + (16 * constants.EPS * size + 4 * constants.SUBNORMAL)
        return total

    def column_range(self, column: int) -> tuple[float, float]:
        return self.anchors[constants.LEAST, column], self.anchors[
            constants.GREATEST, column
        ]

    def following_value(self, piece: int, column: int) -> float:
        """The value at the knot that ends a piece."""
        if piece + 1 < self.count_of(column):
            return self.c[self.degree, piece + 1, column]
        return self.anchors[constants.LAST_VALUE, column]

    def end_value(self, piece: int, column: int) -> float:
        """Return a piece's value at its right end.

        If that is within rounding of the value at the next knot, the knot's exact value
        is returned.
        """
        value = self.polynomial(piece, column, self.width(piece, column), 0)
        known = self.following_value(piece, column)
        return known if abs(value - known) <= self.rounding(piece, column, 0) else value

    def clip_rounding_overshoot(self, piece: int, column: int, value: float) -> float:
        """Clip a `value` that is outside its range only by rounding.

        The range of the piece's two end values is tried first, and then the range of
        the whole column.
        """
        start = self.c[self.degree, piece, column]
        stop = self.following_value(piece, column)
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

    def has_stored_tails(self, column: int) -> bool:
        last, empty = self.count_of(column) - 1, 0
        while empty < min(last, 4) and self.width(last - empty, column) == 0:
            empty += 1
        return empty % 2 == 1

    def first_piece(self, column: int) -> int:
        """The first piece that is not a stored tail."""
        is_tail = self.width(0, column) == 0 and self.has_stored_tails(column)
        return 1 if is_tail and self.count_of(column) > 2 else 0

    def last_piece(self, column: int) -> int:
        """The last piece that is not a stored tail. It holds the last knot's value."""
        return self.count_of(column) - (2 if self.has_stored_tails(column) else 1)

    def has_tail(self, side: int) -> bool:
        """Whether the curve goes on beyond this side, other than by repeating."""
        return not self.periodic and (self.right if side else self.left) != _NAN

    def is_straight(self, side: int) -> bool:
        """Whether the tail on this side is linear or constant."""
        tail = self.right if side else self.left
        return tail in (_LINEAR, _CONSTANT)

    def tail_term(self, side: int, column: int, power: int) -> float:
        """A coefficient of a tail, in powers of the distance from its knot."""
        tail = self.right if side else self.left
        if (tail == _CONSTANT and power > 0) or (tail == _LINEAR and power > 1):
            return 0.0
        if side == 0:
            return (
                self.c[self.degree - power, 0, column] if power <= self.degree else 0.0
            )
        piece = self.count_of(column) - 1
        if power == 0:
            return self.end_value(piece, column)
        value = self.polynomial(piece, column, self.width(piece, column), power)
        known = self.anchors[constants.LAST_SLOPE, column]
        if power == 1 and abs(value - known) <= self.rounding(piece, column, 1):
            return known
        return value / self.factor(power, power)

    def wrapped(self, column: int, position: float) -> float:
        """`position` moved into the period; NaN if it is infinite."""
        first = self.first_of(column)
        start, stop = self.x[first], self.x[first + self.count_of(column)]
        distance = position - start
        if not (math.isfinite(distance) and stop > start):
            return distance - distance if math.isinf(distance) else position
        distance = math.fmod(distance, stop - start)
        return min(
            start + (distance + (stop - start) if distance < 0 else distance), stop
        )
