"""End conditions: the first and last equations of a curve's system."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from ..._types import Floats
from .. import constants
from ..points import Points
from .curves import Curves
from .scheme import End, Scheme

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython

_NOT_A_KNOT, _SECANT = End.NOT_A_KNOT, End.SECANT
_SLOPE, _CURVATURE = End.SLOPE, End.CURVATURE


class Ends:
    """The conditions at the two ends of each curve. `end` is always an end knot.

    `values` is None if the caller gave no derivative. Otherwise it has a row for each
    curve and a column for each of the scheme's `ends`, and is NaN for a named end. This
    object reads the pair that begins at `column`. A pair is in the order passed, which
    is reversed for a `flipped` curve. An end at a jump is not-a-knot.
    """

    def __init__(
        self, points: Points, scheme: Scheme, values: Floats | None, column: int = 0
    ) -> None:
        self.at_start, self.at_stop = scheme.ends[column], scheme.ends[column + 1]
        self._view(points, None if values is None else values[:, column : column + 2])
        self.are_all_not_a_knot = (
            self.at_start == self.at_stop == _NOT_A_KNOT and not points.has_known
        )

    def _view(self, points: Points, values: Floats | None) -> None:
        self.has_values, self.flipped = values is not None, points.flipped
        if values is not None:
            self.values = values
            if values.shape != (points.curves, 2):
                raise ValueError("The end conditions do not fit the curves.")

    def _as_passed(self, curves: Curves, end: int) -> int:
        """0 for the end that the caller passed first, and 1 for the other."""
        is_last = end >= curves.step
        return 1 if is_last != self.flipped[end % curves.step] else 0

    def _condition(self, curves: Curves, end: int) -> int:
        if curves.has_jumps and curves.is_at_jump(end):
            return _NOT_A_KNOT
        if self.at_start == self.at_stop:
            return self.at_start
        return self.at_stop if self._as_passed(curves, end) else self.at_start

    def value(self, curves: Curves, end: int) -> float:
        """The number that the caller gave for an end, or NaN if there is none."""
        if not self.has_values or curves.is_at_jump(end):
            return constants.NAN
        return self.values[end % curves.step, self._as_passed(curves, end)]

    def derivative(self, curves: Curves, end: int, knot: int) -> float:
        """The derivative that the condition of `end` sets at `knot`, or NaN if none."""
        condition, value = self._condition(curves, end), self.value(curves, end)
        if condition == _NOT_A_KNOT:
            return constants.NAN
        if condition == _SECANT:
            return curves.m[curves.right_piece(knot)]
        return 0.0 if math.isnan(value) else value

    def is_not_a_knot(self, curves: Curves, end: int) -> bool:
        if curves.has_known and curves.is_known(end):
            return False
        return self._condition(curves, end) == _NOT_A_KNOT

    def equation(self, curves: Curves, end: int) -> tuple[float, float]:
        """``(link, rhs)`` of the equation ``d[end] + link * d[next] = rhs``."""
        if curves.periodic:  # see `Equations`
            return 0.0, 0.0
        condition, value = self._condition(curves, end), self.value(curves, end)
        step, direction = curves.step, -1 if curves.place[end] == constants.LAST else 1
        inward = direction * step
        piece = min(end, end + inward)
        h0, m0 = curves.x[piece + step] - curves.x[piece], curves.m[piece]
        if math.isnan(value):
            value = 0.0
        if condition == _SLOPE:
            return 0.0, value
        if condition == _CURVATURE:
            return 0.5, 1.5 * m0 - direction * value * h0 / 4
        if condition == _SECANT or curves.place[end + inward] != constants.INNER:
            return 0.0, m0

        # The two ends cannot both apply not-a-knot to the same knot, unless its slope
        # is known.
        third = end + 2 * inward
        is_shared = curves.place[third] != constants.INNER and (
            self.is_not_a_knot(curves, third) and not curves.is_known(end + inward)
        )
        return _not_a_knot(curves, piece, inward, is_shared)

    def overridden(self, curves: Curves) -> tuple[bool, bool]:
        """Return whether a given derivative was overridden at any left or right end.

        The result is a pair, for the left and the right.
        """
        left = right = False
        if not self.has_values:
            return left, right
        with cython.nogil:
            for curve in range(curves.step):
                last = curve + (curves.counts[curve] - 1) * curves.step
                if curves.counts[curve]:
                    left |= self._is_overridden(curves, curve)
                    right |= self._is_overridden(curves, last)
        return bool(left), bool(right)  # uncompiled, they are NumPy's booleans

    def _is_overridden(self, curves: Curves, end: int) -> bool:
        value = self.value(curves, end)
        if math.isnan(value):
            return False
        if curves.place[end] == constants.INNER:  # a point on its own beyond a jump
            return value != 0
        link, rhs = self.equation(curves, end)
        own, inner = curves.d[end], link * curves.d[curves.after(end)]
        size = abs(own) + abs(inner) + abs(curves.m[curves.right_piece(end)])
        return abs(own + inner - rhs) > 1e-11 * size


def write_not_a_knot_row(
    curves: Curves, start: int, inward: int, links: Floats, rhs: Floats
) -> None:
    """Write the not-a-knot equations for a row of ends, as `Ends.equation` would.

    The curves must have four knots or more.
    """
    for end in range(start, start + curves.step):
        links[end], rhs[end] = _not_a_knot(curves, end + min(inward, 0), inward, False)


def _not_a_knot(
    curves: Curves, piece: int, inward: int, is_shared: bool
) -> tuple[float, float]:
    """The not-a-knot equation at the end of `piece`, as ``(link, rhs)``.

    The third slope is eliminated by the C2 equation at the second knot. That is
    singular if the knot `is_shared` with the other end's condition, or if the second
    piece's width is negligible compared with the first's. The end piece is then made a
    parabola.
    """
    step, second = curves.step, piece + inward
    h0, m0 = curves.x[piece + step] - curves.x[piece], curves.m[piece]
    h1, m1 = curves.x[second + step] - curves.x[second], curves.m[second]
    near, far = h0 / (h0 + h1), h1 / (h0 + h1)
    link, rhs = 1 / far, (2 + near) * m0 + near * near * m1 / far
    is_parabola = is_shared | (far < 4 * constants.EPS)
    return 1.0 if is_parabola else link, 2 * m0 if is_parabola else rhs
