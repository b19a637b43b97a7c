"""The three spline classes. Each spells out its signature, which errors then name."""

from typing import SupportsIndex

from scipy.interpolate import CubicHermiteSpline

from .._curve.curve import PiecewiseCurve
from .._fit.table import Fit, fit_table
from .._input.axis import PLAIN
from .._input.checks import Names
from .._input.options import Options, read_extrapolate, read_options
from .._kernels.quick_fit import fit_curve
from .._kernels.slopes.scheme import Method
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

_NAMES = Names("x", "y")


class _Spline(PiecewiseCurve, CubicHermiteSpline):  # type: ignore[misc]
    slopes: Floats
    repaired: Bools

    def _build(
        self,
        x: Data,
        y: Data,
        axis: SupportsIndex,
        extrapolate: Extrapolate,
        pin: Pins,
        options: Options,
        names: Names = _NAMES,
    ) -> None:
        extrapolate = read_extrapolate(extrapolate, options.scheme.periodic)
        is_plain = options.is_plain and pin is None and type(axis) is int and axis == 0
        if is_plain and (arrays := fit_curve(x, y, options.scheme)):
            knots, c, anchors, slopes, repaired = arrays
            self._set(c, knots, extrapolate, 0, anchors, PLAIN, None)
            self.__dict__.update(slopes=slopes, repaired=repaired)
            return
        self._take(fit_table(x, y, axis, pin, options, names), extrapolate)

    def _take(self, fit: Fit, extrapolate: Extrapolate) -> None:
        self._set(
            fit.c, fit.x, extrapolate, fit.axis, fit.anchors, fit.x_axis, fit.y_unit
        )
        self.slopes, self.repaired = fit.slopes, fit.repaired
        warn_overridden(*fit.overridden)


def fit_spline(
    x: Data,
    y: Data,
    axis: SupportsIndex,
    extrapolate: Extrapolate,
    pin: Pins,
    options: Options,
    names: Names,
) -> PiecewiseCurve:
    """The spline that `options` select, whose errors use the caller's `names`."""
    spline = _Spline.__new__(_Spline)
    spline._build(x, y, axis, extrapolate, pin, options, names)
    return spline


class MonotoneCubicSpline(_Spline):
    """Monotone cubic spline of maximum order.

    A replacement for ``PchipInterpolator``. It takes the slopes of the C2 cubic
    spline, replaces those that would make a piece overshoot, and keeps the rest.
    The curve is C1, and C2 except at and beside a repaired knot.

    Parameters
    ----------
    x : array_like, shape (n,)
        The knots: at least two numbers, dates or durations, strictly increasing or
        strictly decreasing unless `sort` or `ties` is given.
    y : array_like, shape (..., n, ...)
        Real values at the knots. They need not be monotone.
    axis : int, optional
        The axis of `y` that runs along `x`.
    extrapolate : {bool, 'periodic', 'linear', 'constant', None}, optional
        What to do beyond the knots: continue the end cubics (True), give NaN
        (False), repeat the curve, continue with the end slopes, or hold the end
        values. None means True, or ``'periodic'`` if `bc_type` is.
    bc_type : str or pair, optional
        The end conditions, as in ``CubicSpline``: ``'not-a-knot'``, ``'natural'``
        (no curvature), ``'clamped'`` (no slope), ``'secant'`` (the end secant's
        slope) or ``'periodic'`` (the first and last `y` must agree). A pair sets the
        ends at ``x[0]`` and ``x[-1]``, as passed. Each is one of the first four
        names, or ``(1, value)`` or ``(2, value)`` for a first or second derivative,
        where `value` is a number or has the shape of `y` without `axis`.
    limiter : {'arandiga-yanez', 'brodlie', 'fritsch-butland', 'hyman'}, optional
        What replaces a failing slope. The first three are means of the secants
        beside it. ``'hyman'`` takes the nearest slope in the box.
    region : {'box', 'exact'}, optional
        Which slopes fail: all that are not between 0 and three times the smaller
        secant beside them, or only those of them that end a non-monotone piece.
    pin : array_like of int or bool, optional
        Knots that always take the limiter's slope, for a known jump or kink: indices
        into `x` as passed, or a mask. With ``'hyman'`` they take the default
        limiter's.
    extrema : {'knots', 'free'}, optional
        With ``'knots'`` every piece is monotone, so every extremum is at a knot.
        With ``'free'`` a smooth, resolved extremum may fall between knots and pass
        the data there. Monotone data is not affected.
    nan_policy : {'raise', 'omit'}, optional
        Whether a point whose `x` or `y` is NaN, NaT or masked is an error or is left
        out. All columns must miss the same points. Infinity is always an error.
    sort : bool, optional
        Whether to sort the points by `x` first. A pair in `bc_type` then sets the ends
        at the least and the greatest `x`; `pin` still counts the points as passed.
    ties : {'raise', 'mean', 'first', 'last'}, optional
        Whether neighbouring points with the same `x` are an error, or become one point
        with the mean of their `y`, or the first or last `y` in the order passed.

    Attributes
    ----------
    x : ndarray, shape (n,)
        The knots, ascending. Times are counted in their unit, dates from 1970.
    c : ndarray, shape (4, n - 1, ...)
        The coefficients of the pieces, as in ``PPoly``.
    slopes : ndarray
        The slope chosen at each knot of ``self.x``, shaped like `y`.
    repaired : ndarray of bool
        Which of them are the limiter's, pinned knots included.

    Warns
    -----
    UserWarning
        If a derivative given in `bc_type` is overridden: shape comes first.

    See Also
    --------
    MonotoneAdaptiveSpline : The safer choice for data that may be coarse or rough.
    MonotoneRegularSpline : Stays C2 beside a repaired knot.
    interpolate_batch : Many curves, each with its own knots.

    Notes
    -----
    This is method O of Aràndiga, Baeza and Yáñez, "Monotone cubic spline
    interpolation for functions with a strong gradient", arXiv:2102.11564 (2021).

    The methods are those of `PiecewiseCurve`. ``slopes`` and ``repaired`` go on
    describing the original knots after an edit.

    Input of any real type is read as float64, and is neither changed nor kept. The
    coefficients scale as ``y / step**3``, so with `y` near 1 the steps of `x` must be
    within about 1e±100; data beyond that is refused.

    With ``extrema='free'``, two equal values at an end of the data stay flat. Inside
    the data they may straddle a smooth peak, and then the curve rises between them.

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

    # Pickles name a class by its module, so that is the public one.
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
    ) -> None:
        options = read_options(
            "order", bc_type, limiter, region, extrema, nan_policy, sort, ties
        )
        self._build(x, y, axis, extrapolate, pin, options)


class MonotoneRegularSpline(_Spline):
    """Monotone cubic spline of maximum regularity.

    A replacement for ``PchipInterpolator``. It fixes the slopes of the C2 cubic
    spline that would make a piece overshoot, solves again for the rest, and repeats
    until none fails. The curve is C1, and C2 except at a repaired knot.

    The parameters, attributes and methods are those of `MonotoneCubicSpline`.

    See Also
    --------
    MonotoneCubicSpline : Keeps the spline's slopes beside a repaired knot.

    Notes
    -----
    This is method R of Aràndiga, Baeza and Yáñez, "Monotone cubic spline
    interpolation for functions with a strong gradient", arXiv:2102.11564 (2021).
    If slopes still fail after 16 passes, growing neighbourhoods of them are fixed as
    well, so that the work is linear in the number of knots.

    Examples
    --------
    Pin the knots on both sides of a known jump, and it disturbs no others:

    >>> import numpy as np
    >>> from scipy_monotone import MonotoneRegularSpline
    >>> x = np.arange(10)
    >>> s = MonotoneRegularSpline(x, x + 100 * (x > 4), pin=[4, 5])
    >>> np.flatnonzero(s.repaired)
    array([4, 5])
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
    ) -> None:
        options = read_options(
            "regularity", bc_type, limiter, region, extrema, nan_policy, sort, ties
        )
        self._build(x, y, axis, extrapolate, pin, options)


class MonotoneAdaptiveSpline(_Spline):
    """Monotone cubic spline that falls back on PCHIP where the data is not resolved.

    A replacement for ``PchipInterpolator``, and the one to take when you do not know
    your data. It is the C2 cubic spline where the data is smooth, has PCHIP's slopes
    at jumps, kinks and coarse stretches, and blends the two in between. Unlike the
    paper's two splines, it changes continuously as `y` does.

    The parameters, attributes and methods are those of `MonotoneCubicSpline`, without
    `limiter` and `region`. ``repaired`` marks the knots whose slope was blended or
    clipped, and a pinned knot takes PCHIP's slope.

    See Also
    --------
    MonotoneCubicSpline, MonotoneRegularSpline : The paper's splines, C2 at more knots.

    Notes
    -----
    This method is not in the paper of Aràndiga, Baeza and Yáñez; the manual's page on
    the method gives its rule. With under five knots it has PCHIP's slopes. An end
    condition other than ``'not-a-knot'`` is used as given, and then clipped.

    Continuity in `y` needs the default ``extrema='knots'``.

    Examples
    --------
    Two nearly tied knots, one a little off the line, do not bend the rest:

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
    ) -> None:
        options = read_options(
            "adaptive",
            bc_type,
            extrema=extrema,
            nan_policy=nan_policy,
            sort=sort,
            ties=ties,
        )
        self._build(x, y, axis, extrapolate, pin, options)


_CLASSES: dict[Method, type[_Spline]] = {
    Method.ORDER: MonotoneCubicSpline,
    Method.REGULARITY: MonotoneRegularSpline,
    Method.ADAPTIVE: MonotoneAdaptiveSpline,
}


def spline_of_fit(fit: Fit, extrapolate: Extrapolate, method: Method) -> PiecewiseCurve:
    """A finished `fit`, as the public class of its `method`."""
    spline = _Spline.__new__(_CLASSES[method])
    spline._take(fit, extrapolate)
    return spline
