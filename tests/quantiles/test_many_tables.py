"""`rv_quantiles` with a row for each of many tables."""

import copy
import io
import pickle

import numpy as np
import pandas as pd
import pytest
from astropy import units
from comparisons import assert_allclose, assert_array_equal
from helpers import peak_memory
from scipy import stats

from scipy_monotone import rv_quantiles, set_workers
from scipy_monotone._fit import grouping

INF = np.inf
P = np.array([1, 5, 10, 25, 50, 75, 90, 95, 99]) / 100
OF_X = ["pdf", "logpdf", "cdf", "logcdf", "sf", "logsf"]
SUMMARIES = ["mean", "var", "std", "median", "entropy", "support"]


def normal_tables(rng, *shape):
    """The quantiles of normal distributions, with their means and deviations."""
    mean, sd = rng.uniform(-1, 1, shape), rng.uniform(0.5, 2, shape)
    return mean[..., None] + sd[..., None] * stats.norm.ppf(P), mean, sd


def awkward_tables(rng, count, length):
    """Tables with any number of ties, and bounds that are on, near or far from them."""
    share = rng.choice([0, 0.3, 0.8, 1, 1], (count, 1))
    steps = rng.lognormal(size=(count, length)) * (rng.random((count, length)) < share)
    x = steps.cumsum(axis=1) + rng.uniform(1, 2, (count, 1))
    below, above = rng.choice([0, 0.01, 3, 1e9, INF, INF], (2, count))
    above[(x[:, 0] == x[:, -1]) & (below == 0) & (above == 0)] = INF
    return x, x[:, 0] - below, x[:, -1] + above


def assert_same(actual, expected, **options):
    assert np.shape(actual) == np.shape(expected)
    assert_allclose(actual, expected, **options)


@pytest.mark.parametrize("shape", [(3,), (1,), (2, 3), (3, 1), (1, 3), (2, 1, 3), (0,)])
def test_normal_tables_broadcast_as_scipys_normal_does(rng, shape):
    x, mean, sd = normal_tables(rng, *shape)
    d, ones = rv_quantiles(P, x), (1,) * len(shape)
    wide = tuple(4 if n == 1 else n for n in shape)
    for loc, scale in [(0, 1), (rng.random(shape), 2), (1, 1 + rng.random((5, *ones)))]:
        ours, true = d(loc, scale), stats.norm(loc + scale * mean, scale * sd)
        for q_shape in [(), shape, shape[-1:], wide, (5, *ones), (2, 1, *wide)]:
            q = rng.random(q_shape)
            for name in [*OF_X, "ppf", "isf", "interval"]:
                expected = getattr(true, name)(q)
                assert_same(getattr(ours, name)(q), expected, rtol=1e-9, atol=1e-12)
        for name in SUMMARIES:
            assert_same(getattr(ours, name)(), getattr(true, name)(), atol=1e-12)
        assert_same(ours.stats("ksvm"), true.stats("mvsk"), atol=1e-11)
        for order in range(7 if x.size else 0):
            assert_same(ours.moment(order), true.moment(order), atol=1e-11)


def test_invalid_entries_give_nan_for_their_own_table(rng):
    x, mean, sd = normal_tables(rng, 4)
    loc, scale = np.array([0, 1, np.nan, 1]), np.array([1, -1, 1, 0])
    d, true = rv_quantiles(P, x), stats.norm(mean[0], sd[0])
    calls = [(name, 0.3) for name in [*OF_X, "ppf", "isf"]]
    for name, *q in [*calls, ("mean",), ("var",), ("entropy",), ("moment", 0)]:
        expected = [getattr(true, name)(*q), np.nan, np.nan, np.nan]
        assert_allclose(getattr(d, name)(*q, loc, scale), expected)
    assert_array_equal(np.isnan(d.stats(loc, scale, "sk")), [[0, 1, 1, 1]] * 2)
    for method in (d.ppf, d.isf):
        assert_array_equal(np.isnan(method([1, -1e-300, 1.1, np.nan])), [0, 1, 1, 1])
    for order in (-1, 1.5):
        with pytest.raises(ValueError, match="`order` must be 0 or a positive"):
            d.moment(order)


@pytest.mark.parametrize(
    "p", [P, [0, 0.2, 0.5, 0.6, 0.9, 1], [0.2, 0.7, 1], [0.1, 0.9]], ids=len
)
@pytest.mark.parametrize(("loc", "scale"), [(0, 1), (0.3, 1.7)])
def test_each_table_is_as_it_is_alone(rng, monkeypatch, p, loc, scale):
    monkeypatch.setattr(grouping, "GROUP_KNOTS", 30 * len(p))
    x, lower, upper = awkward_tables(rng, 60, len(p))
    many = rv_quantiles(p, x, support=(lower, upper))
    others = np.tile([-INF, -5, 1.5, 3, 8, 50, INF, np.nan], (60, 1))
    t = np.column_stack([x, lower, upper, others]).T * scale + loc
    q = np.tile(np.r_[p, 0, 1e-30, rng.random(9), 1][:, None], 60)
    calls = [(name, t) for name in OF_X] + [("ppf", q), ("isf", q)]
    found = {name: getattr(many, name)(at, loc, scale) for name, at in calls}

    def summaries(d):
        several = d.stats(loc, scale, "mvsk"), d.support(loc, scale)
        return np.r_[(*several, [d.entropy(loc, scale), d.moment(5, loc, scale)])]

    summary = summaries(many)
    for row in range(60):
        alone = rv_quantiles(p, x[row], support=(lower[row], upper[row]))
        for name, at in calls:
            expected = getattr(alone, name)(at[:, row], loc, scale)
            assert_allclose(found[name][:, row], expected, rtol=1e-13, atol=1e-15)
        # The rounding error of an odd moment grows with the spread, even if it is 0.
        expected, spread = summaries(alone), 1 + alone.std(loc, scale)
        sizes = spread ** np.array([1, 0, 0, 0, 0, 0, 0, 5])
        assert_allclose(summary[:, row] / sizes, expected / sizes, 1e-11, atol=1e-12)


def test_several_full_groups_return_their_tables(rng, started):
    x, lower, upper = awkward_tables(rng, 25_000, P.size)
    with set_workers(2):
        d = rv_quantiles(P, rng.permuted(x, axis=1), support=(lower, upper), sort=True)
        quantiles, found = d.ppf(P[:, None]), d.cdf(x.T)
    assert started
    assert_allclose(quantiles, x.T, rtol=1e-12)
    # A tied quantile has the greatest of its probabilities.
    expected = P[(x[:, :, None] >= x[:, None, :]).sum(axis=2) - 1]
    expected[x == upper[:, None]] = 1
    is_equal, is_free = x[:, 0] == x[:, -1], np.isinf(lower) | (lower == x[:, 0])
    expected[is_equal & is_free & np.isinf(upper)] = 1
    assert_allclose(found, expected.T, rtol=1e-12)


def test_moments_are_averages_of_the_quantiles(rng):
    x = awkward_tables(rng, 12, P.size)[0]
    d = rv_quantiles(P, x, support=(x[:, 0] - np.arange(12) % 2, x[:, -1] + 1))
    sample = d.ppf((np.arange(4000)[:, None] + 0.5) / 4000)
    shape = [stats.skew(sample), 3 + stats.kurtosis(sample)]
    assert_allclose(d.stats(), [sample.mean(axis=0), sample.var(axis=0)], rtol=1e-3)
    assert_allclose(np.add(d.stats(moments="sk"), [[0], [3]]), shape, 1e-2, atol=1e-12)
    assert_allclose(d.moment(3), (sample**3).mean(axis=0), rtol=1e-3)


def test_a_shifted_point_mass_is_found_in_every_row(rng):
    p, x = [0.1, 0.3, 0.6, 0.7, 0.9], [[1, 2, 2, 5, 5], [1, 3, 3, 3, 7]]
    d, (loc, scale) = rv_quantiles(p, x), rng.random((2, 50, 1))
    assert_allclose(d.cdf(d.ppf(0.45, loc, scale), loc, scale), [[0.6, 0.7]] * 50)


@pytest.mark.parametrize(
    ("shape", "sizes"),
    [
        ((3,), [None, 3, (4, 3), (1, 3)]),
        ((1,), [None, 5, (2, 5)]),
        ((1, 3), [None, 3, (1, 3), (2, 3)]),
        ((2, 1), [None, (2, 4), (3, 2, 1)]),
    ],
)
def test_draws_have_scipys_shapes_and_each_their_own_number(rng, shape, sizes):
    x, mean, sd = normal_tables(rng, *shape)
    for size in sizes:
        expected = stats.uniform(np.zeros(shape)).rvs(size, random_state=3)
        draws = rv_quantiles(P, x)(1, 2).rvs(size, random_state=3)
        assert np.shape(draws) == np.shape(expected)
        found = stats.norm(1 + 2 * mean, 2 * sd).cdf(draws)
        assert_allclose(found.ravel(), np.ravel(expected))


@pytest.mark.parametrize("size", [2, (3, 1), ()])
def test_a_size_that_leaves_out_tables_is_refused(rng, size):
    with pytest.raises(ValueError, match="size does not match"):
        rv_quantiles(P, normal_tables(rng, 3)[0]).rvs(size=size)


def test_copies_keep_every_table_and_the_caller_keeps_the_arrays(rng):
    x, upper = rng.random((2, 3, P.size)), np.array([1.0, 2, 3])
    given = x.copy()
    d = rv_quantiles(P[::-1], x, support=(0, upper), sort=True, seed=1)
    assert_array_equal(x, given)
    x[:], upper[:] = 0.5, 9
    for twin in (d, d(), copy.deepcopy(d), pickle.loads(pickle.dumps(d()))):
        assert_allclose(twin.ppf(P[:, None, None]), np.sort(given).transpose(2, 0, 1))
        assert_array_equal(twin.support(), [np.zeros((2, 3)), [[1, 2, 3]] * 2])
        assert_array_equal([twin.a, twin.b], twin.support())
    assert_array_equal(pickle.loads(pickle.dumps(d)).rvs(), d.rvs())


@pytest.mark.parametrize("options", [{}, {"dtype_backend": "numpy_nullable"}])
def test_a_data_frame_from_a_file(options):
    text = "site,0.9,0.1,0.5,cap,seen\nb,7,1,2.5,9,2.5\na,4,0,0,5,0\nc,0,0,0,inf,1\n"
    table = pd.read_csv(io.StringIO(text), index_col="site", **options)
    quantiles = table.iloc[:, :3]
    d = rv_quantiles(quantiles.columns, quantiles, support=(0, table["cap"]))
    assert_allclose(d.cdf(table["seen"]), [0.5, 0.5, 1])
    assert_allclose(d.ppf([[0.9], [1]]), [[7, 4, 0], [9, 5, 0]])
    table = pd.read_csv(io.StringIO(text.replace("4,0", "4,")), **options)
    with pytest.raises(ValueError, match=r"x\[1, 1\] is"):
        rv_quantiles([0.9, 0.1, 0.5], table.iloc[:, 1:4])


def test_bounds_are_converted_to_the_unit_of_the_tables():
    x = [[1, 2], [3, 4]] * units.km
    for support in [
        (0 * units.m, [3e3, 5e3] * units.m),
        [[0, 0], [3e3, 5e3]] * units.m,
    ]:
        assert_allclose(rv_quantiles([0.1, 0.9], x, support=support).b, [3, 5])


@pytest.mark.parametrize(
    ("x", "support", "message"),
    [
        ([2, 1], (-INF, INF), "The quantiles cross: `x` falls from 2.0 at p = 0.1"),
        ([1, 5], (0, 4), r"`x` runs from 1.0 to 5.0.*\(0.0, 4.0\)"),
        ([1, 2], (3, 0), r"`support` must be a lower.*\(3.0, 0.0\)"),
        ([1, 2], (0, np.nan), "`support` must be a lower"),
        ([-1e308, 1e308], (-INF, INF), ".*steps of `x` overflow"),
    ],
)
@pytest.mark.parametrize(
    ("shape", "row", "name"), [((9000,), 8765, "8765"), ((3, 4), (2, 1), r"\(2, 1\)")]
)
def test_an_error_names_its_row(x, support, message, shape, row, name):
    tables = np.full((*shape, 2), [1.0, 2.0])
    lower, upper = np.full(shape, -INF), np.full(shape, INF)
    tables[0] = 1  # these tables are fitted in another group
    tables[row], (lower[row], upper[row]) = x, support
    with pytest.raises(ValueError, match=f"^In row {name}: {message}"):
        rv_quantiles([0.1, 0.9], tables, support=(lower, upper))
    with pytest.raises(ValueError, match=f"^{message}"):
        rv_quantiles([0.1, 0.9], x, support=support)


def test_one_quantile_needs_a_bound_in_every_row():
    assert_allclose(rv_quantiles([0.5], [[1], [2]], support=(0, 4)).median(), [1, 2])
    with pytest.raises(ValueError, match=r"In row 1: `x` has only the one quantile 2"):
        rv_quantiles([0.5], [[1], [2]], support=(-INF, [4, INF]))


def test_shapes_that_do_not_fit_are_explained(rng):
    x = normal_tables(rng, 3)[0]
    with pytest.raises(ValueError, match="a row of `x` for each table"):
        rv_quantiles(P, x.T)
    for bound in ([9, 9], [[9]] * 3):
        with pytest.raises(ValueError, match=r"`support`.*the tables' shape \(3,\)"):
            rv_quantiles(P, x, support=(-9, bound))
    d = rv_quantiles(P, x)
    with pytest.raises(
        ValueError, match=r"`x` has the shape \(2,\).*x\[\.\.\., None\]"
    ):
        d.cdf([1, 2])
    with pytest.raises(ValueError, match=r"`loc` has the shape \(2,\)"):
        d.mean(loc=[1, 2])


@pytest.mark.parametrize("rows", [1, 3])
def test_what_needs_one_distribution_is_refused(rng, rows):
    d, data = rv_quantiles(P, normal_tables(rng, rows)[0]), [0.0, 1.0, 2.0]
    calls = [
        d.expect,
        d().expect,
        lambda: d.fit(data),
        lambda: d.fit(data, method="MM"),
        lambda: d.fit_loc_scale(data),
        lambda: d.nnlf((0, 1), data),
        lambda: stats.fit(d, data),
    ]
    if hasattr(stats, "make_distribution"):
        calls.append(lambda: stats.make_distribution(d))
    for call in calls:
        with pytest.raises(ValueError, match="needs a single distribution"):
            call()


def test_the_working_memory_does_not_grow_with_the_tables(rng, monkeypatch):
    monkeypatch.setattr(grouping, "GROUP_KNOTS", 1000)

    def peaks(count):
        x = rng.random((count, P.size)).cumsum(axis=1)
        build, d = peak_memory(lambda: rv_quantiles(P, x, support=(0, INF)))
        calls = (d.var, d.entropy, lambda: d.cdf(1))
        return (
            np.array([build, *(peak_memory(call)[0] for call in calls)]) / x[0].nbytes
        )

    peaks(1)
    per_table = (peaks(162) - peaks(54)) / 108
    assert (per_table < [12, 2, 2, 2]).all()
