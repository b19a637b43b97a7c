"""Means, curves that count in another unit of time, and time zones."""

import datetime
import io
import pickle

import numpy as np
import pandas as pd
import pytest
from comparisons import assert_allclose, assert_array_equal

from scipy_monotone import (
    MonotoneCubicSpline,
    PiecewiseCurve,
    interpolate_batch,
    make_histospline,
    make_monotone_smoothing_spline,
    monotone_interpolate,
    regrid,
)

MONTHS = pd.date_range("2023-01-01", periods=4, freq="MS")
METER = (
    "read_at,kwh\n2024-03-01 06:00,100\n2024-03-03 06:00,107\n2024-03-08 06:00,124.5\n"
)


@pytest.mark.parametrize("tick", ["D", "s", "us", "ns"])
def test_monthly_means(tick):
    edges = MONTHS.to_numpy().astype(f"M8[{tick}]")
    curve = make_histospline(edges, [7, 8, 6])
    assert_allclose(curve.mean(MONTHS[:-1], MONTHS[1:]), [7, 8, 6], rtol=1e-14)
    daily = curve.with_time_unit("D")
    assert_allclose(daily.integrate(MONTHS[0], MONTHS[1]), 217, rtol=1e-14)
    assert_allclose(daily.mean(MONTHS[0], MONTHS[1]), 7, rtol=1e-14)
    assert_array_equal(daily.x, [19358, 19389, 19417, 19448])


def test_mean_of_a_parabola():
    s = MonotoneCubicSpline(range(4), np.outer([1, 2], np.arange(4) ** 2), axis=1)
    a, b = (
        np.array([0, 3, 1.5, 2, np.nan, 0]),
        np.array([3, 1, 1.5, 2 + 1e-13, 1, np.inf]),
    )
    expected = [3, 13 / 3, 2.25, 4 + 2e-13, np.nan, np.nan]
    assert_allclose(s.mean(a, b), np.outer([1, 2], expected), rtol=1e-13)
    assert s.mean(1, 1).tolist() == [1, 2]
    assert np.isnan(s.mean(0, 4, extrapolate=False)).all()


def test_a_mean_stays_within_the_bounds(rng):
    curve = make_histospline(np.arange(9) * 0.1, [100] * 5 + [95, 40, 0], upper=100)
    means = curve.mean(*rng.uniform(0, 0.8, (2, 5000)))
    assert means.min() == 0 and means.max() == 100


def test_a_meter_from_a_file(cls):
    table = pd.read_csv(io.StringIO(METER), parse_dates=["read_at"])
    meter = cls(table.read_at, table.kwh, extrapolate="linear")
    before = pickle.dumps(meter)
    daily = meter.with_time_unit("D")
    assert type(daily) is cls and daily.time_unit == "D"
    assert_array_equal(daily(table.read_at), table.kwh)
    assert_allclose(daily.slopes, 3.5)
    assert_allclose(daily(pd.Timestamp("2024-04-01"), 1), 3.5)
    assert_allclose(daily.derivative()(table.read_at), 3.5)
    assert_allclose(daily.inverse(103.5), 19784.25)
    assert_allclose(daily(19784.25), 103.5)
    assert daily.to_times(daily.inverse(103.5)) == np.datetime64("2024-03-02T06")
    for unit, slope in [("h", 3.5 / 24), ("15min", 3.5 / 96), ("Y", 3.5 * 365.2425)]:
        again = pickle.loads(pickle.dumps(daily.with_time_unit(unit)))
        assert_allclose(again(table.read_at, 1), slope)
        assert_array_equal(again(table.read_at, extrapolate=False), table.kwh)
    assert pickle.dumps(meter) == before


@pytest.mark.parametrize("unit", ["W", "D", "7h", "s", "ns"])
def test_knots_stay_exact_in_any_unit(rng, unit):
    x = (1_700_000_000 * 10**9 + rng.integers(1, 10**17, 30).cumsum()).view("M8[ns]")
    y = rng.random(30).cumsum()
    s = MonotoneCubicSpline(x, y, extrapolate=False)
    q = x[:-1] + np.diff(x) // 3
    assert_array_equal(s.with_time_unit(unit)(x), y)
    assert_allclose(s.with_time_unit(unit)(q), s(q), rtol=1e-13)


def test_lam_follows_the_unit(rng):
    days, y = np.arange(50), np.arange(50) + rng.normal(size=50)
    fit = make_monotone_smoothing_spline(days.astype("m8[D]"), y, lam=2)
    hourly = fit.with_time_unit("h")
    assert_allclose(hourly.lam, 2 * 24**3)
    again = make_monotone_smoothing_spline(
        (24 * days).astype("m8[h]"), y, lam=hourly.lam
    )
    assert_allclose(again(24 * days), fit(days), atol=1e-9)


@pytest.mark.parametrize("unit", ["dais", "", "0D", "-1h", "MS", "1,5D", "5", 3, None])
def test_a_bad_unit(unit):
    with pytest.raises(ValueError, match="`unit` must name a unit of time"):
        MonotoneCubicSpline(MONTHS, range(4)).with_time_unit(unit)


@pytest.mark.parametrize(
    ("hours", "words"),
    [
        (365.2425 * 24, ["Y", "year", "12M", "1 Years", np.timedelta64(1, "Y")]),
        (365.2425 * 2, ["M", "month"]),
        (168, ["W", "week", "7 days"]),
        (24, ["D", "d", "day", "Days", pd.offsets.Day(), datetime.timedelta(1)]),
        (36, ["1.5D", "P1DT12H", "1 days 12:00:00", "1D 12h", pd.Timedelta("36h")]),
        (1, ["h", "H", "hr", "hour", "60m", "60min", "3600 sec"]),
        (1e-3 / 3600, ["ms", "millisecond", "1000us", "1000000000ps"]),
    ],
)
def test_a_curve_and_regrid_take_the_same_units(hours, words):
    clock = pd.Series([0, 24, 48], pd.date_range("2024", periods=3))
    curve, when = MonotoneCubicSpline(clock.index, clock), clock.index[1:2]
    for word in words:
        assert_allclose(curve.with_time_unit(word)(when, nu=1), hours, rtol=1e-12)
        assert_allclose(regrid(clock, when, der=1, time_unit=word), hours, rtol=1e-12)


def test_a_unit_is_shown_as_numpy_names_it():
    curve = MonotoneCubicSpline(MONTHS, range(4))
    for word, name in {"day": "D", "60min": "60m", "1.5D": "36h", "year": "Y"}.items():
        assert curve.with_time_unit(word).time_unit == name


def test_numbers_have_no_time_unit():
    with pytest.raises(ValueError, match="`with_time_unit` needs knots that are times"):
        MonotoneCubicSpline([0, 1], [0, 1]).with_time_unit("D")


def test_a_unit_in_which_the_coefficients_overflow():
    s = MonotoneCubicSpline(np.arange(4).astype("m8[ns]"), 1e280 * np.arange(4) ** 3)
    with pytest.raises(ValueError, match="`unit`='D', the coefficients overflow"):
        s.with_time_unit("D")


MADRID = pd.date_range("2024-06-01", periods=4, freq="6h", tz="Europe/Madrid")
NAIVE = pd.Timestamp("2024-06-01 03:00")


@pytest.mark.parametrize(
    "form", [pd.Index, pd.Series, list, lambda t: t.to_pydatetime()]
)
@pytest.mark.parametrize(
    "q",
    [
        NAIVE,
        NAIVE.to_pydatetime(),
        [pd.NaT, NAIVE],
        pd.Series([NAIVE]),
        datetime.date(2024, 6, 1),
    ],
)
def test_a_time_without_the_knots_zone_warns(form, q):
    x, y = form(MADRID), [0, 6, 12, 18]
    s = pickle.loads(pickle.dumps(MonotoneCubicSpline(x, y)))
    for call in [
        s,
        s.derivative(),
        s.with_time_unit("h"),
        lambda q: s.mean(MADRID[0], q),
        lambda q: monotone_interpolate(x, y, q),
        lambda q: interpolate_batch(x, y, q),
        make_histospline(x, y[1:]),
        make_histospline(pd.IntervalIndex.from_breaks(MADRID), y[1:]),
        make_monotone_smoothing_spline(x, y),
        PiecewiseCurve(np.ones((1, 3)), x),
    ]:
        with pytest.warns(UserWarning, match="has no time zone") as caught:
            call(q)
        assert [warning.filename for warning in caught] == [__file__]


def test_zoned_times_and_datetime64_do_not_warn():
    s = MonotoneCubicSpline(MADRID, [0, 6, 12, 18])
    assert_allclose(s(NAIVE.tz_localize("Europe/Madrid")), 3)
    assert_allclose(s(NAIVE.to_datetime64()), 5)
    assert np.isnan(s(pd.NaT))


@pytest.mark.parametrize("unit", ["D", "W", "Y"])
def test_another_time_unit_keeps_the_knots_exact(cls, rng, unit):
    for _ in range(30):
        minutes = rng.integers(1, 200, 5).cumsum().astype("m8[m]")
        t, y = np.datetime64("2024-01-03T17", "us") + minutes, rng.random(5)
        s = cls(t, y).with_time_unit(unit)
        assert_array_equal(s(t), y)
        assert_allclose(
            s(t[:-1] + np.diff(t) // 3), cls(t, y)(t[:-1] + np.diff(t) // 3)
        )
