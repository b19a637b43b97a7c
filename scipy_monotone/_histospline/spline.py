"""The histospline: its input, and the curve that is made of its parabolas."""

from math import prod
from typing import SupportsFloat, SupportsIndex

import numpy as np

from .._curve.curve import PiecewiseCurve, make_curve
from .._input import checks, units
from .._input.arguments import as_axis, read_bounds
from .._input.arrays import as_floats, read
from .._input.axis import make_axis
from .._input.options import read_end_values, read_extrapolate, read_options
from .._kernels.pieces.pieces import make_anchors
from .._kernels.slopes.scheme import End
from .._types import BcType, Data, Extrapolate, Floats, MethodName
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
) -> PiecewiseCurve:
    """Make the smooth curve whose mean over each bin is the one given.

    Parameters
    ----------
    edges : array_like, shape (n + 1,) or (n, 2), IntervalIndex or PeriodIndex
        The edges of the bins: numbers, dates or durations, strictly increasing or
        strictly decreasing. Or a pair of bounds, a pandas interval or a period for each
        bin, in order and with no gaps.
    means : array_like, shape (..., n, ...)
        The finite mean over each bin. For counts or totals, divide by the bins' widths.
    axis : int, optional
        The axis of `means` that runs along the bins.
    lower, upper : float or None, optional
        The curve never passes these between the outer edges, even by rounding, and a
        bin whose mean is on a bound stays there. None means no bound, so pass
        ``lower=None`` for data that can be negative.
    method : {'order', 'regularity', 'adaptive'}, optional
        The spline of the running total: `MonotoneCubicSpline`, `MonotoneRegularSpline`
        or `MonotoneAdaptiveSpline`. **Take** ``'adaptive'`` **for uneven or spiky
        bins**, such as age bands: the other two ring beside a tall bin. They can be
        more accurate where the bins resolve a smooth curve.
    bc_type : str or pair, optional
        The end conditions of the running total, as in `MonotoneCubicSpline`. So
        ``'periodic'`` joins the ends, ``'natural'`` makes the curve level there,
        ``'clamped'`` takes it to `lower` (0 if that is None), and ``'secant'`` to the
        end bin's mean. ``(1, value)`` gives its value, and ``(2, value)`` its slope.
    extrapolate : {bool, 'periodic', 'linear', 'constant', None}, optional
        As in `MonotoneCubicSpline`, but None means False unless `bc_type` is periodic:
        a polynomial or linear tail can pass a bound.

    Returns
    -------
    PiecewiseCurve
        One parabola for each bin. Its ``integrate`` gives the totals over other bins.

    Notes
    -----
    The curve is the derivative of the spline through the running total of
    ``means - lower``, or of ``upper - means`` if that is the only bound. It is computed
    from the means themselves, so a long series loses no digits. With no bound,
    ``'order'`` and ``'regularity'`` both use ``CubicSpline``, and ``'adaptive'`` takes
    the mean of two curves, for a bound well below the means and one well above.

    The slope is continuous, except near an edge where a bound had to be enforced or
    where ``'adaptive'`` found the data rough. With one bound or none, the curve itself
    is always continuous.

    With two bounds, the values at the edges are then moved as far as `upper` needs.
    **The curve jumps** at an edge where the two bins' parabolas, given their other
    ends, cannot meet without passing a bound, as when a full month follows an empty
    one. That takes two means that differ by over two thirds of ``upper - lower``. At
    such an edge the curve has the value of the bin on the right.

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
    options = read_options(method, bc_type)
    scheme = options.scheme
    if extrapolate is None and not scheme.periodic:
        extrapolate = False
    extrapolate = read_extrapolate(extrapolate, scheme.periodic)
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
    _check_bounds(floats, bounds)
    floats = np.moveaxis(floats, axis, -1)
    shape = floats.shape[:-1]
    rows = floats.reshape(prod(shape), x.size - 1)

    step_unit = x_axis.step_unit
    total_unit = units.derivative_unit(y_unit, step_unit, -1)
    end_values = read_end_values(options, shape, step_unit, total_unit)
    if end_values is None:
        end_values = np.full((len(rows), 2), np.nan)
    is_given = ~np.isnan(end_values).all(axis=0)
    for side, end in enumerate(scheme.ends):
        if end is End.SLOPE and not is_given[side]:  # 'clamped'
            end_values[:, side] = 0.0 if lower is None else bounds.lower

    if x[0] > x[-1]:
        x, rows, end_values = x[::-1], rows[:, ::-1], end_values[:, ::-1]
        scheme, is_given = scheme._replace(ends=scheme.ends[::-1]), is_given[::-1]
    x = x.copy()
    try:
        c, last, overridden = fit_parabolas(
            Problem(x, rows, bounds, scheme, end_values)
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
        anchors=make_anchors(len(rows), bounds.lower, last, bounds.upper),
        x_axis=x_axis,
        y_unit=y_unit,
    )


def _check_bounds(means: Floats, bounds: Bounds) -> None:
    lower, upper = bounds
    if lower > upper:
        raise ValueError(
            f"`lower`={lower} is above `upper`={upper}. Swap them, or for no lower "
            "bound pass lower=None."
        )
    outside = (means < lower) | (means > upper)
    if outside.any():
        index = np.unravel_index(outside.argmax(), means.shape)
        fault = (
            f"below `lower`={lower}. For signed data pass lower=None, or else a lower "
            "bound."
            if means[index] < lower
            else f"above `upper`={upper}. Raise `upper`, or clip the means to it."
        )
        raise ValueError(
            f"means[{', '.join(map(str, index))}] is {means[index]}, which is {fault}"
        )
