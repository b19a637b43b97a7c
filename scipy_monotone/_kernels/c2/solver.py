"""The choice of the smoothest derivatives that preserve the data's shape.

The cost is the weighted square of the difference between the third derivative and the
one that the data suggests. The constraints are that each control slope has the sign of
its secant, and that the second derivative has the sign that `Cost` allows. Each pass
solves a banded system. It then *holds* the violated constraints at zero with a penalty,
and releases the others.

Each pass solves for the change from the previous pass, so it also corrects that pass's
rounding error. A penalty magnifies the rounding error of the change, so the final
change must be small.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ..._workers import checkpoint
from .. import constants
from . import thirds
from .blocks import Blocks
from .cost import Cost
from .knots import Knots

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython

# Each row below is a linear function of an interval's state (d0, s0 h, d1, s1 h, m):
# the slope and the second derivative at each of its knots, and its secant.
#: The five control slopes, which `thirds` describes.
_CONTROL_ROWS = np.array(
    [
        [1, 0, 0, 0, 0],
        [1, 1 / 6.0, 0, 0, 0],
        [-1, -1 / 9.0, -1, 1 / 9.0, 3],
        [0, 0, 1, -1 / 6.0, 0],
        [0, 0, 1, 0, 0],
    ]
)
#: A margin added to the control slopes in the constraints, which keeps the middle one
#: away from zero.
_MARGIN = np.zeros((5, 5))
_MARGIN[2, 4] = 3 * thirds.usable(1.0) - 3
#: The second derivative at the four breakpoints, times h.
_BEND_ROWS = np.diff(_CONTROL_ROWS, axis=0) * np.array([[6], [3], [3], [6]])
#: The third derivative on each third, times h**2 / 3.
_JERK_ROWS = np.diff(_BEND_ROWS, axis=0)
_ROWS = np.vstack([_CONTROL_ROWS + _MARGIN, _BEND_ROWS, _JERK_ROWS])
_FIRST_BEND, _FIRST_JERK = 5, 9
#: The sum of the three squared third derivatives, as a quadratic form.
_STIFFNESS = _JERK_ROWS.T @ _JERK_ROWS

#: The penalties, as multiples of an interval's weight. Beside a kink the sign of the
#: curvature cannot be preserved, so its penalty is weaker than that for monotonicity.
_CONTROL_PENALTY, _BEND_PENALTY = 1e7, 1e4
#: After this many passes no constraint is released, so that the passes cannot cycle.
_FREE_PASSES = 10
#: This keeps the time linear in the number of knots.
_MOST_PASSES = 30


def select_derivatives(knots: Knots) -> None:
    """Choose the slopes and second derivatives that are not fixed."""
    solver = _Solver()
    solver.prepare(knots)
    for count in range(1, _MOST_PASSES + 1):
        if not solver.unsettled:
            break
        checkpoint()
        solver.run_pass(count <= _FREE_PASSES)


class _Solver:
    """The state of the iteration. The first `unsettled` of `runs` need another pass.

    Bit ``k`` of an interval's entry in `held` says whether row ``k`` is held at zero.
    """

    def prepare(self, knots: Knots) -> None:
        self.knots, self.cost = knots, Cost(knots)
        self.blocks = Blocks(knots.size, knots.periodic)
        self.runs, self.unsettled = knots.runs.copy(), len(knots.runs)
        self.held = np.zeros(knots.size, np.intp)
        scratch = np.empty((6, 5))
        self.terms, self.state, self.scale = scratch[:4], scratch[4], scratch[5]
        with cython.nogil:
            for run in range(self.unsettled):
                self._start(self.runs[run, 0], self.runs[run, 1])

    def run_pass(self, may_release: bool) -> None:
        with cython.nogil:
            for run in range(self.unsettled):
                self._write_equations(self.runs[run, 0], self.runs[run, 1])
        self.blocks.solve(self.runs[: self.unsettled])
        count, self.unsettled = self.unsettled, 0
        with cython.nogil:
            for run in range(count):
                first, last = self.runs[run, 0], self.runs[run, 1]
                is_imprecise = self._take_step(first, last)
                if self._update_held(first, last, may_release) or is_imprecise:
                    self.runs[self.unsettled, 0] = first
                    self.runs[self.unsettled, 1] = last
                    self.unsettled += 1

    def _start(self, first: int, last: int) -> None:
        """Fix the derivatives that the data's shape determines; guess the others."""
        for knot in range(first, last + 1):
            before = self.knots.m[self.knots.nearest(knot - 1, first, last)]
            after = self.knots.m[self.knots.nearest(knot, first, last)]
            if not self.knots.s_is_fixed[knot]:
                self.knots.s[knot] = 0.0
                self.knots.s_is_fixed[knot] = before == 0 or after == 0
            if self.knots.d_is_fixed[knot]:
                continue
            if min(before, after) > 0 or max(before, after) < 0:
                self.knots.d[knot] = before if abs(before) < abs(after) else after
            else:
                self.knots.d[knot], self.knots.d_is_fixed[knot] = 0.0, True
        for interval in range(first, last):
            if self._is_straight(interval):
                self.held[interval] = (1 << _FIRST_JERK) - (1 << _FIRST_BEND)

    def _is_straight(self, interval: int) -> bool:
        may_curve_up = self.cost.may_curve_up[interval]
        return not (may_curve_up or self.cost.may_curve_down[interval])

    def _read_state(self, interval: int) -> None:
        h = self.knots.x[interval + 1] - self.knots.x[interval]
        for side in range(2):
            self.state[2 * side] = self.knots.d[interval + side]
            self.state[2 * side + 1] = self.knots.s[interval + side] * h
        self.state[4] = self.knots.m[interval]

    def _value(self, row: int) -> float:
        total = 0.0
        for entry in range(5):
            total += _ROWS[row, entry] * self.state[entry]
        return total

    def _write_equations(self, first: int, last: int) -> None:
        self.blocks.clear(first, last)
        for interval in range(first, last):
            self._read_state(interval)
            weight, held = self.cost.weight[interval], self.held[interval]
            self._write_cost(weight, self.cost.jerk[interval])
            if held:
                # The penalty on a control slope must also outweigh the neighbouring
                # intervals.
                before = self.cost.weight[self.knots.nearest(interval - 1, first, last)]
                after = self.cost.weight[self.knots.nearest(interval + 1, first, last)]
                firm = _CONTROL_PENALTY * max(before, weight, after)
                for row in range(_FIRST_JERK):
                    if held >> row & 1:
                        penalty = firm if row < _FIRST_BEND else _BEND_PENALTY * weight
                        self._add_penalty(row, penalty)
            self._scale_terms(interval)
            self.blocks.add(interval, self.terms)

    def _write_cost(self, weight: float, jerk: float) -> None:
        """Set the `terms` to the third derivative's squared distance from `jerk`."""
        early = jerk - self._value(_FIRST_JERK)
        middle = jerk - self._value(_FIRST_JERK + 1)
        late = jerk - self._value(_FIRST_JERK + 2)
        for unknown in range(4):
            for other in range(4):
                self.terms[unknown, other] = weight * _STIFFNESS[unknown, other]
            self.terms[unknown, 4] = weight * (
                early * _ROWS[_FIRST_JERK, unknown]
                + middle * _ROWS[_FIRST_JERK + 1, unknown]
                + late * _ROWS[_FIRST_JERK + 2, unknown]
            )

    def _add_penalty(self, row: int, penalty: float) -> None:
        """Add to the `terms` the square of a row that is held at zero."""
        value = self._value(row)
        for unknown in range(4):
            factor = penalty * _ROWS[row, unknown]
            for other in range(4):
                self.terms[unknown, other] += factor * _ROWS[row, other]
            self.terms[unknown, 4] -= factor * value

    def _scale_terms(self, interval: int) -> None:
        """Scale second derivatives by the mean width, and zero out fixed unknowns."""
        for side in range(2):
            d_is_fixed = self.knots.d_is_fixed[interval + side]
            s_is_fixed = self.knots.s_is_fixed[interval + side]
            self.scale[2 * side] = 0.0 if d_is_fixed else 1.0
            self.scale[2 * side + 1] = 0.0 if s_is_fixed else self.cost.width[interval]
        self.scale[4] = 1.0
        for row in range(4):
            for column in range(5):
                self.terms[row, column] *= self.scale[row] * self.scale[column]

    def _take_step(self, first: int, last: int) -> bool:
        """Apply the solution, and return whether its rounding needs another pass."""
        per_width = (last - first) / (self.knots.x[last] - self.knots.x[first])
        for knot in range(first, last + 1):
            if not self.knots.d_is_fixed[knot]:
                self.knots.d[knot] += self.blocks.solution(knot, 0)
            if not self.knots.s_is_fixed[knot]:
                self.knots.s[knot] += self.blocks.solution(knot, 1) * per_width
        steepest, step, held = 0.0, abs(self.blocks.solution(last, 0)), 0
        for interval in range(first, last):
            steepest = max(steepest, abs(self.knots.m[interval]))
            step = max(step, abs(self.blocks.solution(interval, 0)))
            held |= self.held[interval]
        return held != 0 and step * _CONTROL_PENALTY > steepest

    def _update_held(self, first: int, last: int, may_release: bool) -> bool:
        """Update which constraints are held, and return whether any has changed."""
        changed = False
        for interval in range(first, last):
            self._read_state(interval)
            secant, held = self.state[4], self.held[interval]
            up = self.cost.may_curve_up[interval]
            down = self.cost.may_curve_down[interval]
            # A constraint that is within rounding of zero stays as it is.
            noise, broken, slack = 64 * constants.EPS * abs(secant), 0, 0
            for row in range(_FIRST_BEND):
                value = self._value(row) if secant > 0 else -self._value(row)
                broken |= (value < -noise) << row
                slack |= (value > noise) << row
            if up != down:
                for row in range(_FIRST_BEND, _FIRST_JERK):
                    value = self._value(row) if up else -self._value(row)
                    broken |= (value < -noise) << row
                    slack |= (value > noise) << row
            self.held[interval] = broken | (held & ~slack if may_release else held)
            changed |= self.held[interval] != held
        return changed
