"""One module for each format of machines, and what they share."""
