"""Each interval's weight, target third derivative and allowed signs of curvature."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from .. import constants
from ..slopes import rounding
from .knots import Knots

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython

#: This fraction of a secant counts as roughness, even where the data is straight.
_ROUGHNESS_OF_SECANT = 0.1
#: This fraction of a run's greatest roughness is added to that of every interval.
_LEAST_ROUGHNESS = 1e-4
#: Widths are at least this fraction of the mean width, so that nothing overflows.
_LEAST_WIDTH = 1e-60
#: A change of secant larger than this fraction of the secant is never rounding error.
_LARGEST_ROUNDING = 1e-3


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
        The third derivative that is expected there, times a third of the squared width.
    may_curve_up, may_curve_down
        Whether its second derivative may be positive, and whether it may be negative.
    turn
        The change of secant at each knot. An end knot copies its neighbour's.
    """

    def __init__(self, knots: Knots) -> None:
        self._allocate(knots)
        with cython.nogil:
            for run in range(len(self.knots.runs)):
                first, last = self.knots.runs[run, 0], self.knots.runs[run, 1]
                self._find_turns(first, last)
                self._weigh(first, last)
                self._find_bends(first, last)

    def _allocate(self, knots: Knots) -> None:
        numbers, flags = np.zeros((4, knots.size)), np.zeros((2, knots.size), np.uint8)
        self.knots, self.turn, self.width = knots, numbers[0], numbers[1]
        self.weight, self.jerk = numbers[2], numbers[3]
        self.may_curve_up, self.may_curve_down = flags[0], flags[1]

    def _find_turns(self, first: int, last: int) -> None:
        for knot in range(first + 1, last):
            self.turn[knot] = self._turn_between(knot - 1, knot)
        if self.knots.periodic:
            self.turn[first] = self.turn[last] = self._turn_between(last - 1, first)
        else:
            self.turn[first] = self.turn[first + 1]
            self.turn[last] = self.turn[last - 1]

    def _turn_between(self, before: int, after: int) -> float:
        """The change of secant, or 0 if the rounding in the data can account for it."""
        turn = self.knots.m[after] - self.knots.m[before]
        if abs(turn) > _LARGEST_ROUNDING * abs(self.knots.m[after]):
            return turn  # the usual case, which needs no error estimate
        error = self._secant_error(before) + self._secant_error(after)
        return turn if abs(turn) > error else 0.0

    def _secant_error(self, interval: int) -> float:
        return rounding.error_of_secant(
            self.knots.x[interval],
            self.knots.x[interval + 1],
            self.knots.y[interval],
            self.knots.y[interval + 1],
            self.knots.m[interval],
        )

    def _roughness(self, interval: int) -> float:
        turns = abs(self.turn[interval]) + abs(self.turn[interval + 1])
        return turns + _ROUGHNESS_OF_SECANT * abs(self.knots.m[interval])

    def _weigh(self, first: int, last: int) -> None:
        mean_width = (self.knots.x[last] - self.knots.x[first]) / (last - first)
        roughest = constants.TINY
        for interval in range(first, last):
            width = self.knots.width(interval) / mean_width
            self.width[interval] = max(width, _LEAST_WIDTH)
            roughest = max(roughest, self._roughness(interval))
        for interval in range(first, last):
            roughness = self._roughness(interval)
            share = roughness / roughest + _LEAST_ROUGHNESS
            self.weight[interval] = 1 / (self.width[interval] * share * share)
            jerk = self._jerk_of_nearest_points(interval, first, last)
            self.jerk[interval] = min(max(jerk, -roughness / 2), roughness / 2)

    def _jerk_of_nearest_points(self, interval: int, first: int, last: int) -> float:
        """The `jerk` of the cubic through the four points nearest to an interval."""
        centre = interval
        if not self.knots.periodic:
            if last - first < 3:
                return 0.0
            centre = min(max(interval, first + 1), last - 2)
        before = self.width[self.knots.nearest(centre - 1, first, last)]
        after = self.width[self.knots.nearest(centre + 1, first, last)]
        middle, own = self.width[centre], self.width[interval]
        change = self.turn[centre + 1] / (middle + after)
        change -= self.turn[centre] / (before + middle)
        return 2 * change * (own / (before + middle + after)) * own

    def _find_bends(self, first: int, last: int) -> None:
        """Allow each interval the signs of curvature seen at its four nearest knots."""
        for interval in range(first, last):
            self._allow(interval, self.turn[interval])
            self._allow(interval, self.turn[interval + 1])
            before = self.knots.nearest(interval - 1, first, last)
            after = self.knots.nearest(interval + 1, first, last)
            self._allow(interval, self.turn[before])
            self._allow(interval, self.turn[after + 1])
        self._allow_end_conditions(first, 1)
        self._allow_end_conditions(last, -1)

    def _allow(self, interval: int, bend: float) -> None:
        self.may_curve_up[interval] |= bend > 0
        self.may_curve_down[interval] |= bend < 0

    def _allow_end_conditions(self, end: int, inward: int) -> None:
        """Allow any curvature in an end interval whose condition opposes the data's."""
        interval = min(end, end + inward)
        if self.knots.s_is_fixed[end]:
            self._free_if_opposed(interval, self.knots.s[end])
        if self.knots.d_is_fixed[end]:
            bend = inward * (self.knots.m[interval] - self.knots.d[end])
            if abs(bend) > self._secant_error(interval):
                self._free_if_opposed(interval, bend)

    def _free_if_opposed(self, interval: int, bend: float) -> None:
        up, down = self.may_curve_up[interval], self.may_curve_down[interval]
        if (bend > 0 and not up) or (bend < 0 and not down):
            self.may_curve_up[interval] = self.may_curve_down[interval] = True
