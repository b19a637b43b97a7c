"""Conversion of arguments to float64 arrays and options, with clear errors."""
