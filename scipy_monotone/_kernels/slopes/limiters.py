"""The limiters, which give the replacement for a slope that fails the test.

The paper's formulas are means of the sizes of the two secants beside a knot. Each is
written here as a multiple of the smaller one, in terms of `ratio`, the smaller over the
larger, so that nothing overflows or underflows. `h_small` and `h_large` are the widths
of the pieces that have the smaller and the larger secant.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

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
_ARANDIGA_YANEZ, _HYMAN = Limiter.ARANDIGA_YANEZ, Limiter.HYMAN
_LOG_3 = math.log(3)


def _fritsch_butland(ratio: float) -> float:
    return 3 / (1 + 2 * ratio)


def _brodlie(ratio: float, h_small: float, h_large: float) -> float:
    w_small, w_large = h_small + 2 * h_large, 2 * h_small + h_large
    return (w_small + w_large) / (w_small + w_large * ratio)


def _arandiga_yanez(ratio: float, h_small: float, h_large: float) -> float:
    """Return Aràndiga and Yáñez's mean for the power 1, used on nearly even knots.

    For a higher power it is ``_arandiga_yanez(ratio**power, ...) ** (1 / power)``.
    """
    return (h_small + h_large) / (h_large + h_small * ratio)


def _three_point(curves: Curves, end: int) -> float:
    """Return an end's slope from the parabola through three points, in the box."""
    step = curves.step
    inward = step if curves.place[end] == constants.FIRST else -step
    piece = min(end, end + inward)
    other = piece + inward if curves.place[end + inward] == constants.INNER else piece
    h0, m0 = curves.x[piece + step] - curves.x[piece], curves.m[piece]
    h1 = curves.x[other + step] - curves.x[other]
    low, high = regions.box(m0, m0)
    return min(max(m0 + (m0 - curves.m[other]) * (h0 / (h0 + h1)), low), high)


def _by_size(
    m_left: float, m_right: float, h_left: float, h_right: float
) -> tuple[float, float, float, float]:
    """Return the smaller secant, `ratio`, `h_small` and `h_large`.

    The smaller secant and `ratio` are 0 unless the secants have the same sign.
    """
    agree = (min(m_left, m_right) > 0) | (max(m_left, m_right) < 0)
    left_is_small = abs(m_left) < abs(m_right)
    small = m_left if left_is_small else m_right
    ratio = small / (m_right if left_is_small else m_left)
    return (
        small if agree else 0.0,
        ratio if agree else 0.0,
        h_left if left_is_small else h_right,
        h_right if left_is_small else h_left,
    )


def _sides_of(curves: Curves, knot: int) -> tuple[float, float, float, float]:
    """`_by_size` for the two pieces at a knot that is not an end."""
    left, right = knot - curves.step, knot
    if curves.place[knot] != constants.INNER:
        left, right = curves.left_piece(knot), curves.right_piece(knot)
    # Choosing the pieces by arithmetic spares a branch that is hard to predict.
    small = right + (left - right) * (abs(curves.m[left]) < abs(curves.m[right]))
    large = left + right - small
    return _by_size(
        curves.m[large],
        curves.m[small],
        curves.x[large + curves.step] - curves.x[large],
        curves.x[small + curves.step] - curves.x[small],
    )


def _local_slope(curves: Curves, knot: int, limiter: int) -> float:
    """Return Brodlie's slope if that is the `limiter`, else Fritsch and Butland's.

    An end knot gets the three-point estimate.
    """
    if curves.place[knot] != constants.INNER and not curves.periodic:
        return _three_point(curves, knot)
    small, ratio, h_small, h_large = _sides_of(curves, knot)
    if limiter == _BRODLIE:
        return small * _brodlie(ratio, h_small, h_large)
    return small * _fritsch_butland(ratio)


def replace(curves: Curves, failing: Indices) -> None:
    _replace_by(curves, failing, curves.limiter)


def replace_pinned(curves: Curves) -> None:
    """Replace the slopes at the pinned knots with the limiter's.

    Hyman's rule would keep a slope that passes the test, so the default limiter is used
    in its place.
    """
    limiter = _ARANDIGA_YANEZ if curves.limiter == _HYMAN else curves.limiter
    _replace_by(curves, curves.pinned, limiter)


def _replace_by(curves: Curves, knots: Indices, limiter: int) -> None:
    if not len(knots):
        return
    if limiter == _ARANDIGA_YANEZ:
        _replace_by_arandiga_yanez(curves, knots)
        return
    with cython.nogil:
        for index in range(len(knots)):
            knot = knots[index]
            curves.repaired[knot] = True
            if limiter == _HYMAN:
                curves.d[knot] = regions.nearest_in_box(curves, knot)
            else:
                curves.d[knot] = _local_slope(curves, knot, limiter)


def _replace_by_arandiga_yanez(curves: Curves, knots: Indices) -> None:
    """Give all `knots` the mean for the power 1, and then redo the `uneven` ones.

    Each logarithm and exponential has a loop of its own, because the processor can
    overlap those that do not wait on each other.
    """
    uneven, rows = np.empty(len(knots), np.intp), np.empty((4, len(knots)))
    smaller, mean, power, skew = rows[0], rows[1], rows[2], rows[3]
    count = 0
    with cython.nogil:
        for index in range(len(knots)):
            knot = knots[index]
            curves.repaired[knot] = True
            if curves.place[knot] != constants.INNER and not curves.periodic:
                curves.d[knot] = _three_point(curves, knot)
                continue
            small, ratio, h_small, h_large = _sides_of(curves, knot)
            curves.d[knot] = small * _arandiga_yanez(ratio, h_small, h_large)
            wider, narrower = max(h_small, h_large), min(h_small, h_large)
            uneven[count], smaller[count], mean[count] = knot, small, ratio
            skew[count] = h_small / h_large
            count += (2 * wider > 3 * narrower) & (abs(small) > 0)
        for at in range(count):
            power[at] = math.log(2 * max(skew[at], 1 / skew[at])) / _LOG_3
        for at in range(count):
            mean[at] = math.log(mean[at]) if mean[at] > 0 else -constants.INFINITY
        for at in range(count):
            mean[at] = _arandiga_yanez(math.exp(power[at] * mean[at]), skew[at], 1.0)
        for at in range(count):
            mean[at] = math.log(mean[at]) / power[at]
        for at in range(count):
            curves.d[uneven[at]] = smaller[at] * math.exp(mean[at])


def take_pchip_slopes(curves: Curves) -> None:
    """Give every knot Brodlie's slope, and the ends the three-point estimate."""
    with cython.nogil:
        _take_brodlie_slopes(curves)
        for curve in range(len(curves.knot_ranges)):
            first, last = curves.knot_ranges[curve, 0], curves.knot_ranges[curve, 1]
            curves.d[first] = _local_slope(curves, first, _BRODLIE)
            curves.d[last] = _local_slope(curves, last, _BRODLIE)


def _take_brodlie_slopes(curves: Curves) -> None:
    step = curves.step
    for knot in range(step, curves.size - step):
        small, ratio, h_small, h_large = _by_size(
            curves.m[knot - step],
            curves.m[knot],
            curves.x[knot] - curves.x[knot - step],
            curves.x[knot + step] - curves.x[knot],
        )
        curves.d[knot] = small * _brodlie(ratio, h_small, h_large)
