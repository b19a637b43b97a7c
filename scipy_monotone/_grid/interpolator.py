"""The public class for tables with several axes."""

from collections.abc import Iterable
from math import prod
from typing import Any, Literal, NoReturn, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._curve import state
from .._input import times, units
from .._input.arrays import Reading
from .._input.options import choose
from .._kernels.grid.surface import Outside, Surface, evaluate, evaluate_one
from .._types import Data, ExtremaName, Flag, Floats
from .._warnings import warn_if_slow
from .._workers import share_range
from . import arguments
from .arguments import Fill
from .net import SurfaceFit, fit_surface
from .table import Table, axis_of, frozen, read_table, shown_nodes

_PRIVATE = {
    "_table",
    "_fit",
    "_bounds_error",
    "_fill_value",
    "_surface",
    "_has_origins",
}


class MonotoneGridInterpolator:
    """A C1 cubic surface through a table on a rectilinear grid, which keeps its order.

    It is built and called as ``scipy.interpolate.RegularGridInterpolator`` is. In a
    cell whose edges along an axis all rise, or all fall, so does the surface, and it
    never leaves the range of the cell's corners.

    Parameters
    ----------
    points : sequence of array_like, shapes (m1,), ..., (mN,)
        The nodes along each of 1 to 6 axes, strictly ascending or descending. An axis
        may have one node, hold times, or carry an astropy or pint unit.
    values : array_like, shape (m1, ..., mN, ...)
        Finite real values. Any further dimensions are interpolated separately.
    monotone : int or sequence of int, optional
        The axes along which the surface keeps the data's order. The default is all of
        them. ``()`` keeps only the range, which avoids terraces beside a plateau that
        runs at a slant to the axes.
    extrema : {"knots", "free"}, optional
        With ``"free"``, the axes left out of `monotone` take the slopes of a plain
        cubic spline. Peaks may then lie between nodes, and the range is not kept. It
        has no effect unless `monotone` leaves an axis out.
    bounds_error : bool, optional
        Whether a point that is outside the grid, or NaN, raises ValueError, which is
        the default. If not, a point outside gets `fill_value`, and NaN gives NaN.
    fill_value : float, array_like, "nearest" or None, optional
        The result outside the grid, NaN by default; an array gives one for each of a
        node's values. ``"nearest"`` holds the value at the boundary. None continues the
        outer cells' cubics, which keep neither order nor range.

    Attributes
    ----------
    grid : tuple of ndarray
        The nodes of each axis, ascending. Read-only.
    values : ndarray
        The values as float64, in the order of `grid`. Read-only: to change the table,
        build a new interpolator.
    bounds_error : bool
        As above. It may be assigned.
    fill_value : float, ndarray, "nearest" or None
        As above. It may be assigned.

    See Also
    --------
    MonotoneAdaptiveSpline : The curve whose slopes the surface starts from.

    Notes
    -----
    The nodes and the range hold exactly in floating point, and the order to within
    rounding. The surface is fourth order on smooth, strictly monotone data, and second
    order at a peak along a monotone axis. It changes continuously with the values, and
    does not depend on the order, direction, offset or scale of the axes.

    It stores ``2**N`` numbers for each value, and refuses a table that needs more than
    ``2**29`` of them (4 GiB). Large builds and calls follow `set_workers`.

    Examples
    --------
    >>> from scipy_monotone import MonotoneGridInterpolator
    >>> x, y = [0, 1, 2, 4], [10, 20, 30]
    >>> table = [[0, 0, 1], [0, 1, 5], [0, 5, 6], [2, 6, 6]]
    >>> surface = MonotoneGridInterpolator((x, y), table)
    >>> surface([[1, 30], [0.5, 10], [3, 25]]).round(2)
    array([5.  , 0.  , 5.93])
    >>> surface((1.5, [15, 25]), nu=(1, 0)).round(2)
    array([3.89, 4.19])
    """

    __module__ = "scipy_monotone"

    def __init__(
        self,
        points: Iterable[Data],
        values: Data,
        *,
        monotone: SupportsIndex | Iterable[SupportsIndex] | None = None,
        extrema: ExtremaName = "knots",
        bounds_error: Flag = True,
        fill_value: ArrayLike | Literal["nearest"] | None = np.nan,
    ) -> None:
        free = choose("extrema", extrema, {"knots": False, "free": True})
        raises = arguments.read_bounds_error(bounds_error)
        self._table = table = read_table(points, values)
        ordered = arguments.read_monotone(monotone, len(table.axes))
        fill = arguments.read_fill(fill_value, self._value_shape, table.unit)
        warn_if_slow(table.values.size << len(table.axes))
        offsets = [axis.knots for axis in table.axes]
        try:
            self._fit = fit_surface(offsets, table.values, ordered, free)
        except OverflowError:
            raise ValueError(
                "float64 cannot hold this surface, because `values` or the steps of "
                "`points` span too many orders of magnitude. Rescale them, or use "
                "their logarithms."
            ) from None
        self._set_outside(raises, fill)

    def __call__(
        self, xi: Data, *, nu: SupportsIndex | Iterable[SupportsIndex] | None = None
    ) -> Floats:
        """Evaluate the surface, or one of its partial derivatives.

        Parameters
        ----------
        xi : array_like, shape (..., N), or tuple of N array_like
            The points: an array with their coordinates last, or a tuple with an item
            for each axis, and these broadcast. Times, and units that differ between
            axes, need the tuple. The order of the coordinates counts, not their names;
            pandas or xarray labels that contradict it are an error.
        nu : sequence of N int, optional
            The order of the derivative along each axis. Second and third derivatives
            jump at the grid's lines, where they are those of the cell above. Along
            times, a derivative is per tick of that axis's dtype.

        Returns
        -------
        ndarray, shape ``xi.shape[:-1] + values.shape[N:]``
            As in SciPy, a 1-D `xi` counts as shape (1, N), and a number given as
            `fill_value` is returned for derivatives too.
        """
        surface, axes = self._surface, self._table.axes
        orders = None if nu is None else arguments.read_orders(nu, len(axes))
        result = None if self._has_origins else evaluate_one(surface, xi, orders)
        if result is not None:
            return result

        coordinates, shape = arguments.read_queries(xi, self._table)
        value_shape = self._value_shape
        out = np.empty((prod(shape), prod(value_shape)))
        warn_if_slow(out.size)

        def evaluate_part(part: slice) -> bool:
            return evaluate(surface, [x[part] for x in coordinates], orders, out[part])

        if not all(share_range(evaluate_part, len(out), out.size * len(axes))):
            raise arguments.out_of_bounds(coordinates, shape, self._table)
        return out.reshape(shape + value_shape)

    @property
    def grid(self) -> tuple[NDArray[Any], ...]:
        return tuple(map(shown_nodes, self._table.nodes))

    @grid.setter
    def grid(self, grid: NoReturn) -> None:
        _refuse_edit("grid")

    @property
    def values(self) -> Floats:
        return self._table.values.view()

    @values.setter
    def values(self, values: NoReturn) -> None:
        _refuse_edit("values")

    @property
    def bounds_error(self) -> bool:
        return self._bounds_error

    @bounds_error.setter
    def bounds_error(self, flag: Flag) -> None:
        self._set_outside(arguments.read_bounds_error(flag), self._fill_value)

    @property
    def fill_value(self) -> Fill:
        fill = self._fill_value
        return fill.view() if isinstance(fill, np.ndarray) else fill

    @fill_value.setter
    def fill_value(self, fill: ArrayLike | Literal["nearest"] | None) -> None:
        checked = arguments.read_fill(fill, self._value_shape, self._table.unit)
        self._set_outside(self._bounds_error, checked)

    def __getstate__(self) -> dict[str, Any]:
        table, axes = self._table, []
        for nodes, axis in zip(table.nodes, table.axes):
            numbers = nodes.view(np.int64) if times.is_time(nodes) else nodes
            axes.append(
                (numbers, str(nodes.dtype), units.save_unit(axis.unit), axis.zoned)
            )
        return state.save(
            self,
            _PRIVATE,
            axes=axes,
            names=table.names,
            **self._fit._asdict(),
            unit=units.save_unit(table.unit),
            bounds_error=self._bounds_error,
            fill_value=self._fill_value,
        )

    def __setstate__(self, stored: dict[str, Any]) -> None:
        with state.load(self, stored) as parts:
            nodes = [
                Reading(frozen(numbers.view(dtype)), units.make_unit(*unit), zoned)
                for numbers, dtype, unit, zoned in parts["axes"]
            ]
            fit = SurfaceFit(parts["terms"], parts["scale"], parts["keeps_range"])
            self._fit = fit
            self._table = Table(
                [each.values for each in nodes],
                [axis_of(each) for each in nodes],
                parts["names"],
                frozen(fit.terms[..., 0] * fit.scale),
                units.make_unit(*parts["unit"]),
            )
            fill = parts["fill_value"]
            fill = frozen(fill) if isinstance(fill, np.ndarray) else fill
            self._set_outside(parts["bounds_error"], fill)

    @property
    def _value_shape(self) -> tuple[int, ...]:
        """The shape of the values at one node."""
        return self._table.values.shape[len(self._table.axes) :]

    def _set_outside(self, bounds_error: bool, fill: Fill) -> None:
        """Make a new `Surface` with this rule. A call under way keeps the old one."""
        numbers = np.full(self._value_shape, np.nan)
        if bounds_error:
            outside = Outside.ERROR
        elif fill is None:
            outside = Outside.EXTRAPOLATE
        elif isinstance(fill, str):
            outside = Outside.NEAREST
        else:
            outside, numbers[...] = Outside.FILL, fill
        offsets = [axis.knots for axis in self._table.axes]
        self._surface = Surface(offsets, *self._fit, outside, numbers)
        self._has_origins = any(axis.tick is not None for axis in self._table.axes)
        self._bounds_error, self._fill_value = bounds_error, fill


def _refuse_edit(name: str) -> NoReturn:
    raise AttributeError(
        f"`{name}` cannot be changed, because the whole surface is computed from it. "
        "Build a new MonotoneGridInterpolator."
    )
