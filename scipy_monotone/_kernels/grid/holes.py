"""Stand-ins for a table's missing values (holes), to give known cells good slopes.

The surface's guarantees hold in each cell for any finite table, so the stand-ins affect
only the accuracy beside a hole. No result is taken from a cell that has a stand-in.

The known region grows by one layer of nodes at a time. Along each axis, a polynomial
through the nearest known nodes gives a guess for a new node. The node takes the mean of
the guesses of the highest rank. From best to worst, a guess comes from known nodes on
both sides, from a parabola, from a line, or from a single neighbour. A single neighbour
gives no slope, and would bend even a plane. So near the known region, a node that has
no better guess is put off until the nodes around it are filled. If it is still left, it
takes the value that makes it a plane with three other corners of a cell. Each node is
visited a few times at most, however deep the hole is.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from ..._types import Floats
from .. import constants
from ..progress import Progress

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython

#: Beyond this many layers, guesses use only adjacent nodes, so that noise cannot grow.
_CURVED_LAYERS = 2
#: In the first `_CURVED_LAYERS` layers, a guess uses nodes up to this many steps away.
_REACH = 3
#: Each of those layers is tried this many times, to fill the nodes that were put off.
_ROUNDS = 2
#: The ranks of a guess from a single neighbour, and of one from a line.
_NEIGHBOUR, _LINE = 1, 2


def with_stand_ins(axes: Sequence[Floats], values: Floats) -> Floats:
    """Return a copy of `values` with a stand-in for each NaN.

    Each entry of the dimensions after the `axes` is filled separately.
    """
    result = np.array(values, order="C")
    filler = _Filler(axes, result)
    with cython.nogil:
        filler.fill()
    return result


class _Filler:
    """Fills the holes of a table. `queue` lists them in the order they are reached."""

    def __init__(self, axes: Sequence[Floats], values: Floats) -> None:
        lengths = [len(nodes) for nodes in axes]
        if list(values.shape[: len(axes)]) != lengths:
            raise ValueError("The values do not fit the axes.")
        strides = [np.prod(values.shape[k + 1 :]) for k in range(len(axes))]
        self.lengths = np.array(lengths, np.intp)
        self.strides = np.array(strides, np.intp)
        self.starts = np.cumsum([0, *lengths], dtype=np.intp)
        self.nodes = np.concatenate(axes)
        self.values = values.ravel()
        unreached = np.isnan(values).ravel()
        self.unreached = unreached
        self.queue = np.empty(np.count_nonzero(unreached), np.intp)
        self.guesses = np.empty(len(self.queue))
        self.count, self.progress, self.uses_corners = 0, Progress(), False
        # The points of one polynomial: their offsets from the hole, and their values.
        self.points = np.empty((2, 4))

    def fill(self) -> int:
        for entry in range(len(self.values)):
            if self.unreached[entry] and self._touches_known(entry):
                self._reach(entry)
        stop = 0
        for _layer in range(_CURVED_LAYERS):
            stop = self.count
            for _round in range(_ROUNDS):
                self._fill_layer(0, stop, _REACH, _LINE)
        self.uses_corners = True
        for _round in range(_ROUNDS):
            self._fill_layer(0, stop, _REACH, _LINE)
        self.uses_corners = False
        self._fill_layer(0, stop, _REACH, _NEIGHBOUR)
        while stop < self.count:
            start, stop = stop, self.count
            self._fill_layer(start, stop, 1, _NEIGHBOUR)
        for entry in range(len(self.values)):
            if self.unreached[entry]:  # in a column that has no known value
                self.values[entry] = 0.0
        return 0

    def _fill_layer(self, start: int, stop: int, reach: int, least_rank: int) -> int:
        """Fill the holes in this part of the `queue` that have a good enough guess."""
        for index in range(start, stop):
            self.progress.advance(64)
            entry = self.queue[index]
            if math.isnan(self.values[entry]):
                self.guesses[index] = self._guess(entry, reach, least_rank)
        for index in range(start, stop):
            entry = self.queue[index]
            if math.isnan(self.values[entry]) and not math.isnan(self.guesses[index]):
                self.values[entry] = self.guesses[index]
                self._reach_neighbours(entry)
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
            if self._gather(entry, axis, 1):
                return 1
        return 0

    def _gather(self, entry: int, axis: int, reach: int) -> int:
        """Put the nearest known nodes along `axis` in `points`, and count them.

        The search stops at three nodes, or four if the last two are equally near. The
        count is 0 unless a known node is adjacent to `entry`.
        """
        place, count = self._place(entry, axis), 0
        node = self.starts[axis] + place
        for distance in range(1, reach + 1):
            for side in range(2):
                step = distance if side else -distance
                if not 0 <= place + step < self.lengths[axis]:
                    continue
                value = self.values[entry + step * self.strides[axis]]
                if not math.isnan(value):
                    self.points[0, count] = self.nodes[node + step] - self.nodes[node]
                    self.points[1, count] = value
                    count += 1
            if count == 0 or count >= 3:
                break
        return count

    def _guess(self, entry: int, reach: int, least_rank: int) -> float:
        """The mean of the best guesses, or NaN if their rank is below `least_rank`."""
        mean, guesses, best = 0.0, 0, least_rank
        for axis in range(len(self.lengths)):
            count = self._gather(entry, axis, reach)
            if not count:
                continue
            on_left = 0
            for point in range(count):
                on_left += self.points[0, point] < 0
            rank = 4 if count >= 3 and 0 < on_left < count else count
            neighbour, guess = self.points[1, 0], self._polynomial(count)
            if not math.isfinite(guess):
                guess, rank = neighbour, _NEIGHBOUR
            if rank > best:
                mean, guesses, best = 0.0, 0, rank
            if rank == best:  # a running mean keeps equal guesses exact
                guesses += 1
                mean += guess / guesses - mean / guesses
        if guesses:
            return mean
        return self._guess_from_corners(entry) if self.uses_corners else constants.NAN

    def _guess_from_corners(self, entry: int) -> float:
        """The mean at `entry` of the planes through three other corners of a cell."""
        mean, guesses = 0.0, 0
        # Each axis has two directions, so `one` and `other` count two for each axis.
        for one in range(2 * len(self.lengths)):
            for other in range(one - one % 2):
                first, second = self._step(entry, one), self._step(entry, other)
                if not (first and second):
                    continue
                rise = self.values[entry + second] - self.values[entry + first + second]
                guess = self.values[entry + first] + rise
                if math.isfinite(guess):
                    guesses += 1
                    mean += guess / guesses - mean / guesses
        return mean if guesses else constants.NAN

    def _step(self, entry: int, direction: int) -> int:
        """The offset of the next entry in this direction, or 0 at the table's edge."""
        axis, sign = direction // 2, 1 if direction % 2 else -1
        is_inside = 0 <= self._place(entry, axis) + sign < self.lengths[axis]
        return sign * self.strides[axis] if is_inside else 0

    def _polynomial(self, count: int) -> float:
        """The value at 0 of the polynomial through the `points`, by Neville's rule."""
        for level in range(1, count):
            for point in range(count - level):
                near, far = self.points[0, point], self.points[0, point + level]
                change = self.points[1, point + 1] - self.points[1, point]
                self.points[1, point] += change * (near / (near - far))
        return self.points[1, 0]
