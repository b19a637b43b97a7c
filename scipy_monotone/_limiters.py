"""What replaces a failing slope.

The paper's formulas are means of the secants' sizes ``a`` and ``b``, each with the
factor ``a b``. They are written here without it, and for sizes scaled to sum to 1, so
that nothing overflows or underflows.
"""

from collections.abc import Callable
from functools import partial
from typing import TypeAlias

import numpy as np

from ._arrays import ONE, ZERO, Bools, Each, Floats, Indices, blocks, some, where
from ._curves import Tip
from ._region import Box

Mean: TypeAlias = Callable[[Floats, Floats, Floats, Floats], Floats]
#: Rewrites the slopes `d` at `knots`, given a mask that marks at least those knots.
Limiter: TypeAlias = Callable[[Box, Floats, Indices, Bools], None]

_LOG_2, _LOG_3 = np.array(np.log(2)), np.array(np.log(3))


def _fritsch_butland(h_left: Floats, h_right: Floats, a: Floats, b: Floats) -> Floats:
    return 3 / (np.maximum(a, b) + 2 * np.minimum(a, b))


def _brodlie(h_left: Floats, h_right: Floats, a: Floats, b: Floats) -> Floats:
    w_left, w_right = h_left + 2 * h_right, 2 * h_left + h_right
    return (w_left + w_right) / (w_left * b + w_right * a)


def _arandiga_yanez(h_left: Floats, h_right: Floats, a: Floats, b: Floats) -> Floats:
    p = np.maximum((np.abs(np.log(h_left / h_right)) + _LOG_2) / _LOG_3, ONE)
    return ((h_left + h_right) / (h_left * a**p + h_right * b**p)) ** (ONE / p)


def _three_point(tip: Tip) -> Each:
    """An end's slope by the parabola through three points, held inside the box."""
    _, _, h0, h1, m0, m1 = tip
    slope = m0 + (m0 - m1) * (h0 / (h0 + h1))
    slope *= (slope > 0) == (m0 > 0)
    return where(abs(slope) < 3 * abs(m0), slope, 3 * m0)


def _by_mean(mean: Mean, box: Box, d: Floats, knots: Indices, marked: Bools) -> None:
    curves = box.curves
    for part in blocks(knots.size):
        at = knots[part]
        a, b = curves.m_left[at], curves.m_right[at]
        total = a + b
        a /= total
        b /= total
        product = a * b
        agree = (product > ZERO).nonzero()[0]
        if agree.size < at.size:
            d[at] = 0.0
            at, a, b = at[agree], a[agree], b[agree]
            total, product = total[agree], product[agree]
        total *= product
        d[at] = total * mean(curves.h_left[at], curves.h_right[at], a, b)
    for tip in () if curves.periodic else curves.tips:
        if some(wanted := marked[tip.knot]):
            d[tip.knot] = where(wanted, _three_point(tip), d[tip.knot])


def hyman(box: Box, d: Floats, knots: Indices, marked: Bools) -> None:
    """Move to the nearest edge of the box, which is continuous in the data."""
    for part in blocks(knots.size):
        d[knots[part]] = box.nearest(d, knots[part])


fritsch_butland: Limiter = partial(_by_mean, _fritsch_butland)
brodlie: Limiter = partial(_by_mean, _brodlie)
arandiga_yanez: Limiter = partial(_by_mean, _arandiga_yanez)
