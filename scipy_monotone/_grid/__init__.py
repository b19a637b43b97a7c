"""`MonotoneGridInterpolator`: tables with several axes."""
