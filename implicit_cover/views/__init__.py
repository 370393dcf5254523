"""Pictures of problems and results. They show in a notebook, and `save` writes them to files."""

from typing import TYPE_CHECKING

from implicit_cover.base.lazy import lazy_names

if TYPE_CHECKING:
    from implicit_cover.drawing.history import bounds
    from implicit_cover.fsm.pictures.compatibility import compatibility_graph, implication_chart
    from implicit_cover.fsm.pictures.side_by_side import side_by_side
    from implicit_cover.implicit.pictures.diagrams import bdd
    from implicit_cover.logic.pictures.functions import prime_chart
    from implicit_cover.logic.pictures.karnaugh import karnaugh_map
    from implicit_cover.views.drawing import draw
    from implicit_cover.views.files import save
    from implicit_cover.views.stepping import step_through
    from implicit_cover.views.watching import watch

__all__ = [
    "bdd",
    "bounds",
    "compatibility_graph",
    "draw",
    "implication_chart",
    "karnaugh_map",
    "prime_chart",
    "save",
    "side_by_side",
    "step_through",
    "watch",
]

_HOMES = {
    "bdd": "implicit.pictures.diagrams",
    "bounds": "drawing.history",
    "compatibility_graph": "fsm.pictures.compatibility",
    "draw": "views.drawing",
    "implication_chart": "fsm.pictures.compatibility",
    "karnaugh_map": "logic.pictures.karnaugh",
    "prime_chart": "logic.pictures.functions",
    "save": "views.files",
    "side_by_side": "fsm.pictures.side_by_side",
    "step_through": "views.stepping",
    "watch": "views.watching",
}

# Every command prints through this package, so no picture's code loads before it is asked for.
__getattr__, __dir__ = lazy_names(__name__, _HOMES)
