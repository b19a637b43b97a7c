"""Fits the rows of a batch and evaluates them, a group at a time.

Each group is evaluated while it is in the cache, so the coefficients of the whole batch
are never held.
"""

from collections.abc import Callable, Sequence
from functools import partial
from math import prod
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._input import checks, logs
from .._input.arrays import Reading, as_floats, blocks
from .._input.axis import PLAIN, Axis, make_axis
from .._input.options import Options
from .._input.search import knots_with_values
from .._kernels.logs import evaluate as on_logs
from .._kernels.logs.integrate import integrate
from .._kernels.pieces.calculus import derivative
from .._kernels.pieces.evaluate import evaluate, evaluate_rows
from .._kernels.pieces.pieces import Pieces, Tails
from .._kernels.points import BadPointsError, Points
from .._types import Floats
from .._warnings import warn_if_slow, warn_of_swapped_jumps, warn_overridden
from .._workers import share
from .faults import FAULTS, check_periodic, explain
from .group import (
    Cubics,
    any_overridden,
    cut_short_cubics,
    fit_group,
    separate_cubics,
    shared_cubics,
)
from .grouping import GROUP_KNOTS, Group, broadcast_curves, split_curves
from .hints import NO_HINTS, Hints

#: Many query points reduce the number of curves in a group, but no more than this many
#: are counted, so that the loops across curves stay long.
_QUERIES_AT_A_TIME = 1024


class Request(NamedTuple):
    """Which splines to fit, and which `orders` of their derivatives to evaluate."""

    orders: Sequence[int]
    options: Options
    tails: Tails
    names: checks.Names
    hints: Hints = NO_HINTS
    #: Whether the results for one query are together in memory, or those of one curve.
    queries_first: bool = False
    #: The full turn, if the values are angles, which may gain turns over a period.
    turn: float | None = None
    #: The knots and the queries as they were read, unless they are offsets already.
    #: They may be times or quantities.
    readings: tuple[Reading, Reading] | None = None


class RowError(ValueError):
    """Raised for an invalid curve in a batch, with its index `row` and a `reason`."""

    #: What fitting that curve raised.
    fault: Exception

    def __init__(self, row: tuple[int, ...], reason: str) -> None:
        super().__init__(row, reason)
        self.row, self.reason = row, reason

    def __str__(self) -> str:
        return f"In row {self.row if self.row[1:] else self.row[0]}: {self.reason}"


def interpolate_rows(
    xi: NDArray[Any],
    yi: NDArray[Any],
    x: NDArray[Any],
    request: Request,
) -> list[Floats]:
    """Each requested derivative of the curves, which run along the last axis.

    A bad curve raises `RowError`.
    """
    shape, options = _broadcast_shape(xi, yi, x), request.options
    count, length, size = prod(shape), xi.shape[-1], x.shape[-1]
    _check_request(xi, yi, request)
    warn_if_slow(count * (length + size))
    batch = _Batch(xi, yi, x, request, count)
    room = max(options.room_for(length), min(size, _QUERIES_AT_A_TIME))
    groups = split_curves(shape, room)
    overridden = share(batch.interpolate, groups, count * (length + size))
    warn_overridden(*any_overridden(overridden))
    if batch.swaps_jumps:
        warn_of_swapped_jumps(request.names.x)
    return [result.T.reshape(*shape, size) for result in batch.results]


class _Batch:
    """The arguments of `interpolate_rows`, and the results that its groups fill in."""

    def __init__(
        self,
        xi: NDArray[Any],
        yi: NDArray[Any],
        x: NDArray[Any],
        request: Request,
        count: int,
    ) -> None:
        self.xi, self.yi, self.x, self.request = xi, yi, x, request
        order: Any = "C" if request.queries_first else "F"
        shape = x.shape[-1], count
        self.results = [np.empty(shape, order=order) for _ in request.orders]
        #: Set by any group, since only the calling thread may warn.
        self.swaps_jumps = False

    def interpolate(self, group: Group) -> tuple[bool, bool]:
        """Fit and evaluate a group, and return which end conditions were overridden."""
        knots, axis, y = self.read(group)
        try:
            cubics, overridden = self.fit(group, knots, y)
        except FAULTS:
            for curve in group.each_curve():
                knots, _, y = self.read(curve)
                try:
                    self.fit(curve, knots, y)
                except FAULTS as fault:
                    raise self.explain(curve, knots, fault) from None
            raise
        self.evaluate(group, cubics, axis, partial(knots_with_values, knots, y))
        return overridden

    def read(self, group: Group) -> tuple[Floats, Axis, Floats]:
        """Return a group's knots as offsets, their axis and its values, as rows."""
        knots, y = group.columns_of(self.xi).T, as_floats(group.columns_of(self.yi)).T
        if (readings := self.request.readings) is None:
            return as_floats(knots), PLAIN, y
        from_zero = "x" in self.request.options.log
        return *make_axis(readings[0].with_values(knots), from_zero), y

    def fit(
        self, group: Group, knots: Floats, y: Floats
    ) -> tuple[Cubics, tuple[bool, bool]]:
        request, options = self.request, self.request.options
        if len(y) < group.size:
            y = np.broadcast_to(y, (group.size, y.shape[1]))
        points = fit_group(knots.T, y.T, options, request.hints.of(group))
        if checks.sorting_swaps_jumps(knots, y, options):
            self.swaps_jumps = True
        if not (options.omit or points.counts_array.all()):  # all knots were tied
            raise BadPointsError
        shares_knots_and_queries = len(knots) == 1 and self.x.size == self.x.shape[-1]
        cubics = _cubics_of(points, shares_knots_and_queries, request)
        if options.scheme.periodic:
            check_periodic(request.names.y, cubics, request.turn)
        return cubics, points.overridden

    def evaluate(
        self, group: Group, cubics: Cubics, axis: Axis, kept: Callable[[], Floats]
    ) -> None:
        """Write a group's results. `kept` gives the knots that have values."""
        orders, tails, size = self.request.orders, self.request.tails, self.x.shape[-1]
        functions = [_derivative_of(cubics, tails, nu) for nu in orders]

        def fill(part: slice) -> None:
            q = group.columns_of(self.x[..., part]).T
            if (readings := self.request.readings) is not None:
                q = axis.locate("x", readings[1], q, kept)
            q = np.ascontiguousarray(as_floats(q))
            for result, function in zip(self.results, functions):
                function(q, result[part, group.curves])

        parts = blocks(size, max(GROUP_KNOTS // group.size, self.xi.shape[-1]))
        share(fill, list(parts), size * group.size)

    def explain(self, curve: Group, offsets: Floats, fault: Exception) -> RowError:
        """Return the error for one curve, whose fit raised `fault`."""
        knots, y = curve.columns_of(self.xi).T, curve.columns_of(self.yi).T
        options, names = self.request.options, self.request.names
        reason = explain(fault, (knots[0], y[0]), offsets[0], y, options, names)
        error = RowError(curve.row, str(reason))
        error.fault = fault
        return error


def _check_request(xi: NDArray[Any], yi: NDArray[Any], request: Request) -> None:
    log = request.options.log
    if not request.options.omit:
        checks.check_count(request.names.x, xi.shape[-1])
    if log:
        logs.check_not_times(log, request.names, xi, yi)
        logs.check_tails(log, request.tails)
        for nu in request.orders:
            logs.check_derivative_order("der", nu, least=-1)


def _cubics_of(
    points: Points, shares_knots_and_queries: bool, request: Request
) -> Cubics:
    """Return the group's cubics, on shared knots if they can be evaluated together."""
    if not (shares_knots_and_queries and points.counts_array.any()):
        return separate_cubics(points)
    if not points.has_gaps:
        return shared_cubics(points)
    if points.has_moved or request.options.log or min(request.orders, default=0) < 0:
        return separate_cubics(points)
    return cut_short_cubics(points)


def _derivative_of(
    cubics: Cubics, tails: Tails, nu: int
) -> Callable[[Floats, Floats], None]:
    """Return a function that writes derivative `nu` at some queries into a result.

    That function takes one row of queries, or a row for each curve. The result has the
    shape (queries, curves).
    """
    x, c, anchors, log_map, counts = cubics
    pieces = Pieces(x, c, anchors, tails, counts)
    if log_map is None and nu < 0:
        pieces, nu = Pieces(*derivative(pieces, nu)), 0

    def on_plain_axes(q: Floats, out: Floats) -> None:
        # Each kernel fills its result in one order, and needs it to be contiguous.
        order: Any = "C" if len(q) == 1 else "F"
        found = out if out.flags[order] else np.empty(out.shape, order=order)
        if len(q) == 1:
            evaluate(pieces, nu, q[0], found)
        else:
            evaluate_rows(pieces, nu, q, found)
        if found is not out:
            out[...] = found

    def on_log_axes(q: Floats, out: Floats) -> None:
        assert log_map is not None
        starts = log_map.given.x[:, :1]
        if len(q) < len(starts):
            q = q.repeat(len(starts), axis=0)
        if nu >= 0:
            out[...] = on_logs.evaluate(log_map, pieces, nu, q)
        else:
            out[...] = integrate(log_map, pieces, starts.repeat(q.shape[1], axis=1), q)

    return on_plain_axes if log_map is None else on_log_axes


def _broadcast_shape(
    xi: NDArray[Any], yi: NDArray[Any], x: NDArray[Any]
) -> tuple[int, ...]:
    if xi.shape[-1] != yi.shape[-1]:
        raise ValueError(
            "The length of `yi` along `axis` doesn't match the length of `xi`: "
            f"{yi.shape[-1]} against {xi.shape[-1]}. Give one value for each knot, or "
            "choose another `axis`."
        )
    return broadcast_curves({"xi": xi, "yi": yi, "x": x})
