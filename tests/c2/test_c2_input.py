"""`MonotoneC2Spline` takes what the other splines take, and has their methods."""

import io
import pickle

import numpy as np
import pytest
from c2_reference import REST
from comparisons import assert_allclose, assert_array_equal
from helpers import dense
from scipy.interpolate import CubicHermiteSpline

from scipy_monotone import MonotoneAdaptiveSpline, MonotoneC2Spline, PiecewiseCurve

X, Y = np.array([0.0, 1, 3, 4, 6]), np.array([0.0, 2, 3, 7, 8])
Q = dense(X, 5).ravel()


@pytest.fixture(scope="module")
def plain():
    return MonotoneC2Spline(X, Y)


def test_is_a_hermite_spline_on_the_thirds(plain):
    assert isinstance(plain, CubicHermiteSpline) and isinstance(plain, PiecewiseCurve)
    assert_allclose(plain.x, np.interp(np.arange(13) / 3, np.arange(5), X))
    rebuilt = CubicHermiteSpline(plain.x, plain(plain.x), plain(plain.x, 1))
    assert_allclose(rebuilt.c, plain.c, atol=1e-12)


def test_methods_and_pickles(plain):
    assert_allclose(plain.inverse(plain(Q)), Q, atol=1e-9)
    assert_array_equal(plain.inverse(Y), X)
    twin = pickle.loads(pickle.dumps(plain))
    assert type(twin) is MonotoneC2Spline and b"_c2" not in pickle.dumps(plain)
    assert_array_equal(twin(Q, 2), plain(Q, 2))


def test_tails():
    s = MonotoneC2Spline(X, Y, extrapolate="linear", bc_type=((1, 1), (1, 0.25)))
    assert_array_equal(s([-2, 10]), [-2, 9])
    assert np.isnan(MonotoneC2Spline(X, Y, extrapolate=False)(7))


@pytest.mark.parametrize("shape", [(2, 3), (0, 3)])
def test_any_axis_of_y(plain, shape):
    scales = np.arange(1.0, 1 + np.prod(shape)).reshape(shape[0], 1, shape[1])
    s = MonotoneC2Spline(X, scales * Y[:, None], axis=-2, bc_type=(None, None))
    assert_allclose(s(Q), scales * plain(Q)[:, None], atol=1e-12)
    assert s(Q).shape == (shape[0], Q.size, shape[1])


def test_the_callers_arrays_are_neither_changed_nor_kept(plain):
    x, y = X[::-1].copy(), Y[::-1].copy()
    x.flags.writeable = y.flags.writeable = False
    s = MonotoneC2Spline(x, y)
    assert_array_equal(s.c, plain.c)
    assert not np.shares_memory(s.x, x) and not np.shares_memory(s.c, y)


def test_an_untidy_csv_file():
    pd = pytest.importorskip("pandas")
    text = "day,level\n2024-03-07,8\n2024-03-01,0\n2024-03-02,1\n2024-03-02,3\n"
    text += "2024-03-03,\n2024-03-04,3\n2024-03-05,7\n"
    table = pd.read_csv(io.StringIO(text), parse_dates=["day"])
    s = MonotoneC2Spline(
        table.day,
        table.level,
        bc_type="clamped",
        sort=True,
        ties="mean",
        nan_policy="omit",
    )
    days = table.day[1] + pd.to_timedelta(Q, "D")
    expected = MonotoneC2Spline(X, Y, bc_type="clamped")
    assert_allclose(s(days), expected(Q), atol=1e-12)
    assert_allclose(s.with_time_unit("D")(days, 2), expected(Q, 2), atol=1e-9)


def test_units_convert_the_end_conditions():
    u = pytest.importorskip("astropy.units")
    start = [(1, 3.6 * u.km / u.h), (2, 50 * u.cm / u.s**2)]
    s = MonotoneC2Spline(X * u.s, Y * u.m, bc_type=(start, None))
    assert_allclose([s(0, 1), s(0, 2), s(0.05 * u.min)], [1, 0.5, 3])


def test_each_run_between_jumps_is_its_own_curve():
    x, y = np.r_[X, X[:2] + 6, X + 7], np.r_[Y, 20, 19, 1e6 * Y**2]
    s = MonotoneC2Spline(x, y, ties="jump", bc_type=(REST, "natural"))
    runs = [(0, 5, (REST, None)), (5, 7, None), (7, 12, (None, "natural"))]
    for first, stop, bc_type in runs:
        alone = MonotoneC2Spline(x[first:stop], y[first:stop], bc_type=bc_type)
        q = dense(alone.x, 4)[:, :-1]
        assert_allclose(s(q), alone(q), rtol=1e-13)


@pytest.mark.parametrize("extrapolate", [True, "linear", "constant"])
def test_jumps_at_the_ends_are_as_in_the_other_splines(extrapolate):
    x, q = [0, 0, 1, 2, 2], [-1, 0, 0.5, 2, 3]
    for y in ([-5, 0, 1, 2, 9], [0, 0, 1, 2, 2]):
        ours, other = (
            cls(x, y, extrapolate=extrapolate, ties="jump")
            for cls in (MonotoneC2Spline, MonotoneAdaptiveSpline)
        )
        assert_allclose(ours(q), other(q), atol=1e-12)


def test_end_conditions_beside_tied_end_rows():
    x, bc_type = np.r_[0, X, 6], ((1, 1), (2, -0.5))
    s = MonotoneC2Spline(x, np.r_[0, Y, 8], ties="jump", bc_type=bc_type)
    q = np.r_[-1, Q, 7]
    assert_allclose(s(q), MonotoneC2Spline(X, Y, bc_type=bc_type)(q), atol=1e-12)
    with pytest.warns(UserWarning, match="left end .* and the right end"):
        s = MonotoneC2Spline(x, np.r_[-1, Y, 9], ties="jump", bc_type=bc_type)
    assert_array_equal(s([-1, 7]), [-1, 9])


@pytest.mark.parametrize(
    "x, y, message",
    [
        ([0, 1, 1 + 2**-51], [0, 1, 2], "`x` from 1.0 to 1.0+4 is too narrow to cut"),
        (2**60 + np.array([0, 512]), [0, 1], "too narrow to cut.*Subtract an offset"),
        ([0, 1e-200, 1], [0, 1, 2], "overflows or underflows"),
        ([0, 1e200, 2e200], [0, 1, 3], "overflows or underflows"),
        ([-1e308, 1e308], [0, 1], "overflows or underflows"),
        ([0, 1], [-1e308, 1e308], "overflows or underflows"),
        ([0, 1, 2, 3], [0, 1e300, 2e300, 1e308], "overflows or underflows"),
        ([0, 1, 1], [0, 1, 2], 'pass ties="jump"'),
        ([0, 1, 2], [0, np.nan, 2], r"y\[1\] is nan"),
        ([0], [1], "at least 2"),
    ],
)
def test_bad_tables(x, y, message):
    with pytest.raises(ValueError, match=message):
        MonotoneC2Spline(x, y)
