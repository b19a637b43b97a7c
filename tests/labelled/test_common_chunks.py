"""The lazy variables of a result have the same chunks, as those of the data had."""

import dask
import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose

from scipy_monotone import fill_gaps, regrid

CALLS = {
    "regrid": lambda data: regrid(data, np.linspace(0, 11, 45), "time"),
    "fill_gaps": lambda data: fill_gaps(data, "time"),
}


@pytest.fixture
def dataset(rng):
    values = rng.random((12, 8, 10)).cumsum(axis=0)
    values[5, 2] = np.nan
    cube, plane = ("time", "y", "x"), ("y", "x")
    return xr.Dataset(
        {
            "a": (cube, values),
            "b": (cube, values.astype("f4")),
            "mask": (plane, values[0]),
        },
        {"time": np.arange(12.0), "lat": (plane, values[1])},
    )


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
@pytest.mark.parametrize("chunks", [{"y": 4, "x": 5}, {"time": 3}])
def test_a_result_can_be_mapped_over_blocks(dataset, chunks, call):
    lazy = dataset.chunk(chunks)
    with dask.config.set({"array.chunk-size": "1kB"}):
        for name in None, "a":
            found = call(lazy[name] if name else lazy).map_blocks(lambda block: block)
            xr.testing.assert_identical(
                found.compute(), call(dataset[name] if name else dataset)
            )
    assert lazy.mask.chunks == dataset.chunk(chunks).mask.chunks


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_a_rechunked_variable_loses_its_zarr_chunks(dataset, call):
    lazy = dataset.chunk(time=3)
    lazy.mask.encoding.update(chunks=(8, 10), dtype="f4")
    mask = call(lazy).mask
    assert mask.chunks != lazy.mask.chunks and mask.encoding == {"dtype": "f4"}
    assert_allclose(mask, dataset.mask)
    assert "chunks" in lazy.mask.encoding
