"""End conditions: the first and last equations of a curve's system."""

from __future__ import annotations

import math
import sys

from ..._types import Bools, Floats
from .curves import Curves
from .scheme import End, Scheme

_NOT_A_KNOT, _SECANT = End.NOT_A_KNOT, End.SECANT
_SLOPE, _CURVATURE = End.SLOPE, End.CURVATURE
_EPS, _NAN = sys.float_info.epsilon, float("nan")


class Ends:
    """The conditions at the left (side 0) and right (side 1) end of each curve.

    `values` is None if the caller gave no derivative. Otherwise it has shape
    (curves, 2), and is NaN for a named end. Like the scheme's `ends` it is in the order
    passed, which is reversed for a `flipped` curve.
    """

    def __init__(
        self, curves: Curves, scheme: Scheme, values: Floats | None, flipped: Bools
    ) -> None:
        self.has_values, self.flipped = values is not None, flipped
        if values is not None:
            self.values = values
        self.at_start, self.at_stop = scheme.ends
        values_fit = values is None or values.shape == (curves.count, 2)
        if not values_fit or len(flipped) != curves.count:
            raise ValueError("The end conditions do not fit the curves.")

    def condition(self, curves: Curves, side: int) -> int:
        as_passed = side ^ self.flipped[curves.curve]
        return self.at_stop if as_passed else self.at_start

    def value(self, curves: Curves, side: int) -> float:
        if not self.has_values:
            return _NAN
        curve = curves.curve
        return self.values[curve, 1 if side ^ self.flipped[curve] else 0]

    def is_not_a_knot(self, curves: Curves, side: int) -> bool:
        return self.condition(curves, side) == _NOT_A_KNOT

    def equation(self, curves: Curves, side: int) -> tuple[float, float]:
        """``(link, rhs)`` of the equation ``d[end] + link * d[next] = rhs``."""
        if curves.periodic:  # the seam's slope is 0 until `close_cycle`
            return 0.0, 0.0
        condition, value = self.condition(curves, side), self.value(curves, side)
        piece, inward = curves.last - 1 if side else curves.first, -1 if side else 1
        h0, m0, pieces = (
            curves.width(piece),
            curves.m[piece],
            curves.last - curves.first,
        )
        if math.isnan(value):
            value = 0.0
        if condition == _SLOPE:
            return 0.0, value
        if condition == _CURVATURE:
            return 0.5, 1.5 * m0 - inward * value * h0 / 4
        if condition == _SECANT or pieces == 1:
            return 0.0, m0

        # Not-a-knot, with the third slope eliminated by the C2 equation at the second.
        h1, m1 = curves.width(piece + inward), curves.m[piece + inward]
        near, far = h0 / (h0 + h1), h1 / (h0 + h1)
        # That is singular if both ends remove the same knot, or if the second piece
        # vanishes beside the first. The end piece is then a parabola.
        if far < 4 * _EPS or (pieces == 2 and self.is_not_a_knot(curves, 1 - side)):
            return 1.0, 2 * m0
        return 1 / far, (2 + near) * m0 + near * near * m1 / far

    def is_overridden(self, curves: Curves, side: int) -> bool:
        """Whether the slopes miss a derivative that the caller gave for this end."""
        value = self.value(curves, side)
        if math.isnan(value):
            return False
        knot = curves.last if side else curves.first
        link, rhs = self.equation(curves, side)
        own, inner = curves.d[knot], link * curves.d[curves.after(knot)]
        size = abs(own) + abs(inner) + abs(curves.m[curves.right_piece(knot)])
        return abs(own + inner - rhs) > 1e-11 * size
