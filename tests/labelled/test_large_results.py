"""The size of a result: its dtype, the memory that it takes, and its chunks."""

import dask
import dask.array as da
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from comparisons import assert_allclose, assert_array_equal
from helpers import peak_memory
from xarray.testing import assert_identical

from scipy_monotone import regrid
from scipy_monotone._labelled import rows
from scipy_monotone._warnings import COMPILED

NAN = np.nan


@pytest.fixture
def small_blocks(monkeypatch):
    monkeypatch.setattr(rows, "_BLOCK_SIZE", 40)


@pytest.fixture
def cube(rng):
    values = rng.uniform(0, 360, (6, 4, 5)).astype("f4")
    values[2, 1] = NAN
    coords = {"z": np.arange(6.0), "y": list("abcd"), "lat": ("z", rng.random(6))}
    return xr.DataArray(values, coords, ("z", "y", "x"), "v")


@pytest.mark.parametrize("count", [3, 11, 101])
@pytest.mark.parametrize("options", [{}, {"der": 1}, {"max_gap": 1}, {"period": 6}])
def test_a_narrow_result_is_the_rounded_float64_one(cube, small_blocks, count, options):
    new = xr.DataArray(np.linspace(0, 5, count), dims="level") + 0.1 * cube.x
    wide = regrid(cube, new, "z", **options)
    assert wide.dtype == float and wide.notnull().any()
    for data in (cube, cube.chunk(y=2), cube.astype(object).chunk()):
        found = regrid(data, new, "z", dtype=np.float32, **options)
        assert found.dtype == np.float32 and found.lat.dtype == float
        assert_identical(found.compute(), wide.astype("f4"))


def test_values_stay_within_their_neighbours(rng):
    y = 1 + rng.integers(0, 4, 50).astype("f4") * np.finfo("f4").eps
    new = rng.uniform(0, 49, 2000)
    found = regrid(pd.Series(y), new, dtype="float32").to_numpy()
    assert found.dtype == np.float32
    sides = y[new.astype(int)], y[new.astype(int) + 1]
    assert (np.minimum(*sides) <= found).all() and (found <= np.maximum(*sides)).all()


def test_an_angle_does_not_round_up_to_a_full_turn():
    found = regrid(pd.Series([350, 10]), [0.5 - 1e-9], circular=360, dtype="f4")
    assert found.tolist() == [0]


@pytest.mark.parametrize("by", [None, "site"])
def test_the_dtypes_of_a_table(small_blocks, by):
    table = pd.DataFrame({"site": "a", "east": [-10, 10], "north": [350, 10]})
    table["count"] = pd.array([0, 20], "Int64")
    table["seen"] = pd.to_datetime(["2024-01-01", "2024-01-03"])
    new = np.linspace(0, 1, 81)
    found = regrid(table, new, by=by, circular=360, dtype="f4")
    assert list(map(str, found.dtypes[-4:-1])) == ["float32", "float32", "Float32"]
    assert_allclose(found.east, 20 * new - 10, atol=1e-5)
    assert_allclose(found.north, (20 * new - 10) % 360, atol=1e-5)
    assert found.seen.iloc[40] == pd.Timestamp("2024-01-02")


@pytest.mark.parametrize(
    ("value", "reason"), [(np.inf, "is inf"), (1e5, "too large for `dtype`=float16")]
)
def test_an_error_in_a_later_block_names_its_curve(cube, small_blocks, value, reason):
    cube[3, 2, 4] = value
    with pytest.raises(ValueError, match=f"`v` at y=c, x=4: .*{reason}"):
        regrid(cube, np.linspace(0, 5, 11), "z", dtype="f2")


@pytest.mark.parametrize("dtype", [int, "single precision", complex, object])
def test_a_dtype_that_is_not_a_float(cube, dtype):
    with pytest.raises(TypeError, match="`dtype` must be NumPy's float16"):
        regrid(cube, [1], "z", dtype=dtype)


@pytest.mark.parametrize("dims", [("z", "y", "x"), ("x", "z", "y")])
def test_a_narrow_result_has_the_memory_order_of_the_data(cube, dims):
    data = cube.transpose(*dims)
    data = data.copy(data=np.ascontiguousarray(data))
    assert regrid(data, [0.5, 1.5], "z", dtype="f4").data.flags.c_contiguous


@pytest.mark.skipif(not COMPILED, reason="it takes minutes uncompiled")
@pytest.mark.parametrize("as_table", [False, True])
def test_the_whole_result_is_never_held_in_float64(monkeypatch, as_table):
    monkeypatch.setattr(rows, "_BLOCK_SIZE", 2**15)
    data = xr.DataArray(np.ones((1000, 2000), "f4"), dims=("z", "x"))
    data, dim = (data.to_pandas(), None) if as_table else (data, "z")
    peak, found = peak_memory(lambda: regrid(data, range(1000), dim=dim, dtype="f4"))
    assert_array_equal(found, data)
    assert peak < 8 * found.size


@pytest.mark.parametrize("dtype", [None, "f4"])
@pytest.mark.parametrize("chunks", [(30, -1, -1), (-1, 120, 720), -1], ids=str)
@pytest.mark.parametrize("frequency", ["h", "MS"])
def test_chunks_are_near_the_target_size(chunks, frequency, dtype):
    time = pd.date_range("2023", periods=365)
    daily = da.zeros((365, 720, 1440), dtype="f4", chunks=chunks)
    data = xr.DataArray(daily, {"time": time}, ("time", "lat", "lon"))
    with dask.config.set(
        {"array.chunk-size": "100MB"}, scheduler=lambda *_, **__: pytest.fail("Eager.")
    ):
        found = regrid(data, frequency, "time", dtype=dtype).data
    length, *others = found.chunksize
    assert found.dtype == (dtype or "f8")
    assert 50e6 < np.prod(others) * max(length * found.itemsize, 365 * 4) <= 100e6


def test_split_chunks_give_the_same_result(cube):
    new = np.linspace(0, 5, 50)
    shifted = xr.DataArray(new, dims="level") + 0.1 * xr.DataArray(range(9), dims="run")
    with dask.config.set({"array.chunk-size": "1200B"}):
        for positions in (new, shifted):
            found = regrid(cube.chunk(), positions, "z")
            assert found.data.npartitions > 1
            assert found.notnull().any()
            assert_identical(found.compute(), regrid(cube, positions, "z"))
