"""Monotone cubic splines that drop in for SciPy's ``PchipInterpolator``."""

from ._functions import interpolate_batch, monotone_interpolate
from ._splines import MonotoneCubicSpline, MonotoneRegularSpline

__all__ = [
    "MonotoneCubicSpline",
    "MonotoneRegularSpline",
    "interpolate_batch",
    "monotone_interpolate",
]
__version__ = "0.1.0"
