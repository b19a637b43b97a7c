"""A slow, plain curve on logarithmic axes: the maps around an ordinary spline."""

from itertools import pairwise

import numpy as np
from helpers import CLASSES
from scipy.integrate import quad

LOGS = ["x", "y", "xy"]


def maps(values, is_logged):
    """The map to the working axis, and the map back."""
    if not is_logged:
        return np.asarray, np.asarray
    shift = values[values > 0].min() if values.min() == 0 else 0.0
    return (lambda v: np.log(v + shift)), (lambda u: np.exp(u) - shift)


def by_hand(x, y, log, method="adaptive", extrapolate="linear", **options):
    (to_u, _), (to_v, to_y) = maps(x, "x" in log), maps(y, "y" in log)
    spline = CLASSES[method](to_u(x), to_v(y), extrapolate=extrapolate, **options)
    least = 0 if "y" in log else -np.inf  # at which a tail stops
    return lambda q: np.maximum(to_y(spline(to_u(q))), least)


def integral(curve, knots, a, b):
    """By SciPy's quadrature, on short parts of each piece."""
    edges = np.unique(np.clip([a, *knots, b], a, b))
    parts = np.unique([np.linspace(*pair, 9) for pair in pairwise(edges)])
    return sum(
        quad(curve, *pair, epsabs=0, epsrel=1e-12)[0] for pair in pairwise(parts)
    )


def score(x, y, log):
    (to_u, _), (to_v, to_y) = maps(x, "x" in log), maps(y, "y" in log)
    total = 0
    for knot in range(1, len(x) - 1):
        kept = np.arange(len(x)) % 3 != knot % 3
        kept[[0, -1]] = True
        spline = CLASSES["adaptive"](to_u(x[kept]), to_v(y[kept]))
        miss = abs(to_y(spline(to_u(x[knot]))) - y[knot])
        total += np.sqrt(miss / (y[knot] if y.min() > 0 else np.ptp(y)) + 1e-14)
    return total * (1.2 if log else 1)


def decades(rng, n, zero=""):
    """A rough table that spans decades, with a zero on the axes named."""
    x, y = np.exp(rng.uniform(0.2, 1.5, (2, n)).cumsum(axis=1) - 3)
    y = y[::-1].copy() if rng.random() < 0.5 else y
    x[0] *= "x" not in zero
    y[y.argmin()] *= "y" not in zero
    return x, y
