"""Checks of a spline's data, and errors that give the cause and a remedy."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._kernels.points import Ties
from .._types import Bools, Floats
from .arguments import as_axis
from .arrays import as_floats
from .axis import Axis
from .options import Options
from .search import first_out_of_order, last_marked, next_marked, padded, steps, take

TIE_REMEDY = (
    'If the data has a step there, pass ties="jump". To merge repeated readings, pass '
    'ties="mean", "first" or "last".'
)


class Names(NamedTuple):
    """The caller's names for the knots and the data values, for use in messages."""

    x: str
    y: str


def check_shapes(x: NDArray[Any], y: NDArray[Any], axis: Any, names: Names) -> int:
    """Check that `y` has one entry for each knot along `axis`.

    Returns `axis` as a non-negative index.
    """
    if x.ndim != 1:
        raise ValueError(
            f"`{names.x}` must be 1-dimensional, but its shape is {x.shape}. For "
            "different knots in each row, use `interpolate_batch`."
        )
    axis = as_axis(axis, names.y, y.ndim)
    if x.size != y.shape[axis]:
        raise ValueError(
            f"The length of `{names.y}` along `axis`={axis} doesn't match the length "
            f"of `{names.x}`: {y.shape[axis]} against {x.size}. Give one value for "
            "each knot, or choose another `axis`."
        )
    return axis


def check_count(name: str, count: int) -> None:
    if count < 2:
        raise _count_error(name, str(count))


def _count_error(name: str, count: str) -> ValueError:
    return ValueError(
        f"`{name}` must contain at least 2 elements, but it has {count}. Give two "
        "points or more."
    )


def too_few_error(name: str, x: Floats, y: Floats, options: Options) -> ValueError:
    """Return the error for a curve that is left with fewer than two points.

    The message says whether missing points were omitted and tied points were merged.
    """
    steps = ["missing points are omitted"] * options.omit
    if options.ties is Ties.JUMP:
        steps.append("tied points are counted as one")
    elif options.ties is not Ties.RAISE:
        steps.append("ties are merged")
    count = int((~(np.isnan(x) | np.isnan(y))).any())
    return _count_error(name, f"{count} once {' and '.join(steps)}")


def check_finite(name: str, given: NDArray[Any], omit: bool | None = None) -> None:
    """Raise an error for the first entry that is infinite or, unless `omit`, missing.

    `omit` is None where the caller has no ``nan_policy`` to offer.
    """
    floats = as_floats(given)
    bad = np.isinf(floats) if omit else ~np.isfinite(floats)
    if not bad.any():
        return
    index = np.unravel_index(bad.argmax(), bad.shape)
    value = "masked" if np.ma.getmaskarray(given)[index] else given[index]
    remedy = 'Replace it, or to leave it out pass nan_policy="omit".'
    if omit is None or np.isinf(floats[index]):
        remedy = "Remove or replace it."
    raise ValueError(
        f"`{name}` must contain only finite values, but {name}"
        f"[{', '.join(map(str, index))}] is {value}. {remedy}"
    )


def check_same_gaps(x: Floats, rows: Floats, names: Names) -> None:
    """Raise an error unless all the curves in `rows` are missing at the same knots."""
    missing = np.isnan(rows)
    mixed = missing.any(axis=0) & ~missing.all(axis=0) & ~np.isnan(x)
    if mixed.any():
        raise ValueError(
            f"The columns of `{names.y}` are missing at different points (first at "
            f"index {mixed.argmax()} along `axis`), but a spline has one set of knots. "
            'Use `interpolate_batch` with nan_policy="omit", or build a separate '
            "spline for each column."
        )


def check_order(
    name: str, given: NDArray[Any], x: Floats, y: Floats, options: Options
) -> None:
    """Raise an error for the first knot that is out of order or wrongly repeated."""
    kept = np.flatnonzero(~(np.isnan(x) | np.isnan(y)))
    if options.sort:
        kept = kept[x[kept].argsort(kind="stable")]
    place = first_out_of_order(x[kept], options.ties is not Ties.RAISE)
    if place is not None:
        before, at = kept[place - 1], kept[place]
        tied = x[before] == x[at]
        remedy = (
            "If the points are in no particular order, pass sort=True. But if "
            f"`{name}` really turns back, sorting would mix its branches: leave out "
            "the points of the unwanted branch."
        )
        if tied and given[before] != given[at]:
            remedy = "float64 cannot tell them apart: subtract an offset first."
        elif tied:
            remedy = TIE_REMEDY
        raise ValueError(
            f"`{name}` must be strictly increasing or strictly decreasing, but "
            f"{name}[{at}] = {given[at]} {'repeats' if tied else 'follows'} "
            f"{name}[{before}] = {given[before]}. {remedy}"
        )


def lost_jumps(x: Floats, y: Floats) -> Bools:
    """Mark each pair of neighbouring points that is a jump with a missing value.

    Omitting the missing point would spread such a jump over the next interval. That
    cannot happen if the curve has no known point on one side of the jump, so such a
    pair is not marked.
    """
    known, knots = ~(np.isnan(x) | np.isnan(y)), padded(x, np.nan)
    before = take(knots, last_marked(known)[..., :-1])
    after = take(knots, next_marked(known)[..., 1:])
    return (x[..., 1:] == x[..., :-1]) & ((before < after) | (before > after))


def sorting_swaps_jumps(x: Floats, y: NDArray[Any], options: Options) -> bool:
    """Whether one of the rows descends and has a jump, whose sides `sort` will swap."""
    if not (options.sort and options.ties is Ties.JUMP):
        return False
    moves = steps(x)
    descends = (moves < 0).any(axis=-1) & ~(moves > 0).any(axis=-1)
    if not descends.any():
        return False
    is_jump = (moves == 0) & (abs(steps(as_floats(y))) > 0)
    return bool((descends & is_jump.any(axis=-1)).any())


def ends_differ(
    first: Floats,
    last: Floats,
    size: Floats,
    turn: float | None = None,
    rounding: float = 4e-15,
) -> Bools:
    """Whether the two ends of a period differ by more than `rounding` times `size`.

    Angles, whose full circle is `turn`, are equal if they are whole turns apart.
    """
    if turn is not None:
        last = last - turn * np.rint((last - first) / turn)
        size = np.fmax(size, turn)
    return abs(first / 2 - last / 2) > rounding / 2 * size


def check_jumps(names: Names, x: Floats, y: Floats, options: Options) -> None:
    """Raise an error for the first jump of one curve that has a missing value."""
    if options.ties is not Ties.JUMP:
        return
    order = x.argsort(kind="stable") if options.sort else np.arange(x.size)
    lost = lost_jumps(x[order], y[order])
    if lost.any():
        first, second = order[lost.argmax() :][:2]
        raise ValueError(
            f"`{names.y}` is missing at index "
            f"{first if np.isnan(y[first]) else second}, which is one side of a jump: "
            f"{names.x}[{first}] equals {names.x}[{second}]. Give that value, or "
            "interpolate each side of the jump alone. To interpolate across the jump, "
            "remove that row."
        )


def check_distinct_as_floats(name: str, axis: Axis) -> None:
    """Raise an error if distinct large integers would become equal float64 knots."""
    if axis.tick is None or axis.is_time:
        return
    knots, numbers = axis.knots, axis.numbers(axis.knots)
    merged = (knots[1:] > knots[:-1]) & (numbers[1:] == numbers[:-1])
    if merged.any():
        at = merged.argmax()
        low, high = (int(axis.origin) + int(knot) for knot in knots[at : at + 2])
        raise ValueError(
            f"`{name}` must be strictly increasing or strictly decreasing, but it "
            f"holds {low} and {high}. float64 cannot tell them apart: subtract an "
            "offset first."
        )


def check_edges(given: NDArray[Any], x: Floats) -> None:
    """Raise an error for the first bin edge that is repeated or out of order.

    `given` is the edges as they were read, and `x` is their offsets.
    """
    at = first_out_of_order(x)
    if at is not None:
        raise ValueError(
            f"`edges` must be strictly increasing or strictly decreasing, but "
            f"edges[{at}] = {given[at]} follows edges[{at - 1}] = {given[at - 1]}. Put "
            "the bins in order, and leave out those that have no width."
        )


def scale_error(names: Names, x: Floats, rows: Floats) -> ValueError:
    """Return the error for coefficients that overflow or underflow float64.

    The message describes the interval whose scale is the most extreme.
    """
    with np.errstate(all="ignore"):
        order = x.argsort()
        widths, rises = np.diff(x[order]), np.diff(rows[:, order])
        extremity = abs(np.log(abs(rises)) - 3 * np.log(widths))
        extremity[np.isnan(extremity) | (rises == 0) | (widths == 0)] = -1
    row, piece = np.unravel_index(extremity.argmax(), extremity.shape)
    return ValueError(
        f"A cubic that is {widths[piece]:.3g} wide in `{names.x}` and changes by "
        f"{rises[row, piece]:.3g} in `{names.y}` overflows or underflows float64. "
        f"Please rescale `{names.x}` and `{names.y}` so that their steps are nearer 1."
    )
