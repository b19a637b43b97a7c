"""The two functions: interpolation in one call, for shared or separate knots."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, SupportsIndex, TypedDict, overload

import numpy as np
from numpy.typing import NDArray

from .._curve.engines import place_queries
from .._fit.rows import interpolate_rows
from .._input.arguments import as_axis, as_integer, as_pin_mask
from .._input.arrays import read
from .._input.axis import bare_axis
from .._input.checks import Names, check_shapes
from .._input.logs import with_log
from .._input.options import (
    Options,
    read_end_values,
    read_extrapolate,
    read_method_options,
    read_tails,
    refuse_end_values,
)
from .._types import (
    BcType,
    Data,
    Extrapolate,
    ExtremaName,
    Flag,
    Floats,
    LimiterName,
    LogName,
    MethodName,
    NamedBcType,
    NanPolicy,
    Pins,
    RegionName,
    TiesName,
)
from .classes import fit_spline

if TYPE_CHECKING:
    from typing_extensions import Unpack

NAMES = Names("xi", "yi")


class _Keywords(TypedDict, total=False):
    """The keywords of both functions, for the overloads that type their results."""

    method: MethodName
    extrapolate: Extrapolate
    limiter: LimiterName | None
    region: RegionName | None
    extrema: ExtremaName
    nan_policy: NanPolicy
    sort: Flag
    ties: TiesName
    log: LogName | None


@overload
def monotone_interpolate(
    xi: Data,
    yi: Data,
    x: Data,
    der: Iterable[SupportsIndex],
    axis: SupportsIndex = ...,
    *,
    bc_type: BcType = ...,
    pin: Pins = ...,
    **keywords: Unpack[_Keywords],
) -> list[Floats]: ...
@overload
def monotone_interpolate(
    xi: Data,
    yi: Data,
    x: Data,
    der: SupportsIndex = ...,
    axis: SupportsIndex = ...,
    *,
    bc_type: BcType = ...,
    pin: Pins = ...,
    **keywords: Unpack[_Keywords],
) -> Floats: ...
def monotone_interpolate(
    xi: Data,
    yi: Data,
    x: Data,
    der: SupportsIndex | Iterable[SupportsIndex] = 0,
    axis: SupportsIndex = 0,
    *,
    method: MethodName = "order",
    extrapolate: Extrapolate = None,
    bc_type: BcType = "not-a-knot",
    limiter: LimiterName | None = None,
    region: RegionName | None = None,
    pin: Pins = None,
    extrema: ExtremaName = "knots",
    nan_policy: NanPolicy = "raise",
    sort: Flag = False,
    ties: TiesName = "raise",
    log: LogName | None = None,
) -> Floats | list[Floats]:
    """Interpolate with a monotone cubic spline, in one call.

    The twin of ``scipy.interpolate.pchip_interpolate``.

    Parameters
    ----------
    xi : array_like, shape (n,)
        The knots, strictly increasing or strictly decreasing unless `sort`.
    yi : array_like, shape (..., n, ...)
        The values at the knots.
    x : array_like
        Where to evaluate.
    der : int or sequence of int, optional
        The order of the derivative, or several orders. A negative order gives an
        antiderivative, which is 0 at the least knot.
    axis : int, optional
        The axis of `yi` that runs along `xi`.
    method : {'order', 'regularity', 'adaptive'}, optional
        The spline: `MonotoneCubicSpline` (the default), `MonotoneRegularSpline` or
        `MonotoneAdaptiveSpline`. Take the last unless you know the data to be smooth.
        It has no `limiter` or `region`.
    extrapolate, bc_type, limiter, region, pin, extrema, sort, ties : optional
        As in `MonotoneCubicSpline`.
    nan_policy : {'raise', 'omit'}, optional
        With ``'omit'`` each curve leaves out its own missing points, and one with
        fewer than two left gives NaN.
    log : {'x', 'y', 'xy'}, optional
        The axes to take logarithms of, as in `MonotoneLogSpline`. The queries and
        results stay in their own units, and `der` may be from -1 to 2. For straight
        tails on those axes, pass ``extrapolate='linear'``.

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
    options = read_method_options(
        method, bc_type, limiter, region, extrema, nan_policy, sort, ties
    )
    options = with_log(options, log, may_choose=False)
    extrapolate = _read_extrapolate(extrapolate, options)
    if not (options.omit or options.log):
        spline = fit_spline(xi, yi, axis, extrapolate, pin, options, NAMES)
        results = [
            spline(x, nu) if nu >= 0 else spline.derivative(nu)(x)
            for nu in _read_orders(der)
        ]
        return results if np.iterable(der) else results[0]

    knots, data = read("xi", xi), read("yi", yi)
    values, y_unit = data.values, data.unit
    x_axis = bare_axis(knots)
    queries = x_axis.read("x", x)
    axis = check_shapes(knots.values, values, axis, NAMES)
    values, given = np.moveaxis(values, axis, -1), queries.values
    each_order = interpolate_rows(
        knots,
        values,
        queries.with_values(given.reshape(-1)),
        _read_orders(der),
        options,
        read_tails(extrapolate),
        NAMES,
        as_pin_mask(pin, knots.values.size),
        read_end_values(options, values.shape[:-1], x_axis.step_unit, y_unit),
    )
    shape = given.shape + values.shape[:-1]
    results = [
        place_queries(np.moveaxis(rows, -1, 0).reshape(shape), given.ndim, axis)
        for rows in each_order
    ]
    return results if np.iterable(der) else results[0]


@overload
def interpolate_batch(
    xi: Data,
    yi: Data,
    x: Data,
    *,
    axis: SupportsIndex = ...,
    der: Iterable[SupportsIndex],
    bc_type: NamedBcType = ...,
    **keywords: Unpack[_Keywords],
) -> list[Floats]: ...
@overload
def interpolate_batch(
    xi: Data,
    yi: Data,
    x: Data,
    *,
    axis: SupportsIndex = ...,
    der: SupportsIndex = ...,
    bc_type: NamedBcType = ...,
    **keywords: Unpack[_Keywords],
) -> Floats: ...
def interpolate_batch(
    xi: Data,
    yi: Data,
    x: Data,
    *,
    axis: SupportsIndex = -1,
    der: SupportsIndex | Iterable[SupportsIndex] = 0,
    method: MethodName = "order",
    extrapolate: Extrapolate = None,
    bc_type: NamedBcType = "not-a-knot",
    limiter: LimiterName | None = None,
    region: RegionName | None = None,
    extrema: ExtremaName = "knots",
    nan_policy: NanPolicy = "raise",
    sort: Flag = False,
    ties: TiesName = "raise",
    log: LogName | None = None,
) -> Floats | list[Floats]:
    """Interpolate many curves, each with its own knots and its own queries.

    This works like a generalised ufunc with signature ``(n),(n),(m)->(m)``: the other
    dimensions of the three arrays broadcast. Each row gives what a spline of that row
    would. Beyond the result, memory does not grow with the number of rows.

    Parameters
    ----------
    xi : array_like, shape (..., n)
        The knots. Each row strictly increases or strictly decreases unless `sort`.
    yi : array_like, shape (..., n)
        The values at the knots.
    x : array_like, shape (..., m), or scalar
        Where to evaluate each row.
    axis : int, optional
        The axis that runs along the curves, in the result and in each argument that
        has more than one.
    der : int or sequence of int, optional
        The order of the derivative, or several orders. A negative order gives an
        antiderivative, which is 0 at each row's least knot.
    method : {'order', 'regularity', 'adaptive'}, optional
        The spline: `MonotoneCubicSpline` (the default), `MonotoneRegularSpline` or
        `MonotoneAdaptiveSpline`. Take the last unless you know the data to be smooth.
        It has no `limiter` or `region`.
    extrapolate, bc_type, limiter, region, extrema, sort, ties : optional
        As in `MonotoneCubicSpline`, except that `bc_type` takes names only.
    nan_policy : {'raise', 'omit'}, optional
        With ``'omit'`` each row leaves out the points whose `xi` or `yi` is NaN, NaT
        or masked, and a row with fewer than two left gives NaN.
    log : {'x', 'y', 'xy'}, optional
        The axes to take logarithms of, as in `MonotoneLogSpline`. The queries and
        results stay in their own units, and `der` may be from -1 to 2. For straight
        tails on those axes, pass ``extrapolate='linear'``.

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
    options = read_method_options(
        method, bc_type, limiter, region, extrema, nan_policy, sort, ties
    )
    options = with_log(options, log, may_choose=False)
    refuse_end_values(options)
    tails = read_tails(_read_extrapolate(extrapolate, options))
    knots, values = read("xi", xi), read("yi", yi).values
    queries = bare_axis(knots).read("x", x)
    given = queries.values
    if knots.values.ndim < 2 and values.ndim < 2 and given.ndim < 2:
        as_axis(axis, "yi", values.ndim)
    each_order = interpolate_rows(
        knots.with_values(_along_rows("xi", knots.values, axis)),
        _along_rows("yi", values, axis),
        queries.with_values(_along_rows("x", np.atleast_1d(given), axis)),
        _read_orders(der),
        options,
        tails,
        NAMES,
    )
    results = [
        np.moveaxis(rows, -1, as_integer("axis", axis)) if given.ndim else rows[..., 0]
        for rows in each_order
    ]
    return results if np.iterable(der) else results[0]


def _read_extrapolate(extrapolate: Extrapolate, options: Options) -> Any:
    """On logarithmic axes the default tails are straight, as in the class."""
    if extrapolate is None and options.log and not options.scheme.periodic:
        return "linear"
    return read_extrapolate(extrapolate, options.scheme.periodic)


def _along_rows(name: str, array: NDArray[Any], axis: SupportsIndex) -> NDArray[Any]:
    if array.ndim == 1:
        return array
    return np.moveaxis(array, as_axis(axis, name, array.ndim), -1)


def _read_orders(der: Any) -> list[int]:
    return [as_integer("der", nu) for nu in (der if np.iterable(der) else [der])]
