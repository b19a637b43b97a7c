"""A distribution made of point masses and a smooth part, on plain arrays."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.integrate import quad
from scipy.special import log_ndtr, ndtr, ndtri

from .._curve.curve import make_curve
from .._fit.group import cubics_through, fit_group
from .._fit.hints import Hints
from .._input.options import read_options
from .._kernels.points import BadPointsError
from .._types import Floats

#: A slope is kept between these multiples of the smaller neighbouring secant. The
#: density is inversely proportional to the slope, which monotonicity alone would allow
#: to reach zero.
_FLATTEST, _STEEPEST = 1 / 3, 2.5
#: A bound this many times the end slope away is never reached by a random draw, so the
#: tail on that side stays linear.
_FAR = 1e4
#: Beyond this normal score, a tail adds nothing to an integral.
_REACH = 15
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)


class Mixture:
    """The distribution with quantiles `x` at `p`. Its bounds are the ends of `x`.

    Attributes
    ----------
    points, masses
        Where the point masses are, and their probabilities.
    """

    def __init__(self, p: Floats, x: Floats) -> None:
        self.lower, self.upper = float(x[0]), float(x[-1])
        values, first = np.unique(x, return_index=True)
        start, stop = p[first], p[np.append(first[1:], x.size) - 1]
        masses = stop - start
        tied = masses > 0
        self.points, self._starts, self._stops = values[tied], start[tied], stop[tied]
        self.masses = masses[tied]
        # Entry k is the total of the first k point masses (left), or of the rest
        # (right).
        self._left = np.append(0, self.masses.cumsum())
        self._right = np.append(self.masses[::-1].cumsum()[::-1], 0)
        self._smooth = (start[1:] - stop[:-1]).sum() if tied.any() else 1.0

        inner = values[1:-1]
        z = self._score(start, 1 - start, self.points.searchsorted(values))[1:-1]
        if not inner.size:
            z, inner = np.zeros(1), values[:1] / 2 + values[1:] / 2
        try:
            self._curve = QuantileCurve(z, inner, (values[0], values[-1]))
        except (BadPointsError, OverflowError):
            raise ValueError(
                "Two of `p` are too close to tell apart, or the steps of `x` overflow "
                "float64. Leave out one of those probabilities, or rescale `x`."
            ) from None

    def quantile(self, below: Floats, above: Floats) -> Floats:
        """The value that has the probabilities `below` and `above` on its two sides."""
        passed = self._stops.searchsorted(below)
        x = self._curve.value(self._score(below, above, passed))
        fences = np.r_[self.lower, self.points, self.upper]
        in_mass = below >= np.append(self._starts, np.inf)[passed]
        low, high = fences[passed], fences[passed + 1]
        return np.where(in_mass, high, x.clip(low, high))

    def probability(self, x: Floats, sign: int) -> Floats:
        """The probability of a value at or below `x` (`sign` 1), or above it (-1)."""
        z, masses = self._tail(x, sign)
        return np.minimum(self._smooth * ndtr(z) + masses, 1)

    @np.errstate(divide="ignore", invalid="ignore")
    def log_probability(self, x: Floats, sign: int) -> Floats:
        z, masses = self._tail(x, sign)
        smooth = np.log(self._smooth) + log_ndtr(z)
        return np.minimum(np.logaddexp(smooth, np.log(masses)), 0)

    def log_density(self, x: Floats) -> Floats:
        z = self._curve.score(x)
        smooth = self._curve.log_density(z.ravel()).reshape(z.shape)
        return np.where(x < self.lower, -np.inf, np.log(self._smooth) + smooth)

    def entropy(self) -> float:
        if self.points.size:
            return -np.inf
        z, weights = self._curve.quadrature()
        return float(-weights @ self._curve.log_density(z))

    def quadrature(self) -> tuple[Floats, Floats]:
        """Return quadrature nodes and weights for the mean of a smooth function."""
        z, weights = self._curve.quadrature()
        x = np.append(self._curve.value(z), self.points)
        return x, np.append(self._smooth * weights, self.masses)

    def integral(self, f: Callable[[Any], Any], x: Floats, **options: Any) -> Any:
        """Integrate `f` times the density of the smooth part, without point masses."""
        return self._smooth * self._curve.integral(f, x, **options)

    def _score(self, below: Floats, above: Floats, passed: Any) -> Floats:
        """The smooth part's normal score, from the nearer tail's probability."""
        below, above = below - self._left[passed], above - self._right[passed]
        tail = ndtri(np.maximum(np.minimum(below, above), 0) / self._smooth)
        return np.where(below <= above, tail, -tail)

    def _tail(self, x: Floats, sign: int) -> tuple[Floats, Floats]:
        """Return the normal score and total point mass on the side `sign` of `x`."""
        masses = self._left if sign > 0 else self._right
        passed = self.points.searchsorted(x, "right")
        return sign * self._curve.score(x), masses[passed]


class PointMass:
    """A replacement for `Mixture` when all the probability is at `x`."""

    def __init__(self, x: float) -> None:
        self.lower = self.upper = x
        self.points, self.masses = np.array([x]), np.ones(1)

    def quantile(self, below: Floats, above: Floats) -> Floats:
        return _unless_nan(below, self.lower)

    def probability(self, x: Floats, sign: int) -> Floats:
        return _unless_nan(x, x >= self.lower if sign > 0 else x < self.lower)

    def log_probability(self, x: Floats, sign: int) -> Floats:
        return _unless_nan(x, np.where(self.probability(x, sign), 0, -np.inf))

    def log_density(self, x: Floats) -> Floats:
        return _unless_nan(x, -np.inf)

    def entropy(self) -> float:
        return -np.inf

    def quadrature(self) -> tuple[Floats, Floats]:
        return self.points, self.masses

    def integral(self, f: Callable[[Any], Any], x: Floats, **options: Any) -> Any:
        return 0.0


def _unless_nan(queries: Floats, result: Any) -> Floats:
    return np.where(np.isnan(queries), np.nan, result)


def normal_density(z: Floats | float) -> Floats:
    return np.exp(-np.square(z) / 2) / np.sqrt(2 * np.pi)


class QuantileCurve:
    """The quantile x as a function of the normal score z: a spline with two tails.

    The points ascend strictly, and lie strictly between the two `bounds`. One point is
    enough if a bound is finite.
    """

    def __init__(self, z: Floats, x: Floats, bounds: tuple[float, float]) -> None:
        self.z = z
        tails = [_Tail(1, z[0], x[0], bounds[0]), _Tail(-1, z[-1], x[-1], bounds[1])]
        steepest = np.array([tail.steepest for tail in tails])
        if z.size == 1:  # the two tails meet, so use a straight line
            z, x = z + np.arange(2), x + np.array([0, steepest.min()])
        ends = np.minimum(_held_slopes(z, x, None)[[0, -1]], steepest)
        slopes = _held_slopes(z, x, ends)
        slopes[[0, -1]] = ends
        c, anchors = cubics_through(z, x, np.diff(x) / np.diff(z), slopes)
        self.spline = make_curve(c, z, "linear", anchors=anchors)
        self.tails = [tail for tail, slope in zip(tails, ends) if tail.join(slope)]

    def value(self, z: Floats) -> Floats:
        x = self.spline(z)
        for tail in self.tails:
            beyond = tail.sign * (z - tail.z) < 0
            x[beyond] = tail.value(z[beyond])
        return x

    def score(self, x: Floats) -> Floats:
        z = self.spline.inverse(x)
        for tail in self.tails:
            beyond = tail.sign * (x - tail.x) < 0
            z[beyond] = tail.score(x[beyond])
        return z

    @np.errstate(over="ignore")
    def log_density(self, z: Floats) -> Floats:
        """The logarithm of the distribution's density at ``value(z)``."""
        result = -(z**2 + np.log(2 * np.pi)) / 2 - np.log(self.spline(z, 1))
        for tail in self.tails:
            beyond = tail.sign * (z - tail.z) < 0
            result[beyond] = tail.log_density(z[beyond])
        return result

    def quadrature(self) -> tuple[Floats, Floats]:
        """Return quadrature nodes in z, and weights, for a smooth function's mean."""
        cuts = np.union1d(np.linspace(-_REACH, _REACH, 61), self.z)
        half = np.diff(cuts)[:, None] / 2
        z = cuts[:-1, None] + half * (1 + _NODES)
        return z.ravel(), (half * _WEIGHTS * normal_density(z)).ravel()

    def integral(self, f: Callable[[Any], Any], x: Floats, **options: Any) -> Any:
        """The integral of `f` times the density, from ``x[0]`` to ``x[-1]``.

        The range is split at the other entries of `x`. Integrating over the normal
        score lets `quad` find the probability mass whatever its offset and scale. The
        `options` are passed to `quad`.
        """
        z = self.score(x)
        low, high = max(z[0], min(z[-1], 0) - _REACH), min(z[-1], max(z[0], 0) + _REACH)
        if not low < high:
            return 0.0
        cuts = np.unique(np.r_[z, self.z, 0].clip(low, high))

        def weighted(score: float) -> Any:
            return f(self.value(np.array([score]))[0]) * normal_density(score)

        options = {"epsabs": 0} | options
        return sum(quad(weighted, a, b, **options)[0] for a, b in pairwise(cuts))


def _held_slopes(z: Floats, x: Floats, ends: Floats | None) -> Floats:
    """Return the spline's slopes, clipped so that they stay away from zero.

    `ends` gives the two end slopes to impose, or is None for not-a-knot ends.
    """
    # Under five knots the adaptive spline is PCHIP, whose density has kinks.
    method = "adaptive" if z.size >= 5 else "order"
    options = read_options(
        method=method, bc_type="not-a-knot" if ends is None else "clamped"
    )
    given = None if ends is None else ends[None]
    points = fit_group(z[:, None], x[:, None], options, Hints(end_values=given))
    secants = np.pad(points.m_array[:-1, 0], 1, "edge")
    smaller = np.minimum(secants[:-1], secants[1:])
    return points.d_array[:, 0].clip(_FLATTEST * smaller, _STEEPEST * smaller)


class _Tail:
    """The tail from the outer point `z`, `x` to a `bound`; `sign` is 1 on the left.

    The remaining fraction of the distance to the bound is proportional to a normal tail
    probability, whose score changes `rate` times as fast as z. A rate of 1 gives a
    uniform density, and a higher rate would concentrate the mass at the bound. As the
    rate tends to 0, the tail becomes linear in z.
    """

    def __init__(self, sign: int, z: float, x: float, bound: float) -> None:
        self.sign, self.z, self.x, self.bound = sign, z, x, bound
        self.mass, self.gap = ndtr(sign * z), float(x) - float(bound)
        self.steepest = abs(self.gap) * float(normal_density(z) / self.mass)

    def join(self, slope: float) -> bool:
        """Match the spline's end `slope`, and return whether the tail needs to bend."""
        self.slope, self.rate = slope, min(slope / self.steepest, 1.0)
        if self.rate > 1 - 1e-12:  # rounding must not decide the density at the bound
            self.rate = 1.0
        return abs(self.gap) / _FAR < slope

    def value(self, z: Floats) -> Floats:
        share = ndtr(self.sign * (self.z + self.rate * (z - self.z))) / self.mass
        x = self.bound + self.gap * share
        return x.clip(min(self.bound, self.x), max(self.bound, self.x))

    def score(self, x: Floats) -> Floats:
        share = np.maximum((x - self.bound) / self.gap, 0)
        moved = ndtri(share * self.mass) - self.sign * self.z
        return self.z + self.sign * np.minimum(moved, 0) / self.rate

    def log_density(self, z: Floats) -> Floats:
        step = z - self.z
        drop = np.zeros(z.shape)  # at a rate of 1, even where the step is infinite
        if self.rate < 1:
            drop = (1 - self.rate) * step * (self.z + (1 + self.rate) * step / 2)
        return np.log(normal_density(self.z) / self.slope) - drop
