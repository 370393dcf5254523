"""The `sat` engine, and its two searches."""
