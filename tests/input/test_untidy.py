"""`sort` and `ties`."""

import numpy as np
import pandas as pd
import pytest
from comparisons import assert_allclose, assert_array_equal

from scipy_monotone import interpolate_batch, monotone_interpolate

X, Y = [2, 0, 1, 1, 3], [4, 0, 1.5, 2.5, 6]
Q = np.linspace(0, 3, 13)


def test_sorted_and_averaged_is_the_line(cls, method):
    tidy = {"sort": True, "ties": "mean"}
    assert_allclose(cls(X, Y, **tidy)(Q), 2 * Q)
    for function in (monotone_interpolate, interpolate_batch):
        assert_allclose(function(X, Y, Q, method=method, **tidy), 2 * Q)


@pytest.mark.parametrize("nan_policy", ["raise", "omit"])
@pytest.mark.parametrize("ties", ["mean", "first", "last"])
def test_equals_tidying_with_pandas(cls, method, rng, ties, nan_policy):
    x, y = rng.integers(15, size=(6, 40)).astype(float), rng.normal(size=(6, 40))
    if nan_policy == "omit":
        x[:, ::7] = y[:, ::5] = np.nan
    chosen = {"sort": True, "ties": ties, "nan_policy": nan_policy}
    rows = interpolate_batch(x, y, Q, method=method, **chosen)
    for xi, yi, row in zip(x, y, rows):
        tidy = pd.Series(yi, xi).dropna().groupby(level=0).agg(ties)
        s = cls(xi, yi, **chosen)
        assert_array_equal(s.x, tidy.index)
        assert_allclose(s(s.x), tidy, atol=1e-15)
        assert_array_equal(s(Q), row)


@pytest.mark.parametrize(("ties", "expected"), [("first", 5), ("last", 3)])
def test_first_and_last_are_in_the_order_passed(cls, ties, expected):
    for x in ([0, 1, 1, 2], [2, 1, 1, 0]):
        assert cls(x, [0, 5, 3, 9], ties=ties)(1) == expected


def test_pin_counts_the_points_as_passed(paper_cls):
    s = paper_cls(X, Y, sort=True, ties="mean", pin=[0])
    assert_array_equal(s.x[s.repaired], [2])


def test_dates_and_columns(cls):
    days = np.datetime64("2024-03-01") + np.array(X, "m8[D]")
    s = cls(days, [Y, Y], axis=1, sort=True, ties="mean")
    assert s.slopes.shape == (2, 4)
    assert_allclose(s(np.datetime64("2024-03-02T12")), [3, 3])


@pytest.mark.parametrize(
    ("x", "chosen", "message"),
    [
        ([2, 0, 1], {}, "sort=True"),
        ([0, 1, 1], {}, 'ties="mean"'),
        ([1, 0, 1], {"sort": True}, r'x\w?\[2\] = 1 repeats x\w?\[0\].*ties="mean"'),
        ([1, 0, 1], {"ties": "mean"}, "sort=True"),
        ([1, 1, 1], {"ties": "mean"}, "has 1 once ties are merged"),
        ([0, 1, 2], {"ties": "max"}, "`ties` must be one of"),
        ([0, 1, 2], {"sort": "yes"}, "`sort` must be one of"),
    ],
)
def test_errors_name_the_options(cls, x, chosen, message):
    with pytest.raises(ValueError, match=message):
        cls(x, [0, 1, 2], **chosen)
    with pytest.raises(ValueError, match=message):
        interpolate_batch(x, [0, 1, 2], 0.5, **chosen)
