"""A distribution through given quantiles. Importing this imports ``scipy.stats``."""

# SciPy's stubs give each method shape parameters, of which this distribution has none.
# mypy: disable-error-code="override"

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.stats import CensoredData, rv_continuous

from .._curve.state import load, save
from .._input.options import read_options
from .._types import Flag
from .mixture import Mixture, PointMass
from .table import read_quantiles, read_query


class rv_quantiles(rv_continuous):
    """A probability distribution with the given quantiles and a smooth density.

    Like ``scipy.stats.rv_histogram``, this is a subclass of ``rv_continuous``. So it
    has ``pdf``, ``cdf``, ``sf``, ``ppf``, ``isf``, ``rvs``, ``mean``, ``var``,
    ``interval`` and the other usual methods, which take ``loc`` and ``scale``. Calling
    the distribution freezes it. You can pass it to ``scipy.stats.fit`` and
    ``scipy.stats.make_distribution``.

    Parameters
    ----------
    p : array_like, shape (n,)
        Distinct probabilities from 0 to 1, in any order. A quantile at probability 0 or
        1 is a bound of the support. A probability that misses 0 or 1 only by rounding,
        as the end of a running total may, is taken to be exactly 0 or 1.
    x : array_like, shape (n,)
        The quantile at each probability. Equal quantiles make a point mass.
    support : pair of float, optional
        The least and greatest values that are possible.
    sort : bool, optional
        Whether to sort quantiles that cross each other, as those from quantile
        regression may. By default they raise an error.
    seed : {None, int, Generator, RandomState}, optional
        The default source of random numbers for ``rvs``.
    name : str, optional
        The name of the instance.

    Notes
    -----
    A monotone spline interpolates `x` against the normal score of `p`, which is
    ``scipy.stats.norm.ppf(p)``, and is extrapolated linearly. So the quantiles of a
    normal distribution give that distribution exactly. Beyond the outer quantiles the
    tails are normal, so if the true tails are heavy, the mean and variance come out too
    small. A tail that has a finite bound is bent to approach the bound, with a finite
    density there.

    A point mass holds the probability between its equal quantiles. A quantile that
    equals a bound also makes a point mass, as when rainfall is 0 with probability 0.3.
    ``pdf`` leaves point masses out, but ``cdf``, ``ppf``, ``rvs`` and the moments
    include them. With a point mass the entropy is minus infinity. A likelihood built
    from the density would miss the point masses, so `fit` then needs ``method="MM"``,
    and ``scipy.stats.fit`` raises an error.

    If there are two or more quantiles and all are equal, that value has all the
    probability. The exception is when `support` has a finite bound at another value.
    The probability beyond the outer quantiles is then spread over the tails as usual.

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
        sort: Flag = False,
        seed: Any = None,
        name: str = "quantiles",
    ) -> None:
        table = read_quantiles(p, x, support, read_options(sort=sort).sort)
        self._table = table
        self._mixture: Mixture | PointMass
        if table.is_one_point:
            self._mixture = PointMass(float(table.x[0]))
        else:
            lower, upper = table.bounds
            self._mixture = Mixture(np.r_[0, table.p, 1], np.r_[lower, table.x, upper])
        super().__init__(
            a=self._mixture.lower, b=self._mixture.upper, name=name, seed=seed
        )
        self.__doc__ = type(self).__doc__
        self._global_random_state = self.random_state if seed is None else None
        self._own_names = {*vars(self), "_own_names"}

    # The methods below are the hooks that SciPy expects a subclass to define.

    def _shape_info(self) -> list[Any]:
        return []

    def _get_support(self, *args: Any, **kwargs: Any) -> tuple[float, float]:
        """Return the support, with the lower bound moved down if it has a point mass.

        SciPy assumes that the probability at the lower bound is 0, whatever `_cdf`
        returns. So it is given the next float below, which puts the point mass just
        inside. `support`, `ppf`, `isf` and `freeze` give the true bound.
        ``scipy.stats.truncate`` passes its limits as `kwargs` when it is about to
        integrate the density, which is an error if there is a point mass.
        """
        if kwargs and self._mixture.points.size:
            raise ValueError(
                f"The distribution has a point mass at {self._mixture.points[0]}, "
                "which SciPy's integral of the density would leave out. For the mean "
                "between two limits, call its own expect(lb=..., ub=..., "
                "conditional=True)."
            )
        lower, upper = self._mixture.lower, self._mixture.upper
        has_mass = lower in self._mixture.points
        return math.nextafter(lower, -math.inf) if has_mass else lower, upper

    def _logpdf(self, x: Any) -> Any:
        return self._mixture.log_density(np.asarray(x, float))

    def _pdf(self, x: Any) -> Any:
        return np.exp(self._logpdf(x))

    def _cdf(self, x: Any) -> Any:
        return self._mixture.probability(np.asarray(x, float), 1)

    def _sf(self, x: Any) -> Any:
        return self._mixture.probability(np.asarray(x, float), -1)

    def _logcdf(self, x: Any) -> Any:
        return self._mixture.log_probability(np.asarray(x, float), 1)

    def _logsf(self, x: Any) -> Any:
        return self._mixture.log_probability(np.asarray(x, float), -1)

    def _ppf(self, q: Any) -> Any:
        return self._mixture.quantile(np.asarray(q, float), 1 - np.asarray(q, float))

    def _isf(self, q: Any) -> Any:
        return self._mixture.quantile(1 - np.asarray(q, float), np.asarray(q, float))

    def _munp(self, n: Any) -> Any:
        x, weights = self._mixture.quadrature()
        return weights @ x**n

    def _stats(self) -> Any:
        x, weights = self._mixture.quadrature()
        middle = float(self._ppf(0.5))
        mean = middle + weights @ (x - middle)
        scale = float(np.ptp(x))
        if not scale:
            return mean, 0.0, np.nan, np.nan
        second, third, fourth = (weights @ ((x - mean) / scale) ** n for n in (2, 3, 4))
        variance = float(second) * scale * scale
        return mean, variance, third / second**1.5, fourth / second**2 - 3

    def _entropy(self) -> Any:
        return self._mixture.entropy()

    def _updated_ctor_param(self) -> dict[str, Any]:
        """Return the arguments that rebuild this distribution. Freezing uses them."""
        state = self.random_state
        seed = None if state is self._global_random_state else state
        p, x, support = self._table
        table = {"p": p.tolist(), "x": x.tolist(), "support": support}
        return table | {"seed": seed, "name": self.name}

    # SciPy's public methods are overridden to handle masks, units and point masses.

    def pdf(self, x: Any, loc: Any = 0, scale: Any = 1) -> Any:
        """The density at `x`, which does not include any point mass."""
        return super().pdf(read_query("x", x), loc=loc, scale=scale)

    def logpdf(self, x: Any, loc: Any = 0, scale: Any = 1) -> Any:
        """The logarithm of `pdf`."""
        return super().logpdf(read_query("x", x), loc=loc, scale=scale)

    def ppf(self, q: Any, loc: Any = 0, scale: Any = 1) -> Any:
        """The quantile at the probability `q`."""
        x = super().ppf(read_query("q", q), loc=loc, scale=scale)
        return self._in_support(x, loc, scale)

    def isf(self, q: Any, loc: Any = 0, scale: Any = 1) -> Any:
        """The value that is exceeded with probability `q`."""
        x = super().isf(read_query("q", q), loc=loc, scale=scale)
        return self._in_support(x, loc, scale)

    def support(self, loc: Any = 0, scale: Any = 1) -> Any:
        """The least and greatest values that are possible."""
        lower, upper = super().support(loc=loc, scale=scale)
        return self._in_support(lower, loc, scale), upper

    def freeze(self, *args: Any, **kwds: Any) -> Any:
        """The distribution with its ``loc`` and ``scale`` fixed."""
        frozen: Any = super().freeze(*args, **kwds)
        frozen.a = self.a
        return frozen

    def _in_support(self, x: Any, loc: Any, scale: Any) -> Any:
        """Clip `x` to the true lower bound, which `_get_support` may have lowered."""
        if self.a not in self._mixture.points:
            return x
        return np.maximum(x, self.a * np.asarray(scale) + np.asarray(loc))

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
        """Call SciPy's `public` method, and correct its result at the point masses.

        SciPy can miss a point mass that is at a bound, or through rounding. There the
        result comes from the private method `own`.
        """
        x = read_query("x", x)
        result = public(x, loc=loc, scale=scale)
        if not self._mixture.points.size:
            return result
        loc, scale, points = np.asarray(loc), np.asarray(scale), self._mixture.points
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
            smooth = self._mixture.integral(lambda x: f(loc + scale * x), cuts, **kwds)
            return smooth + sum(
                mass * f(x)
                for x, mass in zip(
                    loc + scale * self._mixture.points, self._mixture.masses
                )
                if low <= x <= high
            )

        return total(func or (lambda x: x)) / (total(lambda x: 1) if conditional else 1)

    def moment(self, order: Any, loc: Any = 0, scale: Any = 1) -> Any:
        """The expected value of ``x**order``."""
        # SciPy computes these from the skewness, which is undefined for a single point.
        if isinstance(self._mixture, PointMass) and order in (3, 4):
            return self.mean(loc=loc, scale=scale) ** order
        return super().moment(order, loc=loc, scale=scale)

    def fit(self, data: Any, *args: Any, **kwds: Any) -> Any:
        """Estimate ``loc`` and ``scale``, as in ``rv_continuous``.

        With a point mass, pass ``method="MM"``, for the method of moments.
        """
        is_by_likelihood = kwds.get("method", "mle").lower() == "mle"
        if is_by_likelihood or isinstance(self._mixture, PointMass):
            self._refuse_point_masses()
        if not isinstance(data, CensoredData):
            data = read_query("data", data)
        return super().fit(data, *args, **kwds)

    def nnlf(self, theta: Any, x: Any) -> Any:
        """Minus the log-likelihood of the data `x`, if there is no point mass."""
        self._refuse_point_masses()  # this also stops `scipy.stats.fit`
        return super().nnlf(theta, read_query("x", x))

    def _refuse_point_masses(self) -> None:
        if isinstance(self._mixture, PointMass):
            raise ValueError(
                f"All the probability is at {self.a}, so there is no scale to fit. "
                "Give quantiles that differ."
            )
        if self._mixture.points.size:
            raise ValueError(
                f"The distribution has a point mass at {self._mixture.points[0]}, "
                "which a likelihood of densities leaves out, so the fit would be "
                'wrong. Call its own `fit` with method="MM".'
            )

    def __getstate__(self) -> dict[str, Any]:
        arguments = rv_quantiles._updated_ctor_param(self)
        return save(self, self._own_names, arguments=arguments)

    def __setstate__(self, state: Any) -> None:
        with load(self, state) as parts:
            rv_quantiles.__init__(self, **parts["arguments"])
