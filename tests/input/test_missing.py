"""``nan_policy="omit"``."""

import numpy as np
import pandas as pd
import pytest
from comparisons import assert_allclose, assert_array_equal
from helpers import knots, suited, values
from numpy import nan

from scipy_monotone import interpolate_batch, monotone_interpolate


def test_class_leaves_points_out(paper_cls):
    x = [0, 1, nan, 3, 4, 5, 6]
    y = np.ma.masked_equal([0, nan, 2, 3, -999, 5.5, 7], -999)
    s = paper_cls(x, y, nan_policy="omit", pin=[1, 3])
    assert_array_equal(s.c, paper_cls([0, 3, 5, 6], [0, 3, 5.5, 7], pin=[1]).c)
    assert_array_equal(s.repaired, [False, True, False, False])
    assert_array_equal(paper_cls(x, [y, y], 1, nan_policy="omit").x, s.x)


@pytest.mark.parametrize(
    ("x", "y", "message"),
    [
        ([0, 1, 2], [[0, 0], [1, nan], [2, 2]], "index 1.*`interpolate_batch`"),
        ([0, 1, 2], [nan, 1, nan], "has 1 once missing points are omitted"),
        ([0, nan, 2], [0, np.inf, 2], r"y\[1\] is inf"),
        ([0, 2, nan, 2], [0, 1, 2, 3], r"x\[3\] = 2.0 repeats x\[1\]"),
    ],
)
def test_class_refusals(cls, x, y, message):
    with pytest.raises(ValueError, match=message):
        cls(x, y, nan_policy="omit")


@pytest.mark.parametrize("masked", [False, True])
@pytest.mark.parametrize("chosen", [{}, {"extrema": "free", "extrapolate": "linear"}])
def test_each_row_drops_its_own_points(cls, method, rng, masked, chosen):
    chosen = suited(cls, chosen)
    x, y = knots(rng, 150, 10), values(rng, "wave", 150, 10)
    x[::3] = x[::3, ::-1]
    gone = rng.random((2, 150, 10)) < np.linspace(0, 0.95, 150)[:, None]
    hide = np.ma.masked_where if masked else lambda where, a: np.where(where, nan, a)
    q = np.linspace(0, 11, 23)
    chosen = chosen | {"nan_policy": "omit"}
    v = interpolate_batch(
        hide(gone[0], x), hide(gone[1], y), q, method=method, **chosen
    )
    shared = monotone_interpolate(
        x[0], hide(gone[1], y), q, 0, 1, method=method, **chosen
    )
    for result, xs, kept in (
        (v, x, ~gone.any(axis=0)),
        (shared, x[[0] * 150], ~gone[1]),
    ):
        assert {0, 1, 2, 3, 10} <= set(kept.sum(axis=1))
        for row, keep in enumerate(kept):
            if keep.sum() < 2:
                assert np.isnan(result[row]).all()
            else:
                expected = cls(xs[row, keep], y[row, keep], **chosen)(q)
                assert_allclose(result[row], expected, rtol=1e-9, atol=1e-11)


def test_no_row_affects_another(method, rng):
    x, y, q = knots(rng, 3, 12), values(rng, "steep", 3, 12), np.linspace(1, 9, 9)
    before = interpolate_batch(x, y, q, method=method)[1]
    y[0], y[2, 1:] = y[0] * 1e250, nan
    after = interpolate_batch(x, y, q, method=method, nan_policy="omit")[1]
    assert_array_equal(after, before)


@pytest.mark.parametrize("n", [0, 1, 4])
def test_nothing_left_gives_nan(n):
    for function in (monotone_interpolate, interpolate_batch):
        v = function(np.arange(n), np.full(n, nan), [0.5], nan_policy="omit")
        assert_array_equal(v, [nan], may_be_nan=True)


def test_infinity_is_an_error_even_in_an_empty_row():
    with pytest.raises(ValueError, match=r"In row 1: .*yi\[0\] is inf"):
        interpolate_batch([0, 1], [[0, 1], [np.inf, nan]], 0.5, nan_policy="omit")


def test_infinity_is_named_by_its_place_in_the_whole_array():
    y = [[0, 0], [1, nan], [2, np.inf]]
    with pytest.raises(ValueError, match=r"yi\[2, 1\] is inf"):
        monotone_interpolate([0, 1, 2], y, 0.5, nan_policy="omit")


def test_pandas_nullable_columns(paper_cls):
    frame = pd.DataFrame({"a": [0, 1, None, 9], "b": [0, 2, None, 6]}).convert_dtypes()
    assert_allclose(paper_cls(range(4), frame, nan_policy="omit")(2), [4, 4])
    assert_allclose(paper_cls(range(4), [0, 1, pd.NA, 9], nan_policy="omit")(2), 4)


def test_masked_objects(paper_cls):
    y = np.ma.array([0, 1, "n/a", 9], mask=[0, 0, 1, 0], dtype=object)
    assert_allclose(paper_cls(range(4), y, nan_policy="omit")(2), 4)
    with pytest.raises(ValueError, match=r"y\[2\] is masked"):
        paper_cls(range(4), y)
