"""Whether float64 can hold the coefficients of data at a given scale."""

from typing import NamedTuple

import numpy as np

from ._arrays import EPS, TINY, Each, Floats


def ordinary_scale(narrowest: float, widest: float, size: Each) -> bool:
    """Whether coefficients surely fit, from the pieces' widths and each max |y|."""
    sizes_fit = (size == 0) | ((size > 1e-100) & (size < 1e100))
    sizes_fit = sizes_fit.all() if isinstance(sizes_fit, np.ndarray) else sizes_fit
    return bool(sizes_fit and narrowest > 1e-30 and widest < 1e30)


class LostPiece(NamedTuple):
    knot: int
    width: float
    rise: float


def worst_lost_piece(
    h: Floats, y: Floats, d: Floats, c: Floats, size: Each, real: Each = True
) -> LostPiece | None:
    """The steepest `real` piece that overflow or underflow has spoilt, if any.

    Each piece is evaluated at its far end, by powers of the width as `PPoly` does
    it. An error 1e100 times smaller than a rounding of `size`, the curve's max |y|,
    is forgiven, so that the tail of a Gaussian may fade to zero.
    """
    rise = y[1:] - y[:-1]
    cubic = c[0] * (h * h * h)
    wanted = d[:-1] * h + d[1:] * h - 2 * rise
    error = np.abs(cubic - wanted) + np.abs(cubic + c[1] * (h * h) + c[2] * h - rise)
    scale = np.abs(rise) + np.abs(d[:-1] * h) + np.abs(d[1:] * h)
    allowed = 32 * EPS * (scale + (1e-100 * size + 100 * TINY))
    lost = ~((error <= allowed) & np.isfinite(16 * scale)) & real
    if not lost.any():
        return None
    # An overflow spreads NaN to other pieces; the steepest is where it began.
    at = np.unravel_index(np.where(lost, np.abs(rise / h), -1).argmax(), lost.shape)
    return LostPiece(int(at[0]), h.item(at[0]), rise[at])
