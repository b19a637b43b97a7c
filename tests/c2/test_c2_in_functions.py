"""``method="c2"`` gives the class's curve in every function, and on log axes."""

import io
import pickle

import numpy as np
import pytest
from comparisons import assert_allclose, assert_array_equal
from helpers import dense, knots, values
from scipy.integrate import quad

from scipy_monotone import (
    MonotoneAdaptiveSpline,
    MonotoneC2Spline,
    MonotoneLogSpline,
    fill_gaps,
    interpolate_batch,
    make_histospline,
    monotone_interpolate,
    regrid,
)

X, Y = np.array([1.0, 2, 5, 10, 20, 50]), np.array([3.0, 4, 9, 9, 40, 45])
Q = np.append(dense(X, 5), [0.5, 60])
OPTIONS = [
    {},
    {"bc_type": "rest"},
    {"bc_type": (None, "natural"), "extrapolate": "linear"},
    {"preserve_convexity": False, "bc_type": "secant"},
]


@pytest.mark.parametrize("options", [*OPTIONS, {"bc_type": ([(1, 1), (2, 0.5)], None)}])
def test_monotone_interpolate(options):
    y, orders = np.column_stack([Y, X**2]), [-1, 0, 1, 2, 3]
    s = MonotoneC2Spline(X, y, **options)
    found = monotone_interpolate(X, y, Q, orders, method="c2", **options)
    assert_allclose(found, [s.derivative(nu)(Q) for nu in orders], 1e-12, 1e-12)


@pytest.mark.parametrize("options", OPTIONS)
@pytest.mark.parametrize("log", [None, "xy"])
@pytest.mark.parametrize("form", ["own", "shared", "short", "gaps", "jumps"])
def test_rows_in_several_groups(rng, form, log, options):
    x, y = knots(rng, 700, 30), 1 + values(rng, "stepped", 700, 30)
    q, options = np.linspace(0.5, 33, 11), options | {"nan_policy": "omit"}
    if form in ("shared", "short"):
        x = x[:1]
    if form == "short":
        y[np.arange(30) >= rng.integers(2, 31, (700, 1))] = np.nan
    if form == "gaps":
        y[rng.random(y.shape) < 0.3], y[1, 1:] = np.nan, np.nan
        x[::2] = x[::2, ::-1]
    if form == "jumps":
        at, options["ties"] = rng.integers(0, 29, 700), "jump"
        x[range(700), at + 1] = x[range(700), at]
    found = interpolate_batch(x, y, q, der=[0, 2], method="c2", log=log, **options)
    assert form != "gaps" or np.isnan(found[0][1]).all()
    for row in range(0, 700, 33):
        build = MonotoneLogSpline if log else MonotoneC2Spline
        alone = build(
            x[row % len(x)], y[row], **options | ({"method": "c2"} if log else {})
        )
        assert_allclose([each[row] for each in found], [alone(q), alone(q, 2)], 1e-12)


@pytest.mark.parametrize("log", ["x", "y", "xy", ""])
@pytest.mark.parametrize("columns", [1, 3000])
def test_log_axes_hold_the_c2_spline_of_the_logarithms(log, columns):
    f, g = (np.log if axis in log else np.asarray for axis in "xy")
    y = np.multiply.outer(Y, np.arange(1, columns + 1))
    s = MonotoneLogSpline(X, y, log=log, method="c2", bc_type="rest")
    working = MonotoneC2Spline(f(X), g(y), extrapolate="linear", bc_type="rest")
    assert type(s.spline) is MonotoneC2Spline
    assert_allclose(g(s(Q)), working(f(Q)), rtol=1e-12)
    assert_array_equal(s(X), y)
    assert_array_equal(s.x[::3], X)
    assert_array_equal(s(dense(X[2:4]))[..., 0], 9)
    assert_allclose(s(X[1:-1] * (1 - 1e-12), 2), s(X[1:-1], 2), atol=1e-8 * columns)
    assert_allclose([s(X[[0, -1]], 1), s(X[[0, -1]], 2)], 0, atol=1e-12 * columns)


def test_the_methods_of_a_log_spline_with_zeros_and_a_jump():
    x, y = [0, 1, 3, 10, 10, 30, 100], [0, 2, 5, 6, 20, 70, 80]
    s = pickle.loads(pickle.dumps(MonotoneLogSpline(x, y, method="c2", ties="jump")))
    q = np.array([0, 0.4, 1, 2.2, 7, 10, 12, 60, 100])
    assert_array_equal(s([0, 1, 10, 100]), [0, 2, 20, 80])
    assert_allclose(s.inverse(s(q)), q, rtol=1e-12)
    assert_allclose(s.integrate(0, 100), quad(s, 0, 100, points=s.x[1:-1])[0], 1e-10)


def test_a_table_from_a_csv_file_gets_a_continuous_acceleration():
    pd = pytest.importorskip("pandas")
    text = "t,x,z\n0,0,5\n1,12,\n2,14,4\n3,28,1\n4,,1\n5,66,0\n6,90,0\n"
    frame, t = pd.read_csv(io.StringIO(text), index_col="t"), np.arange(1.0, 6)
    jumps = {}
    for method in "c2", "adaptive":
        before, after = (
            regrid(frame, at, method=method, der=2) for at in (t - 1e-9, t)
        )
        jumps[method] = abs(after.to_numpy() - before.to_numpy()).max()
    assert jumps["c2"] < 1e-5 and jumps["adaptive"] > 1
    options = {"bc_type": "rest", "preserve_convexity": False}
    filled = fill_gaps(frame, method="c2", **options)
    for name, column in frame.items():
        s = MonotoneC2Spline(frame.index, column, nan_policy="omit", **options)
        assert_allclose(filled[name], s(frame.index), rtol=1e-14)


def test_a_dataset_with_dates_and_a_period():
    xr = pytest.importorskip("xarray")
    x, y = np.array([0, 60, 150, 200, 300]), np.array([1, 4, 9, 8, 2.0])
    day = ("lon", np.datetime64("2024-01-01", "ns") + x * np.timedelta64(1, "h"))
    data = xr.Dataset({"v": ("lon", y)}, {"lon": x, "day": day})
    found = regrid(data, [30, 330], "lon", period=360, method="c2")
    s = MonotoneC2Spline([*x, 360], [*y, 1], bc_type="periodic")
    assert_allclose(found.v, s([30, 330]), rtol=1e-14)
    assert found.day[0] == np.datetime64("2024-01-02T06")


@pytest.mark.parametrize(
    "options, message",
    [
        ({"limiter": "hyman"}, 'method="c2" has no limiter'),
        ({"region": "box"}, 'method="c2" has no region'),
        ({"extrema": "free"}, "peaks are always at knots"),
        ({"pin": [1]}, "has no pinned knots"),
        ({"preserve_convexity": "no"}, "`preserve_convexity` must be one of"),
        ({"method": "order", "preserve_convexity": False}, 'only method="c2" has'),
        ({"method": "adaptive", "bc_type": "rest"}, '"rest" in `bc_type` sets both'),
        ({"log": "y", "bc_type": ([(1, 0), (2, 1)], None)}, "on logarithmic axes"),
    ],
)
def test_options_that_do_not_apply(options, message):
    options = {"method": "c2"} | options
    with pytest.raises(ValueError, match=message):
        monotone_interpolate(X, Y, Q, **options)
    with pytest.raises(ValueError, match=message):
        MonotoneLogSpline(X, Y, **options)


def test_other_curves_cannot_be_c2_or_at_rest():
    with pytest.raises(ValueError, match="one parabola for each bin"):
        make_histospline(X, Y[1:], method="c2")
    with pytest.raises(ValueError, match='pass "clamped"'):
        MonotoneAdaptiveSpline(X, Y, bc_type=("natural", "rest"))


def test_a_narrow_interval_is_blamed_on_its_row():
    x = [[0, 1, 2, 3], [3, 1 + 2**-51, 1, 0]]
    with pytest.raises(
        ValueError, match=r"row 1: .*`xi` from 1.0 to 1.0+4 is too narr"
    ):
        interpolate_batch(x, [0, 1, 2, 3], 0.5, method="c2")
