"""The paper's R: fix the slopes that fail, solve for the rest, and repeat.

Done plainly, that takes quadratic time on data where each pass fails only the next few
knots. So a pass solves only for the knots that can change and, unlike in the paper,
late passes also fix the knots around a failure, within a radius that doubles.
"""

from __future__ import annotations

from . import limiters, regions
from .curves import Curves

#: Passes of the paper's iteration before a spreading failure is headed off.
_PLAIN_PASSES = 16
#: A change in one slope at least halves with each knot it passes. After this many
#: it has shrunk by 1e-308, so what lies further away can be ignored.
_REACH = 1024


def repair(curves: Curves, passes: int) -> None:
    """Fix what fails after the solve numbered `passes`, and list what to solve next."""
    count = regions.find_failing(curves)
    if count and passes > _PLAIN_PASSES:
        curves.list_around_failing(count, 1 << min(passes - _PLAIN_PASSES, 30))
        count = curves.pending_counts[curves.curve]
        for index in range(count):
            curves.failing[index] = curves.pending[curves.first + index]
    limiters.replace_failing(curves, count)
    _list_changing(curves, count)
    if curves.exact_region and not curves.pending_counts[curves.curve]:
        regions.settle_on_exact_edge(curves)


def _list_changing(curves: Curves, count: int) -> None:
    """Make pending the knots that the `count` newly fixed ones can change.

    A fixed knot splits the system, so they reach as far as the next one on each side.
    On a periodic curve a change can cross the seam, so that is always included.
    """
    first, last = curves.first, curves.last
    stop, done = first, first - 1
    wraps = 1 if curves.periodic and count else 0
    for index in range(-wraps, count + wraps):
        if index < 0:
            centre = first - 1
        elif index == count:
            centre = last + 1
        else:
            centre = curves.failing[index]
        low, lowest = centre, max(centre - _REACH, done + 1)
        while low > lowest and not curves.repaired[low - 1]:
            low -= 1
        for knot in range(low, centre):
            curves.pending[stop] = knot
            stop += 1
        done, highest = centre, min(centre + _REACH, last)
        while done < highest and not curves.repaired[done + 1]:
            done += 1
            curves.pending[stop] = done
            stop += 1
    curves.pending_counts[curves.curve] = stop - first
