"""What a user of `PchipInterpolator` relies on, run over it and our classes."""

import copy
import inspect
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from comparisons import assert_allclose, assert_array_equal
from helpers import CLASSES, dense, knots, values
from scipy.integrate import quad
from scipy.interpolate import CubicHermiteSpline, PchipInterpolator, PPoly

from scipy_monotone import MonotoneC2Spline, PiecewiseCurve

X = np.array([0.0, 1, 2.5, 3, 5, 6])
Y = np.array([-2.0, -1, 3, 3.5, 1, -1.5])
OURS = [*CLASSES.values(), MonotoneC2Spline]


@pytest.fixture(params=[PchipInterpolator, *OURS])
def build(request):
    return request.param


def cuts(build):
    """Into how many pieces a class cuts each interval."""
    return 3 if build is MonotoneC2Spline else 1


def test_is_a_hermite_spline(build):
    s = build(x=X, y=Y, axis=0, extrapolate=None)
    assert isinstance(s, CubicHermiteSpline)
    assert s.c.shape == (4, 5 * cuts(build)) and s.c.dtype == s.x.dtype == np.float64
    assert s.axis == 0 and s.extrapolate is True
    assert_array_equal(s.x[:: cuts(build)], X)
    assert_allclose(s(X), Y)
    assert_allclose(s.c, CubicHermiteSpline(s.x, s(s.x), s(s.x, 1)).c, atol=1e-13)


@pytest.mark.parametrize("query", [(), (0,), (3,), (2, 3), (0, 2), (40, 50)])
@pytest.mark.parametrize(
    ("shape", "axis"),
    [
        ((6,), 0),
        ((6,), -1),
        ((6, 1), 0),
        ((2, 6), 1),
        ((2, 6, 3), -2),
        ((2, 3, 6), -1),
        ((6, 0), 0),
        ((0, 6, 2), 1),
    ],
)
def test_shapes(build, rng, shape, axis, query):
    s, q = build(X, rng.normal(size=shape), axis), rng.uniform(-1, 7, query)
    assert s.axis == axis % len(shape)
    others = shape[: s.axis] + shape[s.axis + 1 :]
    assert s.c.shape == (4, 5 * cuts(build), *others)
    assert s.integrate(1, 2).shape == others
    plain = PPoly.construct_fast(s.c, s.x, True, s.axis)
    for nu in range(5):
        assert type(s(q, nu)) is np.ndarray and s(q, nu).shape == plain(q, nu).shape
        assert_allclose(s(q, nu), plain(q, nu), atol=1e-12)
    assert s.derivative()(q).shape == s.antiderivative()(q).shape == s(q).shape


@pytest.mark.parametrize("q", [2, 2.0, True, np.float32(2), np.int8(2), np.array(2.0)])
def test_scalar_query_gives_a_0d_array(build, q):
    v = build(X, Y)(q)
    assert type(v) is np.ndarray and v.shape == () and v.dtype == np.float64


def test_extrapolate(build):
    assert np.isnan(build(X, Y, 0, False)([-1, 7])).all()
    assert np.isnan(build(X, Y)(7, 0, False))
    assert np.isnan(build(X, Y, 0, 0)(7))
    assert build(X, Y, 0, False)(7, extrapolate=True) == build(X, Y)(7)
    s = build(X, Y, 0, "periodic")
    assert_allclose(s([-5.5, 6.5, 12.5]), s(0.5))
    assert_allclose(s.integrate(1, 13), 2 * s.integrate(0, 6))
    assert s.antiderivative().extrapolate is False
    s.extrapolate = False
    assert np.isnan(s(7)) and np.isnan(s.integrate(0, 7))


def test_calculus(build):
    s, q = build(X, Y), np.linspace(-1, 7, 30)
    assert isinstance(s.derivative(), PPoly)
    for nu in range(5):
        assert_allclose(s.derivative(nu)(q), s(q, nu), atol=1e-12)
        assert_allclose(s.antiderivative(nu)(q, nu), s(q), atol=1e-12)
    assert_array_equal(s.derivative(-1).c, s.antiderivative().c)
    assert_array_equal(s.antiderivative(-1).c, s.derivative().c)
    assert_allclose(s.integrate(-1, 5.5), quad(s, -1, 5.5, points=s.x)[0])
    assert s.integrate(4, 1) == -s.integrate(1, 4)


def test_roots(build):
    s = build(X, Y, extrapolate=False)
    assert s.roots().shape == s.solve(y=2, discontinuity=False).shape == (2,)
    assert_allclose(s(s.roots()), 0, atol=1e-13)
    both = build(X, np.column_stack([Y, Y + 9]), extrapolate=False).roots()
    assert both.dtype == object and [len(found) for found in both] == [2, 0]
    assert build(X, np.empty((6, 0))).roots().shape == (0,)


def test_extend(build):
    s, later = build(X, Y), build([6, 7, 8], [-1.5, 9, 20])
    s.extend(later.c, later.x[1:])
    s.extend(np.array([[0], [0], [0], [-30.0]]), np.array([-1.0]))
    assert_allclose(s([-0.5, 3, 7, 8]), [-30, 3.5, 9, 20])


def test_construct_fast(build):
    s = build(X, Y)
    fast = build.construct_fast(s.c, s.x)
    assert type(fast) is build
    assert_allclose(fast(dense(X)), s(dense(X)))
    assert_allclose(fast(0.5), s(0.5))
    assert_allclose(fast.roots(), s.roots())


def test_subclass(build):
    class Shifted(build):
        def __init__(self, x, y, shift):
            super().__init__(x, y)
            self.y, self._y, self.shift = y, y, shift

        def __call__(self, x):
            return super().__call__(x) + self.shift

    assert Shifted(X, Y, 10)(1) == 9
    assert_allclose(Shifted(X, Y, 10).integrate(0, 1), build(X, Y).integrate(0, 1))


def test_the_signature_names_the_arguments(build):
    class Mine(build):
        pass

    class Scaled(build):
        def __init__(self, factor):
            super().__init__(X, factor * Y)

    def names(call):
        return list(inspect.signature(call).parameters)

    assert names(build)[:4] == names(Mine)[:4] == ["x", "y", "axis", "extrapolate"]
    assert names(Scaled) == ["factor"]
    assert names(build(X, Y)) == ["x", "nu", "extrapolate"]
    assert names(PiecewiseCurve) == ["c", "x", "extrapolate", "axis"]


def test_threads(build, rng):
    x = knots(rng, 300)
    y, q = values(rng, "steep", 300), rng.uniform(x[0], x[-1], (8, 20_000))
    s = build(x, y)
    with ThreadPoolExecutor(4) as pool:
        assert_array_equal(list(pool.map(s, q)), s(q))
        assert_array_equal(list(pool.map(lambda row: build(x, y)(row), q)), s(q))


@pytest.mark.parametrize(
    "clone", [copy.copy, copy.deepcopy, lambda s: pickle.loads(pickle.dumps(s))]
)
@pytest.mark.parametrize("cls", OURS)
def test_copies(cls, clone):
    s = cls(X, [Y, -Y], 1, "linear")
    s.label = "kept"
    twin = clone(s)
    assert type(twin) is cls and twin.label == "kept"
    assert_array_equal(twin([-1, 2, 6, 9]), s([-1, 2, 6, 9]))
    assert_array_equal([twin.slopes, twin.repaired], [s.slopes, s.repaired])
    twin.c, twin.extrapolate = 2 * twin.c, False
    assert s(0)[0] == -2 and s.extrapolate == "linear"


@pytest.mark.parametrize(
    ("x", "y", "phrase"),
    [
        ([0, 1j, 2], [0, 1, 2], "real values"),
        ([[0, 1], [2, 3]], [0, 1], "`x` must be 1-dimensional"),
        ([0], [0], "`x` must contain at least 2 elements"),
        ([], [], "`x` must contain at least 2 elements"),
        ([0, 1, 2], [0, 1], "doesn't match the length of `x`"),
        ([0, np.nan, 2], [0, 1, 2], "`x` must contain only finite values"),
        ([0, 1, 2], [0, np.inf, 2], "`y` must contain only finite values"),
        ([0, 1, 1], [0, 1, 2], "`x` must be strictly increasing"),
        ([0, 2, 1], [0, 1, 2], "`x` must be strictly increasing"),
    ],
)
def test_refusals(build, x, y, phrase):
    with pytest.raises(ValueError, match=phrase):
        build(x, y)


def test_negative_order_is_refused(build):
    with pytest.raises(ValueError, match="Order of derivative cannot be negative"):
        build(X, Y)(1.0, -1)
