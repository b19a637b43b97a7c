"""The search for the interval that contains a number, used for both x and y."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from ..._types import Floats
from .. import constants

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython

#: More buckets leave less to bisect, until they outgrow the processor's cache.
_BUCKETS_PER_INTERVAL, _CACHED_BUCKETS = 16, 32768
#: With fewer searches than this, building a table of buckets never pays off.
_FEW = 128


def bisect(edges: Floats, intervals: int, number: float) -> int:
    """The last interval that starts at or before `number`, or else the first."""
    return _narrow(edges, intervals, number, 0, intervals)


def _narrow(edges: Floats, intervals: int, number: float, at: int, count: int) -> int:
    """`bisect`, given that the result is one of `count` intervals from `at` on."""
    while count > 1:
        at = _advance(edges, intervals, number, at, count >> 1)
        count -= count >> 1
    return at


def _advance(edges: Floats, intervals: int, number: float, at: int, step: int) -> int:
    """Advance by `step` intervals unless that passes `number`, without branching."""
    step = min(step, intervals - 1 - at)
    return at + step * (edges[at + step] <= number)


class Search:
    """Finds intervals among ascending edges, for up to `searches` numbers.

    It starts with plain bisection. After enough searches to justify the cost, it
    divides the span into buckets and records the first interval of each, which leaves
    little to bisect. The result is a valid interval even if the edges are unsorted or
    NaN.
    """

    def __init__(self, intervals: int, searches: int) -> None:
        self.reserve(intervals, searches)

    def reserve(self, intervals: int, searches: int) -> None:
        if not cython.compiled:  # compiled, it is an array within the object
            self.found = [0] * constants.BLOCK_OF_QUERIES
        self.capacity = 0
        if searches > _FEW + intervals // 8:
            wanted = min(_BUCKETS_PER_INTERVAL * intervals, _CACHED_BUCKETS, searches)
            self.capacity = max(wanted, 2 * intervals)
            self.table = np.empty(self.capacity + 2, np.intc)

    def use(self, edges: Floats, intervals: int) -> None:
        """Search the first `intervals` intervals of these edges from now on."""
        self.edges, self.intervals, self.buckets = edges, intervals, 0
        self.until_table = _FEW + intervals // 8

    def find(self, number: float) -> int:
        """Return the interval that contains `number`, as `bisect` does."""
        self._count_searches(1)
        at, count = self._candidates(number)
        return _narrow(self.edges, self.intervals, number, at, count)

    def find_block(self, numbers: Floats, start: int, stop: int) -> None:
        """Put the intervals of up to `BLOCK_OF_QUERIES` `numbers` in `found`.

        The searches advance together, which lets the processor overlap them.
        """
        self._count_searches(stop - start)
        most = 1
        for slot in range(stop - start):
            self.found[slot], count = self._candidates(numbers[start + slot])
            most = max(most, count)
        while most > 1:
            for slot in range(stop - start):
                number, at = numbers[start + slot], self.found[slot]
                at = _advance(self.edges, self.intervals, number, at, most >> 1)
                self.found[slot] = at
            most -= most >> 1

    def _candidates(self, number: float) -> tuple[int, int]:
        """The first interval that `number` can be in, and how many there are."""
        if not self.buckets:
            return 0, self.intervals
        bucket = self._bucket(number)
        return self.table[bucket], self.table[bucket + 1] + 1 - self.table[bucket]

    def _count_searches(self, searches: int) -> None:
        if self.capacity and 0 <= self.until_table < searches:
            self._fill_table()
        self.until_table -= searches

    def _fill_table(self) -> None:
        """Record, for each bucket, how many inner edges lie in earlier buckets."""
        start, stop = self.edges[0], self.edges[self.intervals]
        middle = self.edges[self.intervals // 2]
        self.logarithmic = start > 0 and 0 <= middle - start < (stop - start) / 8
        self.start = math.log(start) if self.logarithmic else start
        span = (math.log(stop) if self.logarithmic else stop) - self.start
        if not span > 0:
            return
        self.scale = self.capacity / span
        self.buckets = self.last_bucket = self.capacity
        for bucket in range(self.buckets + 2):
            self.table[bucket] = 0
        for edge in range(1, self.intervals):
            self.table[self._bucket(self.edges[edge]) + 1] += 1
        earlier = 0
        for bucket in range(self.buckets + 2):
            earlier += self.table[bucket]
            self.table[bucket] = earlier

    def _bucket(self, number: float) -> int:
        """Return the bucket of `number`, which never decreases as `number` grows.

        Edges and query points must both use this formula.
        """
        if self.logarithmic:
            number = math.log(number) if number > 0 else self.start
        position = (number - self.start) * self.scale
        # Every comparison with NaN is false, so NaN lands in the first bucket.
        return int(min(max(0.0, position), self.last_bucket))
