"""Conversion of integer ticks to floats, subtracting an origin to keep precision."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from .._types import Floats
from . import constants

if TYPE_CHECKING:
    import cython
else:
    from .uncompiled import cython

#: As a literal in C, this number would not fit int64 until it was negated.
_NAT = np.iinfo(np.int64).min
#: Integers below this size, and their neighbours, fit int64.
_SAFE = 9.2e18


def offsets(
    ticks: NDArray[np.int64], origins: Floats, longer: int, shorter: int
) -> Floats:
    """``ticks * longer / shorter - origin``, with an origin for each row.

    The least int64, which is NumPy's NaT, gives NaN.
    """
    if len(origins) != ticks.shape[0] or min(longer, shorter) < 1:
        raise ValueError("The origins or the units do not fit the ticks.")
    result = np.empty((ticks.shape[0], ticks.shape[1]))
    out, ratio = result, float(longer) / float(shorter)
    with cython.nogil:
        for row in range(ticks.shape[0]):
            for at in range(ticks.shape[1]):
                out[row, at] = _offset(
                    ticks[row, at], origins[row], longer, shorter, ratio
                )
    return result


def _offset(tick: int, origin: float, longer: int, shorter: int, ratio: float) -> float:
    if tick == _NAT:
        return constants.NAN
    rough = tick * ratio - origin
    if abs(rough) > _SAFE or (longer > 1 and abs(tick * ratio) > _SAFE):
        return rough
    whole, rest = tick, 0
    if shorter > 1:
        whole = tick // shorter
        rest = tick - whole * shorter
        if rest < 0:  # C rounds a quotient toward 0, and Python rounds it down
            whole, rest = whole - 1, rest + shorter
    start = int(origin)
    return (whole * longer - start) + rest * ratio


def are_shifted(
    offsets: Floats, origin: float, numbers: Floats, first: int, stop: int
) -> bool:
    """Whether ``numbers == offsets + origin``, from index `first` up to `stop`."""
    misses = 0
    for at in range(first, min(stop, len(offsets), len(numbers))):
        misses += offsets[at] + origin != numbers[at]
    return misses == 0
