"""A table's axes and values: whatever the user passed, checked and made to ascend."""

from collections.abc import Mapping, Set
from math import prod
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._input import checks, times
from .._input.arrays import as_floats, knot_offsets, read
from .._kernels.constants import MOST_AXES
from .._types import Floats
from .labels import axis_names

#: The most numbers that a net may hold. They take 4 GiB.
_LARGEST_NET = 2**29
#: The most that one step of an axis may exceed another by, as a power of ten.
_WIDEST_RATIO = 200


class Axis(NamedTuple):
    """One ascending axis of a grid."""

    #: The nodes as the user sees them, in float64 or as times; and as numbers.
    nodes: NDArray[Any]
    offsets: Floats
    #: The name of its physical unit, if it has one.
    unit: str | None
    #: For times, the offsets count this unit from this origin.
    time_unit: np.dtype[Any] | None
    origin: Any
    #: Whether the times had a zone.
    zoned: bool
    #: Its name in pandas or xarray, against which those of queries are checked.
    name: str | None = None


def make_axis(nodes: NDArray[Any], unit: str | None, zoned: bool) -> Axis:
    """The axis with a read-only copy of these checked, ascending `nodes`."""
    nodes = frozen(nodes if times.is_time(nodes) else as_floats(nodes))
    offsets, time_unit, origin = knot_offsets("points", nodes)
    origin = None if origin is None else origin[0]
    return Axis(nodes, offsets, unit, time_unit, origin, zoned)


def frozen(array: NDArray[Any]) -> NDArray[Any]:
    """A copy that cannot be written to, nor be made writable by its own flag."""
    copy = np.array(array, array.dtype.newbyteorder("="), order="C")
    copy.flags.writeable = False
    return copy.view()


def read_table(points: Any, values: Any) -> tuple[list[Axis], Floats, str | None]:
    """The ascending axes, a read-only copy of the values to match, and their unit."""
    given_axes = _list_axes(points)
    axes, descending = zip(*(_read_axis(k, each) for k, each in enumerate(given_axes)))
    lengths = tuple(len(axis.nodes) for axis in axes)
    # A lazy array knows its shape, and is refused before it is computed.
    _check_size(lengths, getattr(values, "shape", lengths))
    table, unit = read("values", values)
    named = [a._replace(name=n) for a, n in zip(axes, axis_names(given_axes, values))]
    if times.is_time(table):
        raise ValueError(
            f"`values` must be real numbers, but it is {table.dtype}. Convert it to a "
            "count of some unit of time."
        )
    _check_shape(lengths, table.shape)
    _check_size(lengths, table.shape)
    checks.check_finite("values", table)
    flipped = tuple(k for k in range(len(axes)) if descending[k])
    return named, frozen(np.flip(as_floats(table), flipped)), unit


def _list_axes(points: Any) -> list[Any]:
    try:
        if isinstance(points, str | Mapping | Set):
            raise TypeError
        axes = list(points)
    except TypeError:
        raise TypeError(
            "`points` must be a sequence with an array for each axis, such as (x, y), "
            f"not a {type(points).__name__}."
        ) from None
    if axes and all(isinstance(each, int | float | np.generic) for each in axes):
        raise ValueError(
            "`points` must have an array for each axis, but it holds single numbers. "
            "For one axis x, pass (x,)."
        )
    if not 0 < len(axes) <= MOST_AXES:
        raise ValueError(
            f"`points` must have from 1 to {MOST_AXES} axes, but it has {len(axes)}. "
            "Give one array for each axis of the grid, not the coordinates of its "
            "nodes. Dimensions that need no interpolation can trail in `values`."
        )
    return axes


def _read_axis(index: int, given: Any) -> tuple[Axis, bool]:
    """The axis, and whether it was given descending."""
    name = f"points[{index}]"
    nodes, unit = read(name, given)
    if nodes.ndim != 1 or not nodes.size:
        raise ValueError(
            f"`{name}` must be 1-dimensional and not empty, but its shape is "
            f"{nodes.shape}. Give the nodes along that axis, not a mesh of them."
        )
    checks.check_finite(name, nodes)
    x = knot_offsets(name, nodes)[0]
    with np.errstate(over="ignore"):
        steps = np.diff(x)
    descends = bool(np.sign(steps).sum() < 0)
    bad = steps >= 0 if descends else steps <= 0
    if bad.any():
        at = int(bad.argmax()) + 1
        remedy = "Sort the axis, and `values` along it."
        if nodes[at] == nodes[at - 1]:
            remedy = "Remove the repeated node, and its `values`."
        elif x[at] == x[at - 1]:
            remedy = "float64 cannot tell them apart: subtract an offset first."
        raise ValueError(
            f"`{name}` must be strictly ascending or descending, but {name}[{at}] = "
            f"{nodes[at]} follows {name}[{at - 1}] = {nodes[at - 1]}. {remedy}"
        )
    steps = abs(steps)
    if steps.size and not steps.max() / 10.0**_WIDEST_RATIO < steps.min():
        raise ValueError(
            f"The steps of `{name}` run from {steps.min():.3g} to {steps.max():.3g}, "
            f"but must be finite and within a factor of 1e{_WIDEST_RATIO}. Rescale "
            "that axis, or use its logarithm."
        )
    zoned = times.is_time(nodes) and bool(times.has_zone(given))
    return make_axis(nodes[::-1] if descends else nodes, unit, zoned), descends


def _check_shape(lengths: tuple[int, ...], shape: tuple[int, ...]) -> None:
    if shape[: len(lengths)] == lengths:
        return
    if len(shape) < len(lengths):
        raise ValueError(
            f"There are {len(lengths)} axes in `points`, but `values` has the shape "
            f"{shape}. Its shape must begin with {lengths}: one value for each node."
        )
    axis = next(k for k, length in enumerate(lengths) if shape[k] != length)
    remedy = f"Its shape must begin with {lengths}, and is {shape}."
    if sorted(shape[: len(lengths)]) == sorted(lengths):
        remedy += ' Transpose it, or make it with np.meshgrid(..., indexing="ij").'
    raise ValueError(
        f"There are {lengths[axis]} nodes in `points[{axis}]`, but `values` has "
        f"{shape[axis]} in dimension {axis}. {remedy}"
    )


def _check_size(lengths: tuple[int, ...], shape: tuple[int, ...]) -> None:
    per_value = 2 ** sum(length > 1 for length in lengths)
    if prod(shape) * per_value > _LARGEST_NET:
        raise ValueError(
            f"`values` of shape {tuple(shape)} would need {per_value} numbers for each "
            f"value, {prod(shape) * per_value:,} in all, but the limit is "
            f"{_LARGEST_NET:,} (4 GiB). Use a coarser table, or the part that you need."
        )
