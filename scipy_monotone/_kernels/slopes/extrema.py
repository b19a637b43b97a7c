"""Smooth extrema, and how far the box is widened beside them.

The idea of telling a peak from a spike by its second differences is that of
Dougherty, Edelman and Hyman (1989) and of Huynh (1993).
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from .. import constants
from . import rounding
from .curves import Curves

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython

#: Three neighbouring second differences agree if within this factor of each other.
_AGREEMENT = 3.0
#: A parabola's slope lies outside the box by up to its second difference times the
#: piece's width. The box is widened by this multiple of that amount.
_ALLOWANCE = 2.0
#: A known slope that is this small beside its neighbour is zero, apart from rounding.
_ZERO = 1e-12
#: Known slopes this many times as steep as a parabola's are a mistake, and not a peak.
_WILD = 50.0


def widen_boxes(curves: Curves) -> None:
    """Widen the box, by setting `slack`, for the pieces at each smooth extremum."""
    with cython.nogil:
        for curve in range(len(curves.knot_ranges)):
            _widen(curves, curves.knot_ranges[curve, 0], curves.knot_ranges[curve, 1])
        for piece in range(curves.size - curves.step if curves.has_known else 0):
            # Known slopes of opposite sign say that there is an extremum between them.
            start, stop = curves.known[piece], curves.known[piece + curves.step]
            size = abs(start) + abs(stop)  # NaN unless both are known
            smaller = min(abs(start), abs(stop))
            if (start < 0) != (stop < 0) and smaller > _ZERO * size:
                of_parabola = 2 * (smaller + abs(curves.m[piece]))
                slack = min(size, _WILD * of_parabola - size)
                curves.slack[piece] = max(curves.slack[piece], slack)


def _widen(curves: Curves, first: int, last: int) -> None:
    rises = falls = False
    pieces = (last - first) // curves.step
    for index in range(pieces):
        trend = _trend(curves, first + index * curves.step)
        rises |= trend > 0
        falls |= trend < 0
    if not (rises and falls) or (not curves.periodic and pieces < 4):
        return
    for index in range(pieces + 1):
        knot = first + index * curves.step
        if (
            not curves.repaired[knot]
            and _turns(curves, knot)
            and _is_smooth(curves, knot)
        ):
            bend = curves.bend(curves.after(knot) if curves.is_end(knot) else knot)
            for side in range(2):
                piece = curves.right_piece(knot) if side else curves.left_piece(knot)
                slack = _ALLOWANCE * abs(bend) * curves.width(piece)
                curves.slack[piece] = max(curves.slack[piece], slack)


def _trend(curves: Curves, piece: int) -> int:
    """1 if the piece rises, -1 if it falls, and 0 if it is flat to rounding."""
    rise = curves.y[piece + curves.step] - curves.y[piece]
    if abs(rise) <= 2 * constants.EPS * abs(curves.y[piece]):
        return 0
    return 1 if rise > 0 else -1


def _turns(curves: Curves, knot: int) -> bool:
    left, right = curves.left_piece(knot), curves.right_piece(knot)
    if not curves.periodic and (
        (curves.is_end(left) and _trend(curves, left) == 0)
        or (curves.is_end(right + curves.step) and _trend(curves, right) == 0)
    ):
        return False  # two equal values at an end are a plateau
    if not curves.is_end(knot):
        return _trend(curves, left) * _trend(curves, right) <= 0
    # An extremum inside an end piece need not change the sign of the secants. Look for
    # it as the vertex of the parabola there, up to half a piece beyond the end.
    outward = -1 if curves.place[knot] == constants.FIRST else 1
    bend = curves.bend(curves.after(knot))
    beyond = curves.m[left] + 2 * outward * curves.width(left) * bend
    return rounding.within_rounding(curves, knot, _trend(curves, left) * beyond)


def _is_smooth(curves: Curves, knot: int) -> bool:
    """Whether the three second differences nearest to `knot` agree, to rounding."""
    if not curves.periodic:
        first, last = curves.first_of(knot), curves.last_of(knot)
        knot = min(max(knot, first + 2 * curves.step), last - 2 * curves.step)
    before, after, own = curves.before(knot), curves.after(knot), curves.bend(knot)
    sign = -1.0 if own < 0 else 1.0
    own, left, right = sign * own, sign * curves.bend(before), sign * curves.bend(after)
    least, most = min(left, own, right), max(left, own, right)
    if least <= 0:
        return False
    error = max(
        _bend_error(curves, before),
        _bend_error(curves, knot),
        _bend_error(curves, after),
    )
    return most <= _AGREEMENT * least + min(2 * (1 + _AGREEMENT) * error, 1e-3 * most)


def _bend_error(curves: Curves, knot: int) -> float:
    left, right = curves.left_piece(knot), curves.right_piece(knot)
    error = rounding.secant_error(curves, left) + rounding.secant_error(curves, right)
    return error / (curves.width(left) + curves.width(right))
