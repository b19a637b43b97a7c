"""The rule that makes the parabola in each bin monotonic, with no new extremum.

This is the piecewise parabolic method of Colella and Woodward (1984), applied to the
values that a spline through the running total gives at the edges. The bins are the
pieces of some `Points`, whose secants are the means and whose slopes are those values.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from .._types import Bools, Floats
from . import constants
from .points import Points

if TYPE_CHECKING:
    import cython
else:
    from .uncompiled import cython


def monotone_ends(
    points: Points, is_joined: Bools, are_level: bool, lower: float, upper: float
) -> Floats:
    """Return the values at the start and at the stop of each bin, as two arrays.

    A secant must be NaN wherever there is no bin. The end of a run of bins takes its
    bin's mean if the ends `are_level`, and is otherwise held between `lower` and
    `upper`. `is_joined` says for each curve whether its last bin is next to its first.
    The slopes of the `points` are overwritten.
    """
    points.check_counts()
    if len(is_joined) != points.curves:
        raise ValueError("The joins do not fit the curves.")
    result, step = np.empty((2, points.capacity, points.curves)), points.curves
    ends = result.reshape(2, points.size)
    with cython.nogil:
        for curve in range(step):
            before = constants.NAN
            if is_joined[curve] and points.counts[curve]:
                last = curve + (points.counts[curve] - 1) * step
                before = points.m[last - step]
                points.d[curve] = points.d[curve] / 2 + points.d[last] / 2
            points.d[curve] = _held(
                points.d[curve], before, points.m[curve], are_level, lower, upper
            )
        _hold_edges(points, are_level, lower, upper)
        for curve in range(step):
            if is_joined[curve] and points.counts[curve]:
                points.d[curve + (points.counts[curve] - 1) * step] = points.d[curve]
        _draw_in(points, ends[0], ends[1])
    return result


def _hold_edges(points: Points, are_level: bool, lower: float, upper: float) -> None:
    for knot in range(points.curves, points.size):
        before, after = points.m[knot - points.curves], points.m[knot]
        points.d[knot] = _held(points.d[knot], before, after, are_level, lower, upper)


def _held(
    value: float,
    before: float,
    after: float,
    is_level: bool,
    lower: float,
    upper: float,
) -> float:
    """Clip the `value` at an edge to lie between the means `before` and `after` it."""
    is_free = (math.isnan(before) or math.isnan(after)) and not is_level
    before = after if math.isnan(before) else before
    after = before if math.isnan(after) else after
    low = lower if is_free else min(before, after)
    high = upper if is_free else max(before, after)
    return min(max(value, low), high)


def _draw_in(points: Points, starts: Floats, stops: Floats) -> None:
    """Move each bin's end values toward its mean, until its parabola is monotonic.

    They must be on opposite sides of the mean, and neither may be more than twice as
    far from it as the other. If they are on the same side, the bin becomes level.
    """
    for piece in range(points.size - points.curves):
        mean = points.m[piece]
        start, stop = points.d[piece], points.d[piece + points.curves]
        starts[piece] = _between(start, mean, mean - 2 * (stop - mean))
        stops[piece] = _between(stop, mean, mean - 2 * (start - mean))


def _between(value: float, one: float, other: float) -> float:
    return min(max(value, min(one, other)), max(one, other))
