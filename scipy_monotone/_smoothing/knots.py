"""The smoother's knots: the first ones, and those that its residuals show it to lack.


Pieces whose residuals are more than noise are halved, and this is repeated. That search
fits without the constraint, which is quick. A dip, an outlier or correlated noise can
mislead it, so the new knots are then kept only where they help the monotone fit.

The points are scaled as for `Smoother`, with a range of 1 in y. A residual is
multiplied by the root of its point's weight.
"""

import numpy as np

from .._types import Bools, Floats, Indices
from .solver import Samples, Smoother, Solution, points_by_piece

#: No piece is narrower than this share of the span.
_NARROWEST = 1e-9
#: The count of knots that the search starts from, and the most that it ends with.
FIRST_KNOTS, _MOST_KNOTS = 40, 120
#: A piece with fewer distinct x is not halved.
_FEWEST = 6
#: A piece's noise is measured over at least this many points.
_WINDOW = 20
#: Even without noise, the search starts only if a piece's RMS miss passes the first of
#: these shares of the range. Once it has started, it goes on down to the second.
_SLIGHT, _NEGLIGIBLE = 1e-3, 2.5e-4
#: A piece misses if its mean square is this many standard deviations above the noise's.
_DEVIATIONS = 6
#: A new knot must lower the sum of squares by this many times the noise's variance.
_PRICE = 15


def quantile_knots(x: Floats, count: int) -> Floats:
    """At most `count` quantiles of the distinct values of `x`.

    With few values, each is a knot and the gaps are cut evenly: rising controls are
    more than a rising curve needs, and the excess shrinks with the pieces.
    """
    distinct = x[np.append(True, x[1:] > x[:-1])]
    gaps = distinct.size - 1
    pieces = count - 1 if gaps >= count else (count - 1) // gaps * gaps
    ranks = np.arange(pieces + 1) * gaps / pieces
    return knots_at(x, np.interp(ranks, np.arange(distinct.size), distinct))


def knots_at(x: Floats, places: Floats) -> Floats:
    """The `places` in order, reaching the ends of `x`, and without those that crowd."""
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
    """Whether each piece's residuals shrank by enough for its count of new knots."""
    was, now = (np.array([r[own] @ r[own] for own in pieces]) for r in (before, after))
    noise = np.array(
        [_correlated_noise(after[own], k) for own, k in zip(pieces, counts)]
    )
    # What is left in a piece counts as noise, unless it is little of what was there.
    local_price = np.minimum(_PRICE * counts * noise, 0.75 * was)
    # If most pieces still have smooth residuals, then the noise itself is correlated.
    usual_price = _PRICE * counts * np.median(noise)
    # A fit carries some of a loud piece's noise into quiet ones, which is not a miss.
    least_price = _PRICE * max(_noise_near(after, own) for own in pieces)
    return was - now > np.maximum(local_price, usual_price).clip(min=least_price)


def _merge_ties(points: Samples) -> Samples:
    """One point for each x. That gives the same fit, whatever the order of the ties."""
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
    """The median x of each piece that misses: of the worst, if there is little room."""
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
    # A spline rings beside a piece that it misses, so lesser misses there must wait.
    padded = np.pad(excess, 1)
    chosen = np.flatnonzero(2 * excess > np.maximum(padded[:-2], padded[2:]))
    worst_first = chosen[np.argsort(-excess[chosen])]
    return middles[worst_first[: _MOST_KNOTS - knots.size]]


def _residuals(smoother: Smoother, solution: Solution, points: Samples) -> Floats:
    return (points.y - smoother.values(solution, points.x)) * np.sqrt(points.w)


def _noise_near(residuals: Floats, own: slice) -> float:
    """The noise's variance about a piece. A smooth miss hardly shows in it."""
    size = max(own.stop - own.start, _WINDOW)
    start = max(min((own.start + own.stop - size) // 2, residuals.size - size), 0)
    return float(np.mean(np.diff(residuals[start : start + size], 2) ** 2) / 6)


def _correlated_noise(residuals: Floats, fitted: int) -> float:
    """The variance of independent noise whose mean would scatter as theirs does.

    It allows for the correlation of neighbours, and for the count of `fitted` terms.
    """
    sums, steps = residuals[1:] + residuals[:-1], np.diff(residuals)
    inflation = (sums @ sums) / (steps @ steps) if steps @ steps else 1.0
    variance = residuals @ residuals / max(residuals.size - fitted, 1)
    return float(variance * min(max(inflation, 1), residuals.size))
