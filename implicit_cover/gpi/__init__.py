"""Generalized prime implicants of a machine: listing them, selecting a cover, and encoding it."""

from typing import TYPE_CHECKING

from implicit_cover.base.lazy import lazy_names

if TYPE_CHECKING:
    from implicit_cover.gpi.api import Selection, optimal_selections, select
    from implicit_cover.gpi.implicant import GPI
    from implicit_cover.gpi.problem import gpis

__all__ = ["GPI", "Selection", "gpis", "optimal_selections", "select"]

_HOMES = {
    "GPI": "gpi.implicant",
    "Selection": "gpi.api",
    "gpis": "gpi.problem",
    "optimal_selections": "gpi.api",
    "select": "gpi.api",
}

__getattr__, __dir__ = lazy_names(__name__, _HOMES)
