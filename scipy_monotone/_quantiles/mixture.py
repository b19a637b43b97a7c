"""Distributions made of point masses and a smooth part, on plain arrays.

Every array has a row for each distribution, or else one row that they all share.
Infinities are ordinary values here, so the caller turns NumPy's warnings off.
"""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from scipy.integrate import quad
from scipy.special import log_ndtr, ndtr, ndtri

from .._fit.group import fit_group, separate_cubics
from .._fit.hints import Hints
from .._input.arrays import BLOCK, blocks
from .._input.options import read_options
from .._input.search import count_up_to, padded, take
from .._kernels.pieces.evaluate import evaluate_rows
from .._kernels.pieces.pieces import Pieces, Tail, Tails
from .._kernels.pieces.solve import invert
from .._kernels.points import Points
from .._types import Bools, Floats, Indices

#: A slope is kept between these multiples of the smaller neighbouring secant. The
#: density is inversely proportional to the slope, which monotonicity alone would allow
#: to reach zero.
_FLATTEST, _STEEPEST = 1 / 3, 2.5
#: A bound this many times the end slope away is never reached by a random draw, so the
#: tail on that side stays linear.
_FAR = 1e4
#: Beyond this normal score, a tail adds nothing to an integral.
_REACH = 15
_CUTS = np.linspace(-_REACH, _REACH, 61)
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)
_SIGNS = np.array([1, -1])


class Mixture:
    """The distributions with the rows of `x` as their quantiles at `p`.

    The ends of a row are its bounds. Every row must have equally many distinct values.
    So either every row has a point mass, or none has.

    Attributes
    ----------
    points, masses
        Where the point masses are, and their probabilities. A row that has fewer than
        the others is padded with points at infinity, which have no probability.
    """

    def __init__(self, p: Floats, x: Floats) -> None:
        is_new = np.ones(x.shape, bool)
        is_new[:, 1:] = x[:, 1:] > x[:, :-1]
        values = x[is_new].reshape(len(x), -1)
        self._lower, self._upper = values[:, :1].copy(), values[:, -1:].copy()
        if (is_new == is_new[0]).all():  # then all rows have the same probabilities
            is_new = is_new[0]
        first = is_new.nonzero()[-1].reshape(*is_new.shape[:-1], -1)
        start, stop = p[first], p[padded(first[..., 1:], p.size) - 1]
        tied = self._find_masses(values, start, stop)

        z = self._score(start, 1 - start, tied.cumsum(axis=-1) - tied)[..., 1:-1]
        inner, bounds = values[:, 1:-1], values[:, [0, -1]]
        if values.shape[1] == 2:
            z, inner = np.zeros(1), self._lower / 2 + self._upper / 2
        elif values.shape[1] == 1:  # the smooth part has no weight, so any curve serves
            z, inner = np.zeros(1), np.zeros(values.shape)
            bounds = inner - _SIGNS
        self._curve = QuantileCurve(np.atleast_2d(z), inner, bounds)

    def _find_masses(self, values: Floats, start: Floats, stop: Floats) -> Bools:
        """Record the point masses, and return which of the `values` have one.

        Each value is the quantile at the probabilities from `start` to `stop`.
        """
        tied = stop > start
        most = tied.sum(axis=-1).max()

        def where_tied(ascending: Floats) -> Floats:
            """The entries at the point masses, and then infinity at least once."""
            listed = np.sort(np.where(tied, ascending, np.inf))[..., :most]
            return padded(listed, np.inf)

        # One row that all the tables share is faster to search.
        is_shared = len(values) == 1 or not most
        self._next_points = where_tied(values[0] if is_shared else values)
        self._starts, stops = where_tied(start), where_tied(stop)[..., :-1]
        self.points = self._next_points[..., :-1]
        self.masses = np.where(stops < np.inf, stops - self._starts[..., :-1], 0)
        self._after_stops = np.nextafter(stops, np.inf)
        # Entry k is the total of the first k point masses (left), or of the rest
        # (right).
        masses = padded(self.masses, 0)
        self._left = np.zeros(masses.shape)
        self._left[..., 1:] = self.masses.cumsum(axis=-1)
        self._right = masses[..., ::-1].cumsum(axis=-1)[..., ::-1]
        between = (start[..., 1:] - stop[..., :-1]).sum(axis=-1, keepdims=True)
        self._smooth = between if most else np.ones(1)
        return tied

    def quantile(self, below: Floats, above: Floats) -> Floats:
        """The value that has the probabilities `below` and `above` on its two sides."""
        below = np.where(np.minimum(below, above) >= 0, below, np.nan)
        passed = count_up_to(self._after_stops, below)
        x = self._curve.value(self._score(below, above, passed))
        if not self.points.size:
            return np.minimum(np.maximum(x, self._lower), self._upper)
        low = np.where(passed, take(self._next_points, passed - 1), self._lower)
        high = np.minimum(take(self._next_points, passed), self._upper)
        in_mass = below >= take(self._starts, passed)
        return np.where(in_mass, high, np.minimum(np.maximum(x, low), high))

    def probability(self, x: Floats, sign: int) -> Floats:
        """The probability of a value at or below `x` (`sign` 1), or above it (-1)."""
        z, masses = self._tail(x, sign)
        return np.minimum(self._smooth * ndtr(z) + masses, 1)

    def log_probability(self, x: Floats, sign: int) -> Floats:
        z, masses = self._tail(x, sign)
        smooth = np.log(self._smooth) + log_ndtr(z)
        return np.minimum(np.logaddexp(smooth, np.log(masses)), 0)

    def log_density(self, x: Floats) -> Floats:
        smooth = np.log(self._smooth) + self._curve.log_density(self._curve.score(x))
        return np.where((x < self._lower) | (x > self._upper), -np.inf, smooth)

    def nearest_point(self, x: Floats) -> Floats:
        """The point mass that is nearest to `x`, or infinity if there is none."""
        halfway = self.points / 2 + self._next_points[..., 1:] / 2
        return take(self._next_points, count_up_to(halfway, x))

    def entropy(self) -> Any:
        if self.points.size:
            return -np.inf
        return -sum(
            (weights * self._curve.log_density(z)).sum(axis=-1)
            for z, weights in self._curve.quadrature()
        )

    def moments(self, order: int, centre: Any = 0.0, scale: Any = 1.0) -> Floats:
        """The mean of each power of ``(x - centre) / scale``, from 0 up to `order`."""
        totals = np.zeros((order + 1, len(self._lower)))
        totals[0] = 1
        for x, terms in self._quadrature():
            reduced = (x - centre) / scale
            for total in totals[1:]:
                terms = terms * reduced
                total += terms.sum(axis=-1)
        return totals

    def stats(self) -> Floats:
        """The mean, variance, skewness and excess kurtosis."""
        # The mean is within a standard deviation of the median, so moments about the
        # median lose no digits. Dividing by the range keeps them from overflowing.
        tails = np.full((len(self._lower), 3), [ndtr(-_REACH), 0.5, 1])
        low, median, high = self.quantile(tails, tails[:, ::-1]).T
        scale = np.where(high > low, high - low, 1)
        _, shift, m2, m3, m4 = self.moments(4, median[:, None], scale[:, None])
        second = m2 - shift**2
        third = m3 - shift * (3 * second + shift**2)
        fourth = m4 - shift * (4 * third + shift * (6 * second + shift**2))
        mean, variance = median + shift * scale, second * scale * scale
        return np.array([mean, variance, third / second**1.5, fourth / second**2 - 3])

    def integral(self, f: Callable[[Any], Any], x: Floats, **options: Any) -> Any:
        """Integrate `f` times the density of the smooth part of a lone distribution."""
        smooth = self._smooth.item()
        return smooth and smooth * self._curve.integral(f, x, **options)

    def _quadrature(self) -> Iterator[tuple[Floats, Floats]]:
        """Yield quadrature nodes and weights for the mean of a smooth function."""
        for z, weights in self._curve.quadrature():
            yield self._curve.value(z), self._smooth * weights
        if self.points.size:
            yield np.where(self.masses > 0, self.points, 0), self.masses

    def _score(self, below: Floats, above: Floats, passed: Indices) -> Floats:
        """The smooth part's normal score, from the nearer tail's probability."""
        below, above = (
            below - take(self._left, passed),
            above - take(self._right, passed),
        )
        tail = ndtri(np.maximum(np.minimum(below, above), 0) / self._smooth)
        return np.where(below <= above, tail, -tail)

    def _tail(self, x: Floats, sign: int) -> tuple[Floats, Floats]:
        """Return the normal score and total point mass on the side `sign` of `x`."""
        masses = self._left if sign > 0 else self._right
        return sign * self._curve.score(x), take(masses, count_up_to(self.points, x))


def normal_density(z: Floats | float) -> Floats:
    return np.exp(z * z / -2) / (2 * np.pi) ** 0.5


class QuantileCurve:
    """The quantile x as a function of the normal score z: a spline with two tails.

    The points of a row ascend strictly, and lie strictly between its two `bounds`. One
    point is enough if a bound is finite.
    """

    def __init__(self, z: Floats, x: Floats, bounds: Floats) -> None:
        z_ends, x_ends = z[:, [0, -1]], x[:, [0, -1]]
        mass, gap = ndtr(_SIGNS * z_ends), abs(x_ends - bounds)
        steepest = gap * (normal_density(z_ends) / mass)
        if z.shape[1] == 1:  # the two tails meet, so use a straight line
            z, x = z + np.arange(2), x + steepest.min(axis=1)[:, None] * np.arange(2)
        ends = np.minimum(_fit_held(z, x, None).d_array[[0, -1]].T, steepest, order="C")
        points = _fit_held(z, x, ends)
        points.d_array[[0, -1]] = ends.T
        knots, c, anchors, _, counts = separate_cubics(points)
        self._spline = Pieces(
            knots, c, anchors, Tails(Tail.LINEAR, Tail.LINEAR), counts
        )
        self._knots = knots.reshape(x.shape)[: len(z)]

        rate = ends / steepest
        rate[rate > 1 - 1e-12] = 1  # rounding must not decide the density at the bound
        bends = gap / _FAR < ends
        self._tails = []
        for side in np.flatnonzero(bends.any(axis=0)):
            numbers = z_ends, x_ends, bounds, mass, ends, rate
            bent = [np.where(bends[:, side], each[:, side], np.nan) for each in numbers]
            self._tails.append(_Tail(_SIGNS[side], *bent))

    def value(self, z: Floats) -> Floats:
        z, x = self._evaluate(z, 0)
        for tail, beyond in self._tails_reached(z, "z"):
            x[beyond] = tail.value(z[beyond])
        return x

    def score(self, x: Floats) -> Floats:
        z = invert(self._spline, np.ascontiguousarray(x), rises=True).T
        for tail, beyond in self._tails_reached(x, "x"):
            z[beyond] = tail.score(x[beyond])
        return z

    def log_density(self, z: Floats) -> Floats:
        """The logarithm of the distribution's density at ``value(z)``."""
        z, slopes = self._evaluate(z, 1)
        result = -(z**2 + np.log(2 * np.pi)) / 2 - np.log(slopes)
        for tail, beyond in self._tails_reached(z, "z"):
            result[beyond] = tail.log_density(z[beyond])
        return result

    def _evaluate(self, z: Floats, nu: int) -> tuple[Floats, Floats]:
        """Return `z` with a row for each curve, and the spline's derivative there."""
        rows = self._spline.columns
        z = np.ascontiguousarray(z) if len(z) == rows else z.repeat(rows, axis=0)
        result = np.empty(z.shape)
        evaluate_rows(self._spline, nu, z, result.T)
        return z, result

    def _tails_reached(self, q: Floats, name: str) -> Iterator[tuple["_Tail", Bools]]:
        """Yield each bent tail that holds some of `q`, and a mask of those entries.

        `name` says whether `q` is "x" or "z". The tail is repeated for each entry.
        """
        for tail in self._tails:
            start = getattr(tail, name)[:, None]
            beyond = q < start if tail.sign > 0 else q > start
            if np.count_nonzero(beyond):
                yield tail if len(q) == 1 else tail.repeat(beyond.sum(axis=1)), beyond

    def quadrature(self) -> Iterator[tuple[Floats, Floats]]:
        """Yield blocks of nodes in z, and weights, for a smooth function's mean."""
        knots = self._knots
        # The tails are smoother than the spline, so they need only every third cut.
        is_kept = (knots.min() < _CUTS) & (knots.max() > _CUTS)
        is_kept[::3] = True
        cuts = np.sort(np.hstack([_CUTS[None, is_kept].repeat(len(knots), 0), knots]))
        starts, halves = cuts[:, :-1, None], np.diff(cuts)[..., None] / 2
        size = 4 + BLOCK // (_NODES.size * self._spline.columns)
        for block in blocks(starts.shape[1], size):
            z = starts[:, block] + halves[:, block] * (1 + _NODES)
            weights = halves[:, block] * _WEIGHTS * normal_density(z)
            yield z.reshape(len(z), -1), weights.reshape(len(z), -1)

    def integral(self, f: Callable[[Any], Any], x: Floats, **options: Any) -> Any:
        """The integral of `f` times a lone row's density, from ``x[0]`` to ``x[-1]``.

        The range is split at the other entries of `x`. Integrating over the normal
        score lets `quad` find the probability mass whatever its offset and scale. The
        `options` are passed to `quad`.
        """
        with np.errstate(all="ignore"):  # but `f` keeps the user's own settings
            z = self.score(x[None])[0]
        low, high = max(z[0], min(z[-1], 0) - _REACH), min(z[-1], max(z[0], 0) + _REACH)
        if not low < high:
            return 0.0
        cuts = np.unique(np.r_[z, self._knots[0], 0].clip(low, high))

        def weighted(score: float) -> Any:
            return f(self.value(np.array([[score]]))[0, 0]) * normal_density(score)

        options = {"epsabs": 0} | options
        return sum(quad(weighted, a, b, **options)[0] for a, b in pairwise(cuts))


def _fit_held(z: Floats, x: Floats, ends: Floats | None) -> Points:
    """Fit the splines, and clip their slopes so that they stay away from zero.

    `ends` gives the two end slopes to impose, or is None for not-a-knot ends.
    """
    # Under five knots the adaptive spline is PCHIP, whose density has kinks.
    method = "adaptive" if z.shape[1] >= 5 else "order"
    options = read_options(
        method=method, bc_type="not-a-knot" if ends is None else "clamped"
    )
    points = fit_group(z.T, x.T, options, Hints(end_values=ends))
    secants = points.m_array[:-1]
    smaller = np.concatenate(
        [secants[:1], np.minimum(secants[:-1], secants[1:]), secants[-1:]]
    )
    points.d_array.clip(_FLATTEST * smaller, _STEEPEST * smaller, out=points.d_array)
    return points


class _Tail(NamedTuple):
    """The tail from the outer point `z`, `x` to a `bound`; `sign` is 1 on the left.

    It holds the probability `mass`, and joins the spline with the same `slope`. The
    remaining fraction of the distance to the bound is proportional to a normal tail
    probability, whose score changes `rate` times as fast as z. A rate of 1 gives a
    uniform density, and a higher rate would concentrate the mass at the bound. As the
    rate tends to 0, the tail becomes linear in z.

    Each array has an entry for each row, which is NaN if that row's tail stays linear.
    """

    sign: int
    z: Floats
    x: Floats
    bound: Floats
    mass: Floats
    slope: Floats
    rate: Floats

    def repeat(self, counts: Indices) -> "_Tail":
        return _Tail(self.sign, *(numbers.repeat(counts) for numbers in self[1:]))

    def value(self, z: Floats) -> Floats:
        share = ndtr(self.sign * (self.z + self.rate * (z - self.z))) / self.mass
        x = self.bound + (self.x - self.bound) * share
        return np.minimum(x, self.x) if self.sign > 0 else np.maximum(x, self.x)

    def score(self, x: Floats) -> Floats:
        share = np.maximum((x - self.bound) / (self.x - self.bound), 0)
        moved = ndtri(share * self.mass) - self.sign * self.z
        return self.z + self.sign * np.minimum(moved, 0) / self.rate

    def log_density(self, z: Floats) -> Floats:
        step = z - self.z
        drop = (1 - self.rate) * step * (self.z + (1 + self.rate) * step / 2)
        # At a rate of 1 there is no drop, even where the step is infinite.
        drop = np.where(self.rate < 1, drop, 0)
        return np.log(normal_density(self.z) / self.slope) - drop
