"""From values and slopes to coefficients in the power basis."""

import numpy as np

from ._arrays import Floats, blocks


def hermite_coefficients(widths: Floats, y: Floats, d: Floats) -> Floats:
    """The cubics through `y` with slopes `d`, highest power first.

    The knots run along axis 0, and the pieces' `widths` broadcast against `y`.
    """
    c = np.empty((4, len(widths), *y.shape[1:]))
    for part in blocks(len(widths), y.size // len(y)):
        ahead = slice(part.start + 1, part.stop + 1)
        h, value, slope = widths[part], y[part], d[part]
        c[2, part], c[3, part] = slope, value
        m = y[ahead] - value
        m /= h
        cubic = np.subtract(d[ahead], m, c[0, part])
        m -= slope
        cubic -= m
        m -= cubic
        np.divide(m, h, c[1, part])
        cubic /= h * h
    return c
