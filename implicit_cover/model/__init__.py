"""The data that every layer shares, and the checker. Nothing here knows an algorithm."""
