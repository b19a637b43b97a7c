"""`fill_gaps` and `regrid`, against pandas and xarray with PCHIP, and under Dask."""

import dask.array as da
import numpy as np
import pandas as pd
import xarray as xr

from scipy_monotone import fill_gaps, regrid

from .common import peak_bytes, table, warm_up


class FillOneCurve:
    """A fifth of the values are missing."""

    cases = {
        "a Series of 1,000": (1000, False, False),
        "a DataFrame of 1,000 rows by 1 column": (1000, False, True),
        "a Series of 1,000,000 dates": (1_000_000, True, False),
    }
    param_names = ["data", "interpolator"]
    params = [list(cases), ["pchip", "A"]]

    def setup(self, data: str, name: str) -> None:
        size, has_dates, is_frame = self.cases[data]
        x, y = table("rough", size)
        y[np.random.default_rng(1).random(size) < 0.2] = np.nan
        index = pd.date_range("2020", periods=size, freq="s") if has_dates else x
        self.data = pd.DataFrame({"y": y}, index) if is_frame else pd.Series(y, index)
        self.calls = range(10 if size <= 1000 else 1)

    def time_fill(self, data: str, name: str) -> None:
        for _ in self.calls:
            self.data.interpolate("pchip") if name == "pchip" else fill_gaps(self.data)


class Regrid:
    """To 20 new positions along the first dimension."""

    shapes = {"10": (10,), "37 x 90 x 180": (37, 90, 180)}
    param_names = ["shape", "interpolator"]
    params = [list(shapes), ["pchip", "A"]]

    def setup(self, shape: str, name: str) -> None:
        size, *others = self.shapes[shape]
        x, y = table("rough", size)[0], table("rough", *others, size)[1]
        values = np.ascontiguousarray(np.moveaxis(y, -1, 0))
        self.data = xr.DataArray(values, {"z": x}, ["z", "a", "b"][: y.ndim])
        self.new, self.calls = np.linspace(x[0], x[-1], 20), range(1 if others else 10)
        if others:
            warm_up(lambda: self.time_regrid(shape, name))

    def time_regrid(self, shape: str, name: str) -> None:
        for _ in self.calls:
            if name == "pchip":
                self.data.interp(z=self.new, method="pchip")
            else:
                regrid(self.data, self.new, "z")


class FillGaps:
    """100 rows by 500 columns, a fifth of them missing, against pandas' own PCHIP."""

    param_names = ["interpolator"]
    params = [["pchip", "A"]]

    def setup(self, name: str) -> None:
        x, y = table("rough", 500, 100)
        y[np.random.default_rng(1).random(y.shape) < 0.2] = np.nan
        self.frame = pd.DataFrame(y.T, x[0])

    def time_fill(self, name: str) -> None:
        if name == "pchip":
            self.frame.interpolate("pchip")
        else:
            fill_gaps(self.frame)


class FillGroups:
    """10,000 groups of 30 rows, a fifth missing, against ``groupby`` with PCHIP."""

    param_names = ["interpolator"]
    params = [["pchip", "A"]]
    number, repeat, warmup_time, timeout = 1, 1, 0, 180

    def setup(self, name: str) -> None:
        x, y = table("rough", 10_000, 30)
        y[np.random.default_rng(1).random(y.shape) < 0.2] = np.nan
        self.frame = pd.DataFrame(
            {"site": np.arange(10_000).repeat(30), "level": y.ravel()}, x.ravel()
        )
        fill_gaps(self.frame[:60], by="site")  # imports what the first call needs

    def time_fill(self, name: str) -> None:
        if name == "pchip":
            levels = self.frame.groupby("site")["level"]
            levels.transform(lambda level: level.interpolate("pchip"))
        else:
            fill_gaps(self.frame, by="site")


def regrid_profiles(count: int, threads: int) -> None:
    """Regrid profiles with their own 50 depths to 40 levels, and average them.

    Each chunk of 10,000 profiles is 4 MB a variable, and is copied as if it were read.
    """

    def lazy(chunk: np.ndarray) -> xr.DataArray:
        chunks = ((len(chunk),) * (count // len(chunk)), chunk.shape[1:])
        data = da.map_blocks(lambda: chunk.copy(), chunks=chunks, meta=chunk[:0])
        return xr.DataArray(data, dims=["cast", "sample"])

    depth, warmth = map(lazy, table("rough", 10_000, 50))
    found = regrid(warmth, np.linspace(2, 40, 40), depth.rename("depth"), dim="sample")
    found.mean("cast").compute(scheduler="threads", num_workers=threads)


class Profiles:
    param_names = ["threads"]
    params = [[1, 2]]
    number, repeat, warmup_time = 1, 1, 0

    def time_a_million(self, threads: int) -> None:
        regrid_profiles(1_000_000, threads)


class ProfileMemory:
    """On two threads. A million profiles are 800 MB."""

    param_names = ["profiles"]
    params = [[100_000, 1_000_000]]

    def track_peak_bytes(self, count: int) -> int:
        return peak_bytes(lambda: regrid_profiles(count, 2))

    track_peak_bytes.unit = "bytes"
