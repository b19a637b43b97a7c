"""A spline's polynomial pieces, and what rounding does to them.

Callers may edit the coefficients at any time, so nothing here is cached. What was
known at construction (`Pieces.anchors`) may move a value only by as much as the
*current* coefficients could have rounded it.
"""

from math import perm
from typing import NamedTuple

import numpy as np

from ._arrays import EPS, SUBNORMAL, Each, Floats, where

#: Anchors that hold nothing.
UNANCHORED = (-np.inf, np.inf, np.nan, np.nan)


class Pieces(NamedTuple):
    """Ascending breakpoints `x`, and `c` of shape (order, pieces, columns).

    `anchors` has four rows, with an entry a column: the least and greatest values,
    the last value and the last slope. The coefficients give these only to rounding.
    """

    x: Floats
    c: Floats
    anchors: Floats

    def last_knot(self, nu: int) -> Floats:
        """Each column's value (`nu` = 0) or slope (1) at the last knot."""
        c, h = self.c[:, -1], self.x[-1] - self.x[-2]
        tolerance = rounding(c, h) if nu == 0 else 3 * rounding(c[:-1], h)
        return snap(polynomial(c, h, nu), self.anchors[2 + nu], tolerance)

    def cubics(self) -> Floats:
        """`c` with exactly four rows; it must have no more."""
        missing = 4 - len(self.c)
        return np.pad(self.c, ((missing, 0), (0, 0), (0, 0))) if missing else self.c

    def piece_ends(self) -> Floats:
        """Each piece's value at its right end: the next knot's, if continuous."""
        c, h = self.c, np.diff(self.x)[:, None]
        following = np.concatenate((c[-1, 1:], self.anchors[2:3]))
        return snap(polynomial(c, h), following, rounding(c, h))


def polynomial(c: Each, t: Each, nu: int = 0) -> Each:
    """Derivative `nu` at `t` of the polynomial with coefficients `c`, highest first.

    Terms are added from the lowest power up, as in `PPoly` and not by Horner's rule,
    so that a query gets the same bits whichever of the two evaluates it.
    """
    degree = len(c) - 1
    if nu >= degree:
        return c[0] * perm(degree, nu) + np.zeros(np.shape(t))
    power = t
    total = c[degree - nu] * perm(nu) if nu > 1 else c[degree - nu]
    for k in range(nu + 1, degree + 1):
        term = c[degree - k] * power
        if nu:
            term *= perm(k, nu)
        term += total
        total = term
        if k < degree:
            power = power * t
    return total


def rounding(c: Each, h: Each) -> Each:
    """A bound on the rounding error of a value, on a piece of width `h`."""
    total = 0.0
    for coefficient in c:
        total = total * h + (16 * EPS * abs(coefficient) + 4 * SUBNORMAL)
    return total


def snap(value: Each, anchor: Each, tolerance: Each) -> Each:
    """`anchor` where `value` is within `tolerance` of it, else `value`."""
    return where(abs(value - anchor) <= tolerance, anchor, value)
