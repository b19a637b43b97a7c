"""A table of quantiles, checked and in ascending order."""

from typing import Any

import numpy as np

from .._input import times
from .._input.arrays import as_floats, read
from .._input.checks import check_finite
from .._types import Floats


def read_query(name: str, value: Any) -> Floats:
    """An argument of a distribution's method, with NaN where it is masked."""
    numbers, unit = read(name, value)
    if unit or times.is_time(numbers):
        raise ValueError(
            f"`{name}` is in {unit or numbers.dtype}, but a distribution holds plain "
            "numbers. Give numbers in the unit of its table."
        )
    return as_floats(numbers)


def read_quantiles(
    p: Any, x: Any, support: Any
) -> tuple[Floats, Floats, tuple[float, float]]:
    """The probabilities, the quantiles, and the bounds, which a `p` of 0 or 1 sets."""
    (p, _), (x, unit) = read("p", p, ""), read("x", x)
    if p.ndim != 1 or p.shape != x.shape or not p.size:
        raise ValueError(
            f"`p` and `x` must be 1-dimensional and of one length, but their shapes "
            f"are {p.shape} and {x.shape}. Give one quantile for each probability."
        )
    for name, given in (("p", p), ("x", x)):
        if times.is_time(given):
            raise ValueError(
                f"`{name}` is {given.dtype}, but a distribution is over plain numbers. "
                "Give a count of days or seconds."
            )
        check_finite(name, given)
    order = as_floats(p).argsort(kind="stable")
    p, x = as_floats(p)[order], as_floats(x)[order]
    _check_table(p, x)

    bounds = as_floats(read("support", support, unit)[0])
    if bounds.shape != (2,) or not bounds[0] < bounds[1]:
        raise ValueError(
            f"`support` must be a lower and a higher bound, not {support!r}. For no "
            "bound, give -inf or inf."
        )
    if x[0] < bounds[0] or x[-1] > bounds[1]:
        raise ValueError(
            f"`x` runs from {x[0]} to {x[-1]}, which is outside `support`="
            f"({bounds[0]}, {bounds[1]}). Widen `support`, or correct `x`."
        )
    lower, upper = x[0] if p[0] == 0 else bounds[0], x[-1] if p[-1] == 1 else bounds[1]
    if x[0] == x[-1] and all(b == x[0] or np.isinf(b) for b in (lower, upper)):
        raise ValueError(
            f"`x` has only the one value {x[0]}, which gives the distribution no "
            "width. Give at least two different quantiles."
        )
    return p, x, (float(lower), float(upper))


def _check_table(p: Floats, x: Floats) -> None:
    if p[0] < 0 or p[-1] > 1:
        raise ValueError(
            f"`p` must be probabilities from 0 to 1, but it runs from {p[0]} to "
            f"{p[-1]}. If these are percentages, divide them by 100."
        )
    if (p[1:] == p[:-1]).any():
        raise ValueError(
            f"`p` repeats {p[(p[1:] == p[:-1]).argmax()]}. Give one quantile for each "
            "probability."
        )
    if (x[1:] < x[:-1]).any():
        at = (x[1:] < x[:-1]).argmax()
        raise ValueError(
            f"The quantiles cross: `x` falls from {x[at]} at p = {p[at]} to "
            f"{x[at + 1]} at p = {p[at + 1]}. Sort `x`, or if `p` is the chance of "
            "exceeding it, pass 1 - p."
        )
