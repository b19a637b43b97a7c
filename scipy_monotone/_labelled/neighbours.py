"""Searches around new positions: the width of the gap, and the nearest point."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._input import search
from .._input.search import padded, span, take
from .._kernels.points import Ties
from .._types import Bools, Floats, Indices
from .coordinate import Coordinate, MaxGap, offsets_of
from .cycles import fold, rounding_of, slack_of
from .options import CurveOptions


def in_short_gap(
    x: NDArray[Any],
    knots: Floats,
    missing: Bools,
    new: NDArray[Any] | None,
    q: Floats,
    coord: Coordinate,
) -> Bools:
    """Whether the known points on each side of each of `new` are within `max_gap`.

    Beyond the known points, the gap is measured to the new position itself. If `new` is
    None the positions are `x`, and such a gap is measured to the first or last of `x`.
    """
    gap, period = coord.max_gap, coord.period
    assert gap is not None
    rounding, slack = rounding_of(x), np.zeros(1)
    if period is not None:
        start, slack = span(knots)[0], slack_of(x, knots, period)
        knots, q = (fold(each, start, period, slack) for each in (knots, q))
    order = knots.argsort(axis=-1, kind="stable")
    knots = take(knots, order)
    known = ~take(missing, order) & ~np.isnan(knots)
    passed = search.count_up_to(knots, q)
    before = take(padded(search.last_marked(known), -1), passed - 1)
    after = take(padded(search.next_marked(known), -1), passed)

    def sides(knots: Floats, q: Floats) -> tuple[Floats, Floats]:
        if period is not None:
            first, last = span(np.where(known, knots, np.nan))
            outer = last - period, first + period
        else:
            outer = span(q) if new is None else (q, q)
        left, right = (take(padded(knots, np.nan), at) for at in (before, after))
        return (
            np.where(np.isnan(left), outer[0], left),
            np.where(np.isnan(right), outer[1], right),
        )

    with np.errstate(invalid="ignore"):
        left, right = sides(knots, q)
        # Allow for rounding: 0.4 - 0.1 counts as no wider than 0.3, and 0.1 + 0.2
        # counts as lying on a known point at 0.3.
        error = slack + rounding * np.nan_to_num(abs(left) + abs(right), posinf=0)
        at_known = (before >= 0) & (q - left <= error)
        at_known |= ~np.isnan(take(padded(knots, np.nan), after)) & (right - q <= error)
        short = at_known | ((right - left <= gap.width + error) & (not gap.in_periods))
        for other_knots, other_q in _other_scales(
            x, x if new is None else new, coord, gap
        ):
            left, right = sides(take(other_knots, order), other_q)
            short |= right - left <= gap.width
    return short


def _other_scales(
    x: NDArray[Any], new: NDArray[Any], coord: Coordinate, gap: MaxGap
) -> Iterator[tuple[Floats, Floats]]:
    """Yield the knots and new positions in local time or in periods, as `gap` needs."""
    form = coord.form
    if gap.in_days:
        knots, axis = offsets_of(form.to_wall_clock(x))
        yield knots, axis.offsets("new", form.to_wall_clock(new))
    if gap.in_periods:
        yield form.count_periods(x), form.count_periods(new)


def nearest_values(
    x: Any, y: NDArray[Any], new: Any, coord: Coordinate, curve: CurveOptions
) -> NDArray[Any]:
    """Return the value of `y` at the point nearest to each of `new`.

    Where there is no such point, the result is NaN, NaT, empty text or False.
    """
    blank = {"O": np.nan, "M": "NaT"}.get(y.dtype.kind) or y.dtype.type()
    return take(padded(y, blank), nearest_places(x, new, coord, curve))


def nearest_places(x: Any, new: Any, coord: Coordinate, curve: CurveOptions) -> Indices:
    """Return the index in its row of the `x` nearest to each of `new`.

    The index is -1 if the new position is missing, or if the row has no known `x`.
    """
    x = coord.on_cycle_scale(x)
    knots, axis = offsets_of(x)
    q = axis.offsets("new", coord.on_cycle_scale(new))
    if (period := coord.period) is not None:
        knots = fold(knots, span(knots)[0], period, slack_of(x, knots, period))
        first, last = span(knots)
        # Start the period midway between the last knot and the first knot's repeat.
        q = fold(q, (last - period + first) / 2, period)
    knots = padded(knots, np.nan)  # gives every query a knot after it
    order = search.sorting_order(knots, curve.has_runs)
    ascending = take(knots, order)
    after = search.count_up_to(ascending, q).clip(max=knots.shape[-1] - 1)
    before = (after - 1).clip(min=0)
    left, right = take(ascending, before), take(ascending, after)
    with np.errstate(invalid="ignore"):
        chosen = np.where(right - q <= q - left, after, before)
    # At a jump, the point on the position's own side has been chosen already.
    if curve.options.ties is Ties.LAST:
        is_last = ascending != np.roll(ascending, -1, axis=-1)
        chosen = take(search.next_marked(is_last), chosen)
    elif curve.options.ties is not Ties.JUMP:
        is_first = ascending != np.roll(ascending, 1, axis=-1)
        chosen = take(search.last_marked(is_first), chosen)
    return np.where(np.isnan(left) | np.isnan(q), -1, take(order, chosen))
