"""What replaces a failing slope.

The paper's formulas are means of the sizes of the two secants beside a knot. Each is
written here as a multiple of the smaller one, in terms of `ratio`, the smaller over the
larger, so that nothing overflows or underflows. `h_small` and `h_large` are the widths
of the pieces that have the smaller and the larger secant.
"""

from __future__ import annotations

import math

from . import regions
from .curves import Curves
from .scheme import Limiter

_BRODLIE, _FRITSCH_BUTLAND = Limiter.BRODLIE, Limiter.FRITSCH_BUTLAND
_HYMAN = Limiter.HYMAN
_LOG_3 = math.log(3)


def _fritsch_butland(ratio: float) -> float:
    return 3 / (1 + 2 * ratio)


def _brodlie(ratio: float, h_small: float, h_large: float) -> float:
    w_small, w_large = h_small + 2 * h_large, 2 * h_small + h_large
    return (w_small + w_large) / (w_small + w_large * ratio)


def _arandiga_yanez(ratio: float, h_small: float, h_large: float) -> float:
    span, wider, narrower = (
        h_small + h_large,
        max(h_small, h_large),
        min(h_small, h_large),
    )
    if 2 * wider <= 3 * narrower:  # the power is 1
        return span / (h_large + h_small * ratio)
    power = math.log(2 * wider / narrower) / _LOG_3
    raised = math.exp(power * math.log(ratio)) if ratio > 0 else 0.0
    return math.exp(math.log(span / (h_large + h_small * raised)) / power)


def _three_point(curves: Curves, knot: int) -> float:
    """An end's slope by the parabola through three points, held inside the box."""
    piece = curves.right_piece(knot)
    other = min(piece + 1, curves.last - 1)
    if knot == curves.last:
        other = max(piece - 1, curves.first)
    h0, h1, m0 = curves.width(piece), curves.width(other), curves.m[piece]
    low, high = regions.box(m0, m0)
    return min(max(m0 + (m0 - curves.m[other]) * (h0 / (h0 + h1)), low), high)


def local_slope(curves: Curves, knot: int, limiter: int) -> float:
    """A slope in the box, from the pieces beside `knot` alone."""
    left, right = knot - 1, knot
    if not curves.first < knot < curves.last:
        if not curves.periodic:
            return _three_point(curves, knot)
        left, right = curves.last - 1, curves.first
    m_left, m_right = curves.m[left], curves.m[right]
    if not (min(m_left, m_right) > 0 or max(m_left, m_right) < 0):
        return 0.0
    small = left if abs(m_left) < abs(m_right) else right
    large = left + right - small
    ratio = curves.m[small] / curves.m[large]
    h_small = curves.x[small + 1] - curves.x[small]
    h_large = curves.x[large + 1] - curves.x[large]
    if limiter == _BRODLIE:
        return curves.m[small] * _brodlie(ratio, h_small, h_large)
    if limiter == _FRITSCH_BUTLAND:
        return curves.m[small] * _fritsch_butland(ratio)
    return curves.m[small] * _arandiga_yanez(ratio, h_small, h_large)


def replace_failing(curves: Curves, count: int) -> None:
    for index in range(count):
        knot = curves.failing[index]
        curves.repaired[knot] = True
        if curves.limiter == _HYMAN:
            curves.d[knot] = regions.nearest_in_box(curves, knot)
        else:
            curves.d[knot] = local_slope(curves, knot, curves.limiter)


def replace_pinned(curves: Curves) -> None:
    """Hyman's rule would keep a slope that passes, so it gives way to the default."""
    for knot in range(curves.first, curves.last + 1):
        if curves.repaired[knot]:
            curves.d[knot] = local_slope(curves, knot, curves.limiter)
