"""The view that a curve keeps never goes stale, and short calls agree with long."""

import copy
import pickle

import numpy as np
import pytest
from comparisons import assert_allclose
from helpers import MODES, assert_same_bits, knots, values
from scipy.interpolate import PPoly

from scipy_monotone import MonotoneCubicSpline, PiecewiseCurve, make_histospline


def called(**options):
    s = MonotoneCubicSpline([0.0, 1, 2, 4], [0, 1, 3, 4], **options)
    s(0.5), s(np.array([0.5])), s.integrate(0, 1), s.inverse(1)
    return s


def scale_in_place(s):
    s.c[...] *= 2


def shift_in_place(s):
    s.x[...] += 0.25


def reverse_in_place(s):
    s.x[...] = s.x[::-1].copy()


EDITS = {
    "scale in place": scale_in_place,
    "shift in place": shift_in_place,
    "reverse in place": reverse_in_place,
    "new c": lambda s: setattr(s, "c", s.c * 3),
    "lower degree": lambda s: setattr(s, "c", s.c[1:]),
    "complex": lambda s: setattr(s, "c", s.c * 1j),
    "new x": lambda s: setattr(s, "x", s.x * 2),
    "extrapolate": lambda s: setattr(s, "extrapolate", False),
    "append": lambda s: s.extend(np.array([[0.0], [0], [1], [4]]), np.array([6.0])),
    "prepend": lambda s: s.extend(np.array([[0.0], [0], [1], [-1]]), np.array([-1.0])),
}


@pytest.mark.parametrize("edit", EDITS.values(), ids=EDITS)
def test_follows_every_edit(edit):
    s, q = called(), np.array([-0.5, 0.7, 2.5, 5])
    edit(s)
    plain = PPoly(s.c.copy(), s.x.copy(), s.extrapolate)
    for _ in range(2):
        assert_allclose([s(float(each)) for each in q], plain(q))
        assert_allclose(s(q), plain(q))
        assert_allclose(s.integrate(0.5, 3.0), plain.integrate(0.5, 3))
        assert_allclose(s.derivative()(q), plain(q, 1))


@pytest.mark.parametrize("form", [lambda c: c.astype(int), np.asfortranarray])
def test_follows_edits_to_an_array_that_must_be_copied(form):
    s = called()
    s.c = form(np.ones((2, 3, 2, 2)))
    assert (s(0.5) == 1.5).all()
    s.c[0] = 3
    assert (s(0.5) == 2.5).all()


@pytest.mark.parametrize("edit", ["reverse in place", "complex"])
def test_a_curve_that_only_ppoly_can_read(edit):
    s, q = called(), np.array([0.7, 2.5])
    EDITS[edit](s)
    plain = PPoly(s.c.copy(), s.x.copy())
    assert_allclose(s.antiderivative()(q), plain.antiderivative()(q))
    if edit != "complex":
        assert plain.solve(2).size
        assert_allclose(s.solve(2), plain.solve(2))
    for ask in (lambda: s.inverse(2), lambda: s(9.0, extrapolate="linear")):
        with pytest.raises(ValueError, match="need real `c` and ascending `x`"):
            ask()
    s.x[1] = 9
    with pytest.raises(ValueError, match="`x` has been put out of order"):
        s(q)


def test_an_array_resized_in_place_is_not_read():
    s = called()
    s.x = s.x.copy()
    s(0.5)
    s.x.resize(2, refcheck=False)
    with pytest.raises(ValueError, match="does not fit"):
        s(3.0)


def test_an_argument_does_not_change_the_curve():
    s = called(extrapolate="constant")
    assert np.isnan(s(9.0, extrapolate=False)) and s(9.0) == 4


@pytest.mark.parametrize(
    "clone", [copy.copy, copy.deepcopy, lambda s: pickle.loads(pickle.dumps(s))]
)
def test_copies_do_not_share_the_view(clone):
    s = called()
    twin = clone(s)
    twin.c = 2 * twin.c
    assert (s(1.0), twin(1.0)) == (1, 2)
    assert pickle.dumps(s) == pickle.dumps(MonotoneCubicSpline(s.x, [0, 1, 3, 4]))


@pytest.mark.parametrize("nu", range(5))
@pytest.mark.parametrize("extrapolate", MODES)
@pytest.mark.parametrize("shape", [(), (3,), (20,)])
def test_one_query_has_the_bits_of_many(cls, rng, shape, extrapolate, nu):
    x, y = knots(rng, 12), -values(rng, "stepped", *shape, 12)
    y[..., :2] = -0.0
    s = cls(x, y, -1, extrapolate)
    q = np.r_[rng.uniform(-3, 16, 30), x, np.nextafter(x, 0), np.nan, np.inf, -np.inf]
    for curve in (s, s.antiderivative(), make_histospline(x, abs(y[..., 1:]), -1)):
        singly = np.stack([curve(each, nu) for each in q.tolist()], -1)
        assert_same_bits(singly, curve(q, nu))
        assert_same_bits(singly, curve(q.tolist(), nu))


@pytest.mark.parametrize("kind", [int, float, bool, np.float64, np.float32, np.int64])
def test_any_number_gives_an_array_of_no_dimensions(kind):
    s = MonotoneCubicSpline([0, 1, 2], [0, 1, 4])
    for result, expected in [
        (s(kind(1)), 1),
        (s.integrate(kind(0), kind(1)), 1 / 3),
        (s.inverse(kind(1)), 1),
    ]:
        assert type(result) is np.ndarray and result.shape == ()
        assert_allclose(result, expected)


@pytest.mark.parametrize("nu", range(-3, 7))
@pytest.mark.parametrize("shape", [(), (2, 5), (0,)])
def test_derivatives_are_ppolys(rng, shape, nu):
    c, x = rng.normal(size=(5, 7, *shape)), knots(rng, 8)
    ours, theirs = PiecewiseCurve(c, x).derivative(nu), PPoly(c, x).derivative(nu)
    assert ours.c.shape == theirs.c.shape
    assert_allclose(ours.c, theirs.c, atol=1e-11)
    assert not np.shares_memory(ours.c, c)


def test_a_subclass_with_its_own_attributes_follows_their_edits():
    class Switched(MonotoneCubicSpline):
        is_on = True
        extrapolate = property(lambda s: s.is_on, lambda s, value: None)

    class Direct(MonotoneCubicSpline):
        def __setattr__(self, name, value):
            object.__setattr__(self, name, value)

    switched, direct = Switched([0, 1], [0, 1]), Direct([0, 1], [0, 1])
    assert switched(5.0) == direct(5.0) == 5
    switched.is_on, direct.c = False, 2 * direct.c
    assert np.isnan(switched(5.0)) and direct(5.0) == 10


def test_a_subclass_is_made_in_the_usual_way():
    class Counted:
        def __new__(cls, *arguments):
            new = super().__new__(cls)
            new.count = len(arguments)
            return new

    class Mine(MonotoneCubicSpline, Counted):
        @classmethod
        def construct_fast(cls, *arguments):
            return PPoly.construct_fast(*arguments)

    s = Mine([0, 1], [0, 2])
    assert type(s) is Mine and s.count == 2 and s(0.5) == 1
