"""The histospline: its input, and the curve that is made of its parabolas."""

from math import prod
from typing import SupportsFloat, SupportsIndex

import numpy as np

from .._curve.curve import PiecewiseCurve, make_curve
from .._input import checks
from .._input.arguments import as_axis, as_flag, read_bounds
from .._input.arrays import as_floats, read
from .._input.axis import make_axis
from .._input.ends import read_end_values
from .._input.options import read_options
from .._input.tails import as_extrapolate, read_tails
from .._kernels.slopes.scheme import End
from .._types import BcType, Data, Extrapolate, Flag, MethodName
from .._warnings import warn_if_slow, warn_overridden
from .bins import read_edges
from .parabolas import Bounds, Problem, fit_parabolas


def make_histospline(
    edges: Data,
    means: Data,
    axis: SupportsIndex = 0,
    *,
    lower: SupportsFloat | None = 0.0,
    upper: SupportsFloat | None = None,
    method: MethodName = "order",
    bc_type: BcType = "not-a-knot",
    extrapolate: Extrapolate = None,
    monotone: Flag = False,
) -> PiecewiseCurve:
    """Make a smooth curve that has the given mean over each bin.

    Parameters
    ----------
    edges : array_like, shape (n + 1,) or (n, 2), IntervalIndex or PeriodIndex
        The edges of the bins, as numbers, dates or durations. They must be strictly
        increasing or strictly decreasing. You may instead give a pair of bounds, a
        pandas interval or a pandas period for each bin, in order and with no gaps.
    means : array_like, shape (..., n, ...)
        The mean over each bin, which must be finite. If you have counts or totals,
        divide them by the widths of the bins.
    axis : int, optional
        The axis of `means` that runs along the bins.
    lower, upper : float or None, optional
        Bounds that the curve never crosses between the outer edges, even by rounding.
        If a bin's mean equals a bound, the curve is constant in that bin. None means no
        bound, so pass ``lower=None`` for data that can be negative.
    method : {'order', 'regularity', 'adaptive'}, optional
        Which spline to pass through the running total: `MonotoneCubicSpline` (the
        default), `MonotoneRegularSpline` or `MonotoneAdaptiveSpline`. **Pass**
        ``'adaptive'`` **for uneven or spiky bins**, such as age bands, because the
        other two oscillate beside a tall bin. They can be more accurate if the bins are
        narrow and the true curve is smooth.
    bc_type : str or pair, optional
        The end conditions of the running total, as in `MonotoneCubicSpline`. For the
        curve itself, ``'periodic'`` joins the two ends, and ``'natural'`` makes it
        level at the ends. ``'clamped'`` makes it end at `lower`, or at 0 if `lower` is
        None. ``'secant'`` makes it end at the mean of the end bin. ``(1, value)`` gives
        its value at an end, and ``(2, value)`` gives its slope.
    extrapolate : {bool, 'periodic', 'linear', 'constant', None} or pair, optional
        As in `MonotoneCubicSpline`, except that None means False unless `bc_type` is
        periodic. Polynomial or linear extrapolation can cross a bound.
    monotone : bool, optional
        Whether the curve should be monotonic in each bin, and stay between the means of
        the neighbouring bins. It then makes no new extremum, but **it jumps** where it
        must, and it flattens each peak. The end bins follow `bc_type` only while they
        stay monotonic and within the bounds. ``'secant'`` makes them level.

    Returns
    -------
    PiecewiseCurve
        A curve with one parabola for each bin. Its ``integrate`` method gives the
        totals over any other bins.

    See Also
    --------
    rebin : The monotonic curve's means over new bins, for whole arrays.

    Notes
    -----
    The curve is the derivative of a spline through the running total of ``means -
    lower``, or of ``upper - means`` if there is only an upper bound. It is computed
    directly from the means, so a long series loses no precision. With no bound,
    ``'order'`` and ``'regularity'`` both use an ordinary cubic spline. ``'adaptive'``
    then averages two curves, one with a bound far below the means and one with a bound
    far above them.

    The slope of the curve is continuous, except near an edge where a bound had to be
    enforced or where ``'adaptive'`` found the data rough. With one bound or none, the
    curve itself is always continuous.

    With two bounds, the values at the edges are then adjusted to respect `upper`. **The
    curve jumps** at an edge if the parabolas on its two sides cannot meet without
    crossing a bound, as when a full month follows an empty one. This can happen only if
    the two means differ by more than two thirds of ``upper - lower``. At such an edge,
    the curve takes its value from the bin on the right.

    With `monotone`, the values at the edges come from the curve with no bound, and are
    then limited as in the piecewise parabolic method of Colella and Woodward (1984).
    The two paragraphs above do not apply to it.

    Examples
    --------
    >>> from scipy_monotone import make_histospline
    >>> curve = make_histospline([0, 1, 2, 3, 4], [0, 2, 6, 1])
    >>> curve.integrate([0, 1, 2, 3], [1, 2, 3, 4])
    array([0., 2., 6., 1.])
    >>> curve([0.25, 0.75])  # an empty bin stays empty
    array([0., 0.])
    >>> cover = make_histospline([[0, 1], [1, 2], [2, 3]], [100, 90, 40], upper=100)
    >>> cover([0.25, 0.75])  # and a full one stays full
    array([100., 100.])
    """
    if str(method) == "c2":
        raise ValueError(
            '`method` is "c2", but that spline adds breakpoints, and a histospline has '
            'one parabola for each bin. For a continuous slope, pass "regularity".'
        )
    options = read_options(method=method, bc_type=bc_type)
    # Its end values are measured from a bound, so their size says nothing of an error.
    scheme = options.scheme._replace(limits_ends=False)
    is_monotone = as_flag("monotone", monotone)
    extrapolate = as_extrapolate(
        read_tails(extrapolate, scheme.periodic, default=False)
    )
    reading = read("means", means)
    given_means, y_unit = reading.values, reading.unit
    axis = as_axis(axis, "means", given_means.ndim)
    given_edges = read_edges(edges, given_means.shape[axis])
    x, x_axis = make_axis(given_edges)
    checks.check_finite("means", given_means)
    warn_if_slow(given_means.size)

    checks.check_edges(given_edges.values, x)
    bounds = Bounds(*read_bounds(lower, upper, reading))
    floats = as_floats(given_means)
    bounds.check(floats)
    floats = np.moveaxis(floats, axis, -1)
    shape = floats.shape[:-1]
    rows = floats.reshape(prod(shape), x.size - 1)

    end_values = read_end_values(
        scheme.ends, options.end_values, shape, x_axis.step_unit, y_unit, of_total=True
    )
    is_given = ~np.isnan(end_values).all(axis=0)
    for side, end in enumerate(scheme.ends):
        if end is End.SLOPE and not is_given[side]:  # 'clamped'
            end_values[:, side] = 0.0 if lower is None else bounds.lower

    if x[0] > x[-1]:
        x, rows, end_values = x[::-1], rows[:, ::-1], end_values[:, ::-1]
        scheme, is_given = scheme._replace(ends=scheme.ends[::-1]), is_given[::-1]
    x = x.copy()
    try:
        c, anchors, overridden = fit_parabolas(
            Problem(x, rows, bounds, scheme, end_values), is_monotone
        )
    except OverflowError:
        raise ValueError(
            "The curve's coefficients overflow or underflow float64. Please rescale "
            "`edges` and `means` so that their steps are nearer 1."
        ) from None
    warn_overridden(*(overridden & is_given).tolist())
    return make_curve(
        c.reshape(c.shape[:2] + shape),
        x,
        extrapolate,
        axis=axis,
        anchors=anchors,
        x_axis=x_axis,
        y_unit=y_unit,
    )
