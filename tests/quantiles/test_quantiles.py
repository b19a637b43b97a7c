"""`rv_quantiles`."""

import pickle
from itertools import pairwise

import numpy as np
import pytest
from astropy import units
from comparisons import assert_allclose, assert_array_equal
from scipy import stats
from scipy.integrate import quad
from scipy.interpolate import PchipInterpolator

from scipy_monotone import rv_quantiles

INF = np.inf
P = np.array([1, 5, 10, 25, 50, 75, 90, 95, 99]) / 100
TABLES = {
    "gamma": (P, stats.gamma(2).ppf(P), (-INF, INF)),
    "gamma above 0": (P, stats.gamma(2).ppf(P), (0, INF)),
    "beta": (P, stats.beta(2, 5).ppf(P), (0, 1)),
    "two peaks": (P, [-2, -1.3, -0.8, 0, 5, 6, 6.8, 7.3, 8], (-INF, INF)),
    "two": ([0.1, 0.9], [3, 4], (-INF, INF)),
    "skewed": ([0.1, 0.5, 0.9], [1, 1.1, 9], (-INF, INF)),
    "least and most": ([0, 0.25, 0.5, 0.75, 1], [0, 1, 2, 5, 10], (-INF, INF)),
    "median": ([0.5], [2], (0, 10)),
    "least and median": ([0, 0.5], [0, 3], (-INF, INF)),
    "tight bound": (P, stats.norm.ppf(P), (-2.33, 2.4)),
    "far bound": (P, stats.norm.ppf(P), (-1e300, 1e3)),
}


@pytest.fixture(params=TABLES.values(), ids=TABLES)
def table(request):
    p, x, support = request.param
    return rv_quantiles(p, x, support=support), np.array(p), np.array(x, float)


def integral(f, d, x):
    cuts = np.unique([*d.ppf([1e-15, 1e-6]), *x, *d.isf([1e-6, 1e-15])])
    return sum(quad(f, a, b, epsabs=1e-10)[0] for a, b in pairwise(cuts))


def test_quantiles_come_back(table):
    d, p, x = table
    assert isinstance(d, stats.rv_continuous)
    assert_allclose([d.ppf(p), d.isf(1 - p)], [x, x], rtol=1e-14, atol=1e-14)
    assert_allclose([d.cdf(x), 1 - d.sf(x)], [p, p], atol=1e-15)
    q = np.linspace(1e-6, 1 - 1e-6, 1001)
    assert_allclose([d.cdf(d.ppf(q)), d.sf(d.isf(q))], [q, q], rtol=1e-7)


def test_density_is_continuous_and_gives_the_moments(table):
    d, p, x = table
    inner = x[(p > 0) & (p < 1)]
    assert_allclose(d.pdf(inner - 1e-11), d.pdf(inner + 1e-11), rtol=1e-6)
    assert_allclose(integral(d.pdf, d, x), 1, rtol=1e-8)
    mean = integral(lambda v: v * d.pdf(v), d, x)
    assert_allclose(d.mean(), mean, atol=1e-7)
    assert_allclose(d.var(), integral(lambda v: (v - mean) ** 2 * d.pdf(v), d, x), 1e-6)


def test_nothing_falls_outside_or_piles_up(table):
    d, _, _ = table
    low, high = d.support()
    draws = d.rvs(size=20_000, random_state=1)
    assert low < draws.min() and draws.max() < high
    assert stats.kstest(draws, d.cdf).pvalue > 0.01
    q = np.array([-INF, low - 1, low, high, high + 1, INF])
    assert_array_equal(d.cdf(q), [0, 0, 0, 1, 1, 1])
    assert np.isfinite(d.pdf(q)).all()


def test_random_tables_have_a_bounded_density(rng):
    for _ in range(100):
        n = rng.integers(2, 12)
        p = np.sort(rng.choice(np.arange(101), n, replace=False)) / 100
        x = np.exp(2 * rng.normal(size=n)).cumsum()
        d = rv_quantiles(p, x, support=(rng.choice([0, -INF]), INF))
        q = np.linspace(x[:-1], x[1:], 200)
        assert (d.pdf(q) >= 0).all() and np.isfinite(d.pdf(q)).all()
        assert (np.diff(d.cdf(q), axis=0) >= 0).all()
        assert_allclose(d.ppf(p), x, rtol=1e-12)


def test_normal_table_gives_that_normal():
    normal = stats.norm(1e6, 3)
    d, far = rv_quantiles(P, normal.ppf(P)), 1e6 + 3 * np.linspace(-30, 30, 61)
    for name in ("pdf", "cdf", "sf"):
        assert_allclose(getattr(d, name)(far), getattr(normal, name)(far), rtol=1e-6)
    for name in ("logpdf", "logcdf", "logsf"):
        assert_allclose(getattr(d, name)([0, 2e6]), getattr(normal, name)([0, 2e6]))
    assert_allclose(
        [d.isf(1e-200), d.ppf(1e-200)],
        normal.ppf(1e-200) * np.array([-1, 1]) + [2e6, 0],
        rtol=1e-12,
    )
    assert_allclose(d.stats(moments="mvsk"), [1e6, 9, 0, 0], atol=1e-7)
    assert_allclose(d.interval(0.8), normal.interval(0.8))


@pytest.mark.parametrize("p", [[0, 1], [0, 0.5, 1], [0, 0.2, 1]])
def test_few_even_quantiles_give_the_uniform(p):
    assert_allclose(rv_quantiles(p, 4 * np.array(p)).pdf(np.linspace(0, 4, 9)), 0.25)


@pytest.mark.parametrize(
    "true",
    [
        stats.t(3),
        stats.lognorm(0.8),
        stats.gamma(2),
        stats.beta(2, 5),
        stats.gumbel_r(),
    ],
)
def test_density_is_20_times_nearer_than_pchips(true):
    x = true.ppf(P)
    q = np.linspace(x[0], x[-1], 2001)
    ours, theirs = rv_quantiles(P, x).pdf(q), PchipInterpolator(x, P)(q, 1)
    assert 20 * abs(ours - true.pdf(q)).mean() < abs(theirs - true.pdf(q)).mean()


def test_tied_quantiles_are_a_point_mass():
    d = rv_quantiles([0.1, 0.3, 0.6, 0.9], [1, 2, 2, 5])
    assert_allclose(d.cdf([1, 2 - 1e-12, 2, 5]), [0.1, 0.3, 0.6, 0.9])
    assert_allclose(d.sf(2), 0.4)
    assert_array_equal([d.ppf([0.3, 0.45, 0.6]), d.isf([0.45, 0.5, 0.65])], 2)
    assert_allclose(d.pdf(2 - 1e-9), d.pdf(2 + 1e-9), rtol=1e-6)
    assert_allclose(integral(d.pdf, d, [1, 2, 5]), 0.7)
    mean = 0.3 * 2 + integral(lambda v: v * d.pdf(v), d, [1, 2, 5])
    assert_allclose([d.mean(), d.moment(1), d.expect()], mean, rtol=1e-6)
    assert abs((d.rvs(size=10_000, random_state=0) == 2).mean() - 0.3) < 0.02


def test_point_masses_on_the_bounds():
    d = rv_quantiles([0.1, 0.3, 0.5, 0.9], [0, 0, 3, 8], support=(0, 8))
    assert_allclose(d.cdf([-1e-300, 0, 8 - 1e-12, 8]), [0, 0.3, 0.9, 1])
    assert_allclose(np.exp([d.logcdf(0), d.logsf(0)]), [0.3, 0.7])
    assert_allclose(d(loc=5, scale=2).sf([4, 5, 11]), [1, 0.7, 0.5])
    assert_array_equal(d.ppf([0, 0.2, 0.95, 1]), [0, 0, 8, 8])
    assert_allclose(d.expect(lb=8, conditional=True), 8)


def test_freezing_and_pickles():
    d = rv_quantiles(P[::-1], stats.gamma(2).ppf(P[::-1]), support=(0, INF), seed=7)
    d.label = "mine"
    frozen = d(loc=10, scale=2)
    for twin in (frozen, pickle.loads(pickle.dumps(frozen))):
        assert_allclose(twin.ppf(P), 10 + 2 * stats.gamma(2).ppf(P))
        assert_allclose([twin.mean(), twin.var()], [10 + 2 * d.mean(), 4 * d.var()])
        assert twin.support() == (10, INF)
    twin = pickle.loads(pickle.dumps(d))
    assert twin.label == "mine"
    assert_array_equal(twin.rvs(size=3), d.rvs(size=3))


@pytest.mark.parametrize(
    ("p", "x", "support", "message"),
    [
        ([10, 50, 90], [1, 2, 3], (-INF, INF), "percentages, divide them by 100"),
        ([0.1, 0.5, 0.9], [1, 3, 2], (-INF, INF), "quantiles cross.*sort=True"),
        ([0.1, 0.5, 0.9], [-1, 2, 3], (0, INF), "outside `support`"),
        ([0.1, 0.5, 0.5], [1, 2, 3], (-INF, INF), "`p` repeats 0.5"),
        ([0.1, 0.5], [1, np.nan], (-INF, INF), r"x\[1\] is nan"),
        ([0.1, 0.5], [1, 2, 3], (-INF, INF), "one quantile for each"),
        ([0.5], [1], (-INF, INF), "at least two quantiles"),
        ([0.5, 1.0001], [1, 2], (-INF, INF), "divide a running total by its last"),
        ([0.1, 0.5], [1, 2], (3, 0), "`support` must be"),
        ([0.1, 0.5], [1, 2], 0, "`support` must be"),
        ([0.1, 0.5], [1, 2], (0, 3, 4), "`support` must be"),
        ([[0.1, 0.5]], [[1, 2]], (-INF, INF), "`p` must be 1-dimensional"),
        ([0.1, 0.5], [-1e308, 1e308], (-INF, INF), "steps of `x` overflow"),
        ([0.1, 0.5], np.array([1, 2], "M8[D]"), (-INF, INF), "plain numbers"),
    ],
)
def test_errors(p, x, support, message):
    with pytest.raises(ValueError, match=message):
        rv_quantiles(p, x, support=support)


@pytest.mark.parametrize(("mean", "sd"), [(170, 7), (5e-9, 1e-9), (1e6, 3e5), (0, 1)])
def test_expect_and_entropy_at_any_offset_and_scale(mean, sd):
    true = stats.norm(mean, sd)
    d = rv_quantiles(P, true.ppf(P))
    assert_allclose(d.entropy(), true.entropy())
    assert_allclose(d.expect(), mean, rtol=0, atol=1e-9 * sd)
    assert_allclose(
        d(loc=sd, scale=2).expect(lambda x: (x - sd) ** 2), 4 * true.moment(2)
    )
    for score in (1, 20):
        above = d.expect(lb=mean + score * sd, conditional=True)
        assert_allclose(above, stats.truncnorm(score, INF, mean, sd).mean())
    assert_allclose(
        d.expect(lambda x: x > mean + sd, points=[mean + sd]), true.sf(mean + sd)
    )


def test_expect_with_bounds():
    d = rv_quantiles([0, 0.5, 1], [2e5, 3e5, 4e5])
    assert_allclose([d.expect(), d.expect(lb=0, ub=9e5)], 3e5)
    assert d.expect(lb=5e5) == d.expect(ub=0) == 0
    with pytest.raises(ValueError, match="`lb` must not exceed `ub`"):
        d.expect(lb=2, ub=1)


def test_a_shifted_point_mass_is_found_where_ppf_puts_it(rng):
    d = rv_quantiles([0.1, 0.3, 0.6, 0.7, 0.9], [1, 2, 2, 5, 5])
    loc, scale = rng.random((2, 50, 1))
    x = d.ppf([0.45, 0.8], loc, scale)
    assert_allclose(d.cdf(x, loc, scale), [[0.6, 0.9]] * 50)
    assert_allclose(d.sf(x, loc, scale), [[0.4, 0.1]] * 50)
    assert d.entropy() == -INF


@pytest.mark.parametrize(
    "name", ["pdf", "logpdf", "cdf", "logcdf", "sf", "logsf", "ppf", "isf"]
)
def test_masks_and_units_are_not_dropped(name):
    method = getattr(rv_quantiles([0.1, 0.5, 0.9], [1, 2, 3] * units.km), name)
    masked = np.ma.array([0.5, 0.5], mask=[False, True])
    assert_array_equal(method(masked), [method(0.5), np.nan])
    with pytest.raises(ValueError, match="is in m, but a distribution holds plain"):
        method(0.5 * units.m)


@pytest.mark.parametrize(
    "p",
    [
        np.r_[0, np.cumsum([0.1] * 10)],
        np.r_[0, np.cumsum([0.05] * 20)],
        np.r_[0, np.cumsum([0.001] * 1000)],
        np.r_[0, np.cumsum([0.1] * 10)].astype(np.float32),
        np.cumsum([0] + [0.1] * 10, dtype=np.float32),
        1 - np.r_[0, np.cumsum([0.1] * 10)],
        1 - np.r_[0, np.cumsum([0.05] * 20)],
    ],
)
def test_the_last_bit_of_p_does_not_matter(p):
    exact, given = p.astype(float).round(5), p.copy()
    d, q = rv_quantiles(p, 100 * exact), [1, 5, 50, 95, 99]
    assert d.support() == d().support() == (0, 100)
    assert_allclose(d.sf(q), rv_quantiles(exact, 100 * exact).sf(q), atol=1e-6)
    assert_allclose(d.sf(95), 0.05, atol=0.002)
    assert_array_equal(p, given)


@pytest.mark.parametrize("z", [[-10, 0, 1], [-7, 0, 1], [-8, -7, 0, 7, 8]])
def test_a_tiny_tail_that_is_meant_is_kept(z):
    d = rv_quantiles(stats.norm.cdf(z), z)
    assert d.support() == (-INF, INF)
    assert_allclose(d.cdf(z[0]), stats.norm.cdf(z[0]))


def test_sort_puts_crossing_quantiles_in_order():
    p, x = [0.9, 0.1, 0.5, 0.3], np.array([4.0, 2, 5, 1])
    d = rv_quantiles(p, x, sort=True)
    for twin in (d, d(), pickle.loads(pickle.dumps(d()))):
        assert_allclose(twin.ppf([0.1, 0.3, 0.5, 0.9]), [1, 2, 4, 5])
    assert_array_equal(x, [4, 2, 5, 1])
    with pytest.raises(ValueError, match="`sort` must be one of"):
        rv_quantiles(p, x, sort="yes")


@pytest.mark.parametrize(
    ("p", "at", "support"),
    [(P, 0, (0, INF)), (P, 0.1, (-INF, INF)), ([0, 1], -3, (-9, 9))],
)
def test_equal_quantiles_are_one_point(p, at, support):
    plain = rv_quantiles(p, [at] * len(p), support=support)
    moved = pickle.loads(pickle.dumps(plain(loc=1, scale=2)))
    for d, x in ((plain, at), (moved, 1 + 2 * at)):
        q = [x - 1e-9, x, x + 1e-9, np.nan]
        assert_array_equal([d.cdf(q), 1 - d.sf(q)], [[0, 1, 1, np.nan]] * 2)
        assert_array_equal(np.exp([d.logcdf(q), d.logsf(q)]), [d.cdf(q), d.sf(q)])
        assert_array_equal(d.pdf(q), [0, 0, 0, np.nan])
        assert_array_equal([d.ppf([0, 0.3, 1]), d.isf([0, 0.3, 1]), d.rvs(size=3)], x)
        assert d.support() == d.interval(0.9) == (x, x) and d.entropy() == -INF
        assert d.mean() == d.median() == d.expect() == x and d.std() == 0
        assert_allclose([d.moment(n) for n in range(6)], float(x) ** np.arange(6))


def test_equal_quantiles_spread_toward_another_bound():
    d = rv_quantiles([0.1, 0.9], [0, 0], support=(0, 100))
    assert_allclose(d.cdf([0, 50, 100]), [0.9, 0.95, 1])


def test_logpdf_is_minus_infinity_where_the_density_is_0(table):
    d, _, _ = table
    q = np.array([-INF, *d.support(), INF])
    q = q[np.isinf(q) | (abs(q) < 100)]
    assert_array_equal(d.logpdf(q) == -INF, d.pdf(q) == 0)


def test_logpdf_far_out_is_the_normals():
    far = [-1e150, 1e120]
    d = rv_quantiles(P, stats.norm.ppf(P))
    assert_allclose(d.logpdf([*far, 1e200]), [*stats.norm.logpdf(far), -INF])


def test_a_small_risk_in_float32_is_not_taken_for_rounding():
    p = np.array([1e-7, 0.1, 0.5, 0.9])
    d = rv_quantiles(p.astype(np.float32), stats.norm.ppf(p))
    assert_allclose(d.cdf([-5, -4]), stats.norm.cdf([-5, -4]), rtol=1e-4)
