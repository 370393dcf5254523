"""Colouring a graph with the fewest colours."""
