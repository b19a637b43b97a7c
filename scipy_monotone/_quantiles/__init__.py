"""`rv_quantiles`: a distribution through given quantiles."""
