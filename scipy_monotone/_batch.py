"""Broadcasts the functions' arguments, and feeds their rows through in chunks."""

from collections.abc import Sequence
from math import prod
from typing import Any, NamedTuple, NoReturn

import numpy as np
from numpy.typing import NDArray

from . import _time
from ._arrays import Bools, Each, Floats, Indices, blocks
from ._checks import Names, check_count
from ._columns import fit_columns
from ._ends import Ends
from ._inputs import as_floats, as_offsets
from ._repair import Scheme
from ._rows import BadRowError, Rows
from ._table import read_table
from ._tails import Outside

NAMES = Names("xi", "yi")


class Settings(NamedTuple):
    """The options that apply to every row."""

    scheme: Scheme
    ends: Ends
    outside: Outside
    omit: bool
    pinned: Bools | None = None


def interpolate_rows(
    xi: NDArray[Any],
    yi: NDArray[Any],
    x: NDArray[Any],
    orders: Sequence[int],
    settings: Settings,
) -> tuple[list[Floats], set[int]]:
    """The derivatives `orders` along the last axis, and the ends overridden."""
    shape = _broadcast_shape(xi, yi, x)
    n, m = xi.shape[-1], x.shape[-1]
    if not settings.omit:
        check_count("xi", n)
    results = [np.empty((prod(shape), m)) for _ in orders]
    overridden: set[int] = set()
    unit = _time.unit_of(xi) if _time.is_time(xi) else None
    for chunk in blocks(prod(shape), max(n, m)):
        rows = np.arange(chunk.start, chunk.stop)
        knots, values = _take(xi, shape, rows), _take(yi, shape, rows)
        origin: Each = np.zeros(rows.size) if unit is None else _time.origin_of(knots)
        points = as_offsets("xi", knots, unit, origin), as_floats(values)
        try:
            kept, usable = _usable_points(*points, settings.omit)
            if usable is not None:
                for result in results:
                    result[rows[~usable]] = np.nan
                rows, origin = rows[usable], origin[usable]
                points = points[0][usable], points[1][usable]
            if not rows.size:
                continue
            ends = settings.ends[0].of(rows), settings.ends[1].of(rows)
            splines = Rows(*points, kept, settings.pinned, ends, settings.scheme)
        except BadRowError as bad:
            _explain(xi, yi, shape, rows[bad.row], settings)
        overridden |= splines.overridden
        for part in blocks(m):
            q = as_offsets("x", _take(x[..., part], shape, rows), unit, origin)
            for result, nu in zip(results, orders):
                result[rows, part] = splines(q, nu, settings.outside)
    return [result.reshape(*shape, m) for result in results], overridden


def _broadcast_shape(
    xi: NDArray[Any], yi: NDArray[Any], x: NDArray[Any]
) -> tuple[int, ...]:
    if xi.shape[-1] != yi.shape[-1]:
        raise ValueError(
            "The length of `yi` along `axis` doesn't match the length of `xi`: "
            f"{yi.shape[-1]} against {xi.shape[-1]}. Give one value a knot, or choose "
            "another `axis`."
        )
    shapes = xi.shape[:-1], yi.shape[:-1], x.shape[:-1]
    try:
        return np.broadcast_shapes(*shapes)
    except ValueError:
        raise ValueError(
            "Apart from `axis`, the shapes of `xi`, `yi` and `x` must broadcast, but "
            "they are {}, {} and {}. Give each one row, or one for every row of the "
            "others.".format(*shapes)
        ) from None


def _take(array: NDArray[Any], shape: tuple[int, ...], rows: Indices) -> NDArray[Any]:
    """The given rows of `array` broadcast to `shape`, copying no others."""
    if np.ma.is_masked(array):
        mask = _take(np.ma.getmaskarray(array), shape, rows)
        return np.ma.array(_take(np.asarray(array), shape, rows), mask=mask)
    shape = shape or (1,)
    whole = np.broadcast_to(array, shape + array.shape[-1:])
    return whole[np.unravel_index(rows, shape)]


def _usable_points(x: Floats, y: Floats, omit: bool) -> tuple[Each, Each]:
    """The points to keep in the usable rows, and which rows have two or more.

    Either is None if it is all of them.
    """
    kept = np.isfinite(x) & np.isfinite(y)
    if kept.all() and x.shape[1] > 1:
        return None, None
    bad = np.isinf(x) | np.isinf(y) if omit else ~kept
    if bad.any():
        raise BadRowError(bad.any(axis=1).argmax())
    usable = np.count_nonzero(kept, axis=1) > 1
    return (kept, None) if usable.all() else (kept[usable], usable)


def _explain(
    xi: NDArray[Any],
    yi: NDArray[Any],
    shape: tuple[int, ...],
    row: int,
    settings: Settings,
) -> NoReturn:
    """Raise the error that a spline of this one row gives, naming the row."""
    x, y = (_take(given, shape, np.array([row]))[0] for given in (xi, yi))
    ends = settings.ends[0].of([row]), settings.ends[1].of([row])
    reason = "Its slopes overflow float64. Please rescale `xi` and `yi`."
    try:
        table = read_table(x, y, 0, settings.pinned, settings.omit, NAMES)
        fit_columns(table, ends, settings.scheme, NAMES)
    except ValueError as error:
        reason = str(error)
    index = tuple(map(int, np.unravel_index(row, shape or (1,))))
    raise ValueError(f"In row {index if index[1:] else index[0]}: {reason}") from None
