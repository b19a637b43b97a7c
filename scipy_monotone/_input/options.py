"""Conversion of option strings to the `Options` that the fitting code uses."""

from typing import Any, NamedTuple

from .._kernels.points import Ties
from .._kernels.slopes.scheme import End, Limiter, Method, Scheme
from .arguments import as_flag, choose
from .ends import read_ends

_METHODS = {
    "order": Method.ORDER,
    "regularity": Method.REGULARITY,
    "adaptive": Method.ADAPTIVE,
    "c2": Method.C2,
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
_TIES = {
    "raise": Ties.RAISE,
    "mean": Ties.MEAN,
    "first": Ties.FIRST,
    "last": Ties.LAST,
    "jump": Ties.JUMP,
}
_LOGS = {"x": "x", "y": "y", "xy": "xy", "": ""}

_NAMES_AND_FLAGS = frozenset({str, bool, type(None)})


class Options(NamedTuple):
    """The options for omitting, sorting and merging points, and for choosing slopes."""

    scheme: Scheme
    #: For each of the scheme's `ends`, the derivative as the user gave it, or None if
    #: the condition is named. It is empty if all of them are.
    end_values: tuple[Any, ...]
    omit: bool
    sort: bool
    ties: Ties
    #: The logarithmic axes, or "auto". `may_log_x` says whether "auto" may choose x.
    log: str = ""
    may_log_x: bool = True

    def room_for(self, knots: int) -> int:
        """The room that a curve takes in a group. The C2 spline needs more memory."""
        return 8 * knots if self.scheme.method is Method.C2 else knots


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
    preserve_convexity: object = True,
    may_choose_log: bool = False,
) -> Options:
    """Check the options of a spline. A `limiter` or `region` of None is the default.

    ``log="auto"`` is accepted only with `may_choose_log`, which is for callers that fit
    a single table.
    """
    given: tuple[object, ...] = method, bc_type, limiter, region, extrema, nan_policy
    given += sort, ties, log, preserve_convexity
    is_plain = _NAMES_AND_FLAGS.issuperset(map(type, given))
    if is_plain and (known := _remembered.get((given, may_choose_log))):
        return known

    chosen = choose("method", method, _METHODS)
    conditions, values = read_ends(bc_type, chosen is Method.C2)
    scheme = Scheme(
        method=chosen,
        limiter=choose(
            "limiter", "arandiga-yanez" if limiter is None else limiter, _LIMITERS
        ),
        exact_region=choose("region", "box" if region is None else region, _REGIONS),
        free_extrema=choose("extrema", extrema, _EXTREMA),
        periodic=isinstance(bc_type, str) and bc_type == "periodic",
        ends=conditions,
        limits_ends=bool(values),
        preserves_convexity=as_flag("preserve_convexity", preserve_convexity),
    )
    options = Options(
        scheme=scheme,
        end_values=values,
        omit=omits(nan_policy),
        sort=as_flag("sort", sort),
        ties=choose("ties", ties, _TIES),
        log=_read_log(log, may_choose_log),
    )
    for name, value in (("limiter", limiter), ("region", region)):
        if chosen in (Method.ADAPTIVE, Method.C2) and value is not None:
            raise ValueError(
                f'`{name}` is {value!r}, but method="{method}" has no {name}. Leave it '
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
    is_c2 = options.scheme.method is Method.C2
    if is_c2 and options.scheme.free_extrema:
        raise ValueError(
            '`extrema` is "free", but with method="c2" the peaks are always at knots. '
            'Leave it out, or pass method="adaptive".'
        )
    if not (is_c2 or options.scheme.preserves_convexity):
        raise ValueError(
            '`preserve_convexity` is False, but only method="c2" has that option. '
            'Leave it out, or pass method="c2".'
        )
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


def refuse_end_values(options: Options) -> None:
    for given in options.end_values:
        if given is not None:
            raise ValueError(
                f"`bc_type` takes only named end conditions here, not the value "
                f"{given}. To give derivatives, use `monotone_interpolate` or a spline "
                "class."
            )
