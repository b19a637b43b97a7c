"""A table's point masses and its smooth part, as one distribution of plain arrays."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.special import log_ndtr, ndtr, ndtri

from .._kernels.packing import BadPointsError
from .._types import Floats
from .curve import QuantileCurve


class Mixture:
    """The distribution with the quantiles `x` at `p`, whose ends are its bounds.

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
        # With k point masses to the left: their total, and the total of the others.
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
                "float64. Leave one out, or rescale `x`."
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
        """Values and their probabilities, which give a smooth function's mean."""
        z, weights = self._curve.quadrature()
        x = np.append(self._curve.value(z), self.points)
        return x, np.append(self._smooth * weights, self.masses)

    def integral(self, f: Callable[[Any], Any], x: Floats, **options: Any) -> Any:
        """As `QuantileCurve.integral`, so without the point masses."""
        return self._smooth * self._curve.integral(f, x, **options)

    def _score(self, below: Floats, above: Floats, passed: Any) -> Floats:
        """The smooth part's normal score, from the nearer tail's probability."""
        below, above = below - self._left[passed], above - self._right[passed]
        tail = ndtri(np.maximum(np.minimum(below, above), 0) / self._smooth)
        return np.where(below <= above, tail, -tail)

    def _tail(self, x: Floats, sign: int) -> tuple[Floats, Floats]:
        """The score, and the total of the point masses, on one side of `x`."""
        masses = self._left if sign > 0 else self._right
        passed = self.points.searchsorted(x, "right")
        return sign * self._curve.score(x), masses[passed]


class PointMass:
    """What stands in for a `Mixture` when all the probability is at `x`."""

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
