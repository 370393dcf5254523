"""Tables held as BDDs."""
