"""The constants that several kernels share.

This module is not compiled. ``setup.py`` passes its integers to the C compiler as
macros, under the names in ``constants.pxd``, so each is defined only here.
"""

import sys

EPS, TINY, LARGEST = sys.float_info.epsilon, sys.float_info.min, sys.float_info.max
#: The smallest positive float. `TINY` is the smallest with full precision.
SUBNORMAL = TINY * EPS
NAN, INFINITY = float("nan"), float("inf")

#: Queries are located, and equations solved, this many at a time.
BLOCK_OF_QUERIES = 256
#: A call with fewer results than this is quick even uncompiled, and needs no thread.
SMALL_CALL = 10_000

#: The most axes that a grid may have.
MOST_AXES = 6

#: Whether a knot is an inner knot of its curve, the first or the last.
INNER, FIRST, LAST = 0, 1, 2

#: The rows of a curve's anchors, which `Pieces` describes, and their number.
LEAST, GREATEST, LAST_VALUE, LAST_SLOPE, ANCHORS = 0, 1, 2, 3, 4
