"""Array types, constants and small helpers that every layer uses."""

from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Bools: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.intp]
#: A number for one curve, or an array of them for many. Formulas take either,
#: because arithmetic on a scalar is ten times faster than on a one-element array.
Each: TypeAlias = Any

FLOAT = np.dtype(np.float64)
EPS = float(np.finfo(np.float64).eps)
TINY = float(np.finfo(np.float64).tiny)
SUBNORMAL = 5e-324
#: With a short array, NumPy takes half as long over these as over Python's floats.
ZERO, ONE, THREE = np.array(0.0), np.array(1.0), np.array(3.0)

#: Elements worked on at a time, so that temporaries stay in the processor's cache.
BLOCK = 16384


def blocks(count: int, width: int = 1, size: int = BLOCK) -> Iterable[slice]:
    """Cut `count` items of `width` elements each into slices of about `size`."""
    if count and count * width <= size:
        return (slice(0, count),)
    step = max(size // max(width, 1), 1)
    return (slice(start, min(start + step, count)) for start in range(0, count, step))


def steps(values: Floats) -> Floats:
    """The differences along axis 0, with an unset slot before and after them."""
    size = len(values) + 1
    padded = np.empty(size if values.ndim == 1 else (size, *values.shape[1:]))
    np.subtract(values[1:], values[:-1], padded[1:-1])
    return padded


def some(condition: Each) -> Each:
    """`numpy.any`, without its overhead when the condition is a scalar."""
    return condition.any() if isinstance(condition, np.ndarray) else condition


def where(condition: Each, yes: Each, no: Each) -> Each:
    """`numpy.where`, without its overhead when the condition is a scalar."""
    if isinstance(condition, np.ndarray):
        return np.where(condition, yes, no)
    return yes if condition else no


def extent(values: Floats) -> tuple[float, float]:
    """The least and greatest of a non-empty 1-D array; NaN if it holds one."""
    # On short arrays argmin takes a third of the time of min.
    return values.item(values.argmin()), values.item(values.argmax())


def merge_spans(low: Indices, high: Indices) -> tuple[Indices, Indices]:
    """Join closed ranges that share an index. Both arguments ascend."""
    gap = (low[1:] > high[:-1]).nonzero()[0]
    return np.concatenate((low[:1], low[gap + 1])), np.append(high[gap], high[-1])


def expand_spans(low: Indices, high: Indices) -> Indices:
    """Every index in the closed ranges from `low` to `high`, in turn."""
    sizes = high - low + 1
    stops = sizes.cumsum()
    return np.arange(stops[-1]) + (high + 1 - stops).repeat(sizes)
