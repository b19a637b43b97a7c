"""Stand-in values for a table's holes, which give the known cells good slopes.

The surface keeps its promises in each cell for any finite table, so the stand-ins
decide only the accuracy beside a hole. No result is taken from a cell that has one.

The known region grows by a layer of nodes at a time. A new node is the mean of the
parabolas that reach it along the axes; failing those, of the lines; and failing those,
of its neighbours. Each node is visited once, however deep the hole is.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from ..._types import Floats
from .progress import Progress

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython

#: Beyond this many layers only neighbours count, so that noise cannot grow.
_CURVED_LAYERS = 2


def with_stand_ins(axes: Sequence[Floats], values: Floats) -> Floats:
    """A copy of `values` with no NaN. Dimensions after the `axes` are filled apart."""
    result = np.array(values, order="C")
    filler = _Filler(axes, result)
    with cython.nogil:
        filler.fill()
    return result


class _Filler:
    """The `queue` lists the holes in the order in which they are reached."""

    def __init__(self, axes: Sequence[Floats], values: Floats) -> None:
        lengths = [len(nodes) for nodes in axes]
        if list(values.shape[: len(axes)]) != lengths:
            raise ValueError("The values do not fit the axes.")
        strides = [np.prod(values.shape[k + 1 :]) for k in range(len(axes))]
        self.lengths, self.strides = (
            np.array(lengths, np.intp),
            np.array(strides, np.intp),
        )
        self.starts, self.nodes = (
            np.cumsum([0, *lengths], dtype=np.intp),
            np.concatenate(axes),
        )
        self.values = values.ravel()
        unreached = np.isnan(values).ravel()
        self.unreached = unreached
        self.queue = np.empty(np.count_nonzero(unreached), np.intp)
        self.guesses = np.empty(len(self.queue))
        self.count, self.progress = 0, Progress()

    def fill(self) -> int:
        for entry in range(len(self.values)):
            if self.unreached[entry] and self._touches_known(entry):
                self._reach(entry)
        start = layer = 0
        while start < self.count:
            stop, highest = self.count, 2 if layer < _CURVED_LAYERS else 0
            for index in range(start, stop):
                self.progress.advance(64)
                self.guesses[index] = self._guess(self.queue[index], highest)
            for index in range(start, stop):
                self.values[self.queue[index]] = self.guesses[index]
                self._reach_neighbours(self.queue[index])
            start, layer = stop, layer + 1
        for entry in range(len(self.values)):
            if self.unreached[entry]:  # in a column that has no known value
                self.values[entry] = 0.0
        return 0

    def _place(self, entry: int, axis: int) -> int:
        return entry // self.strides[axis] % self.lengths[axis]

    def _reach(self, entry: int) -> None:
        if self.unreached[entry]:
            self.unreached[entry], self.queue[self.count] = False, entry
            self.count += 1

    def _reach_neighbours(self, entry: int) -> None:
        for axis in range(len(self.lengths)):
            place = self._place(entry, axis)
            if place > 0:
                self._reach(entry - self.strides[axis])
            if place + 1 < self.lengths[axis]:
                self._reach(entry + self.strides[axis])

    def _touches_known(self, entry: int) -> int:
        self.progress.advance(16)
        for axis in range(len(self.lengths)):
            place = self._place(entry, axis)
            if self._known_run(entry, axis, place, -1, 1) + self._known_run(
                entry, axis, place, 1, 1
            ):
                return 1
        return 0

    def _known_run(self, entry: int, axis: int, place: int, way: int, most: int) -> int:
        """How many nodes in a row, up to `most`, have values on one side of `entry`."""
        most = min(most, place if way < 0 else self.lengths[axis] - 1 - place)
        for count in range(most):
            if math.isnan(self.values[entry + (count + 1) * way * self.strides[axis]]):
                return count
        return most

    def _guess(self, entry: int, highest: int) -> float:
        """The mean of the polynomials of the best degree, up to the `highest`."""
        mean, count, best = 0.0, 0, 0
        for axis in range(len(self.lengths)):
            place = self._place(entry, axis)
            for side in range(2):
                way = 2 * side - 1
                degree = self._known_run(entry, axis, place, way, highest + 1) - 1
                if degree < best:
                    continue
                guess = self._continued(entry, axis, place, way, degree)
                if not math.isfinite(guess):
                    guess, degree = self._continued(entry, axis, place, way, 0), 0
                if degree > best:
                    mean, count, best = 0.0, 0, degree
                if degree == best:  # a running mean keeps equal guesses exact
                    count += 1
                    mean += guess / count - mean / count
        return mean

    def _continued(
        self, entry: int, axis: int, place: int, way: int, degree: int
    ) -> float:
        """The polynomial through the nodes on one side of `entry`, in Newton's form."""
        step, node = way * self.strides[axis], self.starts[axis] + place
        near = self.values[entry + step]
        if degree == 0:
            return near
        x, x1, x2 = self.nodes[node], self.nodes[node + way], self.nodes[node + 2 * way]
        middle = self.values[entry + 2 * step]
        change = (near - middle) * ((x - x1) / (x1 - x2))
        if degree == 1:
            return near + change
        x3, far = self.nodes[node + 3 * way], self.values[entry + 3 * step]
        earlier_change = (middle - far) * ((x - x1) / (x2 - x3))
        return near + change + (change - earlier_change) * ((x - x2) / (x1 - x3))
