"""Curves along the last axis of plain arrays, for pandas and xarray alike."""
