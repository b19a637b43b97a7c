"""The two functions for pandas and xarray, which import neither until they must."""

import sys
from collections.abc import Hashable
from types import ModuleType
from typing import Any, TypeVar

from .._input.arguments import as_integer
from .._splines.functions import interpolate_batch
from .._types import Extrapolate, MethodName
from .job import Job

_Labelled = TypeVar("_Labelled")
_OPTIONS = ("bc_type", "limiter", "region", "extrema", "sort", "ties")


def regrid(
    data: _Labelled,
    new: Any,
    coord: Any = None,
    *,
    dim: Hashable = None,
    method: MethodName = "adaptive",
    extrapolate: Extrapolate = False,
    **options: Any,
) -> _Labelled:
    """Interpolate pandas or xarray data to new positions.

    Each curve leaves out its own missing points, and one with fewer than two left gives
    NaN. Names, attributes, other coordinates, the order of dimensions and time zones
    are kept. Dask-backed data stays lazy.

    Parameters
    ----------
    data : Series, DataFrame, DataArray or Dataset
        The curves. It is not changed.
    new : array_like or DataArray
        The new positions: numbers, dates or durations, as `coord` is. Times may be
        text. A DataArray keeps its dimensions, and may differ from curve to curve.
    coord : name or DataArray, optional
        What to interpolate along: a column, index level, coordinate or variable. The
        default is the index, or the coordinate of `dim` or of the only dimension.
    dim : name, optional
        The dimension that the curves run along, if `coord` has several. For a DataFrame
        whose rows are the curves, ``"columns"``.
    method : {'adaptive', 'order', 'regularity'}, optional
        The spline, as in `interpolate_batch`.
    extrapolate : {bool, 'periodic', 'linear', 'constant'}, optional
        What to do beyond a curve's known points. The default gives NaN.
    **options
        `bc_type`, `limiter`, `region`, `extrema`, `sort`, `ties` or one order `der`, as
        in `interpolate_batch`.

    Returns
    -------
    Series, DataFrame, DataArray or Dataset
        The same kind as `data`. `new` takes the place of the old index or dimension,
        under the name of `coord`.

    Notes
    -----
    As in xarray's ``interp``, numbers and times are interpolated, and other variables
    take their nearest value, also beyond the known points. Numbers come back as
    float64, and times are rounded to their unit. Where there is no nearest value, a
    NumPy text or boolean variable is empty or False.

    Other coordinates along `dim` are interpolated too, without `der` and the spline's
    options. A pandas index that is not `coord` is dropped; ``reset_index`` keeps it.

    Along times, `der` is per tick of their unit, which may be a nanosecond.

    Dates with a zone and dates without one cannot be mixed. Text is read in the zone of
    `coord`, and a DataArray without a zone as UTC.

    Data that is chunked along `dim` is rechunked so that each curve is whole. The
    result has the same bits for any chunks.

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
    if "der" in options:
        options["der"] = as_integer("der", options["der"])
    job = _job("regrid", method, extrapolate, options, (*_OPTIONS, "der"))
    return _adapter(data).regrid(data, new, coord, dim, job)


def fill_gaps(
    data: _Labelled,
    coord: Any = None,
    *,
    dim: Hashable = None,
    max_gap: Any = None,
    method: MethodName = "adaptive",
    extrapolate: Extrapolate = False,
    **options: Any,
) -> _Labelled:
    """Fill the missing values of pandas or xarray data, and change nothing else.

    Parameters
    ----------
    data : Series, DataFrame, DataArray or Dataset
        The curves, each with its own gaps. It is not changed.
    coord, dim, method, extrapolate : optional
        As in `regrid`. By default, gaps at the ends of a curve stay empty.
    max_gap : float or duration, optional
        The widest gap to fill, measured along `coord` between the known points on each
        side. A wider gap stays wholly empty. A duration may be text, such as ``"3h"``.
    **options
        `bc_type`, `limiter`, `region`, `extrema`, `sort` or `ties`, as in
        `interpolate_batch`.

    Returns
    -------
    Series, DataFrame, DataArray or Dataset
        A copy of `data` with its gaps filled. Dask-backed data stays lazy.

    Notes
    -----
    Columns and variables that are not numeric are passed through, and so are a
    Dataset's variables that lack a dimension of `coord`. Floats keep their precision. A
    nullable integer column that has gaps becomes ``Float64``.

    With `extrapolate`, a gap at an end is measured to the curve's outermost position.

    Examples
    --------
    >>> import pandas as pd
    >>> from scipy_monotone import fill_gaps
    >>> level = pd.Series([0, None, 2, None, None, 5])
    >>> fill_gaps(level, max_gap=2).tolist()
    [0.0, 1.0, 2.0, nan, nan, 5.0]
    """
    job = _job("fill_gaps", method, extrapolate, options, _OPTIONS)
    return _adapter(data).fill_gaps(data, coord, dim, max_gap, job)


def _job(
    function: str,
    method: MethodName,
    extrapolate: Extrapolate,
    options: dict[str, Any],
    allowed: tuple[str, ...],
) -> Job:
    for name in options:
        if name not in allowed:
            raise TypeError(
                f"{function}() got an unexpected keyword argument {name!r}. Its "
                f"further options are {', '.join(allowed)}."
            )
    keywords = {"method": method, "extrapolate": extrapolate, "nan_policy": "omit"}
    job = Job(keywords | options)
    interpolate_batch([], [], [], **job.keywords)  # lazy data would put off its errors
    return job


def _adapter(data: object) -> ModuleType:
    """The module for this kind of data. Whoever made it has imported its package."""
    pandas, xarray = sys.modules.get("pandas"), sys.modules.get("xarray")
    if pandas and isinstance(data, pandas.Series | pandas.DataFrame):
        from . import frames

        return frames
    if xarray and isinstance(data, xarray.DataArray | xarray.Dataset):
        from . import xarrays

        return xarrays
    raise TypeError(
        "`data` must be a pandas Series or DataFrame, or an xarray DataArray or "
        f"Dataset, not {type(data).__name__}. For plain arrays use `interpolate_batch`."
    )
