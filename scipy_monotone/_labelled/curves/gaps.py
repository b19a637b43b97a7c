"""Which positions lie in a gap that is no wider than `max_gap`."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._types import Bools, Floats
from ..reading.distances import MaxGap
from . import search
from .cycles import fold, slack_of
from .job import Job
from .search import padded, span, take


def in_short_gap(
    x: NDArray[Any], missing: Bools, new: NDArray[Any] | None, job: Job, gap: MaxGap
) -> Bools:
    """Whether the known points on each side of each of `new` are near enough.

    Beyond the known points, the position itself stands in for one. If `new` is None
    the positions are `x`, and there the outermost of them stands in.
    """
    positions = x if new is None else new
    knots, q = search.as_numbers(x, positions)
    rounding, slack = search.rounding_of(x), np.zeros(1)
    if job.period is not None:
        start, slack = span(knots)[0], slack_of(x, knots, job.period)
        knots, q = (fold(each, start, job.period, slack) for each in (knots, q))
    order = knots.argsort(axis=-1, kind="stable")
    knots = take(knots, order)
    known = ~take(missing, order) & ~np.isnan(knots)
    passed = search.count_up_to(knots, q)
    before = take(padded(search.last_marked(known), -1), passed - 1)
    after = take(padded(search.next_marked(known), -1), passed)

    def sides(knots: Floats, q: Floats) -> tuple[Floats, Floats]:
        if job.period is not None:
            first, last = span(np.where(known, knots, np.nan))
            outer = last - job.period, first + job.period
        else:
            outer = span(q) if new is None else (q, q)
        left, right = (take(padded(knots, np.nan), at) for at in (before, after))
        return (
            np.where(np.isnan(left), outer[0], left),
            np.where(np.isnan(right), outer[1], right),
        )

    with np.errstate(invalid="ignore"):
        left, right = sides(knots, q)
        # 0.4 - 0.1 is no wider than 0.3, and 0.1 + 0.2 is at the known point 0.3.
        error = slack + rounding * np.nan_to_num(abs(left) + abs(right), posinf=0)
        at_known = (before >= 0) & (q - left <= error)
        at_known |= ~np.isnan(take(padded(knots, np.nan), after)) & (right - q <= error)
        short = at_known | ((right - left <= gap.width + error) & (not gap.in_periods))
        for other_knots, other_q in _other_scales(x, positions, job, gap):
            left, right = sides(take(other_knots, order), other_q)
            short |= right - left <= gap.width
    return short


def _other_scales(
    x: NDArray[Any], new: NDArray[Any], job: Job, gap: MaxGap
) -> Iterator[tuple[Floats, Floats]]:
    """The positions on the wall clock or in periods, if `gap` is measured there."""
    form = job.axis.form
    if gap.in_days:
        yield search.as_numbers(form.to_wall_clock(x), form.to_wall_clock(new))
    if gap.in_periods:
        yield form.count_periods(x), form.count_periods(new)
