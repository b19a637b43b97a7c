"""Searches and look-ups along the last axis, whose other axes broadcast."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._types import Bools, Floats, Indices


def span(values: Floats) -> tuple[Floats, Floats]:
    """The least and the greatest of each row, or NaN, in an axis of length one."""
    return (
        np.fmin.reduce(values, axis=-1, keepdims=True, initial=np.nan),
        np.fmax.reduce(values, axis=-1, keepdims=True, initial=np.nan),
    )


def broadcast_rows(*arrays: NDArray[Any]) -> list[NDArray[Any]]:
    """Views that all have the same rows."""
    shape = np.broadcast_shapes(*(array.shape[:-1] for array in arrays))
    return [np.broadcast_to(array, shape + array.shape[-1:]) for array in arrays]


def take(values: NDArray[Any], places: Indices) -> NDArray[Any]:
    """The `values` of each row at that row's `places`."""
    if values.ndim == 1:
        return values[places]
    values, places = broadcast_rows(values, places)
    return np.take_along_axis(values, places, -1)


def padded(values: NDArray[Any], fill: Any) -> NDArray[Any]:
    """With `fill` at the end of each row, where the place -1 finds it."""
    return np.append(values, np.full((*values.shape[:-1], 1), fill, values.dtype), -1)


def last_marked(marks: Bools) -> Indices:
    """For each place, the last marked one up to it, or -1."""
    places = np.where(marks, np.arange(marks.shape[-1]), -1)
    return np.maximum.accumulate(places, axis=-1)


def next_marked(marks: Bools) -> Indices:
    """For each place, the first marked one from it on, or the length of the row."""
    return marks.shape[-1] - 1 - last_marked(marks[..., ::-1])[..., ::-1]


def steps(values: Floats) -> Floats:
    """The change from the last value that is not NaN, or NaN if there is none."""
    before = np.roll(padded(last_marked(~np.isnan(values)), -1), 1, -1)[..., :-1]
    with np.errstate(invalid="ignore", over="ignore"):
        return values - take(padded(values, np.nan), before)


def count_up_to(ascending: Floats, q: Floats) -> Indices:
    """For each of `q`, how many in its row of `ascending` do not exceed it."""
    if ascending.ndim == 1:
        return ascending.searchsorted(q, "right")
    ascending, q = broadcast_rows(ascending, q)
    count = ascending.shape[-1]
    merged = np.concatenate([ascending, q], axis=-1).argsort(axis=-1, kind="stable")
    passed = np.empty_like(merged)
    np.put_along_axis(passed, merged, (merged < count).cumsum(axis=-1), -1)
    return passed[..., count:]


def first_row(marks: Bools) -> tuple[int, ...]:
    """The index of the first marked row, from one mark for each."""
    return tuple(map(int, np.unravel_index(marks.argmax(), marks.shape)))


def first_out_of_order(x: Floats, allow_ties: bool = False) -> int | None:
    """The first place in one row that goes against the row's trend, or is tied."""
    moves = (x[1:] > x[:-1]) * 1 - (x[1:] < x[:-1])
    bad = moves != (1 if moves.sum() >= 0 else -1)
    if allow_ties:
        bad &= moves != 0
    return int(bad.argmax()) + 1 if bad.any() else None


def sorting_order(x: Floats, as_runs: bool) -> Indices:
    """What sorts each row. Tied places keep their order.

    But `as_runs` reverses those of a row that descends, so that each stays beside the
    run of places that it belongs with.
    """
    order = x.argsort(axis=-1, kind="stable")
    if not as_runs:
        return order
    descends = np.nansum(np.sign(steps(x)), axis=-1, keepdims=True) < 0
    backward = x.shape[-1] - 1 - x[..., ::-1].argsort(axis=-1, kind="stable")
    return np.where(descends, backward, order)
