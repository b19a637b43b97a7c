"""The weights and the clipping of the adaptive spline, which is not in the paper.

Each knot gets a weight, from 0 where the data is resolved to 1 where it is not. Its
equation is blended by that weight with "the slope is PCHIP's", the system is solved
once, and the slopes are clipped to the exact region. Every step is continuous in y.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from ..._types import Bools, Floats, Indices
from . import regions, rounding
from .curves import Curves
from .ends import Ends

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython

#: Second differences that change the secant by less than this fraction count as zero.
#: On straight data they are rounding error, which must not determine the weights.
_STRAIGHT = 1e-6


def weigh(curves: Curves, ends: Ends) -> Floats:
    """Return each knot's weight, and mark knots of positive weight as repaired."""
    weights, bends, step = np.empty(curves.size), np.empty(curves.size), curves.step
    with cython.nogil:
        _weigh_inner(curves, bends, weights)
        if curves.ends_are_rows and curves.size >= 5 * step:
            _weigh_end_row(curves, 0, step, bends, weights)
            _weigh_end_row(curves, curves.size - step, -step, bends, weights)
        else:
            for curve in range(len(curves.knot_ranges)):
                first, last = curves.knot_ranges[curve, 0], curves.knot_ranges[curve, 1]
                _weigh_ends(curves, first, last, bends, weights)
        if not (curves.periodic or ends.are_all_not_a_knot):
            for curve in range(len(curves.knot_ranges)):
                for side in range(2):
                    if not ends.is_not_a_knot(curves, curves.knot_ranges[curve, side]):
                        weights[curves.knot_ranges[curve, side]] = 0.0
        for knot in range(curves.size if curves.has_known else 0):
            if curves.is_known(knot):  # a known slope is never blended
                weights[knot] = 0.0
        _mark_weighted(weights, curves.repaired)
        for index in range(len(curves.pinned)):
            weights[curves.pinned[index]] = 1.0
    return weights


def _weigh_inner(curves: Curves, bends: Floats, weights: Floats) -> None:
    """Weigh all but two knots at each end, and fill in `bends`.

    `bends` holds the second divided differences.
    """
    step = curves.step
    for knot in range(step, curves.size - step):
        span = curves.x[knot + step] - curves.x[knot - step]
        bends[knot] = (curves.m[knot] - curves.m[knot - step]) / span
    for knot in range(2 * step, curves.size - 2 * step):
        weights[knot] = _weight(
            bends[knot - step],
            bends[knot],
            bends[knot + step],
            curves.x[knot + step] - curves.x[knot - 2 * step],
            curves.x[knot + 2 * step] - curves.x[knot - step],
            abs(curves.m[knot - step]) + abs(curves.m[knot]),
        )


def _weigh_ends(
    curves: Curves, first: int, last: int, bends: Floats, weights: Floats
) -> None:
    """Weigh the two outer knots at each end of one curve, or all of a short curve."""
    step = curves.step
    if last - first < 4 * step:
        for index in range((last - first) // step + 1):
            weights[first + index * step] = 1.0
    elif curves.periodic:
        for index in range(2):
            weights[first + index * step] = _weight_on_cycle(
                curves, first + index * step
            )
            weights[last - index * step] = _weight_on_cycle(curves, last - index * step)
    else:
        _weigh_outer(curves, first, step, bends, weights)
        _weigh_outer(curves, last, -step, bends, weights)


def _weigh_end_row(
    curves: Curves, start: int, inward: int, bends: Floats, weights: Floats
) -> None:
    for end in range(start, start + curves.step):
        _weigh_outer(curves, end, inward, bends, weights)


def _weigh_outer(
    curves: Curves, end: int, inward: int, bends: Floats, weights: Floats
) -> None:
    """Weigh the two knots at one end, which lack neighbours on one side."""
    third, own = weights[end + 2 * inward], _weight_at_end(curves, end, inward, bends)
    weights[end + inward], weights[end] = third, max(third, own)


def _mark_weighted(weights: Floats, repaired: Bools) -> None:
    for knot in range(len(weights)):
        repaired[knot] |= weights[knot] > 0


def clip(curves: Curves, knots: Indices) -> None:
    """Clip these slopes all at once, so that every piece is in the exact region."""
    if not len(knots):
        return
    clipped = np.empty(len(knots))
    with cython.nogil:
        for index in range(len(knots)):
            knot = knots[index]
            slope = curves.d[knot]
            slope = _held(curves, curves.left_piece(knot), curves.before(knot), slope)
            slope = _held(curves, curves.right_piece(knot), curves.after(knot), slope)
            clipped[index] = slope
        for index in range(len(knots)):
            knot = knots[index]
            change = abs(curves.d[knot] - clipped[index])
            if change > 0 and not curves.repaired[knot]:
                curves.repaired[knot] = not rounding.within_rounding(
                    curves, knot, change
                )
            curves.d[knot] = clipped[index]


def _ramp(part: float, whole: float) -> float:
    """Return 0 if ``part / whole`` is at most 0.2, 1 from 0.7, and linear between."""
    line = 2 * part / whole - 0.4
    positive = (line + abs(line)) / 2  # max(line, 0), for which C would branch
    return min(positive, 1.0) if whole > 0 else 0.0


def _weight(
    before: float, own: float, after: float, left: float, right: float, secants: float
) -> float:
    """Return a weight for how badly a knot's neighbours predict its curvature.

    `before`, `own` and `after` are the second divided differences at the three knots.
    `left` is the total width of the three pieces centred on the knot's left piece, and
    `right` is the same for its right piece. `secants` is the sum of the sizes of the
    knot's two secants, beside which a slight curvature counts as none.
    """
    a, b, c = before * right, own * (left + right), after * left
    return _ramp(abs(a - b + c), max(abs(a) + abs(b) + abs(c), _STRAIGHT * secants))


def _weight_on_cycle(curves: Curves, knot: int) -> float:
    before, after = curves.before(knot), curves.after(knot)
    left, right = curves.left_piece(knot), curves.right_piece(knot)
    span = curves.width(left) + curves.width(right)
    return _weight(
        curves.bend(before),
        curves.bend(knot),
        curves.bend(after),
        span + curves.width(curves.left_piece(before)),
        span + curves.width(curves.right_piece(after)),
        abs(curves.m[left]) + abs(curves.m[right]),
    )


def _weight_at_end(curves: Curves, end: int, inward: int, bends: Floats) -> float:
    """Return a weight for how much an end's slope depends on the cubic term.

    That term is what the cubic through four points adds to the parabola through three.
    """
    second, third, piece = end + inward, end + 2 * inward, end + min(inward, 0)
    h0, h1 = (
        abs(curves.x[second] - curves.x[end]),
        abs(curves.x[third] - curves.x[second]),
    )
    h2 = abs(curves.x[third + inward] - curves.x[third])
    bend, next_bend = bends[second], bends[third]
    parabola = abs(bend) * h0
    cubic = abs(next_bend - bend) * h0 * ((h0 + h1) / (h0 + h1 + h2))
    return _ramp(cubic, abs(curves.m[piece]) + parabola + cubic)


def _held(curves: Curves, piece: int, other: int, slope: float) -> float:
    """Clip `slope` so that `piece` is monotonic, however its `other` end is clipped.

    The other end's final slope lies between its present value and the nearest value in
    its box. The limit is a concave function of that slope, so it is enough to respect
    the limits for those two values.
    """
    if curves.free_extrema and curves.slack[piece] > 0:
        return regions.held_by_piece(curves, piece, slope)
    secant = curves.m[piece]
    size = slope if secant > 0 else -slope
    if size <= 0 or secant == 0:
        return 0.0
    if size > 3 * abs(secant):
        boxed = abs(regions.nearest_in_box(curves, other))
        present = abs(curves.d[other]) if boxed > 0 else 0.0
        size = min(
            size,
            regions.exact_limit(boxed, abs(secant)),
            regions.exact_limit(present, abs(secant)),
        )
    return math.copysign(size, secant)
