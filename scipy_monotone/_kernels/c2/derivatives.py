"""The two derivatives at each knot, and the guarantee that they give a monotonic curve.

Each interval is cut in thirds. Given the slope and the second derivative at both of its
knots, exactly one C2 curve of three cubics joins the two data values. The derivative of
that curve is a quadratic B-spline with five coefficients, its *control slopes*. If they
all have the secant's sign, the curve is monotonic.

Each knot sets two control slopes: its own slope, and its `inner_control`. These use up
part of the interval's rise, and the middle control slope supplies the rest.

The breakpoints are rounded, which matters if x is far from 0. So these formulas use the
actual widths of the thirds. `inward` is the distance in flat indices from a knot to the
other knot of the interval, so it is negative at the interval's right knot.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from .. import constants
from ..slopes.curves import Curves

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython

#: The middle control slope is at least this share of the secant. Then no third is flat
#: unless the data is, so strictly monotonic data has a curve with a single inverse.
LEAST_MIDDLE = 1e-3


def cut(near: float, far: float) -> float:
    """The breakpoint that is a third of the way from `near` to `far`."""
    return near + (far - near) / 3


class Derivatives:
    """The slope `d` and the second derivative `s` at each knot of some `Curves`.

    Attributes
    ----------
    d_is_fixed, s_is_fixed
        Whether `d` and `s` are already fixed, by the caller or by the data's shape.
    safe_d, safe_s
        Derivatives that are known to give a monotonic curve, and that agree with all
        the fixed ones. They are zero until the caller's derivatives are imposed.
    """

    def __init__(self, curves: Curves) -> None:
        self._allocate(curves)

    def _allocate(self, curves: Curves) -> None:
        self.curves, self.x, self.m, self.d = curves, curves.x, curves.m, curves.d
        numbers = np.zeros((3, curves.size))
        flags = np.zeros((2, curves.size), np.uint8)
        self.s, self.safe_d, self.safe_s = numbers[0], numbers[1], numbers[2]
        self.d_is_fixed, self.s_is_fixed = flags[0], flags[1]

    def direction(self, knot: int, inward: int) -> float:
        """1 if the data rises on the interval, -1 if it falls, and 0 if it is flat."""
        secant = self.m[min(knot, knot + inward)]
        return 1.0 if secant > 0 else -1.0 if secant < 0 else 0.0

    def reach(self, knot: int, inward: int) -> float:
        """The signed distance from a knot to the middle of the third beside it."""
        return (cut(self.x[knot], self.x[knot + inward]) - self.x[knot]) / 2

    def inner_control(self, knot: int, inward: int, d: float, s: float) -> float:
        """Return the control slope next to a knot whose derivatives are `d` and `s`."""
        return d + s * self.reach(knot, inward)

    def rise_used(self, knot: int, inward: int, d: float, s: float) -> float:
        """How much of the interval's rise or fall a knot's two control slopes use."""
        near, far = self.x[knot], self.x[knot + inward]
        inner = self.inner_control(knot, inward, d, s)
        return abs(d * (cut(near, far) - near) + inner * (cut(far, near) - near)) / 3

    def make_monotone(self) -> None:
        """Change the derivatives locally, until no control slope opposes its secant.

        This accepts any finite derivatives, so monotonicity does not depend on whether
        the solver converged. It barely changes a solution that did converge, it never
        changes a fixed derivative, and its result is continuous in its input.
        """
        with cython.nogil:
            for run in range(len(self.curves.knot_ranges)):
                first = self.curves.knot_ranges[run, 0]
                last = self.curves.knot_ranges[run, 1]
                self._clip(first, last)
                self._shrink(first, last)

    def take_as_safe(self) -> None:
        """Make the derivatives monotonic, and keep them to fall back on."""
        self.make_monotone()
        for knot in range(self.curves.size):
            self.safe_d[knot], self.safe_s[knot] = self.d[knot], self.s[knot]

    def _clip(self, first: int, last: int) -> None:
        """Give the four outer control slopes of each interval its secant's sign."""
        step, intervals = self.curves.step, (last - first) // self.curves.step
        for index in range(intervals):
            self._clip_slope(first + index * step, step)
            self._clip_slope(first + (index + 1) * step, -step)
        self._join_ends(first, last)
        for index in range(intervals):
            self._clip_second_derivative(first + index * step, step)
            self._clip_second_derivative(first + (index + 1) * step, -step)
        self._join_ends(first, last)

    def _clip_slope(self, knot: int, inward: int) -> None:
        # If `s` is fixed, only the slope can give the inner control the right sign.
        least = self.safe_d[knot] if self.s_is_fixed[knot] else 0.0
        if (self.d[knot] - least) * self.direction(knot, inward) <= 0:
            self.d[knot] = least

    def _clip_second_derivative(self, knot: int, inward: int) -> None:
        inner = self.inner_control(knot, inward, self.d[knot], self.s[knot])
        if inner * self.direction(knot, inward) <= 0 and not self.s_is_fixed[knot]:
            self.s[knot] = -self.d[knot] / self.reach(knot, inward)

    def _join_ends(self, first: int, last: int) -> None:
        """Give both ends of a periodic curve the derivatives that were reduced most."""
        if self.curves.periodic:
            if abs(self.d[last]) < abs(self.d[first]):
                self.d[first] = self.d[last]
            if abs(self.s[last]) < abs(self.s[first]):
                self.s[first] = self.s[last]
            self.d[last], self.s[last] = self.d[first], self.s[first]

    def _shrink(self, first: int, last: int) -> None:
        """Move the derivatives toward the safe ones, until they fit in every rise.

        If a knot has a known slope, its move can make it use more of its other
        interval. A sweep in each direction follows such changes to their end.
        """
        step, intervals = self.curves.step, (last - first) // self.curves.step
        for index in range(intervals):
            self._fit_in_rise(first + index * step, first + (index + 1) * step)
        for index in range(intervals if self.curves.has_known else 0):
            self._fit_in_rise(last - (index + 1) * step, last - index * step)

    def _fit_in_rise(self, left: int, right: int) -> None:
        """Move an interval's two knots just far enough toward the safe derivatives.

        A knot may use half of the room that the safe derivatives leave, or else all
        that the other knot does not need. So a wild slope does not spoil its neighbour.
        """
        safe_left, more_left = self._safe_and_further_use(left, right - left)
        safe_right, more_right = self._safe_and_further_use(right, left - right)
        rise = abs(self.curves.y[right] - self.curves.y[left])
        room = max(rise * (1 - LEAST_MIDDLE / 3) - safe_left - safe_right, 0.0)
        if more_left + more_right > room:
            self._move(left, more_left, max(room / 2, room - more_right))
            self._move(right, more_right, max(room / 2, room - more_left))

    def _safe_and_further_use(self, knot: int, inward: int) -> tuple[float, float]:
        """Split the rise that a knot uses into what is safe, and any more."""
        used, safe = self.rise_used(knot, inward, self.d[knot], self.s[knot]), 0.0
        if self.safe_d[knot] != 0 or self.safe_s[knot] != 0:
            safe = self.rise_used(knot, inward, self.safe_d[knot], self.safe_s[knot])
        # No sweep goes past the seam of a periodic curve, so allow for a move there.
        if used < safe and not self._is_seam(knot):
            return used, 0.0
        return safe, max(used - safe, 0.0)

    def _is_seam(self, knot: int) -> bool:
        return self.curves.periodic and self.curves.place[knot] != constants.INNER

    def _move(self, knot: int, wanted: float, allowed: float) -> None:
        """Reduce the further rise that a knot uses, from `wanted` to `allowed`."""
        if wanted <= allowed:
            return
        d, s, share = self.safe_d[knot], self.safe_s[knot], allowed / wanted
        d = self.d[knot] = d + share * (self.d[knot] - d)
        s = self.s[knot] = s + share * (self.s[knot] - s)
        if self._is_seam(knot):
            first, last = self.curves.first_of(knot), self.curves.last_of(knot)
            self.d[first], self.d[last], self.s[first], self.s[last] = d, d, s, s
