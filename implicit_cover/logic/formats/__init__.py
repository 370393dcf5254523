"""One module for each format of logic functions."""
