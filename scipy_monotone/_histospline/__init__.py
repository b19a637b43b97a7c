"""`make_histospline`: the smooth curve that has given means over bins."""
