"""The public `PPoly` subclass: its state, and the methods that make new pieces."""

import copy
import inspect
from contextlib import suppress
from typing import Any, SupportsIndex, TypeVar

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import PPoly

from .._input import times, units
from .._input.arguments import as_integer
from .._input.axis import PLAIN, Axis, TimeAxis, read_knots
from .._input.options import read_extrapolate
from .._kernels.constants import LAST_SLOPE, LAST_VALUE
from .._kernels.pieces.pieces import Pieces, Tails, UnsupportedPiecesError
from .._types import Data, Extrapolate, Floats
from .engines import Fallback, Kernels
from .methods import CurveMethods
from .state import ONE_PIECE, PPOLY_FIELDS, load_state, save_state

_Curve = TypeVar("_Curve", bound="PiecewiseCurve")


class _SignatureOfInit:
    """Shows `help` and Sphinx the arguments of ``__init__``, not of ``__new__``."""

    def __get__(self, curve: object, cls: Any) -> inspect.Signature:
        if curve is not None:  # whose signature is that of `__call__`
            raise AttributeError("__signature__")
        signature = inspect.signature(cls.__init__)
        return signature.replace(parameters=list(signature.parameters.values())[1:])


class PiecewiseCurve(CurveMethods, PPoly):  # type: ignore[misc]  # wider signatures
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
    __signature__ = _SignatureOfInit()

    lam: float

    def __new__(cls: type[_Curve], *args: Any, **kwargs: Any) -> _Curve:
        """For the package's own classes, a valid `PPoly` that `_set` then fills.

        That spares ``PPoly.__init__``, which is a sixth of the cost of a short spline.
        """
        if cls.__module__ == PiecewiseCurve.__module__:
            return cls.construct_fast(*ONE_PIECE, True, 0)
        new: Any = super().__new__
        return new(cls) if new is object.__new__ else new(cls, *args, **kwargs)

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
            vars(self).pop("_cached_view", None)

    def derivative(self, nu: SupportsIndex = 1) -> "PiecewiseCurve":
        """The derivative of order `nu`, tails included, as a `PiecewiseCurve`.

        With times it is per `time_unit`. Linear and constant tails become one
        more piece, of no width, at each end; ``extrapolate=True`` then follows them.
        """
        order, axis = as_integer("nu", nu), self._x_axis
        kept = self._cached_view
        if kept is not None and kept.is_current():
            engine: Kernels | Fallback = Kernels(kept)
        else:
            engine = self._engine(self._tails(None))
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
        """The antiderivative of order `nu`, tails included, as a `PiecewiseCurve`.

        It is 0 at the first knot. As in ``PPoly``, that of a periodic curve is NaN
        beyond the knots.
        """
        return PiecewiseCurve.derivative(self, -as_integer("nu", nu))

    def extend(self, c: ArrayLike, x: Data) -> None:  # type: ignore[override]
        """Add pieces at one end, in place, as ``PPoly.extend`` does."""
        axis = self._x_axis
        try:
            super().extend(np.asarray(c), axis.numbers(self._offsets("x", x)))
        finally:
            vars(self).pop("_cached_view", None)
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
        # The knots are rounded, and each piece must still end on its own.
        with np.errstate(all="ignore"):
            stretches = np.diff(old.knots) / np.diff(axis.knots)
        stretches[~np.isfinite(stretches)] = stretch
        twin.c = _stretched(self.c, stretches, unit)
        twin.x, twin._x_axis, twin.time_unit = (
            axis.numbers(axis.knots),
            axis,
            axis.time_unit,
        )
        if twin._anchors is not None:
            twin._anchors[LAST_SLOPE] *= stretches[-1]
        for name, power in (("slopes", 1), ("lam", -3)):
            if name in vars(twin):
                setattr(twin, name, getattr(twin, name) * stretch**power)
        return twin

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
        if type(self).__module__ != PiecewiseCurve.__module__:  # see `__new__`
            PPoly.__init__(self, *ONE_PIECE)
        assign = super().__setattr__
        assign("c", c)
        assign("x", x_axis.numbers(x))
        assign("extrapolate", extrapolate)
        assign("axis", axis)
        self._set_metadata(anchors, x_axis.with_knots(x), y_unit)

    def _set_metadata(
        self, anchors: Floats | None, x_axis: Axis, y_unit: str | None
    ) -> None:
        """Take what `PPoly` does not hold."""
        own = self.__dict__
        own["_anchors"], own["_x_axis"], own["_y_unit"] = anchors, x_axis, y_unit
        own["_cached_view"] = None
        if x_axis is not PLAIN and x_axis.time_unit:
            self.time_unit = x_axis.time_unit

    def _keep(self) -> Pieces | None:
        # The offsets of times are not `x` itself.
        if not isinstance(self._x_axis, TimeAxis) and _sees_edits(type(self)):
            with suppress(UnsupportedPiecesError):
                pieces = Pieces(self.x, self.c, self._anchors, self._tails(None))
                if pieces.is_view:
                    vars(self)["_cached_view"] = pieces
                    return pieces
        return None

    def _engine(self, tails: Tails, near: Floats | None = None) -> Kernels | Fallback:
        kept, axis = self._cached_view or self._keep(), self._x_axis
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
    """A curve of pieces that need no checks, whose breakpoints `x` are offsets."""
    curve = PiecewiseCurve.construct_fast(c, x_axis.numbers(x), extrapolate, axis)
    curve._set_metadata(anchors, x_axis.with_knots(x), y_unit)
    return curve


def _sees_edits(cls: type) -> bool:
    """False for a subclass that handles the attributes of `PPoly` in its own way."""
    return cls.__module__ == PiecewiseCurve.__module__ or all(
        getattr(cls, name, None) is getattr(PiecewiseCurve, name, None)
        for name in ("__setattr__", "__getattribute__", *PPOLY_FIELDS)
    )


def _stretched(c: Floats, stretches: Floats, unit: str) -> Floats:
    """The coefficients for a variable whose unit is longer, by a factor a piece."""
    powers = np.arange(len(c))[::-1].reshape(-1, *[1] * (c.ndim - 1))
    with np.errstate(all="ignore"):
        stretched = c * stretches.reshape(-1, *[1] * (c.ndim - 2)) ** powers
    if (np.isfinite(c) & ~np.isfinite(stretched)).any():
        raise ValueError(
            f"Counted in `unit`={unit!r}, the coefficients overflow float64. Give a "
            "unit nearer to the steps between the knots."
        )
    return stretched
