"""`rv_quantiles` as SciPy's fitting and its newer distribution classes use it."""

from functools import partial

import numpy as np
import pytest
from comparisons import assert_allclose, assert_array_equal
from scipy import stats
from scipy.optimize import differential_evolution

from scipy_monotone import rv_quantiles

P = [0.1, 0.3, 0.6, 0.9]
NORMAL = rv_quantiles(P, stats.norm.ppf(P))
RAIN = rv_quantiles(P, [0, 0, 2, 9], support=(0, np.inf))
TIED = rv_quantiles(P, [1, 2, 2, 5])
DRY = rv_quantiles(P, [0, 0, 0, 0])
BOUNDED = rv_quantiles(P, [1, 2, 4, 8], support=(0, 10))
BOUNDS = {"loc": (0, 9), "scale": (0.1, 9)}
OPTIMIZER = partial(differential_evolution, seed=0, popsize=5)

needs_classes = pytest.mark.skipif(
    not hasattr(stats, "make_distribution"), reason="SciPy has it from 1.15 on"
)


def test_a_normal_table_fits_as_the_normal_does(rng):
    data = rng.normal(5, 2, 50)
    expected = data.mean(), data.std()
    assert_allclose(NORMAL.fit(data), expected, rtol=1e-4)
    result = stats.fit(NORMAL, data, BOUNDS, optimizer=OPTIMIZER)
    assert result.success
    assert_allclose(result.params, expected, rtol=1e-4)
    censored = stats.CensoredData.right_censored(data.clip(max=6), data > 6)
    assert_allclose(NORMAL.fit(censored), stats.norm.fit(censored), rtol=1e-3)


@pytest.mark.parametrize("d", [RAIN, TIED])
def test_a_point_mass_is_fitted_by_moments_alone(d):
    data = d.ppf((np.arange(2000) + 0.5) / 2000, scale=2)
    assert_allclose(d.fit(data, method="MM", floc=0), [0, 2], rtol=0.01)
    assert_allclose(d.fit(data, method="MM"), [0, 2], atol=0.02)
    for refused in (
        lambda: d.fit(data),
        lambda: d.fit(data, method="MLE", floc=0),
        lambda: stats.fit(d, data[::100], BOUNDS, optimizer=OPTIMIZER),
    ):
        with pytest.raises(ValueError, match=r'point mass.*method="MM"'):
            refused()


def test_one_point_has_no_scale_to_fit():
    with pytest.raises(ValueError, match="no scale to fit"):
        DRY.fit([0, 0, 0], method="MM")


def test_fit_does_not_drop_a_mask():
    with pytest.raises((ValueError, RuntimeError), match="non-finite"):
        NORMAL.fit(np.ma.masked_equal([1, 2, 3, -999], -999))


def test_a_point_mass_on_the_bound_leaves_the_bound_exact():
    assert RAIN.a == RAIN().a == RAIN.ppf(0) == RAIN.isf(1) == RAIN.support()[0] == 0
    assert_array_equal(RAIN.support([1, 1], [2, -2])[0], [1, np.nan])
    assert RAIN.pdf(-5e-324) == RAIN.cdf(-5e-324) == 0


@needs_classes
def test_a_normal_table_makes_scipys_normal_class():
    ours, theirs = (
        2 * stats.make_distribution(NORMAL)() + 5,
        stats.Normal(mu=5, sigma=2),
    )
    for name in ("pdf", "logpdf", "cdf", "logccdf", "icdf", "iccdf"):
        q = np.array([[0.01, 0.5], [0.7, 0.999]])
        assert_allclose(getattr(ours, name)(q), getattr(theirs, name)(q))
    for name in ("mean", "median", "variance", "skewness", "kurtosis", "entropy"):
        assert_allclose(getattr(ours, name)(), getattr(theirs, name)(), atol=1e-9)


@needs_classes
@pytest.mark.parametrize("d", [BOUNDED, RAIN, TIED, DRY])
def test_make_distribution_keeps_bounds_and_point_masses(d):
    new = stats.make_distribution(d)()
    x, p = [-1, 0, 1, 2, 10, np.inf, np.nan], [0, 0.05, 0.3, 0.5, 1, 2, np.nan]
    for ours, theirs, points in [
        (d.pdf, new.pdf, x),
        (d.logpdf, new.logpdf, x),
        (d.cdf, new.cdf, x),
        (d.sf, new.ccdf, x),
        (d.logcdf, new.logcdf, x),
        (d.ppf, new.icdf, p),
        (d.isf, new.iccdf, p),
    ]:
        assert_allclose(theirs(points), ours(points), atol=1e-300)
        assert_allclose([theirs(each) for each in points], ours(points), atol=1e-300)
    assert_allclose([new.mean(), new.variance()], d.stats())
    assert new.sample((2, 50), rng=0).min() >= d.a


@needs_classes
def test_a_truncated_distribution_has_its_moments():
    ours = stats.truncate(stats.make_distribution(NORMAL)(), -1, 2)
    assert_allclose([ours.mean(), ours.variance()], stats.truncnorm(-1, 2).stats())
    with pytest.raises(ValueError, match=r"point mass.*expect\(lb"):
        stats.truncate(stats.make_distribution(TIED)(), 1, 4).mean()
