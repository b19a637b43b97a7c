"""The public `PPoly` subclass: what every curve of the package can do."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from math import prod
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.interpolate import PPoly

from .._input import times, units
from .._input.arguments import as_integer
from .._input.arrays import (
    BLOCK,
    FLOAT,
    as_floats,
    as_offsets,
    blocks,
    is_ready,
    knot_offsets,
    read,
    read_levels,
    read_positions,
)
from .._input.options import read_extrapolate, read_tails
from .._input.times import Clock, make_clock
from .._kernels.pieces.evaluate import evaluate
from .._kernels.pieces.integrate import integrate
from .._kernels.pieces.inverse import NotMonotoneError, invert
from .._kernels.pieces.pieces import Pieces, UnsupportedPiecesError, derivative_anchors
from .._kernels.pieces.roots import find_roots
from .._kernels.pieces.tails import STRAIGHT, Tails
from .._types import Data, Extrapolate, Flag, Floats
from .._warnings import warn_if_slow
from .state import load_state, save_state, set_pieces

_PPOLY_MODES: dict[Tails, Any] = {Tails.NAN: False, Tails.PERIODIC: "periodic"}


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
        or years count days.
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
    _clock: Clock | None = None
    _unit_names: tuple[str | None, str | None] = (None, None)  # of x and y

    def __init__(
        self,
        c: ArrayLike,
        x: Data,
        extrapolate: Extrapolate = None,
        axis: SupportsIndex = 0,
    ) -> None:
        given, unit = read("x", x)
        offsets, time_unit, origin = knot_offsets("x", given)
        checked = PPoly(np.asarray(c), offsets.copy(), None, as_integer("axis", axis))
        clock = make_clock(time_unit, origin, checked.x)
        extrapolate = read_extrapolate(extrapolate)
        self._set(
            checked.c, checked.x, extrapolate, checked.axis, None, clock, (unit, None)
        )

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
        tails, q = self._tails(extrapolate), self._positions("x", x)
        if type(nu) is not int or nu < 0:
            nu = _order(nu)
        warn_if_slow(q.size)
        try:
            if self._clock is None and is_ready(q):
                values = evaluate(Pieces(self.x, self.c, self._anchors, tails), nu, q)
            else:
                values = self._in_blocks(partial(self._evaluate, nu, tails), q)
        except UnsupportedPiecesError:
            return self._as_ppoly(tails)(self._offsets("x", q), nu)
        return place_queries(values, q.ndim, self.axis)

    def inverse(self, values: ArrayLike) -> Floats:
        """Find where a rising or falling curve takes the given values.

        Parameters
        ----------
        values : array_like
            The values to look for.

        Returns
        -------
        ndarray
            One x for each value and each column of ``y``, shaped like ``self(values)``.
            A knot's value gives the knot, and a plateau's gives its left end. A value
            outside the data's range gives NaN, or its place on a tail if
            ``self.extrapolate`` is ``'linear'`` and that tail is not flat. Times are
            given as numbers on the scale of ``self.x``; see `to_times`.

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
        levels = read_levels("values", values, self._unit_names[1])
        warn_if_slow(self.c.size + levels.size)
        try:
            pieces = self._pieces(self._tails(None))
            found = self._in_blocks(
                lambda part: self._numbers(invert(pieces, as_floats(part))), levels
            )
        except UnsupportedPiecesError:
            raise _needs_kernels() from None
        except NotMonotoneError as turn:
            column = np.unravel_index(turn.column, self.c.shape[2:])
            place = self._numbers(turn.position)
            place = self.to_times(place) if self._clock else place
            raise ValueError(
                "`inverse` needs monotone data, but "
                + (f"column {', '.join(map(str, column))}" if column else "the curve")
                + f" is not monotone: it turns at x = {place} "
                f"(piece {turn.piece}). Use `solve` to find every solution."
            ) from None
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
        tails = self._tails(extrapolate)
        level = as_floats(read_levels("y", y, self._unit_names[1]))
        if level.size != 1:
            raise TypeError(
                f"`y` must be one number, but its shape is {level.shape}. Call `solve` "
                "for each value, or use `inverse`."
            )
        try:
            pieces = self._pieces(tails)
        except UnsupportedPiecesError:
            return self._numbers(
                self._as_ppoly(tails).solve(level.item(), bool(discontinuity))
            )
        warn_if_slow(pieces.count * pieces.columns)
        roots = find_roots(pieces, level.item(), bool(discontinuity))
        result = np.empty(len(roots), dtype=object)
        for column, found in enumerate(roots):
            result[column] = self._numbers(found)
        return result.reshape(self.c.shape[2:])[()]

    def roots(
        self, discontinuity: Flag = True, extrapolate: Extrapolate = None
    ) -> NDArray[Any]:
        """Find every real root: `solve` for the value 0."""
        return self.solve(0.0, discontinuity, extrapolate)

    def derivative(self, nu: SupportsIndex = 1) -> "PiecewiseCurve":
        """The derivative of order `nu`, tails included, as a `PiecewiseCurve`.

        With times it is per tick of `time_unit`. Linear and constant tails become one
        more piece, of no width, at each end; ``extrapolate=True`` then follows them.
        """
        nu, tails = as_integer("nu", nu), self._tails(None)
        c, x, pieces = self.c, self._breakpoints(), None
        with suppress(UnsupportedPiecesError):
            # This also checks the shapes, which SciPy takes on trust.
            pieces = Pieces(x, c, self._anchors, tails)
        if nu < 0:
            self._check_integrable(-nu)
        if tails in STRAIGHT:
            if pieces is None:
                raise _needs_kernels()
            c, x = _with_tail_pieces(c, x, pieces)
        with np.errstate(all="ignore"):
            plain = _ppoly(c, x, tails, self.axis).derivative(nu)
        anchors = self._anchors if nu == 0 else None
        if nu == 1 and self._anchors is not None:
            anchors = derivative_anchors(self._anchors)
        clock, (x_unit, y_unit) = self._clock, self._unit_names
        step_unit = units.step_unit(x_unit, clock and clock.unit)
        return make_curve(
            plain.c,
            plain.x,
            plain.extrapolate,
            axis=self.axis,
            anchors=anchors,
            clock=clock and clock._replace(knots=plain.x),
            unit_names=(x_unit, units.derivative_unit(y_unit, step_unit, nu)),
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
            times, widths are counted in ticks of `time_unit`. In an array, a missing
            limit gives NaN.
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
        tails = self._tails(extrapolate)
        starts = self._offsets("a", self._positions("a", a))
        stops = self._offsets("b", self._positions("b", b))
        shape = _limits_shape(starts, stops)
        starts, stops = (np.full(shape, each).ravel() for each in (starts, stops))
        try:
            pieces = self._pieces(tails)
        except UnsupportedPiecesError:
            out = np.array(list(map(self._as_ppoly(tails).integrate, starts, stops)))
        else:
            self._check_integrable(1)
            out = np.empty((starts.size, pieces.columns))
            warn_if_slow(out.size + pieces.count)
            integrate(pieces, starts, stops, out)
        return place_queries(
            out.reshape(shape + self.c.shape[2:]), len(shape), self.axis
        )

    def extend(self, c: ArrayLike, x: Data) -> None:  # type: ignore[override]
        """Add pieces at one end, in place, as ``PPoly.extend`` does."""
        super().extend(
            np.asarray(c), self._numbers(self._offsets("x", self._positions("x", x)))
        )
        if self._clock:
            self._clock = self._clock._replace(knots=self._breakpoints())

    def to_times(self, numbers: ArrayLike) -> Any:
        """Turn numbers on the scale of ``x``, as from `inverse` or `solve`, into times.

        Parameters
        ----------
        numbers : array_like
            Ticks of `time_unit`, counted from 1970 if the knots are dates.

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
        if self._clock is None:
            raise ValueError(
                "`to_times` needs knots that are times, but these are plain numbers. "
                "Build the curve from datetime64 or timedelta64 knots."
            )
        if _holds_arrays(numbers):  # from `solve`, for an N-D curve
            return np.frompyfunc(self.to_times, 1, 1)(numbers)
        given = read_positions("numbers", numbers, self._clock.unit, None)
        if times.is_time(given):
            raise ValueError(f"`numbers` is {given.dtype} already. Use it as it is.")
        return self._clock.to_times(as_floats(given).ravel()).reshape(given.shape)[()]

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
        clock: Clock | None,
        unit_names: tuple[str | None, str | None],
    ) -> None:
        """Take checked pieces. For times, `x` holds the clock's offsets."""
        self._anchors, self._clock, self._unit_names = anchors, clock, unit_names
        if clock:
            self.time_unit = clock.unit_name()
        set_pieces(self, c, self._numbers(x), extrapolate, axis)

    def _tails(self, extrapolate: Extrapolate) -> Tails:
        return read_tails(self.extrapolate if extrapolate is None else extrapolate)

    def _positions(self, name: str, value: Data) -> NDArray[Any]:
        return read_positions(
            name, value, self._clock and self._clock.unit, self._unit_names[0]
        )

    def _offsets(self, name: str, positions: NDArray[Any]) -> Floats:
        """Numbers or times on the axis that the work is done on."""
        clock = self._clock
        if clock is None:
            return as_offsets(name, positions, None, None)
        if times.is_time(positions) or positions.dtype == np.int64:
            return as_offsets(name, positions, clock.unit, clock.origin)
        return clock.offsets_of(as_floats(positions))

    def _numbers(self, offsets: Any) -> Any:
        """From the axis that the work is done on to that of ``self.x``."""
        return offsets + self._clock.origin if self._clock else offsets

    def _breakpoints(self, near: Floats | None = None) -> Floats:
        """``x`` on the axis that the work is done on; see `Clock.breakpoints`."""
        if self._clock is None:
            return self.x
        return self._clock.breakpoints(np.asarray(self.x, FLOAT), near)

    def _pieces(self, tails: Tails, near: Floats | None = None) -> Pieces:
        return Pieces(self._breakpoints(near), self.c, self._anchors, tails)

    def _as_ppoly(self, tails: Tails) -> PPoly:
        """The curve for `PPoly` to work on, if the kernels do not support it."""
        if tails in STRAIGHT:
            raise _needs_kernels() from None
        x = self._breakpoints()
        in_order = (x[1:] <= x[:-1]).all() or (x[1:] >= x[:-1]).all()
        if not (in_order and np.isfinite(x).all() and np.isfinite(self.c).all()):
            raise ValueError(
                "`x` has been put out of order, or `x` or `c` is not finite. Undo that "
                "edit, or build a new curve."
            ) from None
        return _ppoly(self.c, x, tails, self.axis)

    def _evaluate(self, nu: int, tails: Tails, positions: NDArray[Any]) -> Floats:
        near = offsets = self._offsets("x", positions)
        if self._clock and tails is Tails.PERIODIC:
            near = self._clock.wrap(offsets)
        return evaluate(self._pieces(tails, near), nu, offsets)

    def _check_integrable(self, nu: int) -> None:
        """`PPoly` raises widths to powers, which must not overflow or underflow."""
        x, limit = self.x, 10.0 ** (305 / (len(self.c) - 1 + nu))
        span = abs(x.item(-1) - x.item(0))
        if 0 < span < 1 / limit or (span > limit and (x[1:] - limit > x[:-1]).any()):
            raise ValueError(
                f"`x` spans {span:.3g}, so this integral overflows or underflows "
                "float64. Please rescale `x` so that its steps are nearer 1."
            )

    def _in_blocks(
        self, kernel: Callable[[Any], Floats], given: NDArray[Any]
    ) -> Floats:
        """Apply `kernel` a block at a time, which bounds the memory for conversions."""
        shape = self.c.shape[2:]
        size = BLOCK // max(prod(shape), 1) + 4 * self.x.size
        if given.size <= size:
            return kernel(given.ravel()).reshape(given.shape + shape)
        flat = (
            given.reshape(-1)
            if given.ndim < 2 or given.flags.c_contiguous
            else given.flat
        )
        out = np.empty((given.size, *shape))
        for part in blocks(given.size, size):
            out[part] = kernel(flat[part].ravel())
        return out.reshape(given.shape + shape)


def make_curve(
    c: Floats,
    x: Floats,
    extrapolate: Extrapolate,
    *,
    axis: int = 0,
    anchors: Floats | None = None,
    clock: Clock | None = None,
    unit_names: tuple[str | None, str | None] = (None, None),
) -> PiecewiseCurve:
    """A curve of pieces that need no checks; see `PiecewiseCurve._set`."""
    curve = PiecewiseCurve.__new__(PiecewiseCurve)
    curve._set(c, x, extrapolate, axis, anchors, clock, unit_names)
    return curve


def _ppoly(c: Floats, x: Floats, tails: Tails, axis: int) -> PPoly:
    c = np.ascontiguousarray(c, np.result_type(c, FLOAT))
    # SciPy 1.11 refuses a read-only x.
    return PPoly.construct_fast(c, x.astype(FLOAT), _PPOLY_MODES.get(tails, True), axis)


def _with_tail_pieces(c: Floats, x: Floats, pieces: Pieces) -> tuple[Floats, Floats]:
    """`c` and `x` with the two straight tails of `pieces` as pieces of their own."""
    rows, count, *shape = c.shape
    longer = np.zeros((max(rows, 2), count + 2, *shape))
    longer[-rows:, 1:-1] = c
    longer[-1, [0, -1]] = evaluate(pieces, 0, x[[0, -1]].astype(FLOAT))
    longer[-2, [0, -1]] = evaluate(pieces, 1, np.array([-np.inf, np.inf]))
    return longer, np.concatenate((x[:1], x, x[-1:]))


def _holds_arrays(value: Any) -> bool:
    is_objects = isinstance(value, np.ndarray) and value.dtype == object
    return is_objects and all(isinstance(item, np.ndarray) for item in value.flat)


def _needs_kernels() -> ValueError:
    return ValueError(
        "Straight tails and `inverse` need real `c` and ascending `x`, which this "
        "curve no longer has. Build a new one from its values."
    )


def _limits_shape(a: Floats, b: Floats) -> tuple[int, ...]:
    try:
        shape = np.broadcast(a, b).shape
    except ValueError:
        raise ValueError(
            f"The shapes of `a` and `b` must broadcast, but they are {a.shape} and "
            f"{b.shape}. For bins, pass edges[:-1] and edges[1:]."
        ) from None
    if not shape and (np.isnan(a) or np.isnan(b)):
        raise ValueError("`a` or `b` is missing. Give both limits of the integral.")
    return shape


def place_queries(values: Floats, ndim: int, axis: int) -> Floats:
    """Move the `ndim` leading axes, which are the queries', to stand at `axis`."""
    if axis == 0:
        return values
    return np.moveaxis(values, range(ndim), range(axis, axis + ndim))


def _order(nu: SupportsIndex) -> int:
    nu = as_integer("nu", nu)
    if nu < 0:
        raise ValueError(
            f"Order of derivative cannot be negative, but `nu` is {nu}. Use "
            "`antiderivative` or `integrate`."
        )
    return nu
