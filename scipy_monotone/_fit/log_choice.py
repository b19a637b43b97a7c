"""``log="auto"``: the axes on which the table best predicts its own inner points."""

import numpy as np

from .._input.options import read_options
from .._kernels.logs.packing import take_logs
from .._kernels.pieces.evaluate import evaluate
from .._kernels.pieces.pieces import NO_TAILS, Pieces
from .._kernels.points import BadPointsError, Ties, pack
from .._types import Floats
from .group import fit_group, shared_cubics

_ADAPTIVE = read_options(method="adaptive", ties="jump")
#: A table with fewer knots than this gives too little evidence, and keeps linear axes.
_FEWEST_KNOTS = 7
#: Logarithmic axes must score better than linear axes by this factor.
_MARGIN = 1.2
#: This is added to every relative error, so that errors at the level of rounding all
#: count the same.
_ROUNDING = 1e-14


def choose_log(x: Floats, rows: Floats, may_log_x: bool, may_log_y: bool) -> str:
    """Return the best value of `log` for all the `rows` together.

    The rows are curves with no missing points, on the ascending knots `x`.
    """
    if x.size < _FEWEST_KNOTS:
        return ""
    allowed = "x" * (may_log_x and _may_log(x)) + "y" * (may_log_y and _may_log(rows))
    choices = [log for log in ("", "x", "y", "xy") if log in allowed]
    return min(choices, key=lambda log: _score(x, rows, log)) if allowed else ""


def _may_log(values: Floats) -> bool:
    return bool(values.min() >= 0 and values.max() > 0)


def _score(x: Floats, rows: Floats, log: str) -> float:
    """Return how badly the inner points are predicted on the axes `log`.

    The score sums the square roots of the relative errors, so that no single error
    dominates.
    """
    try:
        points = pack(x[:, None], rows.T, False, Ties.JUMP)
        y_shifts = take_logs(points, log, None).given.y_shifts
        guesses = _predict(points.x_array[: x.size, 0], points.y_array[: x.size].T)
    except (BadPointsError, OverflowError):  # float64 cannot hold these axes
        return np.inf
    with np.errstate(all="ignore"):
        if "y" in log:
            guesses = np.exp(guesses) - y_shifts[:, None]
        inner, spans = rows[:, 1:-1], np.ptp(rows, axis=1, keepdims=True)
        is_positive = rows.min(axis=1, keepdims=True) > 0
        scale = np.where(is_positive, inner, np.where(spans > 0, spans, 1))
        total = np.sqrt(abs(guesses - inner) / scale + _ROUNDING).sum()
    return total * (_MARGIN if log else 1) if total < np.inf else np.inf


def _predict(x: Floats, rows: Floats) -> Floats:
    """Predict each inner value from a spline that omits every third inner knot.

    The points of a jump are never omitted, so they are predicted exactly.
    """
    guesses, tied = rows.copy(), x[1:] == x[:-1]
    at_jump = np.append(tied, False) | np.append(False, tied)
    for start in (1, 2, 3):
        kept = np.ones(x.size, bool)
        kept[start:-1:3] = at_jump[start:-1:3]
        points = fit_group(x[kept, None], rows.T[kept], _ADAPTIVE)
        cubics = shared_cubics(points)
        pieces = Pieces(cubics.x, cubics.c, cubics.anchors, NO_TAILS)
        found = np.empty((x.size - kept.sum(), len(rows)))
        evaluate(pieces, 0, x[~kept], found)
        guesses[:, ~kept] = found.T
    return guesses[:, 1:-1]
