"""The adaptive spline, which is ours and not the paper's.

Each knot gets a weight, from 0 where the data is resolved to 1 where it is not. Its
equation is blended by that weight with "the slope is PCHIP's", the system is solved
once, and the slopes are clipped to the exact region. Every step is continuous in y.
"""

from __future__ import annotations

import math

import numpy as np

from . import limiters, regions, rounding
from .curves import Curves
from .ends import Ends
from .scheme import Limiter
from .tridiagonal import Tridiagonal

_BRODLIE = Limiter.BRODLIE
#: Second differences that change the secant by less than this share count as straight.
#: On straight data they are rounding noise, which must not set the weights.
_STRAIGHT = 1e-6


class Adaptive:
    """The weights of a group of curves, and the steps that use them."""

    def __init__(self, curves: Curves) -> None:
        self.weights = np.empty(curves.size)

    def weigh(self, curves: Curves, ends: Ends) -> None:
        """Set the weights, and put PCHIP's slopes in `d` where they are needed."""
        first, last = curves.first, curves.last
        if last - first < 4:
            for knot in range(first, last + 1):
                self.weights[knot] = 1.0
        else:
            self._weigh_inner(curves)
            self._weigh_outer(curves)
        for side in range(0 if curves.periodic else 2):
            if not ends.is_not_a_knot(curves, side):
                self.weights[last if side else first] = 0.0
        for knot in range(first, last + 1):
            if curves.repaired[knot]:
                self.weights[knot] = 1.0
            curves.repaired[knot] = self.weights[knot] > 0
            curves.d[knot] = limiters.local_slope(curves, knot, _BRODLIE)

    def _weigh_inner(self, curves: Curves) -> None:
        before, own = curves.bend(curves.first + 1), curves.bend(curves.first + 2)
        for knot in range(curves.first + 2, curves.last - 1):
            after = (curves.m[knot + 1] - curves.m[knot]) / (
                curves.x[knot + 2] - curves.x[knot]
            )
            left = curves.x[knot + 1] - curves.x[knot - 2]
            right = curves.x[knot + 2] - curves.x[knot - 1]
            secants = abs(curves.m[knot - 1]) + abs(curves.m[knot])
            self.weights[knot] = _weight(before, own, after, left, right, secants)
            before, own = own, after

    def _weigh_outer(self, curves: Curves) -> None:
        """Weigh the two knots at each end, which lack neighbours on one side."""
        for side in range(2):
            end, inward = curves.last if side else curves.first, -1 if side else 1
            if curves.periodic:
                self.weights[end] = _weight_on_cycle(curves, end)
                self.weights[end + inward] = _weight_on_cycle(curves, end + inward)
            else:
                third = self.weights[end + 2 * inward]
                self.weights[end + inward] = third
                self.weights[end] = max(third, _weight_at_end(curves, end, inward))

    def blend(self, curves: Curves, system: Tridiagonal) -> None:
        """Blend each row with ``d = PCHIP's slope``, except at a periodic seam."""
        seam = 1 if curves.periodic else 0
        for knot in range(curves.first + seam, curves.last + 1 - seam):
            weight = self.weights[knot]
            system.lower[knot] *= 1 - weight
            system.upper[knot] *= 1 - weight
            system.rhs[knot] = (1 - weight) * system.rhs[knot] + weight * curves.d[knot]

    def clip(self, curves: Curves) -> None:
        """Clip all slopes at once, so that every piece is in the exact region."""
        count = regions.find_outside_box(curves)
        clipped = self.weights  # the weights are no longer needed, so reuse their array
        for index in range(count):
            knot = curves.failing[index]
            slope = curves.d[knot]
            slope = _held(curves, curves.left_piece(knot), curves.before(knot), slope)
            slope = _held(curves, curves.right_piece(knot), curves.after(knot), slope)
            clipped[knot] = slope
        for index in range(count):
            knot = curves.failing[index]
            change = abs(curves.d[knot] - clipped[knot])
            if change > 0 and not curves.repaired[knot]:
                curves.repaired[knot] = not rounding.excuses(curves, knot, change)
            curves.d[knot] = clipped[knot]
        curves.pending_counts[curves.curve] = 0


def _ramp(part: float, whole: float) -> float:
    """0 if `part` is up to 0.2 of `whole`, 1 from 0.7 on, and straight between."""
    return min(max(2 * part / whole - 0.4, 0.0), 1.0) if whole > 0 else 0.0


def _weight(
    before: float, own: float, after: float, left: float, right: float, secants: float
) -> float:
    """How badly a knot's second difference is predicted by its two neighbours'.

    `left` and `right` are the widths of the three pieces around each of its own two.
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


def _weight_at_end(curves: Curves, end: int, inward: int) -> float:
    """How much of an end's slope is the cubic's correction to the parabola's."""
    piece = curves.right_piece(end)
    h0, h1 = curves.width(piece), curves.width(piece + inward)
    h2 = curves.width(piece + 2 * inward)
    bend, next_bend = curves.bend(end + inward), curves.bend(end + 2 * inward)
    parabola = abs(bend) * h0
    cubic = abs(next_bend - bend) * h0 * ((h0 + h1) / (h0 + h1 + h2))
    return _ramp(cubic, abs(curves.m[piece]) + parabola + cubic)


def _held(curves: Curves, piece: int, other: int, slope: float) -> float:
    """`slope` clipped to what `piece` allows, whatever becomes of its `other` end.

    That end's slope finishes between its present value and the nearest in its box.
    The limit is concave in it, so it is enough to respect those two.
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
