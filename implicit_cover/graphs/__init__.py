"""Covering problems on networkx graphs. Answers come back in the graph's own nodes."""

from implicit_cover.graphs.colouring import colour, colouring_table
from implicit_cover.graphs.covers import dominating_set_table, edge_cover_table, vertex_cover_table

__all__ = [
    "colour",
    "colouring_table",
    "dominating_set_table",
    "edge_cover_table",
    "vertex_cover_table",
]
