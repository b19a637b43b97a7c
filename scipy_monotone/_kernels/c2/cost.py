"""Each interval's weight, expected third derivative and limits on the second.

All of these change continuously with y. A *turn* is the change of secant at a knot, and
a *bend* is a second derivative times the width of its interval.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from .. import constants
from .derivatives import Derivatives

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython

#: This fraction of a secant counts as roughness, even where the data is straight.
_ROUGHNESS_OF_SECANT = 0.1
#: An interval's roughness counts as at least this fraction of its neighbour's. A floor
#: set by the whole curve would let its large values swamp its small ones.
_ROUGHNESS_OF_NEIGHBOUR = 1e-3
#: The least roughness and width, as fractions of a run's greatest roughness and mean
#: width. They only keep the weights from overflowing.
_LEAST_ROUGHNESS, _LEAST_WIDTH = 1e-100, 1e-60
#: A bend may be this many times the largest turn of its sign nearby.
_BEND_PER_TURN = 10.0


class Cost:
    """The terms of the sum that the derivatives at the `knots` should minimise.

    Attributes
    ----------
    width
        The width of each interval, over the mean width in its run.
    weight
        The weight of its squared third derivative. That falls with the square of the
        roughness nearby, so that a sharp bend stays where the data has it.
    jerk
        The third derivative that is expected there, times the squared width.
    least_bend, greatest_bend
        The limits on its bends, which are infinite unless convexity is preserved.
    turn
        The turn at each knot. An end knot copies its neighbour's.
    roughest
        The greatest roughness in each run, which is the unit of its cost.
    """

    def __init__(self, knots: Derivatives, preserves_convexity: bool) -> None:
        self._allocate(knots)
        self.preserves_convexity = preserves_convexity
        with cython.nogil:
            for run in range(len(self.curves.knot_ranges)):
                self.first = self.curves.knot_ranges[run, 0]
                self.last = self.curves.knot_ranges[run, 1]
                self.intervals = (self.last - self.first) // self.step
                self._find_turns()
                self.roughest[run] = self._measure()
                self._weigh(self.roughest[run])
                for index in range(self.intervals):
                    self._limit_bends(self.first + index * self.step)

    def _allocate(self, knots: Derivatives) -> None:
        self.knots, self.curves = knots, knots.curves
        self.x, self.m, self.step = knots.x, knots.m, knots.curves.step
        numbers = np.empty((6, self.curves.size))
        self.turn, self.width, self.weight = numbers[0], numbers[1], numbers[2]
        self.least_bend, self.greatest_bend = numbers[3], numbers[4]
        self.jerk, self.roughest = numbers[5], np.empty(len(self.curves.knot_ranges))

    def before(self, interval: int, first: int, last: int) -> int:
        """The previous interval in the run from `first` to `last`, or else this one."""
        if interval > first:
            return interval - self.step
        return last - self.step if self.curves.periodic else interval

    def after(self, interval: int, first: int, last: int) -> int:
        """The next interval in the run from `first` to `last`, or else this one."""
        if interval + self.step < last:
            return interval + self.step
        return first if self.curves.periodic else interval

    def _find_turns(self) -> None:
        first, last, step = self.first, self.last, self.step
        for index in range(self.intervals):
            knot = first + index * step
            self.turn[knot] = self.m[knot] - self.m[self.before(knot, first, last)]
        self.turn[last] = self.turn[first if self.curves.periodic else last - step]
        if not self.curves.periodic:
            self.turn[first] = self.turn[first + step]

    def _roughness(self, interval: int) -> float:
        turns = abs(self.turn[interval]) + abs(self.turn[interval + self.step])
        return turns + _ROUGHNESS_OF_SECANT * abs(self.m[interval])

    def _measure(self) -> float:
        """Fill in the widths, and return the greatest roughness."""
        per_width = self.intervals / (self.x[self.last] - self.x[self.first])
        roughest = constants.TINY
        for index in range(self.intervals):
            interval = self.first + index * self.step
            width = (self.x[interval + self.step] - self.x[interval]) * per_width
            self.width[interval] = max(width, _LEAST_WIDTH)
            roughest = max(roughest, self._roughness(interval))
        return roughest

    def _weigh(self, roughest: float) -> None:
        """Fill in the expected third derivatives and the weights.

        The roughness is kept in `weight` while its floor spreads in both directions.
        """
        for index in range(self.intervals):
            interval = self.first + index * self.step
            roughness = self._roughness(interval)
            jerk = self._jerk_of_nearest_points(interval)
            self.jerk[interval] = min(max(jerk, -1.5 * roughness), 1.5 * roughness)
            self.weight[interval] = max(roughness / roughest, _LEAST_ROUGHNESS)
        self._spread(self.first, self.step)
        self._spread(self.last - self.step, -self.step)
        for index in range(self.intervals):
            interval = self.first + index * self.step
            share = self.weight[interval]
            self.weight[interval] = 1 / (self.width[interval] * share * share)

    def _spread(self, start: int, stride: int) -> None:
        floor = 0.0
        for _ in range(2 if self.curves.periodic else 1):
            for index in range(self.intervals):
                interval = start + index * stride
                self.weight[interval] = max(self.weight[interval], floor)
                floor = _ROUGHNESS_OF_NEIGHBOUR * self.weight[interval]

    def _jerk_of_nearest_points(self, interval: int) -> float:
        """The `jerk` of the cubic through the four points nearest to an interval."""
        centre = interval
        if not self.curves.periodic:
            if self.intervals < 3:
                return 0.0
            centre = max(interval, self.first + self.step)
            centre = min(centre, self.last - 2 * self.step)
        before = self.width[self.before(centre, self.first, self.last)]
        after = self.width[self.after(centre, self.first, self.last)]
        middle, own = self.width[centre], self.width[interval]
        change = self.turn[centre + self.step] / (middle + after)
        change -= self.turn[centre] / (before + middle)
        return 6 * change * (own / (before + middle + after)) * own

    def _limit_bends(self, interval: int) -> None:
        """Limit an interval's bends by the turns at its four nearest knots.

        So convex data gives a convex curve, and straight data a straight one. Testing
        only two knots would cost the fourth order at an inflection.
        """
        earlier = self.turn[self.before(interval, self.first, self.last)]
        later = self.turn[self.after(interval, self.first, self.last) + self.step]
        left, right = self.turn[interval], self.turn[interval + self.step]
        low = min(earlier, left, right, later, 0.0)
        high = max(earlier, left, right, later, 0.0)
        extra = constants.INFINITY
        if self.preserves_convexity:
            extra = self._unexplained(interval, interval, low, high)
            extra += self._unexplained(interval, interval + self.step, low, high)
        self.least_bend[interval] = _BEND_PER_TURN * (low - extra)
        self.greatest_bend[interval] = _BEND_PER_TURN * (high + extra)

    def _unexplained(self, interval: int, knot: int, low: float, high: float) -> float:
        """How far the derivatives given at a knot go beyond what the turns suggest.

        A curve that starts at rest on straight data must bend both ways. So the limits
        widen by this amount, on both sides.
        """
        total = 0.0
        if self.knots.d_is_fixed[knot]:
            lag = self.m[interval] - self.knots.d[knot]
            total += _outside(lag if knot == interval else -lag, 2 * low, 2 * high)
        if self.knots.s_is_fixed[knot]:
            bend = self.knots.s[knot] * self.curves.width(interval)
            total += _outside(bend, 4 * low, 4 * high)
        return total


def _outside(value: float, low: float, high: float) -> float:
    return max(low - value, value - high, 0.0)
