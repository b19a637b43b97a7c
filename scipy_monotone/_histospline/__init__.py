"""`make_histospline` and `rebin`: curves that have given means over bins."""
