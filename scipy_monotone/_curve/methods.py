"""The methods that `PiecewiseCurve` and `MonotoneLogSpline` share.

Each method reads its arguments, hands offsets to an engine, and shapes the result.
"""

from collections.abc import Mapping
from math import prod
from types import MappingProxyType
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._input import times
from .._input.arguments import as_integer, pair_limits, read_levels, read_one_level
from .._input.arrays import BLOCK, NUMBERS, Reading, as_floats, is_ready
from .._input.axis import PLAIN, Axis
from .._input.tails import read_tails
from .._kernels.constants import EPS, GREATEST, LEAST
from .._kernels.pieces.pieces import Tails
from .._kernels.pieces.solve import NotMonotoneError
from .._types import Data, Extrapolate, Flag, Floats
from .._warnings import warn_if_slow
from .engines import Engine, current_engine, in_blocks, place_queries

#: The types of `extrapolate` for which engines are cached. Each has few valid values,
#: so the cache stays small.
_FEW_VALUES = (type(None), bool, np.bool_, str)


class CurveMethods:
    """The shared methods. A subclass supplies `x`, `axis` and `extrapolate`.

    It also implements `_make_engine` and `_end_values`.
    """

    x: Any
    axis: int
    extrapolate: Any
    # `PPoly.construct_fast` skips `__init__`, and leaves these defaults.
    time_unit: str | None = None
    _anchors: Floats | None = None  # as in `Pieces`
    _x_axis: Axis = PLAIN
    _y_unit: str | None = None
    #: The cached engines, keyed by the argument `extrapolate`. They are kept until an
    #: attribute is assigned, and threads share them. They hold views of `c` and `x`, so
    #: they see edits that are made in place.
    _cached_views: Mapping[Any, Engine] = MappingProxyType({})

    def __call__(
        self, x: Data, nu: SupportsIndex = 0, extrapolate: Extrapolate = None
    ) -> Floats:
        """Evaluate the curve or one of its derivatives.

        Parameters
        ----------
        x : array_like
            The points at which to evaluate. If the knots are times, these may be times
            in any unit. NaN, NaT and masked entries give NaN.
        nu : int, optional
            The order of the derivative, 0 or more.
        extrapolate : {bool, 'periodic', 'linear', 'constant', None} or pair, optional
            How to extrapolate in this call. The default is ``self.extrapolate``.

        Returns
        -------
        ndarray
            An array shaped like ``y``, with the shape of `x` in place of the knots'
            axis.

        Notes
        -----
        A spline passes exactly through its data, and stays between neighbouring data
        values unless ``extrema='free'`` allows a peak. That limit does not apply to
        derivatives or to extrapolation. At a jump, the result comes from the side of
        greater x. A periodic curve repeats only beyond its knots, so the last knot
        keeps its own value.
        """
        axis = self._x_axis
        if type(x) in NUMBERS and axis.tick is None:
            engine = current_engine(self._cached_views, extrapolate, None)
            values = (engine or self._new_engine(extrapolate)).evaluate_number(x, nu)
            if values is not None:
                return values

        positions = axis.read("x", x)
        order = nu if type(nu) is int and nu >= 0 else self._order(nu)
        given = positions.values
        if given.size <= BLOCK and positions.unit_offset is None:
            q = axis.offsets("x", given)
            engine = current_engine(self._cached_views, extrapolate, q)
            values = (engine or self._new_engine(extrapolate)).evaluate(order, q)
        else:
            values = self._evaluate_in_blocks(
                positions, order, self._engine(extrapolate)
            )
        return place_queries(values, given.ndim, self.axis) if self.axis else values

    def inverse(self, values: ArrayLike, extrapolate: Extrapolate = None) -> Floats:
        """Find the x at which a monotonic curve takes each of the given values.

        Parameters
        ----------
        values : array_like
            The values of y to look for.
        extrapolate : {bool, 'periodic', 'linear', 'constant', None} or pair, optional
            Only with ``'linear'`` does the search go beyond the knots, because no other
            extrapolation is sure to keep rising or falling. The default is
            ``self.extrapolate``.

        Returns
        -------
        ndarray
            One x for each value and each column of ``y``, shaped like ``self(values)``.
            Where the curve is flat, the result is the left end of the flat stretch. A
            value inside a jump gives the position of the jump. A value outside the
            range of the data gives NaN, unless linear extrapolation reaches it. If the
            knots are times, the results are numbers on the scale of ``self.x``; see
            `to_times`.

        Raises
        ------
        ValueError
            If the curve is not monotonic.

        See Also
        --------
        solve : Finds every solution for one value, on any curve.

        Notes
        -----
        Each call checks the whole curve, so it is much faster to pass many values at
        once.

        Examples
        --------
        >>> from scipy_monotone import MonotoneCubicSpline
        >>> cdf = MonotoneCubicSpline([0, 1, 2, 3], [0, 0.4, 0.4, 1])
        >>> cdf.inverse([0, 0.4, 1, 1.5])
        array([ 0.,  1.,  3., nan])
        """
        engine, axis = self._engine(extrapolate), self._x_axis
        try:
            if type(values) in NUMBERS and axis.tick is None:
                found = engine.invert_number(values)
                if found is not None:
                    return found
            levels = read_levels("values", values, self._y_unit, self._end_values())
            warn_if_slow(engine.count * prod(engine.shape) + levels.size)
            found = in_blocks(
                engine,
                lambda part: axis.numbers(engine.invert(as_floats(part))),
                levels,
            )
        except NotMonotoneError as turn:
            place = axis.numbers(turn.position)
            shown = self.to_times(place) if axis.is_time else place
            raise turn.explained(shown) from None
        return place_queries(found, levels.ndim, self.axis)

    def solve(
        self,
        y: ArrayLike = 0.0,
        discontinuity: Flag = True,
        extrapolate: Extrapolate = None,
    ) -> NDArray[Any]:
        """Find all real solutions of ``self(x) == y``.

        Parameters
        ----------
        y : float, optional
            The value to solve for.
        discontinuity : bool, optional
            Whether a jump across `y` counts as a solution.
        extrapolate : {bool, 'periodic', 'linear', 'constant', None} or pair, optional
            How to extrapolate when searching beyond the knots. With False or
            ``'periodic'``, the search stays between the knots. The default is
            ``self.extrapolate``.

        Returns
        -------
        ndarray
            The solutions in ascending order, each given once. If ``y`` has several
            columns, an object array with the solutions for each. A flat stretch at the
            value `y` is given as its first knot followed by NaN. If the knots are
            times, the results are numbers on the scale of ``self.x``; see `to_times`.

        Notes
        -----
        If the data is a straight line, rounding can bend its extrapolated cubic and
        create distant roots. Such roots are left out if their distance is more than 100
        times the span of ``x``.

        Examples
        --------
        >>> from scipy_monotone import MonotoneCubicSpline
        >>> s = MonotoneCubicSpline([0, 1, 2, 3], [0, 0.4, 0.4, 1], extrapolate=False)
        >>> s.solve(0.4)
        array([ 1., nan])
        """
        engine = self._engine(extrapolate)
        level = read_one_level("y", y, self._y_unit, self._end_values())
        return self._x_axis.numbers(engine.roots(level, bool(discontinuity)))

    def roots(
        self, discontinuity: Flag = True, extrapolate: Extrapolate = None
    ) -> NDArray[Any]:
        """Find all real roots. This is `solve` for the value 0."""
        return self.solve(0.0, discontinuity, extrapolate)

    def integrate(self, a: Data, b: Data, extrapolate: Extrapolate = None) -> Floats:
        """Integrate from `a` to `b`.

        Parameters
        ----------
        a, b : array_like
            The limits, as numbers or times. Arrays are broadcast together, and a
            missing entry gives NaN. With times, the widths are in `time_unit`.
        extrapolate : {bool, 'periodic', 'linear', 'constant', None} or pair, optional
            How to extrapolate in this call. The default is ``self.extrapolate``.

        Returns
        -------
        ndarray
            An array shaped like ``y``, with the shape of the limits in place of the
            knots' axis.

        Examples
        --------
        >>> from scipy_monotone import MonotoneCubicSpline
        >>> s = MonotoneCubicSpline([0, 1, 2, 3], [0, 3, 12, 27])
        >>> s.integrate([0, 1, 2], [1, 2, 3])
        array([ 1.,  7., 19.])
        """
        engine = self._engine(extrapolate)
        if type(a) in NUMBERS and type(b) in NUMBERS and self._x_axis.tick is None:
            total = engine.integrate_numbers(a, b)
            if total is not None:
                return total
        starts, stops, shape = self._limits(a, b)
        totals = engine.integrate(starts, stops).reshape(shape + engine.shape)
        return place_queries(totals, len(shape), self.axis)

    def mean(self, a: Data, b: Data, extrapolate: Extrapolate = None) -> Floats:
        """Return the mean value of the curve from `a` to `b`.

        Parameters
        ----------
        a, b, extrapolate
            As in `integrate`. Where `a` equals `b`, the mean is the value there.

        Returns
        -------
        ndarray
            The means, shaped like the result of `integrate`. They are in the unit of
            ``y``, whatever the unit of ``x``. An infinite limit gives NaN.

        Examples
        --------
        >>> from scipy_monotone import MonotoneCubicSpline
        >>> s = MonotoneCubicSpline([0, 1, 2, 3], [0, 3, 12, 27])
        >>> s.mean([0, 1, 2], [2, 3, 2])
        array([ 4., 13., 12.])
        """
        engine = self._engine(extrapolate)
        starts, stops, shape = self._limits(a, b)
        means = engine.integrate(starts, stops)
        with np.errstate(all="ignore"):
            means /= (stops - starts).reshape(-1, *[1] * len(engine.shape))
            means[np.isinf(starts) | np.isinf(stops)] = np.nan
            means = self._within_range(means)
        means[starts == stops] = engine.evaluate(0, starts[starts == stops])
        return place_queries(means.reshape(shape + engine.shape), len(shape), self.axis)

    def to_times(self, numbers: ArrayLike) -> Any:
        """Convert results of `inverse` or `solve`, or entries of ``x``, to times.

        Parameters
        ----------
        numbers : array_like
            Multiples of `time_unit`, counted from 1970 if the knots are dates.

        Returns
        -------
        ndarray of datetime64 or timedelta64
            The times, with NaT for NaN. Dates are in UTC.

        Notes
        -----
        A result may lie between two ticks of the knots' unit. So dates are returned in
        microseconds and durations in nanoseconds or, if the knots are already that
        fine, in the next finer unit. If that unit cannot hold the times, a coarser one
        is used. Durations in months or years are converted with NumPy's mean lengths.

        Examples
        --------
        >>> import numpy as np
        >>> from scipy_monotone import MonotoneCubicSpline
        >>> days = np.array(["2024-03-01", "2024-03-02"], "datetime64[D]")
        >>> s = MonotoneCubicSpline(days, [0, 10])
        >>> print(s.to_times(s.inverse([5, 11])))
        ['2024-03-01T12:00:00.000000' 'NaT']
        """
        axis = self._time_axis("to_times")
        if _holds_arrays(numbers):  # from `solve`, for an N-D curve
            return np.frompyfunc(self.to_times, 1, 1)(numbers)
        given = axis.read("numbers", numbers).values
        if times.is_time(given):
            raise ValueError(
                f"`numbers` is {given.dtype} already, so it does not need `to_times`."
            )
        return axis.to_times(as_floats(given).ravel()).reshape(given.shape)[()]

    def _engine(self, extrapolate: Extrapolate) -> Engine:
        """Return an up-to-date engine. `__call__` has the same code inline."""
        engine = current_engine(self._cached_views, extrapolate, None)
        return engine or self._new_engine(extrapolate)

    def _new_engine(self, extrapolate: Extrapolate) -> Engine:
        tails = read_tails(self.extrapolate if extrapolate is None else extrapolate)
        engine, may_keep = self._make_engine(tails)
        if may_keep and isinstance(extrapolate, _FEW_VALUES):
            vars(self)["_cached_views"] = {**self._cached_views, extrapolate: engine}
        return engine

    def _make_engine(self, tails: Tails) -> tuple[Engine, bool]:
        """Return a new engine, and whether it sees later edits and so may be cached."""
        raise NotImplementedError

    def _end_values(self) -> Floats | None:
        """Return the first and last data values, or None if the curve has no y unit.

        They are needed only to correct the rounding of a unit conversion.
        """
        raise NotImplementedError

    def _evaluate_in_blocks(
        self, positions: Reading, order: int, engine: Engine
    ) -> Floats:
        """Evaluate at `positions`, converting them in blocks to save memory."""

        def evaluate(part: NDArray[Any]) -> Floats:
            q = self._x_axis.locate("x", positions, part, self._end_knots)
            return engine.evaluate(order, q)

        given = positions.values
        warn_if_slow(given.size)
        if self._x_axis is PLAIN and is_ready(given):
            return evaluate(given)
        return in_blocks(engine, evaluate, given)

    def _order(self, nu: SupportsIndex) -> int:
        order = as_integer("nu", nu)
        if order < 0:
            other = " or `antiderivative`" * hasattr(type(self), "antiderivative")
            raise ValueError(
                f"Order of derivative cannot be negative, but `nu` is {order}. For "
                f"integrals, use `integrate`{other}."
            )
        return order

    def _end_knots(self) -> Floats:
        knots = np.ravel(self._x_axis.breakpoints(self.x))
        return np.append(knots[:1], knots[-1:])

    def _read_offsets(self, name: str, value: Data) -> Floats:
        positions = self._x_axis.read(name, value)
        return self._x_axis.locate(name, positions, positions.values, self._end_knots)

    def _limits(self, a: Data, b: Data) -> tuple[Floats, Floats, tuple[int, ...]]:
        return pair_limits(self._read_offsets("a", a), self._read_offsets("b", b))

    def _time_axis(self, method: str) -> Axis:
        if not self._x_axis.is_time:
            raise ValueError(
                f"`{method}` needs knots that are times, but these are plain numbers. "
                "Build the curve from datetime64 or timedelta64 knots."
            )
        return self._x_axis

    def _within_range(self, means: Floats) -> Floats:
        """Clip the `means` that lie outside their column's range only by rounding."""
        anchors = self._anchors
        if anchors is None or anchors[LEAST].size != np.prod(means.shape[1:]):
            return means
        low, high = anchors[[LEAST, GREATEST]].reshape(2, *means.shape[1:])
        held = means.clip(low, high)
        return np.where(abs(held - means) <= 64 * EPS * abs(held), held, means)


def _holds_arrays(value: Any) -> bool:
    is_objects = isinstance(value, np.ndarray) and value.dtype == object
    return is_objects and all(isinstance(item, np.ndarray) for item in value.flat)
