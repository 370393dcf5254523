"""The `cdcl` engine, and the LP that bounds it."""
