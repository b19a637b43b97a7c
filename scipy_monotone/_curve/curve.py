"""`PiecewiseCurve`, with its state and the methods that make new curves."""

import copy
from typing import Any, SupportsIndex, TypeVar

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import PPoly

from .._input import durations, units
from .._input.arguments import as_integer
from .._input.arrays import read
from .._input.axis import PLAIN, Axis, make_axis
from .._input.tails import as_extrapolate, read_tails
from .._kernels.constants import LAST_SLOPE, LAST_VALUE
from .._kernels.pieces.pieces import Pieces, Tails, UnsupportedPiecesError
from .._types import Data, Extrapolate, Floats
from . import state
from .engines import Engine, Fallback, Kernels
from .methods import CurveMethods

_Curve = TypeVar("_Curve", bound="PiecewiseCurve")

_PPOLY_FIELDS = ("c", "x", "extrapolate", "axis")
#: Placeholders for `c` and `x`, used until a curve is given its own.
_ONE_PIECE = np.zeros((1, 1)), np.arange(2.0)
#: The names under which `PPoly` holds its state, which vary by release.
_PPOLY_STATE = tuple(state.attributes_of(PPoly(*_ONE_PIECE)))
#: The attributes that a pickle does not store under its ``attributes`` key.
_NOT_ATTRIBUTES = {"_anchors", "_x_axis", "_y_unit", "_cached_views", *_PPOLY_STATE}


class PiecewiseCurve(CurveMethods, PPoly):  # type: ignore[misc]  # wider signatures
    """A ``PPoly`` that adds an inverse, linear extrapolation, times and units.

    The cubic spline classes are subclasses of this class. Their derivatives and
    antiderivatives are instances of it, and so are the results of the ``make_``
    functions.

    Parameters
    ----------
    c, x, axis
        As in ``PPoly``. `x` may also hold times, or carry a unit.
    extrapolate : {bool, 'periodic', 'linear', 'constant', None} or pair, optional
        How to extrapolate beyond the knots. True or None continues the end polynomials,
        False gives NaN, ``'periodic'`` repeats the curve, ``'linear'`` continues with
        the end slopes, and ``'constant'`` holds the end values. A pair gives the rules
        for the sides of smaller and of greater x; neither may be ``'periodic'``.

    Attributes
    ----------
    time_unit : str or None
        NumPy's name for the unit of time that ``x`` counts, such as ``'D'``, or None if
        the knots are numbers. It is the unit of the knots, except that dates given in
        months or years are counted in days. See `with_time_unit`.
    lam : float
        The smoothing parameter. Only the result of `make_monotone_smoothing_spline` has
        this attribute.

    Notes
    -----
    You may edit or replace ``c`` and ``x``, and every method then uses the new values.
    If you make ``c`` complex or ``x`` descending, then `inverse` and linear or constant
    extrapolation are no longer available.

    A pickled curve opens under any supported NumPy and SciPy, and in every later
    release of this package.
    """

    __module__ = "scipy_monotone"

    lam: float

    def __init__(
        self,
        c: ArrayLike,
        x: Data,
        extrapolate: Extrapolate = None,
        axis: SupportsIndex = 0,
    ) -> None:
        offsets, x_axis = make_axis(read("x", x))
        extrapolate = as_extrapolate(read_tails(extrapolate))
        checked = PPoly(np.asarray(c), offsets.copy(), None, as_integer("axis", axis))
        self._set(checked.c, checked.x, extrapolate, checked.axis, None, x_axis, None)

    def __setattr__(self, name: str, value: Any) -> None:
        super().__setattr__(name, value)
        if name in _PPOLY_FIELDS:
            vars(self).pop("_cached_views", None)

    def derivative(self, nu: SupportsIndex = 1) -> "PiecewiseCurve":
        """Return the derivative of order `nu` as a new `PiecewiseCurve`.

        If the knots are times, the derivative is per `time_unit`. Beyond the knots, it
        is the derivative of the extrapolated curve. To store linear or constant
        extrapolation, the result has one more interval of zero width at each end, and
        True takes the place of that rule in its ``extrapolate``.
        """
        order, axis = as_integer("nu", nu), self._x_axis
        engine = self._engine(None)
        assert isinstance(engine, Kernels | Fallback)
        c, x, extrapolate, anchors = engine.derivative(order)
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
        """Return the antiderivative of order `nu` as a new `PiecewiseCurve`.

        It is 0 at the first knot. Beyond the knots, it follows the extrapolated curve.
        As in ``PPoly``, the antiderivative of a periodic curve is NaN beyond the knots.
        """
        return PiecewiseCurve.derivative(self, -as_integer("nu", nu))

    def extend(self, c: ArrayLike, x: Data) -> None:  # type: ignore[override]
        """Add intervals at one end of the curve, in place, as ``PPoly.extend`` does."""
        axis = self._x_axis
        try:
            super().extend(np.asarray(c), axis.numbers(self._read_offsets("x", x)))
        finally:
            vars(self).pop("_cached_views", None)
        self._x_axis = axis.with_knots(axis.breakpoints(self.x))

    def with_time_unit(self: _Curve, unit: str) -> _Curve:
        """Return the same curve, with time counted in `unit`.

        The new curve has the same values at the same times, but its slopes are per
        `unit`. Its integrals, its ``x``, and the results of `inverse` and `solve` are
        in that unit.

        Parameters
        ----------
        unit : str
            NumPy's or pandas' name for a unit, such as ``'D'``, ``'day'``, ``'h'``,
            ``'min'`` or ``'s'``, or a duration such as ``'15min'`` or ``'1.5h'``.
            ``'Y'`` or ``'year'`` is the mean year of 365.2425 days, and ``'M'`` or
            ``'month'`` is a twelfth of that, whereas ``'m'`` is a minute. These are the
            same words as for `time_unit` in `regrid`.

        Returns
        -------
        PiecewiseCurve
            A new curve of the same class. The original curve is not changed.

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
        axis, ratio = old.counting(durations.read_time_unit("unit", unit))
        twin, stretch = copy.deepcopy(self), float(ratio)
        # Converting the knots rounds them, so scale each piece by the ratio of its own
        # old and new widths. It then still reaches its end value at its right knot.
        with np.errstate(all="ignore"):
            stretches = np.diff(old.knots) / np.diff(axis.knots)
        stretches[~np.isfinite(stretches)] = stretch
        twin.c = _stretched(self.c, stretches, unit)
        twin.x = axis.numbers(axis.knots)
        twin._x_axis, twin.time_unit = axis, axis.time_unit
        if twin._anchors is not None:
            twin._anchors[LAST_SLOPE] *= stretches[-1]
        for name, power in (("slopes", 1), ("lam", -3)):
            if name in vars(twin):
                setattr(twin, name, getattr(twin, name) * stretch**power)
        return twin

    def __getstate__(self) -> dict[str, Any]:
        return state.save(
            self,
            _NOT_ATTRIBUTES,
            **{name: getattr(self, name) for name in _PPOLY_FIELDS},
            anchors=self._anchors,
            **state.describe_axes(self._x_axis, self._y_unit),
        )

    def __setstate__(self, stored: dict[str, Any]) -> None:
        with state.load(self, stored) as parts:
            PPoly.__init__(self, *_ONE_PIECE)
            for name in _PPOLY_FIELDS:
                setattr(self, name, parts[name])
            anchors = parts["anchors"]
            anchors = None if anchors is None else anchors.reshape(4, -1)
            self._set_metadata(anchors, *state.rebuild_axes(parts))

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
        """Set the curve's state, without checks. The breakpoints `x` are offsets."""
        fields: Any = c, x_axis.numbers(x), extrapolate, axis
        assign = super().__setattr__
        if type(self).__module__ == PiecewiseCurve.__module__:
            # The checks in `PPoly.__init__` would be a sixth of a short spline's cost.
            unchecked = PPoly.construct_fast(*fields)
            for name in _PPOLY_STATE:
                assign(name, getattr(unchecked, name))
        else:  # a user's subclass may intercept these assignments
            PPoly.__init__(self, *_ONE_PIECE)
            for name, value in zip(_PPOLY_FIELDS, fields):
                assign(name, value)
        self._set_metadata(anchors, x_axis.with_knots(x), y_unit)

    def _set_metadata(
        self, anchors: Floats | None, x_axis: Axis, y_unit: str | None
    ) -> None:
        """Set the anchors, axis and unit, which `PPoly` itself does not store."""
        own = self.__dict__
        own["_anchors"], own["_x_axis"], own["_y_unit"] = anchors, x_axis, y_unit
        own.pop("_cached_views", None)
        if x_axis is not PLAIN and x_axis.time_unit:
            self.time_unit = x_axis.time_unit

    def _make_engine(self, tails: Tails) -> tuple[Engine, bool]:
        c, numbers, axis = self.c, self.x, self._x_axis
        x = axis.breakpoints(numbers)
        try:
            pieces = Pieces(x, c, self._anchors, tails)
        except UnsupportedPiecesError:
            return Fallback(c, x, tails), False
        if axis.tick is not None:
            pieces.follow(numbers, axis.origin)
        return Kernels(pieces), pieces.is_view and _sees_edits(type(self))

    def _end_values(self) -> Floats | None:
        if self._y_unit is None or self._anchors is None or self.c.ndim < 2:
            return None
        ends = np.append(self.c[-1:, :1].real, self._anchors[LAST_VALUE])
        return ends[np.isfinite(ends)]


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
    """Build a `PiecewiseCurve` without checks. The breakpoints `x` are offsets."""
    curve = PiecewiseCurve.construct_fast(c, x_axis.numbers(x), extrapolate, axis)
    curve._set_metadata(anchors, x_axis.with_knots(x), y_unit)
    return curve


def _sees_edits(cls: type) -> bool:
    """Return whether assigning to a `PPoly` attribute of `cls` clears cached engines.

    That is not certain for a subclass that overrides access to those attributes.
    """
    return cls.__module__ == PiecewiseCurve.__module__ or all(
        getattr(cls, name, None) is getattr(PiecewiseCurve, name, None)
        for name in ("__setattr__", "__getattribute__", *_PPOLY_FIELDS)
    )


def _stretched(c: Floats, stretches: Floats, unit: str) -> Floats:
    """Rescale the coefficients for a unit of x that is `stretches` times as long.

    `stretches` has one factor for each piece.
    """
    powers = np.arange(len(c))[::-1].reshape(-1, *[1] * (c.ndim - 1))
    with np.errstate(all="ignore"):
        stretched = c * stretches.reshape(-1, *[1] * (c.ndim - 2)) ** powers
    if (np.isfinite(c) & ~np.isfinite(stretched)).any():
        raise ValueError(
            f"Counted in `unit`={unit!r}, the coefficients overflow float64. Give a "
            "unit nearer to the steps between the knots."
        )
    return stretched
