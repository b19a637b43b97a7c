"""Option strings, as the objects that the layers below work with."""

import inspect
import warnings
from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from . import _limiters
from ._ends import End, Ends
from ._inputs import as_array, as_floats
from ._region import outside_box, outside_exact
from ._repair import Repair, Scheme, maximum_order, maximum_regularity
from ._tails import Outside

Extrapolate: TypeAlias = bool | Literal["periodic", "linear", "constant"] | None
EndName: TypeAlias = Literal["not-a-knot", "natural", "clamped", "secant"]
NamedBcType: TypeAlias = EndName | Literal["periodic"] | Sequence[EndName]
BcType: TypeAlias = NamedBcType | Sequence[EndName | tuple[int, ArrayLike]]
LimiterName: TypeAlias = Literal[
    "arandiga-yanez", "brodlie", "fritsch-butland", "hyman"
]
RegionName: TypeAlias = Literal["box", "exact"]
ExtremaName: TypeAlias = Literal["knots", "free"]
MethodName: TypeAlias = Literal["order", "regularity"]
NanPolicy: TypeAlias = Literal["raise", "omit"]

_METHODS: dict[str, Repair] = {"order": maximum_order, "regularity": maximum_regularity}
_LIMITERS = {
    "arandiga-yanez": _limiters.arandiga_yanez,
    "brodlie": _limiters.brodlie,
    "fritsch-butland": _limiters.fritsch_butland,
    "hyman": _limiters.hyman,
}
_REGIONS = {"box": outside_box, "exact": outside_exact}
_EXTREMA = {"knots": False, "free": True}
_NAN_POLICIES = {"raise": False, "omit": True}
_ENDS = {
    "not-a-knot": End("not-a-knot"),
    "natural": End("curvature"),
    "clamped": End("slope"),
    "secant": End("secant"),
}
_BC_TYPES = {**_ENDS, "periodic": End("not-a-knot")}  # a cycle has no ends
_OUTSIDE = {
    True: Outside.CUBIC,
    False: Outside.NAN,
    "periodic": Outside.PERIODIC,
    "linear": Outside.LINEAR,
    "constant": Outside.CONSTANT,
}

_TEXT = (str, bytes)
_T = TypeVar("_T")


def choose(name: str, value: object, choices: Mapping[Any, _T]) -> _T:
    try:
        return choices[value]
    except (KeyError, TypeError):
        listed = ", ".join(map(repr, choices))
        raise ValueError(f"`{name}` must be one of {listed}, not {value!r}.") from None


def read_scheme(
    method: object, bc_type: object, limiter: object, region: object, extrema: object
) -> Scheme:
    return Scheme(
        choose("method", method, _METHODS),
        choose("limiter", limiter, _LIMITERS),
        choose("region", region, _REGIONS),
        choose("extrema", extrema, _EXTREMA),
        periodic=isinstance(bc_type, str) and bc_type == "periodic",
    )


def omits(nan_policy: object) -> bool:
    return choose("nan_policy", nan_policy, _NAN_POLICIES)


def read_outside(extrapolate: object) -> Outside:
    """As in `PPoly`, any number is a truth value; unlike there, no string is."""
    if isinstance(extrapolate, _TEXT):
        return choose("extrapolate", extrapolate, _OUTSIDE)
    return _OUTSIDE[extrapolate is None or bool(extrapolate)]


def default_extrapolate(extrapolate: Extrapolate, scheme: Scheme) -> Extrapolate:
    """The checked value of a spline's `extrapolate` attribute."""
    if extrapolate is None:
        return "periodic" if scheme.periodic else True
    read_outside(extrapolate)
    return extrapolate if isinstance(extrapolate, str) else bool(extrapolate)


def read_ends(bc_type: Any, shape: tuple[int, ...] | None) -> Ends:
    """The two end conditions. Values have `shape`; None allows names alone."""
    if isinstance(bc_type, str):
        end = choose("bc_type", bc_type, _BC_TYPES)
        return end, end
    try:
        start, stop = bc_type
    except (TypeError, ValueError):
        raise ValueError(
            "`bc_type` must be a name or contain 2 elements, one for each end, "
            f"not {bc_type!r}."
        ) from None
    return _read_end(start, shape), _read_end(stop, shape)


def _read_end(end: Any, shape: tuple[int, ...] | None) -> End:
    if isinstance(end, str):
        if end == "periodic":
            raise ValueError(
                "'periodic' `bc_type` joins both ends, so it cannot be one of a pair. "
                'Pass bc_type="periodic".'
            )
        return choose("bc_type", end, _ENDS)
    if shape is None:
        raise ValueError(
            f"`bc_type` takes only named end conditions here, not {end!r}. To give "
            "derivatives, use `monotone_interpolate` or a spline class."
        )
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
    value = as_floats(as_array("bc_type", given))
    if value.shape not in (shape, ()):
        raise ValueError(
            f"A value in `bc_type` has shape {value.shape}. Give one number, or one "
            f"for each column in shape {shape}."
        )
    if not np.isfinite(value).all():
        raise ValueError(f"A value in `bc_type` must be finite, not {given}.")
    return End(
        "slope" if order == 1 else "curvature", np.broadcast_to(value, shape).ravel()
    )


def warn_overridden(ends: set[int]) -> None:
    """Tell the caller which ends (0 left, 1 right) lost the value given for them."""
    if not ends:
        return
    labels = "the left end (least x)", "the right end (greatest x)"
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(
        "The derivative given in `bc_type` was overridden at "
        f"{' and '.join(labels[end] for end in sorted(ends))}, because "
        "a slope there was pinned or would break monotonicity. Give a value that "
        "suits the data, or a named end condition.",
        UserWarning,
        stacklevel=level,
    )
