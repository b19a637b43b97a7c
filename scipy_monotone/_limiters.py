"""What replaces a failing slope.

The paper's formulas are means of the secants' sizes ``a`` and ``b``. Each is written
here as a multiple of the smaller secant, from ``a`` and ``b`` divided by the larger,
so that nothing overflows or underflows.
"""

from collections.abc import Callable
from functools import partial
from math import log
from typing import TypeAlias

import numpy as np

from ._arrays import Bools, Each, Floats, Indices, blocks, where
from ._curves import Curves
from ._region import Box

Mean: TypeAlias = Callable[[Floats, Floats, Floats, Floats], Floats]
#: Rewrites the slopes `d` at `knots`, given a mask that marks at least those knots.
Limiter: TypeAlias = Callable[[Box, Floats, Indices, Bools], None]


def _fritsch_butland(h_left: Floats, h_right: Floats, a: Floats, b: Floats) -> Floats:
    return 3 / (1 + 2 * np.minimum(a, b))


def _brodlie(h_left: Floats, h_right: Floats, a: Floats, b: Floats) -> Floats:
    w_left, w_right = h_left + 2 * h_right, 2 * h_left + h_right
    return (w_left + w_right) / (w_left * b + w_right * a)


def _arandiga_yanez(h_left: Floats, h_right: Floats, a: Floats, b: Floats) -> Floats:
    unevenness = np.abs(np.log(h_left / h_right))
    p = np.maximum((unevenness + log(2)) / log(3), 1.0)
    return ((h_left + h_right) / (h_left * a**p + h_right * b**p)) ** (1 / p)


def _three_point(curves: Curves, knot: Each, inward: Each) -> Each:
    """An end's slope by the parabola through three points, held inside the box."""
    h0, h1, m0, m1 = curves.end_pieces(knot, inward)
    ratio = (m0 + (m0 - m1) * (h0 / (h0 + h1))) / m0
    return where(ratio > 0, where(ratio < 3, ratio, 3.0) * m0, 0.0)


def _by_mean(mean: Mean, box: Box, d: Floats, knots: Indices, marked: Bools) -> None:
    curves = box.curves
    for part in blocks(knots.size):
        at = knots[part]
        m_left, m_right = curves.m_left[at], curves.m_right[at]
        a, b = np.abs(m_left), np.abs(m_right)
        smaller, larger = np.minimum(a, b), np.maximum(a, b)
        a /= larger
        b /= larger
        slope = mean(curves.h_left[at], curves.h_right[at], a, b)
        slope *= np.copysign(smaller, m_left)
        agree = m_left * np.sign(m_right) > 0
        d[at] = np.where(agree, slope, 0.0)
    if not curves.periodic:
        for knot, inward in curves.ends:
            d[knot] = where(marked[knot], _three_point(curves, knot, inward), d[knot])


def hyman(box: Box, d: Floats, knots: Indices, marked: Bools) -> None:
    """Move to the nearest edge of the box, which is continuous in the data."""
    for part in blocks(knots.size):
        d[knots[part]] = box.nearest(d, knots[part])


fritsch_butland: Limiter = partial(_by_mean, _fritsch_butland)
brodlie: Limiter = partial(_by_mean, _brodlie)
arandiga_yanez: Limiter = partial(_by_mean, _arandiga_yanez)
