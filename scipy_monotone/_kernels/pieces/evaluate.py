"""Values and derivatives: the one evaluation routine.

A value is found by Horner's rule, which adds the knot's value last, and is then held
between its piece's two values. So knots are exact, and rounding cannot overshoot.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from ..._types import Floats, Indices
from .pieces import Pieces
from .search import Search

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython

_NAN, _INFINITY = float("nan"), float("inf")
#: Queries are located this many at a time, and then evaluated for each column.
_BLOCK = 256
#: Ascending queries need no search if each is within this many pieces of the last.
_AHEAD = 3


def evaluate(pieces: Pieces, nu: int, queries: Floats) -> Floats:
    """Derivative `nu` at the `queries`, whose axes come first in the result."""
    q = queries.ravel()
    out = np.empty((len(q), pieces.columns))
    evaluator = _Evaluator()
    evaluator.prepare(pieces, nu, len(q), out)
    with cython.nogil:
        evaluator.evaluate(pieces, q, 0, pieces.columns)
    return out.reshape(queries.shape + pieces.shape)


def evaluate_rows(
    pieces: Pieces, x: Floats, counts: Indices, nu: int, q: Floats, out: Floats
) -> None:
    """Like `evaluate`, but column ``k`` has its own breakpoints and queries.

    They are the first ``counts[k]`` of ``x[k]``, and ``q[k]``. With none it gives NaN.
    The result is written into `out`.
    """
    evaluator = _Evaluator()
    evaluator.prepare(pieces, nu, q.shape[1], out)
    if not x.shape[0] == q.shape[0] == len(counts) == pieces.columns:
        raise ValueError("The rows do not fit the coefficients.")
    for row in range(len(counts)):
        if not 0 <= counts[row] <= min(x.shape[1], pieces.count + 1):
            raise ValueError("A row's count of knots does not fit its arrays.")
    with cython.nogil:
        for row in range(len(counts)):
            if counts[row] < 2:
                for at in range(q.shape[1]):
                    evaluator.out[at, row] = _NAN
                continue
            pieces.x, pieces.count = x[row], counts[row] - 1
            evaluator.evaluate(pieces, q[row], row, row + 1)


class _Evaluator:
    def prepare(self, pieces: Pieces, nu: int, queries: int, out: Floats) -> None:
        self.out, self.nu = out, min(nu, pieces.degree + 2)
        if (
            nu < 0
            or self.out.shape[0] != queries
            or self.out.shape[1] != pieces.columns
        ):
            raise ValueError("The result does not fit the queries.")
        self.search = Search(pieces.count, queries)
        if not cython.compiled:  # compiled, it is an array within the object
            self.set_aside = [0] * _BLOCK

    def evaluate(self, pieces: Pieces, q: Floats, column: int, beyond: int) -> None:
        """Fill in the columns from `column` up to `beyond`."""
        self.search.use(pieces.x, pieces.count)
        start, self.piece = 0, 0
        while start < len(q):
            stop, self.located = min(start + _BLOCK, len(q)), False
            for each in range(column, beyond):
                self.aside = 0
                at = self._sweep(pieces, each, q, start, start, stop)
                if at < stop:
                    self.search.find_block(q, start, stop)
                    self.located = True
                    self._sweep(pieces, each, q, start, at, stop)
                for index in range(self.aside):
                    at = start + self.set_aside[index]
                    self.out[at, each] = self._with_care(pieces, each, q[at])
            start = stop

    def _sweep(
        self, pieces: Pieces, column: int, q: Floats, start: int, first: int, stop: int
    ) -> int:
        """Evaluate one column at a block's queries, from `first` on.

        Until the block is `located`, each query is looked for in the previous one's
        piece and just ahead, and the first that is not there is returned. Queries that
        need more than Horner's rule are set aside: a call here would slow all of them.
        """
        x, c, out, nu = pieces.x, pieces.c, self.out, self.nu
        count, piece, located = pieces.count, self.piece, self.located
        # The derivative's four lowest terms: their rows in `c`, and their factors.
        row0, factor0 = _term(pieces, nu, 0)
        row1, factor1 = _term(pieces, nu, 1)
        row2, factor2 = _term(pieces, nu, 2)
        row3, factor3 = _term(pieces, nu, 3)
        higher = max(pieces.degree - nu - 3, 0)
        left = right = constant = linear = square = cubic = 0.0
        low, high = -_INFINITY, _INFINITY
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
                constant = c[row0, piece, column] * factor0
                linear = c[row1, piece, column] * factor1
                square = c[row2, piece, column] * factor2
                cubic = c[row3, piece, column] * factor3
                if nu == 0:  # `Pieces.following_value`, without the cost of a call
                    following = pieces.anchors[2, column]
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
                    leading = (
                        leading
                        + c[row, piece, column] * pieces.factor(pieces.degree - row, nu)
                    ) * t
                leading += cubic
            else:
                leading = cubic
            value = ((leading * t + square) * t + linear) * t + constant
            out[at, column] = value
            if value < low or value > high:
                self.set_aside[self.aside] = at - start
                self.aside += 1
        self.piece = piece
        return stop

    def _with_care(self, pieces: Pieces, column: int, position: float) -> float:
        """The result anywhere: also at the last knot, beyond the knots, or for NaN."""
        nu, start, stop = self.nu, pieces.x[0], pieces.x[pieces.count]
        if pieces.periodic and (position < start or position > stop):
            position = pieces.wrapped(position)
        if start <= position < stop:
            piece = self.search.find(position)
            value = pieces.polynomial(piece, column, position - pieces.x[piece], nu)
            return value if nu else pieces.held(piece, column, value)
        if position == stop:
            piece = pieces.last_wide_piece()
            if nu == 0:
                return pieces.end_value(piece, column)
            return pieces.polynomial(piece, column, pieces.width(piece), nu)
        if not (pieces.has_tails and (position < start or position > stop)):
            return _NAN

        side = 1 if position > stop else 0
        if pieces.straight:
            slope = pieces.tail_term(side, column, 1)
            if nu > 0:
                return slope if nu == 1 else 0.0
            rise = slope * (position - (stop if side else start)) if slope else 0.0
            return pieces.tail_term(side, column, 0) + rise
        piece = pieces.count - 1 if side else 0
        t = position - pieces.x[piece]
        if math.isinf(t) and pieces.width(piece) > 0:
            return _sum_of_terms(pieces, piece, column, t, nu)
        return pieces.polynomial(piece, column, t, nu)


def _term(pieces: Pieces, nu: int, power: int) -> tuple[int, float]:
    """The row of `c` that gives a term of derivative `nu`, and its factor."""
    if power + nu > pieces.degree:
        return pieces.degree, 0.0
    return pieces.degree - power - nu, pieces.factor(power + nu, nu)


def _sum_of_terms(pieces: Pieces, piece: int, column: int, t: float, nu: int) -> float:
    """What `PPoly` gives at infinity: NaN, unless all terms run off the same way."""
    total, raised = 0.0, 1.0
    for power in range(nu, pieces.degree + 1):
        term = pieces.c[pieces.degree - power, piece, column] * raised
        total += term * pieces.factor(power, nu)
        raised *= t
    return total
