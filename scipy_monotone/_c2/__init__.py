"""`MonotoneC2Spline`, whose second derivative is continuous at every knot."""
