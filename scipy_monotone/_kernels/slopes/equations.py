"""The equations for the spline's slopes, solved on stretches of knots."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ..._types import Floats, Indices
from .. import constants
from .curves import Curves
from .ends import Ends
from .tridiagonal import Tridiagonal

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython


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
    """A row for each knot, which may be blended with "keep the present slope".

    A knot's weight is the share of that second equation: at 1 its slope is fixed.

    A periodic curve is solved with a slope of 0 at its seam, and again for the
    `response` to a slope of 1 there. The seam's own row then says how much to add.
    """

    def __init__(self, curves: Curves, ends: Ends) -> None:
        self.curves, self.ends, self.is_blended = curves, ends, False
        self.system = Tridiagonal(self.curves.size)
        if self.curves.periodic:
            self.response = Tridiagonal(self.curves.size)

    def blend_by(self, weights: Floats) -> None:
        self.weights, self.is_blended = weights, True

    def fix(self, knots: Indices) -> None:
        """Keep the present slopes at these knots from now on."""
        if len(knots) and not self.is_blended:
            self.blend_by(np.zeros(self.curves.size))
        for index in range(len(knots)):
            self.weights[knots[index]] = 1.0

    def solve(self, stretches: Indices) -> None:
        """Solve for the slopes from `low` to `high` in each row of `stretches`.

        The other knots keep theirs. If a periodic curve has any stretch, then its first
        two knots must be in one, and so must its last two.
        """
        with cython.nogil:
            for index in range(len(stretches)):
                self._write(stretches[index, 0], stretches[index, 1])
        self.system.solve(stretches)
        if self.curves.periodic:
            self.response.solve(stretches)
        with cython.nogil:
            if self.curves.periodic:
                self._close_cycles(stretches)
            for index in range(len(stretches)):
                self._read(stretches[index, 0], stretches[index, 1])

    def _write(self, low: int, high: int) -> None:
        has_first = self.curves.place[low] == constants.FIRST
        has_last = self.curves.place[high] == constants.LAST
        _write_inner(self.curves, self.system, low + has_first, high + 1 - has_last)
        if has_first:
            self.system.lower[low] = 0.0
            self.system.upper[low], self.system.rhs[low] = self.ends.equation(
                self.curves, low
            )
        if has_last:
            self.system.upper[high] = 0.0
            self.system.lower[high], self.system.rhs[high] = self.ends.equation(
                self.curves, high
            )
        if self.is_blended:
            seam = self.curves.periodic  # whose row is blended in `_seam_slope`
            self._blend(low + (seam and has_first), high + 1 - (seam and has_last))
        if not has_first:  # the slope beyond the stretch is known
            self.system.rhs[low] -= self.system.lower[low] * self.curves.d[low - 1]
            self.system.lower[low] = 0.0
        if not has_last:
            self.system.rhs[high] -= self.system.upper[high] * self.curves.d[high + 1]
            self.system.upper[high] = 0.0
        if self.curves.periodic:
            for knot in range(low, high + 1):
                self.response.lower[knot] = self.system.lower[knot]
                self.response.upper[knot] = self.system.upper[knot]
                self.response.rhs[knot] = self.curves.place[knot] != constants.INNER

    def _blend(self, start: int, stop: int) -> None:
        for knot in range(start, stop):
            self.system.lower[knot] *= 1 - self.weights[knot]
            self.system.upper[knot] *= 1 - self.weights[knot]
        for knot in range(start, stop):
            weight, rhs = self.weights[knot], self.system.rhs[knot]
            self.system.rhs[knot] = (1 - weight) * rhs + weight * self.curves.d[knot]

    def _close_cycles(self, stretches: Indices) -> None:
        slope = 0.0
        for index in range(len(stretches)):
            low, high = stretches[index, 0], stretches[index, 1]
            if self.curves.place[low] == constants.FIRST:
                slope = self._seam_slope(low, self.curves.last_of(low))
            for knot in range(low, high + 1):
                self.system.rhs[knot] += slope * self.response.rhs[knot]

    def _seam_slope(self, first: int, last: int) -> float:
        before, after = last - 1, first + 1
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

    def _read(self, low: int, high: int) -> None:
        if self.is_blended:  # pivoting can round a fixed slope
            for knot in range(low, high + 1):
                fixed, solved = self.curves.d[knot], self.system.rhs[knot]
                self.system.rhs[knot] = fixed if self.weights[knot] == 1 else solved
        for knot in range(low, high + 1):
            # Adding 0 clears the sign of a zero, which another curve's rows can change.
            self.curves.d[knot] = self.system.rhs[knot] + 0.0


def _write_inner(curves: Curves, system: Tridiagonal, start: int, stop: int) -> None:
    for knot in range(start, stop):
        system.lower[knot], system.upper[knot], system.rhs[knot] = _continuity(
            curves.x[knot] - curves.x[knot - 1],
            curves.x[knot + 1] - curves.x[knot],
            curves.m[knot - 1],
            curves.m[knot],
        )
