"""The questions that every curve answers, whether or not it is a `PPoly`.

Each method reads its arguments, hands offsets to an engine, and shapes the result.
"""

from math import prod
from types import FunctionType
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._input import times
from .._input.arguments import as_order, pair_limits, read_levels, read_one_level
from .._input.arrays import BLOCK, as_floats, is_ready
from .._input.axis import PLAIN, Axis, TimeAxis
from .._input.options import read_tails
from .._kernels.constants import EPS, GREATEST, LEAST
from .._kernels.pieces import quick
from .._kernels.pieces.pieces import Pieces, Tails
from .._kernels.pieces.solve import NotMonotoneError
from .._types import Data, Extrapolate, Flag, Floats
from .._warnings import warn_if_slow
from .engines import Engine, in_blocks, place_queries


class CurveMethods:
    """A subclass has the attributes `x`, `axis` and `extrapolate`, and an `_engine`."""

    x: Any
    axis: int
    extrapolate: Any
    # `PPoly.construct_fast` skips `__init__`, and leaves these defaults.
    time_unit: str | None = None
    _anchors: Floats | None = None  # as in `Pieces`
    _x_axis: Axis = PLAIN
    _y_unit: str | None = None
    #: A view of `c` and `x`, from the first call until either is assigned. Threads
    #: share it. Edits in place show through it.
    _cached_view: Pieces | None = None

    def __init_subclass__(cls, **keywords: Any) -> None:
        """Give a public class its own copies, so that errors and `help` name it."""
        super().__init_subclass__(**keywords)
        for name, method in vars(CurveMethods).items():
            is_public = name == "__call__" or not name.startswith("_")
            is_wanted = CurveMethods in cls.__bases__ and name not in vars(cls)
            if is_public and is_wanted and isinstance(method, FunctionType):
                own = FunctionType(
                    method.__code__, globals(), name, method.__defaults__
                )
                own.__qualname__, own.__module__ = (
                    f"{cls.__name__}.{name}",
                    cls.__module__,
                )
                own.__annotations__ = method.__annotations__
                setattr(cls, name, own)

    def __call__(
        self, x: Data, nu: SupportsIndex = 0, extrapolate: Extrapolate = None
    ) -> Floats:
        """Evaluate the curve or a derivative.

        Parameters
        ----------
        x : array_like
            Where to evaluate: numbers or, if the knots are times, times in any unit.
            NaN, NaT and masked entries give NaN.
        nu : int, optional
            Order of the derivative, 0 or more.
        extrapolate : {bool, 'periodic', 'linear', 'constant', None}, optional
            What to do beyond the knots. None, the default, means ``self.extrapolate``.

        Returns
        -------
        ndarray
            Shaped like ``y``, with the shape of `x` in place of the knots' axis.

        Notes
        -----
        A spline's values are exact at the knots, and never leave their piece's two
        values, unless ``extrema='free'`` has freed a peak there. Derivatives and tails
        are not clipped. A periodic curve wraps only the queries beyond its knots, so
        the last knot keeps its own value.
        """
        if extrapolate is None and (pieces := self._cached_view or self._keep()):
            values = quick.call(pieces, x, nu)
            if values is not None:
                return values

        tails, axis = self._tails(extrapolate), self._x_axis
        positions, order = self._positions("x", x), as_order(nu)
        warn_if_slow(positions.size)
        if positions.size <= BLOCK or (axis.time_unit is None and is_ready(positions)):
            q = axis.offsets("x", positions).ravel()
            values = self._engine(tails, near=q).evaluate(order, q)
            values = values.reshape(positions.shape + values.shape[1:])
        else:
            engine = self._engine(tails)
            values = in_blocks(
                engine,
                lambda part: engine.evaluate(order, axis.offsets("x", part)),
                positions,
            )
        return place_queries(values, positions.ndim, self.axis)

    def inverse(self, values: ArrayLike, extrapolate: Extrapolate = None) -> Floats:
        """Find where a rising or falling curve takes the given values.

        Parameters
        ----------
        values : array_like
            The values to look for.
        extrapolate : {bool, 'periodic', 'linear', 'constant', None}, optional
            Only ``'linear'`` searches beyond the knots, since no other tail is sure to
            go on rising or falling. None, the default, means ``self.extrapolate``.

        Returns
        -------
        ndarray
            One x for each value and each column of ``y``, shaped like ``self(values)``.
            A knot's value gives the knot, and a plateau's gives its left end. A value
            outside the data's range gives NaN, or its place on a linear tail that is
            not flat. Times are given as numbers on the scale of ``self.x``; see
            `to_times`.

        Raises
        ------
        ValueError
            If the curve is not monotone.

        See Also
        --------
        solve : Every solution for one value, for any data.

        Notes
        -----
        Each call inspects all the pieces, so pass many values in one call.

        Examples
        --------
        >>> from scipy_monotone import MonotoneCubicSpline
        >>> cdf = MonotoneCubicSpline([0, 1, 2, 3], [0, 0.4, 0.4, 1])
        >>> cdf.inverse([0, 0.4, 1, 1.5])
        array([ 0.,  1.,  3., nan])
        """
        try:
            return self._inverse(values, extrapolate)
        except NotMonotoneError as turn:
            place = self._x_axis.numbers(turn.position)
            shown = self.to_times(place) if self.time_unit else place
            raise turn.explained(shown) from None

    def _inverse(self, values: ArrayLike, extrapolate: Extrapolate) -> Floats:
        if extrapolate is None and (pieces := self._cached_view or self._keep()):
            found = quick.position_of(pieces, values)
            if found is not None:
                return found

        engine, axis = self._engine(self._tails(extrapolate)), self._x_axis
        levels = read_levels("values", values, self._y_unit, self._end_values())
        warn_if_slow(engine.count * prod(engine.shape) + levels.size)
        found = in_blocks(
            engine, lambda part: axis.numbers(engine.invert(as_floats(part))), levels
        )
        return place_queries(found, levels.ndim, self.axis)

    def solve(
        self,
        y: ArrayLike = 0.0,
        discontinuity: Flag = True,
        extrapolate: Extrapolate = None,
    ) -> NDArray[Any]:
        """Find every real solution of ``self(x) == y``, once each.

        Parameters
        ----------
        y : float, optional
            The value to solve for.
        discontinuity : bool, optional
            Whether a jump across `y` counts. A spline has none, unless edited.
        extrapolate : {bool, 'periodic', 'linear', 'constant', None}, optional
            Which tails to search; False and ``'periodic'`` search none. None, the
            default, means ``self.extrapolate``.

        Returns
        -------
        ndarray
            The solutions in ascending order; for an N-D curve, an object array of
            them. A plateau is given as its first knot followed by NaN. Times are
            given as numbers on the scale of ``self.x``; see `to_times`.

        Notes
        -----
        Rounding bends the cubic tail of straight data. The roots that this makes are
        left out if they are more than 100 spans of ``x`` away.

        Examples
        --------
        >>> from scipy_monotone import MonotoneCubicSpline
        >>> s = MonotoneCubicSpline([0, 1, 2, 3], [0, 0.4, 0.4, 1], extrapolate=False)
        >>> s.solve(0.4)
        array([ 1., nan])
        """
        engine = self._engine(self._tails(extrapolate))
        level = read_one_level("y", y, self._y_unit, self._end_values())
        return self._x_axis.numbers(engine.roots(level, bool(discontinuity)))

    def roots(
        self, discontinuity: Flag = True, extrapolate: Extrapolate = None
    ) -> NDArray[Any]:
        """Find every real root: `solve` for the value 0."""
        return self.solve(0.0, discontinuity, extrapolate)

    def integrate(self, a: Data, b: Data, extrapolate: Extrapolate = None) -> Floats:
        """Integrate from `a` to `b`.

        Parameters
        ----------
        a, b : array_like
            The limits: numbers or times, which broadcast against each other. With
            times, widths are counted in `time_unit`. In an array, a missing limit
            gives NaN.
        extrapolate : {bool, 'periodic', 'linear', 'constant', None}, optional
            What to do beyond the knots. None, the default, means ``self.extrapolate``.

        Returns
        -------
        ndarray
            Shaped like ``y``, with the shape of the limits in place of the knots' axis.

        Examples
        --------
        >>> from scipy_monotone import MonotoneCubicSpline
        >>> s = MonotoneCubicSpline([0, 1, 2, 3], [0, 3, 12, 27])
        >>> s.integrate([0, 1, 2], [1, 2, 3])
        array([ 1.,  7., 19.])
        """
        if extrapolate is None and (pieces := self._cached_view or self._keep()):
            total = quick.integral(pieces, a, b)
            if total is not None:
                return total

        engine = self._engine(self._tails(extrapolate))
        starts, stops, shape = pair_limits(self._offsets("a", a), self._offsets("b", b))
        totals = engine.integrate(starts, stops).reshape(shape + engine.shape)
        return place_queries(totals, len(shape), self.axis)

    def mean(self, a: Data, b: Data, extrapolate: Extrapolate = None) -> Floats:
        """The mean value from `a` to `b`, which does not depend on any unit of `x`.

        Parameters
        ----------
        a, b, extrapolate
            As in `integrate`. Where `a` equals `b`, the mean is the value there.

        Returns
        -------
        ndarray
            Shaped as the result of `integrate`, and in the unit of ``y``. It is NaN if
            a limit is infinite.

        Examples
        --------
        >>> from scipy_monotone import MonotoneCubicSpline
        >>> s = MonotoneCubicSpline([0, 1, 2, 3], [0, 3, 12, 27])
        >>> s.mean([0, 1, 2], [2, 3, 2])
        array([ 4., 13., 12.])
        """
        engine = self._engine(self._tails(extrapolate))
        starts, stops, shape = pair_limits(self._offsets("a", a), self._offsets("b", b))
        means = engine.integrate(starts, stops)
        with np.errstate(all="ignore"):
            means /= (stops - starts).reshape(-1, *[1] * len(engine.shape))
            means[np.isinf(starts) | np.isinf(stops)] = np.nan
            means = self._within_range(means)
        means[starts == stops] = engine.evaluate(0, starts[starts == stops])
        return place_queries(means.reshape(shape + engine.shape), len(shape), self.axis)

    def to_times(self, numbers: ArrayLike) -> Any:
        """Turn numbers on the scale of ``x``, as from `inverse` or `solve`, into times.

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
        To keep a fraction of a tick, dates are given in microseconds and durations in
        nanoseconds, or in the next unit finer than the knots' if those are as fine.
        Times too far off for that unit take a coarser one. Durations in months or years
        are converted by NumPy's mean lengths.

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
        given = self._positions("numbers", numbers)
        if times.is_time(given):
            raise ValueError(f"`numbers` is {given.dtype} already. Use it as it is.")
        return axis.to_times(as_floats(given).ravel()).reshape(given.shape)[()]

    def _engine(self, tails: Tails, near: Floats | None = None) -> Engine:
        """The engine for the curve as it now is; `near` is as in `breakpoints`."""
        raise NotImplementedError

    def _keep(self) -> Pieces | None:
        """Keep a view of the pieces, if the kernels' short ways in can use one."""
        return None

    def _end_values(self) -> Floats | None:
        """The first and last values, which only a curve with a unit has use for."""
        raise NotImplementedError

    def _tails(self, extrapolate: Extrapolate) -> Tails:
        return read_tails(self.extrapolate if extrapolate is None else extrapolate)

    def _positions(self, name: str, value: Data) -> NDArray[Any]:
        return self._x_axis.read(name, value, lambda: self.x)

    def _offsets(self, name: str, value: Data) -> Floats:
        return self._x_axis.offsets(name, self._positions(name, value))

    def _time_axis(self, method: str) -> TimeAxis:
        if not isinstance(self._x_axis, TimeAxis):
            raise ValueError(
                f"`{method}` needs knots that are times, but these are plain numbers. "
                "Build the curve from datetime64 or timedelta64 knots."
            )
        return self._x_axis

    def _within_range(self, means: Floats) -> Floats:
        """`means`, unless rounding alone took one beyond its column's range."""
        anchors = self._anchors
        if anchors is None or anchors[LEAST].size != np.prod(means.shape[1:]):
            return means
        low, high = anchors[[LEAST, GREATEST]].reshape(2, *means.shape[1:])
        held = means.clip(low, high)
        return np.where(abs(held - means) <= 64 * EPS * abs(held), held, means)


def _holds_arrays(value: Any) -> bool:
    is_objects = isinstance(value, np.ndarray) and value.dtype == object
    return is_objects and all(isinstance(item, np.ndarray) for item in value.flat)
