"""`PiecewiseCurve`, with its axis, its fallback on `PPoly` and its pickles."""
