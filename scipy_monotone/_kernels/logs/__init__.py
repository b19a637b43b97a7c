"""Curves on logarithmic axes: a spline on the working axes, in the user's units."""
