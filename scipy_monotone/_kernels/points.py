"""The points of a group of curves, in the flat arrays that every fit works on."""

from __future__ import annotations

import numpy as np

from .._types import Floats, Indices


class Points:
    """Room for `curves` curves, end to end, of up to `capacity` points each.

    Whoever makes it fills it in. Curve ``k`` has ``counts[k]`` points from index
    ``k * capacity`` on: none, or two or more, ascending. Kernels use the views, and other
    code the arrays.

    Attributes
    ----------
    x, y
        The knots and their values.
    m, d
        The paper's secant of each piece and slope at each knot.
    repaired
        Which slopes are not the spline's. At first it marks the pinned knots.
    flipped
        Whether each curve was reversed to make it ascend.
    """

    def __init__(self, curves: int, capacity: int) -> None:
        self.curves, self.capacity, self.size = curves, capacity, curves * capacity
        # A spline keeps these three, so they share memory with nothing else.
        self.x = self.x_array = np.empty(self.size)
        self.d = self.d_array = np.zeros(self.size)
        self.repaired = self.repaired_array = np.zeros(self.size, bool)
        self.values = self.values_array = np.empty((2, self.size))
        self.y, self.m = self.values[0], self.values[1]
        self.facts = self.facts_array = np.zeros((2, curves), np.intp)
        self.counts, self.flipped = self.facts[0], self.facts[1]

    @property
    def y_array(self) -> Floats:
        return self.values_array[0]

    @property
    def m_array(self) -> Floats:
        return self.values_array[1]

    @property
    def counts_array(self) -> Indices:
        return self.facts_array[0]

    def check_counts(self) -> None:
        for curve in range(self.curves):
            if not (
                self.counts[curve] == 0 or 2 <= self.counts[curve] <= self.capacity
            ):
                raise ValueError("A curve's count of knots does not fit its arrays.")
