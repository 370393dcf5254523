"""What works on every kind of problem: reading, writing and reducing."""
