"""Generalized prime implicants of a machine: listing them, selecting a cover, and encoding it."""

from typing import TYPE_CHECKING

from implicit_cover.base.lazy import lazy_names

if TYPE_CHECKING:
    from implicit_cover.gpi.api import Selection as Selection
    from implicit_cover.gpi.api import optimal_selections as optimal_selections
    from implicit_cover.gpi.api import select as select
    from implicit_cover.gpi.implicant import GPI as GPI
    from implicit_cover.gpi.problem import gpis as gpis
else:
    _HOMES = {
        "gpi.api": ["Selection", "optimal_selections", "select"],
        "gpi.implicant": ["GPI"],
        "gpi.problem": ["gpis"],
    }
    __all__, __getattr__, __dir__ = lazy_names(__name__, _HOMES)
