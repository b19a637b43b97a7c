"""One value or derivative, anywhere: between the knots, on them, or beyond them.

A value is found by Horner's rule, which adds the knot's value last, and is then held
between its piece's two values. So knots are exact, and rounding cannot overshoot.
"""

from __future__ import annotations

import math

from .. import constants
from . import search
from .pieces import Pieces
from .search import Search


def value_at(
    pieces: Pieces, column: int, position: float, nu: int, finder: Search | None
) -> float:
    """Derivative `nu` of one column. A `finder` on its knots speeds the search."""
    first, count = pieces.first_of(column), pieces.count_of(column)
    start, stop = pieces.x[first], pieces.x[first + count]
    if pieces.periodic and (position < start or position > stop):
        position = pieces.wrapped(column, position)
    if start <= position < stop:
        if finder is None:
            piece = search.bisect(pieces.x[first:], count, position)
        else:
            piece = finder.find(position)
        value = pieces.polynomial(piece, column, position - pieces.x[first + piece], nu)
        return value if nu else pieces.held(piece, column, value)
    if position == stop:
        piece = pieces.last_wide_piece(column)
        if nu == 0:
            return pieces.end_value(piece, column)
        return pieces.polynomial(piece, column, pieces.width(piece, column), nu)
    if not (pieces.has_tails and (position < start or position > stop)):
        return constants.NAN

    side = 1 if position > stop else 0
    if pieces.straight:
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
    """What `PPoly` gives at infinity: NaN, unless all terms run off the same way."""
    total, raised = 0.0, 1.0
    for power in range(nu, pieces.degree + 1):
        term = pieces.c[pieces.degree - power, piece, column] * raised
        total += term * pieces.factor(power, nu)
        raised *= t
    return total
