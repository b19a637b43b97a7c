"""Conversion of option strings to the `Options` that the fitting code uses."""

from collections.abc import Mapping
from math import prod
from typing import Any, NamedTuple, TypeVar

import numpy as np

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
_LOGS = {"x": "x", "y": "y", "xy": "xy", "": ""}

_NAMES_AND_FLAGS = frozenset({str, bool, type(None)})
_T = TypeVar("_T")


class Options(NamedTuple):
    """The options for omitting, sorting and merging points, and for choosing slopes."""

    scheme: Scheme
    #: The derivatives at the two ends as the user gave them, or None for a named end.
    end_values: tuple[Any, Any]
    omit: bool
    sort: bool
    ties: Ties
    #: The logarithmic axes, or "auto". `may_log_x` says whether "auto" may choose x.
    log: str = ""
    may_log_x: bool = True

    @property
    def has_end_values(self) -> bool:
        return self.end_values[0] is not None or self.end_values[1] is not None


def choose(name: str, value: object, choices: Mapping[Any, _T]) -> _T:
    try:
        return choices[value]
    except (KeyError, TypeError):
        listed = ", ".join(map(repr, choices))
        raise ValueError(f"`{name}` must be one of {listed}, not {value!r}.") from None


def read_options(
    *,
    method: object = "order",
    bc_type: object = "not-a-knot",
    limiter: object = None,
    region: object = None,
    extrema: object = "knots",
    nan_policy: object = "raise",
    sort: object = False,
    ties: object = "raise",
    log: object = None,
    may_choose_log: bool = False,
) -> Options:
    """Check the options of a spline. A `limiter` or `region` of None is the default.

    ``log="auto"`` is accepted only with `may_choose_log`, which is for callers that fit
    a single table.
    """
    given = method, bc_type, limiter, region, extrema, nan_policy, sort, ties, log
    is_plain = _NAMES_AND_FLAGS.issuperset(map(type, given))
    if is_plain and (known := _remembered.get((given, may_choose_log))):
        return known

    conditions, values = _read_ends(bc_type)
    scheme = Scheme(
        method=choose("method", method, _METHODS),
        limiter=choose(
            "limiter", "arandiga-yanez" if limiter is None else limiter, _LIMITERS
        ),
        exact_region=choose("region", "box" if region is None else region, _REGIONS),
        free_extrema=choose("extrema", extrema, _EXTREMA),
        periodic=isinstance(bc_type, str) and bc_type == "periodic",
        ends=conditions,
    )
    options = Options(
        scheme=scheme,
        end_values=values,
        omit=omits(nan_policy),
        sort=choose("sort", sort, _SORT),
        ties=choose("ties", ties, _TIES),
        log=_read_log(log, may_choose_log),
    )
    for name, value in (("limiter", limiter), ("region", region)):
        if scheme.method is Method.ADAPTIVE and value is not None:
            raise ValueError(
                f'`{name}` is {value!r}, but method="adaptive" has no {name}. Leave it '
                'out, or pass method="order" or "regularity".'
            )
    _check_together(options)
    if is_plain:
        _remembered[given, may_choose_log] = options
    return options


#: A cache of the options for each combination of strings and flags. There are few such
#: combinations, so the cache stays small.
_remembered: dict[tuple[object, ...], Options] = {}


def _read_log(log: object, may_choose: bool) -> str:
    if may_choose:
        return choose("log", log, _LOGS | {"auto": "auto"})
    if isinstance(log, str) and log == "auto":
        raise ValueError(
            '`log` cannot be "auto" here, since each curve might choose differently. '
            'Give "x", "y" or "xy". MonotoneLogSpline(x, y, log="auto").log tells '
            "which suits a table."
        )
    return choose("log", log, _LOGS | {None: ""})


def _check_together(options: Options) -> None:
    """Refuse options that contradict each other."""
    if options.ties is Ties.JUMP and options.scheme.periodic:
        raise ValueError(
            '`ties` is "jump", but bc_type="periodic" is for a curve that is smooth '
            "all the way round. To repeat a curve that has jumps, pass "
            'extrapolate="periodic" in place of `bc_type`.'
        )
    if "x" in options.log and options.scheme.periodic:
        raise period_on_log_axis("bc_type", options.log)
    for end, value in zip(options.scheme.ends, options.end_values):
        if options.log and end is End.CURVATURE and value is not None:
            raise ValueError(
                "`bc_type` gives a second derivative, which cannot be imposed on "
                'logarithmic axes. Give a slope, as in (1, value), or "natural" for '
                "zero curvature in the logarithms."
            )


def period_on_log_axis(name: str, log: str) -> ValueError:
    return ValueError(
        f'`{name}` is "periodic", but with log={log!r} the axis of x is logarithmic '
        'and cannot repeat. Leave out one of the two arguments, or pass log="y".'
    )


def omits(nan_policy: object) -> bool:
    return choose("nan_policy", nan_policy, _NAN_POLICIES)


def _read_ends(bc_type: Any) -> tuple[tuple[End, End], tuple[Any, Any]]:
    """The two end conditions, and the values given for them."""
    if isinstance(bc_type, str):
        end = choose("bc_type", bc_type, _BC_TYPES)
        return (end, end), (None, None)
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
    """Return the end derivatives in shape (columns, 2), with NaN for a named end.

    Returns None if both end conditions are named.
    """
    if not options.has_end_values:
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
