"""Edges from bins that come as edges, pairs of bounds, intervals or periods."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._input.arrays import Reading
from .._input.axis import PLAIN, Axis, make_axis
from .._input.checks import check_finite
from .._types import is_a

#: Two bins touch if the gap between them is under this share of the narrower one.
_SLIGHT_GAP = 1e-6


def read_edges(bins: Any, count: int) -> Reading:
    """The finite edges of `count` bins."""
    edges = _read_bins("edges", bins)[0]
    given = edges.values
    if given.shape not in ((count + 1,), (count, 2)) or not count:
        raise ValueError(
            f"`edges` has shape {given.shape}, but `means` has {count} along `axis`. "
            "Give at least one bin, and one more edge than there are means, or else "
            f"an interval or a pair of bounds for each mean, in shape ({count}, 2). "
            "If the bins run along another dimension of `means`, pass its `axis`."
        )
    check_finite("edges", given)
    return edges if given.ndim == 1 else edges.with_values(_join(np.asarray(given)))


def read_rows_of_edges(name: str, bins: Any, axis: Axis = PLAIN) -> Reading:
    """Read an array of edges on an `axis`, or else pandas intervals or periods."""
    edges, are_pairs = _read_bins(name, bins, axis)
    if not are_pairs:
        return edges
    check_finite(name, edges.values)
    return edges.with_values(_join(np.asarray(edges.values), name))


def _read_bins(name: str, bins: Any, axis: Axis = PLAIN) -> tuple[Reading, bool]:
    """Read bins, and say whether they were pandas intervals or periods.

    Those are read as pairs of bounds.
    """
    items = bins.array if is_a(bins, "pandas.Series", "pandas.Index") else bins
    if is_a(items, "pandas.PeriodArray"):
        bounds = [items.to_timestamp(), (items + 1).to_timestamp()]
    elif is_a(items, "pandas.IntervalArray"):
        bounds = [items.left, items.right]
    else:
        pairs = _unpack_intervals(items)
        return axis.read(name, pairs), pairs is not items
    both = axis.read(name, bounds)
    return both.with_values(both.values.T), True


def _unpack_intervals(bins: Any) -> Any:
    """A row of pandas' intervals as a list of pairs. Other `bins` are unchanged."""
    items = bins
    if hasattr(type(bins), "dtype") and getattr(bins.dtype, "kind", None) == "O":
        items = np.asarray(bins).tolist()
    if not isinstance(items, list | tuple):
        return bins
    is_interval = [is_a(item, "pandas.Interval") for item in items]
    if not any(is_interval):
        return bins
    return [
        (item.left, item.right) if known else (None, None)
        for item, known in zip(items, is_interval)
    ]


def _join(pairs: NDArray[Any], name: str = "edges") -> NDArray[Any]:
    """Convert pairs of bounds to edges, and check that neighbouring bins touch.

    The two bounds of a bin may be in either order.
    """
    if len(pairs) < 2:
        return pairs.ravel()
    pairs = np.sort(pairs, axis=1)
    if pairs[0, 0] > pairs[-1, 0]:
        pairs = pairs[:, ::-1]
    start, stop = make_axis(Reading(pairs.ravel()))[0].reshape(-1, 2).T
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
            f"The bins in `{name}` must touch, but bin {at} ends at {pairs[at, 1]} and "
            f"bin {at + 1} starts at {pairs[at + 1, 0]}. Put them in order, keep the "
            "empty ones, and end each bin where the next starts. For example, ages 0 "
            "to 4 are a bin from 0 to 5."
        )
    return np.append(pairs[:, 0], pairs[-1, 1:])
