"""The data of a group of curves, and the two derivatives chosen at each knot."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from ..._types import Floats

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython


class Knots:
    """The columns of `y`, end to end, each with a copy of the ascending knots `x`.

    Column ``k`` has `count` knots from index ``k * count`` on, and an interval has the
    index of its left knot. Two knots with the same x are a jump. A *run* is a stretch
    of two or more knots between jumps, and each run is fitted alone. A periodic curve
    is one run, whose first and last knots have the same derivatives.

    Raises OverflowError if float64 cannot hold a secant.

    Attributes
    ----------
    x, y
        The knots and their values.
    m
        The secant of each interval.
    d, s
        The slope and the second derivative at each knot.
    d_is_fixed, s_is_fixed
        Whether `d` and `s` are already fixed, by an end condition or the data's shape.
    runs
        The first and the last knot of each run.
    """

    def __init__(self, x: Floats, y: Floats, periodic: bool) -> None:
        self.periodic = periodic
        self._take(x, y)

    def _take(self, x: Floats, y: Floats) -> None:
        self.count, self.columns = y.shape[0], y.shape[1]
        if len(x) != self.count or self.count < 2:
            raise ValueError("The knots do not fit the values.")
        self.size = self.count * self.columns
        numbers, flags = np.zeros((5, self.size)), np.zeros((2, self.size), np.uint8)
        self.x, self.y, self.m = numbers[0], numbers[1], numbers[2]
        self.d, self.s = numbers[3], numbers[4]
        self.d_is_fixed, self.s_is_fixed = flags[0], flags[1]

        runs = 0
        for knot in range(self.count - 1):
            runs += _starts_run(x, knot)
        self.runs = np.empty((runs * self.columns, 2), np.intp)
        with cython.nogil:
            finite = self._copy(x, y)
        if not finite:
            raise OverflowError

    def _copy(self, x: Floats, y: Floats) -> bool:
        """Fill in the data and the runs, and return whether the secants are finite."""
        run, finite = -1, True
        for column in range(self.columns):
            first = column * self.count
            for knot in range(self.count):
                self.x[first + knot], self.y[first + knot] = x[knot], y[knot, column]
            for knot in range(self.count - 1):
                if _starts_run(x, knot):
                    run += 1
                    self.runs[run, 0] = first + knot
                if x[knot] < x[knot + 1]:
                    at = first + knot
                    self.runs[run, 1] = at + 1
                    self.m[at] = (self.y[at + 1] - self.y[at]) / self.width(at)
                    finite &= math.isfinite(self.m[at]) != 0
        return finite

    def width(self, interval: int) -> float:
        return self.x[interval + 1] - self.x[interval]

    def nearest(self, interval: int, first: int, last: int) -> int:
        """Map an `interval` that may be just outside a run to one that is inside it.

        The run is from knot `first` to `last`. A periodic run wraps round, and any
        other run repeats its end interval.
        """
        if interval < first:
            return last - 1 if self.periodic else first
        if interval >= last:
            return first if self.periodic else last - 1
        return interval


def _starts_run(x: Floats, knot: int) -> bool:
    return x[knot] < x[knot + 1] and not (knot > 0 and x[knot - 1] < x[knot])
