"""Stored splines go on opening.

``pickles/format_N.pickle`` was written once, by running this file on the oldest
supported NumPy and SciPy. Add a file for each new format; never rewrite one.
"""

import copy
import pickle
import pickletools
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from astropy import units
from numpy.testing import assert_allclose, assert_array_equal
from scipy.special import ndtr, ndtri

from scipy_monotone import (
    MonotoneAdaptiveSpline,
    MonotoneC2Spline,
    MonotoneCubicSpline,
    MonotoneGridInterpolator,
    MonotoneLogSpline,
    MonotoneRegularSpline,
    PiecewiseCurve,
    make_histospline,
    make_monotone_smoothing_spline,
    rv_quantiles,
)

PICKLES = Path(__file__).parents[1] / "pickles"
DAYS = np.array(["2024-03-01", "2024-03-02", "2024-03-05"], "datetime64[D]")
NOONS = pd.date_range("2024-03-01 12:00", periods=3, tz="Europe/Madrid")
LARGE = 17 * 10**17


def since(first):
    """A fresh pickle, and the stored ones from this format on."""
    stored = [f"format_{number}.pickle" for number in range(first, 7)]
    return pytest.mark.parametrize("stored", [None, *stored])


def specimens():
    edited = MonotoneCubicSpline([0, 1], [0, 1])
    edited.extend([[0], [0], [2], [1]], [3])
    edited.label = "mine"
    rating = MonotoneAdaptiveSpline([0, 1, 2, 3], [0, 1, 4, 9], 0, ("constant", True))
    return {
        "cdf": MonotoneCubicSpline([0, 1, 3], [0, 0.6, 1], extrapolate="constant"),
        "columns": MonotoneRegularSpline(
            [1, 2, 3, 4], [[1, 4, 9, 16], [5, 5, 5, 5]], 1, "linear", pin=[0]
        ),
        "dates": MonotoneCubicSpline(DAYS, [0, 1, 4], extrapolate=False),
        "edited": edited,
        # These came with format 2.
        "units": MonotoneAdaptiveSpline([1, 3, 5] * units.nm, [2, 6, 10] * units.K),
        "rate": MonotoneCubicSpline(DAYS, [0, 1, 16], 0, "linear").derivative(),
        "bins": make_histospline([0, 1, 2, 3], [1, 7, 19]),
        "fit": make_monotone_smoothing_spline([0, 1, 2, 3], [1, 3, 5, 7], lam=0.5),
        "normal": rv_quantiles(ndtr([-1, 0, 2]), [8, 10, 14]),
        "mass": rv_quantiles([0.1, 0.3, 0.6, 0.9], [1, 2, 2, 5], support=(0, 9)),
        # These came with format 3.
        "hourly": MonotoneCubicSpline(NOONS, [0, 24, 48]).with_time_unit("h"),
        "feet": MonotoneCubicSpline([0, 1, 2] * units.imperial.ft, [0, 1, 4]),
        "power": MonotoneLogSpline([1, 2, 5] * units.keV, [3, 3 / 4, 3 / 25]),
        "growth": MonotoneLogSpline(DAYS, [[0, 1], [1, 2], [15, 16]], log="y"),
        "grid": MonotoneGridInterpolator(
            (DAYS, [2, 0] * units.imperial.ft),
            [[2, 0], [3, 1], [6, 4]],
            bounds_error=False,
            fill_value="nearest",
        ),
        "share": make_histospline([0, 1, 2, 3], [1, 1, 0.5], upper=1),
        "crossed": rv_quantiles(ndtr([-1, 0, 2]), [10, 8, 14], sort=True),
        "dry": rv_quantiles([0.1, 0.9], [0, 0], support=(0, np.inf)),
        # These came with format 4.
        "steps": MonotoneAdaptiveSpline([0, 1, 1, 2, 2], [0, 1, 3, 5, 9], ties="jump"),
        "large": MonotoneCubicSpline(LARGE + np.array([0, 1000]), [0, 10]),
        "holes": MonotoneGridInterpolator(
            (np.float32([0.1, 0.4, 0.7]), [0, 1]),
            [[np.nan, 2], [3, 4], [5, 6]],
            bounds_error=False,
            fill_value="linear",
            nan_policy="omit",
        ),
        "seeded": rv_quantiles(ndtr([-1, 0, 2]), [8, 10, 14], seed=7),
        # These came with format 5.
        "rating": rating,
        "rating's slope": rating.derivative(),
        "two laws": MonotoneLogSpline([1, 2, 4], [1, 4, 16], 0, (False, "linear")),
        "known": MonotoneCubicSpline([0, 1, 2], [0, 1, 8], dydx=[0, np.nan, 12]),
        "move": MonotoneC2Spline([0, 1, 3, 4], [0, 2, 3, 7], bc_type="clamped"),
        # The rest came with format 6.
        "forecasts": rv_quantiles(
            ndtr([-1, 0, 2]), [[8, 10, 14], [0, 0, 3]], support=([-np.inf, 0], np.inf)
        ),
        "speeds": MonotoneC2Spline(
            [0, 1, 2], [0, 1, 3], bc_type="rest", dydx=[np.nan, -1, np.nan]
        ),
        "smooth law": MonotoneLogSpline([1, 2, 5], [1, 4, 25], method="c2"),
        "layers": make_histospline(range(5), [20, 20, 10, 10], monotone=True),
    }


def opened(stored):
    data = (PICKLES / stored).read_bytes() if stored else pickle.dumps(specimens())
    return list(pickle.loads(data).values())


@since(1)
def test_opens_whole(stored):
    cdf, columns, dates, edited = opened(stored)[:4]
    assert type(cdf) is MonotoneCubicSpline and type(columns) is MonotoneRegularSpline
    assert_array_equal(cdf([-1, 1, 3, 9]), [0, 0.6, 1, 1])
    assert_array_equal(cdf.inverse([0.6, 1]), [1, 3])
    assert_allclose(columns([0, 2.5, 5]), [[-1, 6.25, 24], [5, 5, 5]])
    assert_allclose(columns.slopes, [[2, 4, 6, 8], [0, 0, 0, 0]])
    assert_array_equal(columns.repaired, [[True, False, False, False]] * 2)
    hours = np.array(["2024-03-03T12", "2024-03-06T00"], "datetime64[h]")
    assert_allclose(dates(hours), [2.5, np.nan])
    assert edited(3) == 5 and edited.label == "mine"
    assert dates.time_unit == "D" and cdf.time_unit is None


@since(2)
def test_what_came_with_format_2_opens_whole(stored):
    with_units, rate, bins, fit, normal, mass = opened(stored)[4:10]
    assert type(with_units) is MonotoneAdaptiveSpline
    assert_allclose(with_units(30 * units.angstrom), 6)
    assert_allclose(with_units.inverse(6000 * units.mK), 3)
    assert type(rate) is type(bins) is type(fit) is PiecewiseCurve
    hours = np.array(["2024-03-03T12", "2024-04-01T00"], "datetime64[h]")
    assert_allclose(rate(hours), [5, 8])
    assert_allclose(bins([0.5, 2, 4]), [0.75, 12, np.nan])
    assert_allclose(fit.inverse([2, 6]), [0.5, 2.5])
    assert fit.lam == 0.5
    assert_allclose(normal.cdf([4, 11]), ndtr([-3, 0.5]))
    assert_allclose([mass.cdf(2), mass.ppf(0.45), *mass.support()], [0.6, 2, 0, 9])


@since(3)
def test_what_came_with_format_3_opens_whole(stored):
    hourly, feet, power, growth, grid, share, crossed, dry = opened(stored)[10:18]
    assert hourly.time_unit == "h"
    assert_allclose([hourly(NOONS[1]), hourly(NOONS[1], 1)], [24, 1])
    with pytest.warns(UserWarning, match="no time zone"):
        hourly(NOONS[1].tz_localize(None))
    assert_allclose(feet(18 * units.imperial.inch), 2.25)
    assert power.log == "xy" and type(power.spline) is MonotoneAdaptiveSpline
    assert_allclose([power(1e4 * units.eV), power.integrate(1, np.inf)], [0.03, 3])
    assert_allclose(growth(np.datetime64("2024-03-04")), [7, 8])
    assert_array_equal(growth(DAYS), [[0, 1], [1, 2], [15, 16]])
    assert_allclose(
        grid((np.datetime64("2024-03-03"), [6, 99] * units.imperial.inch)), [2.5, 4]
    )
    assert_allclose([share(0.5), share.mean(2, 3)], [1, 0.5])
    assert_allclose(crossed.cdf(11), ndtr(0.5))
    assert dry.cdf(0) == 1 and dry.std() == 0


@since(4)
def test_what_came_with_format_4_opens_whole(stored):
    steps, large, holes, seeded = opened(stored)[18:22]
    assert_allclose(steps([0.5, 1, 1.5, 2]), [0.5, 3, 4, 9])
    assert_allclose(large(LARGE + 100), 1)
    assert_allclose(holes([[0.2, 0.5], [0.7, 0.5], [0.7, 3]]), [np.nan, 5.5, 8])
    assert np.isnan(holes.values[0, 0])
    uniform = np.random.RandomState(7).uniform(size=3)
    assert_allclose(seeded.rvs(size=3), 10 + 2 * ndtri(uniform))


@since(5)
def test_what_came_with_format_5_opens_whole(stored):
    rating, slope, laws, known, move = opened(stored)[22:27]
    assert rating.extrapolate == ("constant", True)
    assert_allclose([rating([-2, 1, 3]), slope([-2, 1, 3])], [[0, 1, 9], [0, 1.5, 6]])
    assert_allclose(laws([0.5, 8]), [np.nan, 64])
    assert_allclose(known.slopes, [0, 3, 12])
    assert type(move) is MonotoneC2Spline and move.x.size == 10
    assert_allclose([*move([1, 3]), *move([0, 4], 1)], [2, 3, 0, 0], atol=1e-12)


@since(6)
def test_what_came_with_format_6_opens_whole(stored):
    forecasts, speeds, law, layers = opened(stored)[27:]
    assert_allclose(forecasts.cdf([11, 0]), ndtr([0.5, 0]))
    assert_array_equal(forecasts.support()[0], [-np.inf, 0])
    assert_allclose([speeds(1), speeds(1, 1), speeds(2, 2)], [1, 0, 0], atol=1e-12)
    assert_array_equal(speeds.x[speeds.repaired], [1])
    assert type(law.spline) is MonotoneC2Spline
    assert_allclose([law(3), law.inverse(16)], [9, 4])
    assert_array_equal(layers([0, 1.9, 2, 4]), [20, 20, 10, 10])


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_names_no_private_module_and_nothing_of_scipy(protocol):
    data = pickle.dumps(specimens(), protocol)
    words = " ".join(str(argument) for _, argument, _ in pickletools.genops(data))
    assert "scipy." not in words and "scipy_monotone." not in words
    assert "numpy." not in words  # numpy.core became numpy._core in NumPy 2
    assert pickle.loads(data)["cdf"](3) == 1


@pytest.mark.parametrize(
    "clone", [copy.copy, copy.deepcopy, lambda s: pickle.loads(pickle.dumps(s, 5))]
)
@pytest.mark.parametrize("y", [[0, 1, 4], [[0, 1, 4], [3, 1, 1]], np.empty((0, 3))])
def test_arrays_come_back_plain_and_writable(clone, y):
    s = MonotoneCubicSpline(DAYS, y, axis=-1)
    twin = clone(s)
    for name in ("c", "x", "slopes", "repaired"):
        array = getattr(twin, name)
        assert type(array) is np.ndarray and array.flags.writeable
        assert_array_equal(array, getattr(s, name), strict=True)


class Slotted(MonotoneCubicSpline):
    __slots__ = ("label", "unset")


def test_a_subclass_keeps_its_slots():
    s = Slotted([0, 1], [0, 1])
    s.label = "mine"
    for twin in (copy.copy(s), pickle.loads(pickle.dumps(s))):
        assert twin.label == "mine" and not hasattr(twin, "unset")


def test_newer_format_is_refused():
    s = specimens()["cdf"]
    with pytest.raises(ValueError, match=r"format 99.*Upgrade"):
        s.__setstate__(s.__getstate__() | {"format": 99})


if __name__ == "__main__":
    number = specimens()["cdf"].__getstate__()["format"]
    with (PICKLES / f"format_{number}.pickle").open("xb") as file:
        pickle.dump(specimens(), file, protocol=4)
