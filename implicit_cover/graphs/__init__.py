"""Covering problems on networkx graphs. Answers come back in the graph's own nodes."""

from typing import TYPE_CHECKING

from implicit_cover.base.lazy import lazy_names

if TYPE_CHECKING:
    from implicit_cover.graphs.api import colour as colour
    from implicit_cover.graphs.api import solve as solve
    from implicit_cover.graphs.colouring.table import colouring_table as colouring_table
    from implicit_cover.graphs.covers import dominating_set_table as dominating_set_table
    from implicit_cover.graphs.covers import edge_cover_table as edge_cover_table
    from implicit_cover.graphs.covers import vertex_cover_table as vertex_cover_table
else:
    _HOMES = {
        "graphs.api": ["colour", "solve"],
        "graphs.colouring.table": ["colouring_table"],
        "graphs.covers": ["dominating_set_table", "edge_cover_table", "vertex_cover_table"],
    }
    __all__, __getattr__, __dir__ = lazy_names(__name__, _HOMES)
