"""Dates and durations as knots and queries."""

import datetime
import pickle

import numpy as np
import pandas as pd
import pytest
from comparisons import assert_allclose, assert_array_equal
from helpers import MODES, peak_memory

from scipy_monotone import MonotoneCubicSpline, interpolate_batch, monotone_interpolate

DAYS = np.array(["2024-03-01", "2024-03-02", "2024-03-05"], "datetime64[D]")
NOON = np.datetime64("2024-03-03T12", "h")
Y = [0, 1, 4]


@pytest.mark.parametrize(
    "query",
    [
        NOON,
        NOON.astype("M8[ns]"),
        [NOON, NOON],
        np.full((50, 40), NOON),
        datetime.datetime(2024, 3, 3, 12),
        pd.Timestamp("2024-03-03 13:00+01:00"),
        pd.DatetimeIndex(["2024-03-03 12:00"], tz="UTC"),
    ],
)
@pytest.mark.parametrize(
    "x", [DAYS, DAYS.astype(">M8[s]"), DAYS.tolist(), pd.DatetimeIndex(DAYS)]
)
def test_query_in_another_unit(cls, x, query):
    assert_allclose(cls(x, Y)(query), np.full(np.shape(query), 2.5))


def test_functions(method):
    assert monotone_interpolate(DAYS, Y, NOON, method=method) == 2.5
    later = DAYS + np.timedelta64(1, "D")
    assert_allclose(interpolate_batch([DAYS, later], Y, NOON), [2.5, 1.5])


def test_durations(cls):
    s = cls(DAYS[::-1] - DAYS[0], Y[::-1])
    assert s(np.timedelta64(60, "h")) == s(datetime.timedelta(hours=60)) == 2.5


def test_months_have_their_true_lengths(cls):
    s = cls(np.array(["2023-01", "2023-02", "2023-03"], "M8[M]"), [0, 31, 59])
    assert_allclose(s(np.datetime64("2023-02-15")), 45)


def test_nanoseconds_are_not_rounded(cls):
    times = np.datetime64("2024-03-01", "ns") + np.arange(8).astype("m8[ns]")
    s = cls(times[[0, 2, 6, 7]], [0, 2, 6, 7])
    assert_allclose(s(times), np.arange(8))
    assert_allclose(s.integrate(times[0], times[4]), 8)
    assert_allclose(s.derivative()(times), 1)
    assert_allclose(s.antiderivative()(times), np.arange(8) ** 2 / 2)


def test_numbers_are_ticks_since_1970(cls):
    s, ticks = cls(DAYS, Y), DAYS.astype(float)
    assert_array_equal(s.x, ticks)
    assert_array_equal(s(ticks), Y)
    assert_array_equal(s.inverse(Y), ticks)
    assert_allclose(s.solve(2.5, extrapolate=False), ticks[0] + 2.5, rtol=1e-15)
    assert_allclose([s(NOON, 1), s.integrate(DAYS[0], NOON)], [1, 2.5**2 / 2])


def test_not_a_time(cls):
    assert np.isnan(cls(DAYS, Y)(np.datetime64("NaT", "h")))
    x = np.insert(DAYS, 1, np.datetime64("NaT", "D"))
    with pytest.raises(ValueError, match=r"x\[1\] is NaT"):
        cls(x, [0, 9, 1, 4])
    assert cls(x, [0, 9, 1, 4], nan_policy="omit")(NOON) == 2.5


@pytest.mark.parametrize(
    ("x", "query"),
    [
        ([0, 1, 4], NOON),
        (DAYS, np.timedelta64(1, "D")),
        (DAYS - DAYS[0], np.timedelta64(1, "M")),
    ],
)
def test_mixed_kinds_are_refused(cls, x, query):
    with pytest.raises(ValueError, match="Give both as"):
        cls(x, Y)(query)


def test_rounded_ticks_mean_their_knots(cls, rng):
    ticks = 1_709_251_200 * 10**9 + rng.integers(10**6, 10**7, 9).cumsum()
    times, y = ticks.view("M8[ns]"), rng.random(9).cumsum()
    s = cls(times, y, extrapolate=False)
    assert (s.x.astype(np.int64) != ticks).any()
    for numbers in (s.x, ticks, s.inverse(y)):
        assert_array_equal(s(numbers), y)
        assert_array_equal(s(numbers[::-1]), y[::-1])
        assert s.integrate(numbers[0], numbers[-1]) == s.integrate(*times[[0, -1]])
    assert_array_equal(interpolate_batch(times, y, ticks, extrapolate=False), y)


def test_an_edit_of_x_is_followed(cls):
    s = cls(DAYS, Y)
    s.x[1] += 1
    assert_array_equal(s(s.x[:2]), Y[:2])


@pytest.mark.parametrize("extrapolate", [True, "periodic"])
def test_a_short_call_on_a_long_curve_follows_an_edit_of_x(extrapolate):
    days = np.arange(200)
    s = MonotoneCubicSpline(DAYS[0] + days.astype("m8[D]"), days, 0, extrapolate)
    q = s.x[100:101] + 0.75 + 199 * (extrapolate == "periodic")
    assert_allclose(s(q), 100.75)
    s.x[100] += 0.5
    assert_allclose(s(q), 100.25)


def test_a_query_before_1970_in_a_finer_unit():
    s = MonotoneCubicSpline(np.array([-4, 0], "M8[D]"), [-96, 0])
    hours = np.array([-95, -25, -1])
    assert_allclose(s(hours.astype("M8[h]")), hours)


def test_a_query_that_the_unit_of_the_knots_cannot_hold():
    s = MonotoneCubicSpline(DAYS.astype("M8[ns]"), Y, extrapolate="constant")
    assert_array_equal(s(np.array(["1000-01-01", "3000-01-01"], "M8[D]")), [0, 4])


def test_what_to_times_refuses():
    s = MonotoneCubicSpline(DAYS, Y)
    with pytest.raises(ValueError, match="does not need `to_times`"):
        s.to_times(NOON)
    with pytest.raises(ValueError, match=r"reaches 1e\+30.*cannot hold"):
        s.to_times(1e30)


def test_pandas_not_a_time(cls):
    dates, durations = cls(DAYS, Y), cls(DAYS - DAYS[0], Y)
    assert np.isnan([dates(pd.NaT), durations(pd.NaT)]).all()
    assert_array_equal(durations([pd.NaT, pd.Timedelta(days=1)]), [np.nan, 1])
    assert_array_equal(dates([pd.NaT, pd.Timestamp(DAYS[1])]), [np.nan, 1])


@pytest.mark.parametrize("name", ["inverse", "solve"])
def test_a_time_is_not_a_value_to_look_for(cls, name):
    s = cls([0, 1, 2], DAYS - DAYS[0])
    with pytest.raises(ValueError, match="as a number in the unit"):
        getattr(s, name)(np.timedelta64(24, "h"))


@pytest.mark.parametrize("extrapolate", MODES)
def test_derivative_reads_times_and_tails_as_the_spline_does(cls, extrapolate):
    months = np.arange("2020-01", "2020-06", dtype="M8[M]")
    s = cls(months, [0, 31, 120, 200, 210], extrapolate=extrapolate)
    q = np.arange("2019-12-20", "2020-05-20", 5, dtype="M8[D]")
    slope = pickle.loads(pickle.dumps(s.derivative()))
    assert slope.time_unit == s.time_unit == "D"
    for times in (months, q, q.astype("M8[s]")):
        assert_allclose(slope(times), s(times, 1), atol=1e-12)
    assert_allclose(s.antiderivative()(months[2]), s.integrate(months[0], months[2]))


@pytest.mark.parametrize("unit", ["D", "s", "us", "ns"])
def test_dates_come_out(unit):
    s = MonotoneCubicSpline(DAYS.astype(f"M8[{unit}]"), Y)
    assert s.time_unit == unit
    found = pd.to_datetime(s.to_times(s.inverse([0, 2.5, 9])))
    assert found[0] == DAYS[0] and found[2] is pd.NaT
    assert abs(found[1] - pd.Timestamp(NOON)) <= pd.Timedelta(1, "us")


@pytest.mark.parametrize("unit", ["D", "s", "ns"])
def test_durations_come_out(unit):
    s = MonotoneCubicSpline(np.array([0, 1000], f"m8[{unit}]"), [0, 4])
    found = pd.to_timedelta(s.to_times(s.inverse([1, 9])))
    assert found[0] == np.timedelta64(250, unit) and found[1] is pd.NaT


def test_a_fraction_of_a_nanosecond_comes_out():
    s = MonotoneCubicSpline(np.array([0, 1], "m8[ns]"), [0, 4])
    assert s.to_times(s.inverse(1)) == np.timedelta64(250, "ps")


def test_numbers_have_no_times():
    s = MonotoneCubicSpline([0, 1], [0, 1])
    assert s.time_unit is None
    with pytest.raises(ValueError, match="needs knots that are times"):
        s.to_times(0.5)


@pytest.mark.parametrize(
    "text",
    ["2020", ["2024-03-02"], b"2020", pd.Series(["2020"])],
    ids=["str", "list", "bytes", "Series"],
)
def test_text_is_not_read_as_a_number(text):
    with pytest.raises(ValueError, match="`x` is text"):
        MonotoneCubicSpline(DAYS, Y)(text)
    with pytest.raises(ValueError, match="`x` is text"):
        interpolate_batch(DAYS, Y, text)


def test_durations_from_a_nanosecond_to_a_year(cls):
    x = np.array([0, 1, 10, 10**9, 365 * 86400 * 10**9], "m8[ns]")
    for knots in (x, -x, x + np.datetime64("2024-03-01", "ns")):
        assert_array_equal(cls(knots, range(5))(knots), range(5))


def test_a_call_does_not_scan_the_knots():
    s = MonotoneCubicSpline(np.arange(200_000).astype("M8[s]"), np.arange(200_000))
    peak, value = peak_memory(lambda: s(np.datetime64(1500, "ms")))
    assert value == 1.5 and peak < 20_000


def test_times_come_out_as_pandas_and_readers_expect():
    s = MonotoneCubicSpline(DAYS, Y)
    assert pd.Timestamp(s.to_times(s.inverse(2.5))) == pd.Timestamp(NOON)
    hills = MonotoneCubicSpline(DAYS, [[0, 0], [1, 1], [4, 0]], extrapolate=False)
    once, twice = hills.to_times(hills.solve(0))
    assert_array_equal(once, DAYS[:1])
    assert_array_equal(twice, DAYS[[0, 2]])
    with pytest.raises(ValueError, match="turns at x = 2024-03-02"):
        hills.inverse(0.5)
