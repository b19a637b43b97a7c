"""The public class, and the steps of its build."""

from collections.abc import Sequence
from typing import Literal, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import CubicHermiteSpline

from .._curve.curve import PiecewiseCurve
from .._fit.faults import check_periodic
from .._fit.group import Cubics, any_overridden
from .._fit.table import Tidy, read_table, tidy_table
from .._input.arrays import blocks
from .._input.axis import Axis
from .._input.checks import Names
from .._input.options import read_options
from .._input.tails import as_extrapolate, read_tails
from .._kernels.c2.cubics import NarrowIntervalError, breakpoints, write_cubics
from .._kernels.c2.ends import fix_ends
from .._kernels.c2.guarantee import make_monotone
from .._kernels.c2.knots import Knots
from .._kernels.c2.solver import select_derivatives
from .._kernels.constants import ANCHORS
from .._types import Data, EndName, Extrapolate, Flag, Floats, NanPolicy, TiesName
from .._warnings import warn_overridden
from .._workers import share
from .conditions import end_derivatives, is_periodic, read_conditions

_Condition: TypeAlias = EndName | tuple[SupportsIndex, ArrayLike]
_End: TypeAlias = _Condition | Sequence[_Condition] | None
_BcType: TypeAlias = EndName | Literal["periodic"] | Sequence[_End] | None

_NAMES = Names("x", "y")
#: The number of knots fitted at a time, chosen so that their equations fit in cache.
_GROUP_KNOTS = 8192


class MonotoneC2Spline(PiecewiseCurve, CubicHermiteSpline):  # type: ignore[misc]
    """Monotone cubic spline whose second derivative is continuous at every knot.

    Use this class when the second derivative matters, as for a motion with no jump in
    acceleration, or when convex data should give a convex curve. It adds two
    breakpoints in each interval, so **its** ``x`` **is longer than yours**. To replace
    ``PchipInterpolator``, use `MonotoneAdaptiveSpline`, which is faster to build.

    Parameters
    ----------
    x : array_like, shape (n,)
        The knots: at least two numbers, dates or durations. They must be strictly
        increasing or strictly decreasing, unless you pass `sort` or `ties`.
    y : array_like, shape (..., n, ...)
        The real values at the knots. They do not have to be monotonic.
    axis : int, optional
        The axis of `y` that runs along `x`.
    extrapolate : optional
        How to extrapolate beyond the knots, as in `MonotoneAdaptiveSpline`.
    bc_type : None, str or pair, optional
        The end conditions. None leaves the ends free, and so does ``'not-a-knot'``. The
        other names are ``'natural'`` (zero second derivative), ``'clamped'`` (zero
        slope), ``'secant'`` (the slope of the line through the two end points) and
        ``'periodic'`` (for which the first and last `y` must be equal).

        A pair gives separate conditions for ``x[0]`` and ``x[-1]``, in the order that
        you passed the points. Each item of the pair is None, a name other than
        ``'periodic'``, ``(1, value)`` for a slope, ``(2, value)`` for a second
        derivative, or a list that gives both. So with ``rest = [(1, 0), (2, 0)]``,
        ``bc_type=(rest, rest)`` starts and ends at rest. The `value` is a number, or an
        array with the shape of `y` without `axis`.
    nan_policy : {'raise', 'omit'}, optional
        Whether a point whose `x` or `y` is NaN, NaT or masked raises an error or is
        left out. All columns of `y` must be missing at the same points.
    sort : bool, optional
        Whether to sort the points by `x` first. A pair in `bc_type` then refers to the
        least and the greatest `x`.
    ties : {'raise', 'jump', 'mean', 'first', 'last'}, optional
        What to do when neighbouring points have the same `x`. The default raises an
        error. With ``'jump'`` the curve steps from the first value to the last, and the
        points on each side are interpolated separately, with free ends at the jump. The
        other choices merge the points into one, which has their mean, their first or
        their last `y`.

    Attributes
    ----------
    x : ndarray, shape (3 * n - 2,)
        The breakpoints, ascending. **They include the two extra breakpoints** that cut
        each interval in thirds, so the knots are ``x[::3]`` unless there is a jump. A
        jump is not cut. Times are given as counts of their unit.
    c : ndarray, shape (4, 3 * n - 3, ...)
        The coefficients of the cubic between each two breakpoints, as in ``PPoly``.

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

    A given slope that goes against the data is replaced by 0. Any other derivative that
    would make the curve overshoot is left free, beginning with the second derivative.

    See `PiecewiseCurve` for the methods, and the manual for the method.

    Examples
    --------
    A move from rest to rest, which dwells between the times 2 and 3:

    >>> from scipy_monotone import MonotoneC2Spline
    >>> rest = [(1, 0), (2, 0)]
    >>> move = MonotoneC2Spline([0, 2, 3, 5], [0, 4, 4, 10], bc_type=(rest, rest))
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
        bc_type: _BcType = None,
        nan_policy: NanPolicy = "raise",
        sort: Flag = False,
        ties: TiesName = "raise",
    ) -> None:
        conditions, periodic = read_conditions(bc_type), is_periodic(bc_type)
        options = read_options(
            bc_type="periodic" if periodic else "not-a-knot",
            nan_policy=nan_policy,
            sort=sort,
            ties=ties,
        )
        extrapolate = as_extrapolate(read_tails(extrapolate, periodic))
        table = read_table(x, y, axis, options, _NAMES)
        tidy, given, has_number = tidy_table(table, options), None, None
        if conditions:
            given, has_number = end_derivatives(conditions, table, tidy)
        try:
            cubics, overridden = _fit(tidy, table.x_axis, given, periodic)
        except OverflowError as fault:
            raise table.explain(fault, options) from None
        if periodic:
            check_periodic(_NAMES.y, cubics)
        c = cubics.c.reshape(cubics.c.shape[:2] + table.rows.shape[:-1])
        axis, x_axis, y_unit = table.axis, table.x_axis, table.y_unit
        self._set(c, cubics.x, extrapolate, axis, cubics.anchors, x_axis, y_unit)
        if has_number is not None:
            warn_overridden(*(has_number & overridden).tolist())


def _fit(
    tidy: Tidy, x_axis: Axis, given: Floats | None, periodic: bool
) -> tuple[Cubics, tuple[bool, bool]]:
    """Return the cubics, and whether any left or right end condition was overridden."""
    cuts, (count, columns) = _cut_in_thirds(tidy.x, x_axis), tidy.y.shape
    c, anchors = np.empty((4, cuts.size - 1, columns)), np.empty((ANCHORS, columns))

    def fit_group(part: slice) -> tuple[bool, bool]:
        knots = Knots(tidy.x, tidy.y[:, part], periodic)
        overridden = (False, False) if given is None else fix_ends(knots, given[part])
        select_derivatives(knots)
        make_monotone(knots)
        write_cubics(knots, c[..., part], anchors[:, part])
        return overridden

    parts = list(blocks(columns, _GROUP_KNOTS // count))
    overridden = any_overridden(share(fit_group, parts, tidy.y.size))
    return Cubics(cuts, c, anchors, None), overridden


def _cut_in_thirds(x: Floats, x_axis: Axis) -> Floats:
    """Return the knots `x` with two breakpoints added inside each interval.

    Both `x` and the result are offsets on `x_axis`.
    """
    try:
        if x_axis.tick is not None and not x_axis.is_time:
            breakpoints(x_axis.numbers(x))  # large integers must differ as floats too
        return breakpoints(x)
    except NarrowIntervalError as error:
        left, right = x_axis.numbers(x)[error.args[0] :][:2].tolist()
        if not np.isfinite(right - left):
            raise OverflowError from None
        raise ValueError(
            f"The interval of `x` from {left} to {right} is too narrow to cut in "
            "thirds, because float64 has no two numbers inside it. Subtract an offset "
            "from `x`, or remove one of the two points. If the data has a step there, "
            'give both points the same `x` and pass ties="jump".'
        ) from None
