"""End conditions: the first and last equations of the slope system."""

from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from ._arrays import EPS, Each, Floats, where
from ._curves import Curves


class Condition(Enum):
    NOT_A_KNOT = auto()
    SECANT = auto()
    SLOPE = auto()
    CURVATURE = auto()


class End(NamedTuple):
    """The condition at one end; `value` has an entry a curve, if one was given."""

    condition: Condition
    value: Floats | None = None

    def of(self, curves: Each) -> "End":
        """The same condition for a selection of the curves."""
        return self if self.value is None else End(self.condition, self.value[curves])


Ends = tuple[End, End]


def end_equation(curves: Curves, ends: Ends, side: int) -> tuple[Each, Each, Each]:
    """``(a, b, c)`` of the equation ``a d[end] + b d[next] = c`` at one end."""
    condition, given = ends[side]
    value = 0.0 if given is None else given
    if condition is Condition.SLOPE:
        return 1.0, 0.0, value
    knot, inward = curves.ends[side]
    h0, h1, m0, m1 = curves.end_pieces(knot, inward)
    if condition is Condition.SECANT:
        return 1.0, 0.0, m0
    if condition is Condition.CURVATURE:
        return 2.0, 1.0, 3 * m0 - inward * value * h0 / 2

    # Not-a-knot, with the third slope eliminated by the C2 equation at the second.
    near, far = h0 / (h0 + h1), h1 / (h0 + h1)
    rhs = (2 + near) * far * m0 + near * near * m1
    # That is singular if both ends remove the same knot, or if the second piece
    # vanishes beside the first. The end piece is then a parabola, or a line.
    pieces = curves.last - curves.first
    twice = ends[1 - side].condition is condition
    parabola = (far < 4 * EPS) | ((pieces == 2) & twice)
    line = pieces == 1
    return (
        where(parabola | line, 1.0, far),
        where(line, 0.0, 1.0),
        where(line, m0, where(parabola, 2 * m0, rhs)),
    )


def overridden_ends(curves: Curves, ends: Ends, d: Floats) -> set[int]:
    """The ends, 1 for left and -1 for right, where `d` misses a value given."""
    missed: set[int] = set()
    for side, (knot, inward) in enumerate(curves.ends):
        if ends[side].value is not None:
            a, b, c = end_equation(curves, ends, side)
            own, inner = a * d[knot], b * d[knot + inward]
            scale = abs(own) + abs(inner) + abs(curves.m_right[knot])
            off = abs(own + inner - c) > 1e-11 * scale
            missed.update(step for step in (1, -1) if np.any(off & (inward == step)))
    return missed
