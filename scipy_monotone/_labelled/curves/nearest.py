"""Labels, which take the value of the nearest position."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._types import Indices
from . import search
from .cycles import fold, slack_of
from .job import Job
from .search import padded, span, take


def nearest_values(x: Any, y: NDArray[Any], new: Any, job: Job) -> NDArray[Any]:
    """The nearest value; if there is none, NaN, or empty text, or False."""
    blank = {"O": np.nan, "M": "NaT"}.get(y.dtype.kind) or y.dtype.type()
    return take(padded(y, blank), nearest_places(x, new, job))


def nearest_places(x: Any, new: Any, job: Job) -> Indices:
    """The place in its row of the `x` nearest to each of `new`, or -1 if none is."""
    x = job.positions(x)
    knots, q = search.as_numbers(x, job.positions(new))
    if (period := job.period) is not None:
        knots = fold(knots, span(knots)[0], period, slack_of(x, knots, period))
        first, last = span(knots)
        q = fold(q, (last - period + first) / 2, period)  # from the middle of the seam
    knots = padded(knots, np.nan)  # gives every query a knot after it
    order = knots.argsort(axis=-1, kind="stable")
    ascending = take(knots, order)
    after = search.count_up_to(ascending, q).clip(max=knots.shape[-1] - 1)
    before = (after - 1).clip(min=0)
    left, right = take(ascending, before), take(ascending, after)
    with np.errstate(invalid="ignore"):
        chosen = np.where(right - q <= q - left, after, before)
    if job.ties == "last":
        kept = search.next_marked(ascending != np.roll(ascending, -1, axis=-1))
    else:
        kept = search.last_marked(ascending != np.roll(ascending, 1, axis=-1))
    return np.where(np.isnan(left) | np.isnan(q), -1, take(order, take(kept, chosen)))
