"""Masks and physical units, in whatever container they come."""

import pickle
import subprocess
import sys

import astropy.units as u
import dask.array as da
import numpy as np
import pint
import pytest
import xarray as xr
from astropy.table import MaskedColumn
from astropy.utils.masked import Masked
from comparisons import assert_allclose, assert_array_equal

from scipy_monotone import MonotoneCubicSpline, interpolate_batch, monotone_interpolate

HIDDEN = np.ma.masked_equal([0.0, 1, -999, 3], -999)
CONTAINERS = {
    "numpy": lambda a: a,
    "dask": lambda a: da.from_array(a, chunks=2),
    "astropy": lambda a: Masked(a.data, a.mask),
    "astropy quantity": lambda a: Masked(a.data * u.m, a.mask),
    "astropy column": lambda a: MaskedColumn(a.data, mask=a.mask),
    "list": list,
}
REGISTRY = pint.UnitRegistry()
QUANTITIES = pytest.mark.parametrize(
    "quantity", [u.Quantity, REGISTRY.Quantity], ids=["astropy", "pint"]
)


@pytest.mark.parametrize("wrap", CONTAINERS.values(), ids=CONTAINERS)
def test_mask_is_kept(wrap):
    line, hidden = [0, 1, 2, 3], wrap(HIDDEN)
    for x, y in ((hidden, line), (line, hidden)):
        with pytest.raises(ValueError, match=r"\[2\] is masked"):
            MonotoneCubicSpline(x, y)
        assert_allclose(MonotoneCubicSpline(x, y, nan_policy="omit")(2), 2)
        assert_allclose(
            interpolate_batch([x, x], [[y]], 2, nan_policy="omit"), [[2, 2]]
        )
    s, expected = MonotoneCubicSpline(line, line), [0, 1, np.nan, 3]
    assert_array_equal(s(hidden), expected)
    assert_array_equal(s([[hidden]]), [[expected]])
    assert_array_equal(s.inverse(hidden), expected)
    assert_array_equal(s.integrate(hidden, hidden), [0, 0, np.nan, 0])
    assert_array_equal(interpolate_batch(line, line, hidden), expected)


@QUANTITIES
def test_query_is_converted(cls, quantity):
    x, y, q = quantity([1, 3, 5], "nm"), [2, 6, 10], quantity(30, "angstrom")
    s = cls(x, y)
    for curve in (s, pickle.loads(pickle.dumps(s)), s.antiderivative().derivative()):
        assert type(curve(q)) is np.ndarray
        assert_allclose([curve(q), curve(3), *curve([q, x[1]])], 6)
    assert_allclose(s.integrate(x[0], q), 8)
    assert_allclose([monotone_interpolate(x, y, q), interpolate_batch(x, y, q)], 6)
    assert_allclose(cls([1, 3, 5], y)(quantity(3, "nm")), 6)


@QUANTITIES
def test_level_is_converted(quantity):
    s = MonotoneCubicSpline(quantity([0, 1, 2], "s"), quantity([0, 1, 2], "km"))
    assert_allclose(s.inverse(quantity([500], "m")), [0.5])
    assert_allclose(s.solve(quantity(500, "m")), [0.5])
    assert_allclose(s.antiderivative().inverse(quantity(500, "m * s")), 1)


@QUANTITIES
def test_end_slope_is_converted(quantity):
    x, y = quantity([0, 1, 2], "s"), quantity([0, 1, 2], "km")
    ends = ((1, quantity(500, "m / s")), "natural")
    assert_allclose(MonotoneCubicSpline(x, y, bc_type=ends).slopes[0], 0.5)


@QUANTITIES
def test_units_that_do_not_match_are_refused(quantity):
    s = MonotoneCubicSpline(quantity([1, 3], "nm"), quantity([0, 1], "kg"))
    for name, method in (("x", s), ("values", s.inverse), ("y", s.solve)):
        with pytest.raises(ValueError, match=f"`{name}` is in 's.*cannot be converted"):
            method(quantity(1, "s"))


def test_unit_with_an_offset_and_unit_inside_xarray():
    s = MonotoneCubicSpline(REGISTRY.Quantity([0, 100], "degC"), [0, 1])
    assert_allclose(s(xr.DataArray(REGISTRY.Quantity([323.15], "K"))), [0.5])


def test_importing_the_package_imports_no_optional_one():
    names = {"astropy", "pint", "pandas", "xarray", "dask", "scipy.stats"}
    script = f"import sys, scipy_monotone; print(sorted({names} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", script]).strip() == b"[]"


FURLONG = u.def_unit("my_furlong", 220 * u.imperial.yd)
WIDGET = u.def_unit("my_widget")


@pytest.mark.parametrize(
    "unit, query",
    [
        (u.imperial.ft, 12 * u.imperial.inch),
        (u.imperial.ft, 30.48 * u.cm),
        (FURLONG, 660 * u.imperial.ft),
        (u.def_unit("my_dozen", 12 * WIDGET), 12 * WIDGET),
    ],
)
def test_units_whose_names_astropy_cannot_read(unit, query):
    x, y = [0, 1, 2] * unit, [0, 1, 4] * unit
    s = pickle.loads(pickle.dumps(MonotoneCubicSpline(x, y)))
    assert_allclose([s(query), s.inverse(query), interpolate_batch(x, y, query)], 1)
    assert_allclose(s.antiderivative().inverse(query**2 / 3), 1)
    with pytest.raises(ValueError, match="cannot be converted"):
        s(1 * u.s)


def test_an_imperial_unit_in_a_pickle_of_format_2():
    s = MonotoneCubicSpline([0, 1, 2] * u.imperial.ft, [0, 1, 4])
    state = s.__getstate__() | {"format": 2}
    del state["unit_sizes"], state["time_axis"]
    s.__setstate__(state)
    assert_allclose(s(12 * u.imperial.inch), 1)


@pytest.mark.parametrize("package", ["astropy", "pint", "temperature"])
def test_a_converted_query_at_an_end_knot_stays_inside(rng, package):
    quantity = pint.UnitRegistry().Quantity
    for ends in np.sort(rng.uniform(0.01, 9, (40, 2))).round(3):
        if package == "astropy":
            x, other = ends * u.imperial.ft, u.km
        elif package == "pint":
            x, other = quantity(ends, "ft"), "km"
        else:
            x, other = quantity(ends, "degC"), "K"
        q, s = x.to(other), MonotoneCubicSpline(x, [1, 3], extrapolate=False)
        assert s(q).tolist() == [1, 3]
        assert_allclose(s.mean(q[0], q[1]), 2)
        assert interpolate_batch(x, [1, 3], q, extrapolate=False).tolist() == [1, 3]
        assert MonotoneCubicSpline([1, 3], x).inverse(q).tolist() == [1, 3]
