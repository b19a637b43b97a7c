"""The stretches of knots that the next pass of the solver has to solve again.

A change in one interval's constraints dies away within a few knots. So most passes
solve only the neighbourhood of each change, between two knots that are left as they
are. Once no constraint changes, a pass over the whole run removes the small errors that
this leaves. A run is settled when such a pass changes no constraint.
"""

from __future__ import annotations

import numpy as np

from ..slopes.curves import Curves

#: How many intervals on each side of a change are solved again at first. One more is
#: added every few passes, in case the changes keep undoing each other.
_RADIUS, _PASSES_PER_GROWTH = 6, 8
#: A run of no more intervals than this is always solved whole.
_SHORT = 24


class Stretches:
    """The `count` stretches of a pass, which have `knots` knots in all.

    Attributes
    ----------
    run, low, high
        Each stretch's run, and its first and last knot, counted from the start of that
        run. On a periodic curve, a stretch may begin before 0 or end beyond the run.
    follows_change
        Whether it is solved because a constraint changed, rather than as a check.
    has_changed
        Whether each interval's constraints changed in this pass.
    is_exact
        Whether this pass solves each run exactly, if no constraint changes.
    """

    def __init__(self, curves: Curves) -> None:
        self._start(curves)

    def _start(self, curves: Curves) -> None:
        self.curves, self.unsettled, self.passes = curves, len(curves.knot_ranges), 0
        lists = np.zeros((6, self.unsettled + curves.size // _RADIUS), np.intp)
        self.run, self.low, self.high = lists[0], lists[1], lists[2]
        self.follows_change, self.is_exact, self.runs = lists[3], lists[4], lists[5]
        self.has_changed = np.zeros(curves.size, np.uint8)
        for run in range(self.unsettled):
            self.runs[run] = run

    def intervals_in(self, run: int) -> int:
        first, last = self.curves.knot_ranges[run, 0], self.curves.knot_ranges[run, 1]
        return (last - first) // self.curves.step

    def plan(self) -> None:
        """List the stretches for the next pass, and drop the runs that are settled."""
        runs, self.unsettled, self.count, self.knots = self.unsettled, 0, 0, 0
        self.passes += 1
        for index in range(runs):
            run, start = self.runs[index], self.count
            intervals = self.intervals_in(run)
            self._add_around_changes(run, intervals)
            has_changes = self.count > start
            if self.is_exact[run] and not has_changes:
                continue
            self.runs[self.unsettled] = run
            self.unsettled += 1
            if has_changes:
                self._fit_to_ends(start, intervals)
            is_local = has_changes and intervals > _SHORT
            if not is_local or self.high[start] - self.low[start] >= intervals:
                self.count, is_local = start, False
                self._add(run, 0, intervals, has_changes)
            self.is_exact[run] = not is_local
        for index in range(self.count):
            self.knots += self.high[index] - self.low[index] + 1

    def _add(self, run: int, low: int, high: int, follows_change: bool) -> None:
        self.run[self.count], self.follows_change[self.count] = run, follows_change
        self.low[self.count], self.high[self.count] = low, high
        self.count += 1

    def _add_around_changes(self, run: int, intervals: int) -> None:
        first, step = self.curves.knot_ranges[run, 0], self.curves.step
        start, radius = self.count, _RADIUS + self.passes // _PASSES_PER_GROWTH
        for index in range(intervals):
            if not self.has_changed[first + index * step]:
                continue
            self.has_changed[first + index * step] = False
            if self.count > start and index - radius <= self.high[self.count - 1]:
                self.high[self.count - 1] = index + 1 + radius
            else:
                self._add(run, index - radius, index + 1 + radius, True)

    def _fit_to_ends(self, start: int, intervals: int) -> None:
        """Stop a run's stretches at its ends, or join those that meet across a seam."""
        final = self.count - 1
        if not self.curves.periodic:
            self.low[start] = max(self.low[start], 0)
            self.high[final] = min(self.high[final], intervals)
        elif final > start and self.high[final] - intervals >= self.low[start]:
            self.low[start], self.count = self.low[final] - intervals, final
