"""Searches for the knots that are near, or affected by, newly repaired knots."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ..._types import Indices
from .curves import Curves

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython

#: A change in an inner slope at least halves with each knot it passes. After this many
#: it has shrunk by 1e-308, so what lies further away can be ignored.
_REACH = 1024
#: Knots at most this far apart share a stretch, because solving for the knots between
#: them costs less than starting a new stretch.
_CLOSE = 12


def near(curves: Curves, centres: Indices, radius: int) -> Indices:
    """The unrepaired knots within `radius` knots of any of the `centres`."""
    centres = _curve_by_curve(curves, centres)
    capacity = min(curves.size, len(centres) * (2 * radius + 2))
    found = np.empty(capacity + 1, np.intp)
    step, reach = curves.step, radius * curves.step
    count = start = 0
    with cython.nogil:
        while start < len(centres):
            first = curves.first_of(centres[start])
            last = curves.last_of(first)
            stop = _next_curve(curves, centres, start, last)
            # On a periodic curve the outer centres also count one period away.
            wraps, knot = 1 if curves.periodic else 0, first
            for index in range(start - wraps, stop + wraps):
                if index < start:
                    centre = centres[stop - 1] - (last - first)
                elif index == stop:
                    centre = centres[start] + (last - first)
                else:
                    centre = centres[index]
                knot = max(knot, centre - reach)
                while knot <= min(centre + reach, last):
                    found[count] = knot
                    count += not curves.repaired[knot]
                    knot += step
            start = stop
    return found[:count]


def stretches_changed_by(curves: Curves, fixed: Indices) -> Indices:
    """Return stretches ``(low, high)`` of the knots affected by newly `fixed` ones.

    A fixed knot splits the system, so a change reaches only as far as the next fixed
    knot. It can also cross a periodic curve's seam, so the seam and its neighbours are
    always included.
    """
    fixed = _curve_by_curve(curves, fixed)
    found = np.empty((len(fixed) + 2 * len(curves.knot_ranges), 2), np.intp)
    step, count, start = curves.step, 0, 0
    with cython.nogil:
        while start < len(fixed):
            first, last = curves.first_of(fixed[start]), curves.last_of(fixed[start])
            stop = _next_curve(curves, fixed, start, last)
            wraps = 1 if curves.periodic else 0
            centre = first + step if curves.periodic else fixed[start]
            low = first if curves.periodic else _reach(curves, centre, first)
            for index in range(start, stop + wraps):
                following = fixed[index] if index < stop else last - step
                if following - centre > _CLOSE * step:
                    high = _reach(curves, centre, following)
                    next_low = _reach(curves, following, high)
                    if next_low > high + step:
                        found[count, 0], found[count, 1] = low, high
                        count, low = count + 1, next_low
                centre = max(centre, following)
            found[count, 0] = low
            found[count, 1] = last if curves.periodic else _reach(curves, centre, last)
            count, start = count + 1, stop
    return found[:count]


def _curve_by_curve(curves: Curves, knots: Indices) -> Indices:
    """The same knots, with those of each curve together, by a counting sort."""
    if curves.step == 1:
        return knots
    places, ordered = np.zeros(curves.step + 1, np.intp), np.empty(len(knots), np.intp)
    with cython.nogil:
        for index in range(len(knots)):
            places[knots[index] % curves.step + 1] += 1
        for curve in range(curves.step):
            places[curve + 1] += places[curve]
        for index in range(len(knots)):
            curve = knots[index] % curves.step
            ordered[places[curve]] = knots[index]
            places[curve] += 1
    return ordered


def _next_curve(curves: Curves, knots: Indices, index: int, last: int) -> int:
    """Return the index in `knots` at which the next curve's knots begin.

    The search starts at `index`, and `last` is the last knot of the current curve.
    """
    while (
        index < len(knots)
        and knots[index] <= last
        and (last - knots[index]) % curves.step == 0
    ):
        index += 1
    return index


def _reach(curves: Curves, knot: int, limit: int) -> int:
    """The furthest knot toward `limit` that a change at `knot` can move."""
    onward = curves.step if limit > knot else -curves.step
    for _ in range(_REACH):
        if knot == limit or curves.repaired[knot + onward]:
            break
        knot += onward
    return knot
