"""The spline class whose second derivative is continuous at every knot."""

from typing import SupportsIndex

from .._input.options import read_options
from .._types import AnyBcType, Data, Extrapolate, Flag, NanPolicy, TiesName
from .classes import Spline


class MonotoneC2Spline(Spline):
    """Monotone cubic spline whose second derivative is continuous at every knot.

    Use this class when the second derivative matters, as for a motion with no jump in
    acceleration, or when convex data should give a convex curve. It adds two
    breakpoints in each interval, so **its** ``x`` **is longer than yours**. To replace
    ``PchipInterpolator``, use `MonotoneAdaptiveSpline`, which is faster to build.

    Parameters
    ----------
    x, y, axis, extrapolate
        As in `MonotoneAdaptiveSpline`.
    bc_type : None, str or pair, optional
        The end conditions. None leaves the ends free, and so does ``'not-a-knot'``. The
        other names are ``'natural'`` (zero second derivative), ``'clamped'`` (zero
        slope), ``'rest'`` (both of those), ``'secant'`` (the slope of the line through
        the two end points) and ``'periodic'`` (for which the first and last `y` must be
        equal).

        A pair gives separate conditions for ``x[0]`` and ``x[-1]``, in the order that
        you passed the points. Each item of the pair is None, a name other than
        ``'periodic'``, ``(1, value)`` for a slope, ``(2, value)`` for a second
        derivative, or a list that gives both. So ``bc_type=('rest', [(1, 2), (2, 0)])``
        starts at rest, and ends at a steady speed of 2. The `value` is a number, or an
        array with the shape of `y` without `axis`.
    nan_policy, sort, ties : optional
        As in `MonotoneAdaptiveSpline`. The ends at a jump are free.
    dydx : array_like, shaped like `y`, optional
        The slopes that you know, such as velocities at waypoints, with NaN for the
        others. The curve is still C2. An end may have a known slope and also a second
        derivative in `bc_type`. Otherwise this is as in `MonotoneAdaptiveSpline`.
    preserve_convexity : bool, optional
        Whether the curve should be convex, concave or straight where the data is. With
        False, only monotonicity is imposed, which often lowers the peak acceleration.

    Attributes
    ----------
    x : ndarray, shape (3 * n - 2,)
        The breakpoints, ascending. **They include the two extra breakpoints** that cut
        each interval in thirds, so the knots are ``x[::3]`` unless there is a jump. A
        jump is not cut. Times are given as counts of their unit.
    c : ndarray, shape (4, 3 * n - 3, ...)
        The coefficients of the cubic between each two breakpoints, as in ``PPoly``.
    slopes : ndarray
        The slope at each breakpoint, with its axes in the same order as `y`.
    repaired : ndarray of bool
        At which breakpoints a slope in `dydx` had to be changed.

    Raises
    ------
    ValueError
        If two knots are so close that float64 has no two numbers between them.

    Warns
    -----
    UserWarning
        If a derivative given in `bc_type` had to be changed to prevent overshoot.

    See Also
    --------
    MonotoneAdaptiveSpline : The replacement for ``PchipInterpolator``.
    MonotoneRegularSpline : Adds no breakpoints, but is not C2 at a repaired knot.

    Notes
    -----
    The curve always passes exactly through the data, is monotonic on every interval,
    and stays between the neighbouring values. Its first and second derivatives are
    always continuous, to floating-point precision.

    Where the data is convex or concave at the four nearest knots, the curve usually is
    too. **That is not guaranteed.** Beside a kink, for example, no curve with a
    continuous slope can be convex. Elsewhere the second derivative may have the wrong
    sign by a small share of its size nearby.

    A given derivative that would make the curve overshoot is moved to a safe value.
    Slopes take precedence over second derivatives.

    The curve depends continuously on `y`. But a narrow interval sets the second
    derivative for its wide neighbour, so errors in `y` can be magnified by the square
    of the ratio of their widths. Merge knots that nearly coincide. Values less than
    1e-100 of a table's largest lose their relative accuracy.

    See `PiecewiseCurve` for the methods, and the manual for the method.

    Examples
    --------
    A move from rest to rest, which dwells between the times 2 and 3:

    >>> from scipy_monotone import MonotoneC2Spline
    >>> move = MonotoneC2Spline([0, 2, 3, 5], [0, 4, 4, 10], bc_type="rest")
    >>> move([1, 2.5, 4])
    array([2., 4., 7.])
    >>> move([0, 2, 3, 5], nu=2).round(9) + 0
    array([0., 0., 0., 0.])
    >>> move.x[:4].round(2)
    array([0.  , 0.67, 1.33, 2.  ])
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
        bc_type: AnyBcType = None,
        nan_policy: NanPolicy = "raise",
        sort: Flag = False,
        ties: TiesName = "raise",
        dydx: Data | None = None,
        preserve_convexity: Flag = True,
    ) -> None:
        options = read_options(
            method="c2",
            bc_type=bc_type,
            nan_policy=nan_policy,
            sort=sort,
            ties=ties,
            preserve_convexity=preserve_convexity,
        )
        self._build(x, y, axis, extrapolate, None, dydx, options)
