"""Which slopes fail: the box, and Fritsch and Carlson's exact region."""

from __future__ import annotations

import math

from . import rounding
from .curves import Curves


def box(m_left: float, m_right: float) -> tuple[float, float]:
    """The least and greatest slopes that pass: from 0 to three times either secant.

    So only 0 passes unless the secants agree in sign. The paper leaves out the sign,
    and does not test the ends.
    """
    return min(3 * max(m_left, m_right), 0.0), max(3 * min(m_left, m_right), 0.0)


def exact_limit(other_end: float, secant: float) -> float:
    """The steepest slope that keeps a rising piece monotone, given its other end's.

    This is the upper edge of ``alpha + beta - sqrt(alpha * beta) <= 3``, where
    alpha and beta are the two slopes over the secant.
    """
    beta = other_end / secant if other_end < 3 * secant else 3.0
    return secant * (6 - beta + math.sqrt(3 * beta * (4 - beta))) / 2


def nearest_in_box(curves: Curves, knot: int) -> float:
    """The slope at `knot` moved into its box, which a free extremum widens."""
    left, right = knot - 1, knot
    if not curves.first < knot < curves.last:
        left, right = curves.left_piece(knot), curves.right_piece(knot)
    if curves.free_extrema:
        return held_by_piece(curves, right, held_by_piece(curves, left, curves.d[knot]))
    low, high = box(curves.m[left], curves.m[right])
    return min(max(curves.d[knot], low), high)


def held_by_piece(curves: Curves, piece: int, slope: float) -> float:
    """`slope` moved into the box of one piece, widened by its slack."""
    low, high = box(curves.m[piece], curves.m[piece])
    return min(max(slope, low - curves.slack[piece]), high + curves.slack[piece])


def find_outside_box(curves: Curves) -> int:
    """List as failing the pending knots that are outside the plain box; count them."""
    first, last, count = curves.first, curves.last, 0
    before_first, after_last = curves.left_piece(first), curves.right_piece(last)
    pending = curves.pending_counts[curves.curve]
    # Marking first, and then closing up the list, needs no branch to be predicted.
    for index in range(pending):
        knot = curves.pending[first + index]
        low, high = box(
            curves.m[knot - 1 if knot > first else before_first],
            curves.m[knot if knot < last else after_last],
        )
        curves.failing[index] = (curves.d[knot] < low) | (curves.d[knot] > high)
    for index in range(pending):
        is_outside = curves.failing[index]
        curves.failing[count] = curves.pending[first + index]
        count += is_outside
    return count


def find_failing(curves: Curves) -> int:
    """List the pending knots whose slopes must be replaced, and count them.

    A slope that misses the box by rounding alone moves to its edge, and passes.
    """
    count = 0
    for index in range(find_outside_box(curves)):
        knot = curves.failing[index]
        nearest = nearest_in_box(curves, knot)
        miss = abs(curves.d[knot] - nearest)
        if miss == 0 or rounding.excuses(curves, knot, miss):
            curves.d[knot] = nearest
        else:
            curves.failing[count] = knot
            count += 1
    if not curves.exact_region:
        return count

    outside, count = count, 0
    for index in range(outside):
        knot = curves.failing[index]
        if not (
            _is_monotone(curves, curves.left_piece(knot))
            and _is_monotone(curves, curves.right_piece(knot))
        ):
            curves.failing[count] = knot
            count += 1
    return count


def _is_monotone(curves: Curves, piece: int) -> bool:
    """Fritsch and Carlson's test of one piece, with an allowance for rounding."""
    secant = curves.m[piece]
    sign = -1.0 if secant < 0 else 1.0
    start, stop = sign * curves.d[piece], sign * curves.d[piece + 1]
    if start < 0 or stop < 0 or secant == 0:
        return start == 0 and stop == 0
    miss = max(start, stop) - exact_limit(min(start, stop), abs(secant))
    return (
        miss <= 0
        or rounding.excuses(curves, piece, miss / 2)
        or rounding.excuses(curves, piece + 1, miss / 2)
    )


def settle_on_exact_edge(curves: Curves) -> None:
    """Move the slopes that passed only by the allowance onto the exact region's edge.

    Lowering one may push the next piece over its edge, so this sweeps each way, and
    goes round a periodic curve twice.
    """
    for _ in range(2 if curves.periodic else 1):
        for piece in range(curves.first, curves.last):
            _settle(curves, piece, piece + 1, piece)
    for _ in range(2 if curves.periodic else 1):
        for piece in range(curves.last - 1, curves.first - 1, -1):
            _settle(curves, piece, piece, piece + 1)


def _settle(curves: Curves, piece: int, knot: int, other: int) -> None:
    size, secant = abs(curves.d[knot]), abs(curves.m[piece])
    if size > 3 * secant and curves.d[knot] != nearest_in_box(curves, knot):
        size = min(size, exact_limit(abs(curves.d[other]), secant))
        curves.d[knot] = math.copysign(size, curves.d[knot])
        if curves.periodic and (knot == curves.first or knot == curves.last):
            curves.d[curves.first] = curves.d[curves.last] = curves.d[knot]
