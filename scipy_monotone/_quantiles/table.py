"""A table of quantiles, checked and in ascending order."""

from typing import Any, NamedTuple

import numpy as np

from .._input import times
from .._input.arrays import as_floats, read
from .._input.checks import check_finite
from .._types import Floats


class QuantileTable(NamedTuple):
    """Ascending probabilities and their quantiles, and the support that was given."""

    p: Floats
    x: Floats
    support: tuple[float, float]

    @property
    def bounds(self) -> tuple[float, float]:
        """The bounds: the quantiles at 0 and 1 where given, or else the support."""
        return (
            float(self.x[0]) if self.p[0] == 0 else self.support[0],
            float(self.x[-1]) if self.p[-1] == 1 else self.support[1],
        )

    @property
    def is_one_point(self) -> bool:
        """Whether all quantiles are equal, and no finite bound differs from them."""
        x = self.x
        return x[0] == x[-1] and all(b == x[0] or np.isinf(b) for b in self.bounds)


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
    if x.ndim > 1:
        raise ValueError(
            f"`x` must be 1-dimensional, but its shape is {x.shape}: `rv_quantiles` "
            "makes one distribution. Build one for each row or, to get probabilities "
            'for many rows at once, see "Quantiles for many rows" in the manual. It '
            "applies `interpolate_batch` to the normal scores of `p`."
        )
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
    precision = np.finfo(np.float32 if p.dtype == np.float32 else float).eps
    p = _round_ends(as_floats(p)[order], float(precision))
    x = np.sort(as_floats(x)) if sort else as_floats(x)[order]
    _check_table(p, x)

    bounds = as_floats(read("support", support, unit).values)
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
    table = QuantileTable(p, x, (float(bounds[0]), float(bounds[1])))
    if x.size == 1 and table.is_one_point:
        raise ValueError(
            f"`x` has only the one quantile {x[0]}, which does not tell how wide the "
            "distribution is. Give at least two quantiles."
        )
    return table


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
    if (x[1:] < x[:-1]).any():
        at = (x[1:] < x[:-1]).argmax()
        raise ValueError(
            f"The quantiles cross: `x` falls from {x[at]} at p = {p[at]} to "
            f"{x[at + 1]} at p = {p[at + 1]}. To put them in order, pass sort=True. "
            "But if `p` is the chance of exceeding `x`, pass 1 - p."
        )
