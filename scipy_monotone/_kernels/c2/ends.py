"""The end conditions of the C2 spline, imposed only where monotonicity allows."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from ..._types import Floats
from .. import constants
from . import thirds
from .knots import Knots

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython


def fix_ends(knots: Knots, given: Floats) -> tuple[bool, bool]:
    """Fix the derivatives that are `given`, except those that would break monotonicity.

    `given` has shape (columns, 2, 2). It holds the slope and the second derivative at
    the left end and at the right end, with NaN for those that are free. Returns whether
    any was overridden at a left end, and whether any was at a right end.
    """
    if given.shape[0] != knots.columns or given.shape[1] != 2 or given.shape[2] != 2:
        raise ValueError("The end conditions do not fit the curves.")
    left = right = False
    with cython.nogil:
        for column in range(knots.columns):
            first = _end_knot(knots, column * knots.count, 1)
            last = _end_knot(knots, (column + 1) * knots.count - 1, -1)
            _fix(knots, first, 1, given[column, 0, 0], given[column, 0, 1])
            _fix(knots, last, -1, given[column, 1, 0], given[column, 1, 1])
            if last == first + 1:
                _share_one_interval(knots, first)
            left |= _misses(knots, first, given[column, 0, 0], given[column, 0, 1])
            right |= _misses(knots, last, given[column, 1, 0], given[column, 1, 1])
    return left, right


def _end_knot(knots: Knots, end: int, inward: int) -> int:
    """Return the knot that an end condition applies to, skipping repeated points."""
    for _ in range(knots.count - 2):
        if knots.x[end] != knots.x[end + inward]:
            break
        if knots.y[end] != knots.y[end + inward]:
            break
        end += inward
    return end


def _fix(knots: Knots, end: int, inward: int, d: float, s: float) -> None:
    """Impose the slope `d` and second derivative `s` at an end, as far as possible.

    If monotonicity does not allow both, the second derivative is dropped first.
    """
    if knots.x[end] == knots.x[end + inward]:  # a point on its own, beyond a jump
        knots.d_is_fixed[end] = knots.s_is_fixed[end] = True
        return
    if not math.isnan(d):
        knots.d_is_fixed[end] = True
        knots.d[end] = d if d * thirds.direction(knots, end, inward) > 0 else 0.0
    if not math.isnan(s):
        knots.s_is_fixed[end], knots.s[end] = True, s
        if _turns_back(knots, end, inward) or _overruns(knots, end, inward, 0.0):
            knots.s_is_fixed[end] = False
    if _overruns(knots, end, inward, 0.0):
        knots.d_is_fixed[end] = False


def _share_one_interval(knots: Knots, first: int) -> None:
    """In a curve of one interval, drop end conditions that cannot both be met.

    Second derivatives are dropped before slopes.
    """
    for order in range(2, 0, -1):
        at_first = thirds.least_rise_used(knots, first, 1)
        at_last = thirds.least_rise_used(knots, first + 1, -1)
        if _overruns(knots, first, 1, at_last):
            for end in range(first, first + 2):
                if (at_first if end == first else at_last) > 0:
                    knots.s_is_fixed[end] = False
                    knots.d_is_fixed[end] &= order == 2


def _turns_back(knots: Knots, end: int, inward: int) -> bool:
    """Whether the second derivative takes the inner control slope past zero."""
    d, s = thirds.leanest(knots, end, inward)
    inner = thirds.inner_control(knots, end, inward, d, s)
    return inner * thirds.direction(knots, end, inward) < -4 * constants.EPS * abs(d)


def _overruns(knots: Knots, end: int, inward: int, used: float) -> bool:
    """Whether an end needs more of its interval's rise than is left after `used`."""
    rise = thirds.usable(knots.y[end + inward] - knots.y[end])
    return not used + thirds.least_rise_used(knots, end, inward) <= rise


def _misses(knots: Knots, end: int, d: float, s: float) -> bool:
    meets_d = math.isnan(d) or (knots.d_is_fixed[end] and knots.d[end] == d)
    meets_s = math.isnan(s) or (knots.s_is_fixed[end] and knots.s[end] == s)
    return not (meets_d and meets_s)
