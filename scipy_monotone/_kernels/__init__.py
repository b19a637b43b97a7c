"""The compiled loops, which take arrays and return arrays."""
