"""The equations for the spline's slopes, solved on stretches of knots."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from ..._types import Floats, Indices
from .. import constants
from . import ends as end_conditions
from . import regions
from .curves import Curves
from .ends import Ends
from .scheme import Limiter
from .tridiagonal import Tridiagonal

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython

_HYMAN = Limiter.HYMAN


def _continuity(
    h_left: float, h_right: float, m_left: float, m_right: float
) -> tuple[float, float, float]:
    """The row that makes the second derivative continuous at a knot.

    It is half of the paper's ``λ d[i-1] + 2 d[i] + μ d[i+1] = 3 (λ m[i-1] + μ m[i])``.
    """
    span = 2 * (h_left + h_right)
    lower, upper = h_right / span, h_left / span
    return lower, upper, 3 * (lower * m_left + upper * m_right)


class Equations:
    """The spline's equations, one for each knot, with optional blending.

    A knot's equation may be blended with "the slope keeps its present value". The
    knot's weight is the share of that condition, so a weight of 1 fixes the slope. A
    periodic curve is solved with a slope of 0 at its *seam*, where its two ends join,
    and again for the `response` to a slope of 1 there. The seam's own equation then
    says how much of the response to add.
    """

    def __init__(self, curves: Curves, ends: Ends) -> None:
        self.curves, self.ends, self.is_blended = curves, ends, False
        self.system = Tridiagonal(self.curves.size, self.curves.step)
        if self.curves.periodic:
            self.response = Tridiagonal(self.curves.size, self.curves.step)

    def blend_by(self, weights: Floats) -> None:
        self.weights, self.is_blended = weights, True

    def _start_blending(self) -> None:
        if not self.is_blended:
            self.blend_by(np.zeros(self.curves.size))

    def fix(self, knots: Indices) -> None:
        """Keep the present slopes at these knots from now on."""
        if len(knots):
            self._start_blending()
        for index in range(len(knots)):
            self.weights[knots[index]] = 1.0

    def fix_known(self) -> None:
        """Take the slopes that the caller gave, and keep them from now on."""
        if not self.curves.has_known:
            return
        self._start_blending()
        for knot in range(self.curves.size):
            if self.curves.is_known(knot):
                self.curves.d[knot], self.weights[knot] = self.curves.known[knot], 1.0

    def limit_given(self) -> None:
        """After `fix_known`, move given derivatives that are far too large to the box.

        Such a derivative would otherwise spread through the solution, and take many
        slopes to the edge of their box.
        """
        limits_ends = self.ends.has_values and self.curves.limits_ends
        if not (self.curves.has_known or limits_ends):
            return
        self._start_blending()
        with cython.nogil:
            for run in range(len(self.curves.knot_ranges)):
                for side in range(2 if limits_ends else 0):
                    end = self.curves.knot_ranges[run, side]
                    link, rhs = self.ends.equation(self.curves, end)
                    is_given = not math.isnan(self.ends.value(self.curves, end))
                    if is_given and self.weights[end] == 0:
                        self.weights[end] = self._distrust(end, rhs / (1 + link))
                knot = self.curves.knot_ranges[run, 0]
                while self.curves.has_known and knot <= self.curves.knot_ranges[run, 1]:
                    if self.curves.is_known(knot):
                        slope = self.curves.known[knot]
                        share = self._distrust(knot, slope)
                        safer = (1 - share) * slope + share * self.curves.d[knot]
                        self.curves.d[knot] = safer
                    knot += self.curves.step

    def _distrust(self, knot: int, slope: float) -> float:
        """Put the nearest safe value to a given `slope` in `d`, and return its weight.

        The weight rises from 0 to 1 as the slope grows from four to five times the
        steepest secant beside it. So a true slope beside a peak is still used.
        """
        self.curves.d[knot] = slope
        edge = self.curves.d[knot] = regions.nearest_in_box(self.curves, knot)
        around = self.curves.after(knot) if self.curves.is_end(knot) else knot
        left, right = self.curves.left_piece(around), self.curves.right_piece(around)
        steepest = max(abs(self.curves.m[left]), abs(self.curves.m[right]))
        if abs(slope) <= 4 * steepest or slope == edge:
            return 0.0
        is_far = abs(slope) >= 5 * steepest or self.curves.exact_region
        # Hyman's rule must still test a slope outside the box, and then marks it.
        self.curves.repaired[knot] |= is_far or self.curves.limiter != _HYMAN
        return 1.0 if is_far else abs(slope) / steepest - 4

    def solve(self, stretches: Indices) -> None:
        """Solve for the slopes from `low` to `high` in each row of `stretches`.

        The other knots keep their slopes. If a periodic curve has any stretch, then its
        first two knots must be in a stretch, and so must its last two.
        """
        knots = self.curves.knots_in(stretches)
        is_flat = self.curves.repays_flat_loop(knots)
        with cython.nogil:
            if is_flat:
                _write_all_as_inner(self)
            if knots == self.curves.size and self._has_rows_of_not_a_knot():
                self._write_end_rows()
            else:
                for index in range(len(stretches)):
                    self._write(stretches[index, 0], stretches[index, 1], is_flat)
        self.system.solve(stretches, is_flat)
        if self.curves.periodic:
            self.response.solve(stretches, is_flat)
        with cython.nogil:
            if self.curves.periodic:
                self._close_cycles(stretches)
            if is_flat and knots == self.curves.knots:
                _read_all(self)
            else:
                for index in range(len(stretches)):
                    self._read_stretch(stretches[index, 0], stretches[index, 1])

    def _has_rows_of_not_a_knot(self) -> bool:
        is_long = self.curves.size >= 4 * self.curves.step
        return is_long and self.curves.ends_are_rows and self.ends.are_all_not_a_knot

    def _write_end_rows(self) -> None:
        """Write the end equations of all the curves, in flat loops."""
        step, last = self.curves.step, self.curves.size - self.curves.step
        end_conditions.write_not_a_knot_row(
            self.curves, 0, step, self.system.upper, self.system.rhs
        )
        end_conditions.write_not_a_knot_row(
            self.curves, last, -step, self.system.lower, self.system.rhs
        )
        for end in range(step):
            self._write_end(end, 0.0, self.system.upper[end], self.system.rhs[end])
        for end in range(last, last + step):
            self._write_end(end, self.system.lower[end], 0.0, self.system.rhs[end])

    def _write(self, low: int, high: int, has_inner_rows: bool) -> None:
        """Write the rows of a stretch, so that they link to no knot beyond it."""
        step, knot = self.curves.step, low
        while not has_inner_rows and knot <= high:
            if self.curves.place[knot] == constants.INNER:
                self._write_inner(knot, self.is_blended)
            knot += step
        if self.curves.place[low] == constants.FIRST:
            link, rhs = self.ends.equation(self.curves, low)
            self._write_end(low, 0.0, link, rhs)
        if self.curves.place[high] == constants.LAST:
            link, rhs = self.ends.equation(self.curves, high)
            self._write_end(high, link, 0.0, rhs)
        if self.curves.place[low] != constants.FIRST:  # the slope before it is known
            self.system.rhs[low] -= self.system.lower[low] * self.curves.d[low - step]
            self.system.lower[low] = 0.0
        if self.curves.place[high] != constants.LAST:
            known = self.curves.d[high + step]
            self.system.rhs[high] -= self.system.upper[high] * known
            self.system.upper[high] = 0.0
        while self.curves.periodic and low <= high:
            self.response.lower[low] = self.system.lower[low]
            self.response.upper[low] = self.system.upper[low]
            self.response.rhs[low] = self.curves.place[low] != constants.INNER
            low += step

    def _write_inner(self, knot: int, blend: bool) -> None:
        step = self.curves.step
        lower, upper, rhs = _continuity(
            self.curves.x[knot] - self.curves.x[knot - step],
            self.curves.x[knot + step] - self.curves.x[knot],
            self.curves.m[knot - step],
            self.curves.m[knot],
        )
        self._store(knot, lower, upper, rhs, blend)

    def _write_end(self, end: int, lower: float, upper: float, rhs: float) -> None:
        # The row at a periodic curve's seam is blended in `_seam_slope`.
        blend = self.is_blended and not self.curves.periodic
        self._store(end, lower, upper, rhs, blend)

    def _store(
        self, knot: int, lower: float, upper: float, rhs: float, blend: bool
    ) -> None:
        if blend:
            weight = self.weights[knot]
            lower, upper = lower * (1 - weight), upper * (1 - weight)
            rhs = (1 - weight) * rhs + weight * self.curves.d[knot]
        self.system.lower[knot], self.system.upper[knot] = lower, upper
        self.system.rhs[knot] = rhs

    def _close_cycles(self, stretches: Indices) -> None:
        slope = 0.0
        for index in range(len(stretches)):
            low, high = stretches[index, 0], stretches[index, 1]
            if self.curves.place[low] == constants.FIRST:
                slope = self._seam_slope(low, self.curves.last_of(low))
            while low <= high:
                self.system.rhs[low] += slope * self.response.rhs[low]
                low += self.curves.step

    def _seam_slope(self, first: int, last: int) -> float:
        before, after = last - self.curves.step, first + self.curves.step
        lower, upper, rhs = _continuity(
            self.curves.width(before),
            self.curves.width(first),
            self.curves.m[before],
            self.curves.m[first],
        )
        rhs -= lower * self.system.rhs[before] + upper * self.system.rhs[after]
        links = lower * self.response.rhs[before] + upper * self.response.rhs[after]
        weight = self.weights[first] if self.is_blended else 0.0
        rhs = (1 - weight) * rhs + weight * self.curves.d[first]
        return rhs / (1 + (1 - weight) * links)

    def _read_stretch(self, low: int, high: int) -> None:
        while low <= high:
            self._read(low, self.is_blended)
            low += self.curves.step

    def _read(self, knot: int, is_blended: bool) -> None:
        slope = self.system.rhs[knot]
        if is_blended:  # pivoting can round a fixed slope
            fixed = self.curves.d[knot]
            slope = fixed if self.weights[knot] == 1 else slope
        # Adding 0 turns -0.0 into 0.0. The sign could otherwise depend on other curves.
        self.curves.d[knot] = slope + 0.0


# GCC vectorises the next two functions only if `is_blended` is tested outside the loop.


def _write_all_as_inner(equations: Equations) -> None:
    start, stop = equations.curves.step, equations.curves.size - equations.curves.step
    if equations.is_blended:
        for knot in range(start, stop):
            equations._write_inner(knot, True)
    else:
        for knot in range(start, stop):
            equations._write_inner(knot, False)


def _read_all(equations: Equations) -> None:
    if equations.is_blended:
        for knot in range(equations.curves.size):
            equations._read(knot, True)
    else:
        for knot in range(equations.curves.size):
            equations._read(knot, False)
