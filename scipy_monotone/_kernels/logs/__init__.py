"""Curves on logarithmic axes, built on the logarithms and used in the user's units."""
