"""Dates and durations as knots and queries."""

import datetime

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from scipy_monotone import interpolate_batch, monotone_interpolate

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
    with pytest.raises(ValueError, match="Subtract the first time"):
        s.derivative()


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
    with pytest.raises(ValueError, match="Give both in one kind"):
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


def test_pandas_not_a_time(cls):
    dates, durations = cls(DAYS, Y), cls(DAYS - DAYS[0], Y)
    assert np.isnan([dates(pd.NaT), durations(pd.NaT)]).all()
    assert_array_equal(durations([pd.NaT, pd.Timedelta(days=1)]), [np.nan, 1])
    assert_array_equal(dates([pd.NaT, pd.Timestamp(DAYS[1])]), [np.nan, 1])


@pytest.mark.parametrize("name", ["inverse", "solve"])
def test_a_time_is_not_a_value_to_look_for(cls, name):
    s = cls([0, 1, 2], DAYS - DAYS[0])
    with pytest.raises(ValueError, match="give a count of their unit"):
        getattr(s, name)(np.timedelta64(24, "h"))
