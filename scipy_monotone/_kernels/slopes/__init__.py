"""The choice of a slope at each knot from the data. Start reading at `methods`."""
