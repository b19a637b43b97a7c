"""The three spline classes, and the functions that interpolate in one call."""
