"""From tables and batches to slopes and coefficients."""
