"""What is wrong with a spline's data, and what to do about it."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._arrays import Each, Floats, Indices
from ._inputs import as_axis, as_floats


class Names(NamedTuple):
    """What the caller calls the knots and their values."""

    x: str
    y: str


def check_shapes(x: NDArray[Any], y: NDArray[Any], axis: int, names: Names) -> int:
    """Check that `y` has an entry for each knot along `axis`, and normalise that."""
    if x.ndim != 1:
        raise ValueError(
            f"`{names.x}` must be 1-dimensional, but its shape is {x.shape}. For "
            "different knots in each row, use `interpolate_batch`."
        )
    axis = as_axis(axis, names.y, y.ndim)
    if x.size != y.shape[axis]:
        raise ValueError(
            f"The length of `{names.y}` along `axis`={axis} doesn't match the length "
            f"of `{names.x}`: {y.shape[axis]} against {x.size}. Give one value a "
            "knot, or choose another `axis`."
        )
    return axis


def check_count(name: str, count: int, note: str = "") -> None:
    if count < 2:
        raise ValueError(
            f"`{name}` must contain at least 2 elements, but it has {count}{note}. "
            "Give two points or more."
        )


def check_finite(name: str, given: NDArray[Any], omit: bool) -> None:
    """Refuse the first entry that is infinite or, unless `omit`, missing."""
    floats = as_floats(given)
    bad = np.isinf(floats) if omit else ~np.isfinite(floats)
    if not bad.any():
        return
    index = np.unravel_index(bad.argmax(), bad.shape)
    value = "masked" if np.ma.getmaskarray(given)[index] else given[index]
    remedy = "." if np.isinf(floats[index]) else ', or pass nan_policy="omit".'
    raise ValueError(
        f"`{name}` must contain only finite values, but {name}"
        f"[{', '.join(map(str, index))}] is {value}. Remove or replace it{remedy}"
    )


def check_order(name: str, given: NDArray[Any], x: Floats, kept: Indices) -> None:
    """Refuse the first of the `kept` knots that is tied or against the trend."""
    steps = np.sign(np.diff(x[kept]))
    bad = steps != (1 if steps.sum() >= 0 else -1)
    if bad.any():
        before, at = kept[bad.argmax() :][:2]
        tied = x[before] == x[at]
        remedy = "Drop or average tied points." if tied else "Sort the points first."
        if tied and given[before] != given[at]:
            remedy = "float64 cannot tell them apart: subtract an offset first."
        raise ValueError(
            f"`{name}` must be strictly increasing or strictly decreasing, but "
            f"{name}[{at}] = {given[at]} {'repeats' if tied else 'follows'} "
            f"{name}[{before}] = {given[before]}. {remedy}"
        )


def check_period(name: str, first: Each, last: Each, size: Each) -> None:
    """Refuse periodic data whose ends differ by more than rounding."""
    apart = open_ends(first, last, size)
    if np.any(apart):
        at = np.argmax(apart)
        raise ValueError(
            f"The first and last `{name}` point must be identical (within machine "
            f'precision) when bc_type="periodic", but they are {np.ravel(first)[at]} '
            f"and {np.ravel(last)[at]}. Repeat the first value one period later."
        )


def open_ends(first: Each, last: Each, size: Each) -> Each:
    return abs(first - last) > 4e-15 * size


def scale_error(names: Names, width: float, rise: float) -> ValueError:
    return ValueError(
        f"A cubic that is {width:.3g} wide in `{names.x}` and changes by {rise:.3g} in "
        f"`{names.y}` overflows or underflows float64. Please rescale `{names.x}` and "
        f"`{names.y}` so that their steps are nearer 1."
    )
