"""Values that are angles, made continuous for the splines and wrapped again after."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._types import Floats
from .search import broadcast_rows, steps, take


def whole_turns(change: Floats, turn: float) -> Floats:
    """The whole turns in a `change` of angle. What is left is the short way round."""
    return turn * np.rint(np.where(np.isfinite(change), change, 0) / turn)


def unwrap(knots: Floats, angles: Floats, turn: float) -> Floats:
    """The `angles`, each within half a turn of the known one at the knot before it."""
    order = knots.argsort(axis=-1, kind="stable")
    ordered = take(angles, order)
    ordered -= whole_turns(steps(ordered), turn).cumsum(axis=-1)
    result = np.empty_like(ordered)
    np.put_along_axis(result, broadcast_rows(order, ordered)[0], ordered, -1)
    return result


def wrap(angles: NDArray[Any], turn: float, signed: Any) -> NDArray[Any]:
    """Into the turn that starts at 0 or, where `signed`, is centred on 0."""
    low = np.where(signed, -turn / 2, 0).astype(angles.dtype)
    high = low + angles.dtype.type(turn)
    with np.errstate(invalid="ignore"):
        wrapped = (angles - low) % turn + low
    wrapped = np.where(wrapped >= high, low, wrapped)  # by rounding
    return np.where((low <= angles) & (angles < high), angles, wrapped)
