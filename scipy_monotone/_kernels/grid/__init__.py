"""Tables with several axes: the limits on their slopes, and their evaluation."""
