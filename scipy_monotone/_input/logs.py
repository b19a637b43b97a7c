"""Errors for options and data that cannot be used with a logarithmic axis."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._kernels.logs.packing import LogError
from .._kernels.pieces.pieces import Tail, Tails
from . import times
from .arrays import as_floats
from .checks import Names
from .options import period_on_log_axis


def check_tails(log: str, tails: Tails) -> None:
    if "x" in log and Tail.PERIODIC in tails:
        raise period_on_log_axis("extrapolate", log)


def check_derivative_order(name: str, order: int, least: int = 0) -> None:
    if not least <= order <= 2:
        raise ValueError(
            f"On logarithmic axes `{name}` must be from {least} to 2, but it is "
            f"{order}. For other orders, use the `spline` attribute of a "
            "MonotoneLogSpline, which is the curve through the logarithms."
        )


def check_not_times(log: str, names: Names, x: Any, y: Any) -> None:
    """Raise an error if `x` or `y`, as given by `read`, is times on a log axis."""
    for axis, name, given in (("x", names.x, x), ("y", names.y, y)):
        if axis in log and times.is_time(given):
            raise ValueError(
                f"`{name}` is {given.dtype}, and times have no logarithm. "
                f"{_without(axis, x, y)}, or give the time since some start as numbers."
            )


def explain(
    error: LogError, names: Names, x: NDArray[Any], y: NDArray[Any]
) -> ValueError:
    """Convert a kernel's `LogError` to an error that names the entry of `x` or `y`."""
    name, given = (names.x, x) if error.axis == "x" else (names.y, y)
    places = np.argwhere(as_floats(given) == error.value)
    place = (
        f"{name}[{', '.join(map(str, places[0]))}]" if len(places) else "a mean of ties"
    )
    if error.value < 0:
        return ValueError(
            f"`{name}` must not be negative on a logarithmic axis, but {place} is "
            f"{error.value}. {_without(error.axis, x, y)}. In "
            'MonotoneLogSpline, log="auto" uses only the logarithms that the data '
            "allows."
        )
    return ValueError(
        f"{place} = {error.value} has the same float64 logarithm as its neighbour in "
        f"`{name}`, or is too large to have one. {_without(error.axis, x, y)}, or "
        "remove that point."
    )


def _without(axis: str, x: NDArray[Any], y: NDArray[Any]) -> str:
    """Return the advice on how to make `axis` linear instead of logarithmic."""
    other, given = ("y", y) if axis == "x" else ("x", x)
    if times.is_time(given):
        return 'Pass log="", so that neither axis is logarithmic'
    return (
        f'Pass log="{other}", so that this axis is not logarithmic, or log="" for '
        "neither axis"
    )
