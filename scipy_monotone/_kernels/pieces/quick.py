"""The short way in for plain numbers, and for short arrays of float64.

Such calls are over before the general path has read its arguments. Each function takes
the pieces that a curve has kept, and returns None for whatever it does not serve.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from ..._types import Floats
from .. import constants
from . import evaluate, integrate, solve
from .pieces import Pieces

if TYPE_CHECKING:
    import cython
else:
    from ..uncompiled import cython

_FLOAT, _EMPTY, _ARRAY = np.dtype(np.float64), np.empty, np.ndarray
_NUMPY_NUMBERS = (np.float32, np.int32, np.int64)


def is_number(value: object) -> bool:
    if isinstance(value, float):
        return True
    if type(value) is int:
        return -(2**63) < value < 2**63
    return isinstance(value, _NUMPY_NUMBERS)


def is_short_array(value: Any) -> bool:
    is_floats = type(value) is _ARRAY and value.dtype is _FLOAT
    return is_floats and 0 < value.size < constants.SMALL_CALL


def _serves(pieces: Pieces, size: int) -> bool:
    return size * pieces.columns < constants.SMALL_CALL and pieces.is_current()


def as_array(number: float) -> Floats:
    result = _EMPTY(())
    result[()] = number
    return result


def call(pieces: Pieces, x: Any, nu: Any) -> Floats | None:
    if type(nu) is not int or not 0 <= nu <= pieces.degree:
        return None
    if is_number(x):
        if not _serves(pieces, 1):
            return None
        position, order = float(x), nu
        if not pieces.shape:
            return as_array(_one_value(pieces, position, order))
        out = _EMPTY((1, pieces.columns))
        evaluate.evaluate(pieces, nu, as_array(position).ravel(), out)
        return out.reshape(pieces.shape)
    if not (is_short_array(x) and not pieces.shape and pieces.is_current()):
        return None
    out = _EMPTY((x.size, 1))
    evaluate.evaluate(pieces, nu, x.ravel(), out)
    return out.reshape(x.shape)


def _one_value(pieces: Pieces, position: float, nu: int) -> float:
    if cython.compiled:  # letting go of the GIL would cost more than the work
        return evaluate.value_at(pieces, 0, position, nu, None)
    with cython.nogil:
        return evaluate.value_at(pieces, 0, position, nu, None)


def integral(pieces: Pieces, a: Any, b: Any) -> Floats | None:
    if pieces.shape or not (is_number(a) and is_number(b)):
        return None
    start, stop = float(a), float(b)
    if math.isnan(start) or math.isnan(stop) or not _serves(pieces, pieces.count):
        return None
    return as_array(integrate.integrate_once(pieces, start, stop))


def position_of(pieces: Pieces, value: Any) -> Floats | None:
    """Raises `NotMonotoneError` as `invert` does."""
    if not (is_number(value) and _serves(pieces, pieces.count)):
        return None
    found = solve.invert(pieces, as_array(float(value)).reshape(1, 1))
    return found.reshape(pieces.shape)
