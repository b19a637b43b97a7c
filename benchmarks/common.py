"""The interpolators that are compared, and the data they are compared on."""

import tracemalloc
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.interpolate import Akima1DInterpolator, CubicSpline, PchipInterpolator, PPoly

from scipy_monotone import (
    MonotoneAdaptiveSpline,
    MonotoneCubicSpline,
    MonotoneRegularSpline,
)

#: A case has an "interpolator" parameter, last, that takes these names.
INTERPOLATORS = {
    "pchip": PchipInterpolator,
    "O": MonotoneCubicSpline,
    "R": MonotoneRegularSpline,
    "A": MonotoneAdaptiveSpline,
    "spline": CubicSpline,
    "makima": partial(Akima1DInterpolator, method="makima"),  # SciPy 1.13 or later
    "O free": partial(MonotoneCubicSpline, extrema="free"),
    "O hyman": partial(MonotoneCubicSpline, limiter="hyman"),
}
OURS = ["pchip", "O", "R", "A"]
METHODS = {"O": "order", "R": "regularity", "A": "adaptive"}
_TOP_OF_HEAP: list[np.ndarray] = []


def table(kind: str, *shape: int, seed: int = 0) -> tuple[np.ndarray, np.ndarray]:
    """Rising ``(x, y)``, both of `shape`, with the curves along the last axis."""
    rng = np.random.default_rng(seed)
    x, rises = rng.uniform(0.5, 1.5, shape).cumsum(axis=-1), rng.random(shape)
    if kind == "smooth":  # nothing needs repair
        return x, x + np.sin(x / 3)
    if kind == "stepped":
        rises *= rng.random(shape) < 0.3
    if kind == "cascade":  # each plain pass of R fails only the next few knots
        x, rises = np.ones(shape).cumsum(axis=-1), np.resize([1.0, 4.6], shape)
        rises[..., shape[-1] // 2] *= 100
    return x, rises.cumsum(axis=-1)


def columns(
    knots: int, count: int, axis: int, kind: str = "rough"
) -> tuple[np.ndarray, np.ndarray, int]:
    """``(x, y, axis)``, for `count` rough or smooth curves that share their knots."""
    x, y = table("rough", count, knots)
    if kind == "smooth":
        y = np.log1p(np.outer(np.linspace(0.02, 0.1, count), x[0]))
    return x[0], y if axis else np.ascontiguousarray(y.T), axis


def warm_up(work: Callable[[], object]) -> None:
    """Do the `work` untimed, so that the timed call does not pay for fresh memory.

    The first call makes glibc put large arrays on its heap. It would still give the
    heap's top back after each call, so one block is kept there for good.
    """
    work()
    if not _TOP_OF_HEAP:
        blocks = [np.ones(2**20) for _ in range(24)]
        _TOP_OF_HEAP.append(blocks[-1])
        del blocks
    work()


def c2_lost(spline: PPoly) -> float:
    """The share of inner knots where the second derivative jumps."""
    wide = np.diff(spline.x) > 0  # a step in the table is a piece of no width
    c, h = spline.c[:, wide], np.diff(spline.x)[wide]
    jump = (6 * c[0] * h + 2 * c[1])[:-1] - 2 * c[1, 1:]
    size = abs(c[0]) * h + abs(c[1]) + abs(c[2]) / h
    return float(np.mean(abs(jump) > 1e-9 * (size[:-1] + size[1:])))


def peak_bytes(work: Callable[[], object]) -> int:
    """The most memory that `work` holds at once, its result included."""
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
