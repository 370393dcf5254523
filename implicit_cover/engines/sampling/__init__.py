"""Covers and bounds for a table whose columns are known only by asking SAT for one."""
