"""Smooth extrema, and how far the box is widened beside them.

The idea of telling a peak from a spike by its second differences is that of
Dougherty, Edelman and Hyman (1989) and of Huynh (1993).
"""

import numpy as np

from ._arrays import Bools, Floats, Indices
from ._curves import Curves

#: Three neighbouring second differences agree if within this factor of each other.
_AGREEMENT = 3.0
#: A parabola's slope strays from the box by up to its second difference times the
#: piece's width. This many times that is allowed.
_ALLOWANCE = 2.0


def peak_slack(curves: Curves, pinned: Bools) -> tuple[Floats, Floats]:
    """How far each knot's slope may leave the box of its left and its right piece.

    The slack is zero except on the two pieces that meet at a smooth extremum.
    """
    m_left, m_right = curves.m_left, curves.m_right
    bend = (m_right - m_left) / (curves.h_left + curves.h_right)
    turns = np.sign(m_left) * np.sign(m_right) <= 0
    size = np.abs(bend)
    if not curves.periodic:
        # An extremum in an end piece need not show as a turn. Look for it as the
        # vertex of the parabola there, up to half a piece beyond the end.
        for knot, inward, h0, _, m0, _ in curves.tips:
            beyond = m0 - 2 * inward * h0 * bend[knot + inward]
            turns[knot] = np.sign(m0) * np.sign(beyond) <= 0
            size[knot] = size[knot + inward]
    turns &= ~(_on_monotone_curve(curves) | pinned)

    peaks = turns.nonzero()[0]
    peaks = peaks[_resolved(curves, bend, peaks)]
    allowed = np.zeros(curves.size)
    allowed[peaks] = _ALLOWANCE * size[peaks]
    before, after = curves.neighbours(np.arange(curves.size))
    return (
        np.maximum(allowed, allowed[before]) * curves.h_left,
        np.maximum(allowed, allowed[after]) * curves.h_right,
    )


def _on_monotone_curve(curves: Curves) -> Bools:
    first = np.atleast_1d(curves.first)
    rises = np.logical_or.reduceat(curves.m_right > 0, first)
    falls = np.logical_or.reduceat(curves.m_right < 0, first)
    return (~(rises & falls)).repeat(curves.last - first + 1)


def _resolved(curves: Curves, bend: Floats, knots: Indices) -> Bools:
    """Whether the three second differences nearest each knot agree."""
    if not curves.periodic:
        # With under five knots the three take in an end, whose zero never agrees.
        first, last = curves.limits(knots)
        knots = np.maximum(np.minimum(np.maximum(knots, first + 2), last - 2), first)
    before, after = curves.neighbours(knots)
    three = bend[[before, knots, after]] * np.sign(bend[knots])
    least = three.min(axis=0)
    return (least > 0) & (three.max(axis=0) <= (_AGREEMENT + 1e-9) * least)
