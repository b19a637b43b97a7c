"""Readers of a grid's options, query points and derivative orders."""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from .._input import times
from .._input.arguments import as_integer
from .._input.arrays import Reading, as_floats, read
from .._input.axis import Axis
from .._types import Floats
from .._warnings import warn
from . import labels
from .table import Table, frozen, shown_nodes

Fill = float | Floats | Literal["nearest", "linear"] | None
#: The methods of SciPy's interpolator that ask for a different kind of surface.
_OTHER_METHODS = ("nearest", "linear", "slinear", "quintic")


def _as_list(items: Any) -> list[Any]:
    return list(items) if np.iterable(items) and not isinstance(items, str) else [items]


def read_monotone(monotone: Any, count: int) -> set[int]:
    """Return the axes, out of `count`, along which monotonicity is to be preserved."""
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


def check_method(method: object) -> None:
    """Check SciPy's `method` argument. Only None, "pchip" and "cubic" are accepted."""
    if not _names_this_surface(method):
        raise ValueError(
            f"`method` is {method!r}, but this surface is always a monotone cubic. "
            'Drop the argument, or pass "pchip" or "cubic", which both mean this '
            "surface."
        )


def check_assigned_method(method: object) -> None:
    """Check a value that is assigned to the `method` attribute.

    The names of SciPy's other methods raise an error. Any other unknown value only
    gives a warning, because the caller may be using the attribute as a label.
    """
    if isinstance(method, str) and method.removesuffix("_legacy") in _OTHER_METHODS:
        raise ValueError(
            f"`method` cannot be set to {method!r}, because this surface is always a "
            "monotone cubic. For that method, use SciPy's RegularGridInterpolator."
        )
    if not _names_this_surface(method):
        warn(
            f"Setting `method` to {method!r} has no effect, because this surface is "
            "always a monotone cubic. To label the surface, use another attribute."
        )


def _names_this_surface(method: object) -> bool:
    return method is None or (isinstance(method, str) and method in ("pchip", "cubic"))


def read_bounds_error(flag: Any) -> bool:
    if flag is not None and not isinstance(flag, int | np.integer | np.bool_):
        raise TypeError(f"`bounds_error` must be True or False, not {flag!r}.")
    return bool(flag)


def read_fill(fill: Any, shape: tuple[int, ...], unit: str | None) -> Fill:
    """The checked `fill_value`, for nodes that have values of this `shape`."""
    if fill is None:
        return None
    if isinstance(fill, str) and fill in ("nearest", "linear"):
        return "nearest" if fill == "nearest" else "linear"
    is_sequence = isinstance(fill, list | tuple)
    if not any(
        isinstance(each, str | bytes) for each in (fill if is_sequence else [fill])
    ):
        given = read("fill_value", fill, unit).values
        sizes = zip(given.shape[::-1], shape[::-1])
        fits = given.ndim <= len(shape) and all(a in (1, b) for a, b in sizes)
        if (fits or given.size == 1) and not times.is_time(given):
            numbers = as_floats(given)
            return frozen(numbers) if fits and given.ndim else numbers.item()
    arrays = f"an array that broadcasts to {shape}, " if shape else ""
    advice = " One rule serves all the axes." if is_sequence else ""
    raise ValueError(
        f'`fill_value` must be a number, {arrays}"nearest", "linear", or None to '
        f"continue the cubics, not {fill!r}.{advice}"
    )


def read_orders(nu: Any, count: int) -> list[int]:
    """The order of the derivative along each of `count` axes."""
    items = nu if type(nu) is tuple else _as_list(nu)
    orders = [item if type(item) is int else as_integer("nu", item) for item in items]
    if len(orders) != count or min(orders) < 0:
        raise ValueError(
            f"`nu` must have an order of 0 or more for each of the {count} axes, but "
            f"it is {nu!r}. For the slope along the first axis, pass "
            f"nu={(1,) + (0,) * (count - 1)}."
        )
    return orders


def read_queries(xi: Any, table: Table) -> tuple[list[Floats], tuple[int, ...]]:
    """Return the query points' flattened offsets along each axis, and their shape."""
    if isinstance(xi, tuple):
        if len(xi) != 1:
            return _read_tuple(xi, table)
        xi = xi[0]  # as SciPy does
    axes, count = table.axes, len(table.axes)
    reading = axes[0].read("xi", xi) if count == 1 else _read_rows(xi, axes)
    points = reading.values
    if points.ndim == 0 and count == 1:
        points = points.reshape(1)
    elif points.ndim == 1 and points.size % count == 0:
        points = points.reshape(-1, count)
    if points.shape[-1:] != (count,):
        raise ValueError(
            f"`xi` must have the {count} coordinates of each point in its last "
            f"dimension, but its shape is {points.shape}. Transpose it, or pass a "
            "tuple with an array for each axis."
        )
    labels.check_query_names(labels.coordinate_names(xi), table.names)
    columns = points.reshape(-1, count).T
    parts = [_offsets("xi", reading, columns[k], axes[k]) for k in range(count)]
    return parts, points.shape[:-1]


def _read_tuple(
    xi: tuple[Any, ...], table: Table
) -> tuple[list[Floats], tuple[int, ...]]:
    if len(xi) != len(table.axes):
        raise ValueError(
            f"The tuple `xi` must have an item for each of the {len(table.axes)} axes, "
            f"but it has {len(xi)}. To give a row for each point, pass a list or an "
            "array."
        )
    parts = []
    for k, axis in enumerate(table.axes):
        reading = axis.read(f"xi[{k}]", xi[k])
        parts.append(_offsets(f"xi[{k}]", reading, reading.values, axis))
    labels.check_query_names([*map(labels.text_name, xi)], table.names)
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


def _read_rows(xi: Any, axes: Sequence[Axis]) -> Reading:
    """Read query points that are given as one array.

    One array has one dtype and one unit, so this cannot be used with an axis of times,
    nor with a quantity if the axes have different units.
    """
    remedy = "Pass a tuple with an item for each axis, such as (x, y)."
    if any(axis.is_time for axis in axes):
        raise ValueError(f"`xi` is one array, but an axis holds times. {remedy}")
    have_one_unit = len({axis.unit for axis in axes}) == 1
    points = read("xi", xi, axes[0].unit if have_one_unit else None)
    if times.is_time(points.values):
        raise ValueError(
            f"`xi` is {points.values.dtype}, but the axes are plain numbers. Give "
            "numbers."
        )
    if points.unit is not None and not have_one_unit:
        raise ValueError(
            f"`xi` is all in {points.unit!r}, but the axes' units differ. {remedy}"
        )
    return points


def _offsets(name: str, reading: Reading, along: NDArray[Any], axis: Axis) -> Floats:
    """Convert `along`, the values of `reading` for one axis, to offsets."""
    if axis.is_time and not times.is_time(along):
        if np.isnan(as_floats(along)).all():
            return np.full(along.shape, np.nan)
        raise ValueError(
            f"`{name}` holds numbers, but its axis is {axis.tick}. Give times."
        )
    offsets = axis.locate(name, reading, along, lambda: axis.knots)
    # A field of a packed record array must be copied before a kernel reads it.
    return offsets if offsets.flags.aligned else offsets.copy()


def out_of_bounds(
    coordinates: Sequence[Floats], shape: tuple[int, ...], table: Table
) -> ValueError:
    """Return the error for the first query point that is outside the grid or NaN."""
    beyond: NDArray[np.bool_] = np.array(
        [
            ~((axis.knots[0] <= along) & (along <= axis.knots[-1]))
            for along, axis in zip(coordinates, table.axes)
        ]
    )
    point = beyond.any(axis=0).argmax()
    dimension = int(beyond[:, point].argmax())
    axis, position = table.axes[dimension], coordinates[dimension][point]
    if np.isnan(position):
        state, remedy = "is missing (NaN)", "to get NaN there."
    else:
        side = "below" if position < axis.knots[0] else "above"
        state = (
            f"is {side}" if axis.is_time else f"has {axis.numbers(position)}, {side}"
        )
        nodes = shown_nodes(table.nodes[dimension])
        state += f" the axis from {nodes[0]} to {nodes[-1]}"
        remedy = 'with a `fill_value`: a number, "nearest", "linear" or None.'
    index = ", ".join(map(str, np.unravel_index(point, shape or (1,))))
    return ValueError(
        f"One of the requested xi is out of bounds in dimension {dimension}: point "
        f"[{index}] {state}. Pass bounds_error=False {remedy}"
    )
