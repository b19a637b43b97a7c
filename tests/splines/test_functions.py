"""`monotone_interpolate` and `interpolate_batch`, against the classes."""

import numpy as np
import pytest
from astropy import units
from comparisons import assert_allclose, assert_array_equal
from helpers import LIMITERS, MODES, NAMED_ENDS, REGIONS, SHAPES, knots, suited, values
from scipy.interpolate import pchip_interpolate

from scipy_monotone import interpolate_batch, monotone_interpolate


@pytest.mark.parametrize("nan_policy", ["raise", "omit"])
@pytest.mark.parametrize("der", [0, 2, [1], [0, 1], (1, 0), np.arange(2)])
@pytest.mark.parametrize("query", [(), (0,), (4,), (2, 5)])
def test_twin_of_pchip_interpolate(rng, query, der, nan_policy):
    x, q = knots(rng, 6), rng.uniform(0, 7, query)
    y = x[:, None] * rng.normal(size=(2, 1, 3))  # lines, on which the two agree
    ours = monotone_interpolate(x, y, q, der, 1, nan_policy=nan_policy)
    theirs = pchip_interpolate(x, y, q, np.asarray(der).tolist(), 1)
    assert type(ours) is type(theirs) and np.shape(ours) == np.shape(theirs)
    assert_allclose(ours, theirs, atol=1e-12)


@pytest.mark.parametrize("nan_policy", ["raise", "omit"])
def test_options_reach_the_spline(cls, method, rng, nan_policy):
    x, y, q = knots(rng, 30)[::-1], values(rng, "wave", 30), np.linspace(-2, 35, 99)
    chosen = {"limiter": "brodlie", "region": "exact", "pin": [4], "extrema": "free"}
    chosen |= {"bc_type": ("natural", (2, 0.01)), "extrapolate": "linear"}
    chosen = suited(cls, chosen)
    v = monotone_interpolate(x, y, q, method=method, nan_policy=nan_policy, **chosen)
    assert_allclose(v, cls(x, y, **chosen)(q), atol=1e-13)
    assert abs(v - monotone_interpolate(x, y, q, method=method)).max() > 0.01


def test_negative_order_is_an_antiderivative():
    assert_allclose(monotone_interpolate([0, 1, 2], [0, 1, 4], 2, der=-1), 8 / 3)
    assert_allclose(interpolate_batch([0, 1, 2], [0, 1, 4], 2, der=-1), 8 / 3)
    x, y = [0, 1, 1.5, 2], [0, 1, np.nan, 4]
    assert_allclose(monotone_interpolate(x, y, 2, -1, nan_policy="omit"), 8 / 3)


@pytest.mark.parametrize("extrapolate", MODES)
def test_each_row_has_the_antiderivative_of_its_own_spline(
    cls, method, rng, extrapolate
):
    x, y, q = knots(rng, 9, 12), values(rng, "wave", 9, 12), np.linspace(-3, 16, 40)
    y[rng.random(y.shape) < 0.3], y[4, 1:] = np.nan, np.nan
    chosen = {"nan_policy": "omit", "extrapolate": extrapolate}
    found = interpolate_batch(x, y, q, der=[-1, -2], method=method, **chosen)
    assert np.isnan(np.array(found)[:, 4]).all()
    for row in [0, 1, 2, 3, 5, 6, 7, 8]:
        s = cls(x[row], y[row], **chosen)
        assert_array_equal(found[0][row], s.antiderivative()(q))
        assert_array_equal(found[1][row], s.antiderivative(2)(q))


@pytest.mark.parametrize(
    "chosen",
    [
        *({"limiter": a, "region": b} for a in LIMITERS for b in REGIONS),
        *({"bc_type": end} for end in [*NAMED_ENDS, ("clamped", "secant")]),
        *({"extrapolate": mode} for mode in MODES),
        {"bc_type": "periodic", "region": "exact"},
        {"bc_type": "periodic", "extrema": "free"},
        {"extrema": "free"},
    ],
    ids=str,
)
@pytest.mark.parametrize("n", [2, 3, 4, 25])
def test_each_row_is_what_the_class_gives(cls, method, rng, n, chosen):
    chosen = suited(cls, chosen)
    y = np.concatenate([values(rng, kind, 2, n) for kind in SHAPES])
    x = knots(rng, *y.shape) * rng.choice([1, -1], (len(y), 1))
    if chosen.get("bc_type") == "periodic":
        y[:, -1] = y[:, 0]
    odd = np.tile([np.nan, np.inf, -np.inf], (len(y), 1))
    q = np.hstack([x, x[:, -1:] * rng.uniform(-0.2, 1.2, (len(y), 20)), odd])
    results = interpolate_batch(x, y, q, der=range(5), method=method, **chosen)
    assert_array_equal(results[0][:, :n], y)
    for row in range(len(y)):
        s = cls(x[row], y[row], **chosen)
        for nu, result in enumerate(results):
            assert_allclose(result[row], s(q[row], nu), rtol=1e-9, atol=1e-10)


def test_many_chunks_exact_and_in_range(cls, method, rng):
    x, y = knots(rng, 3000, 20), values(rng, "steep", 3000, 20)
    y /= y[:, -1:]
    q = np.hstack([x[:, -1:] - np.logspace(-16, 0, 17), x])
    v = interpolate_batch(x, y, q, method=method)
    assert_array_equal(v[:, 17:], y)
    assert v.max() == 1
    for row in range(0, 3000, 271):
        assert_allclose(v[row], cls(x[row], y[row])(q[row]), rtol=1e-12)


def test_long_rows_and_many_queries(cls, method, rng):
    x, y = knots(rng, 2, 40_000), values(rng, "steep", 2, 40_000)
    q = rng.uniform(0, 40_000, 50_000)
    expected = [cls(*row)(q) for row in zip(x, y)]
    assert_allclose(interpolate_batch(x, y, q, method=method), expected, rtol=1e-12)


@pytest.mark.parametrize(
    ("xi", "yi", "x", "axis", "result"),
    [
        ((5,), (5,), (3,), -1, (3,)),
        ((5,), (5,), (), 0, ()),
        ((5,), (2, 5), (), -1, (2,)),
        ((5,), (5, 2), (), 0, (2,)),
        ((4, 1, 5), (2, 5), (3,), -1, (4, 2, 3)),
        ((5,), (5,), (2, 3), -1, (2, 3)),
        ((5, 2), (5, 2), (3,), 0, (3, 2)),
        ((5,), (4, 5, 2), (4, 3, 1), 1, (4, 3, 2)),
        ((5, 2), (4, 5, 2), (3,), -2, (4, 3, 2)),
        ((0, 5), (5,), (3,), -1, (0, 3)),
        ((2, 5), (5,), (0,), -1, (2, 0)),
    ],
)
def test_broadcasting(rng, xi, yi, x, axis, result):
    def along(make, shape):
        return make(shape).cumsum(axis=axis if len(shape) > 1 else 0)

    xi, yi, x = along(rng.random, xi), along(rng.random, yi), rng.random(x)
    v = interpolate_batch(xi, yi, x, axis=axis)
    assert v.shape == result
    rows = [np.moveaxis(a, axis, -1) if a.ndim > 1 else a for a in (xi, yi, x)]
    if v.size and x.ndim:
        one_by_one = np.vectorize(monotone_interpolate, signature="(n),(n),(m)->(m)")
        assert_allclose(np.moveaxis(v, axis, -1), one_by_one(*rows))


@pytest.mark.parametrize(
    ("name", "bad", "message"),
    [
        ("xi", 1, r"xi\[2\] = 1.0 repeats xi\[1\]"),
        ("xi", 9, r"xi\[3\] = 3.0 follows xi\[2\] = 9.0"),
        ("xi", np.nan, r"xi\[2\] is nan"),
        ("yi", np.inf, r"yi\[2\] is inf"),
        ("yi", np.ma.masked, r"yi\[2\] is masked"),
        ("yi", 1.7e308, "rescale"),
    ],
)
def test_error_names_the_row(name, bad, message):
    data = {key: np.ma.array(np.tile(np.arange(5.0), (2, 4000, 1))) for key in "xy"}
    data[name[0]][1, 3500, 2] = bad
    with pytest.raises(ValueError, match=rf"In row \(1, 3500\): .*{message}"):
        interpolate_batch(data["x"], data["y"], [0.5])


@pytest.mark.parametrize(
    ("arguments", "chosen", "message"),
    [
        (([0, 1], [0, 1, 2], 0), {}, "doesn't match the length of `xi`"),
        (([0], [0], 0), {}, "at least 2"),
        (([0, 1], np.ones((3, 2)), np.ones((4, 1))), {}, "must broadcast"),
        ((0, [0, 1], 0), {}, "`xi`"),
        (([0, 1], [0, 1], 0), {"axis": 1}, "`axis`=1 is out of bounds"),
        (([0, 1], [0, 1], 0), {"method": "O"}, "'order', 'regularity'"),
        (([0, 1], [0, 1], 0), {"bc_type": ((1, 0), (1, 0))}, "only named"),
        (([0, 1], [[0, 0], [0, 1]], 0), {"bc_type": "periodic"}, "row 1: .*identical"),
    ],
)
def test_batch_refusals(arguments, chosen, message):
    with pytest.raises(ValueError, match=message):
        interpolate_batch(*arguments, **chosen)


@pytest.mark.parametrize("function", [monotone_interpolate, interpolate_batch])
def test_orders_from_any_iterable(function):
    assert_allclose(function([0, 1], [0, 2], 0.25, der=iter([0, 1])), [0.5, 2])


@pytest.mark.parametrize("options", [{}, {"log": "xy"}, {"nan_policy": "omit"}])
@pytest.mark.parametrize(
    ("xi", "yi", "message"),
    [
        ([1, 3, 2], [1, 2, 3], "`xi` must be strictly increasing"),
        ([1, 2, 3], [1, np.inf, 3], r"`yi` must .* yi\[1\] is inf"),
        ([1, 2, 3], [[1, 1], [2, 2], [3, np.inf]], r"`yi` must .* yi\[2, 1\] is inf"),
    ],
)
def test_one_table_is_not_blamed_on_a_row(xi, yi, message, options):
    with pytest.raises(ValueError, match=f"^{message}"):
        monotone_interpolate(xi, yi, 1.5, **options)


@pytest.mark.parametrize("missing", [[], [1]])
@pytest.mark.parametrize("log", [None, "xy"])
def test_columns_with_queries_in_another_unit(log, missing):
    x = np.array([0.1, 0.2, 0.3, 0.7])
    y = np.outer(x, np.arange(1.0, 11))
    y[missing, 0] = np.nan
    chosen = {"log": log, "extrapolate": False, "nan_policy": "omit"}
    found = monotone_interpolate(x * units.m, y, [25, 70] * units.cm, **chosen)
    assert_allclose(found, np.outer([0.25, 0.7], np.arange(1, 11)))


@pytest.mark.parametrize("order", "CF")
def test_results_are_c_contiguous_in_any_order_of_the_data(order):
    x, q = np.arange(4.0), [0.5, 1.5, 2.5]
    y = np.outer(x, np.arange(10))
    assert monotone_interpolate(x, y.copy(order), q).flags.c_contiguous
    assert interpolate_batch(x, y.T.copy(order), q).flags.c_contiguous


def test_an_error_of_our_own_is_not_blamed_on_a_row(monkeypatch):
    def broken(*arguments, **options):
        raise ValueError("inside")

    monkeypatch.setattr("scipy_monotone._fit.group.select_slopes", broken)
    with pytest.raises(ValueError, match=r"^inside$"):
        interpolate_batch([[0, 1, 2], [0, 2, 3]], [0, 1, 4], 0.5)
