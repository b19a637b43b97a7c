"""Cuts an N-D array of curves into groups that the processor's cache can hold."""

from math import prod
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._input.arguments import as_axis
from .._input.arrays import blocks

#: The number of knots fitted at a time. It is large enough to outweigh a group's fixed
#: costs, and small enough for the processor's cache.
GROUP_KNOTS = 65536


class Group(NamedTuple):
    """A block of curves, out of an array of curves that has this `shape`."""

    shape: tuple[int, ...]
    #: The block's index into that array, and the same curves in the flattened array.
    block: tuple[Any, ...]
    curves: slice

    @property
    def size(self) -> int:
        return self.curves.stop - self.curves.start

    @property
    def row(self) -> tuple[int, ...]:
        """The index of the curve in a group from `each_curve`, for messages."""
        return tuple(map(int, self.block)) or (0,)

    def columns_of(self, rows: NDArray[Any]) -> NDArray[Any]:
        """The group's part of `rows`, with a column for each curve.

        The curves run along the last axis of `rows`, and its other axes broadcast to
        `shape`. If it has only one row, the result has only one column.
        """
        length = rows.shape[-1]
        if rows.size == length:
            return rows.reshape(length, 1)
        if rows.shape[:-1] != self.shape:
            rows = _broadcast(rows, (*self.shape, length))
        part = rows[self.block]
        return part.transpose(-1, *range(part.ndim - 1)).reshape(length, self.size)

    def each_curve(self) -> list["Group"]:
        """A group for each of this group's curves."""
        return [
            Group(self.shape, np.unravel_index(at, self.shape), slice(at, at + 1))
            for at in range(self.curves.start, self.curves.stop)
        ]


def split_curves(shape: tuple[int, ...], knots: int) -> list[Group]:
    """Split an array of curves with this `shape` into consecutive groups.

    Each curve needs room for `knots` knots.
    """
    count, most = prod(shape), max(GROUP_KNOTS // max(knots, 1), 1)
    if count <= most:
        return [Group(shape, (), slice(0, count))] if count else []
    # A group spans the last axes whole, and a slice of the `axis` before them.
    axis, inner = len(shape) - 1, 1
    while inner * shape[axis] <= most:
        axis, inner = axis - 1, inner * shape[axis]
    cuts = list(blocks(shape[axis], most // inner))
    groups, start = [], 0
    for outer in np.ndindex(*shape[:axis]):
        for cut in cuts:
            stop = start + (cut.stop - cut.start) * inner
            groups.append(Group(shape, (*outer, cut), slice(start, stop)))
            start = stop
    return groups


def as_rows(array: NDArray[Any], axis: int) -> NDArray[Any]:
    """``np.moveaxis(array, axis, -1)``, without the cost of its checks."""
    if axis == array.ndim - 1:
        return array
    return array.transpose(*range(axis), *range(axis + 1, array.ndim), axis)


def along_rows(name: str, array: NDArray[Any], axis: Any) -> NDArray[Any]:
    """`as_rows` for an argument of a batch. `axis` does not apply to a 1-D one."""
    if array.ndim == 1:
        return array
    return as_rows(array, as_axis(axis, name, array.ndim))


def broadcast_curves(rows: dict[str, NDArray[Any]]) -> tuple[int, ...]:
    """The shape of a batch's curves, given its three named arguments as rows."""
    first, values, last = (array.shape[:-1] for array in rows.values())
    if first == last == ():
        return values
    try:
        return np.broadcast_shapes(first, values, last)
    except ValueError:
        names = "`{}`, `{}` and `{}`".format(*rows)
        raise ValueError(
            f"Apart from `axis`, the shapes of {names} must broadcast, but they are "
            f"{first}, {values} and {last}. Give each argument a single row, or the "
            "same rows as the others."
        ) from None


def _broadcast(array: NDArray[Any], shape: tuple[int, ...]) -> NDArray[Any]:
    """Broadcast as `np.broadcast_to` does, but keep the mask of a masked array."""
    if not isinstance(array, np.ma.MaskedArray):
        return np.broadcast_to(array, shape)
    mask = np.broadcast_to(np.ma.getmask(array), shape)
    return np.ma.MaskedArray(np.broadcast_to(array.data, shape), mask)
