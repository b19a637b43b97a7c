"""The three cubics of an interval, and when they are monotone.

Each interval is cut in thirds. Given the slope and the second derivative at both of its
knots, exactly one C2 curve of three cubics joins the two data values. The derivative of
that curve is a quadratic B-spline with five coefficients, its *control slopes*. If they
all have the secant's sign, the curve is monotone.

Each knot sets two control slopes: its own slope, and its `inner_control`. These use up
part of the interval's rise, and the middle control slope supplies the rest.

The breakpoints are rounded, which matters if x is far from 0. So these formulas use the
actual widths of the thirds. `inward` is 1 at an interval's left knot and -1 at its
right knot.
"""

from __future__ import annotations

from .knots import Knots

#: The middle control slope is at least this share of the secant. Then no third is flat
#: unless the data is, so strictly monotone data has a curve with a single inverse.
_LEAST_MIDDLE = 1e-3


def cut(near: float, far: float) -> float:
    """The breakpoint that is a third of the way from `near` to `far`."""
    return near + (far - near) / 3


def direction(knots: Knots, knot: int, inward: int) -> float:
    """1 if the data rises on the interval, -1 if it falls, and 0 if it is flat."""
    secant = knots.m[min(knot, knot + inward)]
    return 1.0 if secant > 0 else -1.0 if secant < 0 else 0.0


def reach(knots: Knots, knot: int, inward: int) -> float:
    """The signed distance from a knot to the middle of the third beside it."""
    return (cut(knots.x[knot], knots.x[knot + inward]) - knots.x[knot]) / 2


def inner_control(knots: Knots, knot: int, inward: int, d: float, s: float) -> float:
    """Return the control slope next to a knot whose derivatives are `d` and `s`."""
    return d + s * reach(knots, knot, inward)


def rise_used(knots: Knots, knot: int, inward: int, d: float, s: float) -> float:
    """How much of the interval's rise or fall the two control slopes of a knot use."""
    near, far = knots.x[knot], knots.x[knot + inward]
    inner = inner_control(knots, knot, inward, d, s)
    return abs(d * (cut(near, far) - near) + inner * (cut(far, near) - near)) / 3


def usable(rise: float) -> float:
    """How much of an interval's `rise` or fall its two knots may use together."""
    return abs(rise) * (1 - _LEAST_MIDDLE / 3)


def leanest(knots: Knots, knot: int, inward: int) -> tuple[float, float]:
    """Return the slope and second derivative that use the least of the rise.

    A derivative that is fixed keeps its value.
    """
    d, s = knots.d[knot], knots.s[knot]
    if not knots.s_is_fixed[knot]:
        d = d if knots.d_is_fixed[knot] else 0.0
        return d, -d / reach(knots, knot, inward)
    if not knots.d_is_fixed[knot]:
        sign = direction(knots, knot, inward)
        d = sign * max(-sign * s * reach(knots, knot, inward), 0.0)
    return d, s


def least_rise_used(knots: Knots, knot: int, inward: int) -> float:
    d, s = leanest(knots, knot, inward)
    return rise_used(knots, knot, inward, d, s)
