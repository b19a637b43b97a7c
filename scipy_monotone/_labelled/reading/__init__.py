"""The arguments and the coordinate, as plain numbers and times."""
