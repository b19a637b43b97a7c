"""The options of `regrid` and `fill_gaps`, and what they mean for one variable."""

from collections.abc import Hashable, Mapping, Sequence
from enum import Enum, auto
from typing import Any, NamedTuple

import numpy as np

from .._input import logs
from .._input.arguments import as_integer
from .._input.arrays import FLOAT
from .._input.options import Options, read_options, refuse_end_values
from .._input.tails import as_extrapolate, read_tails
from .._kernels.pieces.pieces import Tail, Tails
from .._kernels.points import Ties

_SPLINE_OPTIONS = (
    "bc_type",
    "limiter",
    "region",
    "extrema",
    "preserve_convexity",
    "sort",
    "ties",
)
_DEFAULT_SCHEME = read_options().scheme


class Role(Enum):
    """What a variable holds, which decides the options that apply to it."""

    #: Numeric data. Only data can have a logarithmic y axis, and only data and angles
    #: repeat after a `period`.
    DATA = auto()
    #: Data that is dates or durations.
    TIMES = auto()
    #: Another coordinate, which `der` and `max_gap` do not apply to.
    COORDINATE = auto()
    #: The edges of the cells around the positions. They are treated as a coordinate.
    BOUNDS = auto()


class CurveOptions(NamedTuple):
    """The options for interpolating one variable, or a set of similar columns."""

    options: Options
    extrapolate: Any
    der: int = 0
    #: The variable's name and the labels of its rows, for messages. `labels` has one
    #: mapping from names to labels for each of the last axes before the curves' own.
    name: Hashable = None
    labels: Sequence[Mapping[Hashable, Any]] = ()
    #: The full turn, if the values are angles, and whether their range is centred on 0.
    circular: float | None = None
    signed: Any = False
    role: Role = Role.DATA
    #: Whether it holds cftime's dates, which have no NaT.
    is_cftime: bool = False
    #: The dtype in which `regrid` returns its numbers.
    dtype: np.dtype[Any] = FLOAT
    #: If the rows are a block of a larger array, the index of the block's first row.
    first_row: tuple[int, ...] = ()

    @property
    def shown_name(self) -> str:
        return "data" if self.name is None else str(self.name)

    @property
    def is_coordinate(self) -> bool:
        return self.role in (Role.COORDINATE, Role.BOUNDS)

    @property
    def tails(self) -> Tails:
        options = self.options
        return read_tails(self.extrapolate, options.scheme.periodic, bool(options.log))

    @property
    def has_runs(self) -> bool:
        """Whether tied positions are jumps, with their sides in the rows' order."""
        return self.options.ties is Ties.JUMP and not self.options.sort

    @property
    def may_leave_range(self) -> bool:
        """Whether results may lie beyond the least and the greatest known value."""
        return (
            Tail.POLYNOMIAL in self.tails
            or Tail.LINEAR in self.tails
            or self.options.scheme.free_extrema
            or self.circular is not None
            or self.role is Role.BOUNDS
        )

    def in_role(self, role: Role) -> "CurveOptions":
        """Return the options for `role`, without those meant only for numeric data."""
        options = self.options._replace(log=self.options.log.replace("y", ""))
        if role is Role.TIMES:  # a coordinate that holds times stays a coordinate
            role = self.role if self.is_coordinate else role
            return self._replace(options=options, role=role)
        scheme = _DEFAULT_SCHEME._replace(method=options.scheme.method)
        options = options._replace(scheme=scheme)
        return self._replace(options=options, der=0, dtype=FLOAT, role=role)

    def about(self, row: tuple[int, ...], message: str) -> str:
        """Prefix `message` with the variable's name and the labels of `row`."""
        if self.first_row:
            first = self.first_row[len(self.first_row) - len(row) :]
            row = tuple(at + start for at, start in zip(row, first))
        place = ", ".join(
            f"{name}={_label(values, at)}"
            for labels, at in zip(self.labels, row[len(row) - len(self.labels) :])
            for name, values in labels.items()
        )
        return f"In `{self.shown_name}`{' at ' * bool(place)}{place}: {message}"


def _label(values: Any, at: int) -> Any:
    flat = np.ravel(values) if isinstance(values, np.ndarray) else values
    return flat[at % len(flat)]  # an axis that is broadcast has one label


class Arguments(NamedTuple):
    """The arguments that can be read only once the data is known, as given."""

    coord: Any
    dim: Any
    by: Any
    max_gap: Any
    period: Any
    circular: Any
    time_unit: Any = None


def read_curve_options(
    function: str,
    given: Arguments,
    method: object,
    extrapolate: object,
    log: object,
    keywords: dict[str, Any],
) -> CurveOptions:
    """Read and check all options at once, since lazy data would delay any errors."""
    allowed = (*_SPLINE_OPTIONS, "der") if function == "regrid" else _SPLINE_OPTIONS
    for name in keywords:
        if name not in allowed:
            raise TypeError(
                f"{function}() got an unexpected keyword argument {name!r}. Its "
                f"further options are {', '.join(allowed)}."
            )
    der = as_integer("der", keywords.pop("der", 0))
    options = read_options(method=method, nan_policy="omit", log=log, **keywords)
    refuse_end_values(options)
    if extrapolate is not None:  # a copy, since the caller may change a list
        extrapolate = as_extrapolate(read_tails(extrapolate))
    curve = CurveOptions(options, extrapolate, der)
    if options.log:
        logs.check_tails(options.log, curve.tails)
        logs.check_derivative_order("der", der, least=-1)
    if (
        "bc_type" in keywords
        and given.period is not None
        and not options.scheme.periodic
    ):
        raise ValueError(
            f"`bc_type` is {keywords['bc_type']!r}, but a curve with a `period` has no "
            "ends. Leave one of them out."
        )
    _check_together(given, curve)
    return curve


def _check_together(given: Arguments, curve: CurveOptions) -> None:
    """Refuse arguments that contradict each other."""
    log = curve.options.log
    if not isinstance(given.dim, Hashable):
        raise several_dimensions("dim", given.dim)
    if given.period is not None and "x" in log:
        raise ValueError(
            f"`log` is {log!r}, but a coordinate with a `period` has no logarithm. "
            'Leave one of them out, or pass log="y".'
        )
    if given.period is not None and curve.options.ties is Ties.JUMP:
        raise ValueError(
            '`ties` is "jump", but a curve with a `period` is smooth all the way '
            "round. To repeat a curve that has jumps, give it from the start of one "
            'period to the end, and pass extrapolate="periodic" in place of `period`.'
        )
    if given.circular is not None and "y" in log:
        raise ValueError(
            f"`log` is {log!r}, but `circular` values have no logarithm. Treat the "
            'angles in a call of their own, or pass log="x".'
        )
    if given.circular is not None and curve.der < 0:
        raise ValueError(
            "`der` is negative, but `circular` values have no integral. Leave one of "
            "them out."
        )


def read_dtype(given: Any) -> np.dtype[Any]:
    """The dtype of the result, for which None means float64."""
    try:
        dtype = np.dtype(given)
    except (TypeError, ValueError):
        dtype = np.dtype(object)
    if dtype.kind != "f" or dtype.itemsize > FLOAT.itemsize:
        raise TypeError(
            f"`dtype` must be NumPy's float16, float32 or float64, not {given!r}. "
            "Interpolated values are not whole numbers and may be NaN, so for another "
            "dtype, convert the result with astype."
        )
    return dtype.newbyteorder("=")


def several_dimensions(name: str, given: Any) -> ValueError:
    return ValueError(
        f"`{name}` is {given!r}, but only one dimension is taken at a time. Give one "
        "name, and call the function again for the next. For a smooth surface over "
        "several axes, use MonotoneGridInterpolator."
    )
