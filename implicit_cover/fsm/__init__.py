"""State minimization."""
