"""The derivatives that the caller gave, imposed as far as monotonicity allows.

One that would cause overshoot is moved to a safe value, by a rule that is continuous,
so the curve does not jump when the data just begins to contradict it. Slopes take
precedence over second derivatives.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from ..._types import Floats
from .. import constants
from ..slopes.curves import Curves
from ..slopes.ends import Ends
from .derivatives import Derivatives

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython

#: A monotonic interval's slope, and its second derivative times its width, are less
#: than this multiple of its secant. Larger ones are clipped so that nothing overflows.
_FAR_TOO_LARGE = 100.0


def impose_slopes(knots: Derivatives, ends: Ends) -> None:
    """Fix the slopes in `dydx` and in the end conditions, and mark any that changed."""
    curves = knots.curves
    with cython.nogil:
        for knot in range(curves.size if curves.has_known else 0):
            if curves.is_known(knot):
                knots.d[knot], knots.d_is_fixed[knot] = curves.known[knot], True
        for index in range(2 * curves.step):
            end, knot = _end_of_table(curves, index)
            if knot >= 0 and not curves.is_known(knot):
                slope = ends.derivative(curves, end, knot)
                if not math.isnan(slope):
                    knots.d[knot], knots.d_is_fixed[knot] = slope, True
        for run in range(len(curves.knot_ranges)):
            knot = curves.knot_ranges[run, 0]
            while knot <= curves.knot_ranges[run, 1]:
                if knots.d_is_fixed[knot]:
                    _propose_for_slope(knots, curves, knot)
                knot += curves.step
    knots.take_as_safe()
    for knot in range(curves.size if curves.has_known else 0):
        if curves.is_known(knot):
            curves.repaired[knot] = _differ(knots.d[knot], curves.known[knot])


def _propose_for_slope(knots: Derivatives, curves: Curves, knot: int) -> None:
    """Choose the second derivative that leaves the most room for a given slope.

    At an inner knot, it makes the knot use the same share of the rise on both sides.
    """
    left, right = curves.left_piece(knot), curves.right_piece(knot)
    before, after = abs(knots.m[left]), abs(knots.m[right])
    far = (10 if curves.is_end(knot) else 4) * max(before, after)
    size = _fall_back(abs(knots.d[knot]), far, min(before, after))
    size = min(size, _FAR_TOO_LARGE * min(before, after))
    d = knots.d[knot] = math.copysign(size, knots.d[knot])
    if curves.is_end(knot):
        knots.s[knot] = -d / knots.reach(knot, curves.after(knot) - knot)
    elif d != 0:
        spans = after * curves.width(left) + before * curves.width(right)
        knots.s[knot] = 9 * d * ((after - before) / spans)


def _fall_back(size: float, far: float, modest: float) -> float:
    """Reduce the `size` of a derivative that is beyond `far`, gradually, to `modest`.

    One at the very limit would make the curve stop at the next knot, which disturbs it
    far and wide.
    """
    return min(size, max(far - 4 * (size - far), modest))


def impose_second_derivatives(knots: Derivatives, ends: Ends) -> None:
    """Fix the second derivatives in the end conditions, after the slopes."""
    curves = knots.curves
    with cython.nogil:
        for index in range(2 * curves.step):
            end, knot = _end_of_table(curves, index)
            s = ends.derivative(curves, end, knot) if knot >= 0 else constants.NAN
            if not math.isnan(s):
                _propose_second_derivative(knots, knot, s)
    knots.take_as_safe()
    with cython.nogil:
        for index in range(2 * curves.step):
            end, knot = _end_of_table(curves, index)
            if knot >= 0:
                knots.s_is_fixed[knot] = not math.isnan(
                    ends.derivative(curves, end, knot)
                )


def _propose_second_derivative(knots: Derivatives, end: int, s: float) -> None:
    """Set `s` at an end, with the least slope that it needs unless that is fixed."""
    inward, piece = knots.curves.after(end) - end, knots.curves.right_piece(end)
    far = _FAR_TOO_LARGE * abs(knots.m[piece]) / knots.curves.width(piece)
    knots.s[end] = math.copysign(_fall_back(abs(s), far, 0.0), s)
    sign = knots.direction(end, inward)
    if not knots.d_is_fixed[end]:
        knots.d[end] = sign * max(-sign * knots.s[end] * knots.reach(end, inward), 0.0)


def overridden(curves: Curves, ends: Ends, found: Floats) -> tuple[bool, bool]:
    """Whether any left end, and any right end, was given a number not `found`."""
    left = right = False
    for index in range(2 * curves.step):
        end, knot = _end_of_table(curves, index)
        value = ends.value(curves, end) if end >= 0 else constants.NAN
        if _differ(found[knot] if knot >= 0 else 0.0, value):
            left, right = left or index < curves.step, right or index >= curves.step
    return left, right


def _end_of_table(curves: Curves, index: int) -> tuple[int, int]:
    """Return an end point of a curve, and the knot that its condition applies to.

    The `index` counts all the left ends, and then all the right ends. The two differ
    if the end row is listed twice. The knot is -1 if a jump sets the point apart, and
    both are -1 if the curve has no points.
    """
    curve, step = index % curves.step, curves.step
    if not curves.counts[curve]:
        return -1, -1
    end, inward = curve, step
    if index >= step:
        end, inward = curve + (curves.counts[curve] - 1) * step, -step
    knot = end
    while curves.place[knot] == constants.INNER:
        knot += inward
    return end, knot if curves.y[knot] == curves.y[end] else -1


def _differ(found: float, given: float) -> bool:
    """Whether a derivative was changed by more than rounding. `given` may be NaN."""
    return abs(found - given) > 1e-11 * abs(given)
