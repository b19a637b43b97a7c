"""`regrid` and `fill_gaps`. pandas and xarray are imported only when they are used."""

from collections.abc import Hashable
from types import ModuleType
from typing import Any, TypeVar

from numpy.typing import DTypeLike

from .._types import AnyMethodName, Extrapolate, LogName, is_a
from .options import Arguments, read_curve_options, read_dtype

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
    method: AnyMethodName = "adaptive",
    extrapolate: Extrapolate = False,
    dtype: DTypeLike | None = None,
    **options: Any,
) -> _Labelled:
    """Interpolate pandas or xarray data to new positions.

    Each curve leaves out its own missing points. If a curve has only one point left, it
    is NaN everywhere except at that point. The result keeps the names, attributes,
    other coordinates, order of dimensions, time zones, calendars and units of the data.
    Data backed by Dask stays lazy.

    Parameters
    ----------
    data : Series, DataFrame, DataArray or Dataset
        The data to interpolate. It is not changed.
    new : array_like, DataArray, Variable or frequency
        The new positions. They must be of the same kind as `coord`: numbers, dates,
        periods or durations. Times may be given as text. A DataArray or Variable keeps
        its dimensions, and may hold different positions for each curve. A frequency,
        such as ``"15min"``, gives the positions that ``resample`` would use, up to a
        billion of them. If `coord` holds durations, such text means a single position,
        so give the frequency as a pandas offset, such as ``pd.offsets.Hour(12)``.
    coord : name or DataArray, optional
        The column, index level, coordinate or variable to interpolate along. For pandas
        the default is the index, or the one index level that is not in `by`. For xarray
        it is the coordinate of `dim`, or of the only dimension.
    dim : name, optional
        The dimension that the curves run along, if `coord` has several dimensions. For
        a DataFrame in which each row is a curve, pass ``"columns"``.
    by : name or list of names, optional
        For pandas, the columns or index levels that divide the rows into separate
        curves. As in ``groupby``, a row with a missing key belongs to no group, and is
        ignored. For xarray, unstack the groups into a dimension instead.
    max_gap : float or duration, optional
        The widest gap to interpolate across, as in `fill_gaps`. Positions in a wider
        gap get NaN. With `extrapolate`, this also limits the distance beyond the known
        points.
    period : float or duration, optional
        The length after which `coord` wraps round, such as 360, 12 or ``"24h"``. The
        curve is then periodic, and is smooth where it wraps. The data may repeat its
        first point one period later; if the two values differ, pass `ties` to say how
        to combine them. If `coord` holds pandas periods, a number means that many
        periods.
    circular : float or mapping, optional
        For values that are angles, the size of a full turn, such as 360. A mapping
        gives it for each named column or variable. Angles are interpolated the short
        way round. For a turn of 360, results lie from 0 to 360, or from -180 to 180 if
        any value in that column or variable is negative.
    time_unit : str or duration, optional
        The unit of time for derivatives, such as ``"h"`` for a rate per hour. It takes
        the same words as `PiecewiseCurve.with_time_unit`, such as ``"day"``. ``"Y"`` is
        the mean year of the coordinate's calendar, and ``"M"`` is a twelfth of that.
        The default is the unit in which the times are stored, which may be a
        nanosecond. For periods and cftime dates it is a microsecond.
    log : {'x', 'y', 'xy'}, optional
        Interpolate in the logarithm of `coord` (``'x'``), of the data (``'y'``) or of
        both, as `MonotoneLogSpline` does. Labels, results, `max_gap` and derivatives
        are not logarithms. ``'y'`` does not apply to other coordinates, or to data that
        is times.
    method : {'adaptive', 'order', 'regularity', 'c2'}, optional
        Which spline to use, as in `interpolate_batch`. The default here is
        ``'adaptive'``, although the array functions default to ``'order'``.
    extrapolate : {bool, 'periodic', 'linear', 'constant'} or pair, optional
        How to extrapolate beyond a curve's known points, as in `MonotoneCubicSpline`.
        The default gives NaN.
    dtype : {float64, float32, float16}, optional
        The dtype of the interpolated numbers, which is float64 by default. They are
        computed in float64, a block at a time, and then rounded. So they stay between
        the neighbouring data values, as rounded to `dtype`. A value that is too large
        for `dtype` is an error. Coordinates and times are not affected.
    **options
        `bc_type`, `limiter`, `region`, `extrema`, `preserve_convexity`, `sort`, `ties`
        and `der`, as in `interpolate_batch`. Here `der` must be a single order.

    Returns
    -------
    Series, DataFrame, DataArray or Dataset
        An object of the same kind as `data`. `new` replaces the old index or dimension,
        and takes the name of `coord`. With `by`, the index has the sorted groups and
        then `new`.

    Warns
    -----
    UserWarning
        If a column of text holds mostly numbers; if an index level seems to form groups
        but is not in `by`; if ``extrapolate='periodic'`` joins two ends whose values
        differ; if the ``units`` attribute of `new` differs from the coordinate's; if a
        position above ``2**53`` has to be rounded; or if padding beyond the known
        points has positions that are out of order.

    Notes
    -----
    Unless you pass `sort`, the coordinate must be in order, even in rows whose value is
    missing. Empty rows beyond the known points, such as those that pad a short curve,
    only cause a warning if they are out of order. Rows that have no value may repeat a
    position without `ties`. Do not sort a profile whose coordinate really turns back,
    but mask the coordinate on the branch that you do not want.

    As in xarray's ``interp``, numbers and times are interpolated. Other variables, such
    as text and booleans, take the value at the nearest position, even beyond the data
    or in a wide gap. For a missing position, NumPy text is empty and booleans are
    False. Objects count as numbers if every one is a number or is missing. Numbers are
    returned as `dtype`, and times are rounded to their own unit. cftime cannot
    represent a missing date, so its dates take the nearest value where other times
    would be missing.

    Other coordinates along `dim` are interpolated too, and so is the variable that the
    coordinate's ``bounds`` attribute names. So the edges of cells, such as
    ``time_bnds``, are not recomputed for the new positions. `der`, `max_gap`,
    `bc_type`, `limiter`, `region` and `extrema` do not apply to these coordinates, and
    they are treated as angles only if `circular` names them. With a `period`, such
    coordinates and any data that is times are missing between the last point and the
    first. A pandas index that is not used as `coord` or `by` is dropped; call
    ``reset_index`` first to keep it.

    If `new`, `max_gap` or `period` is a quantity, it is converted to the unit of an
    xarray coordinate, or to the unit in its ``units`` attribute. With `der`, the data's
    ``units`` attribute is updated, or is dropped if the coordinate's unit is not known.
    If the coordinate is float32, a position that is beyond a curve's first or last
    point, but rounds to it in float32, takes the value there instead of NaN.

    You cannot mix dates that have a time zone with dates that have none, or dates from
    different calendars. The exceptions are that text is read in the time zone and
    calendar of `coord`, and that a DataArray with no time zone is read as UTC. A pandas
    period is placed at its start.

    Interpolated xarray variables are written unpacked. Their ``encoding`` holds only
    links, such as ``grid_mapping``, and one unit for dates and their bounds. They lose
    ``actual_range``, and any numeric ``_FillValue`` or ``missing_value``. They lose
    ``valid_range``, ``valid_min`` and ``valid_max`` if the data was packed, or if the
    values may leave that range: by rounding, or with `circular`, ``extrema='free'``, or
    cubic or linear extrapolation. The old coordinate's are always dropped.

    Data that is chunked along `dim` is rechunked, so that each curve is in one chunk.
    Chunks are also split along the other dimensions until both the data and the result
    fit Dask's setting ``array.chunk-size``, unless a single curve is larger than that.
    If the lazy variables of `data` all have the same chunks, so do those of the result.
    A variable with a numeric or time dtype gives exactly the same result for any
    chunks. A lazy variable of objects may not, because each chunk is judged on its own
    to hold numbers, dates or labels; in a Dataset it still holds objects afterwards. A
    lazy `coord` is computed at once if it holds objects, such as cftime dates, or if
    `new` is a frequency. A lazy `circular` variable is read twice, because the first
    pass looks for a negative value.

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
    curve = read_curve_options("regrid", given, method, extrapolate, log, options)
    curve = curve._replace(dtype=read_dtype(dtype))
    return _module_for(data).regrid(data, new, given, curve)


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
    method: AnyMethodName = "adaptive",
    extrapolate: Extrapolate = False,
    **options: Any,
) -> _Labelled:
    """Fill the missing values in pandas or xarray data, and change nothing else.

    Parameters
    ----------
    data : Series, DataFrame, DataArray or Dataset
        The data, in which each curve may have its own gaps. It is not changed.
    coord, dim, by : optional
        As in `regrid`. The rows keep their order, even if the groups are interleaved. A
        row with a missing key is left unchanged.
    max_gap : float or duration, optional
        The widest gap to fill. A gap is measured along `coord`, between the known
        points on each side of it, and a wider gap is left completely empty. A duration
        may be text, such as ``"3h"``. ``"2D"`` means two calendar days, even across a
        clock change, whereas ``"48h"`` is exact. If `coord` holds pandas periods, a
        number means that many periods.
    period, circular : optional
        As in `regrid`. With a `period`, gaps at the ends of the data are filled too.
    log : {'x', 'y', 'xy'}, optional
        As in `regrid`.
    method : {'adaptive', 'order', 'regularity', 'c2'}, optional
        Which spline to use, as in `interpolate_batch`. The default here is
        ``'adaptive'``, although the array functions default to ``'order'``.
    extrapolate : {bool, 'periodic', 'linear', 'constant'} or pair, optional
        As in `regrid`. By default, gaps at the ends of a curve stay empty.
    **options
        `bc_type`, `limiter`, `region`, `extrema`, `preserve_convexity`, `sort` and
        `ties`, as in `interpolate_batch`.

    Returns
    -------
    Series, DataFrame, DataArray or Dataset
        A copy of `data` with its gaps filled. Data backed by Dask stays lazy.

    Warns
    -----
    UserWarning
        In the same cases as `regrid`, and if converting a column to floats changes a
        known integer, which can happen above ``2**53``.

    Notes
    -----
    Columns and variables that are not numeric are returned unchanged. So are the
    variables of a Dataset that lack one of the dimensions of `coord`. Floats keep their
    dtype, and overflow is an error. If it has gaps, a column of nullable integers
    becomes ``Float64``, and other integers and objects become float64. The
    columns of a DataFrame are returned in the machine's byte order.

    A filled xarray variable loses the parts of its ``encoding`` that could change the
    new values in a file: packing into integers, rounding, a ``_FillValue`` that a value
    may equal, and Zarr's filters and outdated chunks. Its valid range is treated as in
    `regrid`. A variable with nothing to fill keeps all of these, unless it is lazy.
    A ``_FillValue`` attribute moves to the encoding, and unfilled gaps become NaN.

    The rules for the order of the coordinate, and for lazy data, are those of `regrid`.

    If you pass both `extrapolate` and `max_gap`, a gap at an end is measured from the
    outermost known point to the curve's first or last row.

    Examples
    --------
    >>> import pandas as pd
    >>> from scipy_monotone import fill_gaps
    >>> level = pd.Series([0, None, 2, None, None, 5])
    >>> fill_gaps(level, max_gap=2).tolist()
    [0.0, 1.0, 2.0, nan, nan, 5.0]
    """
    given = Arguments(coord, dim, by, max_gap, period, circular)
    curve = read_curve_options("fill_gaps", given, method, extrapolate, log, options)
    return _module_for(data).fill_gaps(data, given, curve)


def _module_for(data: object) -> ModuleType:
    """Import and return the module that handles `data`: `frames` or `xarrays`."""
    if is_a(data, "pandas.Series", "pandas.DataFrame"):
        from . import frames

        return frames
    if is_a(data, "xarray.DataArray", "xarray.Dataset"):
        from . import xarrays

        return xarrays
    raise TypeError(
        "`data` must be a pandas Series or DataFrame, or an xarray DataArray or "
        f"Dataset, not {_name_and_remedy(data)}."
    )


def _name_and_remedy(data: object) -> str:
    """Name the unsupported type of `data`, with its library, and say what to do."""
    kind = type(data).__name__
    if is_a(data, "polars.LazyFrame"):
        return f"a Polars {kind}. Convert it with .collect().to_pandas()"
    if is_a(data, "polars.DataFrame", "polars.Series"):
        return f"a Polars {kind}. Convert it with .to_pandas()"
    if is_a(data, "pyarrow.Table", "pyarrow.RecordBatch"):
        return f"a pyarrow {kind}. Convert it with .to_pandas()"
    if is_a(data, "astropy.Table"):
        return f"an astropy {kind}. Convert it with .to_pandas()"
    if kind not in ("Series", "DataFrame", "DataArray", "Dataset"):
        return f"{kind}. For plain arrays use `interpolate_batch`"
    if is_a(data, "dask", "dask_expr"):
        return (
            f"a Dask {kind}. Load it with .compute() or, if each partition holds whole "
            "curves, call this function through .map_partitions()"
        )
    library = type(data).__module__.partition(".")[0]
    return f"a {kind} from {library}. Convert it to pandas or xarray first"
