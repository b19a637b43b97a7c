"""A distribution through given quantiles. Importing this imports ``scipy.stats``."""

# SciPy's stubs give each method shape parameters, of which this distribution has none.
# mypy: disable-error-code="override"

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.stats import CensoredData, rv_continuous

from .._curve.state import load, save
from .._input.options import read_options
from .._types import Flag, Floats
from .batch import Batch
from .mixture import Mixture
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
    x : array_like, shape (..., n)
        The quantile at each probability. Equal quantiles make a point mass. Each row
        is a table with its own distribution, and ``x.shape[:-1]`` is the tables' shape.
    support : pair of array_like, optional
        The least and greatest values that are possible. Each is a number, or an array
        that broadcasts to the tables' shape.
    sort : bool, optional
        Whether to sort quantiles that cross each other, as those from quantile
        regression may. Each row is sorted separately. By default they raise an error.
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

    Many tables behave as ``scipy.stats.norm(loc=array)`` does. The argument of each
    method, ``loc`` and ``scale`` broadcast against the tables' shape, by position and
    not by label. Random draws are independent, and their ``size`` must end with the
    tables' shape. ``fit``, ``expect`` and ``scipy.stats.make_distribution`` need a
    single table, and otherwise raise an error.

    Examples
    --------
    >>> from scipy_monotone import rv_quantiles
    >>> delay = rv_quantiles([0.1, 0.5, 0.9], [2, 5, 12], support=(0, 60))
    >>> delay.ppf([0.1, 0.5, 0.9])
    array([ 2.,  5., 12.])
    >>> print(delay.sf(15).round(3), delay.mean().round(2))
    0.047 6.15

    With two tables, a column of thresholds gives every threshold for both:

    >>> delays = rv_quantiles([0.1, 0.5, 0.9], [[2, 5, 12], [0, 0, 4]], support=(0, 60))
    >>> delays.median()
    array([5., 0.])
    >>> delays.sf([[4], [12]]).round(2)
    array([[0.64, 0.1 ],
           [0.1 , 0.  ]])
    """

    __module__ = "scipy_monotone"

    def __init__(
        self,
        p: ArrayLike,
        x: ArrayLike,
        *,
        support: ArrayLike | Sequence[ArrayLike] = (-np.inf, np.inf),
        sort: Flag = False,
        seed: Any = None,
        name: str = "quantiles",
    ) -> None:
        self._table = read_quantiles(p, x, support, read_options(sort=sort).sort)
        lower, upper = self._table.bounds()
        self._batch = Batch(self._table, lower, upper)
        self._first_point = self._batch.evaluate(Mixture.nearest_point, -np.inf)
        self._has_masses = bool((self._first_point < np.inf).any())
        lowered = np.nextafter(lower, -np.inf)  # see `_get_support`
        lowered = np.where(self._first_point == lower, lowered, lower)
        self._limits = _plain(lowered), _plain(upper)
        self.__doc__ = ""  # otherwise SciPy reformats the docstring, which is slow
        super().__init__(a=_plain(lower), b=_plain(upper), name=name, seed=seed)
        self.__doc__ = type(self).__doc__
        self._global_random_state = self.random_state if seed is None else None
        self._own_names = {*vars(self), "_own_names"}

    # The methods below are the hooks that SciPy expects a subclass to define. Their
    # arguments broadcast against the tables.

    def _shape_info(self) -> list[Any]:
        self._refuse_many("`scipy.stats.make_distribution` or `scipy.stats.fit`")
        return []

    def _get_support(self, *args: Any, **kwargs: Any) -> tuple[Any, Any]:
        """Return the support, with the lower bound moved down if it has a point mass.

        SciPy assumes that the probability at the lower bound is 0, whatever `_cdf`
        returns. So it is given the next float below, which puts the point mass just
        inside. `support`, `ppf`, `isf` and `freeze` give the true bound.
        ``scipy.stats.truncate`` passes its limits as `kwargs` when it is about to
        integrate the density, which is an error if there is a point mass.
        """
        if kwargs and self._has_masses:
            raise ValueError(
                f"The distribution has a point mass at {self._first_point}, "
                "which SciPy's integral of the density would leave out. For the mean "
                "between two limits, call its own expect(lb=..., ub=..., "
                "conditional=True)."
            )
        return self._limits

    def _logpdf(self, x: Any) -> Any:
        return self._batch.evaluate(Mixture.log_density, x)

    def _pdf(self, x: Any) -> Any:
        return np.exp(self._logpdf(x))

    def _cdf(self, x: Any) -> Any:
        return self._batch.evaluate(lambda group, x: group.probability(x, 1), x)

    def _sf(self, x: Any) -> Any:
        return self._batch.evaluate(lambda group, x: group.probability(x, -1), x)

    def _logcdf(self, x: Any) -> Any:
        return self._batch.evaluate(lambda group, x: group.log_probability(x, 1), x)

    def _logsf(self, x: Any) -> Any:
        return self._batch.evaluate(lambda group, x: group.log_probability(x, -1), x)

    def _ppf(self, q: Any) -> Any:
        return self._batch.evaluate(lambda group, q: group.quantile(q, 1 - q), q)

    def _isf(self, q: Any) -> Any:
        return self._batch.evaluate(lambda group, q: group.quantile(1 - q, q), q)

    def _munp(self, n: Any) -> Any:
        return self._batch.describe(lambda group: group.moments(int(n))[-1])[()]

    def _stats(self) -> Any:
        return tuple(self._batch.describe(Mixture.stats, 4))

    def _entropy(self) -> Any:
        return self._batch.describe(Mixture.entropy)[()]

    def _updated_ctor_param(self) -> dict[str, Any]:
        """Return the arguments that rebuild this distribution. Freezing uses them."""
        state = self.random_state
        seed = None if state is self._global_random_state else state
        p, x, support = self._table
        table = {"p": p.tolist(), "x": x if self._batch.shape else x.tolist()}
        table["support"] = tuple(map(_plain, support))
        return table | {"seed": seed, "name": self.name}

    # SciPy's public methods flatten their argument and drop some of its entries, after
    # which a hook could not tell the table of each entry. So they are overridden, which
    # also serves to handle masks, units and point masses.

    def _read(self, loc: Any, scale: Any, **queries: Any) -> tuple[Floats, ...]:
        """Return `loc`, `scale` and any query as arrays that fit the tables.

        The scale is NaN wherever it or `loc` is invalid, and so are the results.
        """
        shape = self._batch.shape
        arrays = {"loc": np.asarray(loc, float), "scale": np.asarray(scale, float)}
        arrays |= {name: read_query(name, q) for name, q in queries.items()}
        for name, array in arrays.items():
            if any(1 != m != n != 1 for m, n in zip(array.shape[::-1], shape[::-1])):
                raise ValueError(
                    f"`{name}` has the shape {array.shape}, which does not broadcast "
                    f"against the tables' shape {shape}. Give one entry for each table "
                    "or, to use every entry with every table, pass "
                    f"{name}[...{', None' * len(shape)}]."
                )
        loc, scale, *query = arrays.values()
        scale = np.where((scale > 0) & ~np.isnan(loc), scale, np.nan)
        return loc, np.array(scale, ndmin=len(shape)), *query

    def pdf(self, x: Any, loc: Any = 0, scale: Any = 1) -> Any:
        """The density at `x`, which does not include any point mass."""
        loc, scale, x = self._read(loc, scale, x=x)
        return self._pdf((x - loc) / scale) / scale

    def logpdf(self, x: Any, loc: Any = 0, scale: Any = 1) -> Any:
        """The logarithm of `pdf`."""
        loc, scale, x = self._read(loc, scale, x=x)
        return self._logpdf((x - loc) / scale) - np.log(scale)

    def cdf(self, x: Any, loc: Any = 0, scale: Any = 1) -> Any:
        """The probability of a value of at most `x`."""
        return self._probability(self._cdf, 0, 1, *self._read(loc, scale, x=x))

    def sf(self, x: Any, loc: Any = 0, scale: Any = 1) -> Any:
        """The probability of a value above `x`."""
        return self._probability(self._sf, 1, 0, *self._read(loc, scale, x=x))

    def logcdf(self, x: Any, loc: Any = 0, scale: Any = 1) -> Any:
        """The logarithm of `cdf`."""
        return self._probability(self._logcdf, -np.inf, 0, *self._read(loc, scale, x=x))

    def logsf(self, x: Any, loc: Any = 0, scale: Any = 1) -> Any:
        """The logarithm of `sf`."""
        return self._probability(self._logsf, 0, -np.inf, *self._read(loc, scale, x=x))

    def _probability(
        self,
        hook: Callable[[Any], Any],
        below: float,
        above: float,
        loc: Floats,
        scale: Floats,
        x: Floats,
    ) -> Any:
        """Call the `hook`, but give exactly `below` and `above` outside the support."""
        reduced = (x - loc) / scale
        if self._has_masses and (loc.any() or (scale != 1).any()):
            # Rounding must not move `x` off a point mass that `ppf` would put there.
            point = self._batch.evaluate(Mixture.nearest_point, reduced)
            reduced = np.where(x == point * scale + loc, point, reduced)
        result, (lower, upper) = np.asarray(hook(reduced)), self._get_support()
        np.copyto(result, below, where=reduced <= lower)
        np.copyto(result, above, where=reduced >= upper)
        return result[()]

    def ppf(self, q: Any, loc: Any = 0, scale: Any = 1) -> Any:
        """The quantile at the probability `q`."""
        loc, scale, q = self._read(loc, scale, q=q)
        return self._ppf(q) * scale + loc

    def isf(self, q: Any, loc: Any = 0, scale: Any = 1) -> Any:
        """The value that is exceeded with probability `q`."""
        loc, scale, q = self._read(loc, scale, q=q)
        return self._isf(q) * scale + loc

    def rvs(
        self, loc: Any = 0, scale: Any = 1, size: Any = None, random_state: Any = None
    ) -> Any:
        """Independent random draws. `size` is the shape of the whole result."""
        if self._batch.shape:  # SciPy checks `size` against the shape of `loc`
            loc = self._read(loc, scale)[0] + np.zeros(self._batch.shape)
        return super().rvs(loc=loc, scale=scale, size=size, random_state=random_state)

    def support(self, loc: Any = 0, scale: Any = 1) -> Any:
        """The least and greatest values that are possible."""
        loc, scale = self._read(loc, scale)
        return self.a * scale + loc, self.b * scale + loc

    def stats(self, loc: Any = 0, scale: Any = 1, moments: str = "mv") -> Any:
        """The mean (m), variance (v), skewness (s) and kurtosis (k) in `moments`."""
        loc, scale = self._read(loc, scale)
        mean, variance, skewness, kurtosis = self._stats()
        valid = np.sign(scale)  # 1 or NaN
        every = [mean * scale + loc, variance * scale * scale]
        every += [skewness * valid, kurtosis * valid]
        chosen = tuple(value for key, value in zip("mvsk", every) if key in moments)
        return chosen[0] if len(chosen) == 1 else chosen

    def moment(self, order: Any, loc: Any = 0, scale: Any = 1) -> Any:
        """The expected value of ``x**order``."""
        if not (order >= 0 and order % 1 == 0):
            raise ValueError(f"`order` must be 0 or a positive integer, not {order}.")
        n, (loc, scale) = int(order), self._read(loc, scale)
        moments = self._batch.describe(lambda group: group.moments(n), n + 1)
        total = np.sign(scale) * scale**n * moments[n]
        for k in range(n if loc.any() else 0):
            total = total + math.comb(n, k) * loc ** (n - k) * scale**k * moments[k]
        return total

    def entropy(self, loc: Any = 0, scale: Any = 1) -> Any:
        """The differential entropy, which is minus infinity with a point mass."""
        return self._entropy() + np.log(self._read(loc, scale)[1])

    def freeze(self, *args: Any, **kwds: Any) -> Any:
        """The distribution with its ``loc`` and ``scale`` fixed."""
        frozen: Any = super().freeze(*args, **kwds)
        frozen.a = self.a
        return frozen

    # The methods below need a single table.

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
        self._refuse_many("`expect`")
        [(_, mixture)] = self._batch.groups
        low, high = -np.inf if lb is None else lb, np.inf if ub is None else ub
        if not (low <= high and scale > 0):
            raise ValueError(
                f"`lb` must not exceed `ub`, and `scale` must be positive, but they "
                f"are {lb}, {ub} and {scale}."
            )
        breaks = kwds.pop("points", None)
        cuts = (np.r_[low, [] if breaks is None else breaks, high] - loc) / scale

        def total(f: Callable[[Any], Any]) -> Any:
            smooth = mixture.integral(lambda x: f(loc + scale * x), cuts, **kwds)
            return smooth + sum(
                mass * f(x)
                for x, mass in zip(loc + scale * mixture.points, mixture.masses)
                if low <= x <= high
            )

        return total(func or (lambda x: x)) / (total(lambda x: 1) if conditional else 1)

    def fit(self, data: Any, *args: Any, **kwds: Any) -> Any:
        """Estimate ``loc`` and ``scale``, as in ``rv_continuous``.

        With a point mass, pass ``method="MM"``, for the method of moments.
        """
        self._refuse_many("`fit`")
        is_by_likelihood = kwds.get("method", "mle").lower() == "mle"
        if is_by_likelihood or self.a == self.b:
            self._refuse_point_masses()
        if not isinstance(data, CensoredData):
            data = read_query("data", data)
        return super().fit(data, *args, **kwds)

    def fit_loc_scale(self, data: Any, *args: Any) -> Any:
        """Estimate ``loc`` and ``scale`` from the mean and variance of the `data`."""
        self._refuse_many("`fit_loc_scale`")
        return super().fit_loc_scale(data, *args)

    def nnlf(self, theta: Any, x: Any) -> Any:
        """Minus the log-likelihood of the data `x`, if there is no point mass."""
        self._refuse_many("`nnlf`")
        self._refuse_point_masses()  # this also stops `scipy.stats.fit`
        return super().nnlf(theta, read_query("x", x))

    def _refuse_many(self, action: str) -> None:
        if self._batch.shape:
            raise ValueError(
                f"{action} needs a single distribution, but `x` has the shape "
                f"{self._table.x.shape}, which gives one for each row. Build an "
                "`rv_quantiles` from the row that you need."
            )

    def _refuse_point_masses(self) -> None:
        if self.a == self.b:
            raise ValueError(
                f"All the probability is at {self.a}, so there is no scale to fit. "
                "Give quantiles that differ."
            )
        if self._has_masses:
            raise ValueError(
                f"The distribution has a point mass at {self._first_point}, "
                "which a likelihood of densities leaves out, so the fit would be "
                'wrong. Call its own `fit` with method="MM".'
            )

    def __getstate__(self) -> dict[str, Any]:
        arguments = rv_quantiles._updated_ctor_param(self)
        return save(self, self._own_names, arguments=arguments)

    def __setstate__(self, state: Any) -> None:
        with load(self, state) as parts:
            rv_quantiles.__init__(self, **parts["arguments"])


def _plain(bound: Floats) -> Any:
    """A bound as a Python float if it is one number, and otherwise as an array."""
    return bound if bound.ndim else float(bound)
