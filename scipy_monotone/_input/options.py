"""Option strings, as the objects that the layers below work with."""

from collections.abc import Mapping
from functools import cache
from math import prod
from typing import Any, NamedTuple, TypeVar

import numpy as np

from .._kernels.pieces.pieces import Tails
from .._kernels.points import Ties
from .._kernels.slopes.scheme import End, Limiter, Method, Scheme
from .._types import Floats
from .arrays import as_floats, read
from .units import derivative_unit

_METHODS = {
    "order": Method.ORDER,
    "regularity": Method.REGULARITY,
    "adaptive": Method.ADAPTIVE,
}
_LIMITERS = {
    "arandiga-yanez": Limiter.ARANDIGA_YANEZ,
    "brodlie": Limiter.BRODLIE,
    "fritsch-butland": Limiter.FRITSCH_BUTLAND,
    "hyman": Limiter.HYMAN,
}
_REGIONS = {"box": False, "exact": True}
_EXTREMA = {"knots": False, "free": True}
_NAN_POLICIES = {"raise": False, "omit": True}
_SORT = {False: False, True: True}
_TIES = {
    "raise": Ties.RAISE,
    "mean": Ties.MEAN,
    "first": Ties.FIRST,
    "last": Ties.LAST,
    "jump": Ties.JUMP,
}
_ENDS = {
    "not-a-knot": End.NOT_A_KNOT,
    "natural": End.CURVATURE,
    "clamped": End.SLOPE,
    "secant": End.SECANT,
}
_BC_TYPES = {**_ENDS, "periodic": End.NOT_A_KNOT}  # a cycle has no ends
_TAILS = {
    True: Tails.POLYNOMIAL,
    False: Tails.NAN,
    "periodic": Tails.PERIODIC,
    "linear": Tails.LINEAR,
    "constant": Tails.CONSTANT,
}

#: The `end_values` of ends that are both named.
NO_END_VALUES = (None, None)

_TEXT = (str, bytes)
_NAMES_AND_FLAGS = frozenset({str, bool})
_T = TypeVar("_T")


class Options(NamedTuple):
    """How to tidy a curve's points, and how to choose its slopes."""

    scheme: Scheme
    #: The derivatives given for the two ends, still unread; None for a named end.
    end_values: tuple[Any, Any]
    omit: bool
    sort: bool
    ties: Ties
    #: The logarithmic axes, or "auto"; and whether that may choose x.
    log: str = ""
    may_log_x: bool = True


def choose(name: str, value: object, choices: Mapping[Any, _T]) -> _T:
    try:
        return choices[value]
    except (KeyError, TypeError):
        listed = ", ".join(map(repr, choices))
        raise ValueError(f"`{name}` must be one of {listed}, not {value!r}.") from None


def read_options(
    method: object = "order",
    bc_type: object = "not-a-knot",
    limiter: object = "arandiga-yanez",
    region: object = "box",
    extrema: object = "knots",
    nan_policy: object = "raise",
    sort: object = False,
    ties: object = "raise",
) -> Options:
    given = method, bc_type, limiter, region, extrema, nan_policy, sort, ties
    if _NAMES_AND_FLAGS.issuperset(map(type, given)):  # of which there are few
        return _remembered_options(*given)
    return _parse_options(*given)


def read_method_options(
    method: object,
    bc_type: object = "not-a-knot",
    limiter: object = None,
    region: object = None,
    extrema: object = "knots",
    nan_policy: object = "raise",
    sort: object = False,
    ties: object = "raise",
) -> Options:
    """For a caller who names the `method`. A `limiter` or `region` may be None."""
    options = read_options(
        method,
        bc_type,
        "arandiga-yanez" if limiter is None else limiter,
        "box" if region is None else region,
        extrema,
        nan_policy,
        sort,
        ties,
    )
    for name, given in (("limiter", limiter), ("region", region)):
        if method == "adaptive" and given is not None:
            raise ValueError(
                f'`{name}` is {given!r}, but method="adaptive" has no {name}. Leave it '
                'out, or pass method="order" or "regularity".'
            )
    return options


def _parse_options(
    method: object,
    bc_type: object,
    limiter: object,
    region: object,
    extrema: object,
    nan_policy: object,
    sort: object,
    ties: object,
) -> Options:
    conditions, values = _read_ends(bc_type)
    scheme = Scheme(
        choose("method", method, _METHODS),
        choose("limiter", limiter, _LIMITERS),
        choose("region", region, _REGIONS),
        choose("extrema", extrema, _EXTREMA),
        isinstance(bc_type, str) and bc_type == "periodic",
        conditions,
    )
    omit, sorts = omits(nan_policy), choose("sort", sort, _SORT)
    merge = choose("ties", ties, _TIES)
    if merge is Ties.JUMP and scheme.periodic:
        raise ValueError(
            '`ties` is "jump", but bc_type="periodic" is for a curve that is smooth '
            "all the way round. To repeat a curve that has jumps, pass "
            'extrapolate="periodic" in place of `bc_type`.'
        )
    return Options(scheme, values, omit, sorts, merge)


_remembered_options = cache(_parse_options)


def omits(nan_policy: object) -> bool:
    return choose("nan_policy", nan_policy, _NAN_POLICIES)


def read_tails(extrapolate: object) -> Tails:
    """As in `PPoly`, any number is a truth value; unlike there, no string is."""
    if isinstance(extrapolate, _TEXT):
        return choose("extrapolate", extrapolate, _TAILS)
    return _TAILS[extrapolate is None or bool(extrapolate)]


def read_extrapolate(extrapolate: object, periodic: bool = False) -> Any:
    """The checked value of a curve's `extrapolate` attribute."""
    if extrapolate is None:
        return "periodic" if periodic else True
    read_tails(extrapolate)
    return extrapolate if isinstance(extrapolate, str) else bool(extrapolate)


def _read_ends(bc_type: Any) -> tuple[tuple[End, End], tuple[Any, Any]]:
    """The two end conditions, and the values given for them."""
    if isinstance(bc_type, str):
        end = choose("bc_type", bc_type, _BC_TYPES)
        return (end, end), NO_END_VALUES
    try:
        start, stop = bc_type
    except (TypeError, ValueError):
        raise ValueError(
            "`bc_type` must be a name or contain 2 elements, one for each end, "
            f"not {bc_type!r}."
        ) from None
    start, stop = _read_end(start), _read_end(stop)
    return (start[0], stop[0]), (start[1], stop[1])


def _read_end(end: Any) -> tuple[End, Any]:
    if isinstance(end, str):
        if end == "periodic":
            raise ValueError(
                "'periodic' `bc_type` joins both ends, so it cannot be one of a pair. "
                'Pass bc_type="periodic".'
            )
        return choose("bc_type", end, _ENDS), None
    try:
        order, given = end
    except (TypeError, ValueError):
        raise ValueError(
            "Each end in `bc_type` must be a name or have the form (order, value), "
            f"not {end!r}. For example: ((1, 0.5), 'natural')."
        ) from None
    if np.ndim(order) or order not in (1, 2):
        raise ValueError(
            f"A derivative order in `bc_type` must be 1 or 2, not {order}."
        )
    return (
        End.SLOPE if order == 1 else End.CURVATURE,
        np.nan if given is None else given,
    )


def refuse_end_values(options: Options) -> None:
    for given in options.end_values:
        if given is not None:
            raise ValueError(
                f"`bc_type` takes only named end conditions here, not the value "
                f"{given}. To give derivatives, use `monotone_interpolate` or a spline "
                "class."
            )


def read_end_values(
    options: Options, shape: tuple[int, ...], x_unit: str | None, y_unit: str | None
) -> Floats | None:
    """The derivatives given, as (columns, 2), with NaN for a named end."""
    if options.end_values[0] is None and options.end_values[1] is None:
        return None
    values = np.full((prod(shape), 2), np.nan)
    for side, given in enumerate(options.end_values):
        if given is None:
            continue
        order = 1 if options.scheme.ends[side] is End.SLOPE else 2
        unit = derivative_unit(y_unit, x_unit, order) if x_unit else None
        value = as_floats(read("bc_type", given, unit).values)
        if value.shape not in (shape, ()):
            raise ValueError(
                f"A value in `bc_type` has shape {value.shape}. Give one number, or "
                f"one for each column in shape {shape}."
            )
        if not np.isfinite(value).all():
            raise ValueError(f"A value in `bc_type` must be finite, not {given}.")
        values[:, side] = value.ravel()
    return values
