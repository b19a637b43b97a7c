"""What replaces a failing slope.

The paper's formulas are means of the sizes of the two secants beside a knot. Each is
written here as a multiple of the smaller one, in terms of `ratio`, the smaller over the
larger, so that nothing overflows or underflows. `h_small` and `h_large` are the widths
of the pieces that have the smaller and the larger secant.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from ..._types import Indices
from .. import constants
from . import regions
from .curves import Curves
from .scheme import Limiter

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython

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


def _inner_slope(
    limiter: int, h_left: float, h_right: float, m_left: float, m_right: float
) -> float:
    """The limiter's mean of two secants, or 0 unless they agree in sign."""
    left_is_small = abs(m_left) < abs(m_right)
    small = m_left if left_is_small else m_right
    large = m_right if left_is_small else m_left
    h_small = h_left if left_is_small else h_right
    h_large = h_right if left_is_small else h_left
    if not (min(m_left, m_right) > 0) | (max(m_left, m_right) < 0):
        return 0.0
    if limiter == _BRODLIE:
        return small * _brodlie(small / large, h_small, h_large)
    if limiter == _FRITSCH_BUTLAND:
        return small * _fritsch_butland(small / large)
    return small * _arandiga_yanez(small / large, h_small, h_large)


def _three_point(curves: Curves, end: int) -> float:
    """An end's slope by the parabola through three points, held inside the box."""
    piece, inner = curves.right_piece(end), curves.after(end)
    other = curves.right_piece(inner) if inner > end else curves.left_piece(inner)
    h0, h1, m0 = curves.width(piece), curves.width(other), curves.m[piece]
    low, high = regions.box(m0, m0)
    return min(max(m0 + (m0 - curves.m[other]) * (h0 / (h0 + h1)), low), high)


def _local_slope(curves: Curves, knot: int, limiter: int) -> float:
    """A slope in the box, from the pieces beside `knot` alone."""
    left, right = knot - 1, knot
    if curves.place[knot] != constants.INNER:
        if not curves.periodic:
            return _three_point(curves, knot)
        left, right = curves.left_piece(knot), curves.right_piece(knot)
    return _inner_slope(
        limiter,
        curves.x[left + 1] - curves.x[left],
        curves.x[right + 1] - curves.x[right],
        curves.m[left],
        curves.m[right],
    )


def replace(curves: Curves, failing: Indices) -> None:
    with cython.nogil:
        for index in range(len(failing)):
            knot = failing[index]
            curves.repaired[knot] = True
            if curves.limiter == _HYMAN:
                curves.d[knot] = regions.nearest_in_box(curves, knot)
            else:
                curves.d[knot] = _local_slope(curves, knot, curves.limiter)


def replace_pinned(curves: Curves) -> None:
    """Hyman's rule would keep a slope that passes, so it gives way to the default."""
    if not len(curves.pinned):
        return
    with cython.nogil:
        for index in range(len(curves.pinned)):
            knot = curves.pinned[index]
            curves.d[knot] = _local_slope(curves, knot, curves.limiter)


def take_pchip_slopes(curves: Curves) -> None:
    """Give every knot Brodlie's slope, and the ends the three-point estimate."""
    with cython.nogil:
        for curve in range(len(curves.whole)):
            first, last = curves.whole[curve, 0], curves.whole[curve, 1]
            for knot in range(first + 1, last):
                curves.d[knot] = _inner_slope(
                    _BRODLIE,
                    curves.x[knot] - curves.x[knot - 1],
                    curves.x[knot + 1] - curves.x[knot],
                    curves.m[knot - 1],
                    curves.m[knot],
                )
            curves.d[first] = _local_slope(curves, first, _BRODLIE)
            curves.d[last] = _local_slope(curves, last, _BRODLIE)
