"""Values and derivatives of a curve: between the knots, on them, or beyond them.

A value is found by Horner's rule, which adds the knot's value last, and is then held
between its piece's two end values. So knots are exact, and rounding cannot overshoot.

`value_at` serves one query of any kind. For many queries there are two loop orders:
down the queries for one column, and across the columns for one query. Both apply
Horner's rule alone, and leave a query that needs more to `value_at`. All three give
the same bits.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from ..._types import Floats
from .. import constants
from . import search
from .pieces import Pieces
from .search import Search

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython

#: Ascending queries need no search if each is within this many pieces of the one
#: before.
_AHEAD = 3
#: With at least this many columns, it is faster to loop across the columns.
_MANY_COLUMNS = 8
_EMPTY, _CONTIGUOUS = np.empty, np.ascontiguousarray


def values(pieces: Pieces, nu: int, q: Floats) -> Floats | None:
    """Derivative `nu` at queries of any shape, followed by the shape of the columns.

    Returns None if there are so many results that threads might share the work.
    """
    shape = q.shape
    positions = _CONTIGUOUS(q) if len(shape) < 2 else q.ravel()
    if len(positions) * pieces.columns >= constants.SMALL_CALL:
        return None
    if len(shape) == 1 and not pieces.shape:  # then no array needs to be reshaped
        result = _EMPTY(shape)
        column = result
        _fill(pieces, nu, positions, column[:, None], None)
        return result
    result = _EMPTY((len(positions), pieces.columns))
    _fill(pieces, nu, positions, result, result)
    return result.reshape(shape + pieces.shape)


def evaluate(pieces: Pieces, nu: int, q: Floats, out: Floats) -> None:
    """Write derivative `nu` at the queries `q` into `out`: shape (queries, columns)."""
    _fill(pieces, nu, q, out, out)


def _fill(pieces: Pieces, nu: int, q: Floats, out: Floats, out_array: Any) -> None:
    """Evaluate at `q` into `out`, with the loop order that suits the columns.

    `out` is a view of `out_array`, which is needed only if there are many columns.
    """
    evaluator = _Evaluator.__new__(_Evaluator)
    evaluator.prepare(pieces, nu, len(q), out)
    is_cubic = pieces.degree - evaluator.nu <= 3
    is_wide = pieces.columns >= _MANY_COLUMNS and pieces.is_contiguous
    if is_wide and is_cubic and not pieces.has_own_knots:
        evaluator.across(pieces, q, pieces.c_array, pieces.last_values(), out_array)
    elif pieces.has_counts:
        with cython.nogil:
            for column in range(pieces.columns):
                evaluator.down(pieces, q, column, column + 1)
    elif cython.compiled and len(q) * pieces.columns < constants.BLOCK_OF_QUERIES:
        evaluator.down(pieces, q, 0, pieces.columns)  # too short to release the GIL
    else:
        with cython.nogil:
            evaluator.down(pieces, q, 0, pieces.columns)


def evaluate_rows(pieces: Pieces, nu: int, q: Floats, out: Floats) -> None:
    """Like `evaluate`, with the queries ``q[k]`` for column ``k``."""
    evaluator = _Evaluator.__new__(_Evaluator)
    evaluator.prepare(pieces, nu, q.shape[1], out)
    if q.shape[0] != pieces.columns:
        raise ValueError("The rows do not fit the coefficients.")
    with cython.nogil:
        for row in range(pieces.columns):
            evaluator.down(pieces, q[row], row, row + 1)


def _horner(
    cubic: float, square: float, linear: float, start: float, t: float
) -> float:
    return ((cubic * t + square) * t + linear) * t + start


def _term(pieces: Pieces, nu: int, power: int) -> tuple[int, float]:
    """The row of `c` that gives a term of derivative `nu`, and its factor."""
    if power + nu > pieces.degree:
        return pieces.degree, 0.0
    return pieces.degree - power - nu, pieces.factor(power + nu, nu)


class _Evaluator:
    def prepare(self, pieces: Pieces, nu: int, queries: int, out: Floats) -> None:
        self.out, self.nu = out, min(nu, pieces.degree + 2)
        if (
            nu < 0
            or self.out.shape[0] != queries
            or self.out.shape[1] != pieces.columns
        ):
            raise ValueError("The result does not fit the queries.")
        self.search = Search.__new__(Search)
        self.search.reserve(pieces.count, queries)
        # The derivative's four lowest terms: their rows in `c`, and their factors.
        self.row0, self.factor0 = _term(pieces, self.nu, 0)
        self.row1, self.factor1 = _term(pieces, self.nu, 1)
        self.row2, self.factor2 = _term(pieces, self.nu, 2)
        self.row3, self.factor3 = _term(pieces, self.nu, 3)
        if not cython.compiled:  # compiled, it is an array within the object
            self.set_aside = [0] * constants.BLOCK_OF_QUERIES

    def across(
        self, pieces: Pieces, q: Floats, c: Floats, last_values: Floats, out: Floats
    ) -> None:
        """Evaluate all the columns for one query at a time.

        The columns must be contiguous in `c`, `last_values` and `out`.
        """
        with cython.nogil:
            self.search.use(pieces.x, pieces.count)
            piece = 0
            for at in range(len(q)):
                position = q[at]
                if not pieces.x[piece] <= position < pieces.x[piece + 1]:
                    piece = self.search.find(position)
                if not pieces.x[piece] <= position < pieces.x[piece + 1]:
                    for column in range(pieces.columns):
                        out[at, column] = value_at(
                            pieces, column, position, self.nu, self.search
                        )
                    continue
                _fill_row(self, c, piece, position - pieces.x[piece], out, at)
                if self.nu == 0:
                    _clip_row(pieces, c, piece, last_values, out, at)
                for column in range(pieces.columns if pieces.has_counts else 0):
                    if piece + 1 >= pieces.counts[column]:  # this column ends earlier
                        out[at, column] = value_at(
                            pieces, column, position, self.nu, None
                        )

    def down(self, pieces: Pieces, q: Floats, column: int, beyond: int) -> None:
        """Fill in the columns from `column` up to `beyond`, which share their knots."""
        x, count = pieces.x[pieces.first_of(column) :], pieces.count_of(column)
        if count < 1:  # a column that has no knots gives NaN
            for at in range(len(q)):
                self.out[at, column] = constants.NAN
            return
        self.search.use(x, count)
        start, self.piece = 0, 0
        while start < len(q):
            stop, self.located = min(start + constants.BLOCK_OF_QUERIES, len(q)), False
            for each in range(column, beyond):
                self.aside = 0
                at = self._sweep(pieces, x, count, each, q, start, start, stop)
                if at < stop:
                    self.search.find_block(q, start, stop)
                    self.located = True
                    self._sweep(pieces, x, count, each, q, start, at, stop)
                for index in range(self.aside):
                    at = start + self.set_aside[index]
                    self.out[at, each] = value_at(
                        pieces, each, q[at], self.nu, self.search
                    )
            start = stop

    def _sweep(
        self,
        pieces: Pieces,
        x: Floats,
        count: int,
        column: int,
        q: Floats,
        start: int,
        first: int,
        stop: int,
    ) -> int:
        """Evaluate one column at a block's queries, from `first` on.

        Until the block is `located`, each query is looked for in the previous query's
        piece and the next few. The index of the first query that is not found there is
        returned, or else `stop`. Queries that need more than Horner's rule are set
        aside for later, because a function call in this loop would slow down every
        query.
        """
        c, out, nu = pieces.c, self.out, self.nu
        piece, located = self.piece, self.located
        row0, row1, row2, row3 = self.row0, self.row1, self.row2, self.row3
        factor0, factor1 = self.factor0, self.factor1
        factor2, factor3 = self.factor2, self.factor3
        higher = max(pieces.degree - nu - 3, 0)
        left = right = constant = linear = square = cubic = 0.0
        low, high = -constants.INFINITY, constants.INFINITY
        for at in range(first, stop):
            position = q[at]
            if located or not left <= position < right:
                if located:
                    piece = self.search.found[at - start]
                else:
                    furthest = min(piece + _AHEAD, count - 1)
                    while piece < furthest and position >= x[piece + 1]:
                        piece += 1
                left, right = x[piece], x[piece + 1]
                constant = c[row0, piece, column] * factor0 + 0.0  # as in `polynomial`
                linear = c[row1, piece, column] * factor1
                square = c[row2, piece, column] * factor2
                cubic = c[row3, piece, column] * factor3
                if nu == 0:  # `Pieces.following_value`, without the cost of a call
                    following = pieces.anchors[constants.LAST_VALUE, column]
                    if piece + 1 < count:
                        following = c[row0, piece + 1, column]
                    low, high = min(following, constant), max(following, constant)
                if not left <= position < right:
                    if not located and x[0] <= position < x[count]:
                        return at
                    self.set_aside[self.aside] = at - start
                    self.aside += 1
                    continue
            t, leading = position - left, 0.0
            if higher:
                for row in range(higher):
                    factor = pieces.factor(pieces.degree - row, nu)
                    leading = (leading + c[row, piece, column] * factor) * t
                leading += cubic
            else:
                leading = cubic
            value = _horner(leading, square, linear, constant, t)
            out[at, column] = value
            if value < low or value > high:
                self.set_aside[self.aside] = at - start
                self.aside += 1
        self.piece = piece
        return stop


def _fill_row(
    evaluator: _Evaluator, c: Floats, piece: int, t: float, out: Floats, at: int
) -> None:
    """Evaluate one piece of every column, at the offset `t`, into ``out[at]``."""
    factor0, factor1 = evaluator.factor0, evaluator.factor1
    factor2, factor3 = evaluator.factor2, evaluator.factor3
    for column in range(c.shape[2]):
        out[at, column] = _horner(
            c[evaluator.row3, piece, column] * factor3,
            c[evaluator.row2, piece, column] * factor2,
            c[evaluator.row1, piece, column] * factor1,
            c[evaluator.row0, piece, column] * factor0 + 0.0,
            t,
        )


def _overshoots(value: float, start: float, stop: float) -> bool:
    return (value < min(stop, start)) | (value > max(stop, start))


def _clip_row(
    pieces: Pieces, c: Floats, piece: int, last_values: Floats, out: Floats, at: int
) -> None:
    """Clip the few values that are outside the range of their piece's end values."""
    row, is_last, overshoots = pieces.degree, piece + 1 == pieces.count, 0
    for column in range(c.shape[2]):  # counting first keeps this loop free of calls
        stop = last_values[column] if is_last else c[row, piece + 1, column]
        overshoots += (
            1 if _overshoots(out[at, column], c[row, piece, column], stop) else 0
        )
    for column in range(c.shape[2] if overshoots else 0):
        stop = last_values[column] if is_last else c[row, piece + 1, column]
        if _overshoots(out[at, column], c[row, piece, column], stop):
            out[at, column] = pieces.clip_rounding_overshoot(
                piece, column, out[at, column]
            )


def value_at(
    pieces: Pieces, column: int, position: float, nu: int, finder: Search | None
) -> float:
    """Return derivative `nu` of one column at `position`.

    `finder` may be a `Search` over the column's knots, which is faster than bisection.
    """
    first, count = pieces.first_of(column), pieces.count_of(column)
    if count < 1:
        return constants.NAN
    start, stop = pieces.x[first], pieces.x[first + count]
    if pieces.periodic and (position < start or position > stop):
        position = pieces.wrapped(column, position)
    if start <= position < stop:
        if finder is None:
            piece = search.bisect(pieces.x[first:], count, position)
        else:
            piece = finder.find(position)
        value = pieces.polynomial(piece, column, position - pieces.x[first + piece], nu)
        return value if nu else pieces.clip_rounding_overshoot(piece, column, value)
    if position == stop:
        piece = pieces.last_piece(column)
        if nu == 0:
            return pieces.end_value(piece, column)
        return pieces.polynomial(piece, column, pieces.width(piece, column), nu)
    side = 1 if position > stop else 0
    if math.isnan(position) or not pieces.has_tail(side):
        return constants.NAN

    if pieces.is_straight(side):
        slope = pieces.tail_term(side, column, 1)
        if nu > 0:
            return slope if nu == 1 else 0.0
        rise = slope * (position - (stop if side else start)) if slope else 0.0
        return pieces.tail_term(side, column, 0) + rise
    piece = count - 1 if side else 0
    t = position - pieces.x[first + piece]
    if math.isinf(t) and pieces.width(piece, column) > 0:
        return _sum_of_terms(pieces, piece, column, t, nu)
    return pieces.polynomial(piece, column, t, nu)


def _sum_of_terms(pieces: Pieces, piece: int, column: int, t: float, nu: int) -> float:
    """Evaluate a piece at an infinite `t`, term by term as `PPoly` does.

    The result is NaN unless all the terms tend to infinity with the same sign.
    """
    total, raised = 0.0, 1.0
    for power in range(nu, pieces.degree + 1):
        term = pieces.c[pieces.degree - power, piece, column] * raised
        total += term * pieces.factor(power, nu)
        raised *= t
    return total
