"""From the means to the curve's values at the edges, and so to its parabolas.

The means are the running total's secants, and the values are its slopes.

A parabola with a given mean is fixed by its two end values. It stays on the right side
of a bound if both ends do, and neither is over three times as far from the bound as the
mean is. That is the box of a monotone cubic, whose derivative the parabola is.
"""

import math
from typing import NamedTuple

import numpy as np

from .._fit.group import slopes_from_secants
from .._kernels.slopes.regions import exact_limits
from .._kernels.slopes.scheme import End, Method, Scheme
from .._types import Bools, Floats

#: Measuring the means from a far bound would round them away. So a bound over this many
#: times their size is moved in to there, which still keeps the curve within it.
_FAR = 1e3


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


class Problem(NamedTuple):
    """Ascending edges `x`, with a row of `means` for each curve."""

    x: Floats
    means: Floats
    bounds: Bounds
    #: Its `ends` are the conditions at the left and at the right.
    scheme: Scheme
    #: The curve's value or slope at those ends, in shape (rows, 2); NaN if not given.
    end_values: Floats

    @property
    def sets_value(self) -> Bools:
        """Which of the two end conditions set the curve's value."""
        return np.array([end is End.SLOPE for end in self.scheme.ends])

    def extremes(self) -> tuple[Floats, Floats]:
        """The least and greatest value that each row's means and ends call for."""
        widths, ends = np.diff(self.x)[[0, -1]], self.end_values
        tilted = self.means[:, [0, -1]] + ends * widths * [-1, 1]
        known = np.hstack([self.means, np.where(self.sets_value, ends, tilted)])
        return np.nanmin(known, axis=1)[:, None], np.nanmax(known, axis=1)[:, None]


@np.errstate(all="ignore")
def fit_parabolas(problem: Problem) -> tuple[Floats, Floats, Bools]:
    """The coefficients, the values at the last edge, and which ends were overridden.

    Raises OverflowError if float64 cannot hold a coefficient.
    """
    values, overridden = _edge_values(problem)
    start, stop = values[:, :-1], values[:, 1:]
    if all(map(math.isfinite, problem.bounds)):
        periodic = problem.scheme.periodic
        start, stop = _hold_between(problem.bounds, problem.means, values, periodic)
        overridden |= _moved_ends(problem, values, start, stop)
    c = _coefficients(np.diff(problem.x), problem.means, start, stop)
    return c, stop[:, -1], overridden


def _edge_values(problem: Problem) -> tuple[Floats, Bools]:
    """Values that respect the lower bound or, if there is none, the upper one."""
    lower, upper = problem.bounds
    if lower == 0:  # the default, which is never far
        return _values_beside(problem, 0.0, 1)
    least, most = problem.extremes()
    far = _FAR * np.maximum(-least, most)
    if np.isfinite(lower):
        return _values_beside(problem, np.maximum(lower, -far), 1)
    if np.isfinite(upper):
        return _values_beside(problem, np.minimum(upper, far), -1)
    if problem.scheme.method is not Method.ADAPTIVE:  # the others only enforce a bound
        scheme = problem.scheme._replace(method=Method.UNREPAIRED)
        return _values_beside(problem._replace(scheme=scheme), 0.0, 1)

    # The adaptive spline measures the means from a bound. Taking one well below them
    # and one well above makes the curve follow any shift or change of sign.
    from_below, overridden = _values_beside(problem, least - (most - least), 1)
    from_above, also_overridden = _values_beside(problem, most + (most - least), -1)
    return from_below / 2 + from_above / 2, overridden | also_overridden


def _values_beside(
    problem: Problem, bound: Floats | float, side: int
) -> tuple[Floats, Bools]:
    """The values of a curve above (`side` 1) or below (-1) the `bound`."""
    x, means = problem.x, problem.means
    total = np.zeros((len(means), x.size))
    total[:, 1:] = (means * np.diff(x)).cumsum(axis=1)
    ends = side * (problem.end_values - bound * problem.sets_value)
    distances, overridden = slopes_from_secants(
        x, total.T, side * (means - bound).T, ends, problem.scheme
    )
    return bound + side * distances.T, np.array(overridden)


def _moved_ends(problem: Problem, values: Floats, start: Floats, stop: Floats) -> Bools:
    """Which ends' conditions were lost as the `values` became `start` and `stop`."""
    outer = np.column_stack([start[:, 0], stop[:, -1]]) - values[:, [0, -1]]
    inner = np.column_stack([stop[:, 0], start[:, -1]]) - values[:, [1, -2]]
    change = np.where(problem.sets_value, outer, 2 * outer + inner)
    size = abs(values[:, [0, -1]]) + abs(problem.means).max(axis=1, keepdims=True)
    return (abs(change) > 1e-11 * size).any(axis=0)


def _coefficients(h: Floats, means: Floats, start: Floats, stop: Floats) -> Floats:
    """The parabolas of widths `h`, in shape (3, bins, rows)."""
    bend = (stop - means) - (means - start)
    c = np.array([3 * bend / h**2, 2 * ((means - start) - bend) / h, start])

    error = abs(c[0] * h**2 - 3 * bend) + abs((c[0] * h + c[1]) * h + start - stop)
    size = abs(start) + abs(means) + abs(stop)
    allowed = 1e-13 * size + 1e-100 * size.max(axis=1, keepdims=True) + 1e-305
    if not ((error <= allowed).all() and np.isfinite(c).all()):
        raise OverflowError
    return np.ascontiguousarray(c.transpose(0, 2, 1))


def _hold_between(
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
