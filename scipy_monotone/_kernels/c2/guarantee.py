"""The last step of the C2 fit, which makes every interval monotonic by local changes.

It accepts any finite derivatives, so monotonicity does not depend on whether the solver
converged. It barely changes a solution that did converge, and it never changes a
derivative that is fixed.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from . import thirds
from .knots import Knots

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython


def make_monotone(knots: Knots) -> None:
    """Change the derivatives so that no control slope opposes its secant."""
    with cython.nogil:
        for run in range(len(knots.runs)):
            first, last = knots.runs[run, 0], knots.runs[run, 1]
            _clip_run(knots, first, last)
            _shrink_run(knots, first, last)


def _clip_run(knots: Knots, first: int, last: int) -> None:
    """Give the four outer control slopes of each interval the sign of its secant."""
    for interval in range(first, last):
        _clip_slope(knots, interval, 1)
        _clip_slope(knots, interval + 1, -1)
    _join_ends(knots, first, last)
    for interval in range(first, last):
        _clip_second_derivative(knots, interval, 1)
        _clip_second_derivative(knots, interval + 1, -1)
    _join_ends(knots, first, last)


def _clip_slope(knots: Knots, knot: int, inward: int) -> None:
    least = 0.0
    # Only the slope can then give the inner control slope the right sign.
    if knots.s_is_fixed[knot]:
        least = thirds.leanest(knots, knot, inward)[0]
    excess = (knots.d[knot] - least) * thirds.direction(knots, knot, inward)
    if excess <= 0:
        knots.d[knot] = least


def _clip_second_derivative(knots: Knots, knot: int, inward: int) -> None:
    if knots.s_is_fixed[knot]:
        return
    inner = thirds.inner_control(knots, knot, inward, knots.d[knot], knots.s[knot])
    if inner * thirds.direction(knots, knot, inward) <= 0:
        knots.s[knot] = -knots.d[knot] / thirds.reach(knots, knot, inward)


def _shrink_run(knots: Knots, first: int, last: int) -> None:
    """Shrink the derivatives until no interval's knots use more than its rise."""
    before = 1.0
    for knot in range(first, last):
        after = _share_that_fits(knots, knot)
        _shrink(knots, knot, 1, min(before, after))
        before = after
    _shrink(knots, last, -1, before)
    _join_ends(knots, first, last)


def _share_that_fits(knots: Knots, interval: int) -> float:
    """Return the factor by which an interval's derivatives must shrink to fit its rise.

    The factor applies to their excess over `thirds.leanest`, and is 1 if they fit.
    """
    left, right = interval, interval + 1
    rise = thirds.usable(knots.y[right] - knots.y[left])
    used = thirds.rise_used(knots, left, 1, knots.d[left], knots.s[left])
    used += thirds.rise_used(knots, right, -1, knots.d[right], knots.s[right])
    if used <= rise:
        return 1.0
    least = thirds.least_rise_used(knots, left, 1)
    least += thirds.least_rise_used(knots, right, -1)
    return (rise - least) / (used - least) if rise > least else 0.0


def _shrink(knots: Knots, knot: int, inward: int, share: float) -> None:
    if share < 1:
        d, s = thirds.leanest(knots, knot, inward)
        knots.d[knot] = d + share * (knots.d[knot] - d)
        knots.s[knot] = s + share * (knots.s[knot] - s)


def _join_ends(knots: Knots, first: int, last: int) -> None:
    """Give both ends of a periodic run the derivatives that were reduced the most."""
    if knots.periodic:
        if abs(knots.d[last]) < abs(knots.d[first]):
            knots.d[first] = knots.d[last]
        if abs(knots.s[last]) < abs(knots.s[first]):
            knots.s[first] = knots.s[last]
        knots.d[last], knots.s[last] = knots.d[first], knots.s[first]
