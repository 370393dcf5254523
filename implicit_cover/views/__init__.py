"""Pictures of problems and results. They show in a notebook, and `save` writes them to files."""

from typing import TYPE_CHECKING

from implicit_cover.base.lazy import lazy_names

if TYPE_CHECKING:
    from implicit_cover.drawing.history import bounds as bounds
    from implicit_cover.fsm.pictures.compatibility import compatibility_graph as compatibility_graph
    from implicit_cover.fsm.pictures.compatibility import implication_chart as implication_chart
    from implicit_cover.fsm.pictures.side_by_side import side_by_side as side_by_side
    from implicit_cover.implicit.pictures.diagrams import bdd as bdd
    from implicit_cover.logic.pictures.functions import prime_chart as prime_chart
    from implicit_cover.logic.pictures.karnaugh import karnaugh_map as karnaugh_map
    from implicit_cover.views.drawing import draw as draw
    from implicit_cover.views.files import save as save
    from implicit_cover.views.stepping import step_through as step_through
    from implicit_cover.views.watching import watch as watch
else:
    _HOMES = {
        "drawing.history": ["bounds"],
        "fsm.pictures.compatibility": ["compatibility_graph", "implication_chart"],
        "fsm.pictures.side_by_side": ["side_by_side"],
        "implicit.pictures.diagrams": ["bdd"],
        "logic.pictures.functions": ["prime_chart"],
        "logic.pictures.karnaugh": ["karnaugh_map"],
        "views.drawing": ["draw"],
        "views.files": ["save"],
        "views.stepping": ["step_through"],
        "views.watching": ["watch"],
    }
    # Every command prints through this package, so no picture's code loads before it is asked for.
    __all__, __getattr__, __dir__ = lazy_names(__name__, _HOMES)
