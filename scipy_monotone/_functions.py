"""The two functions: interpolation in one call, for shared or separate knots."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _options
from ._arrays import Floats
from ._base import place_queries
from ._batch import NAMES, Settings, interpolate_rows
from ._checks import check_shapes
from ._inputs import as_array, as_axis, as_integer, as_pin_mask
from ._options import (
    BcType,
    Extrapolate,
    ExtremaName,
    LimiterName,
    MethodName,
    NamedBcType,
    NanPolicy,
    RegionName,
)
from ._splines import MonotoneCubicSpline, MonotoneRegularSpline


def monotone_interpolate(
    xi: ArrayLike,
    yi: ArrayLike,
    x: ArrayLike,
    der: int | Sequence[int] = 0,
    axis: int = 0,
    *,
    method: MethodName = "order",
    extrapolate: Extrapolate = None,
    bc_type: BcType = "not-a-knot",
    limiter: LimiterName = "arandiga-yanez",
    region: RegionName = "box",
    pin: ArrayLike | None = None,
    extrema: ExtremaName = "knots",
    nan_policy: NanPolicy = "raise",
) -> Any:
    """Interpolate with a monotone cubic spline, in one call.

    The twin of ``scipy.interpolate.pchip_interpolate``.

    Parameters
    ----------
    xi : array_like, shape (n,)
        The knots, strictly increasing or strictly decreasing.
    yi : array_like, shape (..., n, ...)
        The values at the knots.
    x : array_like
        Where to evaluate.
    der : int or sequence of int, optional
        The order of the derivative, or several orders. A negative order gives an
        antiderivative, except with ``nan_policy='omit'``.
    axis : int, optional
        The axis of `yi` that runs along `xi`.
    method : {'order', 'regularity'}, optional
        The spline: `MonotoneCubicSpline` or `MonotoneRegularSpline`.
    extrapolate, bc_type, limiter, region, pin, extrema : optional
        As in `MonotoneCubicSpline`.
    nan_policy : {'raise', 'omit'}, optional
        With ``'omit'`` each curve leaves out its own missing points, and one with
        fewer than two left gives NaN.

    Returns
    -------
    ndarray or list of ndarray
        Shaped like `yi`, with the shape of `x` in place of `axis`. A list of these if
        `der` is a sequence.

    See Also
    --------
    interpolate_batch : Different knots and queries for each curve.

    Examples
    --------
    >>> from scipy_monotone import monotone_interpolate
    >>> monotone_interpolate([0, 1, 2, 3], [0, 1, 4, 9], [1.5, 2.5], der=[0, 1])
    [array([2.25, 6.25]), array([3., 5.])]
    """
    scheme = _options.read_scheme(method, bc_type, limiter, region, extrema)
    extrapolate = _options.default_extrapolate(extrapolate, scheme)
    x = as_array("x", x)
    if not _options.omits(nan_policy):
        kind = MonotoneCubicSpline if method == "order" else MonotoneRegularSpline
        spline = kind.__new__(kind)
        spline._fit(NAMES, xi, yi, axis, extrapolate, bc_type, scheme, pin, omit=False)
        results = [
            spline(x, nu) if nu >= 0 else spline.derivative(nu)(spline._on_x_scale(x))
            for nu in _read_orders(der, negative=True)
        ]
        return results if np.iterable(der) else results[0]

    xi, yi = as_array("xi", xi), as_array("yi", yi)
    axis = check_shapes(xi, yi, axis, NAMES)
    yi = np.moveaxis(yi, axis, -1)
    ends = _options.read_ends(bc_type, yi.shape[:-1])
    outside = _options.read_outside(extrapolate)
    settings = Settings(scheme, ends, outside, True, as_pin_mask(pin, xi.size))
    results = [
        place_queries(
            np.moveaxis(rows, -1, 0).reshape(x.shape + yi.shape[:-1]), x.ndim, axis
        )
        for rows in _by_rows(xi, yi, x.reshape(-1), der, settings)
    ]
    return results if np.iterable(der) else results[0]


def interpolate_batch(
    xi: ArrayLike,
    yi: ArrayLike,
    x: ArrayLike,
    *,
    axis: int = -1,
    der: int | Sequence[int] = 0,
    method: MethodName = "order",
    extrapolate: Extrapolate = None,
    bc_type: NamedBcType = "not-a-knot",
    limiter: LimiterName = "arandiga-yanez",
    region: RegionName = "box",
    extrema: ExtremaName = "knots",
    nan_policy: NanPolicy = "raise",
) -> Any:
    """Interpolate many curves, each with its own knots and its own queries.

    This works like a generalised ufunc with signature ``(n),(n),(m)->(m)``: the other
    dimensions of the three arrays broadcast. Each row gives what a spline of that row
    would. Beyond the result, memory does not grow with the number of rows.

    Parameters
    ----------
    xi : array_like, shape (..., n)
        The knots. Each row strictly increases or strictly decreases.
    yi : array_like, shape (..., n)
        The values at the knots.
    x : array_like, shape (..., m), or scalar
        Where to evaluate each row.
    axis : int, optional
        The axis that runs along the curves, in the result and in each argument that
        has more than one.
    der : int or sequence of int, optional
        The order of the derivative, 0 or more, or several orders.
    method : {'order', 'regularity'}, optional
        The spline: `MonotoneCubicSpline` or `MonotoneRegularSpline`.
    extrapolate, bc_type, limiter, region, extrema : optional
        As in `MonotoneCubicSpline`, except that `bc_type` takes names only.
    nan_policy : {'raise', 'omit'}, optional
        With ``'omit'`` each row leaves out the points whose `xi` or `yi` is NaN, NaT
        or masked, and a row with fewer than two left gives NaN.

    Returns
    -------
    ndarray or list of ndarray, shape (..., m)
        The values, without `axis` if `x` is a scalar. A list of these if `der` is a
        sequence.

    Raises
    ------
    ValueError
        If a row is out of order, or holds infinity or a missing value that is not
        omitted. The message names the row.

    Examples
    --------
    Two casts to different depths, the shorter padded with NaN:

    >>> from numpy import nan
    >>> from scipy_monotone import interpolate_batch
    >>> depth = [[0, 10, 20, 40], [30, 10, 0, nan]]
    >>> warmth = [[20, 19, 18, 16], [9, 13, 15, nan]]
    >>> interpolate_batch(depth, warmth, [5, 35], nan_policy="omit", extrapolate=False)
    array([[19.5, 16.5],
           [14. ,  nan]])
    """
    scheme = _options.read_scheme(method, bc_type, limiter, region, extrema)
    outside = _options.read_outside(_options.default_extrapolate(extrapolate, scheme))
    ends = _options.read_ends(bc_type, None)
    settings = Settings(scheme, ends, outside, _options.omits(nan_policy))
    xi, yi, x = as_array("xi", xi), as_array("yi", yi), as_array("x", x)
    if xi.ndim < 2 and yi.ndim < 2 and x.ndim < 2:
        as_axis(axis, "yi", yi.ndim)
    results = [
        np.moveaxis(rows, -1, axis) if x.ndim else rows[..., 0]
        for rows in _by_rows(
            _along_rows("xi", xi, axis),
            _along_rows("yi", yi, axis),
            _along_rows("x", x if x.ndim else x.reshape(1), axis),
            der,
            settings,
        )
    ]
    return results if np.iterable(der) else results[0]


def _along_rows(name: str, array: NDArray[Any], axis: int) -> NDArray[Any]:
    if array.ndim == 1:
        return array
    return np.moveaxis(array, as_axis(axis, name, array.ndim), -1)


def _by_rows(
    xi: NDArray[Any], yi: NDArray[Any], x: NDArray[Any], der: Any, settings: Settings
) -> list[Floats]:
    orders = _read_orders(der, negative=False)
    with np.errstate(all="ignore"):  # what overflows is caught by checks
        results, overridden = interpolate_rows(xi, yi, x, orders, settings)
    _options.warn_overridden(overridden)
    return results


def _read_orders(der: Any, negative: bool) -> list[int]:
    orders = [as_integer("der", nu) for nu in (der if np.iterable(der) else [der])]
    if not negative and min(orders, default=0) < 0:
        raise ValueError(
            f"`der` cannot be negative when each row has its own knots, but it is "
            f"{orders if np.iterable(der) else der}. For an antiderivative, build a "
            "spline of the row."
        )
    return orders
