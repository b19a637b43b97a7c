"""The public `PPoly` subclass: what every curve of the package can do."""

import copy
from contextlib import suppress
from typing import Any, SupportsIndex, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.interpolate import PPoly

from .._input import times, units
from .._input.arguments import as_integer, as_order
from .._input.arrays import BLOCK, as_floats, is_ready
from .._input.axis import PLAIN, Axis, TimeAxis, read_knots
from .._input.limits import pair_limits, read_levels, read_one_level
from .._input.options import read_extrapolate, read_tails
from .._kernels.constants import EPS, GREATEST, LAST_SLOPE, LAST_VALUE, LEAST
from .._kernels.pieces import quick
from .._kernels.pieces.inverse import NotMonotoneError
from .._kernels.pieces.pieces import Pieces, UnsupportedPiecesError
from .._kernels.pieces.tails import Tails
from .._types import Data, Extrapolate, Flag, Floats
from .._warnings import warn_if_slow
from .engines import Fallback, Kernels, in_blocks, place_queries
from .state import ONE_PIECE, PPOLY_FIELDS, load_state, save_state

_Curve = TypeVar("_Curve", bound="PiecewiseCurve")


class PiecewiseCurve(PPoly):
    """A ``PPoly`` with exact knots, straight tails, an inverse, times and units.

    The splines derive from this class. Their derivatives and antiderivatives are
    instances of it, and so are the results of the ``make_`` functions.

    Parameters
    ----------
    c, x, axis
        As in ``PPoly``. `x` may also be times, or carry a unit.
    extrapolate : {bool, 'periodic', 'linear', 'constant', None}, optional
        What to do beyond the knots: continue the end pieces (True or None), give NaN
        (False), repeat the curve, continue with the end slopes, or hold the end values.

    Attributes
    ----------
    time_unit : str or None
        NumPy's name for the unit of time that ``x`` counts, such as ``'D'``; None if
        the knots are numbers. It is the unit of the knots, except that dates in months
        or years count days. See `with_time_unit`.
    lam : float
        Only on the result of `make_monotone_smoothing_spline`: how much it smoothed.

    Notes
    -----
    You may change or replace ``c`` and ``x``, and every method then follows the new
    values. If ``c`` becomes complex or ``x`` descends, ``PPoly`` does the work, and
    straight tails and `inverse` are not available.

    A pickle holds plain arrays and a format number. It opens under any supported NumPy
    and SciPy, and in every later release of this package.
    """

    __module__ = "scipy_monotone"

    lam: float
    # `construct_fast` skips `__init__`, and leaves these defaults.
    time_unit: str | None = None
    _anchors: Floats | None = None  # as in `Pieces`
    _x_axis: Axis = PLAIN
    _y_unit: str | None = None
    #: A view of `c` and `x`, from the first call until either is assigned. Threads
    #: share it. Edits in place show through it.
    _kept: Pieces | None = None

    def __new__(cls: type[_Curve], *args: Any, **kwargs: Any) -> _Curve:
        """A valid `PPoly`, whose attributes `__init__` then sets.

        ``PPoly.__init__`` would check a spline's knots a second time, which is a sixth
        of the cost of a short one.
        """
        return cls.construct_fast(*ONE_PIECE, True, 0)

    def __init__(
        self,
        c: ArrayLike,
        x: Data,
        extrapolate: Extrapolate = None,
        axis: SupportsIndex = 0,
    ) -> None:
        knots = read_knots("x", x)
        extrapolate = read_extrapolate(extrapolate)
        checked = PPoly(
            np.asarray(c), knots.offsets.copy(), None, as_integer("axis", axis)
        )
        self._set(
            checked.c, checked.x, extrapolate, checked.axis, None, knots.axis, None
        )

    def __setattr__(self, name: str, value: Any) -> None:
        super().__setattr__(name, value)
        if name in PPOLY_FIELDS:
            vars(self).pop("_kept", None)

    def __call__(  # type: ignore[override]  # the stubs have overloads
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
        if extrapolate is None and (pieces := self._kept or self._keep()):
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
            raise turn.explained(
                self.to_times(place) if self.time_unit else place, self.c.shape[2:]
            ) from None

    def _inverse(self, values: ArrayLike, extrapolate: Extrapolate) -> Floats:
        if extrapolate is None and (pieces := self._kept or self._keep()):
            found = quick.position_of(pieces, values)
            if found is not None:
                return found

        engine, axis = self._engine(self._tails(extrapolate)), self._x_axis
        levels = read_levels("values", values, self._y_unit, self._end_values())
        warn_if_slow(self.c.size + levels.size)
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

    def derivative(self, nu: SupportsIndex = 1) -> "PiecewiseCurve":
        """The derivative of order `nu`, tails included, as a `PiecewiseCurve`.

        With times it is per `time_unit`. Linear and constant tails become one
        more piece, of no width, at each end; ``extrapolate=True`` then follows them.
        """
        order, axis = as_integer("nu", nu), self._x_axis
        c, x, extrapolate, anchors = self._engine(self._tails(None)).derivative(order)
        y_unit = self._y_unit
        if y_unit is not None:
            y_unit = units.derivative_unit(y_unit, axis.step_unit, order)
        return make_curve(
            c,
            x,
            extrapolate,
            axis=self.axis,
            anchors=anchors,
            x_axis=axis,
            y_unit=y_unit,
        )

    def antiderivative(self, nu: SupportsIndex = 1) -> "PiecewiseCurve":
        """The antiderivative of order `nu`, tails included, as a `PiecewiseCurve`.

        It is 0 at the first knot. As in ``PPoly``, that of a periodic curve is NaN
        beyond the knots.
        """
        return PiecewiseCurve.derivative(self, -as_integer("nu", nu))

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
        if extrapolate is None and (pieces := self._kept or self._keep()):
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

    def extend(self, c: ArrayLike, x: Data) -> None:  # type: ignore[override]
        """Add pieces at one end, in place, as ``PPoly.extend`` does."""
        axis = self._x_axis
        try:
            super().extend(np.asarray(c), axis.numbers(self._offsets("x", x)))
        finally:
            vars(self).pop("_kept", None)
        self._x_axis = axis.with_knots(axis.breakpoints(self.x))

    def with_time_unit(self: _Curve, unit: str) -> _Curve:
        """The same curve, counting time in `unit`.

        It gives the same values at the same times. Its slopes are per `unit`, and its
        integrals, ``x`` and the results of `inverse` and `solve` count in it.

        Parameters
        ----------
        unit : str
            NumPy's name for a unit, such as ``'D'``, ``'h'``, ``'m'`` (or ``'min'``)
            and ``'s'``, or a multiple, as in ``'15min'``. ``'Y'`` and ``'M'`` are the
            mean year of 365.2425 days, and a twelfth of it.

        Returns
        -------
        PiecewiseCurve
            A new curve of the same class. This one is not changed.

        Examples
        --------
        >>> import numpy as np
        >>> from scipy_monotone import MonotoneCubicSpline
        >>> read_at = np.array(["2024-03-01", "2024-03-03"], "datetime64[us]")
        >>> meter = MonotoneCubicSpline(read_at, [100, 112])
        >>> print(meter.with_time_unit("D")(read_at[0], nu=1).round(9))
        6.0
        """
        old = self._time_axis("with_time_unit")
        old = old.with_knots(old.breakpoints(self.x))
        axis, ratio = old.counting(times.read_time_unit("unit", unit))
        twin, stretch = copy.deepcopy(self), float(ratio)
        twin.c = _stretched(self.c, stretch, unit)
        twin.x, twin._x_axis, twin.time_unit = (
            axis.numbers(axis.knots),
            axis,
            axis.time_unit,
        )
        if twin._anchors is not None:
            twin._anchors[LAST_SLOPE] *= stretch
        for name, power in (("slopes", 1), ("lam", -3)):
            if name in vars(twin):
                setattr(twin, name, getattr(twin, name) * stretch**power)
        return twin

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

    def __getstate__(self) -> dict[str, Any]:
        return save_state(self)

    def __setstate__(self, state: dict[str, Any]) -> None:
        load_state(self, state)

    def _set(
        self,
        c: Floats,
        x: Floats,
        extrapolate: Extrapolate,
        axis: int,
        anchors: Floats | None,
        x_axis: Axis,
        y_unit: str | None,
    ) -> None:
        """Take these pieces, whose breakpoints `x` are offsets."""
        assign = super().__setattr__
        assign("c", c)
        assign("x", x_axis.numbers(x))
        assign("extrapolate", extrapolate)
        assign("axis", axis)
        self._describe(anchors, x_axis.with_knots(x), y_unit)

    def _describe(
        self, anchors: Floats | None, x_axis: Axis, y_unit: str | None
    ) -> None:
        """Take what `PPoly` does not hold."""
        vars(self).update(_anchors=anchors, _x_axis=x_axis, _y_unit=y_unit, _kept=None)
        if x_axis is not PLAIN and x_axis.time_unit:
            self.time_unit = x_axis.time_unit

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

    def _keep(self) -> Pieces | None:
        """Keep a view of the pieces, if they can have one."""
        if not isinstance(self._x_axis, TimeAxis):  # whose offsets are not `x` itself
            with suppress(UnsupportedPiecesError):
                pieces = Pieces(self.x, self.c, self._anchors, self._tails(None))
                if pieces.is_view:
                    vars(self)["_kept"] = pieces
                    return pieces
        return None

    def _engine(self, tails: Tails, near: Floats | None = None) -> Kernels | Fallback:
        """The engine for the curve as it now is; `near` is as in `breakpoints`."""
        kept, axis = self._kept or self._keep(), self._x_axis
        if kept is not None and kept.tails == tails and kept.is_current():
            return Kernels(kept)
        if near is not None and isinstance(axis, TimeAxis) and tails is Tails.PERIODIC:
            near = axis.wrap(near)
        c, x = self.c, axis.breakpoints(self.x, near)
        try:
            return Kernels(Pieces(x, c, self._anchors, tails))
        except UnsupportedPiecesError:
            return Fallback(c, x, tails)

    def _end_values(self) -> Floats | None:
        """The first and last values, which only a curve with a unit has use for."""
        if self._y_unit is None or self._anchors is None or self.c.ndim < 2:
            return None
        ends = np.append(self.c[-1:, :1].real, self._anchors[LAST_VALUE])
        return ends[np.isfinite(ends)]

    def _within_range(self, means: Floats) -> Floats:
        """`means`, unless rounding alone took one beyond its column's range."""
        anchors = self._anchors
        if anchors is None or anchors[LEAST].size != np.prod(means.shape[1:]):
            return means
        low, high = anchors[[LEAST, GREATEST]].reshape(2, *means.shape[1:])
        held = means.clip(low, high)
        return np.where(abs(held - means) <= 64 * EPS * abs(held), held, means)


def make_curve(
    c: Floats,
    x: Floats,
    extrapolate: Any,
    *,
    axis: int = 0,
    anchors: Floats | None = None,
    x_axis: Axis = PLAIN,
    y_unit: str | None = None,
) -> PiecewiseCurve:
    """A curve of pieces that need no checks, whose breakpoints `x` are offsets."""
    curve = PiecewiseCurve.construct_fast(c, x_axis.numbers(x), extrapolate, axis)
    curve._describe(anchors, x_axis.with_knots(x), y_unit)
    return curve


def _stretched(c: Floats, stretch: float, unit: str) -> Floats:
    """The coefficients for a variable whose unit is `stretch` times as long."""
    powers = np.arange(len(c))[::-1].reshape(-1, *[1] * (c.ndim - 1))
    with np.errstate(all="ignore"):
        stretched = c * stretch**powers
    if (np.isfinite(c) & ~np.isfinite(stretched)).any():
        raise ValueError(
            f"Counted in `unit`={unit!r}, the coefficients overflow float64. Give a "
            "unit nearer to the steps between the knots."
        )
    return stretched


def _holds_arrays(value: Any) -> bool:
    is_objects = isinstance(value, np.ndarray) and value.dtype == object
    return is_objects and all(isinstance(item, np.ndarray) for item in value.flat)
