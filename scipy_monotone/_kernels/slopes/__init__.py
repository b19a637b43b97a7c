"""The method: from knots and values to a slope at each knot. Start at `methods`."""
