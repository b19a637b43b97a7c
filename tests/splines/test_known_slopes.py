"""`dydx`: slopes that the user knows."""

import io
from functools import partial

import numpy as np
import pandas as pd
import pytest
from astropy import units
from comparisons import assert_allclose, assert_array_equal
from helpers import (
    CLASSES,
    assert_same_bits,
    assert_shape_kept,
    c2_breaks,
    cascade,
    knots,
    tables,
    values,
)
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import CubicHermiteSpline, CubicSpline

from scipy_monotone import (
    MonotoneAdaptiveSpline,
    MonotoneC2Spline,
    MonotoneCubicSpline,
    MonotoneRegularSpline,
    make_histospline,
    monotone_interpolate,
)

NAN = np.nan
X = np.array([1.0, 1.5, 2.5, 3, 4, 4.5, 5.5, 6, 7])
Y = np.sqrt(X)
SOME = np.where([1, 0, 0, 1, 0, 0, 0, 0, 0], 0.52 / Y, NAN)


@pytest.mark.parametrize("n", [2, 3, 4, 9])
def test_all_known_is_the_hermite_spline(cls, n):
    s = cls(X[:n], Y[:n], dydx=0.5 / Y[:n])
    assert_allclose(s.c, CubicHermiteSpline(X[:n], Y[:n], 0.5 / Y[:n]).c, atol=1e-14)
    assert_array_equal(s.slopes, 0.5 / Y[:n])
    assert not s.repaired.any()


def test_none_known_changes_nothing(cls, rng):
    y = values(rng, "steep", X.size)
    s, plain = cls(X, y, dydx=np.full(X.size, NAN)), cls(X, y)
    assert_same_bits(s.c, plain.c)
    assert_array_equal(s.repaired, plain.repaired)


def test_the_others_are_solved_around_the_known(paper_cls):
    s = paper_cls(X, Y, dydx=SOME)
    left = CubicSpline(X[:4], Y[:4], bc_type=((1, SOME[0]), (1, SOME[3])))
    right = CubicSpline(X[3:], Y[3:], bc_type=((1, SOME[3]), "not-a-knot"))
    assert_allclose(s.slopes, np.r_[left(X[:3], 1), right(X[3:], 1)])
    assert_array_equal(np.flatnonzero(c2_breaks(s)) + 1, [3])


@pytest.mark.parametrize("at", range(3))
def test_three_points_and_a_slope_give_the_cubic(paper_cls, at):
    x = X[:3]
    s = paper_cls(x, x**3, dydx=np.where(np.arange(3) == at, 3 * x**2, NAN))
    assert_allclose(s.slopes, 3 * x**2)


def test_a_known_end_is_an_end_slope(cls):
    ends = np.r_[0.4, [NAN] * 7, 0.2]
    expected = cls(X, Y, bc_type=((1, 0.4), (1, 0.2)))
    assert_allclose(cls(X, Y, dydx=ends).c, expected.c, atol=1e-14)
    agreeing = cls(X[::-1], Y[::-1], dydx=ends[::-1], bc_type=((1, 0.2), (1, 0.4)))
    assert_allclose(agreeing.c, expected.c, atol=1e-14)


@pytest.mark.parametrize("slope", [-1.0, 50.0])
def test_a_slope_that_fails_is_replaced_and_shown(cls, slope):
    dydx = 0.5 / Y
    dydx[4] = slope
    s = cls(X, Y, dydx=dydx)
    assert_shape_kept(s, X, Y)
    assert_array_equal(s.repaired, np.arange(9) == 4)
    assert_array_equal(s.slopes[~s.repaired], dydx[~s.repaired])
    assert dydx[4] == slope


@given(tables(), st.data())
def test_any_slopes_keep_the_shape(cls, table, data):
    x, y = table
    factor = st.sampled_from([NAN, NAN, 0.0, 3.0]) | st.floats(-5, 5)
    factors = data.draw(st.lists(factor, min_size=x.size, max_size=x.size))
    dydx = np.resize(np.diff(y) / np.diff(x), x.size) * factors
    assert_shape_kept(cls(x, y, dydx=dydx), x, y)


def test_a_spreading_failure_leaves_good_slopes_alone():
    x, y = cascade(4000)
    dydx = np.full(x.size, NAN)
    dydx[1500] = 2.99
    s = MonotoneRegularSpline(x, y, dydx=dydx)
    assert s.repaired[[1499, 1501]].all()
    assert s.slopes[1500] == 2.99 and not s.repaired[1500]


def test_each_slope_follows_its_row(cls, rng):
    expected = cls(X, Y, dydx=SOME).c
    order, twice = rng.permutation(X.size), np.arange(X.size).repeat(2)
    gaps = np.insert(Y, 2, NAN), np.insert(SOME, 2, 99)
    first = np.where(np.arange(twice.size) % 2, 7, SOME[twice])
    spread = SOME[twice] + np.resize([0.01, -0.01], twice.size)
    for s in (
        cls(X[::-1], Y[::-1], dydx=SOME[::-1]),
        cls(X[order], Y[order], dydx=SOME[order], sort=True),
        cls(np.insert(X, 2, 2), gaps[0], dydx=gaps[1], nan_policy="omit"),
        cls(X[twice], Y[twice], dydx=first, ties="first"),
        cls(X[twice][::-1], Y[twice][::-1], dydx=first[::-1], ties="last"),
        cls(X[twice], Y[twice], dydx=spread, ties="mean"),
    ):
        assert_allclose(s.c, expected, atol=1e-13)
        assert_allclose(s.slopes[[0, 3]], SOME[[0, 3]])


def test_a_mean_of_ties_takes_the_slopes_that_are_known(cls):
    x = [0, 1, 1, 1, 1, 1, 2]
    s = cls(x, x, dydx=[NAN, NAN, 1, 1.2, NAN, 2, NAN], ties="mean")
    assert_allclose(s.slopes[1], 1.4)


def test_jumps_have_a_slope_on_each_side(cls):
    x, y = [0, 0, 1, 1, 2, 2], [0, 0, 1, 5, 6, 9]
    s = cls(x, y, dydx=[0.5, NAN, 2, 0.25, 1, 4], ties="jump", extrapolate="linear")
    assert_allclose(s([-1, 0, 1 - 1e-12, 1, 3], 1), [0.5, 0.5, 2, 0.25, 0])
    assert_array_equal(s.repaired, [0, 0, 0, 0, 0, 1, 1])


@pytest.mark.parametrize("end", [0, -1])
def test_a_periodic_curve_takes_the_slope_from_either_end(cls, end):
    x = np.linspace(0, 2 * np.pi, 13)
    y, dydx = np.append(np.sin(x[:-1]), 0), np.full(13, NAN)
    dydx[end] = 0.9
    s = cls(x, y, dydx=dydx, bc_type="periodic")
    assert_array_equal(s.slopes[[0, -1]], 0.9)


@pytest.mark.parametrize("shape", [(2, 3), (90, 70)])
def test_columns_along_any_axis(cls, uncompiled, rng, shape):
    x, y = knots(rng, 9), values(rng, "rising", *shape, 9)
    dydx = np.where(rng.random(y.shape) < 0.5, rng.random(y.shape), NAN)
    s = cls(x, y.swapaxes(1, 2), 1, dydx=dydx.swapaxes(1, 2))
    for i, j in (0, 1), (-1, -1):
        alone = getattr(uncompiled, cls.__name__)(x, y[i, j], dydx=dydx[i, j])
        assert_same_bits(s.c[:, :, i, j], alone.c)


def test_units_times_and_a_csv_with_blanks(cls):
    s = cls([0, 2] * units.s, [0, 4] * units.m, dydx=[100, 300] * units.cm / units.s)
    assert_allclose(s.slopes, [1, 3])
    days = np.array(["2024-03-01", "2024-03-03"], "datetime64[D]")
    assert_allclose(cls(days, [0, 4], dydx=[1, 3]).slopes, [1, 3])
    assert_allclose(
        cls(days, [0, 4] * units.m, dydx=[1, 1] * units.cm / units.h).slopes, 0.24
    )
    table = pd.read_csv(io.StringIO("level,volume,area\n3,9,6\n2,4,\n1,1,2"))
    assert_array_equal(
        cls(table.level, table.volume, dydx=table.area).slopes[::2], [2, 6]
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"dydx": [1, 1]}, r"shape \(2,\), but `y` has shape \(3,\)"),
        ({"dydx": [1, np.inf, 1]}, r"dydx\[1\] is inf"),
        ({"dydx": [1, NAN, NAN], "bc_type": "natural"}, "greatest x, but `bc_type`"),
        (
            {"dydx": [NAN, NAN, 1], "bc_type": "clamped"},
            "slope 1.0 at the least x, but `bc_type` sets the slope 0.0",
        ),
        ({"dydx": [1, NAN, NAN], "bc_type": ((1, 2), "secant")}, "`bc_type` sets"),
        ({"dydx": [1, NAN, 2], "bc_type": "periodic"}, "must be identical"),
        ({"dydx": [1, NAN, NAN], "pin": [0]}, "`pin` and `dydx` both.* knot 2"),
        ({"dydx": [1, NAN, NAN], "pin": [2], "bc_type": "periodic"}, "`pin` and"),
    ],
)
def test_errors(cls, options, message):
    with pytest.raises(ValueError, match=message):
        cls([2, 1, 0], [0, 1, 0], **options)


ALL_CLASSES = [*CLASSES.values(), MonotoneC2Spline]
CLIPPING = {
    "adaptive": MonotoneAdaptiveSpline,
    "O": partial(MonotoneCubicSpline, limiter="hyman"),
    "R": partial(MonotoneRegularSpline, limiter="hyman"),
    "exact": partial(MonotoneCubicSpline, limiter="hyman", region="exact"),
}
TWELVE = np.arange(1.0, 13)


@pytest.mark.parametrize("build", CLIPPING.values(), ids=CLIPPING)
@pytest.mark.parametrize("wild, limited", [(1e4, 33), (-1e4, 0)])
def test_a_wild_slope_is_limited_before_the_solve(build, wild, limited):
    x = TWELVE
    s = build(x, x**2, dydx=np.where(x == 6, wild, NAN))
    left = CubicSpline(x[:6], x[:6] ** 2, bc_type=("not-a-knot", (1, limited)))
    right = CubicSpline(x[5:], x[5:] ** 2, bc_type=((1, limited), "not-a-knot"))
    assert_allclose(s.slopes, np.r_[left(x[:5], 1), right(x[5:], 1)])
    assert_array_equal(x[s.repaired], [6])


@pytest.mark.parametrize("build", CLIPPING.values(), ids=CLIPPING)
def test_a_wild_end_slope_is_limited_before_the_solve(build):
    x = TWELVE
    with pytest.warns(UserWarning, match="overridden at the left end"):
        s = build(x, x**2, bc_type=((1, 1e4), "not-a-knot"))
    assert_allclose(
        s.slopes, CubicSpline(x, x**2, bc_type=((1, 9), "not-a-knot"))(x, 1)
    )


@pytest.mark.parametrize("name", CLIPPING)
def test_a_slope_that_grows_too_steep_is_marked_and_moves_the_curve_gradually(name):
    x, given = TWELVE, np.linspace(25, 70, 4501)
    y, dydx = np.outer(x**2, given**0), np.where(x[:, None] == 6, given, NAN)
    s = CLIPPING[name](x, y, dydx=dydx)
    assert_array_equal(s.repaired[5], abs(s.slopes[5] - given) > 1e-9)
    # The regular spline and the exact region are known to be discontinuous.
    assert name in ("R", "exact") or abs(np.diff(s.slopes)).max() < 0.3
    for column in range(0, 4501, 200):
        assert_shape_kept(CLIPPING[name](x, x**2, dydx=dydx[:, column]), x, x**2)


@pytest.mark.parametrize("build", CLIPPING.values(), ids=CLIPPING)
def test_a_wild_second_derivative_dies_away(build):
    with pytest.warns(UserWarning, match="overridden at the left end"):
        s = build(TWELVE, TWELVE**2, bc_type=((2, -1e4), "not-a-knot"))
    assert_allclose(s.slopes[3:], 2 * TWELVE[3:], atol=0.15)


def test_a_true_slope_beside_a_peak_still_informs_its_neighbours():
    x = 1.2 + 0.5 * np.arange(9)
    s = MonotoneAdaptiveSpline(x, np.sin(x), dydx=np.where(x == x[1], np.cos(x), NAN))
    assert s.slopes[1] == 0 and abs(s.slopes[0] - np.cos(x[0])) < 0.01


def test_rounding_in_a_known_slope_does_not_make_a_peak(cls):
    dydx = [[NAN] * 3, [1] * 3, [0, 1e-16, -1e-16], [NAN] * 3]
    s = cls(range(4), np.outer([0, 1, 1.1, 0], [1] * 3), dydx=dydx, extrema="free")
    assert np.ptp(s(1.5)) < 1e-15


@pytest.mark.parametrize("shift", [0.2, -0.2, 1.0])
def test_with_free_extrema_opposite_slopes_enclose_a_peak(cls, shift):
    t = np.linspace(0, 2 * np.pi, 13) + shift
    s = cls(t, np.cos(t), dydx=-np.sin(t), extrema="free")
    assert_allclose(s.c, CubicHermiteSpline(t, np.cos(t), -np.sin(t)).c, atol=1e-13)
    assert_shape_kept(cls(t, np.cos(t), dydx=-np.sin(t)), t, np.cos(t))
    assert cls([0, 2], [0, 0], dydx=[2, -2], extrema="free")(1) == 1


@pytest.mark.parametrize("wild", [-9999, -1e12])
def test_a_wild_slope_does_not_make_a_peak(cls, wild):
    x = TWELVE
    s = cls(x, x**2, dydx=np.where(x == 6, wild, 2 * x), extrema="free")
    assert_shape_kept(s, x, x**2)
    assert_array_equal(x[s.repaired], [6])


@pytest.mark.parametrize("build", ALL_CLASSES)
def test_a_known_end_slope_may_miss_the_condition_by_rounding(build):
    t = np.linspace(np.pi, 2 * np.pi, 7)
    s = build(t, np.cos(t), dydx=-np.sin(t), bc_type="clamped")
    assert_array_equal(s.slopes[[0, -1]], 0)
    assert not s.repaired.any()
    with pytest.raises(ValueError, match=r"slope 1e-06 at .* sets the slope 0.0"):
        build(t, np.cos(t), dydx=[1e-6] + [NAN] * 6, bc_type="clamped")


@pytest.fixture(params=["astropy", "pint"], scope="module")
def quantity(request):
    if request.param == "astropy":
        return units.Quantity
    return pytest.importorskip("pint").UnitRegistry().Quantity


@pytest.mark.parametrize("build", [MonotoneAdaptiveSpline, MonotoneC2Spline])
def test_a_derivative_is_converted_when_only_x_or_y_has_a_unit(build, quantity):
    x, days = TWELVE, np.datetime64("2024-01-01") + np.arange(1, 13)
    for knots_, y, slopes, bend in [
        (x, quantity(x**2, "m"), quantity(x / 500, "km"), quantity(200, "cm")),
        (quantity(x, "m"), x**2, quantity(2e3 * x, "1/km"), quantity(2e6, "1/km**2")),
        (days, x**2, quantity(x / 12, "1/hour"), quantity(2 / 576, "1/hour**2")),
    ]:
        ends = (1, slopes[0]), (2, bend)
        for s in build(knots_, y, dydx=slopes), build(knots_, y, bc_type=ends):
            assert_allclose(s(s.x[0] + 1.5), 6.25, rtol=1e-12)


def test_the_other_users_of_bc_type_convert_it_too(quantity):
    y, ends = quantity([1.0, 4, 9], "m"), ((1, quantity(200, "cm")), "not-a-knot")
    assert_allclose(monotone_interpolate([1, 2, 3], y, 1.5, bc_type=ends), 2.25)
    assert_allclose(make_histospline(range(4), y + y, bc_type=ends)(0), 2)


def test_a_change_of_temperature_ignores_the_zero_of_its_scale():
    quantity = pytest.importorskip("pint").UnitRegistry().Quantity
    for unit, slope in ("kelvin", 5), ("delta_degC", 5), ("degF", 9):
        dydx = quantity([slope] * 2, unit)
        s = MonotoneAdaptiveSpline([0, 1], quantity([0, 4], "degC"), dydx=dydx)
        assert_allclose(s.slopes, 5)


def test_a_unit_that_cannot_be_converted_is_never_dropped_in_silence(quantity):
    speeds, days = quantity([1, 1], "km/s"), np.array([0, 1], "datetime64[D]")
    for x, y, lacking in [
        ([0, 1], quantity([0, 1], "m"), "x"),
        (days, [0, 1], "y"),
        (np.array([0, 1], "timedelta64[10s]"), [0, 1], "y"),
    ]:
        for options in {"dydx": speeds}, {"bc_type": ((1, speeds[0]), "natural")}:
            with pytest.raises(ValueError, match=f"no unit was given for {lacking}\\."):
                MonotoneAdaptiveSpline(x, y, **options)
    with pytest.warns(UserWarning, match="for x or y.*Its unit is ignored"):
        assert MonotoneAdaptiveSpline([0, 1], [0, 2], dydx=speeds).slopes[0] == 1


@pytest.mark.parametrize(
    "x_unit, y_unit, unit",
    [
        (None, "m", "m/s"),
        (None, "m/s", "m/s**2"),
        ("s", None, "km/s"),
        ("s", None, "deg/s"),
        ("dates", None, "m/day"),
        (None, None, "m/km"),
        (None, None, "percent"),
    ],
)
def test_a_slope_may_imply_the_unit_that_is_missing(quantity, x_unit, y_unit, unit):
    x, y, slopes = TWELVE, TWELVE**2, quantity(2 * TWELVE, unit)
    if x_unit == "dates":
        x = np.datetime64("2024-01-01") + np.arange(12)
    elif x_unit:
        x = quantity(x, x_unit)
    y = quantity(y, y_unit) if y_unit else y
    for dydx in slopes, [NAN, *slopes[1:]]:
        with pytest.warns(UserWarning, match="Its unit is ignored"):
            assert_allclose(MonotoneAdaptiveSpline(x, y, dydx=dydx).slopes, 2 * TWELVE)


def test_a_slope_of_zero_is_the_same_in_any_unit(quantity):
    ends = [(1, quantity(0, "km/s"))] * 2
    s = MonotoneAdaptiveSpline([0, 1], quantity([0, 1], "m"), bc_type=ends)
    assert_array_equal(s.slopes, 0)


@pytest.mark.parametrize("scale, step", [("deg_C", "K"), ("mag(AB)", "mag")])
def test_slopes_in_the_unit_of_a_difference(scale, step):
    y, dydx = TWELVE**2 * units.Unit(scale), 2 * TWELVE * units.Unit(step)
    assert_allclose(MonotoneAdaptiveSpline(TWELVE, y, dydx=dydx)(2.5), 6.25)


@pytest.mark.parametrize("build", ALL_CLASSES)
def test_slopes_per_another_unit_of_time_draw_a_warning(build):
    text = "time,position,speed\n" + "".join(
        f"2024-03-01 00:00:0{k},{k * k},{2 * k}\n" for k in range(8)
    )
    table = pd.read_csv(io.StringIO(text), parse_dates=["time"])
    unit = table.time.dt.unit
    with pytest.warns(
        UserWarning, match=f"10 times too large.* per '{unit}'"
    ) as caught:
        build(table.time, table.position, dydx=table.speed)
    assert caught[0].filename == __file__
    seconds = np.asarray(table.time, "datetime64[s]")
    with pytest.warns(UserWarning, match="10 times too small.* per 's'"):
        build(seconds, table.position, dydx=table.speed / 60)
    one_wild = table.speed.where(table.index != 4, 1e4)
    assert_allclose(build(seconds, table.position, dydx=one_wild)(seconds[1], 1), 2)
