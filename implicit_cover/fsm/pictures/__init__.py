"""Pictures of machines, and of which states may merge."""
