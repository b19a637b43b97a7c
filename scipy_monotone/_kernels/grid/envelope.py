"""The greatest array under a given one whose steps between neighbours are limited.

This is a shortest-path problem. Sweeps along the axes solve it at once if there is one
axis, and nearly always in a few rounds if there are more. But a path may turn any
number of times, so what the sweeps leave is finished by Dijkstra's method, in time
n log n. Both reach the same array, bit for bit, because rounding keeps sums in order.
"""

from __future__ import annotations

import numpy as np

from ..._types import Floats, Indices

#: After this many rounds, so little still changes that a heap is quicker than a sweep.
_ROUNDS = 6


class Envelope:
    """Lowers flat arrays of `size` entries, whose neighbours lie `strides` apart.

    The caller fills in ``limits[way, k, entry]``: how far the array may rise (way 0) or
    fall (way 1) from `entry` to ``entry + strides[k]``. No limit is negative.
    """

    def __init__(self, size: int, strides: Indices) -> None:
        if len(strides) and min(strides) < 1:
            raise ValueError("A stride is not positive.")
        self.size, self.strides, self.axes = size, strides, len(strides)
        self.limits = np.empty((2, self.axes, size))
        capacity = size if self.axes > 1 else 0
        self.heap, self.places = (
            np.empty(capacity, np.intc),
            np.full(capacity, -1, np.intc),
        )
        self.waiting = 0

    def lower(self, u: Floats, way: int) -> None:
        """Lower `u` to its envelope.

        If `way` is 1, the limits on rising and falling trade places, as for ``-u``.
        """
        obeyed = 0  # how many axes are known to obey their limits
        for sweep in range(_ROUNDS * self.axes):
            obeyed = 1 if self._sweep(u, way, sweep % self.axes) else obeyed + 1
            if obeyed == self.axes:
                return
        self.u = u
        for entry in range(self.size):
            self._lower_neighbours(entry, way)
        while self.waiting:
            self._lower_neighbours(self._take_least(), way)

    def _sweep(self, u: Floats, way: int, axis: int) -> bool:
        """Go forth and back along `axis`, and tell whether anything changed."""
        changed, stride = False, self.strides[axis]
        for entry in range(self.size - stride):
            most = u[entry] + self.limits[way, axis, entry]
            if most < u[entry + stride]:
                u[entry + stride], changed = most, True
        for entry in range(self.size - stride - 1, -1, -1):
            most = u[entry + stride] + self.limits[1 - way, axis, entry]
            if most < u[entry]:
                u[entry], changed = most, True
        return changed

    def _lower_neighbours(self, entry: int, way: int) -> None:
        own = self.u[entry]
        for axis in range(self.axes):
            before, after = entry - self.strides[axis], entry + self.strides[axis]
            if after < self.size:
                self._lower_to(after, own + self.limits[way, axis, entry])
            if before >= 0:
                self._lower_to(before, own + self.limits[1 - way, axis, before])

    def _lower_to(self, entry: int, most: float) -> None:
        """If `entry` is above `most`, lower it, and move it into or up the heap."""
        if not most < self.u[entry]:
            return
        self.u[entry] = most
        place = self.places[entry]
        if place < 0:
            place = self.waiting
            self.waiting += 1
        while place and most < self.u[self.heap[(place - 1) // 2]]:
            self._put(self.heap[(place - 1) // 2], place)
            place = (place - 1) // 2
        self._put(entry, place)

    def _take_least(self) -> int:
        """Remove the lowest entry from the heap. Nothing can lower it further."""
        self.waiting -= 1
        least, moved, place = self.heap[0], self.heap[self.waiting], 0
        while 2 * place + 1 < self.waiting:
            child = 2 * place + 1
            if (
                child + 1 < self.waiting
                and self.u[self.heap[child + 1]] < self.u[self.heap[child]]
            ):
                child += 1
            if not self.u[self.heap[child]] < self.u[moved]:
                break
            self._put(self.heap[child], place)
            place = child
        self._put(moved, place)
        self.places[least] = -1
        return least

    def _put(self, entry: int, place: int) -> None:
        self.heap[place], self.places[entry] = entry, place
