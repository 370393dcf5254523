"""Covering problems on networkx graphs. Answers come back in the graph's own nodes."""

from typing import TYPE_CHECKING

from implicit_cover.base.lazy import lazy_names

if TYPE_CHECKING:
    from implicit_cover.graphs.api import colour, solve
    from implicit_cover.graphs.colouring.table import colouring_table
    from implicit_cover.graphs.covers import (
        dominating_set_table,
        edge_cover_table,
        vertex_cover_table,
    )

__all__ = [
    "colour",
    "colouring_table",
    "dominating_set_table",
    "edge_cover_table",
    "solve",
    "vertex_cover_table",
]

_HOMES = {
    "colour": "graphs.api",
    "colouring_table": "graphs.colouring.table",
    "dominating_set_table": "graphs.covers",
    "edge_cover_table": "graphs.covers",
    "solve": "graphs.api",
    "vertex_cover_table": "graphs.covers",
}

__getattr__, __dir__ = lazy_names(__name__, _HOMES)
