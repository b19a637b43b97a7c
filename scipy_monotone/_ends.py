"""End conditions: the first and last equations of the slope system."""

from typing import Literal, NamedTuple

from ._arrays import EPS, Each, Floats, some, where
from ._curves import Curves, Tip


class End(NamedTuple):
    """The condition at one end; `value` has an entry a curve, if one was given."""

    condition: Literal["not-a-knot", "secant", "slope", "curvature"]
    value: Floats | None = None

    def of(self, curves: Each) -> "End":
        """The same condition for a selection of the curves."""
        return self if self.value is None else End(self.condition, self.value[curves])


Ends = tuple[End, End]


def end_equation(curves: Curves, ends: Ends, side: int) -> Each:
    """``(a, b, c)`` of ``a d[end] + b d[next] = c`` at the left (0) or right (1) end.

    `ends` is in the order that the points were given in.
    """
    tip, pieces = curves.tips[side], curves.last - curves.first
    own, other = ends[side], ends[1 - side]
    equation = _equation(tip, pieces, own, other)
    if curves.flipped is False or own is other:
        return equation
    swapped = _equation(tip, pieces, other, own)
    return [where(curves.flipped, *terms) for terms in zip(swapped, equation)]


def _equation(tip: Tip, pieces: Each, end: End, other: End) -> tuple[Each, Each, Each]:
    _, inward, h0, h1, m0, m1 = tip
    condition, value = end.condition, 0.0 if end.value is None else end.value
    if condition == "slope":
        return 1.0, 0.0, value
    if condition == "secant":
        return 1.0, 0.0, m0
    if condition == "curvature":
        return 2.0, 1.0, 3 * m0 - inward * value * h0 / 2

    # Not-a-knot, with the third slope eliminated by the C2 equation at the second.
    near, far = h0 / (h0 + h1), h1 / (h0 + h1)
    rhs = (2 + near) * far * m0 + near * near * m1
    # That is singular if both ends remove the same knot, or if the second piece
    # vanishes beside the first. The end piece is then a parabola, or a line.
    singular = (far < 4 * EPS) | (pieces <= 1 + (other.condition == condition))
    if not some(singular):
        return far, 1.0, rhs
    inner = where(pieces == 1, 0.0, 1.0)
    return where(singular, 1.0, far), inner, where(singular, (1 + inner) * m0, rhs)


def overridden_ends(curves: Curves, ends: Ends, d: Floats) -> set[int]:
    """The ends, 0 for left and 1 for right, where `d` misses a value given."""
    missed: set[int] = set()
    given = ends[0].value is not None, ends[1].value is not None
    for side, tip in enumerate(curves.tips if any(given) else ()):
        a, b, c = end_equation(curves, ends, side)
        own, inner = a * d[tip.knot], b * d[tip.knot + tip.inward]
        off = abs(own + inner - c) > 1e-11 * (abs(own) + abs(inner) + abs(tip.m0))
        if some(off & where(curves.flipped, given[1 - side], given[side])):
            missed.add(side)
    return missed
