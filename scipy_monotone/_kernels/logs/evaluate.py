"""Evaluation of a curve on logarithmic axes, and conversion of x back from them."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from ..._types import Floats
from ..pieces import evaluate as plain
from ..pieces import one_number, search
from ..pieces.pieces import Pieces
from ..pieces.search import Search
from . import maps
from .maps import LogMap

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython

#: An exponent of a power law that is this close to an integer is rounded to it.
_WHOLE_POWER = 1e-12


def evaluate(log_map: LogMap, pieces: Pieces, nu: int, q: Floats) -> Floats:
    """Derivative `nu`, from 0 to 2, in the shape (queries, columns).

    `q` has one row or, if the columns have their own knots, a row for each.
    """
    log_map.check(pieces)
    if q.shape[0] != log_map.x.shape[0] or not 0 <= nu <= 2:
        raise ValueError("The queries do not fit the curves.")
    positions = maps.working_positions(log_map, pieces, q)
    working = np.empty((nu + 1, q.shape[1], pieces.columns))
    for order in range(nu + 1):
        if pieces.has_own_knots:
            plain.evaluate_rows(pieces, order, positions, working[order])
        else:
            plain.evaluate(pieces, order, positions[0], working[order])
    if nu:
        _map_derivatives(log_map, pieces, nu, positions, working)
    elif log_map.log_y:
        maps.map_values(log_map, pieces, positions, working[0])
    return working[0]


def at_number(log_map: LogMap, pieces: Pieces, x: float, nu: Any) -> Floats | None:
    """Evaluate at a single number, or return None, as `one_number.value` does."""
    if type(nu) is not int or not 0 <= nu <= 2 or pieces.shape:
        return None
    log_map.check(pieces)
    order = nu
    if cython.compiled:  # letting go of the GIL would cost more than the work
        return one_number.as_array(_one_value(log_map, pieces, x, order))
    with cython.nogil:
        result = _one_value(log_map, pieces, x, order)
    return one_number.as_array(result)


def _one_value(log_map: LogMap, pieces: Pieces, x: float, nu: int) -> float:
    position = log_map.working_x(pieces, 0, pieces.count, x)
    value = plain.value_at(pieces, 0, position, 0, None)
    if nu:
        slope = plain.value_at(pieces, 0, position, 1, None)
        curvature = plain.value_at(pieces, 0, position, 2, None)
        return _chain_rule(log_map, pieces, 0, nu, position, value, slope, curvature)
    position = maps.in_period(pieces, 0, position)
    piece = search.bisect(pieces.x, pieces.count, position)
    y = log_map.user_y(pieces, piece, 0, value, position >= pieces.x[pieces.count])
    return 0.0 if log_map.log_y and y < 0 and maps.on_tail(pieces, 0, position) else y


def _chain_rule(
    log_map: LogMap,
    pieces: Pieces,
    column: int,
    nu: int,
    position: float,
    value: float,
    slope: float,
    curvature: float,
) -> float:
    """Derivative 1 or 2, from the spline's value and derivatives at a `position`."""
    if log_map.log_y:
        is_shifted = log_map.y_shifts[column] > 0
        may_stop = is_shifted and maps.on_tail(pieces, column, position)
        if may_stop and value <= log_map.zero_level(column):
            return 0.0
        if log_map.log_x and math.isinf(position) and pieces.is_straight(position > 0):
            return _limit_of_power_law(pieces, column, nu, position)
    exponent = 0.0  # log(y / x**nu), since y or x**nu alone may overflow
    if log_map.log_y:
        curvature, exponent = curvature + slope * slope, value
    if log_map.log_x:
        curvature, exponent = curvature - slope, exponent - nu * position
    result = slope if nu == 1 else curvature
    return result * maps.exponential(exponent) if result else 0.0


def _limit_of_power_law(pieces: Pieces, column: int, nu: int, position: float) -> float:
    """Derivative 1 or 2 of a straight tail, where x is 0 or infinite."""
    side = 1 if position > 0 else 0
    power = pieces.tail_term(side, column, 1)
    for whole in range(nu + 1):  # rounding must not decide between 0 and infinity
        if abs(power - whole) < _WHOLE_POWER:
            power = whole
    factor = power if nu == 1 else power * (power - 1)
    if power == nu:
        knot = pieces.x[pieces.first_of(column) + side * pieces.count_of(column)]
        return factor * maps.exponential(pieces.tail_term(side, column, 0) - nu * knot)
    return factor * maps.exponential((power - nu) * position) if factor else 0.0


def _map_derivatives(
    log_map: LogMap, pieces: Pieces, nu: int, positions: Floats, working: Floats
) -> None:
    """Overwrite ``working[0]`` with derivative `nu` in the user's units.

    On entry, ``working[k]`` holds derivative k of the spline on the working axes.
    """
    with cython.nogil:
        for at in range(positions.shape[1]):
            for column in range(pieces.columns):
                if pieces.has_own_knots and pieces.count_of(column) < 1:
                    continue
                position = positions[column if pieces.has_own_knots else 0, at]
                value, slope = working[0, at, column], working[1, at, column]
                curvature = working[nu, at, column]
                working[0, at, column] = _chain_rule(
                    log_map, pieces, column, nu, position, value, slope, curvature
                )


def working_levels(log_map: LogMap, levels: Floats) -> Floats:
    """Convert `levels` to the working y axis.

    The result has one row or, if any column has a shift, one row for each column.
    """
    rows = len(log_map.y_shifts) if log_map.given.y_shifts.any() else 1
    result = np.empty((rows, len(levels)))
    out = result
    with cython.nogil:
        for column in range(min(rows, len(log_map.y_shifts))):
            for at in range(len(levels)):
                out[column, at] = log_map.working_y(column, levels[at])
    return result


def map_positions(log_map: LogMap, pieces: Pieces, positions: Floats) -> None:
    """Convert `positions` in place to the user's x, for columns that share knots."""
    log_map.check(pieces)
    if not log_map.log_x:
        return
    finder = Search(pieces.count, len(positions))
    with cython.nogil:
        finder.use(pieces.x, pieces.count)
        for at in range(len(positions)):
            piece = finder.find(positions[at])
            positions[at] = log_map.user_x(pieces, piece, positions[at])
