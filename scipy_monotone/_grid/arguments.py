"""The other arguments of a grid: which axes are monotone, the fill, queries, orders."""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from .._input import times, units
from .._input.arguments import as_integer
from .._input.arrays import as_floats, as_offsets, read
from .._input.axis import read_positions
from .._types import Floats
from . import labels
from .table import Axis, frozen

Fill = float | Floats | Literal["nearest"] | None


def _as_list(items: Any) -> list[Any]:
    return list(items) if np.iterable(items) and not isinstance(items, str) else [items]


def read_monotone(monotone: Any, count: int) -> set[int]:
    """The axes, out of `count`, that are to keep the data's order."""
    if monotone is None:
        return set(range(count))
    axes = set()
    for item in _as_list(monotone):
        if isinstance(item, bool | np.bool_ | str):
            raise TypeError(
                f"`monotone` must hold the numbers of axes, not {item!r}. Give None "
                "for all axes, (0,) for the first alone, or () for none."
            )
        axis = as_integer("monotone", item)
        if not -count <= axis < count:
            raise ValueError(
                f"`monotone` names axis {axis}, but the grid has {count}. Use numbers "
                f"from 0 to {count - 1}."
            )
        axes.add(axis % count)
    return axes


def read_bounds_error(flag: Any) -> bool:
    if flag is not None and not isinstance(flag, int | np.integer | np.bool_):
        raise TypeError(f"`bounds_error` must be True or False, not {flag!r}.")
    return bool(flag)


def read_fill(fill: Any, shape: tuple[int, ...], unit: str | None) -> Fill:
    """The checked `fill_value`, for nodes that have values of this `shape`."""
    if fill is None:
        return None
    if isinstance(fill, str) and fill == "nearest":
        return "nearest"
    if not isinstance(fill, str | bytes):
        given = read("fill_value", fill, unit)[0]
        sizes = zip(given.shape[::-1], shape[::-1])
        fits = given.ndim <= len(shape) and all(a in (1, b) for a, b in sizes)
        if fits and not times.is_time(given):
            return frozen(as_floats(given)) if given.ndim else float(as_floats(given))
    arrays = f"an array that broadcasts to {shape}, " if shape else ""
    raise ValueError(
        f'`fill_value` must be a number, {arrays}"nearest", or None to extrapolate, '
        f"not {fill!r}."
    )


def read_orders(nu: Any, count: int) -> list[int]:
    """The order of the derivative along each of `count` axes."""
    items = nu if type(nu) is tuple else _as_list(nu)
    orders = [item if type(item) is int else as_integer("nu", item) for item in items]
    if len(orders) != count or min(orders) < 0:
        raise ValueError(
            f"`nu` must have an order of 0 or more for each of the {count} axes, but "
            f"it is {nu!r}. The slope along the first is {(1,) + (0,) * (count - 1)}."
        )
    return orders


def read_queries(xi: Any, axes: Sequence[Axis]) -> tuple[list[Floats], tuple[int, ...]]:
    """The points' flat coordinates along each axis, and the shape that they came in."""
    if isinstance(xi, tuple):
        if len(xi) != 1:
            return _read_tuple(xi, axes)
        xi = xi[0]  # as SciPy does
    count = len(axes)
    points = (
        _read_coordinates("xi", xi, axes[0]) if count == 1 else _read_rows(xi, axes)
    )
    if points.ndim == 0 and count == 1:
        return [points.reshape(1)], ()
    if points.ndim == 1 and points.size % count == 0:
        points = points.reshape(-1, count)
    if points.shape[-1:] != (count,):
        raise ValueError(
            f"`xi` must have the {count} coordinates of each point in its last "
            f"dimension, but its shape is {points.shape}. Transpose it, or pass a "
            "tuple with an array for each axis."
        )
    labels.check_query_names(labels.coordinate_names(xi), [a.name for a in axes])
    return list(points.reshape(-1, count).T), points.shape[:-1]


def _read_tuple(
    xi: tuple[Any, ...], axes: Sequence[Axis]
) -> tuple[list[Floats], tuple[int, ...]]:
    if len(xi) != len(axes):
        raise ValueError(
            f"The tuple `xi` must have an item for each of the {len(axes)} axes, but "
            f"it has {len(xi)}. To give a row for each point, pass a list or an array."
        )
    parts = [_read_coordinates(f"xi[{k}]", xi[k], axis) for k, axis in enumerate(axes)]
    labels.check_query_names([*map(labels.name_of, xi)], [axis.name for axis in axes])
    labels.check_query_dims(xi)
    try:
        shape = np.broadcast(*parts).shape
    except ValueError:
        shapes = ", ".join(str(part.shape) for part in parts)
        raise ValueError(
            f"The items of `xi` must broadcast, but their shapes are {shapes}. For "
            "every combination of them, pass np.ix_(*xi)."
        ) from None
    parts = [p if p.shape == shape else np.broadcast_to(p, shape) for p in parts]
    return [part.reshape(-1) for part in parts], shape


def _read_coordinates(name: str, given: Any, axis: Axis) -> Floats:
    positions, zero = read_positions(name, given, axis.time_unit, axis.unit, axis.zoned)
    if axis.time_unit is not None and not times.is_time(positions):
        if np.isnan(as_floats(positions)).all():
            return np.full(positions.shape, np.nan)
        raise ValueError(
            f"`{name}` holds numbers, but its axis is {axis.time_unit}. Give times."
        )
    offsets = as_offsets(name, positions, axis.time_unit, axis.origin)
    if zero is not None:
        offsets = units.snap_to_ends(offsets, axis.offsets[0], axis.offsets[-1], zero)
    return _aligned(offsets)


def _read_rows(xi: Any, axes: Sequence[Axis]) -> Floats:
    """Points that come in one array, which can hold only one kind of coordinate."""
    remedy = "Pass a tuple with an item for each axis, such as (x, y)."
    if any(axis.time_unit is not None for axis in axes):
        raise ValueError(f"`xi` is one array, but an axis holds times. {remedy}")
    have_one_unit = len({axis.unit for axis in axes}) == 1
    points, unit = read("xi", xi, axes[0].unit if have_one_unit else None)
    if times.is_time(points):
        raise ValueError(
            f"`xi` is {points.dtype}, but the axes are plain numbers. Give numbers."
        )
    if unit is not None and not have_one_unit:
        raise ValueError(
            f"`xi` is all in {unit!r}, but the axes' units differ. {remedy}"
        )
    points = as_floats(points)
    if unit is not None and axes[0].unit and points.shape[-1:] == (len(axes),):
        first, last = np.transpose([axis.offsets[[0, -1]] for axis in axes])
        points = units.snap_to_ends(
            points, first, last, units.zero_of(xi, axes[0].unit)
        )
    return _aligned(points)


def _aligned(array: Floats) -> Floats:
    """A field of a packed record array must be copied before a kernel reads it."""
    return array if array.flags.aligned else array.copy()


def out_of_bounds(
    coordinates: Sequence[Floats], shape: tuple[int, ...], axes: Sequence[Axis]
) -> ValueError:
    """The error for the first point that is not on the grid."""
    beyond: NDArray[np.bool_] = np.array(
        [
            ~((axis.offsets[0] <= along) & (along <= axis.offsets[-1]))
            for along, axis in zip(coordinates, axes)
        ]
    )
    point = beyond.any(axis=0).argmax()
    dimension = int(beyond[:, point].argmax())
    axis, position = axes[dimension], coordinates[dimension][point]
    if np.isnan(position):
        state, remedy = "is missing (NaN)", "to get NaN there."
    else:
        side = "below" if position < axis.offsets[0] else "above"
        state = (
            f"is {side}" if axis.time_unit is not None else f"has {position}, {side}"
        )
        state += f" the axis from {axis.nodes[0]} to {axis.nodes[-1]}"
        remedy = 'with a `fill_value`: a number, "nearest", or None to extrapolate.'
    index = ", ".join(map(str, np.unravel_index(point, shape or (1,))))
    return ValueError(
        f"One of the requested xi is out of bounds in dimension {dimension}: point "
        f"[{index}] {state}. Pass bounds_error=False {remedy}"
    )
