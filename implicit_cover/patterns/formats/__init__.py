"""One module for each format of netlists."""
