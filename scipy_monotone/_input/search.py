"""Searches and look-ups along the last axis, whose other axes broadcast."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._types import Bools, Floats, Indices


def span(values: Floats) -> tuple[Floats, Floats]:
    """Return each row's minimum and maximum, ignoring NaN, in an axis of length one.

    Both are NaN for a row that has no other value.
    """
    return (
        np.fmin.reduce(values, axis=-1, keepdims=True, initial=np.nan),
        np.fmax.reduce(values, axis=-1, keepdims=True, initial=np.nan),
    )


def knots_with_values(knots: Floats, y: Floats) -> Floats:
    """Return the `knots` with NaN where `y` is missing; as they are if none is."""
    missing = np.isnan(y)
    return np.where(missing, np.nan, knots) if missing.any() else knots


def broadcast_rows(*arrays: NDArray[Any]) -> list[NDArray[Any]]:
    """Broadcast the arrays against each other along every axis but the last."""
    shape = np.broadcast_shapes(*(array.shape[:-1] for array in arrays))
    return [np.broadcast_to(array, shape + array.shape[-1:]) for array in arrays]


def take(values: NDArray[Any], places: Indices) -> NDArray[Any]:
    """Index each row of `values` with the corresponding row of `places`."""
    if values.ndim == 1:
        return values[places]
    values, places = broadcast_rows(values, places)
    return np.take_along_axis(values, places, -1)


def padded(values: NDArray[Any], fill: Any) -> NDArray[Any]:
    """Append `fill` to each row, so that the index -1 selects it."""
    return np.append(values, np.full((*values.shape[:-1], 1), fill, values.dtype), -1)


def last_marked(marks: Bools) -> Indices:
    """Return the index of the last True at or before each entry, or -1 if none."""
    places = np.where(marks, np.arange(marks.shape[-1]), -1)
    return np.maximum.accumulate(places, axis=-1)


def next_marked(marks: Bools) -> Indices:
    """Return the index of the first True at or after each entry.

    Where there is none, the result is the length of the row.
    """
    return marks.shape[-1] - 1 - last_marked(marks[..., ::-1])[..., ::-1]


def steps(values: Floats) -> Floats:
    """Return each value minus the previous value that is not NaN, or NaN if none is."""
    before = np.roll(padded(last_marked(~np.isnan(values)), -1), 1, -1)[..., :-1]
    with np.errstate(invalid="ignore", over="ignore"):
        return values - take(padded(values, np.nan), before)


def count_up_to(ascending: Floats, q: Floats) -> Indices:
    """Count, for each of `q`, the entries in its row of `ascending` that are <= it."""
    if ascending.ndim == 1:
        return ascending.searchsorted(q, "right")
    ascending, q = broadcast_rows(ascending, q)
    count = ascending.shape[-1]
    merged = np.concatenate([ascending, q], axis=-1).argsort(axis=-1, kind="stable")
    passed = np.empty_like(merged)
    np.put_along_axis(passed, merged, (merged < count).cumsum(axis=-1), -1)
    return passed[..., count:]


def first_row(marks: Bools) -> tuple[int, ...]:
    """Return the index of the first True in `marks`, which has a flag per row."""
    return tuple(map(int, np.unravel_index(marks.argmax(), marks.shape)))


def first_out_of_order(x: Floats, allow_ties: bool = False) -> int | None:
    """Return the index of the first entry of `x` that is out of order, or None.

    The order is the direction that most steps take. A repeated entry is out of order
    unless `allow_ties` is true.
    """
    moves = (x[1:] > x[:-1]) * 1 - (x[1:] < x[:-1])
    bad = moves != (1 if moves.sum() >= 0 else -1)
    if allow_ties:
        bad &= moves != 0
    return int(bad.argmax()) + 1 if bad.any() else None


def sorting_order(x: Floats, as_runs: bool) -> Indices:
    """Return the indices that sort each row. Equal positions keep their order.

    With `as_runs`, equal positions in a descending row are reversed instead, so that
    each side of a jump stays next to the points on its own side.
    """
    order = x.argsort(axis=-1, kind="stable")
    if not as_runs:
        return order
    descends = np.nansum(np.sign(steps(x)), axis=-1, keepdims=True) < 0
    backward = x.shape[-1] - 1 - x[..., ::-1].argsort(axis=-1, kind="stable")
    return np.where(descends, backward, order)
