"""Where rising polynomials on the unit interval take given values."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from .. import constants

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython

#: From this step on, every other one is a bisection.
_PATIENCE = 8
#: Enough bisections to find a root of any magnitude to its last bit.
_BISECTIONS = 80


class Crossings:
    """Up to `capacity` equations ``p(u) = 0``, each with one root between two bounds.

    `capacity` is at most `BLOCK_OF_QUERIES`.

    Fill in the `terms` of slot `count`, lowest power first, and `add` it. After `solve`
    the roots are in `u`. The equations take each step together, because the processor
    can overlap steps that do not wait on each other.
    """

    def __init__(self, degree: int, capacity: int) -> None:
        self.degree, self.count = degree, 0
        # Three more columns share this array, since each array is slow to make.
        self.terms = np.empty((capacity, degree + 4))
        self.u, self.low = (
            self.terms[:, self.degree + 1],
            self.terms[:, self.degree + 2],
        )
        self.high = self.terms[:, self.degree + 3]
        if not cython.compiled:  # compiled, it is an array within the object
            self.unsolved = [0] * constants.BLOCK_OF_QUERIES

    def add(self, low: float, high: float, below: float, above: float) -> None:
        """Add an equation whose polynomial rises from `below` to `above`."""
        slot, size = self.count, constants.SUBNORMAL
        for power in range(self.degree + 1):
            size = max(size, abs(self.terms[slot, power]))
        if not 1e-100 < size < 1e100:  # the steps square the terms
            for power in range(self.degree + 1):
                self.terms[slot, power] /= size
        share = below / (below - above) if below < 0 < above else 0.5
        self.u[slot] = low + (high - low) * share
        self.low[slot], self.high[slot], self.unsolved[slot] = low, high, slot
        self.count += 1

    def solve(self) -> None:
        """Find each root to one rounding of its terms, however small they are."""
        left, self.count = self.count, 0
        for step in range(_PATIENCE + 2 * _BISECTIONS):
            bisect, count, left = step >= _PATIENCE and step % 2 == 1, left, 0
            for index in range(count):
                slot = self.unsolved[index]
                self.unsolved[left] = slot
                left += self._improve(slot, bisect)
            if not left:
                return

    def _improve(self, slot: int, bisect: bool) -> bool:
        """Take one step, and tell whether another is needed."""
        u, miss = self.u[slot], self.terms[slot, self.degree]
        size, slope, bend = abs(miss), 0.0, 0.0
        for power in range(self.degree - 1, -1, -1):
            term = self.terms[slot, power]
            bend, slope = bend * u + slope, slope * u + miss
            miss, size = miss * u + term, size * u + abs(term)
        if not abs(miss) > 0.5 * constants.EPS * size:
            return False
        low = max(self.low[slot], u * (miss < 0))
        high = min(self.high[slot], u + (miss < 0))
        self.low[slot], self.high[slot] = low, high

        # The osculating parabola's root. Unlike Newton's, it is good at a zero slope.
        u -= 2 * miss / (slope + math.sqrt(max(slope * slope - 4 * bend * miss, 0.0)))
        if u == self.u[slot] and not bisect:
            return False
        if bisect or not low < u < high:
            # Halving the exponent first finds a root of any magnitude.
            u = (low + high) / 2
            if bisect and high > 4 * low:
                u = math.sqrt(max(low, constants.SUBNORMAL)) * math.sqrt(high)
            if not low < u < high:
                return False
        self.u[slot] = u
        return True
