"""Tables of quantiles, checked and in ascending order."""

import reprlib
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from .._fit.rows import RowError
from .._input import times
from .._input.arrays import as_floats, read
from .._input.checks import check_finite
from .._input.search import first_row
from .._types import Floats


class QuantileTable(NamedTuple):
    """Ascending probabilities and their quantiles, and the support that was given.

    The last axis of `x` runs along `p`. Its other axes are the shape of the tables, to
    which each bound of `support` broadcasts.
    """

    p: Floats
    x: Floats
    support: tuple[Floats, Floats]

    def bounds(self) -> tuple[Floats, Floats]:
        """The bounds: the quantiles at 0 and 1 where given, or else the support.

        If all the quantiles of a table are equal, and no finite bound differs from
        them, that value has all the probability and is both of the bounds.
        """
        first, last = self.x[..., 0], self.x[..., -1]
        lower = first if self.p[0] == 0 else self.support[0]
        upper = last if self.p[-1] == 1 else self.support[1]
        is_one_point = first == last
        for bound in (lower, upper):
            is_one_point &= (bound == first) | np.isinf(bound)
        return np.where(is_one_point, first, lower), np.where(is_one_point, last, upper)


def table_error(row: Sequence[Any], reason: str) -> ValueError:
    """Return the error for the table at the index `row`. A lone table has no index."""
    return RowError(tuple(map(int, row)), reason) if row else ValueError(reason)


def read_query(name: str, value: Any) -> Floats:
    """An argument of a distribution's method, with NaN where it is masked."""
    reading = read(name, value)
    numbers, unit = reading.values, reading.unit
    if unit or times.is_time(numbers):
        raise ValueError(
            f"`{name}` is in {unit or numbers.dtype}, but a distribution holds plain "
            "numbers. Give numbers in the unit of its table."
        )
    return as_floats(numbers)


def read_quantiles(p: Any, x: Any, support: Any, sort: bool) -> QuantileTable:
    """Read and check the quantiles. With `sort`, `x` is sorted separately from `p`."""
    quantiles = read("x", x)
    p, x, unit = read("p", p, "").values, quantiles.values, quantiles.unit
    if p.ndim != 1 or p.shape != x.shape[-1:] or not p.size:
        raise ValueError(
            "`p` must be 1-dimensional and as long as the last axis of `x`, but their "
            f"shapes are {p.shape} and {x.shape}. Give one quantile for each "
            "probability, and a row of `x` for each table."
        )
    for name, given in (("p", p), ("x", x)):
        if times.is_time(given):
            raise ValueError(
                f"`{name}` is {given.dtype}, but a distribution is over plain numbers. "
                "Give a count of days or seconds."
            )
        check_finite(name, given)
    order = as_floats(p).argsort(kind="stable")
    precision = np.finfo(np.float32 if p.dtype == np.float32 else float).eps
    p = _round_ends(as_floats(p)[order], float(precision))
    x = as_floats(x).take(order, axis=-1)
    if sort:
        x.sort()
    _check_table(p, x)

    table = QuantileTable(p, x, _read_support(support, unit, x))
    if p.size == 1 and (is_one_point := np.equal(*table.bounds())).any():
        row = first_row(is_one_point)
        raise table_error(
            row,
            f"`x` has only the one quantile {x[row][0]}, which does not tell how wide "
            "the distribution is. Give at least two quantiles.",
        )
    return table


def _read_support(support: Any, unit: str | None, x: Floats) -> tuple[Floats, Floats]:
    """Read the two bounds, and check them against the ascending quantiles `x`."""
    if not isinstance(support, list | tuple):
        support = as_floats(read("support", support, unit).values)
    bounds, shape = [], x.shape[:-1]
    # The bounds are read one at a time, because their shapes may differ.
    for bound in support if np.iterable(support) else ():
        reading = read("support", bound, unit)
        bounds.append(as_floats(reading.values).copy())
        unit = unit or reading.unit
    try:
        lower, upper = (np.broadcast_to(bound, shape) for bound in bounds)
    except ValueError:
        raise ValueError(
            "`support` must be a lower and a higher bound, each one number or an array "
            f"that broadcasts to the tables' shape {shape}. But its entries have the "
            f"shapes {reprlib.repr([bound.shape for bound in bounds])}. For no bound, "
            "give -inf or inf."
        ) from None
    if not (is_ordered := lower < upper).all():
        row = first_row(~is_ordered)
        raise table_error(
            row,
            f"`support` must be a lower and a higher bound, not ({lower[row]}, "
            f"{upper[row]}). For no bound, give -inf or inf.",
        )
    if (is_outside := (x[..., 0] < lower) | (x[..., -1] > upper)).any():
        row = first_row(is_outside)
        raise table_error(
            row,
            f"`x` runs from {x[row][0]} to {x[row][-1]}, which is outside `support`="
            f"({lower[row]}, {upper[row]}). Widen `support`, or correct `x`.",
        )
    return bounds[0], bounds[1]


def _round_ends(p: Floats, precision: float) -> Floats:
    """The ascending `p`, with 0 or 1 for an end that misses it only by rounding.

    A sum of n probabilities can be wrong by n / 2 rounding errors. But a tiny tail
    probability may be intended. It is kept if the next probability is also small, or if
    it is too small to be the error of such a sum. In float32 a rounding error is as
    large as a realistic probability, such as 1e-7. So there an end is rounded only if
    it also has few significant bits, as the result of a cancellation does.
    """
    rounding = precision * max(p.size / 2, 4)
    rounded = np.where((-rounding <= p) & (p <= 1 + rounding), p.clip(0, 1), p)
    for end, exact, tails in ((0, 0, p), (-1, 1, 1 - p[::-1])):
        is_alone = tails.size == 1 or tails[0] < 1e-4 * tails[1]
        grain = precision / 256
        may_be_residue = precision < 1e-10 or tails[0] % grain == 0
        if grain < tails[0] <= rounding and is_alone and may_be_residue:
            rounded[end] = exact
    return rounded


def _check_table(p: Floats, x: Floats) -> None:
    if p[0] < 0 or p[-1] > 1:
        remedy = "Clip them to that range, or divide a running total by its last entry."
        if p[-1] >= 2:
            remedy = "If these are percentages, divide them by 100."
        raise ValueError(
            f"`p` must be probabilities from 0 to 1, but it runs from {p[0]} to "
            f"{p[-1]}. {remedy}"
        )
    if (p[1:] == p[:-1]).any():
        raise ValueError(
            f"`p` repeats {p[(p[1:] == p[:-1]).argmax()]}. Give one quantile for each "
            "probability."
        )
    if (falls := x[..., 1:] < x[..., :-1]).any():
        *row, at = first_row(falls)
        before, after = x[tuple(row)][at : at + 2]
        raise table_error(
            row,
            f"The quantiles cross: `x` falls from {before} at p = {p[at]} to {after} "
            f"at p = {p[at + 1]}. To put them in order, pass sort=True. But if `p` is "
            "the chance of exceeding `x`, pass 1 - p.",
        )
