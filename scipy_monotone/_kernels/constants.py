"""The constants that several kernels share.

This module is not compiled. ``setup.py`` hands its integers to the C compiler as
macros, under the names in ``constants.pxd``, so each is defined here alone.
"""

import sys

EPS, TINY, LARGEST = sys.float_info.epsilon, sys.float_info.min, sys.float_info.max
#: The least float above zero. `TINY` is the least that has all its digits.
SUBNORMAL = TINY * EPS
NAN, INFINITY = float("nan"), float("inf")

#: Queries are located, and equations solved, this many at a time.
BLOCK_OF_QUERIES = 256
#: A call with fewer results than this is quick even uncompiled, and needs no thread.
SMALL_CALL = 10_000

#: The most axes that a grid may have.
MOST_AXES = 6

#: A knot's place on its curve.
INNER, FIRST, LAST = 0, 1, 2

#: The rows of a curve's anchors, which `Pieces` describes, and their number.
LEAST, GREATEST, LAST_VALUE, LAST_SLOPE, ANCHORS = 0, 1, 2, 3, 4
