"""A quantile function with a finite, continuous density, against the normal score."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.integrate import quad
from scipy.special import ndtr, ndtri

from .._curve.curve import make_curve
from .._fit.group import cubics_through, fit_group
from .._input.options import read_options
from .._types import Floats

#: A slope is kept between these multiples of the smaller secant beside it. The density
#: is inverse to the slope, which a merely monotone piece may take to zero.
_FLATTEST, _STEEPEST = 1 / 3, 2.5
#: No draw reaches a bound that lies this many slopes away, so its tail stays straight.
_FAR = 1e4
#: Beyond this normal score, a tail adds nothing to an integral.
_REACH = 15
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)


def normal_density(z: Floats | float) -> Floats:
    return np.exp(-np.square(z) / 2) / np.sqrt(2 * np.pi)


class QuantileCurve:
    """x against the normal score z: a monotone spline, with a tail at each end.

    The points ascend strictly, and lie strictly between the two `bounds`. One point is
    enough if a bound is finite.
    """

    def __init__(self, z: Floats, x: Floats, bounds: tuple[float, float]) -> None:
        self.z = z
        tails = [_Tail(1, z[0], x[0], bounds[0]), _Tail(-1, z[-1], x[-1], bounds[1])]
        steepest = np.array([tail.steepest for tail in tails])
        if z.size == 1:  # a line, since the tails meet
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
        """Scores and their probabilities, which give a smooth function's mean."""
        cuts = np.union1d(np.linspace(-_REACH, _REACH, 61), self.z)
        half = np.diff(cuts)[:, None] / 2
        z = cuts[:-1, None] + half * (1 + _NODES)
        return z.ravel(), (half * _WEIGHTS * normal_density(z)).ravel()

    def integral(self, f: Callable[[Any], Any], x: Floats, **options: Any) -> Any:
        """The integral of `f` times the density, from ``x[0]`` to ``x[-1]``.

        It is cut at the other `x`. Taking it over the score lets `quad`, which gets
        the `options`, find the mass at any offset and scale.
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
    """The spline's slopes, held away from zero. `ends` are slopes to solve with."""
    # Under five knots the adaptive spline is PCHIP, whose density has kinks.
    method = "adaptive" if z.size >= 5 else "order"
    options = read_options(method, "not-a-knot" if ends is None else "clamped")
    given = None if ends is None else ends[None]
    points = fit_group(z[None], x[None], None, given, options).points
    secants = np.pad(points.m_array[:-1], 1, "edge")
    smaller = np.minimum(secants[:-1], secants[1:])
    return points.d_array.clip(_FLATTEST * smaller, _STEEPEST * smaller)


class _Tail:
    """The tail from the outer point `z`, `x` to a `bound`; `sign` is 1 on the left.

    The share of the way that is left to go is a normal tail probability, whose score
    moves at `rate` times the speed of z. A rate of 1 spreads the mass evenly, and a
    higher one would pile it up. Toward a rate of 0 the tail becomes straight.
    """

    def __init__(self, sign: int, z: float, x: float, bound: float) -> None:
        self.sign, self.z, self.x, self.bound = sign, z, x, bound
        self.mass, self.gap = ndtr(sign * z), float(x) - float(bound)
        self.steepest = abs(self.gap) * float(normal_density(z) / self.mass)

    def join(self, slope: float) -> bool:
        """Take the spline's end slope, and tell whether the tail needs to bend."""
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
