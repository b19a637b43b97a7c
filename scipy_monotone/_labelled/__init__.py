"""Conversion of pandas and xarray objects to rows of plain arrays, and back."""
