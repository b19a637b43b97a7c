"""One column at a few numbers, where overhead is all.

These give None for anything that needs more care, and `Evaluator` takes over. Where
they give a value, it is the one that `Evaluator` would.
"""

from bisect import bisect_right
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import PPoly

from ._arrays import FLOAT, Floats
from ._evaluate import FEW
from ._inputs import as_floats
from ._pieces import rounding, snap


def at_one(x: Floats, c: Floats, anchors: Floats, q: float) -> Floats | None:
    """The value at one query, worked out in Python's floats."""
    knots: Any = x.data
    if knots.format != "d" or c.dtype != FLOAT or c.ndim != 2 or len(c) != 4:
        return None
    piece = bisect_right(knots, q) - 1
    if not 0 <= piece < len(knots) - 1:
        return None
    c0, c1, c2, c3 = c[:, piece].tolist()
    t = q - knots[piece]
    value = c3 + c2 * t + c1 * (t * t) + c0 * (t * t * t)
    return np.array(value) if anchors.item(0) <= value <= anchors.item(1) else None


def at_few(
    spline: Any, anchors: Floats, given: NDArray[Any], nu: int, cubic_tails: bool
) -> Floats | None:
    """Derivative `nu` at a short array, by `PPoly`'s own loop."""
    if not 0 < given.size <= FEW or given.dtype.kind in "mM":
        return None
    q, x = as_floats(given), spline.x
    stop, most = x.item(-1), q.item(q.argmax())
    if not (cubic_tails or (most <= stop and x.item(0) <= q.item(q.argmin()))):
        return None
    v = PPoly.__call__(spline, q, nu, True)
    if v.dtype != FLOAT or v.ndim != q.ndim:
        return None
    if nu:
        return v
    low, high, last_value, _ = anchors.tolist()
    if not most < stop and (at_end := (q == stop).ravel().nonzero()[0]).size:
        tolerance = rounding(spline.c[:, -1].tolist(), stop - x.item(-2))
        v.put(at_end, snap(v.item(at_end[0]), last_value, tolerance))
    return v if low <= v.item(v.argmin()) and v.item(v.argmax()) <= high else None
