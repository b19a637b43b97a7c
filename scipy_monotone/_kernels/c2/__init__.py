"""The loops of the spline that has a continuous second derivative at every knot."""
