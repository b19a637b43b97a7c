"""Fits and evaluates a batch of rows, each with its own knots, a group at a time."""

from collections.abc import Callable, Sequence
from functools import partial
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._input import checks, logs
from .._input.arrays import Reading, as_floats, blocks
from .._input.axis import Axis, make_axis
from .._input.options import NO_END_VALUES, Options
from .._kernels.constants import ANCHORS
from .._kernels.logs import evaluate as on_logs
from .._kernels.logs.integrate import integrate
from .._kernels.logs.maps import LogMap
from .._kernels.pieces.calculus import derivative
from .._kernels.pieces.coefficients import hermite
from .._kernels.pieces.evaluate import evaluate_rows
from .._kernels.pieces.pieces import Pieces, Tails
from .._kernels.points import BadPointsError, Points
from .._types import Bools, Floats
from .._warnings import warn_if_slow, warn_overridden
from .._workers import share
from .group import GROUP_KNOTS, Fit, any_overridden, check_periodic, fit_group
from .table import fit_table


class RowError(ValueError):
    """One curve of a batch is bad: the one at the index `row`, for this `reason`."""

    def __init__(self, row: tuple[int, ...], reason: str) -> None:
        super().__init__(row, reason)
        self.row, self.reason = row, reason

    def __str__(self) -> str:
        return f"In row {self.row if self.row[1:] else self.row[0]}: {self.reason}"


def interpolate_rows(
    knots: Reading,
    yi: NDArray[Any],
    queries: Reading,
    orders: Sequence[int],
    options: Options,
    tails: Tails,
    names: checks.Names,
    pinned: Bools | None = None,
    end_values: Floats | None = None,
) -> list[Floats]:
    """The derivatives `orders` of the curves along the last axis.

    `pinned` has one row for all the curves, and `end_values` has a row for each. A bad
    curve raises `RowError`.
    """
    xi, x = knots.values, queries.values
    shape = _broadcast_shape(xi, yi, x)
    count, length, size = prod(shape), xi.shape[-1], x.shape[-1]
    if not options.omit:
        checks.check_count("xi", length)
    if options.log:
        logs.check_not_times(options.log, names, xi, yi)
        logs.check_tails(options.log, tails)
        for nu in orders:
            logs.check_order("der", nu, least=-1)
    warn_if_slow(count * (length + size))
    results = [np.empty((count, size)) for _ in orders]

    def fit_rows(rows: slice) -> tuple[Fit, Floats | None]:
        """The fit and, if queries may need to be snapped, the knots that it kept."""
        own_knots = knots.with_values(_take(xi, shape, rows))
        offsets, axis = make_axis(own_knots, from_zero="x" in options.log)
        y = as_floats(_take(yi, shape, rows))
        if len(y) < rows.stop - rows.start:
            y = np.broadcast_to(y, (rows.stop - rows.start, length))
        ends = None if end_values is None else end_values[rows]
        fit = _cubics_of_rows(fit_group(offsets, y, pinned, ends, options), axis)
        if not (options.omit or np.all(fit.counts)):  # all of a row's knots were tied
            raise BadPointsError
        if options.scheme.periodic:
            check_periodic(names.y, fit)
        may_round = axis.may_round(queries)
        return fit, np.where(np.isnan(y), np.nan, offsets) if may_round else None

    def explain(row: int) -> None:
        """If this row is bad, raise the error that a spline of it gives."""
        one = slice(row, row + 1)
        try:
            fit_rows(one)
            return
        except (BadPointsError, OverflowError, ValueError):
            reason = (
                f"Its slopes overflow float64. Please rescale `{names.x}` and "
                f"`{names.y}`."
            )
        try:
            x, y = _take(xi, shape, one)[0], _take(yi, shape, one)[0]
            pin = None if pinned is None else pinned[0]
            fit_table(x, y, 0, pin, options._replace(end_values=NO_END_VALUES), names)
        except ValueError as cause:
            reason = str(cause)
        index = tuple(map(int, np.unravel_index(row, shape or (1,))))
        raise RowError(index, reason) from None

    def interpolate(rows: slice) -> tuple[bool, bool]:
        try:
            fit, kept = fit_rows(rows)
        except (BadPointsError, OverflowError, ValueError):
            for row in range(rows.start, rows.stop):
                explain(row)
            raise
        pieces = Pieces(fit.x, fit.c, fit.anchors, tails, fit.counts)
        writers = [_writer(pieces, fit.log_map, nu) for nu in orders]
        for part in blocks(size, max(GROUP_KNOTS, length)):
            q = fit.x_axis.offsets("x", _take(x[..., part], shape, rows))
            if kept is not None:
                q = fit.x_axis.snap_to_ends(q, queries, kept)
            if len(q) < pieces.columns:
                q = q.repeat(pieces.columns, axis=0)
            for result, write in zip(results, writers):
                write(np.ascontiguousarray(q), result[rows, part].T)
        return fit.overridden

    groups = list(blocks(count, GROUP_KNOTS // max(length, size, 1)))
    overridden = share(interpolate, groups, count * (length + size))
    warn_overridden(*any_overridden(overridden))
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


def _cubics_of_rows(points: Points, x_axis: Axis) -> Fit:
    """The fit of `points` whose curves each have their own knots."""
    curves, capacity = points.curves, points.capacity
    c = np.empty((curves, max(capacity - 1, 1), 4)).T
    anchors = np.empty((ANCHORS, curves))
    hermite(points, c, anchors)
    has_knots = capacity > 1
    return Fit(
        points.x_array if has_knots else np.zeros(2 * curves),
        c,
        anchors,
        points.d_array,
        points.repaired_array,
        points.overridden,
        points.log_map if has_knots else None,
        points.counts_array,
        x_axis=x_axis,
    )


def _broadcast_shape(
    xi: NDArray[Any], yi: NDArray[Any], x: NDArray[Any]
) -> tuple[int, ...]:
    if xi.shape[-1] != yi.shape[-1]:
        raise ValueError(
            "The length of `yi` along `axis` doesn't match the length of `xi`: "
            f"{yi.shape[-1]} against {xi.shape[-1]}. Give one value for each knot, or "
            "choose another `axis`."
        )
    shapes = xi.shape[:-1], yi.shape[:-1], x.shape[:-1]
    if shapes[0] == shapes[2] == ():
        return shapes[1]
    try:
        return np.broadcast_shapes(*shapes)
    except ValueError:
        raise ValueError(
            "Apart from `axis`, the shapes of `xi`, `yi` and `x` must broadcast, but "
            f"they are {shapes[0]}, {shapes[1]} and {shapes[2]}. Give each argument a "
            "single row, or the same rows as the others."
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
