"""From values and slopes to power-basis coefficients, if float64 can hold them."""

from typing import NamedTuple

import numpy as np

from ._arrays import EPS, TINY, Each, Floats, blocks, extent


def hermite_coefficients(x: Floats, y: Floats, d: Floats) -> Floats:
    """The cubics through `y` with slopes `d`, highest power first.

    The knots run along axis 0, and `x` broadcasts against `y`.
    """
    c = np.empty((4, len(y) - 1, *y.shape[1:]))
    for part in blocks(len(y) - 1, y[0].size):
        ahead = slice(part.start + 1, part.stop + 1)
        cubic, square = c[0, part], c[1, part]
        c[2, part], c[3, part] = d[part], y[part]
        h = x[ahead] - x[part]
        m = y[ahead] - y[part]
        m /= h
        np.subtract(d[ahead], m, out=cubic)
        m -= d[part]
        cubic -= m
        np.subtract(m, cubic, out=square)
        square /= h
        cubic /= h * h
    return c


def ordinary_scale(narrowest: float, widest: float, size: Each) -> bool:
    """Whether coefficients surely fit, from the pieces' widths and each max |y|."""
    least, most = size, size
    if isinstance(size, np.ndarray):
        least, most = extent(np.where(size == 0, 1.0, size).ravel())
    widths_fit = narrowest > 1e-30 and widest < 1e30
    return bool(widths_fit and (least == 0 or least > 1e-100) and most < 1e100)


class LostPiece(NamedTuple):
    knot: int
    width: float
    rise: float


def worst_lost_piece(
    x: Floats, y: Floats, d: Floats, c: Floats, size: Each, real: Each = True
) -> LostPiece | None:
    """The steepest `real` piece that overflow or underflow has spoilt, if any.

    Each piece is evaluated at its far end, by powers of the width as `PPoly` does
    it. An error 1e100 times smaller than a rounding of `size`, the curve's max |y|,
    is forgiven, so that the tail of a Gaussian may fade to zero.
    """
    h, rise = x[1:] - x[:-1], y[1:] - y[:-1]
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
