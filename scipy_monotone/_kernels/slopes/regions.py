"""The tests of monotonicity: the box, and Fritsch and Carlson's exact region."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from ..._types import Bools, Floats, Indices
from .. import constants
from . import rounding
from .curves import Curves

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython


def box(m_left: float, m_right: float) -> tuple[float, float]:
    """The least and greatest slopes that pass: from 0 to three times either secant.

    So only 0 passes unless the secants agree in sign. The paper leaves out the sign,
    and does not test the ends.
    """
    least, most = min(m_left, m_right), max(m_left, m_right)
    # These are min(3 * most, 0) and max(3 * least, 0), for which C would branch.
    return 1.5 * (most - abs(most)), 1.5 * (least + abs(least))


def exact_limit(other_end: float, secant: float) -> float:
    """The steepest slope that keeps a rising piece monotone, given its other end's.

    This is the upper edge of ``alpha + beta - sqrt(alpha * beta) <= 3``, where
    alpha and beta are the two slopes over the secant.
    """
    beta = other_end / secant if other_end < 3 * secant else 3.0
    return secant * (6 - beta + math.sqrt(3 * beta * (4 - beta))) / 2


def exact_limits(other_ends: Floats, secants: Floats) -> Floats:
    """`exact_limit` for each pair of entries in two flat arrays."""
    if len(other_ends) != len(secants):
        raise ValueError("The slopes do not fit the secants.")
    result = np.empty(len(secants))
    limits = result
    with cython.nogil:
        for index in range(len(secants)):
            limits[index] = exact_limit(other_ends[index], secants[index])
    return result


def _pieces_beside(curves: Curves, knot: int) -> tuple[int, int]:
    """The left and right pieces at a knot, without the cost of calling `Curves`."""
    place, before = curves.place[knot], knot - curves.step
    if curves.periodic and place != constants.INNER:
        return curves.left_piece(knot), curves.right_piece(knot)
    return (
        knot if place == constants.FIRST else before,
        before if place == constants.LAST else knot,
    )


def nearest_in_box(curves: Curves, knot: int) -> float:
    """Return the slope at `knot` clipped to its box, as widened by free extrema."""
    left, right = _pieces_beside(curves, knot)
    if curves.free_extrema:
        return held_by_piece(curves, right, held_by_piece(curves, left, curves.d[knot]))
    low, high = box(curves.m[left], curves.m[right])
    return min(max(curves.d[knot], low), high)


def held_by_piece(curves: Curves, piece: int, slope: float) -> float:
    """Return `slope` clipped to the box of one piece, widened by its slack."""
    low, high = box(curves.m[piece], curves.m[piece])
    return min(max(slope, low - curves.slack[piece]), high + curves.slack[piece])


def outside_box(curves: Curves, stretches: Indices) -> Indices:
    """Return the knots in `stretches` whose slopes are outside the unwidened box."""
    knots, step, count = curves.knots_in(stretches), curves.step, 0
    marks, is_flat = np.empty(curves.size, bool), curves.repays_flat_loop(knots)
    outside, last_row = marks, curves.size - step
    if is_flat:
        with cython.nogil:
            _mark(curves.m, curves.d, step, last_row, -step, 0, outside)
    if curves.ends_are_rows and knots == curves.size:
        with cython.nogil:
            _mark(curves.m, curves.d, 0, step, 0, 0, outside)
            _mark(curves.m, curves.d, last_row, curves.size, -step, -step, outside)
        return marks.nonzero()[0]  # in the order of memory, which is the fastest to use

    found = np.empty(knots, np.intp)
    with cython.nogil:
        for index in range(len(stretches)):
            low, high = stretches[index, 0], stretches[index, 1]
            knot = low + step
            while not is_flat and knot < high:
                m_left, m_right = curves.m[knot - step], curves.m[knot]
                outside[knot] = _is_outside(curves.d[knot], m_left, m_right)
                knot += step
            outside[low], outside[high] = _is_out(curves, low), _is_out(curves, high)
            # Store every knot, but advance only if it is outside. That avoids a branch.
            while low <= high:
                found[count] = low
                count += outside[low]
                low += step
    return found[:count]


def _mark(
    m: Floats, d: Floats, start: int, stop: int, left: int, right: int, outside: Bools
) -> None:
    """Test a run of knots, whose two pieces are at the offsets `left` and `right`."""
    for knot in range(start, stop):
        outside[knot] = _is_outside(d[knot], m[knot + left], m[knot + right])


def _is_out(curves: Curves, knot: int) -> bool:
    """`_is_outside` for any knot, which may be an end."""
    left, right = _pieces_beside(curves, knot)
    return _is_outside(curves.d[knot], curves.m[left], curves.m[right])


def _is_outside(slope: float, m_left: float, m_right: float) -> bool:
    low, high = box(m_left, m_right)
    return (slope < low) | (slope > high)


def failing_among(curves: Curves, knots: Indices) -> Indices:
    """Return those of `knots` whose slopes must be replaced, overwriting `knots`.

    A slope that is outside the box only by rounding is moved to its edge, and passes.
    """
    count = 0
    with cython.nogil:
        for index in range(len(knots)):
            knot = knots[index]
            nearest = nearest_in_box(curves, knot)
            miss = abs(curves.d[knot] - nearest)
            if miss == 0 or rounding.within_rounding(curves, knot, miss):
                curves.d[knot] = nearest
            elif not curves.repaired[knot]:
                knots[count] = knot
                count += 1
        if curves.exact_region:
            outside, count = count, 0
            for index in range(outside):
                knot = knots[index]
                knots[count] = knot
                count += not (
                    _is_monotone(curves, curves.left_piece(knot))
                    and _is_monotone(curves, curves.right_piece(knot))
                )
    return knots[:count]


def unless_known_and_in_box(curves: Curves, knots: Indices) -> Indices:
    """Remove from `knots`, in place, those with a known slope inside the box."""
    count = 0
    for index in range(len(knots)):
        knot = knots[index]
        knots[count] = knot
        count += not curves.is_known(knot) or curves.d[knot] != nearest_in_box(
            curves, knot
        )
    return knots[:count]


def _is_monotone(curves: Curves, piece: int) -> bool:
    """Fritsch and Carlson's test of one piece, with an allowance for rounding."""
    secant, following = curves.m[piece], piece + curves.step
    sign = -1.0 if secant < 0 else 1.0
    start, stop = sign * curves.d[piece], sign * curves.d[following]
    if start < 0 or stop < 0 or secant == 0:
        return start == 0 and stop == 0
    miss = max(start, stop) - exact_limit(min(start, stop), abs(secant))
    return (
        miss <= 0
        or rounding.within_rounding(curves, piece, miss / 2)
        or rounding.within_rounding(curves, following, miss / 2)
    )


def settle_on_exact_edge(curves: Curves) -> None:
    """Move slopes that passed only within rounding onto the exact region's edge.

    Lowering one may push the next piece over its edge, so this sweeps each way, and
    goes round a periodic curve twice.
    """
    rounds, step = 2 if curves.periodic else 1, curves.step
    with cython.nogil:
        for curve in range(len(curves.knot_ranges)):
            first, last = curves.knot_ranges[curve, 0], curves.knot_ranges[curve, 1]
            pieces = (last - first) // step
            for _ in range(rounds):
                for index in range(pieces):
                    piece = first + index * step
                    _settle(curves, piece, piece + step, piece)
            for _ in range(rounds):
                for index in range(pieces):
                    piece = last - (index + 1) * step
                    _settle(curves, piece, piece, piece + step)


def _settle(curves: Curves, piece: int, knot: int, other: int) -> None:
    size, secant = abs(curves.d[knot]), abs(curves.m[piece])
    if size > 3 * secant and curves.d[knot] != nearest_in_box(curves, knot):
        size = min(size, exact_limit(abs(curves.d[other]), secant))
        curves.d[knot] = math.copysign(size, curves.d[knot])
        if curves.periodic and curves.place[knot] != constants.INNER:
            first, last = curves.first_of(knot), curves.last_of(knot)
            curves.d[first] = curves.d[last] = curves.d[knot]
