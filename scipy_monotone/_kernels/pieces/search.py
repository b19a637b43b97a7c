"""Which interval a number lies in: the one search, for queries and for values."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from ..._types import Floats

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython

#: More buckets leave less to bisect, until they outgrow the processor's cache.
_BUCKETS_PER_INTERVAL, _CACHED_BUCKETS = 16, 32768
#: Fewer searches than this never repay a table.
_FEW = 128
#: The slot of `found` that a single search uses, after those of a block.
_SPARE = 256


def bisect(edges: Floats, intervals: int, number: float) -> int:
    """The last interval that starts at or before `number`, or else the first."""
    found, count = 0, intervals
    while count > 1:
        step = count >> 1
        found += step if edges[found + step] <= number else 0
        count -= step
    return found


class Search:
    """Finds intervals among ascending edges, for up to `searches` numbers.

    It bisects. Once it has done so often enough to repay the cost, it cuts the span
    into buckets and notes where each begins, which leaves little to bisect. Whatever
    the edges hold, the result is one of the intervals.
    """

    def __init__(self, intervals: int, searches: int) -> None:
        if not cython.compiled:  # compiled, it is an array within the object
            self.found = [0] * 257
        self.room = 0
        if searches > _FEW + intervals // 8:
            wanted = min(_BUCKETS_PER_INTERVAL * intervals, _CACHED_BUCKETS, searches)
            self.room = max(wanted, 2 * intervals)
            self.table = np.empty(self.room + 2, np.intc)

    def use(self, edges: Floats, intervals: int) -> None:
        """Search the first `intervals` intervals of these edges from now on."""
        self.edges, self.intervals, self.buckets = edges, intervals, 0
        self.until_table = _FEW + intervals // 8

    def find(self, number: float) -> int:
        """The last interval that starts at or before `number`, or else the first."""
        self._count_searches(1)
        count = self._begin(_SPARE, number)
        while count > 1:
            self._advance(_SPARE, number, count >> 1)
            count -= count >> 1
        return self.found[_SPARE]

    def find_block(self, numbers: Floats, start: int, stop: int) -> None:
        """Put the intervals of up to 256 `numbers` in `found`.

        They take each step together, which lets the processor overlap them.
        """
        self._count_searches(stop - start)
        count = 1
        for at in range(start, stop):
            count = max(count, self._begin(at - start, numbers[at]))
        while count > 1:
            for at in range(start, stop):
                self._advance(at - start, numbers[at], count >> 1)
            count -= count >> 1

    def _begin(self, slot: int, number: float) -> int:
        """Note the first interval that `number` can be in, and count the candidates."""
        if not self.buckets:
            self.found[slot] = 0
            return self.intervals
        bucket = self._bucket(number)
        self.found[slot] = self.table[bucket]
        return self.table[bucket + 1] + 1 - self.table[bucket]

    def _advance(self, slot: int, number: float, step: int) -> None:
        """Move `step` intervals on, unless that passes `number`. It needs no branch."""
        step = min(step, self.intervals - 1 - self.found[slot])
        self.found[slot] += step * (self.edges[self.found[slot] + step] <= number)

    def _count_searches(self, searches: int) -> None:
        if self.room and 0 <= self.until_table < searches:
            self._fill_table()
        self.until_table -= searches

    def _fill_table(self) -> None:
        """Note, for each bucket, how many inner edges lie in earlier ones."""
        start, stop = self.edges[0], self.edges[self.intervals]
        middle = self.edges[self.intervals // 2]
        self.logarithmic = start > 0 and 0 <= middle - start < (stop - start) / 8
        self.start = math.log(start) if self.logarithmic else start
        span = (math.log(stop) if self.logarithmic else stop) - self.start
        if not span > 0:
            return
        self.scale, self.buckets, self.last_bucket = (
            self.room / span,
            self.room,
            self.room,
        )
        for bucket in range(self.buckets + 2):
            self.table[bucket] = 0
        for edge in range(1, self.intervals):
            self.table[self._bucket(self.edges[edge]) + 1] += 1
        earlier = 0
        for bucket in range(self.buckets + 2):
            earlier += self.table[bucket]
            self.table[bucket] = earlier

    def _bucket(self, number: float) -> int:
        """Edges and numbers share this formula, which never decreases."""
        if self.logarithmic:
            number = math.log(number) if number > 0 else self.start
        position = (number - self.start) * self.scale
        # NaN loses every comparison, and so lands in the first bucket.
        return int(min(max(0.0, position), self.last_bucket))
