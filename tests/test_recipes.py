"""The manual's recipe for numba, which is read from its page and run."""

import re
import textwrap
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

from scipy_monotone import MonotoneAdaptiveSpline, MonotoneC2Spline

PAGE = Path(__file__).parents[1] / "docs" / "using.rst"
X, Y = [0, 1, 2.5, 3, 5], [0, 1, 7, 7.5, 2]
CURVES = {
    "adaptive": lambda: MonotoneAdaptiveSpline(X, Y),
    "descending": lambda: MonotoneAdaptiveSpline(X[::-1], Y),
    "C2": lambda: MonotoneC2Spline(X, Y),
    "derivative": lambda: MonotoneAdaptiveSpline(X, Y).derivative(),
    "jumps": lambda: MonotoneAdaptiveSpline(
        [0, 0, 1, 2, 2, 3, 5, 5], [-1, 0, 1, 3, 6, 7, 8, 9], ties="jump"
    ),
}


@pytest.fixture(scope="module")
def evaluate_all():
    """A compiled loop that calls the recipe, as a user's own code would."""
    numba = pytest.importorskip("numba")
    text = PAGE.read_text(encoding="utf-8")
    names = {}
    exec(
        textwrap.dedent(re.search(r"   import numba\n(?:   .*\n|\n)+", text)[0]), names
    )
    evaluate = names["evaluate"]

    @numba.njit
    def loop(x, c, points, out):
        for index in range(len(points)):
            out[index] = evaluate(x, c, points[index])

    return loop


@pytest.mark.parametrize("build", CURVES.values(), ids=CURVES)
def test_the_numba_recipe_agrees_with_the_curve(evaluate_all, build):
    curve = build()
    points = np.concatenate([np.linspace(-1, 6, 141), curve.x, [np.nan]])
    found = np.empty_like(points)
    evaluate_all(curve.x, curve.c, points, found)
    assert_allclose(found, curve(points), rtol=1e-13, atol=1e-13)
