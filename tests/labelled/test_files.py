"""Files that are written, read back and interpolated with several options at once."""

import warnings

import dask
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from comparisons import assert_allclose
from xarray.testing import assert_identical

from scipy_monotone import fill_gaps, regrid

with warnings.catch_warnings():  # its wheels may be built against another NumPy
    warnings.filterwarnings("ignore", "numpy.ndarray size changed")
    import netCDF4  # noqa: F401

NAN = np.nan
CSV = """\
station,time,level,wind,flow,state
north,2024-10-27T00:00Z,0,350,"1,5",dry
south,2024-10-27T00:00Z,10,20,"2,5",wet
north,2024-10-27T01:00Z,,,"1,6",dry
south,2024-10-27T01:00Z,12,10,"2,6",wet
north,2024-10-27T02:00Z,2,14,"1,7",wet
south,2024-10-27T02:00Z,NA,,"2,7",wet
south,2024-10-27T04:00Z,18,340,"2,8",dry
"""


@pytest.mark.parametrize("backend", [None, "numpy_nullable", "pyarrow"])
def test_csv(tmp_path, backend):
    (path := tmp_path / "log.csv").write_text(CSV)
    table = pd.read_csv(path, **({"dtype_backend": backend} if backend else {}))
    table["time"] = pd.to_datetime(table["time"]).dt.tz_convert("Europe/Madrid")
    if backend:
        table = table.convert_dtypes(dtype_backend=backend)
    options = {"by": "station", "circular": {"wind": 360}, "max_gap": "2h"}
    with pytest.warns(UserWarning, match="`flow` .*'1,5'"):
        filled = fill_gaps(table, "time", **options)
    numbers = filled[["level", "wind"]].to_numpy(float, na_value=NAN)
    assert_allclose(numbers[[2, 5]], [[1, 2], [NAN, NAN]])

    table = table.drop(columns="flow")
    found = regrid(table, "30min", "time", **options)
    assert_allclose(found.wind["north"].to_numpy(float), [350, 356, 2, 8, 14])
    south = found.level["south"].to_numpy(float, na_value=NAN)
    assert_allclose(south, [10, 11, 12, *[NAN] * 5, 18])
    assert list(found.state["north"]) == ["dry", "dry", "dry", "wet", "wet"]
    rates = regrid(table, "h", "time", der=1, time_unit="h", **options)
    assert_allclose(rates.wind["north"].to_numpy(float), 12)


@pytest.mark.parametrize("chunks", [None, {"time": 2, "lon": 5}])
def test_netcdf(tmp_path, chunks):
    time = xr.date_range("2001-02-28", periods=5, calendar="360_day", use_cftime=True)
    lon, day = np.arange(0, 360, 15, dtype="f4"), np.arange(5.0)[:, None]
    warmth, wind = day + np.cos(np.radians(lon)), (lon + 10 * day) % 360
    holes = np.zeros(wind.shape, bool)
    holes[2, [1, 23]] = True
    model = xr.Dataset(
        {
            "warmth": (("time", "lon"), np.where(holes, NAN, warmth), {"units": "K"}),
            "wind": (("time", "lon"), np.where(holes, NAN, wind)),
            "ended": ("time", time.shift(1, "D").values),
            "run": ("time", np.array(list("aabbb"), object)),
        },
        {"time": time, "lon": lon},
    )
    packed = {"dtype": "i2", "scale_factor": 0.001, "_FillValue": -32767}
    model.to_netcdf(tmp_path / "model.nc", encoding={"warmth": packed})

    options = {"circular": {"wind": 360}}
    with xr.open_dataset(tmp_path / "model.nc", chunks=chunks) as data:
        with dask.config.set(scheduler=lambda *_, **__: pytest.fail("Not lazy.")):
            filled = fill_gaps(data, "lon", period=360, **options)
            finer = regrid(data, "12h", "time", max_gap="1D", **options)
            seam = regrid(data, -7.5, "lon", period=360, **options)
        filled, finer, seam = (each.compute() for each in (filled, finer, seam))
    assert_allclose(filled.warmth, warmth, atol=0.02)
    assert_allclose(filled.wind, wind)
    assert_allclose(seam.wind, (10 * day[:, 0] - 7.5) % 360)
    halves = np.arange(9) / 2
    assert_allclose(finer.wind[:, 22], (330 + 10 * halves) % 360)
    assert_allclose(finer.warmth[:, 1].isnull(), abs(halves - 2) < 1)
    assert str(finer.time.values[5]) == "2001-02-30 12:00:00"
    assert finer.ended.values[1] == finer.time.values[3]
    assert list(finer.run.values) == list("aaabbbbbb")
    finer.to_netcdf(tmp_path / "finer.nc")
    assert_identical(xr.load_dataset(tmp_path / "finer.nc"), finer)
