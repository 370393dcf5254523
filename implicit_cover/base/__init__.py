"""Errors, limits, options, results and searches. Nothing here knows a kind of problem."""
