"""A distribution through given quantiles. Importing this imports ``scipy.stats``."""

# SciPy's stubs give each method shape parameters, of which this distribution has none.
# mypy: disable-error-code="override"

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtr, ndtri
from scipy.stats import rv_continuous

from .._curve.state import FORMAT, check_format
from .._kernels.points import BadPointsError
from .._types import Floats
from .curve import QuantileCurve
from .table import read_quantiles, read_query


class rv_quantiles(rv_continuous):
    """The distribution that has the given quantiles, with a smooth density.

    It is a ``scipy.stats.rv_continuous``, as ``rv_histogram`` is, so it has ``pdf``,
    ``cdf``, ``sf``, ``ppf``, ``isf``, ``rvs``, ``mean``, ``var``, ``interval`` and the
    rest. They take ``loc`` and ``scale``, and calling the distribution freezes it.

    Parameters
    ----------
    p : array_like, shape (n,)
        Different probabilities from 0 to 1, in any order. The quantile at 0 or 1 is a
        bound of the support.
    x : array_like, shape (n,)
        The quantile at each probability. Equal ones make a point mass.
    support : pair of float, optional
        The least and greatest values that are possible.
    seed : {None, int, Generator, RandomState}, optional
        The default source of random numbers for ``rvs``.
    name : str, optional
        The name of the instance.

    Notes
    -----
    `x` is interpolated against the normal score of `p` by a monotone spline with linear
    tails, so a normal table gives that normal. Beyond the outer quantiles the tails are
    normal ones: heavy tails get too small a mean and variance. A tail that has
    a finite bound is bent to approach it, and its density there is finite.

    A point mass holds the probability between its equal quantiles. A quantile on a
    bound is tied with that bound, as when rain is 0 with probability 0.3. ``pdf``
    leaves point masses out; ``cdf``, ``ppf``, ``rvs`` and the moments count them, and
    they make the entropy minus infinity.

    Examples
    --------
    >>> from scipy_monotone import rv_quantiles
    >>> delay = rv_quantiles([0.1, 0.5, 0.9], [2, 5, 12], support=(0, 60))
    >>> delay.ppf([0.1, 0.5, 0.9])
    array([ 2.,  5., 12.])
    >>> print(delay.sf(15).round(3), delay.mean().round(2))
    0.047 6.15
    """

    __module__ = "scipy_monotone"

    def __init__(
        self,
        p: ArrayLike,
        x: ArrayLike,
        *,
        support: ArrayLike = (-np.inf, np.inf),
        seed: Any = None,
        name: str = "quantiles",
    ) -> None:
        p, x, bounds = read_quantiles(p, x, support)
        self._table = {"p": p.tolist(), "x": x.tolist(), "support": bounds}
        self._split_off_point_masses(np.r_[0, p, 1], np.r_[bounds[0], x, bounds[1]])
        super().__init__(a=bounds[0], b=bounds[1], name=name, seed=seed)
        self.__doc__ = type(self).__doc__
        self._global_random_state = self.random_state if seed is None else None
        self._own_names = {*vars(self), "_own_names"}

    def _split_off_point_masses(self, p: Floats, x: Floats) -> None:
        """Fit the curve to what is left of the table, whose ends are the bounds."""
        values, first = np.unique(x, return_index=True)
        start, stop = p[first], p[np.append(first[1:], x.size) - 1]
        masses = stop - start
        tied = masses > 0
        self._points, self._starts, self._stops = values[tied], start[tied], stop[tied]
        self._masses = masses[tied]
        # With k point masses to the left: their total, and the total of the others.
        self._left = np.append(0, self._masses.cumsum())
        self._right = np.append(self._masses[::-1].cumsum()[::-1], 0)
        self._smooth = (start[1:] - stop[:-1]).sum() if tied.any() else 1.0

        inner = values[1:-1]
        z = self._score(start, 1 - start, self._points.searchsorted(values))[1:-1]
        if not inner.size:
            z, inner = np.zeros(1), values[:1] / 2 + values[1:] / 2
        try:
            self._curve = QuantileCurve(z, inner, (values[0], values[-1]))
        except (BadPointsError, OverflowError):
            raise ValueError(
                "Two of `p` are too close to tell apart, or the steps of `x` overflow "
                "float64. Leave one out, or rescale `x`."
            ) from None

    def _score(self, below: Floats, above: Floats, passed: Any) -> Floats:
        """The smooth part's normal score, from the nearer tail's probability."""
        below, above = below - self._left[passed], above - self._right[passed]
        tail = ndtri(np.maximum(np.minimum(below, above), 0) / self._smooth)
        return np.where(below <= above, tail, -tail)

    def _quantile(self, below: Floats, above: Floats) -> Floats:
        passed = self._stops.searchsorted(below)
        x = self._curve.value(self._score(below, above, passed))
        fences = np.r_[self.a, self._points, self.b]
        in_mass = below >= np.append(self._starts, np.inf)[passed]
        low, high = fences[passed], fences[passed + 1]
        return np.where(in_mass, high, x.clip(low, high))

    def _tail(self, x: Floats, sign: int) -> tuple[Floats, Floats]:
        """The score and the point masses at or below `x` (`sign` 1), or above (-1)."""
        masses = self._left if sign > 0 else self._right
        return sign * self._curve.score(x), masses[
            self._points.searchsorted(x, "right")
        ]

    def _probability(self, x: Floats, sign: int) -> Floats:
        z, masses = self._tail(x, sign)
        return np.minimum(self._smooth * ndtr(z) + masses, 1)

    @np.errstate(divide="ignore")
    def _log_probability(self, x: Floats, sign: int) -> Floats:
        z, masses = self._tail(x, sign)
        smooth = np.log(self._smooth) + log_ndtr(z)
        return np.minimum(np.logaddexp(smooth, np.log(masses)), 0)

    def _quadrature(self) -> tuple[Floats, Floats]:
        """Values and their probabilities, which give a smooth function's mean."""
        z, weights = self._curve.quadrature()
        x = np.append(self._curve.value(z), self._points)
        return x, np.append(self._smooth * weights, self._masses)

    # What follows is what SciPy asks of a subclass.

    def _logpdf(self, x: Any) -> Any:
        z = self._curve.score(np.asarray(x, float))
        return np.log(self._smooth) + self._curve.log_density(z.ravel()).reshape(
            z.shape
        )

    def _pdf(self, x: Any) -> Any:
        return np.exp(self._logpdf(x))

    def _cdf(self, x: Any) -> Any:
        return self._probability(x, 1)

    def _sf(self, x: Any) -> Any:
        return self._probability(x, -1)

    def _logcdf(self, x: Any) -> Any:
        return self._log_probability(x, 1)

    def _logsf(self, x: Any) -> Any:
        return self._log_probability(x, -1)

    def _ppf(self, q: Any) -> Any:
        return self._quantile(np.asarray(q), 1 - np.asarray(q))

    def _isf(self, q: Any) -> Any:
        return self._quantile(1 - np.asarray(q), np.asarray(q))

    def _munp(self, n: Any) -> Any:
        x, weights = self._quadrature()
        return weights @ x**n

    def _stats(self) -> Any:
        x, weights = self._quadrature()
        middle = float(self._ppf(0.5))
        mean = middle + weights @ (x - middle)
        scale = float(np.ptp(x))
        second, third, fourth = (weights @ ((x - mean) / scale) ** n for n in (2, 3, 4))
        variance = float(second) * scale * scale
        return mean, variance, third / second**1.5, fourth / second**2 - 3

    def _entropy(self) -> Any:
        z, weights = self._curve.quadrature()
        return -np.inf if self._points.size else -weights @ self._curve.log_density(z)

    def _updated_ctor_param(self) -> dict[str, Any]:
        """The arguments that build this distribution again, which freezing does."""
        state = self.random_state
        seed = None if state is self._global_random_state else state
        return self._table | {"seed": seed, "name": self.name}

    # SciPy's own methods know of no masks, units or point masses.

    def pdf(self, x: Any, loc: Any = 0, scale: Any = 1) -> Any:
        """The density at `x`, without the point masses."""
        return super().pdf(read_query("x", x), loc=loc, scale=scale)

    def logpdf(self, x: Any, loc: Any = 0, scale: Any = 1) -> Any:
        """The logarithm of `pdf`."""
        return super().logpdf(read_query("x", x), loc=loc, scale=scale)

    def ppf(self, q: Any, loc: Any = 0, scale: Any = 1) -> Any:
        """The quantile at the probability `q`."""
        return super().ppf(read_query("q", q), loc=loc, scale=scale)

    def isf(self, q: Any, loc: Any = 0, scale: Any = 1) -> Any:
        """The value that is passed with the probability `q`."""
        return super().isf(read_query("q", q), loc=loc, scale=scale)

    def cdf(self, x: Any, loc: Any = 0, scale: Any = 1) -> Any:
        """The probability of a value of at most `x`."""
        return self._with_point_masses(super().cdf, self._cdf, x, loc, scale)

    def sf(self, x: Any, loc: Any = 0, scale: Any = 1) -> Any:
        """The probability of a value above `x`."""
        return self._with_point_masses(super().sf, self._sf, x, loc, scale)

    def logcdf(self, x: Any, loc: Any = 0, scale: Any = 1) -> Any:
        """The logarithm of `cdf`."""
        return self._with_point_masses(super().logcdf, self._logcdf, x, loc, scale)

    def logsf(self, x: Any, loc: Any = 0, scale: Any = 1) -> Any:
        """The logarithm of `sf`."""
        return self._with_point_masses(super().logsf, self._logsf, x, loc, scale)

    def _with_point_masses(
        self,
        public: Callable[..., Any],
        own: Callable[[Any], Any],
        x: Any,
        loc: Any,
        scale: Any,
    ) -> Any:
        """SciPy's result, which can miss a point mass at a bound or by rounding."""
        x = read_query("x", x)
        result = public(x, loc=loc, scale=scale)
        if not self._points.size:
            return result
        loc, scale, points = np.asarray(loc), np.asarray(scale), self._points
        with np.errstate(all="ignore"):
            nearest = (points[:-1] / 2 + points[1:] / 2).searchsorted((x - loc) / scale)
            on_point = (x == points[nearest] * scale + loc) & (scale > 0)
        return np.where(on_point, own(points)[nearest], result)[()]

    def expect(
        self,
        func: Callable[[Any], Any] | None = None,
        args: tuple[()] = (),
        loc: float = 0,
        scale: float = 1,
        lb: float | None = None,
        ub: float | None = None,
        conditional: bool = False,
        **kwds: Any,
    ) -> Any:
        """The expected value of `func`, as in ``rv_continuous``."""
        low, high = -np.inf if lb is None else lb, np.inf if ub is None else ub
        if not (low <= high and scale > 0):
            raise ValueError(
                f"`lb` must not exceed `ub`, and `scale` must be positive, but they "
                f"are {lb}, {ub} and {scale}."
            )
        breaks = kwds.pop("points", None)
        cuts = (np.r_[low, [] if breaks is None else breaks, high] - loc) / scale

        def total(f: Callable[[Any], Any]) -> Any:
            smooth = self._curve.integral(lambda x: f(loc + scale * x), cuts, **kwds)
            return self._smooth * smooth + sum(
                mass * f(x)
                for x, mass in zip(loc + scale * self._points, self._masses)
                if low <= x <= high
            )

        return total(func or (lambda x: x)) / (total(lambda x: 1) if conditional else 1)

    def __getstate__(self) -> dict[str, Any]:
        added = {k: v for k, v in vars(self).items() if k not in self._own_names}
        arguments = rv_quantiles._updated_ctor_param(self)
        return {"format": FORMAT, "arguments": arguments, "attributes": added}

    def __setstate__(self, state: Any) -> None:
        check_format(state)
        rv_quantiles.__init__(self, **state["arguments"])
        vars(self).update(state["attributes"])
