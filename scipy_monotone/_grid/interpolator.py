"""The public class for tables with several axes."""

from collections.abc import Iterable
from math import prod
from typing import Any, Literal, NoReturn, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._curve import state
from .._input import times, units
from .._input.arguments import choose
from .._input.arrays import Reading
from .._input.axis import Axis, narrow_precision
from .._input.options import omits
from .._kernels.grid.surface import Outside, Surface, evaluate, evaluate_one
from .._types import Data, ExtremaName, Flag, Floats, NanPolicy
from .._warnings import warn_if_slow
from .._workers import share_range
from . import arguments, cost
from .arguments import Fill
from .net import SurfaceFit, fit_surface
from .table import Table, axis_of, frozen, read_table, shown_nodes

_Method = Literal["pchip", "cubic"] | None
_GivenFill = ArrayLike | Literal["nearest", "linear"] | None
_PRIVATE = {
    "_table",
    "_fit",
    "_bounds_error",
    "_fill_value",
    "_surface",
    "_has_origins",
    "_is_linear",
}


class MonotoneGridInterpolator:
    """A smooth surface through a table on a rectilinear grid, with no overshoot.

    Build it and call it as you would ``scipy.interpolate.RegularGridInterpolator``. The
    surface is a C1 cubic. If the values rise along an axis on every edge of a cell, the
    surface rises along that axis throughout the cell, and likewise if they fall. It
    always stays between the least and greatest values at the cell's corners.

    Parameters
    ----------
    points : sequence of array_like, shapes (m1,), ..., (mN,)
        The nodes along each of 1 to 6 axes, strictly ascending or descending. An axis
        may have a single node, hold times, or carry an astropy or pint unit.
    values : array_like, shape (m1, ..., mN, ...)
        The real values at the nodes, which must not be infinite. Any further dimensions
        are interpolated separately. The table is copied, so later edits to it have no
        effect.
    method : {None, "pchip", "cubic"}, optional
        Accepted so that code written for SciPy runs. All three give the same surface.
    bounds_error : bool, optional
        Whether a point that is outside the grid, or is NaN, raises ValueError. This is
        the default. If false, a point outside gets `fill_value`, and NaN gives NaN.
    fill_value : float, array_like, "nearest", "linear" or None, optional
        The result outside the grid, which is NaN by default. An array gives a result
        for each of the values at a node. ``"nearest"`` takes the value at the nearest
        point of the grid, and ``"linear"`` continues from there with the gradient at
        that point. None continues the cubics of the outer cells, which may overshoot.
        `bounds_error` and `fill_value` cannot be set separately for each axis. On a
        float32 axis, a point that rounds to an end in float32 is not outside.
    monotone : int or sequence of int, optional
        The axes along which the surface must be monotonic wherever the data is. The
        default is all of them. With ``()`` the surface only stays within the range of
        each cell, which avoids terraces beside a plateau that runs diagonally.
    extrema : {"knots", "free"}, optional
        With ``"free"``, the axes that are not in `monotone` take the slopes of a plain
        cubic spline. Peaks may then lie between nodes, beyond the range of the data. It
        has no effect unless `monotone` leaves an axis out.
    nan_policy : {"raise", "omit"}, optional
        Whether a NaN or masked value is an error, or a hole in the table. With
        ``"omit"``, the result is NaN in the cells that have a missing corner. A node,
        edge or face whose own corners are known keeps its value. With
        ``fill_value="linear"``, the result is also NaN where the gradient would have to
        come from a cell that has a missing corner. If a node has several values, each
        may have its own holes.

    Attributes
    ----------
    grid : tuple of ndarray
        The nodes of each axis, ascending. Read-only.
    values : ndarray
        The values as float64, in the order of `grid`, with NaN in the holes. Read-only:
        to change the table, build a new interpolator.
    method : str
        As above, or ``"pchip"`` if none was given. Assigning the name of another of
        SciPy's methods, such as ``"nearest"``, raises ValueError.
    bounds_error : bool
        As above. You may assign to it.
    fill_value : float, ndarray, "nearest", "linear" or None
        As above. You may assign to it.

    Raises
    ------
    ValueError
        If the values or the steps span so many orders of magnitude that the surface
        would overflow float64.
    MemoryError
        If the system cannot give the memory that the build needs.

    Warns
    -----
    UserWarning
        If the build is expected to take more than half a minute.

    See Also
    --------
    MonotoneAdaptiveSpline : The curve whose slopes the surface starts from.

    Notes
    -----
    The surface is a cubic B-spline along each axis. Its slopes start as those of
    `MonotoneAdaptiveSpline`, and are then reduced as far as monotonicity requires.

    The values at the nodes, and the range of each cell, hold exactly in floating point.
    Monotonicity holds to within rounding. The surface changes continuously with the
    values. Apart from rounding, it does not depend on the order, direction, offset or
    scale of the axes. That rounding grows with the ratio of the largest step along an
    axis to the smallest.

    The surface is fourth-order accurate on smooth data whose slopes are never zero. It
    can fall to third order where a slope touches zero, and is second order at a peak
    along a monotone axis. Unlike linear interpolation, it does not reproduce the
    product ``x * y`` exactly near its saddle point. And if several values sum to 1 at
    every node, as fractions do, they need not sum to 1 between the nodes, so divide the
    results by their sum.

    Terraces arise where the table is flat along x over some stretch. The slope along y
    must then be the same at every x in that stretch, or the surface would not stay flat
    along x. If the stretch touches a plateau, that slope is zero all along it.

    To find the slopes beside a hole, the interpolator estimates the missing values from
    polynomials through the nearest known ones. It never returns those estimates.
    Derivatives are NaN wherever the value is. On a grid line, second and third
    derivatives are also NaN if the cell on the side of the greater coordinate has a
    missing corner. If a known node, edge or face has no known cell on either side, the
    slope across it is 0.

    With N axes, the interpolator stores ``2**N`` numbers for each value, and refuses a
    table that needs more than ``2**29`` numbers (4 GiB).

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
        method: _Method = None,
        bounds_error: Flag = True,
        fill_value: _GivenFill = np.nan,
        *,
        monotone: SupportsIndex | Iterable[SupportsIndex] | None = None,
        extrema: ExtremaName = "knots",
        nan_policy: NanPolicy = "raise",
    ) -> None:
        arguments.check_method(method)
        if method is not None:
            vars(self)["method"] = method
        free = choose("extrema", extrema, {"knots": False, "free": True})
        raises = arguments.read_bounds_error(bounds_error)
        self._table = table = read_table(points, values, omits(nan_policy))
        ordered = arguments.read_monotone(monotone, len(table.axes))
        fill = arguments.read_fill(fill_value, self._value_shape, table.unit)
        warn_if_slow(table.values.size << len(table.axes))
        offsets = [axis.knots for axis in table.axes]
        lengths = tuple(map(len, offsets))
        cost.warn_if_long(lengths, table.values.shape)
        try:
            self._fit = fit_surface(offsets, table.values, ordered, free)
        except MemoryError:
            raise cost.out_of_memory(lengths, table.values.shape) from None
        except OverflowError:
            raise ValueError(
                "float64 cannot hold this surface, because `values` or the steps of "
                "`points` span too many orders of magnitude. Rescale them, or use "
                "their logarithms."
            ) from None
        self._set_outside(raises, fill)

    def __call__(
        self,
        xi: Data,
        method: _Method = None,
        *,
        nu: SupportsIndex | Iterable[SupportsIndex] | None = None,
    ) -> Floats:
        """Evaluate the surface, or one of its partial derivatives.

        Parameters
        ----------
        xi : array_like, shape (..., N), or tuple of N array_like
            The points. Give an array with the coordinates in its last dimension, or a
            tuple with an array for each axis; those arrays are broadcast together.
            Times, and units that differ between axes, need the tuple, and an axis of
            times must be queried with times. Coordinates are matched to axes by
            position. If pandas or xarray labels contradict that order, it is an error.
            So are DataArrays along different dimensions; to evaluate every combination
            of those, pass ``xr.broadcast(a, b)``.
        method : {None, "pchip", "cubic"}, optional
            Accepted so that code written for SciPy runs. It has no effect.
        nu : sequence of N int, optional
            The order of the derivative along each axis. Second and third derivatives
            jump at the grid's lines, where they are taken from the cell above the line.
            Along an axis of times, a derivative is per unit of that axis's dtype, which
            in pandas is often a microsecond.

        Returns
        -------
        ndarray, shape ``xi.shape[:-1] + values.shape[N:]``
            The values. As in SciPy, a 1-D `xi` counts as shape (1, N), and a number
            given as `fill_value` is returned for derivatives too.
        """
        if method is not None:
            arguments.check_method(method)
        surface, axes = self._surface, self._table.axes
        orders = None if nu is None else arguments.read_orders(nu, len(axes))
        result = None if self._has_origins else evaluate_one(surface, xi, orders)
        if result is not None:
            return result

        coordinates, shape = arguments.read_queries(xi, self._table)
        value_shape = self._value_shape
        out = np.empty((prod(shape), prod(value_shape)))
        is_linear, has_holes = self._is_linear, self._fit.missing is not None
        warn_if_slow(out.size)

        def evaluate_part(part: slice) -> bool:
            points = [x[part] for x in coordinates]
            is_valid = evaluate(surface, points, orders, out[part])
            if is_linear:
                _add_gradient(surface, axes, points, orders, has_holes, out[part])
            return is_valid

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
    def method(self) -> _Method:
        # Stored in __dict__ as "method", so it is pickled like any other attribute.
        return vars(self).get("method", "pchip")

    @method.setter
    def method(self, method: _Method) -> None:
        arguments.check_assigned_method(method)
        vars(self)["method"] = method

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
    def fill_value(self, fill: _GivenFill) -> None:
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
        # Earlier versions let any `method` be assigned, and ignored it.
        attributes = dict(stored["attributes"])
        if "method" in attributes:
            vars(self)["method"] = attributes.pop("method")
        with state.load(self, stored | {"attributes": attributes}) as parts:
            nodes = [
                Reading(frozen(numbers.view(dtype)), units.make_unit(*unit), zoned)
                for numbers, dtype, unit, zoned in parts["axes"]
            ]
            self._fit = fit = SurfaceFit(
                parts["terms"],
                parts["scale"],
                parts["keeps_range"],
                parts.get("missing"),
            )
            values = fit.terms[..., 0] * fit.scale
            if fit.missing is not None:
                values[fit.missing] = np.nan
            self._table = Table(
                [each.values for each in nodes],
                [axis_of(each) for each in nodes],
                parts["names"],
                frozen(values),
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
        """Set what happens outside the grid.

        This replaces the `Surface` instead of changing it, so a call that is running in
        another thread is not affected.
        """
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
        self._is_linear = outside is Outside.NEAREST and fill == "linear"
        # When extrapolating, a query just beyond a float32 end is not snapped to it.
        goes_on = self._is_linear or outside is Outside.EXTRAPOLATE
        axes = [
            axis._replace(precision=None if goes_on else narrow_precision(nodes.dtype))
            for axis, nodes in zip(self._table.axes, self._table.nodes)
        ]
        self._table = self._table._replace(axes=axes)
        bounds = [_plain_bounds(axis, self._is_linear) for axis in axes]
        self._surface = Surface(offsets, *self._fit, outside, numbers, np.array(bounds))
        self._has_origins = any(axis.tick is not None for axis in self._table.axes)
        self._bounds_error, self._fill_value = bounds_error, fill


def _plain_bounds(axis: Axis, is_linear: bool) -> tuple[float, float]:
    """The range along `axis` in which a single point may take the fast path.

    A point outside it may have to be snapped to a float32 end, or be extrapolated by
    `_add_gradient`.
    """
    first, last = axis.knots[0], axis.knots[-1]
    if axis.precision is not None:
        ends = np.array([first, last], axis.precision)
        first, last = np.nextafter(ends, ends[::-1]).tolist()
        return first, last
    return (first, last) if is_linear else (-np.inf, np.inf)


def _add_gradient(
    surface: Surface,
    axes: list[Axis],
    points: list[Floats],
    orders: list[int] | None,
    has_holes: bool,
    out: Floats,
) -> None:
    """Extrapolate linearly to the `points` that are outside the grid.

    `out` holds the results at the nearest points of the grid, and is updated in place.
    """
    orders = orders or [0] * len(axes)
    for k, axis in enumerate(axes):
        first, last = axis.knots[0], axis.knots[-1]
        beyond = np.flatnonzero((points[k] < first) | (points[k] > last))
        if not beyond.size or orders[k] > 1:
            continue
        nearest = [along[beyond] for along in points]
        nearest[k] = nearest[k].clip(first, last)
        slopes = np.empty((beyond.size, out.shape[1]))
        evaluate(surface, nearest, [*orders[:k], 1, *orders[k + 1 :]], slopes)
        with np.errstate(all="ignore"):
            distances = 1 if orders[k] else (points[k][beyond] - nearest[k])[:, None]
            out[beyond] += np.where(slopes == 0, 0, slopes * distances)
        if has_holes:
            # If the outer cell has a hole, the slope is not known, though it is given
            # as 0. The second derivative comes from that cell, and is then NaN.
            bends = np.empty_like(slopes)
            evaluate(surface, nearest, [*orders[:k], 2, *orders[k + 1 :]], bends)
            out[beyond] = np.where(np.isnan(bends), np.nan, out[beyond])


def _refuse_edit(name: str) -> NoReturn:
    raise AttributeError(
        f"`{name}` cannot be changed, because the whole surface is computed from it. "
        "Build a new MonotoneGridInterpolator."
    )
