"""The two functions for pandas and xarray, which import neither until they must."""

from collections.abc import Hashable
from types import ModuleType
from typing import Any, TypeVar

from .._types import Extrapolate, LogName, MethodName, is_a
from .options import Arguments, read_variable_options

_Labelled = TypeVar("_Labelled")


def regrid(
    data: _Labelled,
    new: Any,
    coord: Any = None,
    *,
    dim: Hashable = None,
    by: Any = None,
    max_gap: Any = None,
    period: Any = None,
    circular: Any = None,
    time_unit: Any = None,
    log: LogName | None = None,
    method: MethodName = "adaptive",
    extrapolate: Extrapolate = False,
    **options: Any,
) -> _Labelled:
    """Interpolate pandas or xarray data to new positions.

    Each curve leaves out its own missing points. One with a single point left is NaN
    everywhere else. Names, attributes, other coordinates, the order of dimensions, time
    zones, calendars and units are kept. Dask-backed data stays lazy.

    Parameters
    ----------
    data : Series, DataFrame, DataArray or Dataset
        The curves. It is not changed.
    new : array_like, DataArray, Variable or frequency
        The new positions: numbers, dates, periods or durations, as `coord` is. Times
        may be text. A DataArray or Variable keeps its dimensions, and may differ from
        curve to curve. A frequency, such as ``"15min"``, gives the grid that
        ``resample`` would use. Along durations that text is one position, so give the
        frequency as a pandas offset.
    coord : name or DataArray, optional
        What to interpolate along: a column, index level, coordinate or variable. The
        default is the index, the one level that `by` leaves, or the coordinate of `dim`
        or of the only dimension.
    dim : name, optional
        The dimension that the curves run along, if `coord` has several. For a DataFrame
        whose rows are the curves, ``"columns"``.
    by : name or list of names, optional
        For pandas, the columns or index levels whose groups are each a curve. As in
        ``groupby``, a row with a missing key is in no group.
    max_gap : float or duration, optional
        The widest gap to bridge, as in `fill_gaps`. Positions in a wider gap get NaN.
        With `extrapolate`, it also limits the distance beyond the known points.
    period : float or duration, optional
        The length after which `coord` wraps, such as 360, 12 or ``"24h"``. The curve is
        periodic and smooth across the seam. The first point may be repeated at the end.
        Along pandas periods, a number counts them.
    circular : float or mapping, optional
        The full turn of values that are angles, such as 360, or a mapping from column
        or variable to it. Angles go the short way round. They come back in the range
        from 0, or about 0 if any value of their column or variable is negative.
    time_unit : duration, optional
        What `der` is per along times, such as ``"h"``. The default is one tick of their
        unit, which may be a nanosecond, and for periods and cftime is a microsecond.
    log : {'x', 'y', 'xy'}, optional
        Interpolate in the logarithm of `coord` (``'x'``), of the data (``'y'``) or of
        both, as `MonotoneLogSpline` does. Labels, results, `max_gap` and `der` stay in
        their own units. Other coordinates and times take only the ``'x'``.
    method : {'adaptive', 'order', 'regularity'}, optional
        The spline, as in `interpolate_batch`. The default here is ``'adaptive'``, where
        the array functions default to ``'order'``.
    extrapolate : {bool, 'periodic', 'linear', 'constant'}, optional
        What to do beyond a curve's known points. The default gives NaN.
    **options
        `bc_type`, `limiter`, `region`, `extrema`, `sort`, `ties` or one order `der`, as
        in `interpolate_batch`.

    Returns
    -------
    Series, DataFrame, DataArray or Dataset
        The same kind as `data`. `new` takes the place of the old index or dimension,
        under the name of `coord`. With `by`, the index is the sorted groups and `new`.

    Warns
    -----
    UserWarning
        If text is mostly numbers, if an index level forms groups that `by` does not
        name, if ``extrapolate='periodic'`` joins two ends whose values differ, or if a
        position with no value is out of order beyond the known points, as padding is.

    Notes
    -----
    As in xarray's ``interp``, numbers and times are interpolated, and other variables
    take their nearest value, also beyond the known points and in a gap of any width.
    Objects that are all numbers or missing are numbers. Numbers come back as float64,
    and times are rounded to their unit. Where there is no nearest value, a NumPy text
    or boolean variable is empty or False. cftime has no missing date, so its dates take
    the nearest value where others would be missing.

    Other coordinates along `dim`, and the variable that `coord` names as its CF bounds,
    are interpolated too, without `der`, `max_gap` and the spline's options, and as
    angles only if `circular` names them. They and times are missing across the seam of
    a `period`. A pandas index that is not `coord` or `by` is dropped; ``reset_index``
    keeps it.

    A quantity as `new`, `max_gap` or `period` is converted to the unit of an xarray
    coordinate, or else to its ``units`` attribute.

    Dates with a zone and dates without one cannot be mixed, nor can calendars. Text is
    read in the zone and calendar of `coord`, and a DataArray without a zone as UTC. A
    pandas period stands at the moment that it starts.

    Data that is chunked along `dim` is rechunked so that each curve is whole. The
    result has the same bits for any chunks, but each chunk of objects is read as
    numbers or labels by itself. A lazy `coord` is computed if it holds objects, or if
    `new` is a frequency.

    Examples
    --------
    >>> import pandas as pd
    >>> from scipy_monotone import regrid
    >>> warmth = pd.Series([20, 19, 16], pd.Index([0, 10, 40], name="depth"))
    >>> regrid(warmth, [5, 25, 50])
    depth
    5     19.5
    25    17.5
    50     NaN
    dtype: float64
    """
    given = Arguments(coord, dim, by, max_gap, period, circular, time_unit)
    variable = read_variable_options("regrid", given, method, extrapolate, log, options)
    return _module_for(data).regrid(data, new, given, variable)


def fill_gaps(
    data: _Labelled,
    coord: Any = None,
    *,
    dim: Hashable = None,
    by: Any = None,
    max_gap: Any = None,
    period: Any = None,
    circular: Any = None,
    log: LogName | None = None,
    method: MethodName = "adaptive",
    extrapolate: Extrapolate = False,
    **options: Any,
) -> _Labelled:
    """Fill the missing values of pandas or xarray data, and change nothing else.

    Parameters
    ----------
    data : Series, DataFrame, DataArray or Dataset
        The curves, each with its own gaps. It is not changed.
    coord, dim, by : optional
        As in `regrid`. The rows stay as they are, whether or not groups interleave.
    max_gap : float or duration, optional
        The widest gap to fill, measured along `coord` between the known points on each
        side. A wider gap stays wholly empty. A duration may be text, such as ``"3h"``.
        Days allow for a clock change, so ``"2D"`` may be 49 hours, and ``"48h"`` may
        not. Along pandas periods, a number counts them.
    period, circular : optional
        As in `regrid`. With a `period`, gaps across the seam are filled.
    log : {'x', 'y', 'xy'}, optional
        As in `regrid`.
    method : {'adaptive', 'order', 'regularity'}, optional
        The spline, as in `interpolate_batch`. The default here is ``'adaptive'``, where
        the array functions default to ``'order'``.
    extrapolate : {bool, 'periodic', 'linear', 'constant'}, optional
        As in `regrid`. By default, gaps at the ends of a curve stay empty.
    **options
        `bc_type`, `limiter`, `region`, `extrema`, `sort` or `ties`, as in
        `interpolate_batch`.

    Returns
    -------
    Series, DataFrame, DataArray or Dataset
        A copy of `data` with its gaps filled. Dask-backed data stays lazy.

    Warns
    -----
    UserWarning
        As `regrid` does.

    Notes
    -----
    Columns and variables that are not numeric are passed through, and so are a
    Dataset's variables that lack a dimension of `coord`. Floats keep their precision. A
    nullable integer column that has gaps becomes ``Float64``, and one of numbers held
    as objects becomes float64.

    The whole coordinate must be in order unless `sort`, also where values are missing.
    There a position may repeat.

    With `extrapolate`, a gap at an end is measured to the curve's outermost position.

    Examples
    --------
    >>> import pandas as pd
    >>> from scipy_monotone import fill_gaps
    >>> level = pd.Series([0, None, 2, None, None, 5])
    >>> fill_gaps(level, max_gap=2).tolist()
    [0.0, 1.0, 2.0, nan, nan, 5.0]
    """
    given = Arguments(coord, dim, by, max_gap, period, circular)
    variable = read_variable_options(
        "fill_gaps", given, method, extrapolate, log, options
    )
    return _module_for(data).fill_gaps(data, given, variable)


def _module_for(data: object) -> ModuleType:
    """The module for this kind of data. Whoever made it has imported its package."""
    if is_a(data, "pandas.Series", "pandas.DataFrame"):
        from . import frames

        return frames
    if is_a(data, "xarray.DataArray", "xarray.Dataset"):
        from . import xarrays

        return xarrays
    raise TypeError(
        "`data` must be a pandas Series or DataFrame, or an xarray DataArray or "
        f"Dataset, not {type(data).__name__}. For plain arrays use `interpolate_batch`."
    )
