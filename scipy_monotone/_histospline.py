"""The smooth curve that has given means over bins."""

from math import prod
from typing import SupportsFloat, SupportsIndex

import numpy as np

from ._curve.curve import PiecewiseCurve, make_curve
from ._fit.group import slopes_from_secants
from ._input import checks, units
from ._input.arguments import as_axis, as_number
from ._input.arrays import as_floats, read
from ._input.axis import read_knots
from ._input.options import read_end_values, read_extrapolate, read_options
from ._kernels.pieces.pieces import make_anchors
from ._kernels.slopes.scheme import End, Method, Scheme
from ._types import BcType, Data, Extrapolate, Floats
from ._warnings import warn_if_slow, warn_overridden


def make_histospline(
    edges: Data,
    means: Data,
    axis: SupportsIndex = 0,
    *,
    lower: SupportsFloat | None = 0.0,
    bc_type: BcType = "not-a-knot",
    extrapolate: Extrapolate = None,
) -> PiecewiseCurve:
    """Make the smooth curve whose mean over each bin is the one given.

    Parameters
    ----------
    edges : array_like, shape (n + 1,)
        The edges of the bins: numbers, dates or durations, strictly increasing or
        strictly decreasing.
    means : array_like, shape (..., n, ...)
        The mean over each bin. For counts or totals, divide by the bins' widths.
    axis : int, optional
        The axis of `means` that runs along the bins.
    lower : float or None, optional
        The curve never falls below this between the outer edges, and a bin whose mean
        is `lower` stays there. Pass None for data with no such bound.
    bc_type : str or pair, optional
        The end conditions of the running total, as in `MonotoneCubicSpline`. So
        ``'periodic'`` joins the ends, ``'natural'`` makes the curve level there,
        ``'clamped'`` takes it to `lower` (0 if that is None), and ``'secant'`` to the
        end bin's mean. ``(1, value)`` gives its value, and ``(2, value)`` its slope.
    extrapolate : {bool, 'periodic', 'linear', 'constant', None}, optional
        As in `MonotoneCubicSpline`, but None means False unless `bc_type` is periodic:
        a polynomial or linear tail can fall below `lower`.

    Returns
    -------
    PiecewiseCurve
        One parabola for each bin. Its ``integrate`` gives the totals over other bins.

    Notes
    -----
    The curve is the derivative of the `MonotoneCubicSpline` of the running total of
    ``means - lower``, or of ``CubicSpline`` if `lower` is None. It is computed from the
    means themselves, so a long series loses no digits. It is continuous, and so is its
    slope except near an edge where the bound had to be enforced.

    Examples
    --------
    >>> from scipy_monotone import make_histospline
    >>> curve = make_histospline([0, 1, 2, 3, 4], [0, 2, 6, 1])
    >>> curve.integrate([0, 1, 2, 3], [1, 2, 3, 4])
    array([0., 2., 6., 1.])
    >>> curve([0.25, 0.75])  # an empty bin stays empty
    array([0., 0.])
    """
    options = read_options(bc_type=bc_type)
    scheme = options.scheme
    if extrapolate is None and not scheme.periodic:
        extrapolate = False
    extrapolate = read_extrapolate(extrapolate, scheme.periodic)
    given_edges, x, x_axis = read_knots("edges", edges)
    given_means, y_unit = read("means", means)
    axis = as_axis(axis, "means", given_means.ndim)
    _check_shapes(given_edges.shape, given_means.shape[axis])
    checks.check_finite("edges", given_edges)
    checks.check_finite("means", given_means)
    warn_if_slow(given_means.size)

    checks.check_edges(given_edges, x)
    floats = as_floats(given_means)
    if lower is None:
        base, scheme = 0.0, scheme._replace(method=Method.UNREPAIRED)
    else:
        base = as_number("lower", lower, y_unit)
        _check_lower(floats, base)
    floats = np.moveaxis(floats, axis, -1)
    shape = floats.shape[:-1]
    rows = floats.reshape(prod(shape), x.size - 1)

    step_unit = x_axis.step_unit
    total_unit = units.derivative_unit(y_unit, step_unit, -1)
    end_values = read_end_values(options, shape, step_unit, total_unit)
    if end_values is not None:
        end_values -= [base * (end is End.SLOPE) for end in scheme.ends]

    flipped = bool(x[0] > x[-1])
    x, rows = (x[::-1].copy(), rows[:, ::-1]) if flipped else (x.copy(), rows)
    try:
        c, last, overridden = _parabolas(x, rows, base, flipped, end_values, scheme)
    except OverflowError:
        raise ValueError(
            "The curve's coefficients overflow or underflow float64. Please rescale "
            "`edges` and `means` so that their steps are nearer 1."
        ) from None
    warn_overridden(*overridden)
    return make_curve(
        c.reshape(c.shape[:2] + shape),
        x,
        extrapolate,
        axis=axis,
        anchors=make_anchors(len(rows), -np.inf if lower is None else base, last),
        x_axis=x_axis,
        y_unit=y_unit,
    )


@np.errstate(all="ignore")
def _parabolas(
    x: Floats,
    rows: Floats,
    base: float,
    flipped: bool,
    end_values: Floats | None,
    scheme: Scheme,
) -> tuple[Floats, Floats, tuple[bool, bool]]:
    """The coefficients, the values at the last edge, and the overridden ends.

    The means are the running total's secants, and its slopes are the curve's values.
    """
    h, m = np.diff(x), rows - base
    total = np.zeros((len(rows), x.size))
    total[:, 1:] = (rows * h).cumsum(axis=1)
    d, overridden = slopes_from_secants(x, total, m, flipped, end_values, scheme)
    start, stop = d[:, :-1], d[:, 1:]
    bend = (stop - m) - (m - start)
    c = np.array([3 * bend / h**2, 2 * ((m - start) - bend) / h, start + base])

    error = abs(c[0] * h**2 - 3 * bend) + abs((c[0] * h + c[1]) * h + start - stop)
    size = abs(start) + abs(m) + abs(stop)
    allowed = 1e-13 * size + 1e-100 * size.max(axis=1, keepdims=True) + 1e-305
    if not ((error <= allowed).all() and np.isfinite(c).all()):
        raise OverflowError
    return np.ascontiguousarray(c.transpose(0, 2, 1)), d[:, -1] + base, overridden


def _check_shapes(edges: tuple[int, ...], bins: int) -> None:
    if edges != (bins + 1,) or not bins:
        raise ValueError(
            f"`edges` has shape {edges}, but `means` has {bins} along `axis`. Give at "
            "least one bin, and one more edge than there are means."
        )


def _check_lower(means: Floats, lower: float) -> None:
    if (means < lower).any():
        index = np.unravel_index((means < lower).argmax(), means.shape)
        raise ValueError(
            f"means[{', '.join(map(str, index))}] is {means[index]}, which is below "
            f"`lower`={lower}. For signed data pass lower=None, or else a lower bound."
        )
