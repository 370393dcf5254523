"""Pictures of problems and results. They show in a notebook, and `save` writes them to files."""

from typing import TYPE_CHECKING

from implicit_cover.model.lazy import lazy_names

if TYPE_CHECKING:
    from implicit_cover.views.compatibility import compatibility_graph, implication_chart
    from implicit_cover.views.diagrams import bdd
    from implicit_cover.views.drawing import draw
    from implicit_cover.views.files import save
    from implicit_cover.views.functions import prime_chart
    from implicit_cover.views.history import bounds
    from implicit_cover.views.karnaugh import karnaugh_map

__all__ = [
    "bdd",
    "bounds",
    "compatibility_graph",
    "draw",
    "implication_chart",
    "karnaugh_map",
    "prime_chart",
    "save",
]

# Every command prints through this package, so no picture's code loads before it is asked for.
_HOMES = {
    "bdd": "views.diagrams",
    "bounds": "views.history",
    "compatibility_graph": "views.compatibility",
    "draw": "views.drawing",
    "implication_chart": "views.compatibility",
    "karnaugh_map": "views.karnaugh",
    "prime_chart": "views.functions",
    "save": "views.files",
}
__getattr__, __dir__ = lazy_names(__name__, _HOMES)
