"""The only place that chooses between engines."""
