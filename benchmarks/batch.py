"""Rows of 50 knots and 40 queries, each with its own x, against a loop over PCHIP."""

import gsw
import numpy as np
from scipy.interpolate import PchipInterpolator

from scipy_monotone import interpolate_batch

from .common import METHODS, OURS, peak_bytes, table


def rows(count: int, missing: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    x, y = table("rough", count, 50)
    rng = np.random.default_rng(1)
    y[rng.random(y.shape) < missing] = np.nan
    return x, y, rng.uniform(x[:, :1], x[:, -1:], (count, 40))


def interpolate(name: str, missing: float, *data: np.ndarray) -> np.ndarray:
    if name == "gsw":  # a compiled PCHIP, whose rows must share their queries
        x, y, q = data
        return gsw.pchip_interp(x, y, q[0], axis=1)
    if name != "pchip":
        policy = "omit" if missing else "raise"
        return interpolate_batch(*data, method=METHODS[name], nan_policy=policy)
    result = np.empty(data[2].shape)
    for row, (x, y, q) in enumerate(zip(*data)):
        kept = ~np.isnan(y) if missing else slice(None)
        result[row] = PchipInterpolator(x[kept], y[kept])(q)
    return result


class Batch:
    param_names = ["missing", "interpolator"]
    params = [[0, 0.2], [*OURS, "gsw"]]
    repeat = (2, 10, 4.0)

    def setup(self, missing: float, name: str) -> None:
        self.data = rows(10_000, missing)

    def time_10000_rows(self, missing: float, name: str) -> None:
        interpolate(name, missing, *self.data)


class Growth:
    """Ten times the rows should take ten times as long, in the same memory."""

    param_names = ["rows", "interpolator"]
    params = [[10_000, 100_000], list(METHODS)]
    repeat = (2, 10, 4.0)

    def setup(self, count: int, name: str) -> None:
        self.data = rows(count, 0)

    def time_rows(self, count: int, name: str) -> None:
        interpolate(name, 0, *self.data)

    def track_working_bytes(self, count: int, name: str) -> int:
        peak = peak_bytes(lambda: interpolate(name, 0, *self.data))
        return peak - self.data[2].nbytes

    track_working_bytes.unit = "bytes"
