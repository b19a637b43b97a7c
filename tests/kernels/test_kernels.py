"""The kernels are compiled, say so if they are not, and stay within their arrays.

An index out of bounds is an error in the uncompiled copy, and in a build with
``SCIPY_MONOTONE_CHECK_BOUNDS=1``, which ``.ci/run`` tests.
"""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from comparisons import assert_allclose, assert_array_equal
from helpers import MODES, knots, values
from scipy.interpolate import PPoly

import scipy_monotone
from scipy_monotone import _warnings


@pytest.mark.skipif(not os.environ.get("CI"), reason="a compiler is optional")
def test_ci_runs_compiled():
    assert _warnings.COMPILED


def test_uncompiled_warns_once_at_the_first_large_call(uncompiled):
    script = (
        "import warnings; warnings.simplefilter('always')\n"
        "from uncompiled_monotone import MonotoneCubicSpline\n"
        "s = MonotoneCubicSpline([0, 1], [0, 1]); s([0.5] * 100)\n"
        "s([0.5] * 10_000)\n"
        "s([0.5] * 10_000)\n"
    )
    folder = Path(uncompiled.__file__).parents[1]
    run = subprocess.run(
        [sys.executable, "-c", script], cwd=folder, capture_output=True, text=True
    )
    assert run.returncode == 0 and run.stderr.count("Warning") == 1
    assert run.stderr.startswith("<string>:4: UserWarning")
    assert "install a C compiler" in run.stderr


ODD = [np.nan, np.inf, -np.inf, 0.0, -1e308, 1e308, 5e-324]


@pytest.fixture(params=["compiled", "uncompiled"])
def package(request, uncompiled):
    return scipy_monotone if request.param == "compiled" else uncompiled


def questions(s, q, level):
    return [
        lambda: s(q),
        lambda: s(np.sort(q), 2),
        lambda: s(2.5),
        lambda: s.integrate(q, q[::-1]),
        lambda: np.hstack([*s.solve(level), []]),
    ]


@pytest.mark.parametrize("extrapolate", MODES)
@pytest.mark.parametrize("shape", [(), (2,), (9,)])
def test_any_numbers_in_c_and_x_get_an_answer(uncompiled, rng, extrapolate, shape):
    """It has the shape that plain Python gives, which checks every index."""
    for n, count in [(3, 3), (9, 3), (9, 200), (30, 30)]:
        x, y = knots(rng, n), values(rng, "stepped", *shape, n).T
        s, twin = (
            each.MonotoneCubicSpline(x, y, extrapolate=extrapolate)
            for each in (scipy_monotone, uncompiled)
        )
        s(1.0), twin(1.0)  # each now keeps a view of its arrays
        s.x[1:-1] = rng.permutation(s.x[1:-1]) if count > 3 else s.x[1:-1]
        for array in (s.x[1:-1], s.c):
            chosen = rng.random(array.shape) < 0.2
            array[chosen] = rng.choice(ODD, chosen.sum())
        twin.x[:], twin.c[:] = s.x, s.c
        q = np.append(rng.uniform(-1, n + 1, count), ODD)
        for ours, plain in zip(*(questions(each, q, y.flat[1]) for each in (s, twin))):
            found = ours()
            assert found.dtype == float and found.shape == plain().shape


@pytest.mark.parametrize(
    ("name", "edit"),
    [
        ("x", lambda x: x[:-1]),
        ("x", lambda x: x[:0]),
        ("x", lambda x: x.repeat(2)),
        ("x", lambda x: x[:, None]),
        ("c", lambda c: c[:, :-1]),
        ("c", lambda c: c[:0]),
        ("c", lambda c: c.repeat(2, axis=1)),
        ("c", lambda c: c[0]),
    ],
    ids=["short x", "no x", "long x", "2-D x", "short c", "no c", "long c", "1-D c"],
)
def test_arrays_that_do_not_fit_are_refused(package, name, edit):
    s = package.MonotoneCubicSpline(range(5), [0, 1, 1, 4, 9])
    s(1.0)
    setattr(s, name, edit(getattr(s, name)))
    for ask in [*questions(s, np.arange(3.0), 1), lambda: s.inverse(2), s.derivative]:
        with pytest.raises(ValueError, match="does not fit the shape"):
            ask()


@pytest.mark.parametrize("dtype", ["i4", "f4", ">f8"])
def test_arrays_of_another_type_are_read_as_ppoly_reads_them(package, dtype):
    s = package.MonotoneCubicSpline([0, 2, 4, 7], [0, 900, 1000, 4000])
    s.x, s.c = s.x.astype(dtype), s.c.astype(dtype)
    expected, q = PPoly(s.c.astype(float), s.x.astype(float)), np.arange(-1, 8, 0.7)
    assert_allclose(s(q), expected(q), rtol=1e-13)
    assert_allclose(s.integrate(1, 6), expected.integrate(1, 6), rtol=1e-13)


@pytest.mark.parametrize("degree", range(6))
def test_every_degree_fits_the_work_arrays(uncompiled, degree):
    steps = np.zeros((degree + 1, 3))
    steps[-1] = 1, 2, 4
    assert uncompiled.PiecewiseCurve(steps, range(4)).inverse(2) == 1
    roots = np.linspace(0, 1, degree + 2)[1:-1]  # as many turns as can be
    wave = uncompiled.PiecewiseCurve(np.reshape(np.poly(roots), (-1, 1)), [0, 1])
    assert_allclose(wave.roots(), roots)
    if degree > 1:
        with pytest.raises(ValueError, match="not monotone"):
            wave.inverse(0)


def batch(package, x, y, q, **options):
    return package.interpolate_batch(
        x, y, q, extrapolate="constant", nan_policy="omit", ties="mean", **options
    )


@pytest.mark.parametrize("bc_type", ["not-a-knot", "periodic"])
@pytest.mark.parametrize("extrema", ["knots", "free"])
@pytest.mark.parametrize("n", [4, 5, 12])
def test_odd_points_are_fitted(package, method, rng, bc_type, extrema, n):
    """Gaps, ties, zeros and the least float, with the knots in any order."""
    x, y = knots(rng, 8, n), values(rng, "stepped", 8, n) + 1
    y[:, -1] = y[:, 0]
    x[0, 1], y[1, 1], y[2, 1:-1], y[3, 1], y[4, 1] = np.nan, np.nan, np.nan, 0, 5e-324
    x[5, 1], y[5, 1] = x[5, 2], y[5, 2]
    order = rng.permutation(n)
    options = {"method": method, "bc_type": bc_type, "extrema": extrema, "sort": True}
    q = np.hstack([x, np.tile(ODD, (8, 1))])
    found = batch(package, x[:, order], y[:, order], q, **options)
    known = ~np.isnan(x + y)
    assert_array_equal(found[:, :n][known], y[known])
    assert np.isnan(found[:, n]).all()
    assert_array_equal(found[:, n + 1 :], np.tile(y[:, :1], len(ODD) - 1))


@pytest.mark.parametrize(
    ("x", "y", "message"),
    [
        ([0, 1, np.inf], [0, 1, 2], r"xi\[2\] is inf"),
        ([0, 1, 2], [0, -np.inf, 2], r"yi\[1\] is -inf"),
        ([0, 1e308, 2], [0, 1, 2], "strictly increasing"),
        ([0, 1, 2], [-1e308, 1e308, 0], "rescale"),
        ([0, 5e-324, 2], [0, 1, 2], "rescale"),
        ([-1e308, 0, 1e308], [0, 1, 3], "rescale"),
    ],
)
def test_points_beyond_float64_are_refused(package, method, x, y, message):
    with pytest.raises(ValueError, match=f"In row 1: .*{message}"):
        batch(package, [[0, 1, 2], x], [[0, 1, 4], y], ODD, method=method)
