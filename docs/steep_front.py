"""Interpolates a steep front four ways, and prints what each curve gives up.

The data is that of experiment 3 in Aràndiga, Baeza and Yáñez, arXiv:2102.11564.
"""

import numpy as np
from scipy.interpolate import CubicSpline, PchipInterpolator, PPoly

from scipy_monotone import MonotoneCubicSpline, MonotoneRegularSpline

# The paper lists x = 15 before x = 12.
X = np.array([7.99, 8.09, 8.19, 8.7, 9.2, 10, 12, 15, 20])
Y = np.array(
    [
        0,
        2.76429e-5,
        0.0437498,
        0.169183,
        0.469428,
        0.94374,
        0.998636,
        0.999919,
        0.999994,
    ]
)


def overshoot(curve: PPoly) -> float:
    """The furthest that a piece goes beyond the data values at its ends."""
    v = curve(np.linspace(X[:-1], X[1:], 1001))
    return max(0.0, (v - Y[1:]).max(), (Y[:-1] - v).max())


def c2_breaks(curve: PPoly) -> list[int]:
    """The inner knots where the second derivative jumps."""
    left, right = curve(np.nextafter(X[1:-1], 0), 2), curve(X[1:-1], 2)
    return (1 + np.flatnonzero(~np.isclose(left, right, rtol=1e-8))).tolist()


if __name__ == "__main__":
    print(f"{'':22}  overshoot  C2 breaks, of 7 inner knots")
    for build in (
        PchipInterpolator,
        CubicSpline,
        MonotoneCubicSpline,
        MonotoneRegularSpline,
    ):
        curve = build(X, Y)
        breaks = c2_breaks(curve)
        print(f"{build.__name__:22}  {overshoot(curve):9.4f}  {len(breaks)} {breaks}")
