"""The spline on logarithmic axes, which is called in the user's own units."""

import copy
from typing import Any, Literal, SupportsIndex, TypeVar

import numpy as np

from .._curve import state
from .._curve.curve import PiecewiseCurve
from .._curve.engines import Engine, Kernels, LogKernels
from .._curve.methods import CurveMethods
from .._fit.table import fit_table, read_table
from .._input.axis import PLAIN
from .._input.checks import Names
from .._input.logs import check_tails
from .._input.options import read_options
from .._input.tails import as_extrapolate, read_tails
from .._kernels.constants import GREATEST, LAST_VALUE, LEAST
from .._kernels.logs.maps import Given, LogMap
from .._kernels.pieces.pieces import Tail, Tails, make_anchors
from .._kernels.slopes.scheme import Method
from .._types import (
    AnyBcType,
    AnyMethodName,
    Data,
    Extrapolate,
    ExtremaName,
    Flag,
    Floats,
    LimiterName,
    LogName,
    NanPolicy,
    Pins,
    RegionName,
    TiesName,
)
from .c2_spline import MonotoneC2Spline
from .classes import (
    MonotoneAdaptiveSpline,
    MonotoneCubicSpline,
    MonotoneRegularSpline,
    Spline,
)

_CLASSES: dict[Method, type[Spline]] = {
    Method.ORDER: MonotoneCubicSpline,
    Method.REGULARITY: MonotoneRegularSpline,
    Method.ADAPTIVE: MonotoneAdaptiveSpline,
    Method.C2: MonotoneC2Spline,
}
_Self = TypeVar("_Self", bound="MonotoneLogSpline")
_PRIVATE = {
    "_spline",
    "_shown",
    "_log_map",
    "_x_axis",
    "_y_unit",
    "_anchors",
    "time_unit",
    "_cached_views",
}


class MonotoneLogSpline(CurveMethods):
    """Monotone cubic spline on logarithmic axes, for tables that span decades.

    The spline is built on ``log(x)`` and ``log(y)``, which are called the *working
    axes*. On them, a power law is a straight line. You never handle the logarithms
    yourself: every method takes and returns x and y as they are in your table. The
    object is called like a ``PPoly``, but it is not a subclass of ``PPoly``.

    Parameters
    ----------
    x : array_like, shape (n,)
        The knots. They must be strictly increasing or strictly decreasing, unless you
        pass `sort` or `ties`. They may be times if only y is logarithmic.
    y : array_like, shape (..., n, ...)
        The real values at the knots. They do not have to be monotonic.
    axis : int, optional
        The axis of `y` that runs along `x`.
    extrapolate : {'linear', 'constant', 'periodic', bool, None} or pair, optional
        How to extrapolate on the working axes, as in `MonotoneCubicSpline`. None means
        ``'linear'``, which continues a power law or an exponential, unless `bc_type` is
        periodic. A curve can be periodic only if x is not logarithmic.
    log : {'xy', 'x', 'y', 'auto', ''}, optional
        Which axes are logarithmic. Those axes must have no negative value. ``'auto'``
        leaves out some inner points, and chooses the axes on which the others predict
        them best. It makes one choice for all columns, and chooses no logarithm if
        there are fewer than seven knots.
    method : {'adaptive', 'order', 'regularity', 'c2'}, optional
        Which spline to use: `MonotoneAdaptiveSpline` (the default),
        `MonotoneCubicSpline`, `MonotoneRegularSpline` or `MonotoneC2Spline`. Each takes
        only the options that its class has.
    bc_type : str or pair, optional
        As in that class. A named condition applies on the working axes. A
        slope given as ``(1, value)`` is the ordinary dy/dx. You cannot give a second
        derivative.
    limiter, region, pin, extrema, nan_policy, sort, ties : optional
        As in `MonotoneCubicSpline`. Ties are merged before logarithms are taken.
    preserve_convexity : bool, optional
        As in `MonotoneC2Spline`. It concerns the shape on the working axes.

    Attributes
    ----------
    log : str
        The logarithmic axes: ``'x'``, ``'y'``, ``'xy'``, or ``''`` for neither.
    spline : PiecewiseCurve
        The curve on the working axes, of the class that `method` names. It is a copy,
        so editing it does not change this object.
    x : ndarray, shape (n,)
        The knots as in your table, ascending. With ``method='c2'`` it includes the
        extra breakpoints. Read-only.
    axis, extrapolate, time_unit
        As in `PiecewiseCurve`. You may assign to `extrapolate`.

    Notes
    -----
    The curve passes exactly through the data, and stays between neighbouring data
    values unless ``extrema='free'`` allows a peak. When you call it, `nu` may be 0, 1
    or 2. Integrals have a relative error below 1e-10. Their limits may be 0 or
    infinite. With ``extrapolate=True``, such an integral is NaN unless the curve dies
    away or overflows within the range of float64.

    If a logarithmic axis holds a zero, the spline uses ``log(v + s)`` on that axis,
    where ``s`` is the least positive value. Each column of `y` has its own ``s``.
    Extrapolated values of a logarithmic y stop at 0, and `inverse` and `solve` never
    return a negative x on a logarithmic x axis. A query of x = 0 gives the limit of the
    extrapolated curve, and other queries with ``x + s <= 0`` give NaN.

    The choice that ``'auto'`` makes can change suddenly when `y` changes, and it
    depends on where each axis has its zero. Name the axes yourself inside a fit or a
    solver, or if you extrapolate.

    Examples
    --------
    >>> import numpy as np
    >>> from scipy_monotone import MonotoneLogSpline
    >>> x = np.array([1, 2, 5, 10, 20, 50, 100])
    >>> s = MonotoneLogSpline(x, 3 / x**2, log="auto")
    >>> s.log
    'xy'
    >>> s([4, 1000]), s(2, nu=1)
    (array([1.875e-01, 3.000e-06]), array(-0.75))
    >>> s.inverse([1 / 3]), s.integrate(1, np.inf)
    (array([3.]), array(3.))
    """

    __module__ = "scipy_monotone"

    _shown: PiecewiseCurve | None = None

    def __init__(
        self,
        x: Data,
        y: Data,
        axis: SupportsIndex = 0,
        extrapolate: Extrapolate = None,
        *,
        log: LogName | Literal["auto"] = "xy",
        method: AnyMethodName = "adaptive",
        bc_type: AnyBcType = "not-a-knot",
        limiter: LimiterName | None = None,
        region: RegionName | None = None,
        pin: Pins = None,
        extrema: ExtremaName = "knots",
        nan_policy: NanPolicy = "raise",
        sort: Flag = False,
        ties: TiesName = "raise",
        preserve_convexity: Flag = True,
    ) -> None:
        options = read_options(
            method=method,
            bc_type=bc_type,
            limiter=limiter,
            region=region,
            extrema=extrema,
            nan_policy=nan_policy,
            sort=sort,
            ties=ties,
            log=log,
            preserve_convexity=preserve_convexity,
            may_choose_log=True,
        )
        tails = read_tails(extrapolate, options.scheme.periodic, log=True)
        check_tails(options.log, tails)
        repeats = options.scheme.periodic or Tail.PERIODIC in tails
        if options.log == "auto" and repeats:
            options = options._replace(may_log_x=False)
        table = read_table(x, y, axis, options, Names("x", "y"))
        fit = fit_table(table, options, pin)
        logged = fit.log_map.log if fit.log_map else ""
        working = table._replace(
            x_axis=PLAIN if "x" in logged else table.x_axis,
            y_unit=None if "y" in logged else table.y_unit,
        )
        self._spline = object.__new__(_CLASSES[options.scheme.method])
        self._spline._take(working, fit, tails)
        self._log_map = fit.log_map
        self._x_axis, self._y_unit = table.x_axis, table.y_unit
        self._set_metadata()

    @property
    def log(self) -> str:
        return "" if self._log_map is None else self._log_map.log

    @property
    def spline(self) -> PiecewiseCurve:
        if self._shown is None:
            self._shown = copy.deepcopy(self._spline)
        return self._shown

    @property
    def x(self) -> Floats:
        logs = self._log_map
        knots = logs.given.x[0] if logs and "x" in logs.log else self._spline.x.view()
        knots.flags.writeable = False
        return knots

    @property
    def axis(self) -> int:  # type: ignore[override]
        return self._spline.axis

    @property
    def extrapolate(self) -> Extrapolate:
        return self._spline.extrapolate

    @extrapolate.setter
    def extrapolate(self, extrapolate: Extrapolate) -> None:
        tails = read_tails(extrapolate, log=True)
        check_tails(self.log, tails)
        self._spline.extrapolate = as_extrapolate(tails)  # type: ignore[misc]
        self._shown = None
        vars(self).pop("_cached_views", None)

    def with_time_unit(self: _Self, unit: str) -> _Self:
        """The same curve, counting time in `unit`, as in `PiecewiseCurve`."""
        twin = copy.copy(self)
        twin._spline = self._spline.with_time_unit(unit)
        if self._log_map is not None:
            knots = twin._spline._time_axis("with_time_unit").knots
            twin._log_map = LogMap(
                self.log, self._log_map.given._replace(x=knots[None].copy())
            )
        twin._set_metadata()
        return twin

    def __getstate__(self) -> dict[str, Any]:
        return state.save(
            self,
            _PRIVATE,
            spline=self._spline,
            log=self.log,
            given=self._log_map and tuple(self._log_map.given),
            **state.describe_axes(self._x_axis, self._y_unit),
        )

    def __setstate__(self, stored: dict[str, Any]) -> None:
        with state.load(self, stored) as parts:
            self._spline, self._log_map = copy.copy(parts["spline"]), None
            if parts["log"]:
                self._log_map = LogMap(parts["log"], Given(*parts["given"]))
            self._x_axis, self._y_unit = state.rebuild_axes(parts)
            self._set_metadata()

    def _set_metadata(self) -> None:
        """Set the attributes that `CurveMethods` needs, from the spline and data."""
        spline = self._spline
        vars(self).pop("_cached_views", None)
        self.time_unit, self._anchors = spline.time_unit, spline._anchors
        if spline._x_axis.tick is not None:
            self._x_axis = spline._x_axis
        if self._log_map is not None and "y" in self.log:
            y = self._log_map.given.y
            anchors = self._anchors = make_anchors(len(y))
            anchors[[LEAST, GREATEST, LAST_VALUE]] = y.min(1), y.max(1), y[:, -1]

    def _make_engine(self, tails: Tails) -> tuple[Engine, bool]:
        working, may_keep = self._spline._make_engine(tails)
        if self._log_map is None:
            return working, may_keep
        assert isinstance(working, Kernels)  # the user cannot edit `_spline`
        return LogKernels(self._log_map, working), may_keep

    def _end_values(self) -> Floats | None:
        if self._log_map is None or self._y_unit is None:
            return self._spline._end_values()
        return np.ravel(self._log_map.given.y[:, [0, -1]])
