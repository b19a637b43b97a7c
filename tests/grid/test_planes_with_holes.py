"""A plane stays a plane along the known edges beside a hole."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from scipy_monotone import MonotoneGridInterpolator


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("length", [2, 3, 4])
def test_a_row_with_one_known_value(length, way):
    x, y = np.array([0, 1.0]), np.cumsum(np.linspace(1, 2, length))[::way]
    values = 3 * x[:, None] + y
    values[1, 1:] = np.nan
    grid = MonotoneGridInterpolator((x, y), values, nan_policy="omit")
    q = np.linspace(y[0], y[-1], 21)
    assert_allclose(grid((0, q)), q)
