"""The choice of the smoothest derivatives that preserve the data's shape.

The cost is the weighted square of the difference between the third derivative and the
one that the data suggests. Each control slope should have the sign of its secant, and
each bend should be within the limits in `Cost`. A constraint that is broken adds its
square to the cost, times a penalty. That sum is convex, so it has one minimum, which
moves continuously with y.

Newton's method finds it. Each pass solves for a step that *holds* some constraints at
their limits by the penalty. It then holds those that the step breaks, and releases
those that it leaves slack. Late steps are shortened to the least cost along them, so
the passes cannot cycle.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ..._types import Floats
from ..._workers import checkpoint
from .. import constants
from . import derivatives
from .cost import Cost
from .derivatives import Derivatives
from .least_squares import LeastSquares
from .stretches import Stretches

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython

#: The penalties, as multiples of an interval's weight. Beside a kink the limits on the
#: bends cannot be met, so their penalty is far weaker than that for monotonicity. The
#: curve can jump, where a secant passes through zero, by about the ratio of the two.
_CONTROL_PENALTY, _BEND_PENALTY = 1e12, 1e4
#: Steps are taken whole in this many passes, which is enough for most data.
_PLAIN_PASSES = 6
#: This keeps the time linear in the number of knots.
_MOST_PASSES = 200


def _write_rows(
    d0: float, s0: float, d1: float, s1: float, m: float, jerk: float, rows: Floats
) -> None:
    """Write the linear functions that the cost of a rising interval depends on.

    `d0` and `d1` are the slopes at its knots, `s0` and `s1` are the bends there, and
    `m` is the secant.

    Rows 0 to 4 are the control slopes. Rows 5 to 8 are the bends at the four
    breakpoints, and rows 9 to 12 are their negatives, for the upper limit. The squares
    of rows 13 to 15 add up to the squared distance of the third derivative from `jerk`.
    Each of those three has one unknown fewer than the last, which saves rotations.
    """
    early, late = d0 + s0 * (1 / 6.0), d1 - s1 * (1 / 6.0)
    middle = 3 * m - d0 - d1 + (s1 - s0) * (1 / 9.0)
    rows[0], rows[1], rows[3], rows[4] = d0, early, late, d1
    rows[2] = middle - derivatives.LEAST_MIDDLE * m
    rows[5], rows[6], rows[7], rows[8] = (
        s0,
        3 * (middle - early),
        3 * (late - middle),
        s1,
    )
    for row in range(5, 9):
        rows[row + 4] = -rows[row]
    mean, right = s0 - s1 + jerk, s0 - 6 * d1 + 2 * s1 + 6 * m
    rows[13] = (28 * d0 + 5 * s0 + 26 * d1 - 4 * s1 - 54 * m) * _FIRST_FACTOR
    rows[14] = (81 * right + 56 * mean) * _SECOND_FACTOR
    rows[15] = (right - mean) * _THIRD_FACTOR


_FIRST_FACTOR, _SECOND_FACTOR = (9 / 56.0) ** 0.5, (168 * 137.0) ** -0.5
_THIRD_FACTOR = (27 / 137.0) ** 0.5
#: The coefficient of each of the four unknowns in each row.
_COEFFICIENTS = np.empty((4, 16))
_write_rows(1.0, 0.0, 0.0, 0.0, 0.0, 0.0, _COEFFICIENTS[0])
_write_rows(0.0, 1.0, 0.0, 0.0, 0.0, 0.0, _COEFFICIENTS[1])
_write_rows(0.0, 0.0, 1.0, 0.0, 0.0, 0.0, _COEFFICIENTS[2])
_write_rows(0.0, 0.0, 0.0, 1.0, 0.0, 0.0, _COEFFICIENTS[3])
#: The bits of `held` for the control slopes, and for the lower limits on the bends.
_CONTROLS, _LOWER_LIMITS = 0b11111, 0b111100000


def select_derivatives(knots: Derivatives, preserves_convexity: bool) -> None:
    """Choose the slopes and second derivatives that are not fixed."""
    solver = _Solver()
    solver.prepare(knots, Cost(knots, preserves_convexity))
    for count in range(_MOST_PASSES):
        if not solver.stretches.count:
            break
        checkpoint()
        solver.run_pass(count >= _PLAIN_PASSES)


class _Solver:
    """The state of the iteration, and of the stretch and interval being worked on.

    Attributes
    ----------
    held
        For each interval, bit ``k`` says whether row ``k`` is held at its limit.
    first, last, intervals
        The first and the last knot of the present run, and its number of intervals.
    low, high, at
        The present stretch, and where its unknowns begin in the solution.
    value, change
        The rows of the present interval, and how the step changes them. Each is
        measured from its limit or its expected value, in the direction of the secant.
    """

    def prepare(self, knots: Derivatives, cost: Cost) -> None:
        self.knots, self.cost, self.step = knots, cost, knots.curves.step
        self.periodic = knots.curves.periodic
        self.stretches, self.system = Stretches(knots.curves), LeastSquares()
        self.held = np.zeros(knots.curves.size, np.intp)
        scratch = np.empty((3, 16))
        self.value, self.change, self.scale = scratch[0], scratch[1], scratch[2]
        with cython.nogil:
            self.stretches.plan()
            for index in range(self.stretches.count):
                self._enter(index)
                self._start()

    def run_pass(self, may_shorten: bool) -> None:
        self.system.allocate(self.stretches.knots, self.periodic)
        with cython.nogil:
            for index in range(self.stretches.count):
                self._enter(index)
                self._write_equations()
        self.system.solve()
        with cython.nogil:
            self.at = 0
            for index in range(self.stretches.count):
                self._enter(index)
                length = 1.0
                if may_shorten and self.stretches.follows_change[index]:
                    length = self._best_length()
                self._update_held(length)
                self._take_step(length)
                self.stretches.is_exact[self.run] &= length == 1
                self.at += 2 * (self.high - self.low + 1)
            self.stretches.plan()

    def _enter(self, stretch: int) -> None:
        self.run = self.stretches.run[stretch]
        self.low, self.high = self.stretches.low[stretch], self.stretches.high[stretch]
        self.first = self.knots.curves.knot_ranges[self.run, 0]
        self.last = self.knots.curves.knot_ranges[self.run, 1]
        self.intervals = self.stretches.intervals_in(self.run)

    def _interval(self, index: int) -> int:
        """The flat index of an interval of the run, wrapped round if it is periodic."""
        if index < 0:
            index += self.intervals
        elif index >= self.intervals:
            index -= self.intervals
        return self.first + index * self.step

    def _start(self) -> None:
        """Fix the derivatives that the data's shape determines; guess the others."""
        for index in range(self.intervals + 1):
            knot = self.first + index * self.step
            before = self.knots.m[self.knots.curves.left_piece(knot)]
            after = self.knots.m[self.knots.curves.right_piece(knot)]
            if not self.knots.s_is_fixed[knot]:
                self.knots.s[knot] = 0.0
                self.knots.s_is_fixed[knot] = before == 0 or after == 0
            if self.knots.d_is_fixed[knot]:
                continue
            if min(before, after) > 0 or max(before, after) < 0:
                self.knots.d[knot] = before if abs(before) < abs(after) else after
            else:
                self.knots.d[knot], self.knots.d_is_fixed[knot] = 0.0, True

    def _read_value(self, interval: int) -> float:
        """Fill in `value`, and return the size of the terms that it was made from."""
        right, m = interval + self.step, self.knots.m[interval]
        sign = self.sign = -1.0 if m < 0 else 1.0
        h = sign * (self.knots.x[right] - self.knots.x[interval])
        d0, d1 = sign * self.knots.d[interval], sign * self.knots.d[right]
        s0, s1 = h * self.knots.s[interval], h * self.knots.s[right]
        _write_rows(d0, s0, d1, s1, abs(m), sign * self.cost.jerk[interval], self.value)
        low, high = self.cost.least_bend[interval], self.cost.greatest_bend[interval]
        if m < 0:
            low, high = -high, -low
        for row in range(5, 9):
            self.value[row] -= low
            self.value[row + 4] += high
        return abs(m) + abs(d0) + abs(d1) + abs(s0) + abs(s1)

    def _read_change(self, index: int, interval: int) -> float:
        """Fill in `change` after `value`, and return the size of its terms."""
        at, sign = self.at + 2 * (index - self.low), self.sign
        width = sign * self.cost.width[interval]
        d0, d1 = sign * self.system.solution[at], sign * self.system.solution[at + 2]
        s0 = width * self.system.solution[at + 1]
        s1 = width * self.system.solution[at + 3]
        _write_rows(d0, s0, d1, s1, 0.0, 0.0, self.change)
        return abs(d0) + abs(d1) + abs(s0) + abs(s1)

    def _penalty(self, interval: int, row: int) -> float:
        weight = self.cost.weight[interval]
        if row >= 5:
            return _BEND_PENALTY * weight
        # The penalty on a control slope must also outweigh the neighbouring intervals.
        before = self.cost.weight[self.cost.before(interval, self.first, self.last)]
        after = self.cost.weight[self.cost.after(interval, self.first, self.last)]
        return _CONTROL_PENALTY * max(before, weight, after)

    def _write_equations(self) -> None:
        """Write the equations for the step. Second derivatives are per mean width."""
        count = self.high - self.low
        is_cycle = self.periodic and count == self.intervals
        # The outer knots of a stretch stay as they are, unless they end the run.
        keeps_low = not is_cycle and (self.periodic or self.low > 0)
        keeps_high = not is_cycle and (self.periodic or self.high < self.intervals)
        self.system.start_chain(count, is_cycle)
        for index in range(self.low, self.high):
            interval = self._interval(index)
            self._read_value(interval)
            self._scale_unknowns(interval, 0, keeps_low and index == self.low)
            self._scale_unknowns(interval, 1, keeps_high and index == self.high - 1)
            for row in range(13, 16):
                self._add_row(row, self.cost.weight[interval])
            held, row = self.held[interval], 0
            while held:
                if held & 1:
                    self._add_row(row, self._penalty(interval, row))
                held, row = held >> 1, row + 1
            self.system.next_knot()
        self.system.end_chain()

    def _scale_unknowns(self, interval: int, side: int, is_kept: bool) -> None:
        """Set the factors of one knot's unknowns, which are 0 if they cannot move."""
        knot = interval + side * self.step
        d_stays = is_kept | self.knots.d_is_fixed[knot]
        s_stays = is_kept | self.knots.s_is_fixed[knot]
        self.scale[2 * side] = 0.0 if d_stays else 1.0
        self.scale[2 * side + 1] = 0.0 if s_stays else self.cost.width[interval]

    def _add_row(self, row: int, weight: float) -> None:
        """Add the equation that says that the step takes a row's `value` to zero."""
        self.system.add(
            weight,
            _COEFFICIENTS[0, row] * self.scale[0],
            _COEFFICIENTS[1, row] * self.scale[1],
            _COEFFICIENTS[2, row] * self.scale[2],
            _COEFFICIENTS[3, row] * self.scale[3],
            -self.sign * self.value[row],
        )

    def _best_length(self) -> float:
        """The share of the step that has the least cost, rounded up."""
        breaks_more = False
        for index in range(self.low, self.high):
            interval = self._interval(index)
            breaks_more |= (
                self._next_held(index, interval, 1.0) & ~self.held[interval] != 0
            )
        if not breaks_more or self._cost_slope(1.0) <= 0:
            return 1.0
        low, high = 0.0, 1.0
        for _ in range(50):
            middle = (low + high) / 2
            if self._cost_slope(middle) > 0:
                high = middle
            else:
                low = middle
        return high

    def _cost_slope(self, length: float) -> float:
        """The derivative of the cost along the step, after this `length` of it."""
        total, unit = 0.0, 1 / self.cost.roughest[self.run]
        for index in range(self.low, self.high):
            interval = self._interval(index)
            self._read_value(interval)
            self._read_change(index, interval)
            for row in range(16):
                value = self.value[row] + length * self.change[row]
                if row >= 13 or value < 0:
                    weight = self.cost.weight[interval]
                    if row < 13:
                        weight = self._penalty(interval, row)
                    total += weight * (value * unit) * (self.change[row] * unit)
        return total

    def _next_held(self, index: int, interval: int, length: float) -> int:
        """The constraints of an interval to hold after this `length` of the step.

        A constraint that is within rounding of its limit stays as it is. A held control
        slope misses its limit by far less than the rounding in its value, but the sum
        of the value and its change is as precise as that change. Sets `is_doubtful` if
        the change was too large to tell whether to release one.
        """
        size, moved = self._read_value(interval), self._read_change(index, interval)
        noise, held = 32 * constants.EPS * (size + moved), self.held[interval]
        to_break = -noise if length == 1 else 0.0
        broken = 0
        for row in range(13):
            broken |= (self.value[row] + length * self.change[row] < to_break) << row
        self.is_doubtful, slack = False, 0
        if held:
            fine = 16 * constants.EPS * moved + noise / _CONTROL_PENALTY
            for row in range(13):
                value = self.value[row] + length * self.change[row]
                is_precise = row < 5 and length == 1
                slack |= (value > (fine if is_precise else noise)) << row
                if is_precise and held >> row & 1 and abs(value) <= fine:
                    self.is_doubtful |= moved > 1e-12 * size
        held = broken | (held & ~slack)
        if self.cost.greatest_bend[interval] - self.cost.least_bend[interval] <= noise:
            return held & _CONTROLS | _LOWER_LIMITS  # straight data has only one limit
        return held

    def _update_held(self, length: float) -> None:
        for index in range(self.low, self.high):
            interval = self._interval(index)
            held = self._next_held(index, interval, length)
            if held != self.held[interval] or self.is_doubtful:
                self.held[interval], self.stretches.has_changed[interval] = held, True

    def _take_step(self, length: float) -> None:
        span = self.knots.x[self.last] - self.knots.x[self.first]
        per_width = length * self.intervals / span
        for index in range(self.low, self.high):
            self._move(self._interval(index), index, length, per_width)
        if self.periodic:
            self.knots.d[self.last] = self.knots.d[self.first]
            self.knots.s[self.last] = self.knots.s[self.first]
        else:
            self._move(self.first + self.high * self.step, self.high, length, per_width)

    def _move(self, knot: int, index: int, length: float, per_width: float) -> None:
        at = self.at + 2 * (index - self.low)
        # Adding 0 turns -0.0 into 0.0. The sign could otherwise depend on other curves.
        if not self.knots.d_is_fixed[knot]:
            self.knots.d[knot] += length * self.system.solution[at] + 0.0
        if not self.knots.s_is_fixed[knot]:
            self.knots.s[knot] += per_width * self.system.solution[at + 1] + 0.0
