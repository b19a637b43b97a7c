"""The choice of a smoothing spline's knots: quantiles, and more where it fits poorly.


Intervals whose residuals are larger than the noise are split in two, repeatedly. For
speed, that search fits without the monotonic constraint. A dip, an outlier or
correlated noise can mislead it, so the new knots are then kept only where they improve
the monotonic fit.

The points are scaled as for `Smoother`, with a range of 1 in y. Each residual is
multiplied by the square root of its point's weight.
"""

import numpy as np

from .._types import Bools, Floats, Indices
from .solver import Samples, Smoother, Solution, points_by_piece

#: No interval is narrower than this fraction of the span of the knots.
_NARROWEST = 1e-9
#: The count of knots that the search starts from, and the most that it ends with.
FIRST_KNOTS, _MOST_KNOTS = 40, 120
#: An interval with fewer distinct x than this is not split.
_FEWEST = 6
#: The noise in an interval is estimated from at least this many points.
_WINDOW = 20
#: Even without noise, the search starts only if an interval's RMS residual exceeds
#: `_SLIGHT` times the range of y. Once started, it continues down to `_NEGLIGIBLE`.
_SLIGHT, _NEGLIGIBLE = 1e-3, 2.5e-4
#: An interval fits poorly if its mean squared residual is this many standard deviations
#: above what the noise would give.
_DEVIATIONS = 6
#: A new knot must lower the sum of squares by this many times the noise's variance.
_PRICE = 15


def quantile_knots(x: Floats, count: int) -> Floats:
    """At most `count` quantiles of the distinct values of `x`.

    If there are few distinct values, each becomes a knot and the intervals between them
    are divided evenly. Non-negative controls are a stricter condition than
    monotonicity, and narrower intervals reduce the difference.
    """
    distinct = x[np.append(True, x[1:] > x[:-1])]
    gaps = distinct.size - 1
    pieces = count - 1 if gaps >= count else (count - 1) // gaps * gaps
    ranks = np.arange(pieces + 1) * gaps / pieces
    return knots_at(x, np.interp(ranks, np.arange(distinct.size), distinct))


def knots_at(x: Floats, places: Floats) -> Floats:
    """Sort `places` into knots that cover `x`, dropping any that are too close."""
    first, last = places.min(initial=x[0]), places.max(initial=x[-1])
    knots, least = [first], _NARROWEST * (last - first)
    for knot in np.sort(places):
        if min(knot - knots[-1], last - knot) > least:
            knots.append(knot)
    return np.array([*knots, last])


def missing_knots(first: Smoother, points: Samples, signs: tuple[float, ...]) -> Floats:
    """The knots to add to those of `first`, for a curve with one of the `signs`."""
    points, smoother, least_miss = _merge_ties(points), first, _SLIGHT
    while (middles := _split_points_of_poor_fits(smoother, points, least_miss)).size:
        smoother = Smoother(np.union1d(smoother.knots, middles), points)
        least_miss = _NEGLIGIBLE
    added = np.setdiff1d(smoother.knots, first.knots)
    if not added.size:
        return added
    before, after = (
        _residuals(each, each.solve(0, signs), points) for each in (first, smoother)
    )
    homes = first.knots.searchsorted(added) - 1
    counts = np.bincount(homes, minlength=first.knots.size - 1)
    pieces = points_by_piece(first.knots, points.x)
    return added[_are_helped(pieces, counts, before, after)[homes]]


def _are_helped(
    pieces: list[slice], counts: Indices, before: Floats, after: Floats
) -> Bools:
    """Return whether each interval's fit improved enough to justify its new knots."""
    was, now = (np.array([r[own] @ r[own] for own in pieces]) for r in (before, after))
    noise = np.array(
        [_correlated_noise(after[own], k) for own, k in zip(pieces, counts)]
    )
    # The remaining residuals count as noise, but removing three quarters of an
    # interval's sum of squares is always enough for this test.
    local_price = np.minimum(_PRICE * counts * noise, 0.75 * was)
    # If most pieces still have smooth residuals, then the noise itself is correlated.
    usual_price = _PRICE * counts * np.median(noise)
    # A fit spreads the noise of a noisy interval into quiet ones. Do not mistake that
    # for a poor fit.
    least_price = _PRICE * max(_noise_near(after, own) for own in pieces)
    return was - now > np.maximum(local_price, usual_price).clip(min=least_price)


def _merge_ties(points: Samples) -> Samples:
    """Merge points with equal x. The fit is the same, whatever their order was."""
    x, y, w = points
    firsts = np.flatnonzero(np.append(True, x[1:] > x[:-1]))
    if firsts.size == x.size:
        return points
    weights = np.add.reduceat(w, firsts)
    means = np.add.reduceat(w * y, firsts) / np.where(weights > 0, weights, 1)
    return Samples(x[firsts], means, weights)


def _split_points_of_poor_fits(
    smoother: Smoother, points: Samples, least_miss: float
) -> Floats:
    """Return the median x of each interval that fits poorly.

    If that would exceed the limit on knots, only the worst intervals are included.
    """
    knots, pieces = smoother.knots, points_by_piece(smoother.knots, points.x)
    if knots.size == _MOST_KNOTS or all(p.stop - p.start < _FEWEST for p in pieces):
        return np.empty(0)
    residuals = _residuals(smoother, smoother.solve_freely(), points)
    excess, middles = np.zeros((2, len(pieces)))
    for piece, own in enumerate(pieces):
        count, squares = own.stop - own.start, residuals[own] @ residuals[own]
        if count < _FEWEST or squares <= least_miss**2 * points.w[own].sum():
            continue
        expected = count * _noise_near(residuals, own)
        if squares > expected * (1 + _DEVIATIONS * np.sqrt(2 / count)):
            excess[piece], middles[piece] = squares - expected, np.median(points.x[own])
    excess[np.minimum(middles - knots[:-1], knots[1:] - middles) <= _NARROWEST] = 0
    # A spline oscillates next to an interval that it fits poorly, so neighbours with
    # much smaller errors wait for a later round.
    padded = np.pad(excess, 1)
    chosen = np.flatnonzero(2 * excess > np.maximum(padded[:-2], padded[2:]))
    worst_first = chosen[np.argsort(-excess[chosen])]
    return middles[worst_first[: _MOST_KNOTS - knots.size]]


def _residuals(smoother: Smoother, solution: Solution, points: Samples) -> Floats:
    return (points.y - smoother.values(solution, points.x)) * np.sqrt(points.w)


def _noise_near(residuals: Floats, own: slice) -> float:
    """Estimate the noise variance around an interval, from second differences.

    A smooth error in the fit has almost no effect on this estimate.
    """
    size = max(own.stop - own.start, _WINDOW)
    start = max(min((own.start + own.stop - size) // 2, residuals.size - size), 0)
    return float(np.mean(np.diff(residuals[start : start + size], 2) ** 2) / 6)


def _correlated_noise(residuals: Floats, fitted: int) -> float:
    """Return the effective variance of `residuals` that may be correlated.

    This is the variance of independent noise whose mean would vary as much as the mean
    of the residuals. It allows for correlation between neighbours, and for the number
    of `fitted` parameters.
    """
    sums, steps = residuals[1:] + residuals[:-1], np.diff(residuals)
    inflation = (sums @ sums) / (steps @ steps) if steps @ steps else 1.0
    variance = residuals @ residuals / max(residuals.size - fitted, 1)
    return float(variance * min(max(inflation, 1), residuals.size))
