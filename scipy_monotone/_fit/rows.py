"""Broadcasts the functions' arguments, and feeds their rows through in groups."""

from collections.abc import Callable, Sequence
from functools import partial
from math import prod
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._input import checks, logs, units
from .._input.arrays import as_floats, as_offsets, blocks, knot_offsets
from .._input.axis import Positions
from .._input.options import Options
from .._kernels.constants import ANCHORS
from .._kernels.logs import evaluate as on_logs
from .._kernels.logs.integrate import integrate
from .._kernels.logs.maps import LogMap
from .._kernels.pieces.calculus import derivative
from .._kernels.pieces.coefficients import hermite
from .._kernels.pieces.evaluate import evaluate_rows
from .._kernels.pieces.pieces import Pieces, Tails
from .._kernels.points import BadPointsError
from .._types import Bools, Floats
from .._warnings import warn_if_slow, warn_overridden
from .._workers import share
from .group import GROUP_KNOTS, any_overridden, ends_of, fit_group
from .table import fit_table


class RowError(ValueError):
    """One curve of a batch is bad: the one at the index `row`, for this `reason`."""

    def __init__(self, row: tuple[int, ...], reason: str) -> None:
        super().__init__(row, reason)
        self.row, self.reason = row, reason

    def __str__(self) -> str:
        return f"In row {self.row if self.row[1:] else self.row[0]}: {self.reason}"


class Settings(NamedTuple):
    """What applies to every row; `end_values` has an entry for each."""

    options: Options
    tails: Tails
    names: checks.Names
    pinned: Bools | None = None
    end_values: Floats | None = None


def interpolate_rows(
    xi: NDArray[Any],
    yi: NDArray[Any],
    queries: Positions,
    orders: Sequence[int],
    settings: Settings,
) -> list[Floats]:
    """The derivatives `orders` of the curves along the last axis."""
    x = queries.values
    shape = _broadcast_shape(xi, yi, x)
    count, knots, size = prod(shape), xi.shape[-1], x.shape[-1]
    if not settings.options.omit:
        checks.check_count("xi", knots)
    if log := settings.options.log:
        logs.check_not_times(log, settings.names, xi, yi)
        logs.check_tails(log, settings.tails)
        for nu in orders:
            logs.check_order("der", nu, least=-1)
    warn_if_slow(count * (knots + size))
    results = [np.empty((count, size)) for _ in orders]

    def interpolate(rows: slice) -> tuple[bool, bool]:
        offsets, time_unit, origin = knot_offsets("xi", _take(xi, shape, rows))
        try:
            pieces, log_map, overridden = _fit_rows(
                offsets, _take(yi, shape, rows), rows, settings
            )
        except (BadPointsError, OverflowError, ValueError):
            _explain(xi, yi, shape, rows, settings)
            raise
        writers = [_writer(pieces, log_map, nu) for nu in orders]
        for part in blocks(size, max(GROUP_KNOTS, knots)):
            q = as_offsets("x", _take(x[..., part], shape, rows), time_unit, origin)
            if queries.zero is not None:
                q = _snap_to_ends(q, pieces, log_map, queries.zero)
            q = np.ascontiguousarray(np.broadcast_to(q, (pieces.columns, q.shape[1])))
            for result, write in zip(results, writers):
                write(q, result[rows, part].T)
        return overridden

    groups = list(blocks(count, GROUP_KNOTS // max(knots, size, 1)))
    warn_overridden(*any_overridden(share(interpolate, groups, count * (knots + size))))
    return [result.reshape(*shape, size) for result in results]


def _writer(
    pieces: Pieces, log_map: LogMap | None, nu: int
) -> Callable[[Floats, Floats], None]:
    """What writes derivative `nu` at each row's queries into a column of a result."""
    if log_map is None:
        source = Pieces(*derivative(pieces, nu)) if nu < 0 else pieces
        return partial(evaluate_rows, source, max(nu, 0))

    def write(q: Floats, out: Floats) -> None:
        if nu >= 0:
            out[...] = on_logs.evaluate(log_map, pieces, nu, q)
        else:
            starts = np.repeat(log_map.given.x[:, :1], q.shape[1], axis=1)
            out[...] = integrate(log_map, pieces, starts, q)

    return write


def _fit_rows(
    x: Floats, y: NDArray[Any], rows: slice, settings: Settings
) -> tuple[Pieces, LogMap | None, tuple[bool, bool]]:
    """Fit some rows, as the columns of some pieces. The rest is as in `Group`."""
    options, count, capacity = settings.options, rows.stop - rows.start, x.shape[1]
    ends = None if settings.end_values is None else settings.end_values[rows]
    y = np.broadcast_to(as_floats(y), (count, capacity))
    points, overridden, log_map = fit_group(x, y, settings.pinned, ends, options)
    counts = points.counts_array
    if capacity < 2:  # then no row has any knots
        log_map = None
    if not (options.omit or counts.all()):  # all its knots were tied
        raise BadPointsError
    c, anchors = (
        np.empty((count, max(capacity - 1, 1), 4)).T,
        np.empty((ANCHORS, count)),
    )
    hermite(points, c, anchors)
    if options.scheme.periodic:
        first, last, size = np.array(ends_of(c, anchors, log_map, counts))[
            :, counts > 0
        ]
        checks.check_period(settings.names.y, first, last, size)
    knots = points.x_array if capacity > 1 else np.zeros(2 * count)
    return Pieces(knots, c, anchors, settings.tails, counts), log_map, overridden


def _snap_to_ends(
    q: Floats, pieces: Pieces, log_map: LogMap | None, zero: float
) -> Floats:
    """Queries whose unit was converted, each row's on its own end knots."""
    knots = pieces.x_array if log_map is None else log_map.given.x
    knots = knots.reshape(pieces.columns, -1)
    last = np.take_along_axis(knots, np.asarray(pieces.counts_array)[:, None] - 1, 1)
    return units.snap_to_ends(q, knots[:, :1], last, zero)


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


def _take(array: NDArray[Any], shape: tuple[int, ...], rows: slice) -> NDArray[Any]:
    """Some rows of `array` broadcast to `shape`, or its one row; copies no others."""
    if prod(array.shape[:-1]) == 1:
        return array.reshape(1, array.shape[-1])
    if len(shape) == 1:
        return array[rows]
    index = np.unravel_index(np.arange(rows.start, rows.stop), shape)
    sizes = array.shape[:-1]
    return array[tuple(at % size for at, size in zip(index[-len(sizes) :], sizes))]


def _explain(
    xi: NDArray[Any],
    yi: NDArray[Any],
    shape: tuple[int, ...],
    rows: slice,
    settings: Settings,
) -> None:
    """Raise the error that a spline of the first bad row gives, naming the row."""
    options, names = settings.options, settings.names
    for row in range(rows.start, rows.stop):
        one = slice(row, row + 1)
        x, y = _take(xi, shape, one), _take(yi, shape, one)
        try:
            _fit_rows(knot_offsets("xi", x)[0], y, one, settings)
            continue
        except (BadPointsError, OverflowError, ValueError):
            reason = (
                f"Its slopes overflow float64. Please rescale `{names.x}` and "
                f"`{names.y}`."
            )
        try:
            pin = None if settings.pinned is None else settings.pinned[0]
            fit_table(
                x[0], y[0], 0, pin, options._replace(end_values=(None, None)), names
            )
        except ValueError as cause:
            reason = str(cause)
        index = tuple(map(int, np.unravel_index(row, shape or (1,))))
        raise RowError(index, reason) from None
