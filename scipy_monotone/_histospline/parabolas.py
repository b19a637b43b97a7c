"""Computation of a histospline's values at the bin edges, and of its parabolas.

The bin means are the secants of the running total, and the values at the edges are its
slopes.

A parabola with a given mean is determined by its two end values. It does not cross a
bound if neither end value does, and neither is more than three times as far from the
bound as the mean is. This range of end values is the *box*. It is the usual condition
for a monotonic cubic, applied to the cubic's derivative.
"""

import math
from typing import NamedTuple

import numpy as np

from .._fit.group import as_points, slopes_from_secants
from .._kernels.parabolas import monotone_ends
from .._kernels.pieces.pieces import make_anchors
from .._kernels.slopes.regions import exact_limits
from .._kernels.slopes.scheme import End, Method, Scheme
from .._types import Bools, Floats

#: Subtracting a distant bound from the means would lose their precision. So a bound
#: that is more than this many times their size is moved in to that distance. The curve
#: then still respects the original bound.
_FAR = 1e3


class Bounds(NamedTuple):
    """The least and greatest values allowed, which are infinite if not given."""

    lower: float
    upper: float

    def check(self, means: Floats, of_totals: bool = False) -> None:
        """Refuse bounds that are swapped, or that one of the `means` is outside."""
        lower, upper = self
        if lower > upper:
            raise ValueError(
                f"`lower`={lower} is above `upper`={upper}. Swap them, or for no lower "
                "bound pass lower=None."
            )
        outside = (means < lower) | (means > upper)
        if not outside.any():
            return
        index = np.unravel_index(outside.argmax(), means.shape)
        fault = (
            f"below `lower`={lower}. For signed data pass lower=None, or else a lower "
            "bound."
            if means[index] < lower
            else f"above `upper`={upper}. Raise `upper`, or clip the means to it."
        )
        entry = f"means[{', '.join(map(str, index))}]" + " over its width" * of_totals
        raise ValueError(f"{entry} is {means[index]}, which is {fault}")

    def box(self, means: Floats) -> tuple[Floats, Floats]:
        """Return the range of end values that respect the bounds for any other end.

        That holds as long as the other end value is in this range too.
        """
        return (
            np.maximum(self.lower, self.upper - 3 * (self.upper - means)),
            np.minimum(self.upper, self.lower + 3 * (means - self.lower)),
        )


class Problem(NamedTuple):
    """Ascending edges `x`, with a row of `means` for each curve."""

    x: Floats
    means: Floats
    bounds: Bounds
    #: The method, and in `scheme.ends` the conditions at the left and right ends.
    scheme: Scheme
    #: The curve's value or slope at those ends, in shape (rows, 2); NaN if not given.
    end_values: Floats

    @property
    def sets_value(self) -> Bools:
        """Which of the two end conditions set the curve's value."""
        return np.array([end is End.SLOPE for end in self.scheme.ends])

    def extremes(self) -> tuple[Floats, Floats]:
        """Return the least and greatest value implied by each row's means and ends."""
        widths, ends = np.diff(self.x)[[0, -1]], self.end_values
        tilted = self.means[:, [0, -1]] + ends * widths * [-1, 1]
        known = np.hstack([self.means, np.where(self.sets_value, ends, tilted)])
        return np.nanmin(known, axis=1)[:, None], np.nanmax(known, axis=1)[:, None]


@np.errstate(all="ignore")
def fit_parabolas(problem: Problem, monotone: bool) -> tuple[Floats, Floats, Bools]:
    """Return the coefficients, the anchors, and which ends were overridden.

    Raises OverflowError if float64 cannot hold a coefficient.
    """
    least: Floats | float = problem.bounds.lower
    greatest: Floats | float = problem.bounds.upper
    if monotone:
        start, stop, overridden = _monotone_ends(problem)
        least = np.minimum(start, stop).min(axis=1)
        greatest = np.maximum(start, stop).max(axis=1)
    else:
        values, overridden = _edge_values(problem)
        start, stop = values[:, :-1], values[:, 1:]
        if all(map(math.isfinite, problem.bounds)):
            periodic = problem.scheme.periodic
            start, stop = _hold_between(problem.bounds, problem.means, values, periodic)
            overridden |= _moved_ends(problem, values, start, stop)
    c = _coefficients(np.diff(problem.x), problem.means, start, stop)
    return c, make_anchors(len(start), least, stop[:, -1], greatest), overridden


def _monotone_ends(problem: Problem) -> tuple[Floats, Floats, Bools]:
    """Return the end values of monotonic bins, and which conditions were overridden.

    Such bins stay within the bounds by themselves, so the spline ignores the bounds.
    An end bin is made level only after the solve, which keeps its neighbours accurate.
    """
    is_level = [end is End.SECANT for end in problem.scheme.ends]
    ends = [End.NOT_A_KNOT if end is End.SECANT else end for end in problem.scheme.ends]
    free = problem._replace(
        bounds=Bounds(-np.inf, np.inf), scheme=problem.scheme._replace(ends=tuple(ends))
    )
    values, overridden = _edge_values(free)
    outer = np.where(is_level, problem.means[:, [0, -1]], values[:, [0, -1]])
    values[:, [0, -1]] = outer
    points = as_points(problem.x, values.T, problem.means.T)
    points.d_array[:], points.m_array[-1] = values.T, np.nan
    is_joined = np.full(len(values), problem.scheme.periodic)
    start, stop = monotone_ends(points, is_joined, False, *problem.bounds)[:, :-1]
    return start.T, stop.T, overridden | _moved_ends(problem, values, start.T, stop.T)


def _edge_values(problem: Problem) -> tuple[Floats, Bools]:
    """Return the values at the edges, and which end conditions were overridden.

    The values respect the lower bound or, if there is none, the upper bound.
    """
    lower, upper = problem.bounds
    if lower == 0:  # the default, which is never far
        return _values_beside(problem, 0.0, 1)
    least, most = problem.extremes()
    far = _FAR * np.maximum(-least, most)
    if np.isfinite(lower):
        return _values_beside(problem, np.maximum(lower, -far), 1)
    if np.isfinite(upper):
        return _values_beside(problem, np.minimum(upper, far), -1)
    # The other methods repair slopes only to enforce a bound, and here there is none.
    if problem.scheme.method is not Method.ADAPTIVE:
        scheme = problem.scheme._replace(method=Method.UNREPAIRED)
        return _values_beside(problem._replace(scheme=scheme), 0.0, 1)

    # The adaptive spline measures the means from a bound. Averaging the curves for a
    # bound well below and a bound well above the means ensures that shifting or
    # negating the means shifts or negates the curve.
    from_below, overridden = _values_beside(problem, least - (most - least), 1)
    from_above, also_overridden = _values_beside(problem, most + (most - least), -1)
    return from_below / 2 + from_above / 2, overridden | also_overridden


def _values_beside(
    problem: Problem, bound: Floats | float, side: int
) -> tuple[Floats, Bools]:
    """Return the edge values of a curve above (`side` 1) or below (-1) the `bound`.

    Also returns which end conditions were overridden.
    """
    x, means = problem.x, problem.means
    total = np.zeros((len(means), x.size))
    total[:, 1:] = (means * np.diff(x)).cumsum(axis=1)
    ends = side * (problem.end_values - bound * problem.sets_value)
    distances, overridden = slopes_from_secants(
        x, total.T, side * (means - bound).T, ends, problem.scheme
    )
    return bound + side * distances.T, np.array(overridden)


def _moved_ends(problem: Problem, values: Floats, start: Floats, stop: Floats) -> Bools:
    """Return which end conditions were broken by moving `values` to `start`, `stop`."""
    outer = np.column_stack([start[:, 0], stop[:, -1]]) - values[:, [0, -1]]
    inner = np.column_stack([stop[:, 0], start[:, -1]]) - values[:, [1, -2]]
    change = np.where(problem.sets_value, outer, 2 * outer + inner)
    size = abs(values[:, [0, -1]]) + abs(problem.means).max(axis=1, keepdims=True)
    return (abs(change) > 1e-11 * size).any(axis=0)


def _coefficients(h: Floats, means: Floats, start: Floats, stop: Floats) -> Floats:
    """Return the coefficients for bins of widths `h`, in shape (3, bins, rows)."""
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
    """Return each bin's two end values, adjusted to keep it within the `bounds`.

    Each row has `values` at the edges, which respect the lower bound already.
    """
    bins = np.arange(means.shape[1])
    # The bins on the two sides of each edge. Unless the curve is periodic, an outer
    # edge uses its only bin for both sides.
    before = np.append(bins[-1] if periodic else 0, bins)
    after = np.append(bins, 0 if periodic else bins[-1])
    low, high = bounds.box(means)
    least = np.maximum(low[:, before], low[:, after])
    most = np.minimum(high[:, before], high[:, after])
    # Where the two bins' boxes do not meet, aim for the middle of the gap.
    aim = np.where(least <= most, values.clip(least, most), least / 2 + most / 2)
    start, stop = aim[:, :-1].clip(low, high), aim[:, 1:].clip(low, high)

    # An end value leaves its box only at such an edge. It moves just far enough to meet
    # the neighbouring bin or, if they cannot meet, as far as the bounds allow.
    start_range, stop_range = _reach(bounds, means, stop), _reach(bounds, means, start)
    aim[:, 1:] = aim[:, 1:].clip(*stop_range)
    if periodic:
        aim[:, 0] = aim[:, -1]
    start = aim[:, :-1] = aim[:, :-1].clip(*start_range)
    if periodic:
        aim[:, -1] = aim[:, 0]
    stop = aim[:, 1:].clip(*stop_range)

    # A row that the upper bound does not constrain keeps its original values.
    near = ((values < least) | (values > bounds.upper)).any(axis=1, keepdims=True)
    return np.where(near, start, values[:, :-1]), np.where(near, stop, values[:, 1:])


def _reach(bounds: Bounds, means: Floats, other: Floats) -> tuple[Floats, Floats]:
    """Return the exact range allowed for one end of each bin, given the `other` end.

    The `other` end must be in the box.
    """
    lower, upper = bounds
    return (
        np.maximum(lower, upper - _farthest(upper - means, upper - other)),
        np.minimum(upper, lower + _farthest(means - lower, other - lower)),
    )


def _farthest(mean: Floats, other: Floats) -> Floats:
    """Return the greatest distance from a bound that a bin's end value may have.

    `mean` and `other` are the distances of the bin's mean and of its other end from
    that bound. The result is on the border of Fritsch and Carlson's region, and is 3 to
    4 times `mean`.
    """
    limits = exact_limits(np.maximum(other, 0).ravel(), mean.ravel())
    return np.maximum(limits.reshape(mean.shape), 3 * mean)
