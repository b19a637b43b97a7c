"""Monotone cubic splines that drop in for SciPy's ``PchipInterpolator``."""

import typing as _typing

from ._curve.curve import PiecewiseCurve
from ._grid.interpolator import MonotoneGridInterpolator
from ._histospline.rebinning import rebin
from ._histospline.spline import make_histospline
from ._labelled.functions import fill_gaps, regrid
from ._smoothing.spline import make_monotone_smoothing_spline
from ._splines.c2_spline import MonotoneC2Spline
from ._splines.classes import (
    MonotoneAdaptiveSpline,
    MonotoneCubicSpline,
    MonotoneRegularSpline,
)
from ._splines.functions import interpolate_batch, monotone_interpolate
from ._splines.log_spline import MonotoneLogSpline
from ._workers import set_workers

__all__ = [
    "MonotoneAdaptiveSpline",
    "MonotoneC2Spline",
    "MonotoneCubicSpline",
    "MonotoneGridInterpolator",
    "MonotoneLogSpline",
    "MonotoneRegularSpline",
    "PiecewiseCurve",
    "fill_gaps",
    "interpolate_batch",
    "make_histospline",
    "make_monotone_smoothing_spline",
    "monotone_interpolate",
    "rebin",
    "regrid",
    "rv_quantiles",
    "set_workers",
]
__version__ = "0.6.0"

if _typing.TYPE_CHECKING:
    from ._quantiles.distribution import rv_quantiles
else:

    def __getattr__(name: str) -> object:
        """Load `rv_quantiles` on first use, since ``scipy.stats`` is slow to import."""
        if name != "rv_quantiles":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from ._quantiles.distribution import rv_quantiles

        return rv_quantiles

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
