"""Work and memory, counted and not timed."""

import numpy as np
import pytest
from helpers import assert_shape_kept, cascade, knots, peak_memory, values

from scipy_monotone import (
    MonotoneCubicSpline,
    MonotoneRegularSpline,
    interpolate_batch,
    monotone_interpolate,
)
from scipy_monotone._kernels.slopes import tridiagonal


@pytest.fixture
def solves(monkeypatch):
    """The number of equations in each call of `solve_banded`."""
    sizes, real = [], tridiagonal.solve_banded

    def counted(bands, matrix, rhs, **options):
        sizes.append(rhs.size)
        return real(bands, matrix, rhs, **options)

    monkeypatch.setattr(tridiagonal, "solve_banded", counted)
    return sizes


def test_columns_and_rows_share_a_solve(solves, rng):
    x, y = knots(rng, 100, 20), values(rng, "steep", 100, 20)
    MonotoneCubicSpline(x[0], y, axis=1)
    interpolate_batch(x, y, [5.0])
    assert len(solves) == 2


@pytest.mark.parametrize("limiter", ["arandiga-yanez", "fritsch-butland"])
def test_cascade_takes_linear_work(solves, limiter):
    work = []
    for n in (8000, 128_000):
        solves.clear()
        x, y = cascade(n)
        assert_shape_kept(MonotoneRegularSpline(x, y, limiter=limiter), x, y)
        assert len(solves) <= 17 + np.log2(n)
        work.append(sum(solves) / n)
    assert work[1] <= work[0]


@pytest.mark.parametrize("kind", ["rising", "wiggly"])
def test_construction_takes_at_most_96_bytes_a_knot(rng, kind):
    x, y = knots(rng, 200_000), values(rng, kind, 200_000)
    assert peak_memory(lambda: MonotoneCubicSpline(x, y))[0] <= 96 * x.size


@pytest.mark.parametrize("name", ["__call__", "inverse"])
@pytest.mark.parametrize(
    "form",
    [np.asarray, np.sort, lambda q: q.astype("f4"), lambda q: q.reshape(100, -1).T],
    ids=["random", "sorted", "float32", "transposed"],
)
def test_working_memory_does_not_grow_with_queries(rng, name, form):
    s = MonotoneCubicSpline(knots(rng, 100), knots(rng, 100), extrapolate="linear")
    s(0.0)  # the first call makes the view that the curve keeps

    def extra(count):
        q = form(rng.uniform(-5, 110, count))
        peak, result = peak_memory(lambda: getattr(s, name)(q))
        return peak - result.nbytes

    assert extra(500_000) < 1.2 * extra(100_000)


@pytest.mark.parametrize("missing", [0, 0.2])
def test_working_memory_does_not_grow_with_rows(method, rng, missing):
    def extra(rows):
        x, y = knots(rng, rows, 50), values(rng, "rising", rows, 50).astype("f4")
        y[rng.random(y.shape) < missing] = np.nan
        peak, result = peak_memory(
            lambda: interpolate_batch(x, y, x[0], method=method, nan_policy="omit")
        )
        return peak - result.nbytes

    assert extra(15_000) < 1.2 * extra(1500)


@pytest.mark.parametrize("axis", [0, 1])
def test_one_call_never_holds_the_whole_table(rng, axis):
    x, y = knots(rng, 40), values(rng, "rising", 20, 4000, 40).astype("f4")
    cube = np.moveaxis(y, -1, axis).copy()
    peak, _ = peak_memory(lambda: monotone_interpolate(x, cube, x[3:5], axis=axis))
    assert peak < cube.nbytes  # the coefficients would take eight times that


@pytest.mark.parametrize(("n", "rows"), [(4, 4), (12, 3), (50, 4), (1000, 32)])
@pytest.mark.parametrize("columns", [1, 20])
def test_solve_banded_gets_its_share_of_each_system(solves, rng, n, rows, columns):
    MonotoneCubicSpline(knots(rng, n), values(rng, "rising", columns, n).T)
    assert solves == [rows * columns]
