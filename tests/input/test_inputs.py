"""Input as people have it: containers, dtypes, order, scale, and clear errors."""

import numpy as np
import pandas as pd
import pytest
from comparisons import assert_allclose, assert_array_equal
from helpers import assert_shape_kept, dense, suited

from scipy_monotone import interpolate_batch, monotone_interpolate

X = np.array([0.0, 2, 4, 6, 8, 10])
Y = np.array([9.0, 200, 3, 3, 100, 120])


def read_only(a):
    a = a.copy()
    a.flags.writeable = False
    return a


FORMS = {
    "list": lambda a: a.tolist(),
    "tuple": tuple,
    "series": lambda a: pd.Series(a, index=-np.arange(a.size)),
    "nullable": lambda a: pd.Series(a).astype("Int64"),
    "unmasked": np.ma.array,
    "strided": lambda a: a.repeat(2)[::2],
    "backwards": lambda a: a[::-1].copy()[::-1],
    "read-only": read_only,
    **{
        dtype: lambda a, dtype=dtype: a.astype(dtype)
        for dtype in ("i8", "u1", "u8", "f2", "f4", ">f8", ">i4", "g", "O")
    },
}


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_any_form_gives_what_float64_gives(cls, form):
    q = np.arange(12.0)
    expected = cls(X, Y)
    for step in (1, -1):
        s = cls(form(X[::step]), form(Y[::step]))
        assert_array_equal(s.x, X)
        assert_allclose(s.c, expected.c, atol=1e-13)
        assert_array_equal(s(form(q)), s(q))
        assert_array_equal(s(form(q.repeat(200))), s(q).repeat(200))
    for function in (monotone_interpolate, interpolate_batch):
        assert_array_equal(function(form(X), form(Y), form(q)), function(X, Y, q))


def test_ranges_and_booleans(cls):
    assert_array_equal(cls(range(0, 11, 2), Y > 50).c, cls(X, 1.0 * (Y > 50)).c)


def test_callers_arrays_are_neither_changed_nor_kept(cls):
    x, y, pin, q = X.copy(), Y.copy(), X == 4, np.linspace(-1, 11, 2000)
    s = cls(x, y, pin=pin, extrapolate="periodic")
    before = s(q)
    assert_array_equal([x, y, pin], [X, Y, X == 4])
    assert_array_equal(q, np.linspace(-1, 11, 2000))
    x[:], y[:], pin[:] = 0, 0, False
    assert_array_equal(s(q), before)
    assert s.repaired[2]
    # A line needs no repair, so here only the pin can mark a knot.
    pin = X == 4
    line = cls(X, X, pin=pin)
    pin[:] = False
    assert_array_equal(line.repaired, X == 4)


@pytest.mark.parametrize(
    ("x", "y", "message"),
    [
        ([0, 1, 1, 1], [0, 1, 2, 3], r"x\[2\] = 1 repeats x\[1\] = 1"),
        ([0, 5, 3, 7], [0, 1, 2, 3], r"x\[2\] = 3 follows x\[1\] = 5"),
        ([7, 5, 6, 0], [0, 1, 2, 3], r"x\[2\] = 6 follows x\[1\] = 5"),
        ([1, 2, 3, 0], [0, 1, 2, 3], r"x\[3\] = 0 follows x\[2\] = 3"),
        ([0, 1, np.inf], [0, 1, 2], r"x\[2\] is inf"),
        ([2, 1, 0], [np.nan, 1, np.nan], r"y\[0\] is nan.*nan_policy"),
        ([0, 1], [[0, 1], [-np.inf, 2]], r"y\[1, 0\] is -inf"),
        ([0, 1, 2], [0, None, 2], r"y\[1\] is nan"),
        ([0, 1, 2], np.ma.masked_equal([0, 7, 2], 7), r"y\[1\] is masked"),
        (np.ma.masked_equal([0, 1, 2], 2), [0, 1, 2], r"x\[2\] is masked"),
        ([0, 1], [np.ma.masked_equal([0, 7], 7)] * 2, r"y\[0, 1\] is masked"),
        ([0, 1], [0, 1j], "`y` must contain real values"),
        ([0, 1], ["low", "high"], "`y` must contain real values"),
        ([0, 1], [[0, 1], [2]], "`y` is not a rectangular array"),
        ([0, 1], 3.0, "`y`, which has 0 dimensions"),
    ],
)
def test_bad_data_is_named(cls, x, y, message):
    with pytest.raises(ValueError, match=message):
        cls(x, y)


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("limiter", "pchip", "'arandiga-yanez', 'brodlie', 'fritsch-butland', 'hyman'"),
        ("region", 0, "'box', 'exact'"),
        ("extrema", ["free"], "'knots', 'free'"),
        ("nan_policy", "propagate", "'raise', 'omit'"),
        ("extrapolate", "False", "True, False, 'periodic', 'linear', 'constant'"),
        ("bc_type", "flat", "'natural', 'clamped', 'secant', 'periodic'"),
        ("bc_type", ("natural",), "2 elements"),
        ("bc_type", ("natural", "periodic"), "cannot be one of a pair"),
        ("bc_type", (1, 0.0), r"\(order, value\)"),
        ("bc_type", ((3, 0.0), "natural"), "must be 1 or 2"),
        ("bc_type", ((1, [0, 1]), "natural"), r"shape \(2,\)"),
        ("bc_type", ((1, np.nan), "natural"), "finite"),
        ("pin", [6], "index 6"),
        ("pin", [2.0], "integer indices"),
        ("pin", [True, False], r"mask of shape \(6,\)"),
        ("axis", 1, "out of bounds"),
    ],
)
def test_bad_option_is_named(paper_cls, name, value, message):
    with pytest.raises(ValueError, match=message) as caught:
        paper_cls(X, Y, **{name: value})
    assert f"`{name}`" in str(caught.value)


def test_unknown_extrapolate_in_a_call(cls):
    s = cls(X, Y)
    for call in (
        lambda: s(1.0, extrapolate="nearest"),
        lambda: s.integrate(0, 1, "nearest"),
        lambda: s.solve(1, extrapolate="nearest"),
        lambda: s.roots(extrapolate="nearest"),
    ):
        with pytest.raises(ValueError, match="`extrapolate` must be one of True"):
            call()


@pytest.mark.parametrize("limiter", ["arandiga-yanez", "brodlie", "fritsch-butland"])
def test_gaussian_fades_to_zero(cls, limiter):
    x = np.linspace(0, 40, 81)
    y = np.exp(-(x**2) / 2)
    s = cls(x, y, **suited(cls, {"limiter": limiter}))
    assert_array_equal(s(x), y)
    assert (np.diff(s(dense(x)), axis=1) <= 1e-320).all()


@pytest.mark.parametrize("y_scale", [1e-300, 1e-150, 1, 1e150, 1e305])
@pytest.mark.parametrize("x_scale", [1e-310, 1e-110, 1e-90, 1, 1e90, 1e110, 1e307])
def test_extreme_scale_is_right_or_refused(cls, method, x_scale, y_scale):
    q = np.linspace(0.1, 9.9, 50)
    x, y, expected = X * x_scale, Y * y_scale, cls(X, Y)(q)
    for attempt in (
        lambda: cls(x, y)(q * x_scale),
        lambda: interpolate_batch([x, X], [y, Y], q * x_scale, method=method)[0],
    ):
        try:
            assert_allclose(attempt() / y_scale, expected, rtol=1e-11)
        except ValueError as error:
            assert "rescale" in str(error)
            top, bottom = np.log10(y_scale), 3 * np.log10(x_scale)  # of y / h**3
            assert np.abs([top, bottom, top - bottom]).max() > 300


@pytest.mark.parametrize("scale", [1e-90, 1e90])
def test_integral_at_extreme_scale_is_refused(cls, scale):
    with pytest.raises(ValueError, match="rescale"):
        cls(X * scale, Y).integrate(0, scale)


def test_wildly_uneven_knots(cls, rng):
    x = np.append(0, np.logspace(-25, 25, 12))
    for _ in range(20):
        y = rng.random(13).cumsum()
        assert_shape_kept(cls(x, y), x, y)


def test_integers_that_float64_merges(cls):
    with pytest.raises(ValueError, match="subtract an offset"):
        cls(2**60 + np.arange(3), [0, 1, 2])


def test_whole_float_as_order(cls):
    assert cls([0, 1], [0, 2])(0.5, nu=1.0) == 2


def test_solve_takes_one_level(cls):
    with pytest.raises(TypeError, match="`y` must be one number"):
        cls([0, 1], [0, 2]).solve([0.5, 1])


def test_unknown_keyword_names_the_public_class(cls):
    with pytest.raises(TypeError, match=rf"^{cls.__name__}\.__init__\(\) got an unexp"):
        cls([0, 1], [0, 1], kind="cubic")


def test_unknown_keyword_names_the_inherited_method(cls):
    with pytest.raises(TypeError, match=r"^CurveMethods\.inverse\(\) got an unexp"):
        cls([0, 1], [0, 1]).inverse(0, kind="cubic")
