"""The text that the docstrings of the three spline classes have in common."""

from collections.abc import Callable
from inspect import cleandoc
from typing import TypeVar

_Class = TypeVar("_Class", bound=type)

_PARAMETERS = """
    Parameters
    ----------
    x : array_like, shape (n,)
        The knots: at least two numbers, dates or durations. They must be strictly
        increasing or strictly decreasing, unless you pass `sort` or `ties`.
    y : array_like, shape (..., n, ...)
        The real values at the knots. They do not have to be monotonic.
    axis : int, optional
        The axis of `y` that runs along `x`.
    extrapolate : {bool, 'periodic', 'linear', 'constant', None} or pair, optional
        How to extrapolate beyond the knots. True continues the end cubics, False gives
        NaN, ``'periodic'`` repeats the curve, ``'linear'`` continues with the end
        slopes, and ``'constant'`` holds the end values. None means ``'periodic'`` if
        `bc_type` is periodic, and otherwise True. A pair, such as
        ``('constant', 'linear')``, gives the rules for the sides of smaller and of
        greater x, even if `x` descends. Neither of them may be ``'periodic'``.
    bc_type : str or pair, optional
        The end conditions, as in ``CubicSpline``. The names are ``'not-a-knot'``,
        ``'natural'`` (zero curvature), ``'clamped'`` (zero slope), ``'secant'`` (the
        slope of the line through the two end points) and ``'periodic'`` (for which the
        first and last `y` must be equal). A pair gives separate conditions for
        ``x[0]`` and ``x[-1]``, in the order that you passed the points. Each item of
        the pair is a name other than ``'periodic'``, or ``(1, value)`` for a first
        derivative, or ``(2, value)`` for a second derivative. The `value` is a number,
        or an array with the shape of `y` without `axis`.
    {repair}
    pin : array_like of int or bool, optional
        Knots whose slopes should be computed from the two neighbouring points alone,
        as suits a sudden rise or a kink. Give indices into `x` as you passed it, or a
        boolean mask. `MonotoneCubicSpline` changes only the pinned slopes, because it
        does not solve again for the others.
    extrema : {'knots', 'free'}, optional
        With ``'knots'`` the curve is monotonic on every interval, so its peaks are at
        knots. With ``'free'``, a smooth and well-sampled peak may lie between two
        knots, and go beyond the data there. So may a peak between two slopes in `dydx`
        that have opposite signs. Monotonic data is otherwise not affected.
    nan_policy : {'raise', 'omit'}, optional
        Whether a point whose `x` or `y` is NaN, NaT or masked raises an error or is
        left out. All columns of `y` must be missing at the same points. Infinity is
        always an error.
    sort : bool, optional
        Whether to sort the points by `x` first. Points with the same `x` keep their
        order. A pair in `bc_type` then refers to the least and the greatest `x`, but
        `pin` still refers to the points as you passed them.
    ties : {'raise', 'jump', 'mean', 'first', 'last'}, optional
        What to do when neighbouring points have the same `x`. The default raises an
        error. With ``'jump'`` the curve steps from the first value to the last, and the
        points on each side are interpolated separately. The other choices merge the
        points into one, which has their mean, their first or their last `y`. The
        manual's reference lists the rules for jumps.
    dydx : array_like, shaped like `y`, optional
        The slopes that you know, with NaN for the others, which are solved around them.
        A slope that could cause overshoot is replaced like any other, and `repaired`
        shows that. Each slope stays with its point when points are sorted, omitted or
        merged. If `x` holds times, plain numbers are per ``time_unit``. A quantity is
        converted, which needs `x` and `y` to have the units that it is made of. A known
        end slope takes the place of ``'not-a-knot'``. It must not contradict another
        end condition, or be at a pinned knot.

    Attributes
    ----------
    x : ndarray, shape (n,)
        The knots, ascending. Times are given as counts of their unit, and dates are
        counted from 1970. The position of a jump appears twice, or three times if it
        is the last knot.
    c : ndarray, shape (4, n - 1, ...)
        The coefficients of the cubic on each interval, as in ``PPoly``.
    slopes : ndarray
        The slope at each knot of ``self.x``, with its axes in the same order as `y`.
    repaired : ndarray of bool
        Which of those slopes were replaced, pinned, or blended with PCHIP's.

    Warns
    -----
    UserWarning
        If a derivative given in `bc_type` had to be changed to prevent overshoot, or if
        `x` holds times and `dydx` seems to be per another unit of time.
"""
_REPAIR = """
    limiter : {'arandiga-yanez', 'brodlie', 'fritsch-butland', 'hyman'}, optional
        The formula that replaces a slope which could cause overshoot. The first three
        are different means of the secant slopes on each side of the knot. ``'hyman'``
        takes the nearest slope that is safe, and uses the default formula at pinned
        knots.
    region : {'box', 'exact'}, optional
        Which slopes are replaced. ``'box'`` replaces every slope that is not between 0
        and three times the smaller secant slope beside it. ``'exact'`` replaces such a
        slope only if the curve would otherwise not be monotonic.
"""
_NOTES = """
    See `PiecewiseCurve` for the methods. If you edit ``c`` or ``x``, then ``slopes``
    and ``repaired`` still describe the original curve.

    Input of any real type is converted to float64. Your arrays are not changed, and the
    spline keeps no reference to them. The coefficients grow as ``y / step**3``. So if
    `y` is near 1, the steps of `x` must be between about 1e-100 and 1e100, and other
    data raises an error.

    With ``extrema='free'``, the curve stays flat between two equal values at an end of
    the data. Two equal values further inside may lie on each side of a smooth peak, and
    then the curve rises between them.
"""


def document(has_limiter: bool) -> Callable[[_Class], _Class]:
    """Fill in ``{parameters}`` and ``{notes}`` in a class's docstring."""
    repair = cleandoc(_REPAIR) + "\n" if has_limiter else ""
    parameters = cleandoc(_PARAMETERS).replace("{repair}\n", repair)

    def fill(cls: _Class) -> _Class:
        text = cleandoc(cls.__doc__ or "").replace("{parameters}", parameters)
        cls.__doc__ = text.replace("{notes}", cleandoc(_NOTES))
        return cls

    return fill
