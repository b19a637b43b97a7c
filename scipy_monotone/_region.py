"""Which slopes fail: the box, and Fritsch and Carlson's exact region."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from ._arrays import THREE, ZERO, Bools, Floats, Indices, blocks
from ._curves import Curves

#: A slope that misses by less than this share of the secants beside it has missed by
#: rounding alone. Replacement is a jump, so without an allowance the last bit would
#: choose the curve wherever a slope lies on the edge, as that of x**2 does at 0.
_ROUNDING = 1e-13


class Box(NamedTuple):
    """The slopes that pass at each knot: from 0 to three times either secant.

    So only 0 passes unless the secants agree in sign. The paper leaves out the sign,
    and does not test the ends. `slack`, if given, widens what the piece on the left
    and on the right of each knot allows.
    """

    curves: Curves
    slack: tuple[Floats, Floats] | None

    def nearest(self, d: Floats, knots: Indices) -> Floats:
        """The slopes at `knots`, moved into the box."""
        slopes = d[knots]
        for side, secants in enumerate((self.curves.m_left, self.curves.m_right)):
            edge = THREE * secants[knots]
            slack = ZERO if self.slack is None else self.slack[side][knots]
            np.maximum(slopes, np.minimum(edge, ZERO) - slack, out=slopes)
            np.minimum(slopes, np.maximum(edge, ZERO) + slack, out=slopes)
        return slopes


def outside_box(box: Box, d: Floats, suspects: Indices | None) -> Indices:
    """Those of `suspects` (None for all knots) whose slopes lie outside the box."""
    curves = box.curves
    found = []
    for part in blocks(curves.size if suspects is None else suspects.size):
        knots = part if suspects is None else suspects[part]
        slopes = d[knots]
        left, right = slopes / curves.m_left[knots], slopes / curves.m_right[knots]
        margin = np.minimum(left, right)  # NaN, which passes, for 0 on a flat piece
        np.maximum(left, right, out=left)
        np.minimum(margin, np.subtract(THREE, left, left), out=margin)
        out = (margin < ZERO).nonzero()[0]
        if out.size:
            margin = margin[out]
            if suspects is not None:
                out = suspects[part][out]
            elif part.start:
                out += part.start
            if box.slack or margin.item(margin.argmax()) > -2 * _ROUNDING:
                out = _clearly_outside(box, d, out)
        found.append(out)
    return found[0] if len(found) == 1 else np.concatenate(found)


def _clearly_outside(box: Box, d: Floats, knots: Indices) -> Indices:
    """Those of `knots` that miss by more than rounding. The rest move to the edge."""
    nearest = box.nearest(d, knots)
    smaller = np.minimum(abs(box.curves.m_left[knots]), abs(box.curves.m_right[knots]))
    slight = abs(d[knots] - nearest) <= _ROUNDING * smaller
    d[knots[slight]] = nearest[slight]
    return knots[~slight]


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
