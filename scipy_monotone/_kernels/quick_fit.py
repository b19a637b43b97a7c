"""The short way from one plain curve to its cubics, through the same steps as any fit.

A small build is over before the general path has read its arguments.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from . import constants
from .pieces import coefficients
from .points import BadPointsError, Ties, pack
from .slopes import methods
from .slopes.scheme import Scheme

_FLOAT, _ARRAY, _NO_TIES = np.dtype(np.float64), np.ndarray, Ties.RAISE


def _is_plain(values: Any) -> bool:
    return type(values) is _ARRAY and values.dtype is _FLOAT and values.ndim == 1


def fit_curve(x: Any, y: Any, scheme: Scheme) -> tuple[Any, ...] | None:
    """``(x, c, anchors, slopes, repaired)``, or None for data that needs more care."""
    if not (
        _is_plain(x) and _is_plain(y) and 2 <= len(x) == len(y) < constants.SMALL_CALL
    ):
        return None
    c, anchors = np.empty((4, len(x) - 1, 1)), np.empty((constants.ANCHORS, 1))
    try:
        points = pack(x.reshape(1, -1), y.reshape(1, -1), None, False, _NO_TIES)
        methods.select_slopes(points, None, scheme)
        coefficients.hermite(points, c, anchors)
    except (BadPointsError, OverflowError):
        return None
    return (
        points.x_array,
        c.reshape(4, -1),
        anchors,
        points.d_array,
        points.repaired_array,
    )
