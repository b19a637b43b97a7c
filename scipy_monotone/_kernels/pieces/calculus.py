"""A curve's derivatives and antiderivatives, as pieces of their own."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ..._types import Floats, Indices
from .. import constants
from .pieces import NO_TAILS, Pieces, Tail, Tails

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython


def derivative(
    pieces: Pieces, nu: int
) -> tuple[Floats, Floats, Floats | None, Tails, Indices | None]:
    """Derivative `nu`, or for negative `nu` an antiderivative, on arrays of its own.

    Returns the arguments for a new `Pieces`. If either tail is linear or constant, both
    tails are stored as pieces of zero width. An antiderivative is 0 at the first knot,
    and that of a periodic curve is NaN beyond the knots.
    """
    if nu < 0:
        for column in range(pieces.columns if pieces.has_own_knots else 1):
            first, count = pieces.first_of(column), pieces.count_of(column)
            check_integrable(pieces.x[first : first + count + 1], pieces.degree - nu)
    if pieces.is_straight(0) or pieces.is_straight(1):
        pieces = _with_tail_pieces(pieces)
    c = _differentiated(pieces, nu) if nu >= 0 else _integrated(pieces, -nu)
    return (
        pieces.x_array.copy(),
        c.reshape(c.shape[:2] + pieces.shape),
        _derived_anchors(pieces, nu),
        NO_TAILS if nu < 0 and pieces.periodic else pieces.tails,
        pieces.counts_array,
    )


def check_integrable(x: Floats, power: int) -> None:
    """Raise an error if the steps of `x` to this `power` overflow or underflow.

    The knots `x` must be ascending.
    """
    if len(x) < 2:
        return
    limit, span, widest = 10.0 ** (305.0 / power), x[len(x) - 1] - x[0], 0.0
    if span > limit:
        for piece in range(len(x) - 1):
            widest = max(widest, x[piece + 1] - x[piece])
    if 0 < span < 1 / limit or widest > limit:
        raise ValueError(
            f"`x` spans {span:.3g}, so this integral overflows or underflows "
            "float64. Please rescale `x` so that its steps are nearer 1."
        )


def _derived_anchors(pieces: Pieces, nu: int) -> Floats | None:
    """Return the anchors of derivative `nu`, or None if none are known.

    A first derivative has only a last value, which is the curve's last slope.
    """
    if pieces.anchors_array is None or nu != 1:
        return pieces.anchors_array if nu == 0 else None
    result = np.empty((constants.ANCHORS, pieces.columns))
    anchors = result
    for column in range(pieces.columns):
        last_slope = pieces.anchors[constants.LAST_SLOPE, column]
        anchors[constants.LEAST, column] = -constants.INFINITY
        anchors[constants.GREATEST, column] = constants.INFINITY
        anchors[constants.LAST_VALUE, column] = last_slope
        anchors[constants.LAST_SLOPE, column] = constants.NAN
    return result


def _differentiated(pieces: Pieces, nu: int) -> Floats:
    if nu > pieces.degree:
        return np.zeros((1, pieces.count, pieces.columns))
    result = np.empty((pieces.degree + 1 - nu, pieces.count, pieces.columns))
    c = result
    with cython.nogil:
        for row in range(c.shape[0]):
            factor = pieces.factor(pieces.degree - row, nu)
            for piece in range(pieces.count):
                for column in range(pieces.columns):
                    c[row, piece, column] = pieces.c[row, piece, column] * factor
    return result


def _integrated(pieces: Pieces, times: int) -> Floats:
    degree = pieces.degree + times
    result = np.zeros((degree + 1, pieces.count, pieces.columns))
    c = result
    with cython.nogil:
        for piece in range(pieces.count):
            for column in range(pieces.columns):
                if piece >= pieces.count_of(column):
                    continue
                for row in range(pieces.degree + 1):
                    c[row, piece, column] = pieces.c[row, piece, column]
        for rows in range(pieces.degree + 1, degree + 1):
            _integrate_once(pieces, c, rows)
    return result


def _integrate_once(pieces: Pieces, c: Floats, rows: int) -> None:
    """Integrate in place the polynomials in ``c[:rows]``, which adds one more row."""
    for piece in range(pieces.count):
        for column in range(pieces.columns):
            count = pieces.count_of(column)
            if piece >= count:
                continue
            rise, h = 0.0, pieces.width(piece, column)
            for row in range(rows):
                c[row, piece, column] /= rows - row
                rise = (rise + c[row, piece, column]) * h
            if piece + 1 < count:
                c[rows, piece + 1, column] = c[rows, piece, column] + rise


def _with_tail_pieces(pieces: Pieces) -> Pieces:
    """The same curve, with its two tails stored as pieces of no width.

    They replace any tails that are stored already.
    """
    first, last = 0, pieces.count - 1
    if not pieces.has_own_knots:  # curves with their own knots never store tails
        first, last = pieces.first_piece(0), pieces.last_piece(0)
    rows, kept = max(pieces.degree + 1, 2), last + 1 - first
    dropped, capacity = pieces.count - kept, kept + 3
    c_array = np.zeros((rows, kept + 2, pieces.columns))
    c_array[rows - pieces.degree - 1 :, 1 : kept + 1] = pieces.c_array[
        :, first : last + 1
    ]
    x_array = np.zeros(capacity * (pieces.columns if pieces.has_own_knots else 1))
    c, x = c_array, x_array
    with cython.nogil:
        for column in range(len(x) // capacity):
            start, count = (
                pieces.first_of(column) + first,
                pieces.count_of(column) - dropped,
            )
            if count < 1:
                continue
            for knot in range(count + 3):
                given = min(max(knot - 1, 0), count)
                x[column * capacity + knot] = pieces.x[start + given]
        for column in range(pieces.columns):
            count = pieces.count_of(column) - dropped
            if count < 1:
                continue
            for side in range(2):
                for power in range(rows):
                    term = pieces.tail_term(side, column, power)
                    c[rows - 1 - power, side * (count + 1), column] = term
    counts = pieces.counts_array
    left, right = pieces.has_tail(0), pieces.has_tail(1)
    return Pieces(
        x_array,
        c_array.reshape(c_array.shape[:2] + pieces.shape),
        pieces.anchors_array,
        Tails(
            Tail.POLYNOMIAL if left else Tail.NAN,
            Tail.POLYNOMIAL if right else Tail.NAN,
        ),
        None if counts is None else counts + 2 * (counts > 0),
    )
