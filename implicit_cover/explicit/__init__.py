"""Engines and reductions for tables that are listed entry by entry."""
