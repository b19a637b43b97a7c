"""Reading and checking of a grid's axes and values, which are made ascending."""

from collections.abc import Mapping, Set
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._input import checks, times
from .._input.arrays import Reading, as_floats, read
from .._input.axis import Axis, make_axis
from .._input.search import first_out_of_order
from .._kernels.constants import MOST_AXES
from .._types import Floats
from . import cost
from .labels import axis_names

#: The largest allowed ratio between two steps of one axis, as a power of ten.
_WIDEST_RATIO = 200


class Table(NamedTuple):
    """A checked table with ascending axes. Each list has one item for each axis."""

    #: The nodes in their original dtype, and each `Axis`, whose `knots` are offsets.
    nodes: list[NDArray[Any]]
    axes: list[Axis]
    #: The axes' names in pandas or xarray, against which a query's names are checked.
    names: list[str | None]
    values: Floats
    #: The physical unit of the values.
    unit: str | None


def axis_of(nodes: Reading) -> Axis:
    """The axis of these checked, ascending `nodes`."""
    offsets, axis = make_axis(nodes)
    return axis._replace(knots=frozen(offsets))


def shown_nodes(nodes: NDArray[Any]) -> NDArray[Any]:
    """The nodes as a user sees them: times, or else float64."""
    return frozen(nodes if times.is_time(nodes) else as_floats(nodes))


def frozen(array: NDArray[Any]) -> NDArray[Any]:
    """Return a read-only copy whose ``writeable`` flag cannot be set again."""
    copy = np.array(array, array.dtype.newbyteorder("="), order="C")
    copy.flags.writeable = False
    return copy.view()


def read_table(points: Any, values: Any, omit: bool) -> Table:
    """The table, with read-only copies of the nodes and values."""
    given_axes = _list_axes(points)
    nodes, descending = zip(
        *(_read_nodes(k, each) for k, each in enumerate(given_axes))
    )
    lengths = tuple(len(each.values) for each in nodes)
    if hasattr(type(values), "shape"):  # a lazy array is refused before it is computed
        cost.check_size(lengths, values.shape)
    reading = read("values", values)
    table = reading.values
    names = axis_names(given_axes, values)
    if times.is_time(table):
        raise ValueError(
            f"`values` must be real numbers, but it is {table.dtype}. Convert it to a "
            "count of some unit of time."
        )
    _check_shape(lengths, table.shape)
    cost.check_size(lengths, table.shape)
    cost.check_memory(lengths, table.shape)
    checks.check_finite("values", table, omit)
    flipped = tuple(k for k in range(len(nodes)) if descending[k])
    return Table(
        [frozen(each.values) for each in nodes],
        [axis_of(each) for each in nodes],
        names,
        frozen(np.flip(as_floats(table), flipped)),
        reading.unit,
    )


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
            "nodes. Dimensions that need no interpolation can come last in `values`."
        )
    return axes


def _read_nodes(index: int, given: Any) -> tuple[Reading, bool]:
    """One axis's nodes in ascending order, and whether they were given descending."""
    name = f"points[{index}]"
    reading = read(name, given)
    nodes = reading.values
    if nodes.ndim != 1 or not nodes.size:
        raise ValueError(
            f"`{name}` must be 1-dimensional and not empty, but its shape is "
            f"{nodes.shape}. Give the nodes along that axis, not a mesh of them."
        )
    checks.check_finite(name, nodes)
    x, axis = make_axis(reading)
    checks.check_distinct_as_floats(name, axis)
    at = first_out_of_order(x)
    if at is not None:
        remedy = "Sort the axis, and `values` along it."
        if nodes[at] == nodes[at - 1]:
            remedy = "Remove the repeated node, and its `values`."
        elif x[at] == x[at - 1]:
            remedy = "float64 cannot tell them apart: subtract an offset first."
        raise ValueError(
            f"`{name}` must be strictly ascending or descending, but {name}[{at}] = "
            f"{nodes[at]} follows {name}[{at - 1}] = {nodes[at - 1]}. {remedy}"
        )
    with np.errstate(over="ignore"):
        steps = abs(np.diff(x))
    if steps.size and not steps.max() / 10.0**_WIDEST_RATIO < steps.min():
        raise ValueError(
            f"The steps of `{name}` run from {steps.min():.3g} to {steps.max():.3g}, "
            f"but must be finite and within a factor of 1e{_WIDEST_RATIO}. Rescale "
            "that axis, or use its logarithm."
        )
    descends = bool(x[0] > x[-1])
    nodes = np.asarray(nodes[::-1] if descends else nodes)
    if nodes.dtype.itemsize > 8:  # a long double is not portable
        nodes = as_floats(nodes)
    return reading.with_values(nodes), descends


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
