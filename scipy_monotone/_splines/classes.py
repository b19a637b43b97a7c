"""The three spline classes that have a piece for each interval of the data.

Each has its own `__init__`, so that the error for a wrong argument names that class.
"""

from typing import SupportsIndex

from scipy.interpolate import CubicHermiteSpline

from .._curve.curve import PiecewiseCurve
from .._fit.table import Fit, Table, fit_table, read_table
from .._input.checks import Names
from .._input.options import Options, read_options
from .._input.tails import as_extrapolate, read_tails
from .._kernels.pieces.pieces import Tails
from .._types import (
    BcType,
    Bools,
    Data,
    Extrapolate,
    ExtremaName,
    Flag,
    Floats,
    LimiterName,
    NanPolicy,
    Pins,
    RegionName,
    TiesName,
)
from .._warnings import warn_overridden
from .docstrings import document

_NAMES = Names("x", "y")


class Spline(PiecewiseCurve, CubicHermiteSpline):  # type: ignore[misc]
    """The base of the spline classes, which builds one from a table."""

    slopes: Floats
    repaired: Bools

    def _build(
        self,
        x: Data,
        y: Data,
        axis: SupportsIndex,
        extrapolate: Extrapolate,
        pin: Pins,
        dydx: Data | None,
        options: Options,
    ) -> None:
        tails = read_tails(extrapolate, options.scheme.periodic)
        table = read_table(x, y, axis, options, _NAMES)
        self._take(table, fit_table(table, options, pin, dydx), tails)

    def _take(self, table: Table, fit: Fit, tails: Tails) -> None:
        extrapolate = as_extrapolate(tails)
        axis, x_axis, y_unit = table.axis, table.x_axis, table.y_unit
        self._set(fit.c, fit.x, extrapolate, axis, fit.anchors, x_axis, y_unit)
        vars(self).update(slopes=fit.slopes, repaired=fit.repaired)
        if True in fit.overridden:
            warn_overridden(*fit.overridden)


@document(has_limiter=True)
class MonotoneCubicSpline(Spline):
    """Monotone cubic spline that changes only the slopes that could cause overshoot.

    Use this class to replace ``PchipInterpolator`` when the data is smooth and closely
    sampled, and its slope stays away from zero. It starts from the slopes of an
    ordinary cubic spline, and replaces only those that could make the curve overshoot.
    The first derivative is continuous. So is the second derivative, except at and next
    to a knot whose slope was replaced or given.

    {parameters}

    See Also
    --------
    MonotoneAdaptiveSpline : The safer choice for data that may be coarse or rough.
    MonotoneRegularSpline : Has a continuous second derivative at more knots.
    interpolate_batch : Interpolates many curves, each with its own knots.

    Notes
    -----
    This is method O of Aràndiga, Baeza and Yáñez, "Monotone cubic spline
    interpolation for functions with a strong gradient", arXiv:2102.11564 (2021).

    The curve depends continuously on `y` only with ``limiter='hyman'`` and the default
    `region` and `extrema`.

    {notes}

    Examples
    --------
    >>> from scipy_monotone import MonotoneCubicSpline
    >>> s = MonotoneCubicSpline([1, 2, 3, 4, 5], [1, 8, 27, 64, 125])
    >>> s([1.5, 2.5])  # nothing needs repair, so a cubic is reproduced
    array([ 3.375, 15.625])
    >>> s = MonotoneCubicSpline([1, 2, 3, 4, 5], [1, 8, 27, 64, 64])
    >>> s([4.25, 4.75])  # flat data stays flat
    array([64., 64.])
    >>> s.repaired[3:]
    array([ True,  True])
    """

    # A pickle records the class's module, so give the public module's name.
    __module__ = "scipy_monotone"

    def __init__(
        self,
        x: Data,
        y: Data,
        axis: SupportsIndex = 0,
        extrapolate: Extrapolate = None,
        *,
        bc_type: BcType = "not-a-knot",
        limiter: LimiterName = "arandiga-yanez",
        region: RegionName = "box",
        pin: Pins = None,
        extrema: ExtremaName = "knots",
        nan_policy: NanPolicy = "raise",
        sort: Flag = False,
        ties: TiesName = "raise",
        dydx: Data | None = None,
    ) -> None:
        options = read_options(
            method="order",
            bc_type=bc_type,
            limiter=limiter,
            region=region,
            extrema=extrema,
            nan_policy=nan_policy,
            sort=sort,
            ties=ties,
        )
        self._build(x, y, axis, extrapolate, pin, dydx, options)


@document(has_limiter=True)
class MonotoneRegularSpline(Spline):
    """Monotone cubic spline that is C2 except at the knots that it repairs.

    Use this class to replace ``PchipInterpolator`` when the data is smooth and you need
    second derivatives, but no extra breakpoints. It starts from the slopes of an
    ordinary cubic spline, and replaces those that could make the curve overshoot. It
    then solves again for the other slopes, and repeats this until no slope needs
    replacing. The first derivative is continuous. So is the second derivative, except
    at a knot whose slope was replaced or given.

    {parameters}

    See Also
    --------
    MonotoneCubicSpline : Does not solve again after it has replaced a slope.
    MonotoneC2Spline : Has a continuous second derivative at every knot.

    Notes
    -----
    This is method R of Aràndiga, Baeza and Yáñez, "Monotone cubic spline
    interpolation for functions with a strong gradient", arXiv:2102.11564 (2021).
    If slopes still need replacing after 16 passes, each later pass also replaces more
    and more of their neighbours. That keeps the time linear in the number of knots.

    {notes}

    Examples
    --------
    On a straight line with a sudden rise, the slopes at the four nearest knots are
    replaced. Solving again then gives the other knots their true slope, whereas
    `MonotoneCubicSpline` keeps some ripple:

    >>> import numpy as np
    >>> from scipy_monotone import MonotoneCubicSpline, MonotoneRegularSpline
    >>> x = np.arange(14)
    >>> for spline in MonotoneRegularSpline, MonotoneCubicSpline:
    ...     print(spline(x, x + 20 * (x > 6)).slopes[:6].round(2))
    [1. 1. 1. 1. 1. 1.]
    [1.07 0.96 1.07 0.75 1.91 1.  ]
    """

    __module__ = "scipy_monotone"

    def __init__(
        self,
        x: Data,
        y: Data,
        axis: SupportsIndex = 0,
        extrapolate: Extrapolate = None,
        *,
        bc_type: BcType = "not-a-knot",
        limiter: LimiterName = "arandiga-yanez",
        region: RegionName = "box",
        pin: Pins = None,
        extrema: ExtremaName = "knots",
        nan_policy: NanPolicy = "raise",
        sort: Flag = False,
        ties: TiesName = "raise",
        dydx: Data | None = None,
    ) -> None:
        options = read_options(
            method="regularity",
            bc_type=bc_type,
            limiter=limiter,
            region=region,
            extrema=extrema,
            nan_policy=nan_policy,
            sort=sort,
            ties=ties,
        )
        self._build(x, y, axis, extrapolate, pin, dydx, options)


@document(has_limiter=False)
class MonotoneAdaptiveSpline(Spline):
    """Monotone cubic spline that moves toward PCHIP where the data is rough.

    Use this class to replace ``PchipInterpolator``. Where the data is smooth, it is an
    ordinary cubic spline. Near sudden rises, kinks and coarsely sampled stretches, its
    slopes move toward PCHIP's slopes, and on very rough data they are the same. It
    changes only a little when `y` changes a little.

    {parameters}

    See Also
    --------
    MonotoneCubicSpline, MonotoneRegularSpline : Smoother curves for smooth data.
    MonotoneC2Spline : Has a continuous second derivative at every knot.

    Notes
    -----
    This method is not in the paper by Aràndiga, Baeza and Yáñez. The manual's page on
    the method describes it. With fewer than five knots it has PCHIP's slopes, and so
    does a pinned knot. An end condition other than ``'not-a-knot'`` is applied as
    given, and the end slope is limited if it would cause overshoot.

    The curve depends continuously on `y` only with the default ``extrema='knots'``.

    {notes}

    Examples
    --------
    Two knots are very close together, and one is a little off a straight line. That
    does not bend the rest of the adaptive spline:

    >>> from scipy_monotone import MonotoneAdaptiveSpline, MonotoneCubicSpline
    >>> x, y = [0, 1, 2, 2.01, 3, 4, 5], [0, 1, 2, 2.028, 3, 4, 5]
    >>> for spline in MonotoneCubicSpline, MonotoneAdaptiveSpline:
    ...     print(spline(x, y)(0.5).round(2))
    0.84
    0.5
    """

    __module__ = "scipy_monotone"

    def __init__(
        self,
        x: Data,
        y: Data,
        axis: SupportsIndex = 0,
        extrapolate: Extrapolate = None,
        *,
        bc_type: BcType = "not-a-knot",
        pin: Pins = None,
        extrema: ExtremaName = "knots",
        nan_policy: NanPolicy = "raise",
        sort: Flag = False,
        ties: TiesName = "raise",
        dydx: Data | None = None,
    ) -> None:
        options = read_options(
            method="adaptive",
            bc_type=bc_type,
            extrema=extrema,
            nan_policy=nan_policy,
            sort=sort,
            ties=ties,
        )
        self._build(x, y, axis, extrapolate, pin, dydx, options)
