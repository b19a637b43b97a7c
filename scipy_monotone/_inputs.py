"""Whatever the caller passed, as clean float64 arrays, or a clear error."""

import operator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _time
from ._arrays import Bools, Each, Floats, Indices, extent


class Names(NamedTuple):
    """What the caller calls the knots and their values."""

    x: str
    y: str


class Table(NamedTuple):
    """Checked data. `x` ascends, and runs along axis 0 of `y`."""

    x: Floats
    y: Floats
    axis: int
    flipped: bool
    pinned: Bools | None
    clock: _time.Clock | None
    widths: tuple[float, float]  # of the narrowest and the widest piece
    low: Each  # the least and greatest y of each column
    high: Each


def as_array(name: str, value: ArrayLike) -> NDArray[Any]:
    """An array of real numbers or of times, in its own dtype and with its mask."""
    if type(value) is not np.ndarray and not isinstance(value, np.ma.MaskedArray):
        value = _from_container(name, value)
    kind = value.dtype.kind
    if kind in "fiubmM":
        return value
    if kind == "c":
        raise ValueError(
            f"`{name}` must contain real values, but it is complex. Pass its real "
            "part, or treat the real and imaginary parts separately."
        )
    try:
        value = _time.from_objects(value) if kind == "O" else value
        return value if _time.is_time(value) else value.astype(np.float64)
    except (TypeError, ValueError) as error:
        raise type(error)(
            f"`{name}` must contain real values or times ({error}). Convert it to "
            "float, with NaN for what is missing, or to datetime64."
        ) from None


def _from_container(name: str, value: Any) -> NDArray[Any]:
    dtype = getattr(value, "dtype", None)
    if dtype is not None and getattr(dtype, "tz", None) is not None:
        return np.asarray(value, dtype=dtype.base)  # pandas times, as UTC
    try:
        if isinstance(value, list | tuple):
            kinds = set(map(type, value))
            if any(issubclass(kind, np.ma.MaskedArray) for kind in kinds):
                return np.ma.stack(value)  # asarray would drop the masks
        return np.asarray(value)
    except ValueError as error:
        raise ValueError(
            f"`{name}` is not a rectangular array ({error}) Pad short rows with NaN."
        ) from None


def as_floats(values: NDArray[Any]) -> Floats:
    """The result of `as_array` as float64, with NaN where masked or NaT."""
    if type(values) is np.ndarray and values.dtype == np.float64:
        return values
    with np.errstate(all="ignore"):
        floats = np.array(values, dtype=np.float64)
    if _time.is_time(values):
        floats[np.isnat(np.asarray(values))] = np.nan
    if np.ma.is_masked(values):
        floats[np.ma.getmaskarray(values)] = np.nan
    return floats


def as_offsets(
    name: str, values: NDArray[Any], unit: np.dtype[Any] | None, origin: Each
) -> Floats:
    """Positions on the knots' axis, whose time `unit` is None if they are numbers."""
    if not _time.is_time(values):
        return as_floats(values) if unit is None else as_floats(values) - origin
    if unit is None or not _time.convertible(values, unit):
        raise ValueError(
            f"`{name}` is {values.dtype}, but the knots are "
            f"{'plain numbers' if unit is None else unit}. Give both in one kind."
        )
    flat = values.ndim == 0
    return _time.offsets(values.reshape(1) if flat else values, unit, origin).reshape(
        values.shape
    )


def as_integer(name: str, value: Any) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise TypeError(f"`{name}` must be an integer, not {value!r}.") from None


def as_axis(axis: int, name: str, ndim: int) -> int:
    axis = as_integer("axis", axis)
    if not -ndim <= axis < ndim:
        raise ValueError(
            f"`axis`={axis} is out of bounds for `{name}`, which has {ndim} "
            "dimensions. Give the axis along which it has one entry a knot."
        )
    return axis % ndim


def as_pin_mask(pin: ArrayLike | None, size: int) -> Bools | None:
    if pin is None:
        return None
    given = np.asarray(list(pin) if isinstance(pin, set | frozenset) else pin)
    if given.dtype == bool and given.shape == (size,):
        return given.copy()
    if given.ndim > 1 or (given.size and given.dtype.kind not in "iu"):
        raise ValueError(
            f"`pin` must be integer indices of knots or a boolean mask of shape "
            f"({size},), but it is {given.dtype} of shape {given.shape}."
        )
    stray = given[(given < -size) | (given >= size)]
    if stray.size:
        raise ValueError(
            f"`pin` holds the index {stray[0]}, but there are only {size} knots. "
            f"Use indices from 0 to {size - 1}, not positions."
        )
    mask = np.zeros(size, bool)
    mask[given.astype(np.intp)] = True
    return mask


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
        raise ValueError(
            f"`{name}` must be strictly increasing or strictly decreasing, but "
            f"{name}[{at}] = {given[at]} {'repeats' if tied else 'follows'} "
            f"{name}[{before}] = {given[before]}. "
            + ("Drop or average tied points." if tied else "Sort the points first.")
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


def read_table(
    x: ArrayLike,
    y: ArrayLike,
    axis: int,
    pin: ArrayLike | None,
    omit: bool,
    names: Names,
) -> Table:
    """Check a spline's data. Good data is read once; only bad data is searched."""
    given_x, given_y = as_array(names.x, x), as_array(names.y, y)
    axis = check_shapes(given_x, given_y, axis, names)
    check_count(names.x, given_x.size)
    pinned = as_pin_mask(pin, given_x.size)
    unit = _time.unit_of(given_x) if _time.is_time(given_x) else None
    origin: Each = None if unit is None else _time.origin_of(given_x)
    all_x, y = as_offsets(names.x, given_x, unit, origin), as_floats(given_y)
    if axis:
        y = np.moveaxis(y, axis, 0)

    kept: Indices | slice = slice(None)
    if omit:
        check_finite(names.x, given_x, omit)
        check_finite(names.y, given_y, omit)
        kept = _complete_points(all_x, y, names)
    x, y = all_x[kept], y[kept]
    flipped = bool(x[0] > x[-1])
    order = slice(None, None, -1 if flipped else 1)
    x, y = x[order].copy(), np.ascontiguousarray(y[order])
    pinned = None if pinned is None else pinned[kept][order]

    widths = extent(x[1:] - x[:-1])
    low, high = extent(y) if y.ndim == 1 else (y.min(axis=0), y.max(axis=0))
    if not (widths[0] > 0 and widths[1] < np.inf and np.isfinite(high - low).all()):
        check_finite(names.x, given_x, omit)
        check_finite(names.y, given_y, omit)
        check_order(names.x, given_x, all_x, np.arange(all_x.size)[kept])
    clock = None if unit is None else _time.Clock(unit, float(origin[0]), x)
    return Table(x, y, axis, flipped, pinned, clock, widths, low, high)


def _complete_points(x: Floats, y: Floats, names: Names) -> Indices:
    """The points that have an x and a y, which must be the same in all columns."""
    missing = np.isnan(y).reshape(x.size, -1 if y.size else 0)
    some, known = missing.any(axis=1), ~np.isnan(x)
    mixed = some & ~missing.all(axis=1) & known
    if mixed.any():
        raise ValueError(
            f"The columns of `{names.y}` miss different points (first at index "
            f"{mixed.argmax()} along `axis`), but a spline has one set of knots. Use "
            '`interpolate_batch` with nan_policy="omit", or build a spline a column.'
        )
    kept = (known & ~some).nonzero()[0]
    check_count(names.x, kept.size, " once missing points are omitted")
    return kept


def scale_error(names: Names, width: float, rise: float) -> ValueError:
    return ValueError(
        f"A cubic that is {width:.3g} wide in `{names.x}` and changes by {rise:.3g} in "
        f"`{names.y}` overflows or underflows float64. Please rescale `{names.x}` and "
        f"`{names.y}` so that their steps are nearer 1."
    )
