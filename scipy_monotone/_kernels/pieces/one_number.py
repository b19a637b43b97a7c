"""Fast paths for a single number, which avoid the cost of creating arrays.

Each uses the same kernel as the path for arrays. It returns None, so that the caller
takes that path, if the call is too large to hold the GIL or needs an error or a
warning.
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

_AS_ARRAY, _EMPTY, _FLOAT = np.asarray, np.empty, np.dtype(np.float64)


def as_array(number: float) -> Floats:
    return _AS_ARRAY(number, _FLOAT)


def value(pieces: Pieces, x: float, nu: Any) -> Floats | None:
    """Derivative `nu` of every column at `x`."""
    if type(nu) is not int or not 0 <= nu <= pieces.degree:
        return None
    if not pieces.shape:
        return as_array(_one_value(pieces, x, nu))
    return evaluate.values(pieces, nu, as_array(x))


def _one_value(pieces: Pieces, position: float, nu: int) -> float:
    if cython.compiled:  # letting go of the GIL would cost more than the work
        return evaluate.value_at(pieces, 0, position, nu, None)
    with cython.nogil:
        return evaluate.value_at(pieces, 0, position, nu, None)


def integral(pieces: Pieces, a: float, b: float) -> Floats | None:
    """The integral of every column from `a` to `b`."""
    if math.isnan(a) or math.isnan(b) or not _is_small(pieces):
        return None
    result = _EMPTY(pieces.columns)
    integrate.integrate_once(pieces, a, b, result)
    return result.reshape(pieces.shape)


def position(pieces: Pieces, level: float) -> Floats | None:
    """Return the x at which each column equals `level`, or None for a large call.

    Raises `NotMonotoneError` if a column is not monotonic.
    """
    if not _is_small(pieces):
        return None
    return solve.invert(pieces, as_array(level).reshape(1, 1)).reshape(pieces.shape)


def _is_small(pieces: Pieces) -> bool:
    # Only uncompiled kernels warn that a large call is slow.
    return cython.compiled or pieces.count * pieces.columns < constants.SMALL_CALL
