"""The two spline classes."""

from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from . import _options
from ._arrays import Bools, Floats
from ._base import MonotonePPoly
from ._checks import Names
from ._columns import fit_columns
from ._options import (
    BcType,
    Extrapolate,
    ExtremaName,
    LimiterName,
    NanPolicy,
    RegionName,
)
from ._repair import Scheme
from ._state import set_pieces
from ._table import read_table

_NAMES = Names("x", "y")


class _MonotoneSpline(MonotonePPoly):
    _method: ClassVar[str]

    slopes: Floats
    repaired: Bools

    def __init__(
        self,
        x: ArrayLike,
        y: ArrayLike,
        axis: int = 0,
        extrapolate: Extrapolate = None,
        *,
        bc_type: BcType = "not-a-knot",
        limiter: LimiterName = "arandiga-yanez",
        region: RegionName = "box",
        pin: ArrayLike | None = None,
        extrema: ExtremaName = "knots",
        nan_policy: NanPolicy = "raise",
    ) -> None:
        scheme = _options.read_scheme(self._method, bc_type, limiter, region, extrema)
        extrapolate = _options.default_extrapolate(extrapolate, scheme)
        omit = _options.omits(nan_policy)
        self._fit(_NAMES, x, y, axis, extrapolate, bc_type, scheme, pin, omit)

    def _fit(
        self,
        names: Names,
        x: ArrayLike,
        y: ArrayLike,
        axis: int,
        extrapolate: Extrapolate,
        bc_type: BcType,
        scheme: Scheme,
        pin: ArrayLike | None,
        omit: bool,
    ) -> None:
        with np.errstate(all="ignore"):  # what overflows is caught by checks
            table = read_table(x, y, axis, pin, omit, names)
            ends = _options.read_ends(bc_type, table.y.shape[1:])
            fit = fit_columns(table, ends, scheme, names)

        self._anchors, self._clock = fit.anchors, table.clock
        set_pieces(self, fit.c, self._numbers(table.x), extrapolate, table.axis)
        self.slopes, self.repaired = fit.slopes, fit.repaired
        if table.axis:
            self.slopes = np.moveaxis(fit.slopes, 0, table.axis)
            self.repaired = np.moveaxis(fit.repaired, 0, table.axis)
        _options.warn_overridden(fit.overridden)


class MonotoneCubicSpline(_MonotoneSpline):
    """Monotone cubic spline of maximum order.

    A replacement for ``PchipInterpolator``. It takes the slopes of the C2 cubic
    spline, replaces those that would make a piece overshoot, and keeps the rest.
    The curve is C1, and C2 except at and beside a repaired knot.

    Parameters
    ----------
    x : array_like, shape (n,)
        The knots: at least two numbers, dates or durations, strictly increasing or
        strictly decreasing.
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
    MonotoneRegularSpline : Stays C2 beside a repaired knot.
    interpolate_batch : Many curves, each with its own knots.

    Notes
    -----
    This is method O of Aràndiga, Baeza and Yáñez, "Monotone cubic spline
    interpolation for functions with a strong gradient", arXiv:2102.11564 (2021).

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
    _method = "order"


class MonotoneRegularSpline(_MonotoneSpline):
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
    _method = "regularity"
