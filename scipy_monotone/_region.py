"""Which slopes fail: the box, and Fritsch and Carlson's exact region."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from ._arrays import Bools, Floats, Indices, blocks
from ._curves import Curves

#: A slope that misses by less than this share of the secants beside it has missed by
#: rounding alone. Replacement is a jump, so without an allowance the last bit would
#: choose the curve wherever a slope lies on the edge, as that of x**2 does at 0.
_ROUNDING = 1e-13


def box_of(m_left: Floats, m_right: Floats) -> tuple[Floats, Floats]:
    """The least and greatest slopes that the secants beside a knot allow.

    That is 0 to three times the smaller secant, and only 0 unless their signs agree.
    The paper leaves out the sign, and does not test the ends.
    """
    # NumPy's minimum and maximum are twice as fast with an array as with a scalar.
    zero = np.zeros(np.shape(m_left))
    low = np.minimum(np.maximum(m_left, m_right), zero)
    high = np.maximum(np.minimum(m_left, m_right), zero)
    low *= 3.0
    high *= 3.0
    return low, high


class Box:
    """The interval of slopes that passes at each knot.

    `slack`, if given, widens what the piece on the left and on the right allows.
    """

    def __init__(self, curves: Curves, slack: tuple[Floats, Floats] | None) -> None:
        self.curves = curves
        self._slack = slack

    def edges(self, knots: Indices | slice) -> tuple[Floats, Floats]:
        m_left, m_right = self.curves.m_left[knots], self.curves.m_right[knots]
        if self._slack is None:
            return box_of(m_left, m_right)
        slack = np.array([side[knots] for side in self._slack])
        secants = np.array([m_left, m_right])
        low, high = box_of(secants, secants)
        return (low - slack).max(axis=0), (high + slack).min(axis=0)

    def nearest(self, d: Floats, knots: Indices | slice) -> Floats:
        """The slopes at `knots`, moved into the box."""
        low, high = self.edges(knots)
        return np.minimum(np.maximum(d[knots], low, out=low), high, out=low)


def outside_box(box: Box, d: Floats, suspects: Indices | None) -> Indices:
    """Those of `suspects` (None for all knots) whose slopes lie outside the box.

    A slope that is outside by rounding alone is moved to the edge, and passes.
    """
    curves = box.curves
    found = []
    for part in blocks(curves.size if suspects is None else suspects.size):
        knots = part if suspects is None else suspects[part]
        nearest = box.nearest(d, knots)
        miss = np.abs(d[knots] - nearest)
        scale = np.abs(curves.m_left[knots])
        scale += np.abs(curves.m_right[knots])
        scale *= _ROUNDING
        out = (miss > scale).nonzero()[0]
        if out.size < np.count_nonzero(miss > 0):
            d[knots] = np.where(miss > scale, d[knots], nearest)
        found.append(out + part.start if suspects is None else suspects[part][out])
    return found[0] if len(found) == 1 else np.concatenate(found)


def outside_exact(box: Box, d: Floats, suspects: Indices | None) -> Indices:
    """Those of `suspects` that are outside the box and end a non-monotone piece."""
    curves = box.curves
    knots = outside_box(box, d, suspects)
    before, after = curves.neighbours(knots)
    passes = _monotone(d[before], d[knots], curves.m_left[knots])
    passes &= _monotone(d[knots], d[after], curves.m_right[knots])
    return knots[~passes]


def _monotone(d0: Floats, d1: Floats, m: Floats) -> Bools:
    """Fritsch and Carlson's test of a piece with end slopes `d0` and `d1`."""
    alpha, beta = d0 / m, d1 / m
    inside = alpha + beta - np.sqrt(alpha * beta) <= 3 + _ROUNDING
    return (inside & (alpha >= 0) & (beta >= 0)) | ((d0 == 0) & (d1 == 0))


Region: TypeAlias = Callable[[Box, Floats, Indices | None], Indices]
