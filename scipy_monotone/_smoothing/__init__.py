"""`make_monotone_smoothing_spline`: a monotone fit to noisy data."""
