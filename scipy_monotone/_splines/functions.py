"""`monotone_interpolate` and `interpolate_batch`, which interpolate in one call."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, SupportsIndex, TypedDict, overload

import numpy as np

from .._curve.engines import place_queries
from .._fit.faults import explain
from .._fit.grouping import along_rows, as_rows
from .._fit.hints import read_hints
from .._fit.rows import Request, RowError, interpolate_rows
from .._input.arguments import as_axis, as_integer
from .._input.arrays import read
from .._input.axis import bare_axis, make_axis
from .._input.checks import Names, check_shapes
from .._input.options import (
    read_options,
    refuse_end_values,
)
from .._input.tails import read_tails
from .._types import (
    AnyBcType,
    AnyMethodName,
    Data,
    Extrapolate,
    ExtremaName,
    Flag,
    Floats,
    LimiterName,
    LogName,
    NamedBcType,
    NanPolicy,
    Pins,
    RegionName,
    TiesName,
)

if TYPE_CHECKING:
    from typing_extensions import Unpack

NAMES = Names("xi", "yi")


class _Keywords(TypedDict, total=False):
    """The keywords of both functions, for the overloads that type their results."""

    method: AnyMethodName
    extrapolate: Extrapolate
    limiter: LimiterName | None
    region: RegionName | None
    extrema: ExtremaName
    nan_policy: NanPolicy
    sort: Flag
    ties: TiesName
    log: LogName | None
    preserve_convexity: Flag


@overload
def monotone_interpolate(
    xi: Data,
    yi: Data,
    x: Data,
    der: Iterable[SupportsIndex],
    axis: SupportsIndex = ...,
    *,
    bc_type: AnyBcType = ...,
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
    bc_type: AnyBcType = ...,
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
    method: AnyMethodName = "order",
    extrapolate: Extrapolate = None,
    bc_type: AnyBcType = "not-a-knot",
    limiter: LimiterName | None = None,
    region: RegionName | None = None,
    pin: Pins = None,
    extrema: ExtremaName = "knots",
    nan_policy: NanPolicy = "raise",
    sort: Flag = False,
    ties: TiesName = "raise",
    log: LogName | None = None,
    preserve_convexity: Flag = True,
) -> Floats | list[Floats]:
    """Interpolate with a monotone cubic spline, in one call.

    Use this function to replace ``scipy.interpolate.pchip_interpolate``.

    Parameters
    ----------
    xi : array_like, shape (n,)
        The knots. They must be strictly increasing or strictly decreasing, unless you
        pass `sort` or `ties`.
    yi : array_like, shape (..., n, ...)
        The values at the knots.
    x : array_like
        The points at which to evaluate the curve.
    der : int or sequence of int, optional
        The order of the derivative, or several orders. A negative order gives an
        antiderivative, which is 0 at the least knot.
    axis : int, optional
        The axis of `yi` that runs along `xi`.
    method : {'order', 'regularity', 'adaptive', 'c2'}, optional
        Which spline to use: `MonotoneCubicSpline` (the default),
        `MonotoneRegularSpline`, `MonotoneAdaptiveSpline` or `MonotoneC2Spline`. Pass
        ``'adaptive'`` unless you know that the data is smooth, or need a continuous
        second derivative. Each takes only the options that its class has.
    extrapolate, bc_type, limiter, region, pin, extrema, sort, ties : optional
        As in the method's class.
    nan_policy : {'raise', 'omit'}, optional
        With ``'omit'``, each curve leaves out its own missing points. A curve that has
        fewer than two points left gives NaN.
    log : {'x', 'y', 'xy'}, optional
        Which axes are logarithmic, as in `MonotoneLogSpline`. The queries and results
        are not logarithms, and `der` must be from -1 to 2. With `log`, the default for
        `extrapolate` is ``'linear'``, which continues a power law or an exponential.
    preserve_convexity : bool, optional
        As in `MonotoneC2Spline`.

    Returns
    -------
    ndarray or list of ndarray
        An array shaped like `yi`, with the shape of `x` in place of `axis`. If `der` is
        a sequence, a list with one such array for each order.

    See Also
    --------
    interpolate_batch : Different knots and queries for each curve.

    Examples
    --------
    >>> from scipy_monotone import monotone_interpolate
    >>> monotone_interpolate([0, 1, 2, 3], [0, 1, 4, 9], [1.5, 2.5], der=[0, 1])
    [array([2.25, 6.25]), array([3., 5.])]
    """
    options = read_options(
        method=method,
        bc_type=bc_type,
        limiter=limiter,
        region=region,
        extrema=extrema,
        nan_policy=nan_policy,
        sort=sort,
        ties=ties,
        log=log,
        preserve_convexity=preserve_convexity,
    )
    tails = read_tails(extrapolate, options.scheme.periodic, bool(options.log))
    knots, data = read("xi", xi), read("yi", yi)
    axis = check_shapes(knots.values, data.values, axis, NAMES)
    x_axis, rows = bare_axis(knots), as_rows(data.values, axis)
    queries = x_axis.read("x", x)
    hints = read_hints(pin, None, options, data.values.shape, axis, x_axis, data.unit)
    orders, given = _read_orders(der), queries.values
    request = Request(
        orders,
        options,
        tails,
        NAMES,
        hints,
        queries_first=True,
        readings=(knots, queries),
    )
    try:
        each_order = interpolate_rows(knots.values, rows, given.ravel(), request)
    except RowError as error:  # the message should quote `yi` as it was given
        offsets = make_axis(knots, from_zero="x" in options.log)[0]
        curve, whole = np.atleast_2d(rows)[error.row], (knots.values, data.values)
        raise explain(error.fault, whole, offsets, curve, options, NAMES) from None
    shape = given.shape + rows.shape[:-1]
    results = [
        place_queries(
            found.transpose(-1, *range(found.ndim - 1)).reshape(shape), given.ndim, axis
        )
        for found in each_order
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
    method: AnyMethodName = "order",
    extrapolate: Extrapolate = None,
    bc_type: NamedBcType = "not-a-knot",
    limiter: LimiterName | None = None,
    region: RegionName | None = None,
    extrema: ExtremaName = "knots",
    nan_policy: NanPolicy = "raise",
    sort: Flag = False,
    ties: TiesName = "raise",
    log: LogName | None = None,
    preserve_convexity: Flag = True,
) -> Floats | list[Floats]:
    """Interpolate many curves, each with its own knots and its own queries.

    Each row of the arrays is one curve, and gives the same result as a spline built
    from that row alone. The other dimensions of the three arrays are broadcast
    together, as in a generalised ufunc with the signature ``(n),(n),(m)->(m)``. Apart
    from the result, the memory used does not grow with the number of rows.

    Parameters
    ----------
    xi : array_like, shape (..., n)
        The knots. Each row must be strictly increasing or strictly decreasing, unless
        you pass `sort` or `ties`.
    yi : array_like, shape (..., n)
        The values at the knots.
    x : array_like, shape (..., m), or scalar
        The points at which to evaluate each curve.
    axis : int, optional
        The axis that runs along the curves. It applies to the result, and to each
        argument that has more than one dimension.
    der : int or sequence of int, optional
        The order of the derivative, or several orders. A negative order gives an
        antiderivative, which is 0 at each row's least knot.
    method : {'order', 'regularity', 'adaptive', 'c2'}, optional
        Which spline to use: `MonotoneCubicSpline` (the default),
        `MonotoneRegularSpline`, `MonotoneAdaptiveSpline` or `MonotoneC2Spline`. Pass
        ``'adaptive'`` unless you know that the data is smooth, or need a continuous
        second derivative. Each takes only the options that its class has.
    extrapolate, bc_type, limiter, region, extrema, sort, ties : optional
        As in the method's class, except that `bc_type` takes only named conditions.
    nan_policy : {'raise', 'omit'}, optional
        With ``'omit'``, each row leaves out the points whose `xi` or `yi` is NaN, NaT
        or masked. A row that has fewer than two points left gives NaN.
    log : {'x', 'y', 'xy'}, optional
        Which axes are logarithmic, as in `MonotoneLogSpline`. The queries and results
        are not logarithms, and `der` must be from -1 to 2. With `log`, the default for
        `extrapolate` is ``'linear'``, which continues a power law or an exponential.
    preserve_convexity : bool, optional
        As in `MonotoneC2Spline`.

    Returns
    -------
    ndarray or list of ndarray, shape (..., m)
        The values. If `x` is a scalar, the result has no `axis`. If `der` is a
        sequence, a list with one such array for each order.

    Raises
    ------
    ValueError
        If a row is out of order, holds infinity, or holds a missing value that is not
        omitted. The message says which row.

    Examples
    --------
    Two temperature profiles reach different depths. The shorter is padded with NaN:

    >>> from numpy import nan
    >>> from scipy_monotone import interpolate_batch
    >>> depth = [[0, 10, 20, 40], [30, 10, 0, nan]]
    >>> warmth = [[20, 19, 18, 16], [9, 13, 15, nan]]
    >>> interpolate_batch(depth, warmth, [5, 35], nan_policy="omit", extrapolate=False)
    array([[19.5, 16.5],
           [14. ,  nan]])
    """
    options = read_options(
        method=method,
        bc_type=bc_type,
        limiter=limiter,
        region=region,
        extrema=extrema,
        nan_policy=nan_policy,
        sort=sort,
        ties=ties,
        log=log,
        preserve_convexity=preserve_convexity,
    )
    refuse_end_values(options)
    tails = read_tails(extrapolate, options.scheme.periodic, bool(options.log))
    knots, values = read("xi", xi), read("yi", yi).values
    queries = bare_axis(knots).read("x", x)
    given = queries.values
    if knots.values.ndim < 2 and values.ndim < 2 and given.ndim < 2:
        as_axis(axis, "yi", values.ndim)
    ndim = max(knots.values.ndim, values.ndim, given.ndim, 1)
    is_leading = as_integer("axis", axis) % ndim < ndim - 1
    each_order = interpolate_rows(
        along_rows("xi", knots.values, axis),
        along_rows("yi", values, axis),
        along_rows("x", np.atleast_1d(given), axis),
        Request(
            _read_orders(der),
            options,
            tails,
            NAMES,
            queries_first=is_leading,
            readings=(knots, queries),
        ),
    )
    results = [
        np.moveaxis(rows, -1, as_integer("axis", axis)) if given.ndim else rows[..., 0]
        for rows in each_order
    ]
    return results if np.iterable(der) else results[0]


def _read_orders(der: Any) -> list[int]:
    return [as_integer("der", nu) for nu in (der if np.iterable(der) else [der])]
