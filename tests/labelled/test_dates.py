"""Calendars, periods, frequencies, text and clock changes."""

import datetime

import cftime
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr
from comparisons import assert_allclose, assert_array_equal
from pandas.testing import assert_index_equal

from scipy_monotone import fill_gaps, regrid

NAN = np.nan
DAILY = pd.Series([0.0, 1, NAN, 3], pd.date_range("2024-01-01", periods=4))
ELAPSED = DAILY.set_axis(DAILY.index - DAILY.index[0])


def both(values, index):
    return pd.Series(values, index), xr.DataArray(np.array(values), {"time": index})


def index_of(data):
    return data.index if isinstance(data, pd.Series) else data.indexes["time"]


@pytest.mark.parametrize(
    ("calendar", "february"),
    [
        ("noleap", 28),
        ("360_day", 30),
        ("all_leap", 29),
        ("julian", 29),
        ("standard", 28),
    ],
)
def test_calendars(calendar, february):
    def date(month, day=1):
        return cftime.datetime(1900, month, day, calendar=calendar)

    index = xr.CFTimeIndex([date(2), date(2, 11), date(3)])
    for data in both([0, NAN, february], index):
        assert_allclose(fill_gaps(data, max_gap=f"{february}D"), [0, 10, february])
        assert np.isnan(fill_gaps(data, max_gap=f"{february - 1}D")).any()
        for new in (
            [date(2, 21)],
            ["1900-02-21"],
            xr.DataArray([date(2, 21)], dims="time"),
        ):
            found = regrid(data, new)
            assert list(index_of(found)) == [date(2, 21)]
            assert_allclose(found, 20)
        assert_allclose(regrid(data, "1900-02-02 12:00", der=1, time_unit="D"), 1)
        assert_allclose(regrid(data, "D"), np.arange(february + 1))
        assert list(index_of(regrid(data, "MS"))) == [date(2), date(3)]


def test_calendars_do_not_mix_and_errors_show_their_dates():
    days = xr.date_range("2001-02-28", periods=3, calendar="360_day", use_cftime=True)
    data = xr.DataArray([0, 1, 2.0], {"time": days})
    for new in (pd.date_range("2001", periods=2), cftime.DatetimeNoLeap(2001, 3, 1)):
        with pytest.raises(TypeError, match="is in the 360_day calendar"):
            regrid(data, new)
    with pytest.raises(ValueError, match="cannot be read as times"):
        regrid(data, ["2001-01-31"])
    with pytest.raises(TypeError, match="mixes dates of the 360_day calendar"):
        regrid(data, [days[0], cftime.DatetimeNoLeap(2001, 3, 1)])
    for order in ([0, 2, 1], [0, 2, 2]):
        with pytest.raises(ValueError, match="2001-02-30"):
            regrid(data[order], days)
    along = data.assign_coords(z=data)
    assert regrid(along, [1.5], "z").time.item() == days[1] + datetime.timedelta(0.5)


def test_periods_stand_at_their_starts():
    months = pd.period_range("1500-01", periods=4, freq="M")
    for data in both([0, NAN, 59, 90], months):
        assert_allclose(fill_gaps(data), [0, 31, 59, 90])
        assert_allclose(fill_gaps(data, max_gap=2), [0, 31, 59, 90])
        assert np.isnan(fill_gaps(data, max_gap=1)).any()
        for new in (months[1:2], ["1500-02"], [months[1]]):
            found = regrid(data, new)
            assert list(index_of(found)) == [months[1]]
            assert_allclose(found, 31)
        assert_allclose(regrid(data, pd.period_range("1500-01-05", periods=2)), [4, 5])


@pytest.mark.parametrize(
    ("own", "new"), [("M", "D"), ("Y", "Q"), ("D", "6h"), ("D", "M")]
)
def test_a_frequency_among_periods(own, new):
    series = pd.Series(
        np.arange(3.0), pd.period_range("2020-01-30", periods=3, freq=own)
    )
    assert_index_equal(regrid(series, new).index, series.resample(new).first().index)


@pytest.mark.parametrize("zone", [None, "Europe/Madrid"])
@pytest.mark.parametrize(
    "frequency", ["7h", "317min", "2D", "W", "2W", "3MS", "2ME", "B", "50bh"]
)
def test_a_frequency_gives_the_grid_of_resample(frequency, zone, rng):
    minutes = np.sort(rng.choice(200 * 1440, 12, replace=False))
    times = pd.Timestamp("2024-02-03", tz=zone) + pd.to_timedelta(minutes, "min")
    table = pd.DataFrame(
        {"v": minutes, "site": list("aabacbbcbcdc")}, times.rename("time")
    )
    grid = table.v.resample(frequency).sum().index
    found = regrid(table.v, frequency)
    assert_index_equal(found.index, grid)
    assert found.index.freq == grid.freq
    line = (grid - times[0]) / pd.Timedelta("1min") + minutes[0]
    assert_allclose(found, np.where((grid < times[0]) | (grid > times[-1]), NAN, line))
    array = regrid(xr.DataArray(minutes, {"time": times}), frequency)
    assert list(index_of(array)) == list(grid)
    assert_array_equal(array, found)
    groups = table.groupby("site").v.resample(frequency).sum().index
    assert list(regrid(table, frequency, by="site").index) == list(groups)


def test_frequencies_finer_than_the_unit_and_among_durations():
    seconds = pd.Series([0, 3.0], np.array([0, 3], "M8[s]"))
    for frequency in ("1500ms", pd.Timedelta("1500ms"), pd.offsets.Milli(1500)):
        assert_allclose(regrid(seconds, frequency), [0, 1.5, 3])
    assert regrid(seconds[:0], "h").empty
    elapsed = pd.Series([7, 50.0], pd.to_timedelta(["7min", "50min"]))
    assert_allclose(regrid(elapsed, pd.offsets.Minute(15)), [7, 22, 37])
    assert_allclose(regrid(elapsed, "15min"), [15])
    with pytest.raises(TypeError, match="needs dates"):
        regrid(pd.Series([1, 2]), "15min")
    with pytest.raises(ValueError, match="must be positive"):
        regrid(seconds, "-1h")


@pytest.mark.parametrize("unit", ["s", "ns"])
def test_time_unit(unit):
    hours = pd.date_range("2024", periods=6, freq="h", unit=unit)
    for data in both(np.arange(6.0) ** 2, hours):
        options = {"new": hours[2:4], "method": "order"}
        assert_allclose(regrid(data, der=1, time_unit="h", **options), [4, 6])
        assert_allclose(regrid(data, der=2, time_unit="30min", **options), 0.5)
        with pytest.raises(ValueError, match="`time_unit` cannot be read"):
            regrid(data, der=1, time_unit="MS", **options)
    with pytest.raises(TypeError, match="Leave `time_unit` out"):
        regrid(pd.Series([1, 2]), [0.5], der=1, time_unit="h")


@pytest.mark.parametrize(
    ("calendar", "days"),
    [("standard", 365.2425), ("365_day", 365), ("360_day", 360), ("julian", 365.25)],
)
def test_a_year_is_that_of_the_calendar(calendar, days):
    time = xr.date_range("2001", periods=3, calendar=calendar, use_cftime=True)
    data = xr.DataArray([0, 1, 2], {"time": time}, attrs={"units": "mm"})
    yearly = regrid(data, "2001-01-02", der=1, time_unit="Y")
    assert_allclose(yearly, days)
    assert_allclose(regrid(data, "2001-01-02", der=1, time_unit="M"), days / 12)
    per = "year" if calendar == "standard" else f"({days * 86400:.0f} s)"
    assert yearly.units == f"mm/{per}"


@pytest.mark.parametrize("last", ["2024-09-08 12:00", "2024-10-20"])
def test_a_week_that_ends_at_a_missing_midnight(last):
    hours = pd.date_range("2024-09-03 12:00", last, freq="h", tz="America/Santiago")
    found = regrid(pd.Series(np.arange(len(hours)), hours), "W")
    sundays = ["2024-09-08 01:00", *pd.date_range("2024-09-15", last, freq="W")]
    assert list(found.index) == [pd.Timestamp(day, tz=hours.tz) for day in sundays]
    assert_allclose(found, (found.index - hours[0]) / pd.Timedelta("1h"))


@pytest.mark.parametrize(
    "container",
    [
        pa.array,
        lambda dates: pa.chunked_array([pa.array(dates)]),
        lambda dates: pl.Series(pa.array(dates)),
    ],
    ids=["arrow", "chunked", "polars"],
)
def test_zones_in_arrow_and_polars(container):
    naive = pd.date_range("2024-03-01", periods=30, freq="h")
    zoned = naive.tz_localize("Europe/Madrid")
    new = container(zoned[[3, 5]].tz_convert("Asia/Tokyo"))
    for data in both(np.arange(30.0), zoned):
        assert_allclose(regrid(data, new), [3, 5])
        assert list(index_of(regrid(data, new))) == list(zoned[[3, 5]])
        with pytest.raises(TypeError, match="`new` has no time zone"):
            regrid(data, container(naive[[3, 5]]))
    for data in both(np.arange(30.0), naive):
        assert_allclose(regrid(data, container(naive[[3, 5]])), [3, 5])
        with pytest.raises(TypeError, match="`new` has a time zone"):
            regrid(data, new)
    daily = regrid(pd.Series(np.arange(30.0)), "D", container(zoned))
    assert daily.to_dict() == {zoned[0]: 0, zoned[24]: 24}


def test_one_format_serves_the_list():
    for data in both([0, 365.0], pd.to_datetime(["2024-01-01", "2024-12-31"])):
        assert_allclose(regrid(data, ["01/02/2024", "13/02/2024"]), [31, 43])
        assert_allclose(regrid(data, ["1.2.2024 12:00", "13.2.2024"]), [31.5, 43])
        assert_allclose(regrid(data, ["01/02/2024", "02/13/2024"]), [1, 43])
        assert_allclose(regrid(data, ["2024-01-02", "2024-01-02 12:00"]), [1, 1.5])
        for new in (["13/02/2024", "02/13/2024"], ["01/02/2024", "2024-02-13"]):
            with pytest.raises(ValueError, match="not all in the same format"):
                regrid(data, new)


@pytest.mark.parametrize(
    "text",
    ["2024-01-02", "20240102", "20240102T00", "2 Jan 2024", "2024 Jan 2", "2JAN2024"],
)
def test_dates_are_still_read(text):
    assert regrid(DAILY, text).tolist() == [1]


@pytest.mark.parametrize(
    "text", ["P1M", "P1Y", "P1M2D", "1,5D", "1 5D", "1.5.2D", "1.5"]
)
def test_an_uncertain_duration_is_refused(text):
    for name in ("max_gap", "period", "time_unit"):
        with pytest.raises(ValueError, match=f"`{name}` cannot be read.*Give"):
            regrid(DAILY, DAILY.index, **{name: text})
    with pytest.raises(ValueError, match="`new` is text"):
        regrid(ELAPSED, [text])


@pytest.mark.parametrize(
    "text",
    ["P1.5D", "P1DT12H", "PT2160M", "1.5D", "1 days 12:00:00", "1D 12h", "36:00:00"],
)
def test_a_clear_duration_is_read(text):
    assert_allclose(regrid(ELAPSED, [text]), [1.5])
    assert_allclose(regrid(DAILY, DAILY.index[:1], der=1, time_unit=text), [1.5])


@pytest.mark.parametrize(
    ("max_gap", "middle"),
    [
        ("2D", 24),
        ("2 days", 24),
        (pd.Timedelta(days=2), 24),
        (pd.offsets.Day(2), 24),
        ("48h", NAN),
        ("D", NAN),
    ],
)
def test_days_allow_for_a_clock_change(max_gap, middle):
    days = pd.date_range("2024-10-26", periods=3, tz="Europe/Madrid")
    for data in both([0, NAN, 49], days):
        assert_allclose(fill_gaps(data, max_gap=max_gap), [0, middle, 49])
        assert_allclose(regrid(data, "D", max_gap=max_gap), [0, middle, 49])


def test_text_names_a_fiscal_quarter():
    quarters = pd.period_range("2020Q1", periods=6, freq="Q-MAR")
    found = regrid(pd.Series(range(6), quarters), ["2020Q2"])
    assert found.to_dict() == {quarters[1]: 1}


def test_a_period_may_count_periods():
    months = pd.period_range("2023-01", periods=12, freq="M")
    y = np.r_[np.cos(np.arange(11) * np.pi / 6), NAN]
    expected = fill_gaps(pd.Series(y), period=12)
    for data in both(y, months):
        assert_allclose(fill_gaps(data, period=12, max_gap=2), expected)
        assert_allclose(regrid(data, months + 120, period=12), expected)
        assert_array_equal(fill_gaps(data, period=12, max_gap=1), y)
        with pytest.raises(TypeError, match="both as durations"):
            fill_gaps(data, period=12, max_gap="62D")
        with pytest.raises(ValueError, match="2023-01 to 2023-12"):
            fill_gaps(data, period=6)
        with pytest.raises(TypeError, match="`period` counts periods"):
            regrid(data, months, period=12, der=1, time_unit="D")


def test_awkward_frequencies():
    days = pd.date_range("2024-03-08", periods=4, freq="24h", tz="America/Havana")
    assert list(regrid(pd.Series(range(4), days), "D").index.hour) == [0, 0, 1, 0]
    with pytest.raises(ValueError, match="one that `resample` takes"):
        regrid(pd.Series(range(4), days), pd.DateOffset(months=1))
    with pytest.raises(ValueError, match="neither a date with a year nor a frequency"):
        regrid(pd.Series(range(4), days), "hourly")


def test_a_frequency_that_is_too_fine_is_refused():
    year = pd.Series([0, 1], pd.to_datetime(["2024-01-01", "2025-01-01"]))
    with pytest.raises(
        ValueError, match=r"3.16e\+16 positions.*1,000,000,000.*coarser"
    ):
        regrid(year, "1ns")


@pytest.mark.parametrize("text", ["1440X", "1000 Z", "2024A-XYZ", ["1440T"], ["3600s"]])
def test_a_frequency_is_never_read_as_a_year(text):
    with pytest.raises(ValueError, match=r"`new`.*frequency"):
        regrid(DAILY, text)


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_an_old_spelling_of_a_frequency_works_or_is_refused():
    if int(pd.__version__.split(".")[0]) < 3:
        assert_array_equal(regrid(DAILY, "1440T").index, DAILY.index)
    else:
        with pytest.raises(ValueError, match=r"`new` is '1440T'.*15min"):
            regrid(DAILY, "1440T")


def test_offsets_that_change_are_dates_in_utc():
    text = ["2024-03-30 12:00+01:00", "2024-03-31 12:00+02:00"]
    stamps = pd.Index(list(map(datetime.datetime.fromisoformat, text)), object)
    found = regrid(pd.Series([0, 23], stamps), [pd.Timestamp("2024-03-30 12:00Z")])
    assert found.to_dict() == {pd.Timestamp("2024-03-30 12:00Z"): 1}
