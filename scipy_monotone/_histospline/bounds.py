"""Parabolas that stay between two bounds.

A parabola with a given mean is fixed by its two end values. It stays on the right side
of a bound if both ends do, and neither is over three times as far from the bound as the
mean is. That is the box of a monotone cubic, whose derivative the parabola is.
"""

from typing import NamedTuple

import numpy as np

from .._kernels.slopes.regions import exact_limits
from .._types import Floats


class Bounds(NamedTuple):
    """The least and greatest values allowed, which are infinite if not given."""

    lower: float
    upper: float

    def box(self, means: Floats) -> tuple[Floats, Floats]:
        """The least and greatest end values that are safe whatever the other end is."""
        return (
            np.maximum(self.lower, self.upper - 3 * (self.upper - means)),
            np.minimum(self.upper, self.lower + 3 * (means - self.lower)),
        )


def hold_between(
    bounds: Bounds, means: Floats, values: Floats, periodic: bool
) -> tuple[Floats, Floats]:
    """Each bin's first and last value, moved so that it stays between the `bounds`.

    Each row has `values` at the edges, which respect the lower bound already.
    """
    bins = np.arange(means.shape[1])
    # The bins on the two sides of each edge. An outer edge has its one bin on both.
    before = np.append(bins[-1] if periodic else 0, bins)
    after = np.append(bins, 0 if periodic else bins[-1])
    low, high = bounds.box(means)
    least = np.maximum(low[:, before], low[:, after])
    most = np.minimum(high[:, before], high[:, after])
    # Where the two bins' boxes do not meet, aim for the middle of the gap.
    aim = np.where(least <= most, values.clip(least, most), least / 2 + most / 2)
    start, stop = aim[:, :-1].clip(low, high), aim[:, 1:].clip(low, high)

    # Only at such an edge does a bin leave its box: by what it takes to meet the other
    # bin or, if they cannot meet, by as much as it can.
    start_range, stop_range = _reach(bounds, means, stop), _reach(bounds, means, start)
    aim[:, 1:] = aim[:, 1:].clip(*stop_range)
    if periodic:
        aim[:, 0] = aim[:, -1]
    start = aim[:, :-1] = aim[:, :-1].clip(*start_range)
    if periodic:
        aim[:, -1] = aim[:, 0]
    stop = aim[:, 1:].clip(*stop_range)

    # A row that is clear of the upper bound is left as it is without that bound.
    near = ((values < least) | (values > bounds.upper)).any(axis=1, keepdims=True)
    return np.where(near, start, values[:, :-1]), np.where(near, stop, values[:, 1:])


def _reach(bounds: Bounds, means: Floats, other: Floats) -> tuple[Floats, Floats]:
    """The exact range of one end of each bin, when the `other` end is in the box."""
    lower, upper = bounds
    return (
        np.maximum(lower, upper - _farthest(upper - means, upper - other)),
        np.minimum(upper, lower + _farthest(means - lower, other - lower)),
    )


def _farthest(mean: Floats, other: Floats) -> Floats:
    """How far from a bound an end can be, given the mean's and other end's distance.

    This is the border of Fritsch and Carlson's region, at 3 to 4 times the mean's.
    """
    limits = exact_limits(np.maximum(other, 0).ravel(), mean.ravel())
    return np.maximum(limits.reshape(mean.shape), 3 * mean)
