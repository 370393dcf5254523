"""The `price` engine: branch and price on columns that are never listed."""
