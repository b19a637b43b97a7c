"""How far the rounding that is already in x and y can move a slope.

Rounded data often puts a slope exactly on the edge of what passes the test, and
replacing a slope changes the curve discontinuously. Without an allowance for rounding,
the last bit, and so the data's offset and unit, would choose between two different
curves.
"""

from __future__ import annotations

import math

from .. import constants
from .curves import Curves

#: The relative error of a secant that is due to arithmetic, even if the data is exact.
_ARITHMETIC = 3e-14
#: Numbers are taken to be exact, as integers are, if their grain (see `_grain`) is more
#: than this fraction of the step between them. Julian dates at one-minute steps are
#: just below this threshold.
_EXACT_GRAIN = 4e-6
#: No allowance is more than this share of the steepest secant nearby.
_LARGEST_SHARE = 1e-3
#: How many pieces on each side of a knot count as nearby.
_NEARBY = 3


def within_rounding(curves: Curves, knot: int, miss: float) -> bool:
    """Whether rounding can account for an error of `miss` in the slope at `knot`."""
    if miss > _LARGEST_SHARE * _steepest_nearby(curves, knot):
        return False  # the usual case, which needs no error estimate
    return miss <= _slope_error(curves, knot)


def _steepest_nearby(curves: Curves, knot: int) -> float:
    steepest, before, after = 0.0, knot, knot
    for _ in range(_NEARBY):
        if curves.periodic and curves.place[before] == constants.FIRST:
            before = curves.last_of(before)
        if curves.periodic and curves.place[after] == constants.LAST:
            after = curves.first_of(after)
        if curves.place[before] != constants.FIRST:
            before -= curves.step
            steepest = max(steepest, abs(curves.m[before]))
        if curves.place[after] != constants.LAST:
            steepest = max(steepest, abs(curves.m[after]))
            after += curves.step
    return steepest


def _slope_error(curves: Curves, knot: int) -> float:
    """Return a bound on the rounding error in a knot's slope and its box's edge."""
    left, right = curves.left_piece(knot), curves.right_piece(knot)
    smaller = left if abs(curves.m[left]) < abs(curves.m[right]) else right
    edge_error = 3 * secant_error(curves, smaller)
    if not curves.is_end(knot) or curves.is_end(curves.after(knot)):
        return edge_error + _solution_error(curves, knot)
    # A not-a-knot end extrapolates from the next slope, which magnifies its error, and
    # more so if the end piece is long.
    inner = curves.after(knot)
    span = curves.x[inner + curves.step] - curves.x[inner - curves.step]
    other = inner if inner > knot else inner - curves.step
    gain = span / curves.width(other)
    return 2 * edge_error + gain * _solution_error(curves, inner)


def _solution_error(curves: Curves, knot: int) -> float:
    """Estimate the rounding error in the solved slope at `knot`.

    This sums the errors of the nearby equations, each weighted by the off-diagonal
    entries that lead from it to `knot`.
    """
    total = _row_error(curves, knot)
    for side in range(2):
        at, weight = knot, 1.0
        for _ in range(_NEARBY):
            share = _left_share(curves, at)
            weight *= (1 - share if side else share) / 2
            at = curves.after(at) if side else curves.before(at)
            if curves.repaired[at] or curves.is_end(at):
                break
            total += weight * _row_error(curves, at)
    return total


def _left_share(curves: Curves, knot: int) -> float:
    """The paper's λ: the weight of the left side in the equation at `knot`."""
    h_right = curves.width(curves.right_piece(knot))
    return h_right / (curves.width(curves.left_piece(knot)) + h_right)


def _row_error(curves: Curves, knot: int) -> float:
    share = _left_share(curves, knot)
    return 3 * (
        share * secant_error(curves, curves.left_piece(knot))
        + (1 - share) * secant_error(curves, curves.right_piece(knot))
    )


def secant_error(curves: Curves, piece: int) -> float:
    """The rounding error in the secant of a piece."""
    x0, x1 = curves.x[piece], curves.x[piece + curves.step]
    y0, y1 = curves.y[piece], curves.y[piece + curves.step]
    size, in_y, in_x = abs(curves.m[piece]), _step_error(y0, y1), _step_error(x0, x1)
    return (in_y + size * in_x) / (x1 - x0) + _ARITHMETIC * size


def _step_error(start: float, stop: float) -> float:
    """The rounding error in ``stop - start``.

    The grain reveals rounding that the magnitude does not. Julian dates keep their
    grain when the first date is subtracted, and so do temperatures that were converted
    from kelvin.
    """
    grain = min(_grain(start), _grain(stop))
    size, step = max(abs(start), abs(stop)), abs(stop - start)
    if grain > _EXACT_GRAIN * step and not _was_float32(grain, size, step):
        return 0.0
    return grain + constants.EPS * size


def _was_float32(grain: float, size: float, step: float) -> bool:
    """Return whether two numbers seem to have been rounded to float32.

    They do if they use most of float32's 24 binary digits, and no more.

    Integers, halves and the like can do that too, and are exact. So the grain must also
    be much less than 1, and much less than the step.
    """
    digits_fit = 2.0**-24 * size <= grain <= 2.0**-17 * size
    return digits_fit and grain < 0.01 and grain < 1e-3 * step


def _grain(number: float) -> float:
    """Return the grain of `number`: the value of its lowest binary digit that is 1."""
    size = abs(number)
    if not 0 < size <= constants.LARGEST:
        return constants.LARGEST
    spacing = size - math.nextafter(size, 0.0)
    digits = int(size / spacing)
    return (digits & -digits) * spacing
