"""A user's script, which mypy must accept. Every call in it also runs."""

from datetime import datetime, timedelta

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.interpolate import CubicHermiteSpline, PPoly
from typing_extensions import assert_type

from scipy_monotone import (
    MonotoneAdaptiveSpline,
    MonotoneC2Spline,
    MonotoneCubicSpline,
    MonotoneGridInterpolator,
    MonotoneLogSpline,
    MonotoneRegularSpline,
    PiecewiseCurve,
    fill_gaps,
    interpolate_batch,
    make_histospline,
    make_monotone_smoothing_spline,
    monotone_interpolate,
    rebin,
    regrid,
    rv_quantiles,
    set_workers,
)

Floats = NDArray[np.float64]
x, y = np.arange(4.0), [0, 1, 4, 9]
zero, one = np.int64(0), np.int64(1)

spline = MonotoneCubicSpline(x, y, axis=zero, extrapolate="linear", pin={1, 2})
hermite: CubicHermiteSpline = MonotoneRegularSpline(range(4), y, bc_type="natural")
plain: PPoly = spline.antiderivative(one)
assert_type(spline(0.5, nu=one), Floats)
assert_type(spline.derivative(one), PiecewiseCurve)
assert_type(spline.inverse([1, 2]), Floats)
assert_type(spline.integrate(x[:-1], x[1:]), Floats)
spline.solve(np.float32(2))
spline.solve(one)

days = [datetime(2024, 3, 1) + timedelta(days=day) for day in range(4)]
dated = MonotoneAdaptiveSpline(days, y, sort=True, ties="mean")
dated(datetime(2024, 3, 2, 12))
dated.to_times(dated.inverse(2))
assert_type(dated.time_unit, str | None)
assert_type(dated.with_time_unit("D"), MonotoneAdaptiveSpline)
assert_type(dated.mean(days[0], days[2]), Floats)

rest = [(1, 0), (2, 0)]
move: CubicHermiteSpline = MonotoneC2Spline(x, y, bc_type=(rest, rest))
assert_type(MonotoneC2Spline(days, y, bc_type=("clamped", None))(days[1], 2), Floats)
MonotoneC2Spline(x, y, bc_type="rest", dydx=[0, 2, None, 0], preserve_convexity=False)
assert_type(monotone_interpolate(x, y, 0.5, method="c2", bc_type=(rest, None)), Floats)

logged = MonotoneLogSpline(x, y, log="auto")
assert_type(logged(0.5, 1), Floats)
assert_type(logged.integrate(1, 2), Floats)
assert_type(logged.log, str)
with set_workers(-1):
    assert_type(MonotoneGridInterpolator((x, x), np.outer(y, y))((1, 2)), Floats)

MonotoneCubicSpline([0, 1, 1, 2], y, ties="jump")
holed = MonotoneGridInterpolator((x,), y, "cubic", False, "linear", nan_policy="omit")
assert_type(holed([9], method="pchip"), Floats)

assert_type(monotone_interpolate(x, y, 0.5, der=one, axis=zero), Floats)
assert_type(monotone_interpolate(x, y, 0.5, [0, 1], pin={1}), list[Floats])
assert_type(interpolate_batch(x, [y, y], [0.5], method="adaptive"), Floats)
assert_type(interpolate_batch(x, [y, y], [0.5], der=(0, 1)), list[Floats])

assert_type(make_histospline(x, y[1:], lower=None, monotone=True), PiecewiseCurve)
assert_type(rebin(x, [y[1:], y[1:]], [0, 2, 3], totals=True), Floats)
assert_type(make_monotone_smoothing_spline(x, y, lam=np.float32(1)).lam, float)
rv_quantiles([0.1, 0.5, 0.9], [2, 5, 12], support=(0, np.inf)).cdf(3)

frame = pd.DataFrame({"level": [0, None, 2]})
assert_type(fill_gaps(frame, max_gap=2), pd.DataFrame)
assert_type(regrid(frame, [0.5]), pd.DataFrame)
