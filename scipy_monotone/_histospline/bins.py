"""Edges from bins that come as edges, pairs of bounds, intervals or periods."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._input.arrays import knot_offsets, read
from .._input.axis import Knots, make_knots
from .._input.checks import check_finite

#: Two bins touch if the gap between them is under this share of the narrower one.
_SLIGHT_GAP = 1e-6


def read_edges(bins: Any, count: int) -> Knots:
    """The finite edges of `count` bins."""
    pairs = _intervals_as_pairs(bins)
    given, unit = read("edges", pairs)
    if given.shape not in ((count + 1,), (count, 2)) or not count:
        raise ValueError(
            f"`edges` has shape {given.shape}, but `means` has {count} along `axis`. "
            "Give at least one bin, and one more edge than there are means, or else "
            f"an interval or a pair of bounds for each mean, in shape ({count}, 2). "
            "If the bins run along another dimension of `means`, pass its `axis`."
        )
    check_finite("edges", given)
    edges = given if given.ndim == 1 else _join(np.asarray(given))
    return make_knots("edges", edges, unit, getattr(bins, "left", pairs))


def _intervals_as_pairs(bins: Any) -> Any:
    """The bounds of pandas' intervals or periods. Other `bins` are unchanged."""
    periods = getattr(bins, "array", bins)
    if hasattr(periods, "asfreq") and np.ndim(periods) == 1:
        return np.column_stack([periods.to_timestamp(), (periods + 1).to_timestamp()])
    if hasattr(bins, "left") and np.ndim(bins) == 1:  # an IntervalIndex or its array
        return np.column_stack([read("edges", e)[0] for e in (bins.left, bins.right)])
    holds_objects = getattr(getattr(bins, "dtype", None), "kind", None) == "O"
    items = np.asarray(bins) if holds_objects else bins
    is_row = isinstance(items, list | tuple) or (holds_objects and items.ndim == 1)
    if is_row and any(hasattr(item, "left") for item in items):
        return [(getattr(i, "left", None), getattr(i, "right", None)) for i in items]
    return bins


def _join(pairs: NDArray[Any]) -> NDArray[Any]:
    """The edges of bins that touch. Each pair of bounds may be in either order."""
    if len(pairs) == 1:
        return pairs[0]
    pairs = np.sort(pairs, axis=1)
    if pairs[0, 0] > pairs[-1, 0]:
        pairs = pairs[:, ::-1]
    start, stop = knot_offsets("edges", pairs.ravel())[0].reshape(-1, 2).T
    widths = abs(stop - start)
    narrower = np.minimum(widths[:-1], widths[1:])
    allowed = _SLIGHT_GAP * narrower
    if pairs.dtype.kind == "f":  # bounds that were computed as centre ± half a width
        rounding = 4 * np.finfo(pairs.dtype).eps * abs(start).max()
        allowed = np.maximum(allowed, np.minimum(rounding, narrower / 10))
    apart = abs(start[1:] - stop[:-1]) > allowed
    if apart.any():
        at = apart.argmax()
        raise ValueError(
            f"The bins in `edges` must touch, but bin {at} ends at {pairs[at, 1]} and "
            f"bin {at + 1} starts at {pairs[at + 1, 0]}. Put them in order, keep the "
            "empty ones, and end each where the next starts: ages 0 to 4 end at 5."
        )
    return np.append(pairs[:, 0], pairs[-1, 1:])
