"""Piecewise polynomials: their coefficients, values, integrals, inverse and roots."""
