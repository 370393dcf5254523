"""One module for each format of tables, and what they share."""
