"""NumPy's comparisons, made to fail when there is nothing but NaN to compare.

NumPy counts NaN as equal to NaN. So a test that compares two of the package's results
would pass if a fault made both of them NaN. Pass ``may_be_nan=True`` where the right
answer can be NaN throughout.
"""

import numpy as np


def assert_allclose(actual, expected, *args, may_be_nan=False, **options):
    __tracebackhide__ = True
    np.testing.assert_allclose(actual, expected, *args, **options)
    if not may_be_nan:
        _refuse_only_nan(expected)


def assert_array_equal(actual, expected, *, may_be_nan=False, **options):
    __tracebackhide__ = True
    np.testing.assert_array_equal(actual, expected, **options)
    if not may_be_nan:
        _refuse_only_nan(expected)


def _refuse_only_nan(expected):
    __tracebackhide__ = True
    values = np.asarray(expected)
    if values.size and values.dtype.kind in "fcmM" and np.isnan(values).all():
        raise AssertionError("The two sides are equal only because both are all NaN.")
