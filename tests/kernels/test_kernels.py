"""The kernels are compiled, say so if they are not, and stay within their arrays.

An index out of bounds is an error in the uncompiled copy, and in a build with
``SCIPY_MONOTONE_CHECK_BOUNDS=1``, which ``.ci/run`` tests.
"""

import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from helpers import MODES, knots, values
from numpy.testing import assert_allclose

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


def spoil(rng, array):
    """`array` with odd entries, or in another order, shape or type."""
    kind = rng.integers(8)
    if kind < 3:
        array = array.astype(float)
        chosen = rng.random(array.shape) < rng.choice([0.1, 0.5, 1])
        array[chosen] = rng.choice(ODD, chosen.sum())
        return array
    if kind == 3:
        return rng.permutation(array, axis=min(array.ndim - 1, 1))
    if kind == 4:
        return array[tuple(slice(rng.integers(size + 1)) for size in array.shape)]
    if kind == 5:
        return np.repeat(array, 2, axis=rng.integers(array.ndim))
    if kind == 6:
        return array[..., None] if rng.random() < 0.5 else array[::-1]
    return array.astype(rng.choice(["i4", "f4", ">f8"]))


@pytest.mark.parametrize("compiled", [True, False])
@pytest.mark.parametrize("extrapolate", MODES)
def test_hostile_edits(uncompiled, rng, extrapolate, compiled):
    package = scipy_monotone if compiled else uncompiled
    answered = 0
    for _ in range(400 if compiled else 40):
        n, shape = rng.choice([2, 3, 9, 30]), [(), (2,)][rng.integers(2)]
        x, y = knots(rng, n), values(rng, "stepped", *shape, n).T
        s = package.MonotoneCubicSpline(x, y, extrapolate=extrapolate)
        for name in [["x"], ["c"], ["x", "c"]][rng.integers(3)]:
            setattr(s, name, spoil(rng, getattr(s, name)))
        q = np.append(rng.uniform(-1, n + 1, rng.choice([3, 300])), ODD)
        for name, *arguments in [
            ("__call__", q),
            ("__call__", np.sort(q), rng.integers(6)),
            ("integrate", q, q[::-1]),
            ("inverse", q),
            ("solve", rng.choice(y.ravel())),
        ]:
            # SciPy does the work, and may warn, if the edit made x descend.
            with suppress(ValueError), np.errstate(all="ignore"):
                answered += isinstance(getattr(s, name)(*arguments), np.ndarray)
    assert answered > 50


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


@pytest.mark.parametrize("compiled", [True, False])
def test_hostile_data_is_fitted_or_refused(uncompiled, method, rng, compiled):
    package, fitted = scipy_monotone if compiled else uncompiled, 0
    for _ in range(1000 if compiled else 150):
        n = rng.choice([2, 3, 5, 12])
        x, y = knots(rng, 3, n), values(rng, "stepped", 3, n)
        y[:, -1] = y[:, 0]
        for array in (x, y):
            chosen = rng.random(array.shape) < 0.05
            array[chosen] = rng.choice(ODD, chosen.sum())
        with suppress(ValueError):
            v = package.interpolate_batch(
                x,
                y,
                [1.7, *ODD],
                method=method,
                bc_type=rng.choice(["not-a-knot", "periodic"]),
                extrema=rng.choice(["knots", "free"]),
                extrapolate="constant",
                nan_policy="omit",
                sort=rng.random() < 0.5,
                ties="mean",
            )
            assert not np.isinf(v).any()
            fitted += 1
    assert fitted > 20
