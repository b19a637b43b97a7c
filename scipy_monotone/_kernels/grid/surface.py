"""A finished surface, and its values and partial derivatives at one point or many.

Along each axis a cell is a cubic in Hermite form, written relative to the nearer of its
two nodes, whose value is added last. The result is then clipped to the range of the
cell's corner values. So the surface is exact at the nodes, constant data stays
constant, and rounding cannot cause overshoot.
"""

from __future__ import annotations

from collections.abc import Sequence
from enum import IntEnum, auto
from math import prod
from typing import TYPE_CHECKING, Any

import numpy as np

from ..._types import Bools, Floats
from .. import constants
from ..pieces import search
from ..pieces.search import Search
from ..progress import Progress

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython


class Outside(IntEnum):
    """What happens at a query point outside the grid."""

    ERROR = auto()
    FILL = auto()
    NEAREST = auto()
    EXTRAPOLATE = auto()


_ERROR, _FILL, _NEAREST = Outside.ERROR, Outside.FILL, Outside.NEAREST
#: This many points are located along one axis after another, and then evaluated.
_BATCH = 8192
#: Bit flags for a query point: a coordinate is NaN; a coordinate is outside the grid;
#: the cell's cubic is extrapolated to reach the point; the requested derivative is 0.
_MISSING, _BEYOND, _CONTINUED, _VANISHES = 1, 2, 4, 8
_empty, _ndarray, _float64 = np.empty, np.ndarray, np.float64


def shares_of(nodes: Floats) -> Floats:
    """For each node, the shares of its left and right cells in their joint width."""
    widths = np.zeros((len(nodes), 2))
    widths[1:, 0] = widths[: len(nodes) - 1, 1] = np.diff(nodes)
    widths /= widths.max(axis=1, keepdims=True)  # so that their sum cannot overflow
    return widths / widths.sum(axis=1, keepdims=True)


class Surface:
    """The `terms` at the nodes of ascending `axes`, and the rule for points outside.

    `terms` has the shape of the values, and then one more dimension for the terms of a
    value. Each axis that has several nodes has a bit in the index of a term, and the
    last has the lowest. Term 0 is the value. The others are its derivatives along the
    axes whose bits are set, times, for each of those, a third of the joint width of the
    two cells beside the node.

    If `keeps_range`, no cell leaves the range of its corners. Results are multiplied by
    `scale`. `fill` has an entry for each of a node's values. `missing` is None, or
    marks the values that are stand-ins; a point that depends on one of those gets NaN.

    `evaluate_one` serves only the points that are within the `plain_bounds`, a least
    and a greatest coordinate for each axis.
    """

    def __init__(
        self,
        axes: Sequence[Floats],
        terms: Floats,
        scale: float,
        keeps_range: bool,
        missing: Bools | None,
        outside: int,
        fill: Floats,
        plain_bounds: Floats,
    ) -> None:
        lengths = tuple([len(nodes) for nodes in axes])
        self.axes, self.scale, self.outside = len(axes), scale, outside
        self.keeps_range = keeps_range
        self.shape = terms.shape[self.axes : terms.ndim - 1]
        self.columns = prod(self.shape)
        self.term_bits = sum([length > 1 for length in lengths])
        self.terms_per_value = 1 << self.term_bits
        if not (
            0 < self.axes <= constants.MOST_AXES
            and min(lengths) > 0
            and terms.shape == (*lengths, *self.shape, self.terms_per_value)
            and fill.shape == self.shape
            and plain_bounds.shape == (self.axes, 2)
            and (missing is None or missing.shape == (*lengths, *self.shape))
        ):
            raise ValueError("The terms do not fit the axes.")
        self.terms, self.fill = terms.ravel(), fill.ravel()
        self.has_holes, self.plain_bounds = missing is not None, plain_bounds
        if missing is not None:
            self.missing = missing.ravel()
        if not cython.compiled:  # compiled, they are arrays within the object
            self.starts = [0] * constants.MOST_AXES
            self.cells = [0] * constants.MOST_AXES
            self.strides = [0] * constants.MOST_AXES
            self.bits = [0] * constants.MOST_AXES

        # An axis of one node gets one cell of no width, whose two ends are that node.
        edges, reaches, corners, start = [], [], [0], 0
        for axis, nodes in enumerate(axes):
            later, is_long = lengths[axis + 1 :], len(nodes) > 1
            stride = is_long * prod(later) * self.columns * self.terms_per_value
            self.starts[axis], self.cells[axis] = start, max(len(nodes) - 1, 1)
            self.strides[axis] = stride
            self.bits[axis] = is_long << sum([length > 1 for length in later])
            edges.append(nodes if is_long else np.repeat(nodes, 2))
            reaches.append(shares_of(nodes) * [-3, 3] if is_long else np.zeros((2, 2)))
            if is_long:
                corners = [corner + step for corner in corners for step in (0, stride)]
            start += self.cells[axis] + 1
        self.edges = np.concatenate(edges)
        #: Turns a node's term into its slope times the signed width of the left cell,
        #: and then of the right one.
        self.reaches = np.concatenate(reaches).ravel()
        #: How far the corners of a cell are from its first, in `terms`. An index has
        #: the same bits as a term's.
        self.corners = np.array(corners, np.intp)


def evaluate(
    surface: Surface,
    coordinates: Sequence[Floats],
    orders: Sequence[int] | None,
    out: Floats,
) -> bool:
    """Fill a row of `out` for each point. `coordinates` has an array for each axis.

    Returns False, with `out` unfinished, at a point that should get an error.
    """
    point, count = _new_point(surface, orders), len(out)
    if out.shape[1] != surface.columns or len(coordinates) != surface.axes:
        raise ValueError("The result or the points do not fit the surface.")
    searches = []
    for axis in range(surface.axes):
        if len(coordinates[axis]) != count:
            raise ValueError("The result does not fit the points.")
        finder = Search(surface.cells[axis], count)
        finder.use(surface.edges[surface.starts[axis] :], surface.cells[axis])
        searches.append(finder)
    positions = np.empty((surface.axes, min(count, _BATCH)))
    cells = np.empty((surface.axes, min(count, _BATCH)), np.intc)
    progress, start = Progress(), 0
    steps = surface.terms_per_value * surface.terms_per_value * surface.columns
    while start < count:
        size = min(count - start, _BATCH)
        for axis in range(surface.axes):
            finder, given = searches[axis], coordinates[axis]
            with cython.nogil:
                _locate(
                    finder, given[start : start + size], positions[axis], cells[axis]
                )
        with cython.nogil:
            for at in range(size):
                progress.advance(steps)
                point.clear()
                for axis in range(surface.axes):
                    point.place(surface, axis, cells[axis, at], positions[axis, at])
                if point.is_refused(surface):
                    return False
                for column in range(surface.columns):
                    out[start + at, column] = point.result(surface, column)
        start += size
    return True


def evaluate_one(
    surface: Surface, xi: Any, orders: Sequence[int] | None
) -> Floats | None:
    """Evaluate at `xi` if it is a single point of plain numbers, or else return None.

    It also returns None for a point that should raise an error, or is outside the
    `plain_bounds`. This fast path avoids the cost of creating array views.
    """
    leading: tuple[int, ...] = (1,)
    if type(xi) is tuple:
        leading = ()
    elif type(xi) is _ndarray and xi.size == surface.axes:
        if xi.ndim > 2 or xi.dtype.kind != "f":
            return None
        xi = xi.tolist()
    if leading:
        if type(xi) is not list:
            return None
        if len(xi) == 1 and type(xi[0]) is list:
            xi = xi[0]
    if len(xi) != surface.axes:
        return None
    point = _new_point(surface, orders)
    for axis in range(surface.axes):
        number = xi[axis]
        if not (
            type(number) is float or type(number) is _float64 or type(number) is int
        ):
            return None
        position = point.given[axis] = float(number)
        low, high = surface.plain_bounds[axis, 0], surface.plain_bounds[axis, 1]
        if position < low or position > high:
            return None

    with cython.nogil:
        point.clear()
        for axis in range(surface.axes):
            edges, position = surface.edges[surface.starts[axis] :], point.given[axis]
            cell = search.bisect(edges, surface.cells[axis], position)
            point.place(surface, axis, cell, position)
        value = point.result(surface, 0) if surface.columns else 0.0
    if point.is_refused(surface):
        return None
    if not surface.shape:
        result = _empty(leading)
        result[0 if leading else ()] = value
        return result
    result = _empty(leading + surface.shape)
    out = result.ravel()
    with cython.nogil:
        for column in range(surface.columns):
            out[column] = point.result(surface, column)
    return result


def _locate(finder: Search, given: Floats, positions: Floats, cells: Any) -> None:
    """Copy the `given` coordinates to `positions`, and note their `cells`."""
    start = 0
    while start < len(given):
        stop = min(start + constants.BLOCK_OF_QUERIES, len(given))
        for at in range(start, stop):
            positions[at] = given[at]
        finder.find_block(positions, start, stop)
        for at in range(start, stop):
            cells[at] = finder.found[at - start]
        start = stop


def _new_point(surface: Surface, orders: Sequence[int] | None) -> _Point:
    point = _Point.__new__(_Point)
    if not cython.compiled:  # compiled, they are arrays within the object
        point.orders, point.steps = [0] * constants.MOST_AXES, [0] * constants.MOST_AXES
        point.given = [0.0] * constants.MOST_AXES
        point.widths = [0.0] * constants.MOST_AXES
        point.weights = [[0.0] * 4 for _ in range(constants.MOST_AXES)]
    point.is_derivative = False
    for axis in range(surface.axes):
        point.orders[axis] = 0 if orders is None else min(orders[axis], 4)
        point.is_derivative |= point.orders[axis] != 0
    return point


class _Point:
    """One point at a time: its cell, and the weights of that cell's terms."""

    orders: list[int]
    given: list[float]
    #: For each axis, the signed step from the nearer node to the other, as an index
    #: into `terms` and as a distance.
    steps: list[int]
    widths: list[float]
    #: For each axis, four weights: of the nearer value, of the change to the farther
    #: value, of the nearer node's slope term, and of the farther node's slope term.
    weights: list[list[float]]
    is_derivative: bool

    def clear(self) -> None:
        self.first_corner = self.nearest_corner = self.flags = 0
        self.on_nodes = 0  # the bits of the axes along which the point is at a node

    def place(self, surface: Surface, axis: int, cell: int, position: float) -> None:
        """Set the coordinate along `axis`, which lies in or beyond `cell`."""
        edge, order = surface.starts[axis] + cell, self.orders[axis]
        left, right = surface.edges[edge], surface.edges[edge + 1]
        if not left <= position <= right:
            position = self._go_beyond(surface, order, position, left, right)
        side = 1 if position - left > right - position else 0
        near, stride = surface.edges[edge + side], surface.strides[axis]
        self.first_corner += cell * stride
        self.nearest_corner += (cell + side) * stride
        # On a face between two cells, the value and slopes depend only on the face's
        # corners.
        if position == near and order < 2:
            self.first_corner += side * stride
            self.on_nodes |= surface.bits[axis]
        self.steps[axis] = (1 - 2 * side) * stride
        self.widths[axis] = width = surface.edges[edge + 1 - side] - near

        u = (position - near) / width if left < right else 0.0
        v = 1 - u
        if order == 0:
            own, change, slope, other = 1.0, u * u * (3 - 2 * u), u * v * v, u * u * v
        elif order == 1:
            own, change, slope, other = 0.0, 6 * u * v, v * (1 - 3 * u), u * (2 - 3 * u)
        elif order == 2:
            own, change, slope, other = 0.0, 6 - 12 * u, 6 * u - 4, 2 - 6 * u
        else:
            own, change, slope, other = 0.0, -12.0, 6.0, -6.0
        if order and (order > 3 or left == right):
            self.flags |= _VANISHES
        self.weights[axis][0] = own
        self.weights[axis][1] = change
        self.weights[axis][2] = slope * surface.reaches[2 * edge + 1 + side]
        self.weights[axis][3] = other * surface.reaches[2 * edge + 2 - side]

    def _go_beyond(
        self, surface: Surface, order: int, position: float, left: float, right: float
    ) -> float:
        """Flag a coordinate that is NaN or off the grid, and return the one to use."""
        if not (position < left or position > right):
            self.flags |= _MISSING
            return left
        if surface.outside in (_ERROR, _FILL):
            self.flags |= _BEYOND
        elif surface.outside != _NEAREST:
            self.flags |= _CONTINUED
            return position
        elif order:
            self.flags |= _VANISHES
        return left if position < left else right

    def is_refused(self, surface: Surface) -> bool:
        return surface.outside == _ERROR and self.flags & (_MISSING | _BEYOND) != 0

    def result(self, surface: Surface, column: int) -> float:
        if self.flags:
            if self.flags & _MISSING:
                return constants.NAN
            if self.flags & _BEYOND:
                return surface.fill[column]
        start = column * surface.terms_per_value
        if surface.has_holes:
            if self._depends_on_a_hole(surface, start):
                return constants.NAN
            if self._has_no_slope(surface, start):
                return 0.0
        if self.flags & _VANISHES:
            return 0.0
        at = start + self.nearest_corner
        if surface.axes == 2:
            value = self._over_two(surface, at)
        elif surface.axes == 1:
            value = self._over_one(surface, at)
        else:
            value = self._over_many(surface, surface.axes - 1, at)

        if self.is_derivative:
            for axis in range(surface.axes):
                for _ in range(self.orders[axis]):
                    value /= self.widths[axis]
        elif surface.keeps_range and not self.flags:
            at = start + self.first_corner
            low = high = surface.terms[at]
            for index in range(1, surface.terms_per_value):
                corner = surface.terms[at + surface.corners[index & ~self.on_nodes]]
                low, high = min(low, corner), max(high, corner)
            value = min(max(value, low), high)
        return value * surface.scale

    def _depends_on_a_hole(self, surface: Surface, start: int) -> bool:
        for index in range(surface.terms_per_value):
            at = start + self.first_corner + surface.corners[index & ~self.on_nodes]
            if surface.missing[at >> surface.term_bits]:
                return True
        return False

    def _has_no_slope(self, surface: Surface, start: int) -> bool:
        """Whether a slope is asked for across a face that has no known cell beside it.

        Only the stand-ins would determine such a slope. So it is 0, as along an axis
        that has one node.
        """
        for axis in range(surface.axes):
            if self.orders[axis] != 1 or not self.on_nodes & surface.bits[axis]:
                continue
            stride, cells = surface.strides[axis], surface.cells[axis]
            node = self.first_corner // stride % (cells + 1)
            if (node == 0 or self._depends_on_a_hole(surface, start - stride)) and (
                node == cells or self._depends_on_a_hole(surface, start + stride)
            ):
                return True
        return False

    def _cubic(
        self, axis: int, near: float, far: float, near_slope: float, far_slope: float
    ) -> float:
        return self.weights[axis][0] * near + (
            self.weights[axis][1] * (far - near)
            + (self.weights[axis][2] * near_slope + self.weights[axis][3] * far_slope)
        )

    # The next three methods interpolate the term `at` over the first axis, over the
    # first two axes, and over all axes up to `axis`. The first two methods are not
    # recursive, so that they can be inlined.

    def _over_one(self, surface: Surface, at: int) -> float:
        far, bit = at + self.steps[0], surface.bits[0]
        return self._cubic(
            0,
            surface.terms[at],
            surface.terms[far],
            surface.terms[at + bit],
            surface.terms[far + bit],
        )

    def _over_two(self, surface: Surface, at: int) -> float:
        far, bit = at + self.steps[1], surface.bits[1]
        return self._cubic(
            1,
            self._over_one(surface, at),
            self._over_one(surface, far),
            self._over_one(surface, at + bit),
            self._over_one(surface, far + bit),
        )

    def _over_many(self, surface: Surface, axis: int, at: int) -> float:
        far, bit = at + self.steps[axis], surface.bits[axis]
        if axis <= 2:
            return self._cubic(
                2,
                self._over_two(surface, at),
                self._over_two(surface, far),
                self._over_two(surface, at + bit),
                self._over_two(surface, far + bit),
            )
        return self._cubic(
            axis,
            self._over_many(surface, axis - 1, at),
            self._over_many(surface, axis - 1, far),
            self._over_many(surface, axis - 1, at + bit),
            self._over_many(surface, axis - 1, far + bit),
        )
